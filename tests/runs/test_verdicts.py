import datetime
import math

import pytest

from tests.rig import serving, small_lab
from tests.support import PYTEST, ROOT, events_of, execute, record_of, result_of, text_of


@pytest.mark.parametrize(
    ("question", "at", "past", "verdict"),
    [
        ("temperature", "20 °C", "19.99 °C", "invalid"),
        ("temperature", "26 °C", "26.01 °C", "invalid"),
        ("humidity", "80 %", "80.01 %", "invalid"),
        ("condensation", "no", "yes", "invalid"),
        ("cleaned", "yes", "no", "invalid"),
        ("warm_up", "60 min", "59.99 min", "invalid"),
        ("intact", "yes", "no", "fail"),
        ("markings", "yes", "no", "fail"),
        ("operates", "yes", "no", "fail"),
    ],
)
def test_each_answer_at_its_limit_and_just_past(lab, question, at, past, verdict):
    assert lab.set(**{f"answers__{question}": at}).result()["verdict"] == "pass"
    result = lab.set(**{f"answers__{question}": past}).result()
    assert (result["verdict"], result["due"], result["cal_factors"]) == (verdict, None, [])


def flat_bench(lab, uncertainty):
    """K = 1 with no mismatch and no scatter, so U is only the standard's and the extra lines'."""
    lab.write("certificate.csv", f"Frequency (GHz),Cal factor,Uncertainty (fraction),Reflection\n1,1,{uncertainty!r},0")
    lab.write("readings.csv", "Frequency (GHz),Level (mW),Standard (mW),DUT (mW)\n1,1,1,1\n1,1,1,1")
    return lab.set(plan={"frequencies": ["1 GHz"], "levels": ["1 mW"]}).set(
        "bench.yaml", paths__0__source_reflection="0"
    )


@pytest.mark.parametrize(("factor", "verdict"), [(1, "pass"), (1 + 1e-9, "invalid")])
def test_the_standard_at_0_3_db(lab, factor, verdict):
    assert flat_bench(lab, (1 - 10**-0.03) * factor).result()["verdict"] == verdict


@pytest.mark.parametrize(("factor", "verdict"), [(1, "pass"), (1 + 1e-9, "invalid"), (20, "invalid")])
def test_u_at_0_5_db(lab, factor, verdict):
    line = {"name": "x", "standard_uncertainty": f"{math.sqrt((1 - 10**-0.05) ** 2 - 0.01**2) * 50 * factor!r} %"}
    assert flat_bench(lab, 0.01).set("bench.yaml", paths__0__extra_uncertainties=[line]).result()["verdict"] == verdict


@pytest.mark.parametrize(("day", "verdict"), [("2026-11-30", "pass"), ("2026-12-01", "invalid")])
def test_the_certificates_last_day(lab, day, verdict):
    assert lab.set(record__date=day).result()["verdict"] == verdict


@pytest.mark.parametrize(("rho", "within"), [(0.13 / 2.13, True), (0.13 / 2.13 + 1e-9, False)])
def test_swr_at_a_band_edge_meets_the_tighter_limit(lab, rho, within):
    lab.edit("job.yaml", "up_to: 2 GHz", "up_to: 1 GHz").write("dut.s1p", f"# GHz S MA R 50\n1 {rho!r} 0")
    result = flat_bench(lab, 0.01).result()
    assert (result["swr"][0]["within_limits"], result["verdict"]) == (within, "pass")


