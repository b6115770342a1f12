"""The verdict table of docs/method.md, row by row."""

from datetime import date

import pytest

from harness.formats.table import SIMULATED
from harness.journal import events as e
from harness.metrology.verdict import due_date
from harness.result import rules
from harness.result.result import Result
from tests.result.journals import EVERYTHING, HIGH, LOW, OPENING, begun, job_with, plain_job

DRIFT = 10**0.029  # 0.29 dB, which adds 4 % to U
# Two connections with the ratios 1 and r give U = 2 (r - 1) / (r + 1), and 0.5 dB is 10.9 %.
NEARLY_TOO_UNCERTAIN, TOO_UNCERTAIN = 1.11, 1.12


def judged(events, job=None):
    return Result(job or plain_job(), events)


def reasons(result):
    return [each.en for each in result.reasons]


def whole_run(source=1.0, low=1.0, high=1.0, **answers):
    return begun().gates(**answers).measure(source, {LOW: low, HIGH: high}).conclude()


def test_a_sound_run_passes_and_is_due_a_year_after_its_last_day():
    result = judged(begun().gates().on("2026-03-03").sweep().on("2026-03-04").connection(1).connection(2).conclude())
    assert (result.verdict, result.is_final, result.missing, result.reasons) == ("pass", True, [], [])
    assert (result.date, result.due) == (date(2026, 3, 4), date(2027, 3, 4))
    assert not (result.simulated or result.needs_reason)


@pytest.mark.parametrize(("day", "due"), [((2028, 2, 29), (2029, 2, 28)), ((2028, 3, 29), (2029, 3, 29))])
def test_only_29_february_moves_the_due_day(day, due):
    assert due_date(date(*day)) == date(*due)


@pytest.mark.parametrize(
    ("answers", "verdict", "clauses"),
    [
        ({"humidity": 90}, "invalid", ["5"]),
        ({"cleaned": False}, "invalid", ["6"]),
        ({"intact": False}, "fail", ["7.1"]),
        ({"operates": False}, "fail", ["7.2"]),
        ({"intact": False, "humidity": 90}, "invalid", ["5", "7.1"]),
    ],
)
def test_a_breach_is_final_whatever_else_was_done(answers, verdict, clauses):
    for result in map(judged, (begun().gates(**answers), whole_run(**answers))):
        assert (result.verdict, result.is_final, result.due) == (verdict, True, None)
        assert [why.partition(":")[0] for why in reasons(result)] == [f"Clause {number}" for number in clauses]


def test_an_expired_standard_makes_the_run_invalid():
    assert judged(begun().on("2100-01-01").gates().measure().conclude()).verdict == "invalid"


@pytest.mark.parametrize(
    ("events", "missing"),
    [
        (begun(), "4, 5, 6, 7.1, 7.2, 7.3.1, 7.3.2, 8, 9"),
        (whole_run(markings=None), "7.1"),
        (whole_run(warm_up=None), "6, 5"),
        (whole_run(humidity=None), "5"),
        (whole_run()[:-1], "9"),
        (whole_run().read(), "5, 9"),
        (whole_run().drop_connection(), "7.3.2, 8"),
        (whole_run().drop_sweeps().sweep(points=[LOW]).conclude(), "7.3.1, 7.3.2, 8"),
    ],
)
def test_a_clause_with_no_result_leaves_the_run_incomplete(events, missing):
    result = judged(events)
    assert (result.verdict, result.is_final, result.due) == ("incomplete", False, None)
    assert reasons(result)[-1] == f"Results are lacking for clause {missing}."
    assert len(result.reasons) == 1 + result.unopened


