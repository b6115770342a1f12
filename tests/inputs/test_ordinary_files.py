"""Tables as labs lay them out give the clean result, or a refusal that names the cause."""

import json
import math
import shutil

import openpyxl
import pytest

from harness.calibration.start import Start
from harness.job.load import load_job
from harness.result.rules import FIRST
from tests.runs.test_examples import assert_holds
from tests.support import ROOT, Lab, result_of

FILES = ROOT / "tests" / "data" / "ordinary-files"
EXPECTED = json.loads((FILES / "expected.json").read_bytes())
CAUSES = {
    "before-after": "'Trạng thái' divides the readings",
    "two-sensors": "'Sensor S/N 067890' divides the readings",
    "second-header-order": "second header",
    "second-header-units": "second header",
    "void-row": "marked 'hủy'",
    "citi": ".s1p",
    "correction-off": "correction",
    "empty-trace": "measured",
    "time-sweep": "time",
    "decibels": "sign of a factor in dB",
    "one-sigma": "head says k = 1",
    "thousands": "'1.000' is out of order",
    "struck-row": "Row 6 is struck through",
    "hidden-columns": "Column H, I is hidden",
    "unsaved-formulas": "column C (row 2, 3, 4) have no saved value",
    "zero-formulas": "never calculated",
    "far-column": "Column DA lies beyond the 100th",
    "printed": "a PDF",
    "word-table": "a Word document",
    "calc": "an OpenDocument workbook",
    "excel-97": "an old .xls",
    "web-page": "an HTML page",
    "other-maker": "comes from other software",
    "hidden-row": "Row 8 is hidden",
    "wrong-unit": "17 dB below",
    "monitor-heads": "monitor columns",
}


def base_lab(folder):
    lab = Lab(folder)
    shutil.rmtree(lab.folder)
    shutil.copytree(FILES / "base", lab.folder)
    return lab


@pytest.mark.parametrize("name", EXPECTED["cases"])
def test_each_file(tmp_path, name):
    kind, role, _ = name.split(".")
    lab = base_lab(tmp_path).write(name, (FILES / "cases" / name).read_bytes())
    lab.edit("job.yaml", f"{role}.s1p" if role == "reflection" else f"{role}.csv", name)
    if kind in CAUSES:
        assert any(each.startswith("refused") for each in EXPECTED["cases"][name])
        assert CAUSES[kind].lower() in lab.complaint().lower()
    else:
        assert_holds(EXPECTED["results"][EXPECTED["cases"][name][0]], lab.result())


CLEAN = EXPECTED["results"]["clean"]


def base_rows(name):
    return [line.split(",") for line in (FILES / "base" / name).read_text(encoding="utf-8").splitlines()]


def saved(lab, name, rows, delimiter=","):
    return lab.write(name, "".join(delimiter.join(row) + "\n" for row in rows))


def workbook(lab, name, **sheets):
    book = openpyxl.Workbook()
    for title, rows in sheets.items():
        sheet = book.create_sheet(title)
        for row in rows:
            sheet.append(row)
    book.save(lab.folder / name)
    return book


def test_the_job_names_the_sheet_the_range_and_the_columns(tmp_path, dlvn355):
    lab, (_, *rows) = base_lab(tmp_path), base_rows("certificate.csv")
    ours = [
        ["Bảng 3"],
        [None, "a", "b", "x", "y", "z", "old"],
        *([None, *map(float, row), 97] for row in rows),
        [None, 1, 2],
    ]
    workbook(lab, "c.xlsx", y2025=base_rows("certificate.csv")[:3], y2026=ours)
    heads = {"B": "Frequency (MHz)", "C": "K (%)", "x": "U (%)", "y": "Rho", "F": "Phase (deg)"}
    table = {"file": "c.xlsx", "sheet": "y2026", "range": "B2:G5", "columns": heads}
    lab.set(bench__paths__0__standard__certificate__table=table)
    assert_holds(CLEAN, lab.result())
    assert "not used: old" in str(lab.result()["remarks"])
    assert dlvn355("verify", lab.run())[0] == 0


def test_a_table_with_no_header_at_all(tmp_path):
    lab = saved(base_lab(tmp_path), "readings.csv", base_rows("readings.csv")[1:])
    heads = dict(zip("ABCDE", base_rows("readings.csv")[0], strict=True))
    assert_holds(CLEAN, lab.set(recorded__readings={"file": "readings.csv", "columns": heads}).result())


