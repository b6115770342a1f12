"""Word forms as labs type them, and the file that `fill` writes."""

import errno
import json
import os
import shutil
import subprocess

import docx
import pytest
from docx.oxml.ns import qn

from tests.commands.test_fill import FORMS, form_with
from tests.support import ROOT, Lab, calibrate, contents

DATA = ROOT / "tests" / "data"
SAMPLES = DATA / "word-forms"
EXPECTED = json.loads((SAMPLES / "expected.json").read_bytes())
BOXES = '{{ "☒" if verdict.passed else "☐" }} Đạt {{ "☒" if verdict.failed else "☐" }} Không đạt'


@pytest.fixture(scope="module")
def runs(tmp_path_factory):
    made = {}
    for name, reading in (("pass", "0.9702"), ("fail", "0.78")):
        lab = Lab(tmp_path_factory.mktemp(name))
        shutil.copytree(DATA / "ordinary-files" / "base", lab.folder, dirs_exist_ok=True)
        made[name] = calibrate(lab.edit("readings.csv", "0.9702", reading).job, lab.reports).folder
    return made


@pytest.fixture
def out(tmp_path):
    return tmp_path / "out.docx"


def lines_of(path):
    paragraphs = docx.Document(path).element.iter(qn("w:p"))
    return [text for each in paragraphs if (text := "".join(t.text or "" for t in each.iter(qn("w:t"))).strip())]


@pytest.mark.parametrize("name", EXPECTED)
def test_a_sample(runs, dlvn355, out, name):
    expected = EXPECTED[name]
    code, said = dlvn355("fill", runs[expected["run"]], SAMPLES / name, out)
    if quotes := expected.get("or refused, quoting"):
        assert code == 4 and all(each in said for each in quotes) and not out.exists(), said
    else:
        assert lines_of(out) == expected["lines"]
        assert all(cell[-1].tag == qn("w:p") for cell in docx.Document(out).element.iter(qn("w:tc")))


@pytest.mark.parametrize(
    ("lines", "passed", "failed"),
    [
        ([BOXES], "☒ Đạt ☐ Không đạt", "☐ Đạt ☒ Không đạt"),
        (["{{ verdict.en|upper }}"], "PASS", "FAIL"),
        (["{{ verdict|upper }}"], "ĐẠT / PASS", "KHÔNG ĐẠT / FAIL"),
        (["{% for row in swr %}{{ loop.index }}{% if not loop.last %},{% endif %}{% endfor %}"], "1,2,3", "1,2,3"),
        (['{% if verdict.vi == “ĐẠT” or verdict.vi == "Đạt" %}a{% else %}b{% endif %}'], "a", "b"),
        (["{% if verdict.failed %}", "b{% elif visual.passed and swr|length > 2 %}a", "{% endif %}"], "a", "b"),
        (['{{ record.location or "-" }} {a {b}} {_{ bench }_}'], "- {a {b}} {{ bench }}", "- {a {b}} {{ bench }}"),
    ],
)
def test_a_sound_form(runs, dlvn355, out, lines, passed, failed):
    for run, expected in (("pass", passed), ("fail", failed)):
        code, said = dlvn355("fill", runs[run], form_with(out.parent, *lines), out)
        assert code == 0 and lines_of(out)[-1] == expected, said


@pytest.mark.parametrize(
    "test",
    [
        *("verdict.vi", "not visual", 'verdict == "ĐẠT"', 'technical.vi == "ĐẠT"', 'verdict.passed == "true"'),
        *('"ĐẠT" in verdict.vi', 'verdict.en == "pass" or "ok"', "dut.serial and verdict", "dut.year == 2020", "true"),
        *('verdict.vi|lower == "Đạt"', "verdict.passed and verdict.failed"),
        *("conclusion", 'largest_uncertainty > "0.5"'),
    ],
)
def test_a_condition_that_cannot_differ(runs, dlvn355, out, test):
    for tag, rest in (("{% if " + test + " %}", "☒{% endif %}"), ('{{ "☒" if ' + test + " }}", "")):
        said = dlvn355("fill", runs["fail"], form_with(out.parent, tag + rest), out)[1]
        assert tag in said and "verdict.passed or verdict.failed" in said and not out.exists()


