"""What follows from one reading, and which settings a generator takes."""

import pytest
from pytest import approx

from harness.bench.protection.sample import Indication
from harness.metrology.ratio import Reading
from tests.protection.situations import HERE, cases, port, read


def test_a_reading_gives_the_gain_and_the_setting_for_another_power():
    sample = read(-10, 0.2)
    assert sample.gain == approx(2000)
    assert sample.setting_for(20) == approx(10)


def test_noise_and_the_last_digit_bound_a_reading():
    shown = read(0, 1, last_digit=0.1, noise=0.01).shown
    assert (shown.least, shown.most) == approx((0.91, 1.09))


def test_what_the_zero_left_is_taken_off_and_its_noise_widens_the_bounds():
    shown = Indication(1.0, noise=0.03, offset=0.1, offset_noise=0.04)
    assert (shown.least, shown.net, shown.most) == approx((0.7, 0.9, 1.1))
    assert shown.over(0.5) == approx((2, 0, 0.06, 0.2, 0.08))


def test_no_power_is_negative():
    shown = Indication(-0.5, noise=0.1)
    assert (shown.least, shown.most) == approx((0, 0.4))


# Whether it is blank, sees a signal, and is clear.
SIGNALS = {
    "a bare zero": (Indication(0), (True, False, False)),
    "a meter's lowest figure": (Indication(9e-11), (True, False, False)),
    "-70 dBm is a reading": (Indication(1e-10), (False, True, True)),
    "so is a value below zero": (Indication(-1e-12), (False, False, False)),
    "and a zero with a last digit": (Indication(0, step=2e-10), (False, False, False)),
    "four times the noise": (Indication(1, noise=0.25), (False, False, False)),
    "more than that": (Indication(1, noise=0.24), (False, True, True)),
    "ten steps of the display": (Indication(1.25, step=0.125), (False, True, True)),
    "fewer": (Indication(1.25, step=0.126), (False, True, False)),
}


@pytest.mark.parametrize(("shown", "expected"), **cases(SIGNALS))
def test_what_a_sensor_has_seen(shown, expected):
    assert (shown.is_blank, shown.sees_a_signal, shown.is_clear) == expected


def test_a_blank_stays_blank_behind_a_coupler():
    assert Indication(9e-11).over(0.001) == (0, 0, 0, 0, 0)


def test_the_errors_of_a_sensor_and_its_monitor_add_up():
    sample = read(0, 2, monitor=Indication(0.5, step=0.01, noise=0.02, offset=0.05, offset_noise=0.02))
    sample = sample._replace(shown=Indication(2, step=0.02, noise=0.06, offset=-0.08, offset_noise=0.04))
    assert (sample.relative_step, sample.relative_noise, sample.relative_offset) == approx((0.03, 0.05, 0.13))
    assert sample.reading == Reading(2, 0.5)


@pytest.mark.parametrize("monitor", [None, 0])
def test_a_monitor_that_shows_nothing_adds_no_error(monitor):
    sample = read(0, 2, monitor=monitor, noise=0.06)
    assert (sample.relative_noise, sample.reading) == (approx(0.03), Reading(2, monitor))


@pytest.mark.parametrize(("wanted", "dbm"), [(1.009, 1), (1.011, 1.02), (-7.135, -7.14), (-20.5, -20)])
def test_a_setting_is_a_multiple_of_0_02_db_that_the_generator_reaches(wanted, dbm):
    assert port(lowest_dbm=-20).settable(wanted) == dbm


@pytest.mark.parametrize(
    ("highest", "wanted", "dbm"),
    [
        (1.02, 1.01, 1.02),
        (-5, 3, -5),
        (-5, -5.03001, -5.04),
        (1.015, 1.012, 1),
        (1.015, 3, 1),
        (0.58, 3, 0.58),
        (0.9999, 3, 0.98),
    ],
)
def test_no_setting_is_rounded_up_past_max_drive(highest, wanted, dbm):
    assert port(highest_dbm=highest).settable(wanted) == dbm


# The level is 10 W, and may be passed by a tenth.
READS_HIGH_BY = {
    "a standard is believed": (port(max_power=20), 1),
    "a DUT, by the room under its max_power": (port("dut", max_power=12.1), 1.1),
    "by a fifth at most": (port("dut", max_power=20), 1.2),
    "not if there is no room": (port("dut", max_power=10), 1),
    "unless its attenuator may have 0.5 dB less": (port("dut", max_power=10, may_exceed_its_room=True), 1.125),
}


@pytest.mark.parametrize(("model", "factor"), **cases(READS_HIGH_BY))
def test_how_much_of_a_reading_is_taken_for_the_sensors_own_factor(model, factor):
    assert model.may_read_high_by(HERE) == approx(factor)


# The port, the level, what the sensor shows, and the nominal power up to which that may be below its range.
BLIND = {
    "a standard": (port(), 10, 0, 0.5),
    "a standard at a low level": (port(), 1, 0, 0.1),
    "a standard that shows noise has no floor": (port(), 10, -1e-9, 0),
    "a DUT": (port("dut"), 10, -1e-9, 0.5),
    "a DUT must see the level": (port("dut"), 0.2, 0, 0.2),
    "twice its stated range, where the gain is 10 dB less": (port("dut", range_begins=0.1), 10, 0, 2),
    "a person sees that a display is under its range": (port("dut", by_hand=True), 10, 0, 0),
    "a bare zero, while the other sensors are read: 10 dB more": (port("dut", others_are_read=True), 10, 0, 5),
    "not if it shows noise": (port("dut", others_are_read=True), 10, -1e-9, 0.5),
    "nor if they are not read": (port("dut"), 10, 0, 0.5),
}


@pytest.mark.parametrize(("model", "level", "watts", "limit"), **cases(BLIND))
def test_up_to_which_power_a_sensor_may_show_nothing(model, level, watts, limit):
    assert model.blind_limit(model.role, HERE._replace(level=level), Indication(watts)) == approx(limit)
