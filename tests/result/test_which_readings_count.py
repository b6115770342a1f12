"""Only finished connections and sweeps count, unless they were dropped or the source drifted too far."""

import pytest

from harness.journal import events as e
from harness.metrology.ratio import Connection, Reading
from harness.result import rules
from harness.result.measurements import Measurements
from tests.result.journals import HIGH, LOW, begun, job_with, plain_job


def measured(events, job=None):
    return Measurements(job or plain_job(), events)


def counted(events, point=LOW):
    return [connection.number for connection in measured(events).connections(point)]


def drifts(measurements, point=LOW):
    return [connection.drift for connection in measurements.connections(point)]


def test_a_point_is_complete_with_the_plans_number_of_connections():
    events = begun()
    for number, complete in ((2, False), (1, True), (3, True)):
        assert measured(events.connection(number)).is_complete(LOW) is complete
    assert counted(events) == [1, 2, 3]
    assert [measured(events).begun_at[HIGH, number].number for number in (1, 2, 3)] == [1, 2, 3]


def test_a_connection_holds_the_readings_that_its_points_name():
    events = begun().begin().read(1.0, resolution=0.1).read(2.0, resolution=0.2).read(3.0).read(4.0).read(99.0)
    events.point(LOW, "standard", [3], [5]).point(LOW, "dut", [3, 4], [5, 6]).add(e.ConnectionFinished())
    standard, dut = [Reading(1.0, resolution=0.1), Reading(3.0)], [Reading(1.0, 2.0, 0.1, 0.2), Reading(3.0, 4.0)]
    assert measured(events).connections(LOW) == [Connection(1, standard, dut)]
    assert measured(events).connections(HIGH) == []


def test_a_connection_that_was_cut_short_does_not_count():
    events = begun().connection(1).connection(2)
    assert measured(begun()).cut_connection is measured(events).cut_connection is None
    events.pop()
    assert (counted(events), measured(events).cut_connection.number) == ([1], 2)
    events.connection(2, ratios={HIGH: 1})
    assert (counted(events, LOW), counted(events, HIGH)) == ([1], [1, 2])


def test_a_dropped_connection_does_not_count():
    events = begun().connection(1).connection(2).begin(3).drop_connection(0)
    assert (counted(events), measured(events).cut_connection.number) == ([2], 3)
    assert measured(events.drop_connection()).cut_connection is None
    assert counted(events.add(e.ConnectionFinished())) == [2]
    assert counted(events.drop_connection(1)) == []


def test_dropped_readings_take_no_connection_or_sweep_with_them():
    events = begun().sweep().connection(1).read()
    events.add(e.Superseded(readings=[len(events)], reason=""), e.Superseded(readings=[], reason=""))
    assert counted(events) == [1]
    assert measured(events).reflection(LOW.frequency)


def test_the_last_finished_sweeps_give_the_reflection():
    events = begun().sweep(0.5).sweep(0.03j, 0.05j, points=[LOW])
    low, high = (measured(events).reflection(point.frequency).mean.value for point in (LOW, HIGH))
    assert (low, high) == pytest.approx((0.04j, 0.5))
    assert measured(events[:-1]).reflection(LOW.frequency).mean.value == pytest.approx(0.5)
    assert measured(events.drop_sweeps()).reflection(LOW.frequency).mean.value == pytest.approx(0.5)
    assert measured(begun().sweep().drop_sweeps()).reflection(LOW.frequency) is None


def test_a_sweep_keeps_its_rows_and_where_the_correction_was_interpolated():
    events = begun().sweep(0.1, 0.2, points=[HIGH, LOW], interpolated=[HIGH.frequency])
    assert [measured(events).reflection(point.frequency).interpolated for point in (LOW, HIGH)] == [False, True]
    rows = [(frequency, [each.magnitude for each in sweeps]) for frequency, sweeps in measured(events).sweeps().items()]
    assert rows == [(LOW.frequency, [0.1, 0.2]), (HIGH.frequency, [0.1, 0.2])]


