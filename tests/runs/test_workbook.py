"""LibreOffice computes each workbook's formulas, from which the cached values have been removed."""

import io
import math
import re
import shutil
import subprocess
import zipfile

import openpyxl
import pytest

from harness.archive.verify import verified
from harness.documents.record import tables
from harness.documents.record.computing.steps import AS_GIVEN
from harness.documents.record.workbook import workbook
from harness.job.model.bench import RfPath
from harness.metrology.budget import Line, Source
from tests.support import DEMO, EXAMPLES, ROOT, Lab, calibrate, result_of

RECORDED = sorted(each.parent.name for each in EXAMPLES.glob("*/readings.csv"))
KEYS = {  # by column: the key of result.json, and its scale
    2: ("k", 100),
    3: ("expanded_uncertainty", 100),
    4: ("expanded_uncertainty_db", 1),
    5: ("k_standard", 100),
    6: ("ratio", 1),
    7: ("mismatch", 1),
    8: ("degrees_of_freedom", 1),
    11: ("adapter_factor", 1),
    12: ("computed_uncertainty", 100),
}
STORED = ["format-1/monitored", "format-1/interrupted", "format-2/drifting", "format-2/interrupted"]
TWO_PATHS = [{"frequencies": ["1 MHz", "1 GHz", "6 GHz"], "levels": ["10 mW"]}]
PADDED = [{"frequencies": ["300 MHz", "4 GHz"], "levels": ["30 W"]}]
with_libreoffice = pytest.mark.skipif(not shutil.which("soffice"), reason="needs LibreOffice")


def close_to(expected):
    return pytest.approx(expected, rel=1e-9, abs=1e-11)


def values(file):
    book = openpyxl.load_workbook(file, data_only=True)
    return {sheet.title: list(sheet.values) for sheet in book}


def without_cached_values(file):
    output = io.BytesIO()
    with zipfile.ZipFile(file) as old, zipfile.ZipFile(output, "w") as new:
        for name in old.namelist():
            new.writestr(name, re.sub(rb"</f><v>[^<]*</v>", b"</f>", old.read(name)))
    return output.getvalue()


def with_awkward_readings(lab, lone=False):
    """Adds each column that a live run or a hand-read meter can bring."""
    head, *rows = lab.read("readings.csv").splitlines()
    place = head.split(",").index("Connection")
    head += ",Standard resolution (mW),DUT resolution (mW),Source drift (%),Noise line (%),Outvoted line (%)"
    numbered = [(row, int(row.split(",")[place])) for row in rows]
    rows = [f"{row},0.0001,0.001,{0.1 - 0.15 * n:.2f},0.{n + 3},0.5" for row, n in numbered if n == 1 or not lone]
    return lab.write("readings.csv", "\n".join([head, *rows]))


def relative(lab, frequency="1 GHz"):
    return lab.set(plan__reference_frequency=frequency)


def with_sweeps(lab, phases):
    """Three sweeps at frequencies of their own, with a phase that passes 180°."""
    rows = [
        f"{frequency},{0.02 + 0.01 * n + 0.002 * sweep:.3f}" + (f",{phase + 3 * sweep}" if phases else "")
        for n, (frequency, phase) in enumerate([(5, 100), (500, 160), (3000, -150), (6000, -100)])
        for sweep in range(3)
    ]
    head = "Frequency (MHz),Reflection" + (",Phase (deg)" if phases else "")
    return lab.write("dut.csv", "\n".join([head, *rows])).set(recorded__reflection="dut.csv")


def other_modes(folder):
    extras = [
        {"name": "=1+1", "half_width": "0.2 %", "distribution": "triangular", "degrees_of_freedom": 4},
        {"name": "=1+1", "half_width": "0.1 %", "distribution": "triangular"},
    ]
    yield "awkward", with_awkward_readings(Lab(folder / "a")).set("bench.yaml", paths__0__extra_uncertainties=extras)
    yield "relative", relative(with_awkward_readings(Lab(folder / "b")))
    yield "lone", relative(with_awkward_readings(Lab(folder / "c"), lone=True))
    yield "no-phase", with_sweeps(Lab(folder / "d", "full-budget"), phases=False)
    yield "relative-whole", relative(with_sweeps(Lab(folder / "e", "full-budget"), phases=True))
    yield "other-path", relative(with_awkward_readings(Lab(folder / "f", "banded"))).set(plan__parts=TWO_PATHS)
    yield (
        "relative-offset",
        relative(Lab(folder / "h", "banded"), "300 MHz").set(plan__parts=PADDED, dut__offset="0.2 dB"),
    )
    yield "failed", Lab(folder / "g").set(answers__intact="no")


@pytest.fixture(scope="module")
def runs(tmp_path_factory):
    folder = tmp_path_factory.mktemp("runs")
    labs = {name: Lab(folder / name, name) for name in RECORDED} | dict(other_modes(folder))
    found = {name: lab.run() for name, lab in labs.items()} | {"demo": calibrate(DEMO, folder / "demo").folder}
    for name in STORED:  # today's workbook, beside the result.json of that release
        run = found[name.replace("/", "-")] = shutil.copytree(ROOT / "tests" / "data" / name, folder / name)
        result = verified(run)[1]
        (run / "results.xlsx").write_bytes(workbook(result, tables.readings(result), tables.reflection(result)))
    return found


