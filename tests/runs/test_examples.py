"""The examples' `expected.json` were computed apart from the project."""

import json
from xml.etree import ElementTree

import pytest

from tests.support import DEMO, EXAMPLES, PYTEST, Lab, calibrate, execute, figures, record_of, result_of, simulated_lab

NAMES = ("recorded", "high-power", "ea-4-02-s6")


def assert_holds(expected, found):
    if isinstance(expected, dict):
        for key in expected:
            assert_holds(expected[key], found[key])
    elif isinstance(expected, list):
        for pair in zip(expected, found, strict=True):
            assert_holds(*pair)
    else:
        assert found == (pytest.approx(expected, rel=1e-6) if isinstance(expected, float) else expected)


@pytest.mark.parametrize("workers", [(), ("-n", "2")], ids=["plain", "xdist"])
def test_several_jobs_each_match_their_expected_result(tmp_path, workers):
    failing = Lab(tmp_path).set(answers__intact="no", record__number="FAILING")
    jobs = [part for job in (failing.job, *(EXAMPLES / name / "job.yaml" for name in NAMES)) for part in ("--job", job)]
    code, output = execute(
        [*PYTEST, "cases/", *jobs, *workers, "--reports", failing.reports, f"--junitxml={tmp_path}/j.xml"]
    )
    assert code == 1, output
    runs = {result_of(folder)["record"]["number"]: folder for folder in failing.reports.iterdir()}
    assert result_of(runs.pop("FAILING"))["verdict"] == "fail"
    assert len(runs) == 3
    for name, number in zip(NAMES, ("VD-2026-001", "VD-2026-002", "EA-4/02-S6"), strict=True):
        assert_holds(json.loads((EXAMPLES / name / "expected.json").read_bytes()), result_of(runs[number]))
        assert str(runs[number] / "record.html") in output
        assert "FAILING" not in (runs[number] / "record.html").read_text(encoding="utf-8")
    case = ElementTree.parse(tmp_path / "j.xml").find(".//*[@name='test_cal_factor_is_plausible[job4_S6-18GHz-1mW]']")
    assert float(case.find(".//*[@name='k']").get("value")) == pytest.approx(0.933, abs=5e-4)


@pytest.mark.parametrize("name", ["full-budget", "feedthrough"])
def test_the_whole_budget_and_a_feedthrough(tmp_path, name):
    assert_holds(json.loads((EXAMPLES / name / "expected.json").read_bytes()), Lab(tmp_path, name).result())


def test_the_published_calibration_and_its_monte_carlo_interval(tmp_path):
    lab = Lab(tmp_path, "ea-4-02-s6")
    code, output = lab.pytest("--cross-check")
    assert code == 0, output
    point = result_of(lab.only_run)["cal_factors"][1]
    assert (point["k"], point["expanded_uncertainty"]) == pytest.approx((0.933, 0.032), abs=5e-4)
    assert point["monte_carlo_interval"] == pytest.approx([0.9029, 0.9641], abs=0.002)
    assert "Monte Carlo" in record_of(lab.only_run)
    assert "18000 ‡" in record_of(lab.only_run)


def test_a_cross_check_can_join_a_finished_run_and_leaves_its_verdict(tmp_path):
    lab = Lab(tmp_path, "ea-4-02-s6")
    before = lab.result()
    assert lab.resume("-m", "cross_check")[0] == 0
    after = result_of(lab.only_run)
    assert "monte_carlo_interval" in after["cal_factors"][1]
    assert (after["verdict"], figures(after)) == ("pass", figures(before))


def test_the_demo_under_xdist_equals_a_plain_run(tmp_path):
    code, output = execute([*PYTEST, "cases/", "-n", "2", "--reports", tmp_path / "xdist"])
    assert code == 0, output
    (folder,) = (tmp_path / "xdist").iterdir()
    assert result_of(folder) == result_of(calibrate(DEMO, tmp_path).folder)
    assert [line.split(":")[0].split("/")[-1] for line in output.splitlines()[-3:]] == [
        " Verdict",
        " Worst U",
        " Record",
    ]


@pytest.mark.parametrize("example", ["live", "high-power"])
def test_saved_readings_reproduce_the_result_and_stay_simulated(tmp_path, example):
    lab = simulated_lab(tmp_path, example).set(plan__connections=2, plan__readings=2)
    first = lab.run()
    answers = Lab(tmp_path / "other").read("job.yaml").partition("answers:")[2]
    recorded = {"readings": str(first / "readings.csv"), "reflection": str(first / "reflection.csv")}
    lab.set(simulation=None, record__date="2026-03-02", recorded=recorded)
    again = lab.write("job.yaml", f"{lab.read('job.yaml')}answers:{answers}").result()
    assert figures(again) == pytest.approx(figures(result_of(first)), rel=1e-12)
    assert (again["verdict"], again["simulated"]) == ("pass", True)


@pytest.mark.parametrize("kept", ["readings", "reflection"])
def test_one_measurement_can_be_recorded_and_the_other_live(tmp_path, kept):
    lab = simulated_lab(tmp_path, noise="0 %", errors="no").set(plan__levels=["1 mW"], plan__connections=1)
    first = lab.run()
    again = lab.set(record__date="2026-03-02", recorded={kept: str(first / f"{kept}.csv")}).result()
    assert figures(again) == pytest.approx(figures(result_of(first)), rel=1e-9)


def test_a_calibrated_sensor_serves_as_the_next_standard(lab):
    first = lab.run()
    factors = {each["frequency_hz"]: each for each in result_of(first)["cal_factors"] if each["level_w"] == 1e-3}
    lab.set("bench.yaml", paths__0__standard__serial="S-002", paths__0__standard__certificate__number="GCN-1")
    for point in lab.edit("bench.yaml", "certificate.csv", str(first / "factors-1mW.csv")).result()["cal_factors"]:
        standard = factors[point["frequency_hz"]]
        assert point["k_standard"] == standard["k"]
        assert point["budget"][1] == {
            "source": "standard",
            "u": pytest.approx(standard["expanded_uncertainty"] / 2 / standard["k"]),
        }