@pytest.mark.parametrize(
    ("marker", "part", "clause"),
    [
        ("standards", [], "4"),
        ("technical", [], "7.2"),
        ("swr", [[LOW.frequency]], "7.3.1"),
        ("cal_factor", [list(LOW)], "7.3.2"),
        ("cal_factor", [], "7.3.2"),
        ("uncertainty", [list(HIGH)], "8"),
    ],
)
def test_a_test_that_was_deselected_cannot_pass_though_all_was_measured(marker, part, clause):
    result = judged(begun(selection=EVERYTHING | {marker: part}).gates().measure().conclude())
    assert (result.verdict, result.missing) == ("incomplete", [clause])


def test_a_labs_own_failed_tests_withhold_the_pass_and_five_are_named():
    result = judged(whole_run().add(*(e.OwnTestRun(test=name, passed=False) for name in "abcdef")))
    assert (result.verdict, result.missing) == ("incomplete", ["9"])
    assert reasons(result)[:-1] == [f"The lab's own test failed: {name}." for name in "abcde"]


@pytest.mark.parametrize(
    ("run", "verdict", "why"),
    [
        ({"high": NEARLY_TOO_UNCERTAIN}, "pass", None),
        ({"source": DRIFT}, "pass", None),
        ({"high": TOO_UNCERTAIN}, "fail", "at 1 GHz, 1 mW (points beyond the limit: 1)"),
        ({"low": 1.3, "high": TOO_UNCERTAIN}, "fail", "at 50 MHz, 1 mW (points beyond the limit: 2)"),
        ({"source": DRIFT, "high": NEARLY_TOO_UNCERTAIN}, "invalid", "only because the source drifted"),
        ({"source": DRIFT, "low": TOO_UNCERTAIN, "high": NEARLY_TOO_UNCERTAIN}, "fail", "beyond the limit: 2"),
        ({"source": DRIFT, "low": NEARLY_TOO_UNCERTAIN, "high": TOO_UNCERTAIN}, "fail", "beyond the limit: 2"),
        ({"high": TOO_UNCERTAIN, "humidity": 90}, "invalid", "Clause 5"),
    ],
)
def test_u_beyond_half_a_decibel_fails_the_dut_unless_the_bench_is_at_fault(run, verdict, why):
    result = judged(whole_run(**run))
    assert result.verdict == verdict
    assert [why in each for each in reasons(result)] == ([True] if why else [])


def noisy_run(noise, ratio):
    events, noise = begun().gates().sweep(), {"dut": noise}
    return events.connection(1, noise=noise).connection(2, ratios={LOW: 1, HIGH: ratio}, noise=noise).conclude()


# A ratio of 1.2 gives a scatter of 9.09 %, which is four times a noise of 2.27 %.
@pytest.mark.parametrize(
    ("noise", "ratio", "verdict"), [(0.06, 1, "invalid"), (0.023, 1.2, "invalid"), (0.022, 1.2, "fail")]
)
def test_a_u_that_the_sensors_noise_explains_is_not_the_duts_fault(noise, ratio, verdict):
    result = judged(noisy_run(noise, ratio))
    assert (result.verdict, "too near the sensors' noise" in reasons(result)[0]) == (verdict, verdict == "invalid")


def test_noise_excuses_the_scatter_and_no_other_line():
    job = job_with(bench={"paths__0__extra_uncertainties": [{"name": "adapter", "standard_uncertainty": "6 %"}]})
    assert judged(noisy_run(0.023, 1), job).verdict == "fail"


def test_the_largest_of_the_benchs_faults_is_named():
    events = begun().gates().sweep().connection(1, ratios={LOW: 1.079}).drop_connection(outvoted=True)
    result = judged(events.connection(1, noise={"dut": 0.04}).connection(2, noise={"dut": 0.04}).conclude())
    assert (result.verdict, "one connection disagreed" in reasons(result)[0]) == ("invalid", True)


def test_a_u_that_the_cmc_raised_is_not_blamed_on_drift():
    assert judged(whole_run(source=DRIFT), job_with(bench={"paths__0__cmc": "12 %"})).verdict == "fail"


