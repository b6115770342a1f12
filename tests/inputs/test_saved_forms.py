"""Files as labs save them give the result that was computed apart from the project."""

import csv
import io
import json
import math
import random
import re
import unicodedata

import openpyxl
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from harness.errors import InputError
from harness.formats.files import InputFile
from harness.formats.touchstone import read_touchstone
from harness.job.data.tables import read_certificate, read_readings
from tests.support import EXAMPLES, figures

EXPECTED = figures(json.loads((EXAMPLES / "recorded" / "expected.json").read_bytes()))
TABLES = ("readings.csv", "certificate.csv")
VIETNAMESE = {
    "Frequency": "Tần số",
    "Level": "Mức công suất",
    "Connection": "Lần nối",
    "Standard": "Chuẩn",
    "Cal factor": "Hệ số hiệu chuẩn",
    "Uncertainty": "Độ KĐBĐ",
    "Reflection": "Hệ số phản xạ",
    "Phase (deg)": "Pha (°)",
}


def assert_clean(lab):
    result = lab.result()
    assert figures(result) == pytest.approx(EXPECTED, rel=1e-6)
    assert (result["record"]["customer"], result["dut"]["serial"]) == ("Công ty Ví dụ", "012345")


def windows_1258(text):
    """As Windows writes it: the five tone marks are separate characters."""

    def letter(c):
        parts = unicodedata.normalize("NFD", c)
        tones = [part for part in parts if part in "\u0300\u0301\u0303\u0309\u0323"]
        return unicodedata.normalize("NFC", "".join(part for part in parts if part not in tones)) + "".join(tones)

    return "".join(map(letter, text)).encode("cp1258")


def in_vietnamese(text):
    for english, vietnamese in VIETNAMESE.items():
        text = text.replace(english, vietnamese)
    return text


def rows_of(text):
    return list(csv.reader(io.StringIO(text)))


def joined(rows, delimiter=","):
    return "".join(delimiter.join(row) + "\n" for row in rows)


def converted(text, **changes):
    """Each change is (old head, new head, function of the cell)."""
    head, *rows = rows_of(text)
    for old, new, convert in changes.values():
        if old in head:
            column = head.index(old)
            head[column] = new
            for row in rows:
                row[column] = f"{convert(float(row[column])):.13g}"
    return joined([head, *rows])


def shuffled(text):
    head, *rows = rows_of(text)
    random.Random(1).shuffle(rows)
    return joined(row[::-1] for row in (head, *rows))


def unaccented(text):
    return unicodedata.normalize("NFD", text.replace("Đ", "D")).encode("ascii", "ignore").decode()


def dbm(milliwatts):
    return 10 * math.log10(milliwatts)


ENCODINGS = {
    "bom": lambda text: text.encode("utf-8-sig"),
    "crlf": lambda text: text.replace("\n", "\r\n").encode(),
    "utf-16": lambda text: text.replace("\n", "\r\n").encode("utf-16"),
    "utf-16-be-unmarked": lambda text: text.encode("utf-16-be"),
    "windows-1258": windows_1258,
    "decomposed": lambda text: unicodedata.normalize("NFD", text).encode(),
}
LAYOUTS = {
    "semicolons": lambda text: text.replace(",", ";"),
    "tabs": lambda text: text.replace(",", "\t"),
    "decimal commas": lambda text: text.replace(",", ";").replace(".", ","),
    "quoted decimal commas": lambda text: joined([f'"{c.replace(".", ",")}"' for c in row] for row in rows_of(text)),
    "title": lambda text: f"sep=,\nSố liệu đo, ngày 02/03/2026\n\n{text}",
    "empty rows": lambda text: text.replace("\n", "\n\n,,,,\n"),
    "case and spacing": lambda text: text.upper().replace(",", " ,  ").replace(" (", "("),
    "notes": lambda text: text.replace("\n", ",ổn định\n").replace("ổn định", "Ghi chú", 1),
    "any order": shuffled,
    "square brackets": lambda text: text.replace("(", "[").replace(")", "]"),
    "coverage factor in the head": lambda text: text.replace("Uncertainty (%)", "Uncertainty (k = 2) (%)"),
    "a number among the notes": lambda text: text.replace("\n", ",Note\n", 1).replace("\n1,", ",2\n1,", 1),
    "two spellings of a level": lambda text: text.replace("\n6000,10,1,", "\n6000,9.998 dBm,1,", 1),
    "vietnamese": in_vietnamese,
    "vietnamese without accents": lambda text: unaccented(in_vietnamese(text).replace("°", "deg")),
    "other units": lambda text: converted(
        text,
        f=("Frequency (MHz)", "Frequency (GHz)", lambda f: f / 1000),
        level=("Level (mW)", "Level (dBm)", dbm),
        standard=("Standard (mW)", "Standard (dBm)", dbm),
        dut=("DUT (mW)", "DUT (W)", lambda p: p / 1000),
        k=("Cal factor (%)", "Cal factor", lambda k: k / 100),
        u=("Uncertainty (%)", "Uncertainty (fraction)", lambda u: u / 100),
    ),
}