CHANGES = {  # of the first row of the example "recorded"
    "reading": ("Readings", "DUT (mW)"),
    "certificate": ("Standard", "Cal factor"),
    "source": ("Inputs", "phase"),
    "sweep": ("Reflection", "Phase"),
}


@pytest.fixture(scope="module")
def recomputed(runs, tmp_path_factory):
    folder = tmp_path_factory.mktemp("books")
    for name, run in runs.items():
        (folder / f"{name}.xlsx").write_bytes(without_cached_values(run / "results.xlsx"))
    for name, (title, head) in CHANGES.items():
        book = openpyxl.load_workbook(runs["recorded"] / "results.xlsx")
        column = next(cell.column for cell in book[title][1] if head in cell.value)
        cell = book[title].cell(2, column)
        cell.value = cell.value + 45 if "phase" in head.lower() else cell.value * 1.02
        book.save(folder / f"{name}.xlsx")
    files = sorted(folder.glob("*.xlsx"))
    assert values(folder / "demo.xlsx")["Cal factors"][1][2] is None
    profile = f"-env:UserInstallation={(folder / 'profile').as_uri()}"
    command = [shutil.which("soffice"), profile, "--headless", "--convert-to", "xlsx", "--outdir", folder / "out"]
    subprocess.run([*command, *files], check=True, capture_output=True, timeout=300)
    return {file.stem: values(folder / "out" / file.name) for file in files}


def assert_gives(points, factors, budgets):
    for point, row, budget in zip(points, factors[1:], budgets[1:], strict=True):
        for column, (key, scale) in KEYS.items():
            if key in point:  # an older release wrote fewer keys
                assert row[column] == ("∞" if point[key] is None else close_to(point[key] * scale)), key
        assert row[13] == point.get("raised_to_cmc", False)
        lines = sorted(value for value in budget[2:] if value is not None)
        assert lines == close_to(sorted(line["u"] * 100 for line in point["budget"]))


@pytest.mark.thorough
@with_libreoffice
def test_libreoffice_gets_the_result_and_every_cached_value(runs, recomputed):
    for name, run in runs.items():
        result, book = result_of(run), recomputed[name]
        assert result["cal_factors"] or name.endswith(("failed", "interrupted")), name
        assert_gives(result["cal_factors"], book["Cal factors"], book["Budgets"])
        if absolute := result.get("absolute_at_reference"):
            assert_gives(absolute, book["At reference"], book["Budgets at reference"])
        for swr, row in zip(result["swr"], book["SWR"][1:], strict=True):
            assert row[1:3] == close_to((swr["swr"], swr["expanded_uncertainty"]))
        for title, rows in values(run / "results.xlsx").items():
            for cached, row in zip(rows[1:], book[title][1:], strict=True):
                for head, ours, theirs in zip(rows[0], cached, row, strict=False):
                    if "(°)" in head and ours is not None:
                        assert math.remainder(theirs - ours, 360) == pytest.approx(0, abs=1e-7), (name, title, head)
                    else:
                        assert theirs == (close_to(ours) if isinstance(ours, float | int) else ours), (
                            name,
                            title,
                            head,
                        )


@pytest.mark.thorough
@with_libreoffice
def test_a_changed_input_moves_its_own_point(recomputed):
    before = [row[2] for row in recomputed["recorded"]["Cal factors"][1:]]
    for name in CHANGES:
        after = [row[2] for row in recomputed[name]["Cal factors"][1:]]
        assert abs(after[0] - before[0]) > 1e-4, name
        assert after[-1] == close_to(before[-1]), name
    assert recomputed["certificate"]["Cal factors"][1][2] == close_to(before[0] * 1.02)


@pytest.mark.thorough
def test_every_source_has_a_formula(runs):
    used = {
        line["source"] for run in runs.values() for each in result_of(run)["cal_factors"] for line in each["budget"]
    }
    heads = {head for run in runs.values() for head in values(run / "results.xlsx").get("Inputs", [()])[0]}
    assert [head for head in heads if AS_GIVEN in head] == []
    assert set(Source) - used == set()


def test_a_line_with_no_formula_is_a_labelled_input(lab, monkeypatch):
    """This job has no adapter, so nothing leads to such a line."""
    monkeypatch.setattr(RfPath, "lines_counted_once", lambda *_: [Line(Source.ADAPTER, 0.003)])
    book = openpyxl.load_workbook(lab.run() / "results.xlsx")
    (head,) = [cell for cell in book["Inputs"][1] if AS_GIVEN in cell.value]
    assert "Adapter" in head.value and head.offset(1).value == 0.3
    assert f"=Inputs!{head.column_letter}2" in [cell.value for cell in book["Budgets"][2]]
