"""What a setting would bring, by the readings so far. situations.py describes the bench."""

import pytest
from pytest import approx

from harness.bench.protection.sample import Indication
from tests.protection.situations import HERE, NEAR, Mating, cases, read

# The standard found half as much gain HERE as NEAR.
SHAPE = [read(10, 5), read(10, 10, NEAR)]
MONITORED = [read(10, 10, monitor=0.02)]

# The mating, and the power that 10 dBm would bring HERE.
AT_THE_PORT = {
    "10 dB more brings ten times as much, whatever `gain` says": (Mating([read(0, 2)]), 20),
    "the latest reading counts": (Mating([read(-10, 0.3), read(0, 2)]), 20),
    "also at a setting that was met before": (Mating([read(0, 3), read(-10, 0.3), read(0, 2)]), 20),
    "another frequency serves while there is none here": (Mating([read(0, 2, NEAR)]), 20),
    "but the last one here is better": (Mating([read(-10, 0.3), read(-20, 0.03), read(0, 1), read(0, 2, NEAR)]), 10),
    "the standard's sweep gives the path's shape": (Mating([read(0, 2, NEAR)], SHAPE), 10),
    "which needs this point": (Mating([read(0, 2, NEAR)], SHAPE[1:]), 20),
    "and that point": (Mating([read(0, 2, NEAR)], SHAPE[:1]), 20),
    "with the shape, a gain that has risen elsewhere counts": (Mating([read(0, 1), read(0, 3, NEAR)], SHAPE), 15),
    "and one that has fallen does not": (Mating([read(0, 1), read(0, 1, NEAR)], SHAPE), 10),
    "a shape without this point compares nothing": (Mating([read(0, 1), read(0, 3, NEAR)], SHAPE[1:]), 10),
    "nor one without that point": (Mating([read(0, 1), read(0, 3, NEAR)], SHAPE[:1]), 10),
    "a DUT shows half of what the monitor proves": (Mating([read(0, 0.5, monitor=0.002)], MONITORED), 10),
    "a DUT shows more than the monitor proves": (Mating([read(0, 1.5, monitor=0.002)], MONITORED), 15),
    "a monitor that the standard never met proves nothing": (Mating([read(0, 0.5, monitor=0.002)]), 5),
    "nor one that was not read with it": (Mating([read(0, 0.5, monitor=0.002)], SHAPE), 5),
    "nor one that is not read now": (Mating([read(0, 0.5)], MONITORED), 5),
    "a feedthrough shows more than the DUT": (Mating([read(0, 1, dut=0.5)], is_feedthrough=True), 10),
    "the DUT shows more than a feedthrough": (Mating([read(0, 1, dut=1.5)]), 15),
    "noise may have hidden some": (Mating([read(0, 1, noise=0.05)]), 12),
    "a monitor's noise proves nothing": (Mating([read(0, 0.5, monitor=Indication(0.002, noise=1e-4))], MONITORED), 8),
    "a weak reading misses the gain that an amplifier adds": (Mating([read(-10, 0.1)], expansion=2), 20),
    "a tenth of the level does not": (Mating([read(0, 1)], expansion=2), 10),
    "a little less does": (Mating([read(0, 0.95)], expansion=2), 19),
    "the gain grows by no more than the step": (Mating([read(9, 0.5)], expansion=2), 0.5 * 10**0.2),
    "and not on the way down": (Mating([read(20, 0.5)], expansion=2), 0.05),
}


@pytest.mark.parametrize(("so_far", "watts"), **cases(AT_THE_PORT))
def test_the_power_at_the_port(so_far, watts):
    assert so_far.forecast(HERE, 10).port == approx(watts)


def test_a_dut_with_room_to_spare_is_taken_to_read_high():
    forecast = Mating([read(0, 1.2)], role="dut", max_power=20).forecast(HERE, 10)
    assert (forecast.port, forecast.as_shown) == approx((10, 12))


@pytest.mark.parametrize(("monitor", "watts"), [(0.002, 0.02), (None, 0)])
def test_the_power_at_the_monitor(monitor, watts):
    so_far = Mating([read(0, 1, monitor=monitor)])
    assert so_far.forecast(HERE, 10).monitor == approx(watts)


def test_the_monitor_has_its_own_worse_reading():
    so_far = Mating([read(0, 1, monitor=0.002), read(0, 3, NEAR, monitor=0.003)], SHAPE)
    forecast = so_far.forecast(HERE, 10)
    assert (forecast.port, forecast.monitor) == approx((15, 0.02))


def test_a_forecast_rests_on_the_stronger_reading_even_if_the_weaker_predicts_more():
    strong, weak = read(0, 1), read(-20, 0.03, NEAR)
    forecast = Mating([strong, weak], SHAPE).forecast(HERE, 10)
    assert (forecast.port, forecast.basis) == (approx(15), strong)


def test_a_mating_begins_with_no_reading():
    forecaster = Mating([]).forecaster()
    assert (forecaster.last, forecaster.at(HERE.frequency)) == (None, [])


def test_a_mating_keeps_the_last_reading_of_each_setting():
    readings = [read(0, 1), read(0, 2), read(3, 4), read(0, 3, NEAR)]
    assert Mating(readings).forecaster().all == readings[1:]


def swept(here, near, watts_here=10):
    """The standard's sweep, by what the monitor read."""
    return [read(10, watts_here, monitor=here), read(10, 10, NEAR, monitor=near)]


VOUCHES = {
    "the same share": (Mating([], swept(0.01, 0.01)), True),
    "the same share, though not the stated one": (Mating([], swept(0.005, 0.005)), True),
    "the same share of another power": (Mating([], swept(0.005, 0.01, watts_here=5)), True),
    "0.29 dB lost here": (Mating([], swept(0.0107, 0.01)), True),
    "0.31 dB lost here": (Mating([], swept(0.01075, 0.01)), False),
    "0.31 dB lost there": (Mating([], swept(0.01, 0.01075)), False),
    "the coupler explains it": (Mating([], swept(0.02, 0.01), monitor_share={HERE: 0.002, NEAR: 0.001}), True),
    "no monitor": (Mating([], swept(None, None)), False),
    "no sweep of that point": (Mating([], swept(0.01, 0.01)[:1]), False),
}


@pytest.mark.parametrize(("so_far", "vouches"), **cases(VOUCHES))
def test_whether_the_monitor_shows_that_the_standard_hid_no_loss(so_far, vouches):
    assert so_far.forecaster().monitor_vouches_for(HERE, read(0, 1, NEAR)) is vouches
