"""`dlvn355 fill`. The filled file is read back with python-docx, and compared with the record's HTML."""

import re
import zipfile

import docx
import pytest

from tests.rig import small_lab
from tests.support import ROOT, contents, record_of, text_of

FORMS = ROOT / "fixtures" / "forms"


def form_with(folder, *lines):
    document = docx.Document()
    for line in lines:
        paragraph = document.add_paragraph()
        for start in range(0, len(line), 5):  # Word splits what was typed into runs
            paragraph.add_run(line[start : start + 5])
    document.save(folder / "form.docx")
    return folder / "form.docx"


def lines_of(path):
    return [each.text for each in docx.Document(path).paragraphs]


@pytest.fixture
def fill(dlvn355, tmp_path):
    def run(folder, *lines):
        code, said = dlvn355("fill", folder, form_with(tmp_path, *lines), tmp_path / "out.docx")
        return lines_of(tmp_path / "out.docx") if code == 0 else said

    return run


@pytest.mark.parametrize("form", ["record", "certificate"])
def test_a_shipped_form_holds_each_figure_of_the_record(lab, dlvn355, tmp_path, form):
    run = lab.run()
    assert dlvn355("issue", run, "--number", "GCN-7", "--approver", "A")[0] == 0
    before = contents(run)
    assert dlvn355("fill", run, FORMS / f"{form}.docx", tmp_path / "out.docx")[0] == 0
    tables = docx.Document(tmp_path / "out.docx").tables[:-1]
    filled = [[cell.text.strip() for cell in row.cells] for table in tables for row in table.rows[1:]]
    rows = re.findall(r"<tr[^>]*>(<td>.*?)</tr>", record_of(run).split('class="annex"')[0], re.S)
    assert filled == [[text_of(cell) for cell in row.split("</td>")[:-1]] for row in rows] != []
    assert ("GCN-7" in " ".join(lines_of(tmp_path / "out.docx"))) == (form == "certificate")
    assert contents(run) == before


@pytest.mark.parametrize("text", ["{{ 7*7 }}", "A & B <w:br/>", "{_{ x }_} {_% y %_}", "</w:t> &amp; \\1 'Ệ'"])
def test_text_stays_text(lab, fill, text):
    assert fill(lab.set(record__customer=text).run(), "{{ record.customer }}") == [text]


def test_the_certificates_fields_hold_only_while_it_stands(lab, fill, dlvn355):
    run, line = lab.run(), "{{ certificate.number }} {{ record.customer }}"
    assert "First run: dlvn355 issue" in fill(run, line)
    dlvn355("issue", run, "--number", "1", "--approver", "A")
    dlvn355("amend", run, "--by", "A", "--reason", "slip", "record.customer=New")
    assert "First run: dlvn355 issue" in fill(run, line)
    dlvn355("issue", run, "--number", "2", "--approver", "A")
    assert fill(run, line) == ["2 New"]


def test_a_simulated_run_is_marked_on_every_page(tmp_path, fill):
    assert "SIMULATED" in fill(small_lab(tmp_path / "simulated").run(), "{{ dut.serial }}")[0]
    (section,) = docx.Document(tmp_path / "out.docx").sections
    for header in (section.header, section.first_page_header, section.even_page_header):
        assert "SIMULATED" in header.paragraphs[-1].text


def test_a_form_with_its_pass_typed_in_cannot_hide_a_fail(lab, fill):
    run = lab.set(answers__intact="no").run()
    assert "KHÔNG ĐẠT" in fill(run, "{{ dut.serial }}: Đạt {% if dut.adapter %}{{ verdict }}{% endif %}")[0]
    assert fill(run, "{{ verdict.vi }}")[-1] == "KHÔNG ĐẠT"


def test_a_mistake_in_the_form_is_named_and_nothing_is_written(lab, fill, tmp_path):
    run = lab.run()
    nested = "{% for a in swr %}" * 12 + "{{ a.value }}" + "{% endfor %}" * 12
    for line, said in {
        "{{ record.custmer }}": "no field 'record.custmer'. Use one of: customer",
        "{% if not swr %}{{ klient }}{% endif %}": "no field 'klient'",
        "{% for row in swr %}{{ row.level }}{% endfor %}": "no field 'swr.level'",
        "{% for row in swr %}{{ row.value }}": "mistyped",
        "{{ record.customer }": "mistyped",
        "{{ swr }}": "needs a loop",
        "{{ bench.__class__ }}": "no field '.__class__'",
        "{{ bench.upper() }}": "calls nothing",
        "{{ bench|safe }}": "Remove: safe",
        "{% include 'job.yaml' %}": "Remove: Include",
        "{{ 9 ** 999999999 }}": "Remove: Pow",
        nested: "too large",
        "Only words": "has no field",
    }.items():
        message = fill(run, line)
        assert said in message and "form.docx" in message
    assert not (tmp_path / "out.docx").exists()


def test_what_is_no_plain_docx_is_refused(lab, dlvn355, tmp_path):
    run, form = lab.run(), tmp_path / "bad.docx"

    def said(extra):
        form.write_bytes((FORMS / "record.docx").read_bytes())
        with zipfile.ZipFile(form, "a", zipfile.ZIP_DEFLATED) as zipped:
            zipped.writestr("word/extra.xml", extra)
        return dlvn355("fill", run, form, tmp_path / "out.docx")[1]

    assert "not an ordinary .docx" in said('<!DOCTYPE a [<!ENTITY b "c">]><a>&b;</a>')
    assert "Too large" in said(" " * 9_000_000)
    assert "not an ordinary .docx" in dlvn355("fill", run, lab.job, tmp_path / "out.docx")[1]


def test_it_needs_an_intact_run_and_spoils_neither_the_run_nor_the_form(lab, dlvn355, tmp_path):
    run, form = lab.run(), form_with(tmp_path, "{{ bench }}")
    assert "sealed" in dlvn355("fill", run, form, run / "out.docx")[1]
    assert "the form itself" in dlvn355("fill", run, form, form)[1]
    (run / "result.json").write_text("{}", encoding="utf-8")
    assert "result.json" in dlvn355("fill", run, form, tmp_path / "out.docx")[1]
    assert not (tmp_path / "out.docx").exists()
