"""Clauses 4 to 7.2, case by case."""

import re
from datetime import date, timedelta

import pytest

from harness.journal import events as e
from harness.result.clauses import (
    NUMBERS,
    Finding,
    days_of_work,
    failed_own_tests,
    findings,
    last_measurement,
    standard_breaches,
    standards_in_use,
)
from tests.result.journals import DAY, INSPECTION, OPENING, ROOM, begun, job_with, plain_job, with_a_relative_table

ALL_MET = dict.fromkeys(("standards", "conditions", "preparation", "visual", "technical"), True)
ANSWERS = [
    ("conditions", "temperature", 26.1, "Temperature: measured 26.1 °C"),
    ("conditions", "humidity", 81, "Humidity: measured 81 %RH"),
    ("conditions", "condensation", True, "condensation"),
    ("preparation", "cleaned", False, "not cleaned"),
    ("preparation", "warm_up", 3540, "Warm-up: measured 59 min"),
    ("visual", "intact", False, "damaged"),
    ("visual", "markings", False, "markings"),
    ("technical", "operates", False, "unsteady"),
]
MEASUREMENTS = [
    e.PowerRead(sensor="dut", frequency_hz=1e9, generator_dbm=0, watts=1e-3),
    e.ReflectionSwept(frequencies_hz=[], real=[], imaginary=[]),
    e.RecordedTaken(what="readings"),
]


def met(events, job=None):
    return {marker: finding.met for marker, finding in findings(job or plain_job(), events).items()}


def test_the_clauses_have_the_procedures_numbers():
    assert [NUMBERS[marker] for marker in ALL_MET] == ["4", "5", "6", "7.1", "7.2"]


def test_a_clause_has_no_result_until_it_is_done():
    assert findings(plain_job(), begun()) == dict.fromkeys(ALL_MET, Finding([], False))
    assert met(begun()) == dict.fromkeys(ALL_MET)
    assert list(met(begun().gates().read().conclude()).items()) == list(ALL_MET.items())


@pytest.mark.parametrize(("marker", "question", "wrong", "why"), ANSWERS)
def test_each_answer_decides_its_own_clause(marker, question, wrong, why):
    assert met(begun().gates(**{question: None}).conclude()) == ALL_MET | {marker: None}
    assert met(begun().gates(**{question: wrong}).conclude()) == ALL_MET | {marker: False}


@pytest.mark.parametrize(("marker", "question", "wrong", "why"), ANSWERS)
def test_a_breach_is_named_once_and_no_later_sitting_undoes_it(marker, question, wrong, why):
    events = begun().answer({question: wrong}).sitting().answer({question: wrong}).sitting().gates().conclude()
    (breach,) = findings(plain_job(), events)[marker].breaches
    assert why in breach.en


@pytest.mark.parametrize(("marker", "question", "wrong", "why"), ANSWERS[:3])
def test_the_room_counts_at_the_end_too(marker, question, wrong, why):
    assert met(begun().gates().conclude(**{question: None}))[marker] is None
    assert met(begun().gates().conclude(**{question: wrong}))[marker] is False


@pytest.mark.parametrize("measurement", MEASUREMENTS)
def test_the_closing_answers_must_follow_the_last_measurement(measurement):
    events = begun().gates().add(measurement).conclude().add(measurement)
    assert last_measurement(events) == len(events)
    assert met(events)["conditions"] is None
    assert met(events.answer(ROOM, "start"))["conditions"] is None
    assert met(events.conclude())["conditions"] is True


def test_nothing_is_measured_at_first():
    assert last_measurement(begun().gates()) == 0


@pytest.mark.parametrize(
    ("example", "keys", "expected"),
    [
        ("live", {}, None),
        ("live", {"dut__meter": {"driver": "manual"}}, True),
        ("live", {"dut__meter": None}, True),
        ("recorded", {"dut__meter": {"driver": "keysight_epm", "resource": "dut"}}, True),
    ],
)
def test_only_a_dut_that_is_read_remotely_must_be_found_steady(example, keys, expected):
    assert met(begun().answer(OPENING | INSPECTION), job_with(example, **keys))["technical"] is expected


@pytest.mark.parametrize("work", [*MEASUREMENTS[:2], e.StandardsJudged()])
def test_the_days_of_work_are_those_that_relied_on_the_standard(work):
    events = begun().on("2026-03-03").gates().on("2026-03-05").add(work, work).on("2026-03-09").conclude()
    assert days_of_work(plain_job(), events) == [date(2026, 3, 3), date(2026, 3, 5)]


