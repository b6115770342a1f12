"""The levels that are chosen before anything has been read. 100 mW is 20 dBm."""

import pytest
from pytest import approx

from harness.bench.protection import level_limits
from harness.errors import WrongSetup
from tests.protection.situations import cases, job, path

WATTS = (1.0, 100.0)

WEAKEST = {
    "the standard": (job(), 0.2),
    "the DUT": (job(dut=0.1), 0.1),
    "a 10 W DUT without its own 20 dB attenuator": (job(dut=10, offset=20), 0.1),
    "the standard of a second path": (job(path(), path(WATTS, standard=0.05), levels=(0.01, 10)), 0.05),
    "not that of a path which the plan does not use": (job(path(), path(WATTS, standard=0.05)), 0.2),
    "a monitor, which may be put on the test port by mistake": (job(path(monitor={"max_power": 0.05})), 0.05),
    "not a monitor with no stated limit": (job(path(monitor={})), 0.2),
}


@pytest.mark.parametrize(("planned", "watts"), **cases(WEAKEST))
def test_the_weakest_sensor(planned, watts):
    assert level_limits.weakest_sensor(planned) == approx(watts)


# The path, its gain as it is taken to be, and the first setting: half of the standard's 200 mW, less the gain.
SECOND_PATH = {
    "a lossier one changes nothing": (path(WATTS, gain=-10), -3, 23),
    "an amplifier": (path(WATTS, gain=47), 47, -27),
    "a stated gain of 0 dB is a gain": (path(WATTS, gain=0), 0, 20),
    "no gain, and levels that a generator gives by itself": (path((0.1, 0.2), gain=None), 5, -40),
    "no gain, and up to 1 W: taken to come from -10 dBm": (path((0.1, 1), gain=None), 40, -40),
    "no gain, and up to 100 W": (path(WATTS, gain=None), 60, -40),
}


@pytest.mark.parametrize(("unused", "gain", "dbm"), **cases(SECOND_PATH))
def test_a_path_that_the_plan_does_not_use_may_be_cabled_by_mistake(unused, gain, dbm):
    planned = job(path(), unused)
    assert level_limits.highest_gain(planned) == approx(gain)
    assert level_limits.first_setting(planned) == approx(dbm)


# The level, the sensor's max_power, and the first power. The weakest sensor survives 200 mW.
FIRST_POWER = {
    "a hundredth of the level": (0.1, 0.2, 0.001),
    "no less than the sensor reads well, 40 dB under its limit": (0.001, 0.2, 20e-6),
    "but no more than half the level": (10e-6, 0.2, 5e-6),
    "and no more than a tenth of what the weakest sensor survives": (30, 50, 0.02),
}


@pytest.mark.parametrize(("level", "max_power", "watts"), **cases(FIRST_POWER))
def test_the_first_power_of_a_mating(level, max_power, watts):
    assert level_limits.first_power(job(), level, max_power) == approx(watts)


LOWEST = {
    "a hundredth of 1 mW, behind 3 dB of loss": (job(levels=(0.001, 0.1)), -17),
    "a hundredth of 1 W, behind an amplifier": (job(path(), path(WATTS, gain=47), levels=(0.01, 1)), -37),
    "the first setting, for an amplifier that is not used": (job(path(), path(WATTS, gain=47)), -27),
    "a hundredth of 1 uW, on a path with no gain yet": (job(path((1e-6, 0.1), gain=None), levels=(1e-6,)), -50),
}


@pytest.mark.parametrize(("planned", "dbm"), **cases(LOWEST))
def test_the_lowest_setting_of_a_job(planned, dbm):
    assert level_limits.lowest_setting(planned) == approx(dbm)


def test_a_generator_must_go_down_to_the_harmless_setting():
    level_limits.require_harmless_floor(job(), lowest_dbm=-27, gain=47)
    with pytest.raises(WrongSetup, match=r"cannot go down to -27\.0 dBm"):
        level_limits.require_harmless_floor(job(), lowest_dbm=-26.9, gain=47)
