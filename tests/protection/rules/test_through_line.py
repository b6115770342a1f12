"""How far the first signal may climb for a through-line DUT whose range begins at 2 W. The level is 10 W."""

import pytest
from pytest import approx

from harness.bench.protection.approach import highest_first_signal, next_first_signal
from tests.protection.situations import HERE, cases, port, read


def through_line(search_limit=100.0, **more):
    keys = {"max_power": 300.0, "range_begins": 2.0} | more
    return port("dut", search_limit={HERE.frequency: search_limit}.__getitem__, **keys)


@pytest.mark.parametrize(("search_limit", "watts"), [(100, 26), (15, 15), (5, 10)])
def test_its_ceiling_is_surely_within_its_range_and_harms_nothing(search_limit, watts):
    assert through_line(search_limit).ceiling(HERE) == approx(watts)


def test_a_terminating_sensor_gets_no_more_than_the_level():
    assert (port("dut").search_limit, port("dut", range_begins=2.0).ceiling(HERE)) == (None, 10)


def test_where_its_range_has_surely_begun():
    assert [through_line().has_reached_its_range(watts) for watts in (2.6, 2.61)] == [False, True]


HIGHEST = {
    "it shows nothing": ({}, read(0, 0), 14.14),
    "the monitor shows that it is still below its range": ({}, read(0, 0, monitor=0.002), 14.14),
    "the monitor shows that it should have seen that": ({}, read(0, 0, monitor=0.003), 10),
    "it shows noise, so it has no floor": ({}, read(0, 0, noise=0.001), 10),
    "a low range, and no monitor": ({"range_begins": 0.7}, read(-10, 0, HERE._replace(level=1.0)), 9.6),
}


@pytest.mark.parametrize(("keys", "sample", "dbm"), **cases(HIGHEST))
def test_the_highest_first_signal(keys, sample, dbm):
    assert highest_first_signal(through_line(**keys), sample) == dbm


def test_it_is_stepped_to_the_level_and_then_creeps():
    assert [next_first_signal(through_line(), read(dbm, 0), 30) for dbm in (5, 10)] == [10, 11]
    assert next_first_signal(through_line(max_power=12.0), read(-20, 0), 30) == -15.22
    assert next_first_signal(port("dut", max_power=300.0, range_begins=2.0), read(5, 0), 30) == 15