def test_before_any_work_the_day_is_that_of_the_first_event():
    assert days_of_work(plain_job(), begun().on("2026-03-03").answer(ROOM)) == [date.fromisoformat(DAY)]


def test_only_recorded_readings_take_their_day_from_the_job():
    events, recorded = begun().on("2026-04-01").gates(), plain_job("recorded")
    assert days_of_work(recorded, events) == [date(2026, 3, 2)]
    # Loading refuses both of these jobs today.
    undated = recorded.model_copy(update={"record": plain_job().record})
    dated = plain_job().model_copy(update={"record": recorded.record})
    assert days_of_work(undated, events) == days_of_work(dated, events) == [date(2026, 4, 1)]


@pytest.mark.parametrize(("last_day", "expected"), [("2099-12-31", True), ("2100-01-01", False)])
def test_the_standard_must_be_valid_on_the_last_day_of_work(last_day, expected):
    events = begun().gates().on("2026-03-03").read().on(last_day).read()
    assert met(events)["standards"] is expected


def test_clause_4_names_all_that_has_expired():
    def equipment(name):
        return [{"name": name, "serial": "7", "valid_until": "2099-12-31"}]

    job = job_with(bench={"equipment": equipment("VNA") * 2, "paths__0__equipment": equipment("Cable")})
    assert standard_breaches(standards_in_use(job, begun().on("2099-12-31").gates())) == []
    assert [each.en for each in findings(job, begun().on("2100-01-01").gates())["standards"].breaches] == [
        f"The {what} is valid until 2099-12-31; the day of work is 2100-01-01"
        for what in ("standard's certificate VD-STD-7", "equipment VNA, 7", "equipment Cable, 7")
    ]


def test_clause_4_names_a_standard_that_is_too_uncertain():
    job = job_with(edit=lambda lab: lab.edit("certificate.csv", "\n50,100,0.8,", "\n50,100,10,"))
    (breach,) = findings(job, begun().gates())["standards"].breaches
    assert breach.en == "U of the standard: measured 0.457575 dB, allowed ≤ 0.3 dB (S-001, 50 MHz)"  # -10 lg 0.9


def test_a_labs_own_test_counts_as_it_last_ran():
    outcomes = [("mended", False), ("broken", True), ("mended", True), ("broken", False), ("sound", True)]
    assert failed_own_tests([e.OwnTestRun(test=test, passed=passed) for test, passed in outcomes]) == ["broken"]


@pytest.mark.parametrize(
    ("key", "value", "calibrated", "met"),
    [
        ("meter_accuracy", "5.7 %", ("standard", "dut"), True),
        ("meter_accuracy", "5.8 %", ("standard", "dut"), False),
        ("reference_uncertainty", "6.7 %", ("standard", "dut"), True),
        ("reference_uncertainty", "6.7 %", ("standard",), False),
        ("zero", "100 uW", (), True),
    ],
)
def test_the_standards_meter_and_an_uncancelled_reference_count_in_clause_4(key, value, calibrated, met):
    job = job_with(bench={f"paths__0__standard__{key}": value})
    assert findings(job, begun(rules=3).gates().on_the_reference(*calibrated).measure())["standards"].met is met


@pytest.mark.parametrize(
    ("rules", "calibrated", "met"), [(3, ("standard", "dut"), True), (3, (), False), (2, (), True)]
)
def test_a_relative_table_breaches_clause_4_if_the_reference_did_not_cancel_after_all(rules, calibrated, met):
    events = begun(rules=rules).gates().on_the_reference(*calibrated).measure()
    finding = findings(job_with(edit=with_a_relative_table), events)["standards"]
    assert (finding.met, ["are relative" in each.en for each in finding.breaches]) == (met, [] if met else [True])


@pytest.mark.parametrize(("days_later", "names"), [(0, []), (1, ["(S-001, VD-STD-7)", "(Kit, K-1)"])])
def test_a_certificate_holds_from_its_first_day(days_later, names):
    events = begun().gates().read()
    start = str(days_of_work(plain_job(), events)[0] + timedelta(days_later))
    kit = {"name": "Kit", "serial": "K-1", "valid_from": start, "valid_until": "2099-12-31"}
    job = job_with(bench={"paths__0__standard__certificate__valid_from": start, "equipment": [kit]})
    (in_use,) = standards_in_use(job, events)
    assert [name for each in in_use.not_yet_valid for name in re.findall(r"\(.*\)", each.en)] == names
