"""The papers claim no smaller U and no better traceability than the job gives, and put warnings where they are seen."""

import base64
import csv
import io
import re
import shutil
import subprocess

import numpy as np
import pytest
from pypdf import PdfReader
from scipy import ndimage

from harness.archive.verify import verified
from harness.calibration.start import new_run
from harness.documents.certificate import typesetting
from harness.documents.certificate.dcc import certificate_xml
from harness.documents.certificate.pdf import certificate_and_label
from harness.documents.certificate.sticker import sticker
from harness.documents.forms.fields import form_fields
from harness.documents.traceability import traceability
from harness.metrology.rounding import rounded
from tests.runs.test_documents import pages_of
from tests.runs.test_use_of_k import ISSUE
from tests.support import Lab, record_of, text_of


def papers_of(folder):
    """The certificate's pages, the record, the XML and a form's fields."""
    result = verified(folder)[1]
    xml = certificate_xml(result, ISSUE)
    pages = pages_of(io.BytesIO(certificate_and_label(result, ISSUE, xml)[0]))
    return pages, text_of(record_of(folder)), xml.decode(), form_fields(result)


@pytest.mark.parametrize(
    ("u", "cmc", "shown"),
    [(2.34, 2.34, "2.4"), (2.344, 2.31, "2.4"), (2.34, 2.3, "2.3"), (0.1 * 23, 0.1 * 23, "2.3"), (9.91, 9.91, "10")],
)
def test_u_is_rounded_up_only_to_stay_above_the_cmc(u, cmc, shown):
    assert rounded(99.0, u, cmc)[1] == shown


def test_no_paper_prints_u_below_the_cmc(lab):
    folder = lab.set("bench.yaml", paths__0__cmc="4.44 %").run()
    pages, record, _, form = papers_of(folder)
    factors = sorted(verified(folder)[1].figures.cal_factors.items(), key=lambda each: each[0].level)
    for row, (_, factor) in zip(form["cal_factors"], factors, strict=True):
        assert 0 <= float(row["uncertainty"].replace(",", ".")) - 4.44 * factor.k < 0.1
        assert all(f"{row['value']} {row['uncertainty']}" in text for text in (" ".join(pages), record))


def test_nor_in_decibels(lab):
    pages, record, _, form = papers_of(lab.set("bench.yaml", paths__0__cmc="4.6 %").run())  # 0.2045 dB
    assert form["largest_uncertainty"] == "0,21"
    assert "the largest U is 0.21 dB" in " ".join(pages)
    assert " 0,20 " not in record


def item(name, **more):
    return [{"name": name, "certificate": "C-1", "valid_until": "2026-12-31", **more}]


@pytest.mark.parametrize(
    ("keys", "gaps"),
    [
        ({}, ["adapter"]),
        ({"equipment": None}, ["VNA", "adapter"]),
        (
            {"equipment": item("Gauge kit"), "paths__1__equipment": item("Step attenuator")},
            ["VNA", "standard's", "adapter"],
        ),
        ({"equipment": item("Hygrometer")}, ["VNA", "adapter"]),
        ({"equipment__0__certificate": None}, ["VNA", "adapter"]),
        ({"equipment": item("Máy phân tích mạng"), "paths__1__equipment": item("Adapter")}, ["standard's"]),
        ({"equipment": item("E5071C", role="vna"), "paths__1__equipment": item("BỘ SUY GIẢM")}, ["adapter"]),
        ({"paths__1__equipment": None, "paths__0__equipment": item("Pad")}, ["standard's", "adapter"]),
    ],
)
def test_a_link_with_no_certificate_is_named(tmp_path, keys, gaps):
    basis, *said = traceability(new_run(Lab(tmp_path, "full-budget").set("bench.yaml", **keys).job).inputs.job)
    assert "EXAMPLE-STD1, serial S-001 (VD-STD-7)" in basis.en
    assert [re.match(r"No certificate is named for the ([\w']+)", each.en)[1] for each in said] == gaps


def test_every_paper_has_the_gaps_and_the_source_of_the_limits(tmp_path):
    lab = Lab(tmp_path, "full-budget").set(dut__sensor__source="Data sheet 7, page 3")
    pages, record, xml, form = papers_of(lab.set("bench.yaml", equipment=None, paths__1__equipment=None).run())
    word = " ".join(text for each in form["statements"] for text in each.values())
    for text in (" ".join(pages), record, xml, word):
        for fact in ("named for the VNA", "(pad) on the path amplifier", "SWR limits: Data sheet 7, page 3."):
            assert fact in text
        assert "không được điều chỉnh" not in text
        assert text is record or "Không thực hiện điều chỉnh đối tượng" in text