@pytest.mark.parametrize(("sign", "factor", "side"), [(1, "response", "above"), (-1, "correction", "below")])
def test_decibels_once_the_job_says_what_they_mean(tmp_path, sign, factor, side):
    head, *rows = base_rows("certificate.csv")
    head[1:3] = "CF (dB)", "U (dB)"
    for row in rows:
        k, u = float(row[1]), float(row[2])
        row[1:3] = repr(sign * 10 * math.log10(k / 100)), repr(sign * 10 * math.log10(1 + sign * u / k))
    table = {"file": "certificate.csv", "factor_in_db": factor}
    lab = saved(base_lab(tmp_path), "certificate.csv", [head, *rows]).set(
        bench__paths__0__standard__certificate__table=table
    )
    assert "two meanings" in lab.complaint()
    assert_holds(CLEAN, lab.set(bench__paths__0__standard__certificate__table__uncertainty_in_db=side).result())


def test_a_certificate_with_no_reflection_takes_a_stated_one(tmp_path):
    lab = saved(base_lab(tmp_path), "certificate.csv", [row[:3] for row in base_rows("certificate.csv")])
    assert "reflection: 0.03" in lab.complaint()
    lab.set(bench__paths__0__standard__certificate__table={"file": "certificate.csv", "reflection": "0.015"})
    assert_holds(EXPECTED["results"]["standard's phase unknown"]["cal_factors"][1], lab.result()["cal_factors"][1])


def test_the_procedures_own_form_of_the_swr(tmp_path):
    head = ["TT", "Tần số (MHz)", "Giá trị danh nghĩa của SWR", "Giới hạn trên của SWR", "Kết quả đo", "Độ KĐBĐ"]
    rows = [
        [str(n), str(each["frequency_hz"] / 1e6), "1.05", "1.19", str(each["swr"]), "0.01"]
        for n, each in enumerate(CLEAN["swr"])
    ]
    lab = saved(base_lab(tmp_path), "r.csv", [head, list("123456"), *rows, ["4", "3000", "1.05", "1.19", "NaN", ""]])
    assert_holds(EXPECTED["results"]["DUT's phase unknown"], lab.set(recorded__reflection="r.csv").result())


def test_check_shows_what_was_read(tmp_path, dlvn355):
    lab = base_lab(tmp_path).write(
        "certificate.csv", (FILES / "cases" / "three-uncertainties.certificate.csv").read_bytes()
    )
    output = " ".join(dlvn355("check", lab.job)[1].split())
    assert "3 rows Frequency (MHz) -> Frequency MHz Cal Factor (%) -> Cal factor %" in output
    assert "not used: Uncertainty; Uncertainty (deg)" in output


@pytest.mark.parametrize(
    ("name", "old", "new", "cause"),
    [
        ("readings.csv", "\n1000,1,1", "\n,1,1", "The cell is empty"),
        ("readings.csv", "\n1000,1,1", "\nLần nối 2\n1000,1,1", "divides the table"),
        ("readings.csv", "Standard (mW)", "Standard corrected (mW)", "is unclear"),
        ("readings.csv", "Connection", "Ref (mW)", "is unclear"),
        ("certificate.csv", "Uncertainty (%)", "u (%)", "head says k = 1"),
        ("certificate.csv", "Uncertainty (%)", "Độ KĐBĐ chuẩn (%)", "head says k = 1"),
        ("certificate.csv", "Cal factor (%)", "Correction factor (%)", "Cal factor"),
        ("certificate.csv", "\n1000,99.4", "\n1000,nan", "holds no number"),
        ("certificate.csv", "\n1000,", "\n1.000,", "out of order"),
    ],
)
def test_what_could_change_the_result_is_refused(tmp_path, name, old, new, cause):
    assert cause in base_lab(tmp_path).edit(name, old, new).complaint()


def test_each_cause_is_named_once(tmp_path):
    head, *rows = base_rows("readings.csv")
    lab = saved(base_lab(tmp_path), "readings.csv", [head, *([*row[:4], ""] for row in rows)])
    assert (lab.complaint().count("cell is empty"), "9 cells" in lab.complaint()) == (1, True)
    saved(lab, "readings.csv", [["Tần số (MHz)", "x", "y"], ["50", "1,0002", "0,9951"]], ";")
    assert "'Standard', 'DUT' is missing" in lab.complaint()
    assert "';'" not in lab.complaint()