@pytest.mark.parametrize("taken", ["readings", "reflection"])
def test_a_recorded_table_counts_once_it_is_taken(taken):
    job = job_with("recorded", plan__connections=9)  # a table has as many as it has
    measurements = measured(begun().add(e.RecordedTaken(what=taken)), job)
    assert measurements.is_complete(LOW) is (taken == "readings")
    assert (measurements.reflection(LOW.frequency) is not None) is (taken == "reflection")
    assert list(measurements.sweeps()) == ([LOW.frequency, HIGH.frequency] if taken == "reflection" else [])


def test_a_recorded_table_may_have_one_connection():
    table = "Frequency (MHz),Level (mW),Standard (mW),DUT (mW)\n" + "50,1,1,0.99\n1000,1,1,0.98\n" * 2
    job = job_with("recorded", edit=lambda lab: lab.write("readings.csv", table))
    assert measured(begun().add(e.RecordedTaken(what="readings")), job).is_complete(LOW)


@pytest.mark.parametrize("sign", [1, -1])
def test_a_drift_is_corrected_by_half_up_to_0_3_db(sign):
    within, beyond = (measured(begun().measure(source=10 ** (sign * db / 10))) for db in (0.299, 0.301))
    assert drifts(within) == pytest.approx([10 ** (sign * 0.299 / 20) - 1] * 2)
    assert (within.drifted, within.drift_unseen) == ([], set())
    assert (drifts(beyond), [each.number for each in beyond.drifted]) == ([], [1, 2])


@pytest.mark.parametrize(("drift", "kept"), [(0.00079, 0), (0.00081, 0.00081), (-0.00081, -0.00081)])
def test_a_drift_under_a_fifth_of_the_standards_uncertainty_is_left_out(drift, kept):
    """At 50 MHz the certificate gives 0.8 % with k = 2."""
    assert drifts(measured(begun().measure(source=(1 + drift) ** 2))) == pytest.approx([kept] * 2)


def test_where_nothing_shows_the_drift_that_is_said():
    alone = measured(begun().connection(1))
    assert (drifts(alone), alone.drift_unseen) == ([0], {LOW, HIGH})
    events = begun().connection(1, ratios={LOW: 1}).connection(2, 1.02, {LOW: 1})
    later = measured(events.sitting().connection(1, ratios={HIGH: 1}))
    assert (drifts(later, HIGH), later.drift_unseen) == ([0], {HIGH})


def test_no_drift_is_seen_between_sittings_or_between_different_points():
    sittings = begun().connection(1).sitting().connection(2, 1.02)
    points = begun().connection(1, ratios={LOW: 1}).connection(1, 1.02, {HIGH: 1})
    assert measured(sittings).drift_unseen == measured(points).drift_unseen == {LOW, HIGH}


def test_the_next_connection_shows_the_drift_better_than_clause_7_2():
    events = begun().read(1.0).read(1.05).connection(1).add(e.Revisited(before=[2], after=[3])).connection(2, 1.02**2)
    assert drifts(measured(events)) == pytest.approx([0.02] * 2)


def test_a_connection_that_was_cut_short_speaks_for_the_points_that_it_did_not_reach():
    events = begun().connection(1).connection(2, 1.02**2, {LOW: 1})[:-1]
    assert drifts(measured(events), HIGH) == pytest.approx([0.02])


@pytest.mark.parametrize(("standard_at_fault", "drift"), [(False, 0.02), (True, 0.01)])
def test_a_dropped_connection_still_shows_the_drift_unless_the_standard_was_at_fault(standard_at_fault, drift):
    events = begun().connection(1).connection(2, 1.02**2).drop_connection(standard_at_fault=standard_at_fault)
    assert drifts(measured(events.connection(2, 1.01**2)))[0] == pytest.approx(drift)


@pytest.mark.parametrize(
    "bench",
    [
        {"paths__0__monitor": {"max_power": "300 mW", "coupling": "-30 dB"}},
        {"paths__0__standard__kind": "feedthrough", "paths__0__source_reflection": None},
    ],
)
def test_drift_does_not_matter_with_a_monitor_or_a_feedthrough_standard(bench):
    measurements = measured(begun().measure(source=2).add(e.Revisited(before=[], after=[])), job_with(bench=bench))
    assert (drifts(measurements), measurements.drift_unseen) == ([0, 0], set())