@pytest.mark.parametrize(
    ("lines", "quoted"),
    [
        (["{{ dut.", "serial }}"], "{{ dut."),
        (["{%p if dut.year %}", "a {% endif %}"], "{%p if dut.year %} … {% endif %}"),
        (["{%tr for row in swr %}", "{%tr endfor %}"], "{%tr for row in swr %}"),
        (["{{r dut.serial }}"], "{{r dut.serial }}"),
        (["{{ bench }} { % if dut.year % }"], "{ % if dut.year % }"),
        (["{% for row in swr %}{row.value}{% endfor %}"], "{row.value}"),
        (["{% if verdict.failed %}{{ dut.serail }}{% endif %}"], "{{ dut.serail }}"),
    ],
)
def test_a_refusal_quotes_the_tag(runs, dlvn355, out, lines, quoted):
    assert quoted in dlvn355("fill", runs["pass"], form_with(out.parent, *lines), out)[1] and not out.exists()


def test_only_an_untouched_fill_is_overwritten(runs, dlvn355, out):
    command = ("fill", runs["pass"], form_with(out.parent, BOXES), out)
    assert dlvn355(*command)[0] == dlvn355(*command)[0] == 0
    assert contents(out.parent).keys() == {"form.docx", "out.docx"}
    document = docx.Document(out)
    document.save(out)  # as an older release left it, with no stamp
    unstamped = out.read_bytes()
    assert "out.old-1.docx" in dlvn355(*command)[1]
    document.core_properties.last_modified_by = "B"
    document.save(out)
    edited = out.read_bytes()
    assert "--replace" in dlvn355(*command)[1] and out.read_bytes() == edited
    assert "out.old-2.docx" in dlvn355(*command, "--replace")[1]
    assert [out.with_name(f"out.old-{n}.docx").read_bytes() for n in (1, 2)] == [unstamped, edited]


def test_a_failed_write_destroys_nothing(runs, dlvn355, out, monkeypatch):
    def full(_):
        raise OSError(errno.ENOSPC, "No space left on device")

    form = form_with(out.parent, BOXES)
    out.write_bytes(b"someone's work")
    before = contents(out.parent)
    monkeypatch.setattr(os, "fsync", full)
    assert dlvn355("fill", runs["pass"], form, out, "--replace")[0] != 0
    assert contents(out.parent) == before


@pytest.mark.thorough
def test_libreoffice_opens_each_filled_form(runs, dlvn355, tmp_path):
    soffice = shutil.which("soffice")
    if not soffice or not any(type(ROOT)(soffice).resolve().parent.glob("*swlo.*")):
        pytest.skip("needs LibreOffice Writer")
    issued = shutil.copytree(runs["pass"], tmp_path / "reports" / "run")
    assert dlvn355("issue", issued, "--number", "1", "--approver", "A")[0] == 0
    jobs = [(issued, SAMPLES / f"{name}.docx") for name in ("sound", "emptied-cell", "page")]
    jobs += [(issued, FORMS / "certificate.docx"), (runs["fail"], FORMS / "record.docx")]
    assert not any(dlvn355("fill", run, form, tmp_path / form.name)[0] for run, form in jobs)
    outputs = [tmp_path / form.name for _, form in jobs]
    options = [f"-env:UserInstallation={(tmp_path / 'profile').as_uri()}", "--headless", "--outdir", tmp_path]
    convert = [soffice, "--convert-to", "txt:Text (encoded):UTF8", *options, *outputs]
    subprocess.run(convert, check=True, capture_output=True, timeout=120)
    for each in outputs:
        text = "".join(each.with_suffix(".txt").read_text(encoding="utf-8").split())
        assert [line for line in lines_of(each) if "".join(line.split()) not in text] == []