def test_the_size_limits_hold_for_wide_and_merged_sheets(tmp_path):
    lab, (head, *rows) = base_lab(tmp_path), base_rows("readings.csv")
    wide = [f"{role} {n} (mW)" for n in range(1, 61) for role in ("Std", "DUT")]
    assert "99 columns" in saved(lab, "readings.csv", [[head[0], *wide], ["50", *["1"] * 120]]).complaint()
    assert (
        "200000 rows" in saved(lab, "readings.csv", [[head[0], *wide[:96]], *[["50", *["1"] * 96]] * 5000]).complaint()
    )
    book = workbook(lab, "r.xlsx", data=[head, *rows])
    book["data"].merged_cells.add("H1:XFD1048576")
    book.save(lab.folder / "r.xlsx")
    assert_holds(CLEAN, lab.set(recorded__readings="r.xlsx").result())


def test_a_run_of_the_first_rules_is_read_as_it_was(tmp_path, dlvn355, monkeypatch):
    lab = base_lab(tmp_path).edit("certificate.csv", "Phase (deg)", "φ (độ)")
    with monkeypatch.context() as then:
        inputs = load_job(lab.job, FIRST.checks, legacy_readers=FIRST.readers)
        then.setattr("tests.support.new_run", lambda _: Start(inputs, FIRST))
        folder = lab.run()
    assert_holds(EXPECTED["results"]["standard's phase unknown"], result_of(folder))
    code, output = dlvn355("verify", folder)
    assert (code, "the numbers would differ" in output) == (0, True)


SWR_ROWS = "50,1.19,1.04081633\n1000,1.19,1.08333333\n2000,1.19,1.10526316\n"
SIDE_BY_SIDE = """50,1.0002,0.9998,1.0001,0.9951,0.9943,0.9952
1000,0.9941,0.9938,0.9943,0.9822,0.9825,0.9821
2000,0.988,0.9877,0.9884,0.9705,0.9711,0.9702
"""


@pytest.mark.parametrize(
    ("key", "text", "outcome"),
    [
        ("reflection", f"Tần số (MHz),Hệ số sóng đứng,\n,Cho phép,Đo được\n{SWR_ROWS}", "DUT's phase unknown"),
        ("reflection", f"Frequency (MHz),SWR,\n,Permitted,Found\n{SWR_ROWS}", "is unclear"),
        ("reflection", f"Frequency (MHz),SWR,Measured\n{SWR_ROWS}", "'Measured' is unclear"),
        ("reflection", "freq[Hz];mag:Trc1_S11;ang:Trc1_S11;\n5e7;0.02;-30;\n1e9;0.04;-80;\n2e9;0.05;-130;\n", "clean"),
        (
            "readings",
            f"Frequency (MHz),Standard (mW),,,DUT (mW),,\n(1),(2),(3),(4),(5),(6),(7)\n{SIDE_BY_SIDE}By,A",
            "clean",
        ),
        ("readings", "f (MHz),Std (mW),DUT (mW)\n50,1.0002,0.9951\n,0.9998,0.9943\n,1,0.9947\n", "is the mean"),
    ],
)
def test_sub_heads_and_rows_that_could_be_taken_for_data(tmp_path, key, text, outcome):
    lab = base_lab(tmp_path).write("x.csv", text).set(**{f"recorded__{key}": "x.csv"})
    if outcome in EXPECTED["results"]:
        assert_holds(EXPECTED["results"][outcome], lab.result())
    else:
        assert outcome in lab.complaint()


@pytest.mark.parametrize("head", ["U/K (%)", "U (% of K)", "U (% giá trị)", "Ur (%)", "Relative uncertainty (%)"])
def test_a_relative_uncertainty(tmp_path, head):
    lab = base_lab(tmp_path).edit("certificate.csv", "Uncertainty (%)", head)
    assert_holds(
        CLEAN,
        lab.edit("certificate.csv", "99.4,0.9", f"99.4,{90 / 99.4}")
        .edit("certificate.csv", "98.8,1", f"98.8,{100 / 98.8}")
        .result(),
    )


@pytest.mark.parametrize(
    ("note", "cause"), [("Note: coverage factor k = 1", "k = 1"), ("Relative uncertainty", "relative")]
)
def test_a_footnote_that_defines_u(tmp_path, note, cause):
    lab = base_lab(tmp_path)
    assert cause in lab.write("certificate.csv", lab.read("certificate.csv") + note).complaint()
