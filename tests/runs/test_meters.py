"""The meters' errors on the simulated bench, against its hidden truth."""

import pytest

from harness.commands import issue
from harness.errors import Refusal
from tests.rig import serving
from tests.runs.test_bands import as_recorded
from tests.support import calibrate, figures, result_of, simulated_lab

LARGE = {"paths__0__standard__meter_accuracy": "3 %", "paths__0__standard__reference_uncertainty": "4 %"}


def small_run(folder, **simulation):
    lab = simulated_lab(folder, **simulation).set("bench.yaml", **LARGE)
    return lab.set(plan={"frequencies": ["1 GHz"], "levels": ["1 mW"], "connections": 2, "readings": 2, "sweeps": 1})


@pytest.mark.thorough
def test_u_holds_the_truth_only_with_the_meters_lines(tmp_path):
    held = held_without = 0
    for seed in range(6):
        with serving(small_run(tmp_path / str(seed), seed=seed).set(dut__meter__resource="GPIB::9")) as rig:
            result = result_of(calibrate(rig.lab.job, rig.lab.reports, rig.person).folder)
            held += rig.holds_the_truth(result)[0]
            (point,) = result["cal_factors"]
            others = [line["u"] for line in point["budget"] if line["source"] not in ("meter", "reference")]
            point["expanded_uncertainty"] = 2 * point["k"] * sum(u**2 for u in others) ** 0.5
            held_without += rig.holds_the_truth(result)[0]
    assert held >= 5 > 3 >= held_without


def test_saved_readings_remember_that_the_reference_cancelled(tmp_path):
    lab = small_run(tmp_path)
    run = lab.run()
    assert "reference" not in {line["source"] for line in result_of(run)["cal_factors"][0]["budget"]}
    assert figures(as_recorded(lab, run)) == pytest.approx(figures(result_of(run)), rel=1e-12)


def test_a_dut_that_reads_low_at_one_level_needs_the_approvers_reason(lab):
    head, *rows = (line.split(",") for line in lab.read("readings.csv").splitlines())
    rows = [[*row[:-1], str(float(row[-1]) * (0.85 if row[1] == "10" else 1))] for row in rows]
    run = lab.write("readings.csv", "\n".join(map(",".join, [head, *rows]))).run()
    with pytest.raises(Refusal, match=r"lowest level.*--reason"):
        issue.run(run, "1", "C", specimen=False)