@pytest.mark.parametrize(
    ("name", "old", "new", "code", "verdict", "said", "recorded"),
    [
        ("job.yaml", "", "", 0, "pass", "55 passed in", "A certificate may be issued"),
        ("job.yaml", "23.4 °C", "27 °C", 1, "invalid", "measured 27 °C, allowed 20 °C ... 26 °C", "old mark stays"),
        ("bench.yaml", "2026-11-30", "2026-03-01", 1, "invalid", "valid until 2026-03-01", "old mark stays"),
        ("job.yaml", "operates: yes", "operates: no", 1, "fail", "unsteady", "Remove the old calibration mark"),
        ("bench.yaml", "source.s1p", "0.7", 1, "invalid", "allowed ≤ 0.5 dB", "is: Mismatch, source to sensor"),
        ("job.yaml", "upper: 1.19", "upper: 1.12", 1, "pass", "allowed 1 ... 1.12", "maker's limit at 6 GHz"),
    ],
)
def test_each_verdict_through_pytest(lab, name, old, new, code, verdict, said, recorded):
    exit_code, output = lab.edit(name, old, new).pytest()
    assert (exit_code, result_of(lab.only_run)["verdict"]) == (code, verdict), output
    assert said in output
    assert recorded in text_of(record_of(lab.only_run))


@pytest.mark.parametrize(
    ("subset", "swr", "factors"),
    [
        (["-m", "swr"], 9, 0),
        (["-m", "not visual"], 9, 18),
        (["-k", "not (uncertainty and 6GHz and 10mW)"], 9, 18),
        (["-k", "not humidity"], 9, 18),
        (["-m", "verdict"], 0, 0),
    ],
)
def test_a_subset_is_incomplete_with_exit_0(lab, subset, swr, factors):
    code, output = lab.pytest(*subset)
    result = result_of(lab.only_run)
    assert (code, result["verdict"], len(result["swr"]), len(result["cal_factors"])) == (
        0,
        "incomplete",
        swr,
        factors,
    ), output


def test_a_node_id_then_a_resume_then_nothing_more(lab):
    node = "cases/test_7_3_2_cal_factor.py::test_cal_factor_is_plausible[2.45GHz-10mW]"
    assert execute([*PYTEST, node, "--job", lab.job, "--reports", lab.reports])[0] == 0
    assert [each["frequency_hz"] for each in result_of(lab.only_run)["cal_factors"]] == [2.45e9]
    assert lab.resume()[0] == 0
    assert result_of(lab.only_run)["verdict"] == "pass"
    code, output = lab.resume()
    assert code == 4
    assert "already finished" in output


def test_stopping_at_the_first_failure_is_no_pass(lab):
    assert lab.edit("job.yaml", "upper: 1.19", "upper: 1.12").pytest("-x")[0] == 1
    assert result_of(lab.only_run)["verdict"] == "incomplete"


@pytest.mark.parametrize("flag", ["--collect-only", "--help", "--setup-plan"])
def test_looking_touches_no_instrument_and_makes_no_folder(tmp_path, flag):
    with serving(small_lab(tmp_path)) as rig:
        code, output = rig.lab.pytest(flag)
        assert (code, rig.world.faults.step, rig.lab.reports.exists()) == (0, 0, False), output


def test_the_cases_stand_in_the_order_of_the_procedure():
    _, output = execute([*PYTEST, *sorted(ROOT.glob("cases/*.py"), reverse=True), "--collect-only", "-q"])
    files = list(dict.fromkeys(line.partition("::")[0] for line in output.splitlines() if "::" in line))
    assert files == sorted(f"cases/{path.name}" for path in ROOT.glob("cases/*.py"))


def test_the_closing_conditions_count_too(tmp_path):
    with serving(small_lab(tmp_path)) as rig:
        temperatures = iter(["25.9", "26.1"])
        rig.person.answers["temperature"] = lambda: next(temperatures)
        assert result_of(rig.run().folder)["verdict"] == "invalid"


def test_a_resume_after_the_standard_has_expired_is_invalid(tmp_path, monkeypatch):
    class Later(datetime.datetime):
        @classmethod
        def now(cls, tz=None):
            return cls(2100, 1, 1, 12)

    def leave():
        raise KeyboardInterrupt

    with serving(small_lab(tmp_path)) as rig:
        rig.person.answers["connect.standard.test"] = leave
        folder = rig.run().folder
        monkeypatch.setattr("harness.journal.chain.datetime", Later)
        rig.run(folder)
        assert result_of(folder)["verdict"] == "invalid"
        assert not events_of(folder, "point")