def test_a_k_that_falls_with_the_level_stands_beside_the_verdict(lab):
    head, *rows = csv.reader(lab.read("readings.csv").splitlines())
    level, dut = (next(n for n, name in enumerate(head) if name.lower().startswith(x)) for x in ("level", "dut"))
    highest = max(float(row[level]) for row in rows)
    for row in rows:
        row[dut] = str(float(row[dut]) * (0.85 if float(row[level]) == highest else 1))
    lab.write("readings.csv", "\n".join(",".join(row) for row in (head, *rows))).set(dut__correction="held")
    pages, record, xml, form = papers_of(lab.run())
    conclusion, annex = record.partition("Conclusion")[2].split("ANNEX")
    for first, last in ((pages[0], " ".join(pages[1:])), (conclusion, annex)):
        assert first.index("K differs from that at the lowest level") < first.index("table was held at 50 MHz")
        assert ("is interpolated" in first, "is interpolated" in last, "K differs" in last) == (False, True, False)
        differences = re.findall(r"10 mW 1 mW -(\d+),\d\d \* ±\d", last)
        assert len(differences) == 9
        assert set(differences) <= {"13", "14", "15"}
    assert "K differs" in xml
    assert [row["mark"] for row in form["level_changes"]] == ["*"] * 9


@pytest.mark.thorough
@pytest.mark.parametrize(("frequencies", "levels"), [(100, 1), (25, 4), (20, 5)])
def test_stickers_of_100_points_stay_readable(lab, frequencies, levels):
    megahertz, milliwatts = [1000 + 50 * n for n in range(frequencies)], range(1, levels + 1)
    rows = (f"{f},{p},{p},{p * (0.97 + n / 1000)}" for f in megahertz for p in milliwatts for n in range(3))
    lab.write("readings.csv", "\n".join(["Frequency (MHz),Level (mW),Standard (mW),DUT (mW)", *rows]))
    lab.set(plan={"frequencies": [f"{f} MHz" for f in megahertz], "levels": [f"{p} mW" for p in milliwatts]})
    result, sizes = verified(lab.run())[1], []

    def note_size(text, matrix, text_matrix, font, size):
        if re.search(r"\b\d\d,\d", text):
            sizes.append(size * abs(matrix[0] * text_matrix[0]))

    pages = PdfReader(io.BytesIO(sticker(result, ISSUE))).pages
    text = " ".join(page.extract_text(visitor_text=note_size) for page in pages)
    assert sorted(re.findall(r"\b\d\d+,\d+", text)) == sorted(
        row["value"] for row in form_fields(result)["cal_factors"]
    )
    assert len(pages) <= 4
    assert min(sizes) >= 5.5


def set_in_bold(tmp_path, monkeypatch, text):
    shutil.copy(typesetting.TEMPLATES / "common.typ", tmp_path)
    (tmp_path / "trial.typ").write_text(
        '#import "common.typ": *\n#show: base.with("")\n#set page(width: auto, height: auto, margin: 9pt)\n'
        "#text(size: 11pt, tracking: 4pt, strong(d.number))",
        encoding="utf-8",
    )
    monkeypatch.setattr(typesetting, "TEMPLATES", tmp_path)
    return typesetting.typeset("trial.typ", {"number": text, "lab": {"name": "L"}}, "a-2b")


@pytest.mark.skipif(not shutil.which("pdftoppm"), reason="needs pdftoppm")
def test_bold_keeps_the_two_marks_of_a_letter_apart(tmp_path, monkeypatch):
    letters = "ấầẩẫậắằẳẵặếềểễệốồổỗộ"
    pdf = set_in_bold(tmp_path, monkeypatch, f"{letters} {letters.upper()}")
    image = subprocess.run(["pdftoppm", "-gray", "-r", "1200"], input=pdf, capture_output=True, check=True).stdout
    _, size, _, pixels = image.split(b"\n", 3)
    ink = np.frombuffer(pixels, np.uint8).reshape(-1, int(size.split()[0])) < 128
    assert ndimage.label(ink)[1] == 3 * 2 * len(letters)


def test_the_record_carries_that_bold(lab):
    page = (lab.run() / "record.html").read_text(encoding="utf-8")
    face = re.search(r"font-weight: bold; src: url\(data:font/ttf;base64,([^)]+)", page)[1]
    assert base64.b64decode(face) == (typesetting.FONTS / "NotoSerif-Bold.ttf").read_bytes()


def test_a_script_that_the_typeface_lacks_still_prints(tmp_path, monkeypatch):
    pdf = set_in_bold(tmp_path, monkeypatch, "Микран Ωμέγα Łódź")
    assert pages_of(io.BytesIO(pdf))[0].replace(" ", "") == "МикранΩμέγαŁódź"
