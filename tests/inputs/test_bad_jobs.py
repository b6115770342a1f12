import re
import zipfile

import pytest

from harness.formats import bounds
from tests.support import Lab


@pytest.mark.parametrize(
    ("name", "old", "new", "place", "message"),
    [
        ("job.yaml", "  customer:", "  custmer:", "job.yaml:3", "Unknown key 'custmer'. Use: customer"),
        ("job.yaml", "  year: 2019", "  year: 2019\n  year: 2020", "job.yaml:15", "Duplicate key 'year'"),
        ("job.yaml", "  model: EXAMPLE-PS1\n", "", "job.yaml:10", "'model' is missing"),
        ("job.yaml", "max_power: 300 mW", "max_power: 300", "job.yaml:18", "lacks its unit"),
        ("job.yaml", "2.45 GHz", "2,45 GHz", "job.yaml:24", "decimal comma"),
        ("job.yaml", "dut.s1p", "lost.s1p", "job.yaml:31", "There is no file"),
        ("job.yaml", "4 GHz, 6 GHz]", "4 GHz, 6.1 GHz]", "job.yaml:24", "outside the scope of clause 1"),
        ("job.yaml", "[1 mW, 10 mW]", "[0.9 mW, 10 mW]", "job.yaml:25", "outside the scope of clause 1"),
        ("job.yaml", "[1 mW, 10 mW]", "[1 mW, 0 dBm]", "job.yaml:25", "duplicate value"),
        ("job.yaml", "2.45 GHz", "2.5 GHz", "readings.csv", "lacks readings for 2.5 GHz @ 1 mW"),
        ("job.yaml", "  date: 2026-03-02\n", "", "job.yaml:2", "Add 'date'"),
        ("job.yaml", "  number:", "\tnumber:", "job.yaml:2", "Indent with spaces"),
        ("dut.s1p", "\n0.1 ", "\n0.2 ", "dut.s1p", "100 kHz: beyond this file's span"),
        ("dut.s1p", "\n1 0.018", "\n1 1.0", "dut.s1p", "a measurement error"),
        ("dut.s1p", "\n1 0.018", "\n0.2 0.018 0\n1.1 1.2", "dut.s1p", "At 1.1 MHz a reflection is ≥ 1"),
        ("certificate.csv", "\n0.1,", "\n0.2,", "certificate.csv", "nothing is extrapolated"),
        ("readings.csv", "0.999434", "nan", "readings.csv:2: Standard", "not a finite number"),
        ("readings.csv", "0.999434", "0", "readings.csv:2: Standard", "must be > 0"),
        ("readings.csv", "0.999434", "", "readings.csv:2: Standard", "The cell is empty"),
        ("bench.yaml", "[1 mW, 100 mW]", "[1 mW, 5 mW]", "job.yaml:25", "No path of the bench holds 10 mW"),
    ],
)
def test_a_fault_names_its_file_place_and_cure(lab, name, old, new, place, message):
    assert re.search(rf"{re.escape(place)}.*\n.*\n.*{re.escape(message)}", lab.edit(name, old, new).complaint())


def test_vietnamese_messages_take_a_decimal_comma_in_numbers_only(lab):
    assert (
        "6,1 GHz: ngoài phạm vi của mục 1 (100 kHz ... 6 GHz)" in lab.edit("job.yaml", "4 GHz,", "6.1 GHz,").complaint()
    )


def test_one_ratio_is_not_enough(lab):
    head, *rows = lab.read("readings.csv").splitlines()
    kept = [row for row in rows if not row.startswith("0.1,1,")]
    assert "at least two ratios" in lab.write("readings.csv", "\n".join([head, rows[0], *kept])).complaint()


def test_all_faults_come_at_once_with_exit_4_and_no_folder(lab):
    lab.edit("job.yaml", "operator:", "operater:").edit("bench.yaml", "300 mW", "300").edit(
        "readings.csv", "0.999434", "-1"
    )
    code, output = lab.pytest()
    assert code == 4
    assert all(place in output for place in ("job.yaml:4", "bench.yaml:16", "readings.csv:2"))
    assert "Traceback" not in output
    assert not lab.reports.exists()


def _aliases(lab):
    lines = ["a0: &a0 [x, x, x, x, x, x, x, x, x]"]
    lab.write("job.yaml", "\n".join(lines + [f"a{n}: &a{n} [{', '.join([f'*a{n - 1}'] * 9)}]" for n in range(1, 12)]))


def _files_that_multiply(lab):
    lab.write("extra.yaml", f"name: x\nstandard_uncertainty: 1 %\nmore: [{'1, ' * 2000}]")
    lab.write("path.yaml", f"extra_uncertainties: [{'extra.yaml, ' * 2000}]")
    lab.set("bench.yaml", paths=["path.yaml"] * 2000)


def _compressed_workbook(lab):
    with zipfile.ZipFile(lab.folder / "readings.csv", "w", zipfile.ZIP_DEFLATED) as archive:
        archive.writestr("xl/sharedStrings.xml", b" " * (bounds.WORKBOOK_BYTES + 1))


@pytest.mark.parametrize(
    "inflate",
    [
        _aliases,
        _files_that_multiply,
        _compressed_workbook,
        lambda lab: lab.write("job.yaml", "a: " + "[" * 50 + "]" * 50),
        lambda lab: lab.write("readings.csv", b"1" * (bounds.FILE_BYTES + 1)),
        lambda lab: lab.write("readings.csv", lab.read("readings.csv") + "1,1,1,1,1\n" * bounds.ROWS),
        lambda lab: lab.set(
            plan={
                key: [f"{n} {unit}" for n in range(1, 200)] for key, unit in (("frequencies", "MHz"), ("levels", "mW"))
            }
        ),
    ],
)
def test_past_a_bound_the_job_is_refused(lab, inflate):
    inflate(lab)
    assert "Too large: the limit is" in lab.complaint()


def test_a_table_is_refused_at_its_first_point_too_many(lab):
    rows = "".join(f"{n},1,1,1,1\n" for n in range(1, bounds.POINTS + 100))
    complaint = lab.edit("readings.csv", "(mW)\n", "(mW)\n" + rows).complaint()
    assert "readings.csv:20002" in complaint
    assert "20000 points" in complaint


def test_a_file_that_names_itself_is_only_a_wrong_file(lab):
    assert "Unknown key" in lab.edit("job.yaml", "bench.yaml", "job.yaml").complaint()


def test_a_monitored_path_needs_its_monitor_readings(tmp_path):
    lab = Lab(tmp_path, "high-power")
    lab.write(
        "readings.csv", "".join(",".join(row.split(",")[:5]) + "\n" for row in lab.read("readings.csv").splitlines())
    )
    assert "fill both monitor columns" in lab.complaint()
