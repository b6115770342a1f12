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
    "a 2 W standard without its own 20 dB attenuator": (job(path(standard=2, offset=20)), 0.02),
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


def test_the_first_setting_spares_the_weakest_amplifier_input():
    planned = job(path(), path(WATTS, gain=10, max_drive=1e-3), path(WATTS, gain=10, max_drive=1e-4))
    assert level_limits.first_setting(planned) == approx(-10)


def amplifier(band=(2e9, 4e9), gain=40, max_drive=1e-3):
    return path(WATTS, gain=gain, frequencies=band, max_drive=max_drive)


# The path in use, the other one, and the frequencies. The plan has 1 and 10 mW at 1, 1.2 and 1.5 GHz.
# With a gain of 0 dB and the usual spread, the generator may go up to 20 dBm.
PLAIN, NARROW = path(gain=0), (1e9, 1.5e9)
TELLING = {
    "a planned frequency in the amplifier's band": (PLAIN, amplifier((1.1e9, 4e9)), [1.2e9]),
    "or else its lower edge": (PLAIN, amplifier(), [2e9]),
    "or its upper edge": (PLAIN, amplifier((1e6, 5e8)), [5e8]),
    "the lower edge of a band between two of them": (PLAIN, amplifier((1.05e9, 1.1e9)), [1.05e9]),
    "an amplifier with no band shows at any frequency": (PLAIN, amplifier(None), []),
    "an input that survives 20 dBm": (PLAIN, amplifier(max_drive=0.1), []),
    "one that survives a little less": (PLAIN, amplifier(max_drive=0.099), [2e9]),
    "a path with no gain yet counts as 0 dB": (path(gain=None), amplifier(max_drive=0.099), [2e9]),
    "a lossy path needs higher settings": (path(gain=-3), amplifier(max_drive=0.19), [2e9]),
    "a path's own max_drive keeps them low": (path(gain=0, max_drive=1e-3), amplifier(), []),
    "10 dB more gain cannot be told from the spread": (PLAIN, amplifier(gain=10), []),
    "more can": (PLAIN, amplifier(gain=10.5), [2e9]),
    "an unknown gain may be any": (PLAIN, amplifier(gain=None), [2e9]),
    "a plain path may be driven outside its band": (path(gain=0, frequencies=NARROW), amplifier(), [2e9]),
    "an amplifier may not": (path(gain=0.5, frequencies=NARROW), amplifier(), []),
    "but inside it": (path(gain=0.5, frequencies=(1e9, 3e9)), amplifier(), [2e9]),
}


@pytest.mark.parametrize(("used", "other", "frequencies"), **cases(TELLING))
def test_the_frequencies_at_which_a_wrongly_cabled_amplifier_shows(used, other, frequencies):
    planned = job(used, other, levels=(0.001, 0.01), frequencies=(1e9, 1.2e9, 1.5e9))
    assert level_limits.frequencies_that_tell_the_path(planned, used) == frequencies