@pytest.mark.parametrize("form", ENCODINGS)
def test_every_text_file_in_any_encoding(lab, form):
    for name in TABLES:
        lab.write(name, in_vietnamese(lab.read(name)))
    for name in (*TABLES, "job.yaml", "bench.yaml", "dut.s1p", "source.s1p"):
        lab.write(name, ENCODINGS[form](lab.read(name)))
    assert_clean(lab)


@pytest.mark.parametrize("form", LAYOUTS)
def test_tables_in_any_layout(lab, form):
    assert any(LAYOUTS[form](lab.read(name)) != lab.read(name) for name in TABLES)
    for name in TABLES:
        lab.write(name, LAYOUTS[form](lab.read(name)))
    assert_clean(lab)


@pytest.mark.parametrize("cell", [float, lambda text: text.replace(".", ",")], ids=["numbers", "text"])
def test_workbooks(lab, cell):
    for name, parent in zip(TABLES, ("job.yaml", "bench.yaml"), strict=True):
        head, *rows = rows_of(in_vietnamese(lab.read(name)))
        book = openpyxl.Workbook()
        book.active.append(["Ghi chú"])
        sheet = book.create_sheet()
        for row in (["Số liệu"], [], head, *(list(map(cell, row)) for row in rows)):
            sheet.append(row)
        sheet["XFD9"].number_format = sheet["A1048576"].number_format = "0.0"  # stray formatting
        book.save(lab.folder / name.replace("csv", "xlsx"))
        lab.edit(parent, name, name.replace("csv", "xlsx"))
    assert_clean(lab)


def test_a_formula_with_no_saved_value_is_no_blank(lab):
    book = openpyxl.Workbook()
    for row in rows_of(lab.read("certificate.csv").replace("-131.6", "=-131.6")):
        book.active.append(row)
    book.save(lab.folder / "certificate.csv")
    assert "have no saved value" in lab.complaint()


@pytest.mark.parametrize(
    ("name", "old", "new", "remark"),
    [
        ("readings.csv", "\n0.1,1,1,0.999434", "\n0.1,1,2,0.999434", "fewer than 2 connections at 100 kHz @ 10 mW"),
        ("certificate.csv", "-131.6", "", "A phase is unknown at 100 kHz"),
        ("certificate.csv", "\n1,99.97,0.8", "\n1,99.97,0", "U = 0 at 1 MHz"),
    ],
)
def test_what_may_be_a_slip_earns_a_remark(lab, name, old, new, remark):
    assert remark not in str(lab.result()["remarks"])
    lab.reports = lab.reports.with_name("apart")
    lab.edit(name, old, new).set("bench.yaml", paths__0__standard__reference_uncertainty="0.6 %")
    assert remark in str(lab.result()["remarks"])


def test_spaces_vietnamese_and_backslashes_in_paths(lab):
    (lab.folder / "số liệu").mkdir()
    (lab.folder / "readings.csv").rename(lab.folder / "số liệu" / "lần đo 1.csv")
    assert_clean(lab.edit("job.yaml", "readings.csv", "số liệu\\lần đo 1.csv"))


