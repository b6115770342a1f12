"""The lines of the meters, their 50 MHz reference and their zeros; levels; and a bench that is unfit."""

import math
import random

import pytest
from GTC import type_b, uncertainty, ureal

from harness.commands.check import warnings
from harness.job.data.files import Point
from harness.journal import events as e
from harness.metrology.budget import Source
from harness.result.levels import LevelChange
from harness.result.result import Result
from harness.result.result_json import as_data
from tests.result.journals import HIGH, LOW, begun, job_with, plain_job, with_a_relative_table

STATED = {"meter_accuracy": "0.5 %", "reference_uncertainty": "0.6 %", "zero": "2 uW"}
STRONG = Point(LOW.frequency, 1e-2)


def job(standard=(), path=(), **keys):
    bench = {f"paths__0__standard__{key}": value for key, value in dict(standard).items()}
    return job_with(bench=bench | {f"paths__0__{key}": value for key, value in dict(path).items()}, **keys)


def run(*calibrated, rules=3, reflection=0.02, second=None, **keys):
    events = begun(rules=rules).gates().sweep(reflection, reflection).on_the_reference(*calibrated)
    return events.connection(1, **keys).connection(2, **keys | (second or {})).conclude()


def lines(result, source):
    return {line.name: line.uncertainty for line in result.figures.cal_factors[HIGH].lines if line.source is source}


def said(result):
    return " ".join(remark.text.en for remark in result.remarks)


@pytest.mark.parametrize("seed", range(6))
def test_the_lines_agree_with_gtc(seed):
    rng = random.Random(seed)
    meters, references, zeros = ([round(rng.uniform(0.1, most), 3) for _ in "sd"] for most in (1, 1.2, 20))
    ratio, source = rng.uniform(0.8, 1.1), rng.uniform(0.96, 1.04)
    stated = job(
        {"meter_accuracy": f"{meters[0]} %", "reference_uncertainty": f"{references[0]} %", "zero": f"{zeros[0]} uW"},
        dut__meter_accuracy=f"{meters[1]} %",
        dut__reference_uncertainty=f"{references[1]} %",
        dut__sensor__zero=f"{zeros[1]} uW",
    )
    events = run(source=source, ratios={LOW: ratio, HIGH: ratio})
    bare, found = (Result(each, events).figures.cal_factors[HIGH] for each in (plain_job(), stated))
    standard, dut = (
        ureal(watts, type_b.uniform(zero * 1e-6)) * ureal(1, type_b.uniform(meter / 100)) * ureal(1, reference / 200)
        for watts, zero, meter, reference in zip(
            (source * 1e-3, source * ratio * 1e-3), zeros, meters, references, strict=True
        )
    )
    expected = ureal(bare.k, bare.expanded_uncertainty / 2) * dut / standard / ratio
    assert (found.k, found.expanded_uncertainty) == pytest.approx((bare.k, 2 * uncertainty(expected)), rel=1e-9)


@pytest.mark.parametrize(
    ("calibrated", "keys", "counts"),
    [
        (("standard", "dut"), {}, False),
        (("standard",), {}, True),
        (("standard", "dut"), {"dut__meter__resource": "GPIB::9"}, True),
        ((), {"plan__reference_frequency": "50 MHz"}, False),
    ],
)
def test_the_reference_cancels_on_one_meter_and_in_a_relative_factor(calibrated, keys, counts):
    result = Result(job(STATED, **keys), run(*calibrated))
    assert lines(result, Source.REFERENCE) == ({"standard": 0.003} if counts else {})
    assert lines(result, Source.METER) == pytest.approx({"standard": 0.005 / math.sqrt(3)})
    assert [line.source for line in result.figures.cal_factors[HIGH].lines].count(Source.ZERO) == 1


def test_the_calibration_of_another_standard_or_sitting_cancels_nothing():
    other = begun(rules=3).gates().add(e.CalibratedOnReference(sensor="standard", factor=1, serial="other"))
    earlier = begun(rules=3).on_the_reference("standard").sitting(rules=3).gates()
    for events in (other, earlier):
        assert lines(Result(job(STATED), events.on_the_reference("dut").measure()), Source.REFERENCE)


@pytest.mark.parametrize(("zero", "total"), [("17.32 uW", 0.02), ("51.96 uW", 0.03)])
def test_a_stated_zero_and_the_measured_noise_do_not_add(zero, total):
    result = Result(job(dut__sensor__zero=zero), run(noise={"dut": 0.02}))
    both = (*lines(result, Source.ZERO).values(), *lines(result, Source.NOISE).values())
    assert math.hypot(*both) == pytest.approx(total, rel=1e-3)


def test_what_is_not_stated_is_said_but_not_of_a_stored_run():
    apart = job(dut__meter__resource="GPIB::9")
    terms = ("accuracy of the standard's meter", "standard's 50 MHz reference", "sensor's 50 MHz reference")

    def left_out(job, events):
        return [f"U leaves out the {term}" in said(Result(job, events)) for term in terms]

    assert left_out(apart, run("standard", "dut")) == [True, True, True]
    assert left_out(apart, run()) == left_out(plain_job(), run("standard", "dut")) == [True, False, False]
    assert left_out(apart, run("standard", "dut", rules=2)) == left_out(job(STATED), run("standard")) == [False] * 3
    assert "states the accuracy of the standard's meter as 0" in said(Result(job({"meter_accuracy": "0 %"}), run()))