def test_a_lone_connection_takes_the_duts_change_since_clause_7_2():
    events = begun().read(2.0, dbm=-10).read(20 * 1.02**2).connection(1).add(e.Revisited(before=[2], after=[3]))
    lone = measured(events, job_with(plan__connections=1))
    assert (drifts(lone), lone.drift_unseen) == (pytest.approx([0.02]), {LOW, HIGH})


def test_a_path_may_lose_its_only_connection():
    assert counted(begun().connection(1).drop_connection(standard_at_fault=True)) == []


def test_the_first_rules_do_not_look_for_drift():
    first = measured(begun(rules=1).measure(source=2))
    assert (drifts(first), first.drift_unseen) == ([0, 0], set())
    assert drifts(Measurements(plain_job(), begun().measure(source=2), rules.FIRST)) == [0, 0]


def test_the_third_rules_carry_no_drift_into_another_sitting():
    def second_sitting(version):
        events = begun(rules=version).connection(1).connection(2, 1.02**2).sitting(rules=version).connection(3)
        return drifts(measured(events))

    assert second_sitting(2) == pytest.approx([0.02, 0.02, 0.02])
    assert second_sitting(3) == pytest.approx([0.02, 0.02, 0])


def test_a_connection_has_the_noise_of_both_sensors():
    events = begun().connection(1, noise={"standard": 0.03, "dut": 0.04}).connection(2)
    assert [each.noise for each in measured(events).connections(LOW)] == pytest.approx([0.05, 0])


def outvoted(*ratios, kept=0.5, **why):
    """Connections at LOW that were dropped, and two that count."""
    events = begun()
    for ratio in ratios:
        events.connection(1, ratios={LOW: ratio}).drop_connection(**why)
    return measured(events.connection(1, ratios={LOW: kept, HIGH: 1}).connection(2, ratios={LOW: kept, HIGH: 1}))


@pytest.mark.parametrize(
    ("ratios", "allowed"), [([0.51], 0.02), ([0.51, 0.4605], 0.079), ([0.5405], 0), ([0.51, 0.4595], 0.02)]
)
def test_an_outvoted_connection_within_8_percent_may_be_the_true_one(ratios, allowed):
    measurements = outvoted(*ratios, outvoted=True)
    assert [each.outvoted for each in measurements.connections(LOW)] == pytest.approx([allowed] * 2)
    assert [each.outvoted for each in measurements.connections(HIGH)] == [0, 0]


def test_a_connection_that_was_dropped_for_a_known_fault_is_not_allowed_for():
    assert [each.outvoted for each in outvoted(0.51).connections(LOW)] == [0, 0]


def test_a_connection_that_was_cut_short_cannot_be_outvoted():
    assert measured(begun().begin().drop_connection(outvoted=True)).outvoted == []


def test_the_distance_to_an_outvoted_connection_is_from_those_that_count_less_their_drift():
    events = begun().connection(1).drop_connection(outvoted=True)
    alone = measured(events)
    assert alone.distance(alone.outvoted[0], LOW) == 0
    drifted = measured(events.sitting().connection(1).connection(2, 1.02**2))
    assert drifted.distance(drifted.outvoted[0], LOW) == pytest.approx(0.02)


@pytest.mark.parametrize(("db", "drifted"), [(0.633, 0), (0.635, 2)])
def test_a_drift_may_pass_its_limit_by_what_noise_explains(db, drifted):
    """Four times 1 %, times the root of four matings, is 0.334 dB."""
    noise = {"dut": 0.01}
    events = begun().connection(1, noise=noise).connection(2, 10 ** (db / 10), noise=noise)
    assert len(measured(events).drifted) == drifted


@pytest.mark.parametrize(
    ("version", "ratios", "split"),
    [(3, (1, 1, 1.03, 1.03), True), (2, (1, 1, 1.03, 1.03), False), (3, (1, 1, 1.03), False), (3, (1, 1, 1, 1), False)],
)
def test_the_third_rules_allow_for_four_connections_in_two_camps(version, ratios, split):
    events = begun(rules=version)
    for number, ratio in enumerate(ratios, 1):
        events.connection(number, ratios={LOW: ratio})
    measurements = measured(events)
    assert measurements.in_two_camps == [LOW] * split
    assert measurements.connections(LOW)[0].outvoted == pytest.approx(0.015 / 1.015 * split)
