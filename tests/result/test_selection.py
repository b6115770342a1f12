"""Which tests were selected. The verdict counts no others."""

import dataclasses

import pytest

from harness.job.data.files import Point
from harness.result.selection import Selection
from tests.result.journals import HIGH, LOW, begun, job_with, plain_job

GATES = ("standards", "conditions", "preparation", "visual", "technical")
WHOLE = {marker: {()} for marker in (*GATES, "verdict")} | {
    "swr": {(LOW.frequency,), (HIGH.frequency,)},
    "cal_factor": {LOW, HIGH},
    "uncertainty": {LOW, HIGH},
}


def test_the_whole_procedure_is_all_but_the_cross_check():
    whole = Selection.everything(plain_job())
    assert whole.keys == WHOLE
    assert whole.is_whole(plain_job())
    assert ("swr" in whole, "cross_check" in whole) == (True, False)
    with pytest.raises(dataclasses.FrozenInstanceError):
        whole.keys = {}


@pytest.mark.parametrize("marker", WHOLE)
def test_without_any_one_test_it_is_not_whole(marker):
    assert not Selection({other: keys for other, keys in WHOLE.items() if other != marker}).is_whole(plain_job())
    assert not Selection(WHOLE | {marker: set(list(WHOLE[marker])[1:])}).is_whole(plain_job())


def test_the_sittings_selections_add_up():
    first = Selection.of([("cal_factor", LOW), ("cross_check", LOW), ("cross_check", HIGH)]).to_json(plain_job())
    assert first == {"cal_factor": [list(LOW)], "cross_check": "all"}
    events = begun(selection=first).sitting({"cal_factor": [list(HIGH)], "visual": "all"})
    expected = {"cal_factor": {LOW, HIGH}, "cross_check": {LOW, HIGH}, "visual": {()}}
    assert Selection.so_far(plain_job(), events).keys == expected


@pytest.mark.parametrize("marker", ["cal_factor", "uncertainty", "cross_check"])
def test_a_point_needs_the_reflection_at_its_frequency(marker):
    selection = Selection.of([(marker, HIGH)])
    assert (selection.points, selection.swr_frequencies) == ({HIGH}, set())
    assert selection.reflection_frequencies(plain_job()) == {HIGH.frequency}


def test_a_relative_plan_needs_the_reflection_at_its_reference_too():
    selection = Selection.of([("swr", (HIGH.frequency,)), ("cal_factor", Point(3e8, 1e-3))])
    assert selection.reflection_frequencies(job_with(plan__reference_frequency="10 MHz")) == {1e7, 3e8, 1e9}


def test_a_labs_own_test_with_a_marker_but_no_point_selects_no_point():
    selection = Selection.of([("swr", ()), ("cal_factor", ()), ("uncertainty", (1e9,))])
    assert (selection.points, selection.swr_frequencies) == (set(), set())