def test_a_relative_table_cannot_give_absolute_factors(lab):
    with_a_relative_table(lab)
    assert "certificate.csv has a row with U = 0" in lab.complaint()
    assert lab.set("bench.yaml", paths__0__standard__reference_uncertainty="0 %").result()["verdict"] == "pass"


@pytest.mark.parametrize(
    ("source", "reflection", "high", "rules", "verdict"),
    [
        ("0.7", 0.06, 1, 3, "invalid"),  # the DUT's limit is 0.061
        ("0.7", 0.06, 1, 2, "fail"),
        ("0.3", 0.2, 1, 3, "fail"),
        ("0.7", 0.02, 1.2, 3, "fail"),
        ("0.7", 0.2, 1.2, 3, "invalid"),
    ],
)
def test_only_the_duts_own_defects_fail_it(source, reflection, high, rules, verdict):
    events = run(rules=rules, reflection=reflection, second={"ratios": {LOW: 1, HIGH: high}})
    result = Result(job(path={"source_reflection": source}), events)
    assert result.verdict == verdict
    assert ("is: Mismatch, source to sensor." in result.reasons[0].en) == (verdict == "invalid")


def test_a_point_of_the_benchs_kind_decides_first():
    cmc = [{"frequencies": ["10 MHz", "100 MHz"], "expanded_uncertainty": "12 %"}]
    result = Result(job(path={"cmc": cmc}), run(second={"ratios": {LOW: 1, HIGH: 1.3}}))
    assert (result.verdict, len(result.too_uncertain)) == ("invalid", 2)
    assert result.reasons[0].en.endswith("at 50 MHz, 1 mW is: The laboratory's CMC.")


@pytest.mark.parametrize(
    ("keys", "largest"),
    [
        ({"path": {"source_reflection": "0.7"}}, "Mismatch, source to sensor"),
        ({"dut__sensor__zero": "100 uW"}, "Zero: sensor under test"),
        ({"dut__sensor__zero": "90 uW"}, None),
        ({"plan__reference_frequency": "50 MHz"}, None),
    ],
)
def test_check_warns_of_an_unfit_bench(keys, largest):
    found = [each.en.partition(" is: ")[2] for each in warnings(job(**keys)) if "WARNING" in each.en]
    assert found == ([f"{largest}."] if largest else [])


@pytest.mark.parametrize(
    ("ratio", "keys", "rules", "exceeded"),
    [
        (0.85, {}, 3, [True]),
        (1.06, {}, 3, [True]),
        (0.96, {}, 3, [False]),
        (0.96, {"dut__sensor__linearity": "0 %"}, 3, [True]),
        (0.85, {"dut__sensor__linearity": "15 %"}, 3, [False]),
        (0.85, {}, 2, []),
    ],
)
def test_levels_that_disagree_pass_but_need_a_reason(ratio, keys, rules, exceeded):
    two = job(plan__frequencies=["50 MHz"], plan__levels=["1 mW", "10 mW"], **keys)
    result = Result(two, run(rules=rules, ratios={LOW: 1, STRONG: ratio}))
    assert (result.verdict, result.needs_reason) == ("pass", any(exceeded))
    assert [each["exceeded"] for each in as_data(result)["levels"]] == exceeded
    low, strong = result.figures.cal_factors.values()
    for change in result.levels if not keys else []:
        allowed = low.expanded_uncertainty + strong.expanded_uncertainty + 0.03 * low.k
        assert (change.difference, change.allowed) == pytest.approx((low.k * (ratio - 1), allowed))


def test_a_relative_plan_cannot_hide_a_change_with_the_level():
    relative = job(plan__levels=["1 mW", "10 mW"], plan__reference_frequency="50 MHz")
    result = Result(relative, run(ratios={LOW: 1, HIGH: 1, STRONG: 0.85, Point(1e9, 1e-2): 0.85}))
    assert [each.point for each in result.levels if each.exceeded] == [STRONG]
    assert [each.lowest for each in result.levels] == [LOW, HIGH]


def test_a_difference_that_equals_the_allowed_one_is_within_it():
    assert not LevelChange(STRONG, LOW, 0.03, 0.03).exceeded


def test_the_result_gives_each_standard_as_clause_4_judged_it():
    (standard,) = Result(job({"meter_accuracy": "5.8 %"}), run()).standards
    assert standard.uncertainty_db == pytest.approx(0.304, abs=1e-3)


@pytest.mark.parametrize(("ratio", "zero", "verdict"), [(0.03, "50 uW", "fail"), (1.0, "200 uW", "invalid")])
def test_a_dead_dut_cannot_blame_the_bench_for_its_own_zero_line(ratio, zero, verdict):
    result = Result(job(dut__sensor__zero=zero), run(ratios={LOW: ratio, HIGH: ratio}))
    assert result.verdict == verdict


def test_a_relative_table_must_start_from_the_standards_reference_factor(lab):
    keys = {"paths__0__standard__reference_uncertainty": "0.6 %", "paths__0__standard__reference_cal_factor": "98 %"}
    with_a_relative_table(lab)
    assert "Set 'reference_cal_factor' to that K" in lab.set("bench.yaml", **keys).complaint()


@pytest.mark.parametrize(("stated", "is_said"), [({}, True), (STATED, False)])
def test_the_absolute_factor_of_a_relative_plan_says_what_its_u_leaves_out(stated, is_said):
    result = Result(job(stated, plan__reference_frequency="50 MHz"), run("standard"))
    assert ("absolute factor leaves out" in said(result)) is is_said