def test_values_typed_in_vietnamese(lab):
    typed = {"23.4 °C": "23,4°C", "55 %": "55 %RH", "2.45 GHz": "2450mhz", "10 mW]": "10 dBm]", "75 min": "1 h"}
    for old, new in {**typed, ": yes": ": Có", ": no": ": Không", "2026-03-02": "02/03/2026"}.items():
        lab.edit("job.yaml", old, new)
    assert_clean(lab)
    assert lab.result()["due"] == "2027-03-02"


@pytest.mark.parametrize(
    ("name", "old", "new", "message"),
    [
        ("readings.csv", "DUT (mW)", "DUT", r"readings.csv:1: DUT\n.*\n.*no unit of power"),
        ("certificate.csv", "Uncertainty (%)", "Uncertainty", r"certificate.csv:1: Uncertainty\n.*\n.*no unit"),
        ("certificate.csv", "Cal factor (%)", "Cal factor", r"certificate.csv:1: Cal factor\n.*\n.*example: \(%\)"),
        ("certificate.csv", "Phase (deg)", "Argument (°)", "is unclear. Name it 'Phase'"),
        ("certificate.csv", "Uncertainty (%)", "Uncertainty (%) (k=1)", "head says k = 1"),
        ("certificate.csv", "-131.6", "-131600", "phase must be"),
        ("readings.csv", "Connection", "Lần đo", "is unclear. Name it 'Connection'"),
        (
            "readings.csv",
            "(mW)\n0.1,1,1,0.999434,0.99485",
            "(mW),Note\n0.1,1,1,0.999434,1,0001",
            r"csv:2\n.*\n.*line up",
        ),
        ("job.yaml", "VD-2026-001", "HC #12", "job.yaml:2: record.number\n.*\n.*starts a comment"),
        (
            "certificate.csv",
            "\n1,",
            "\n1,99.1,0.8,0.01,0\n1,",
            r"certificate.csv:4\n.*\n.*Two different values for 1 MHz",
        ),
        ("certificate.csv", "Phase", "Phse", r"'Phse \(deg\)' is unclear"),
        ("readings.csv", "0.999434", "0,999434", r"readings.csv:2\n.*\n.*decimal comma"),
    ],
)
def test_what_is_ambiguous_names_the_cause_and_the_cell(lab, name, old, new, message):
    with pytest.raises(InputError, match=message):
        lab.edit(name, old, new).run()


def test_one_stray_byte_does_not_garble_every_name(lab):
    lab.write("bench.yaml", lab.read("bench.yaml").encode().replace(b"Bench 1", b"Bench \xb0"))
    assert re.search(r"bench.yaml:1\n.*\n.*another encoding", lab.complaint())


def test_a_lone_1_234_is_never_guessed(tmp_path):
    table = "Frequency (MHz);Cal factor (%);Uncertainty (%);Reflection\n1,234;99;1;0\n"
    with pytest.raises(InputError, match=r"c.csv:2: Frequency \(MHz\)\n.*\n.*ambiguous"):
        read_certificate(InputFile(tmp_path / "c.csv", "c.csv", table.encode()))


@settings(max_examples=250)
@given(
    st.sampled_from(
        [("readings.csv", read_readings), ("certificate.csv", read_certificate), ("dut.s1p", read_touchstone)]
    ),
    st.lists(
        st.tuples(st.integers(0, 260), st.integers(0, 9), st.text(',;.\t\n"()[]#!%-e019 é') | st.text()), max_size=4
    ),
)
def test_a_damaged_file_gives_data_or_a_clear_error(sample, edits):
    path, reader = EXAMPLES / "recorded" / sample[0], sample[1]
    text = "\n".join(path.read_text(encoding="utf-8").split("\n")[:8])
    for start, length, junk in edits:
        text = text[:start] + junk + text[start + length :]
    try:
        assert reader(InputFile(path, path.name, text.encode()))
    except InputError as error:
        assert path.name in str(error)