def test_a_connection_that_drifted_too_far_must_be_measured_again():
    result = judged(whole_run(source=1.1))
    assert (result.verdict, result.worst) == ("incomplete", None)
    assert "drifted too far" in reasons(result)[0]


@pytest.mark.parametrize("high", [1, TOO_UNCERTAIN])
def test_readings_from_before_the_opening_answers_neither_pass_nor_fail(high):
    result = judged(begun().gates().sitting().measure(ratios={LOW: 1, HIGH: high}).answer(OPENING).conclude())
    assert (result.verdict, result.missing) == ("incomplete", ["5"])
    assert "before their sitting's conditions" in reasons(result)[0]


def test_a_run_is_judged_by_its_own_rules_unless_others_are_given():
    unopened, drifted = begun(rules=1).measure().gates().conclude(), begun(rules=1).gates().measure(1.1).conclude()
    for events in (unopened, drifted):
        assert judged(events).verdict == "pass"
        assert Result(plain_job(), events, rules=rules.SECOND).verdict == "incomplete"


def test_figures_that_are_passed_on_are_not_computed_again():
    first = judged(whole_run())
    assert Result(first.job, first.events, first.figures).figures is first.figures


@pytest.mark.parametrize(("version", "needed"), [(1, False), (2, True)])
def test_an_implausible_k_passes_but_needs_a_reason(version, needed):
    ratios = {LOW: 1, HIGH: 0.4}
    result = judged(begun(rules=version).gates().sweep().connection(1, 1, ratios).connection(2, 1, ratios).conclude())
    assert (result.verdict, result.needs_reason) == ("pass", needed)
    assert any("1 GHz" in remark.text.en and "50 %" in remark.text.en for remark in result.remarks)


def test_one_simulated_instrument_or_a_simulation_marks_the_run():
    real, simulated = (e.InstrumentMet(role="", driver="", identity="", simulated=each) for each in (False, True))
    assert not judged(begun().add(real)).simulated
    assert judged(begun().add(real, simulated)).simulated
    assert judged(begun().add(real), job_with(simulation={"seed": 1})).simulated


@pytest.mark.parametrize("marked", [None, "readings.csv", "certificate.csv", "dut.csv", "source.csv"])
def test_a_table_from_a_simulated_run_marks_the_run(marked):
    def edit(lab):
        for name in ("dut.csv", "source.csv"):
            lab.write(name, "Frequency (MHz),Reflection,Phase (deg)\n50,0.02,0\n1000,0.02,0\n")
        if marked:
            head, *rows = lab.read(marked).splitlines()
            lab.write(marked, "\n".join([f"{head},Origin", *(f"{row},{SIMULATED}" for row in rows)]))

    job = job_with("recorded", {"paths__0__source_reflection": "source.csv"}, edit, recorded__reflection="dut.csv")
    assert judged(begun(), job).simulated is bool(marked)


def test_a_source_reflection_that_is_one_number_marks_nothing():
    assert not judged(begun(), job_with(bench={"paths__0__source_reflection": "0.03"})).simulated


def test_a_cross_check_lapses_with_the_next_measurement():
    def checked(point):
        return e.CrossChecked(frequency_hz=point.frequency, level_w=point.level, seed=1, draws=1, interval=[])

    events = whole_run().add(checked(LOW)).read().add(checked(HIGH))
    assert judged(events).cross_checks == {HIGH: events[-1]}


def test_the_administrative_fields_are_as_last_amended():
    def amended(field, new):
        return e.Amended(by="", reason="", changes=[{"field": field, "old": None, "new": new}])

    events = whole_run().add(amended("dut.year", "2020"), amended("dut.year", "2021"), amended("record.number", "7"))
    fields = judged(events).fields
    assert (fields["dut.year"], fields["record.number"], fields["record.customer"]) == ("2021", "7", "Công ty Ví dụ")
    assert judged(events).fields_of("dut")["year"] == "2021"
    assert "number" not in judged(events).fields_of("dut")
