"""Which setting comes next. situations.py describes the bench: 10 dBm should bring 10 W, and 12 W is the limit."""

import pytest

from harness.bench.protection.approach import (
    highest_first_signal,
    monitor_lacks_digits,
    next_first_signal,
    next_probe,
    next_setting,
)
from harness.bench.protection.objections import Objection, Reason
from harness.bench.protection.sample import Indication
from tests.protection.situations import FAR, HERE, NEAR, Mating, at_level, cases, port, read

WOULD_OVERDRIVE = Objection(Reason.WOULD_OVERDRIVE)

# 10 mW is due in the end, and the weakest sensor survives 200 mW. A probe may bring it half of that.
PROBES = {
    "10 mW leaves room for 10 dB": (read(-40, 0.01), -30),
    "less than 5 mW may be noise, and counts as 5 mW": (read(-40, 0.001), -26.98),
    "no signal yet": (read(-40, 0), -26.98),
    "four times what is due": (read(-40, 0.04), -36.02),
    "more is the wrong port": (read(-40, 0.041), Objection(Reason.TOO_HIGH)),
    "even if this path's feedthrough sees nothing": (read(-40, 0, dut=0.041), Objection(Reason.TOO_HIGH)),
}


@pytest.mark.parametrize(("sample", "expected"), **cases(PROBES))
def test_the_first_settings_of_a_mating(sample, expected):
    assert next_probe(port(), sample, due=0.01, weakest=0.2) == expected


DUT_PROBES = {
    "one that sees a signal is like a standard": (12, 0.001, -26.98),
    "one that shows nothing may be below its range, and gets 10 dB more": (12, 0, -30),
    "or as much as takes the level to half its max_power": (300, 0, -28.24),
    "but no more than a standard": (1000, 0, -26.98),
}


@pytest.mark.parametrize(("max_power", "watts", "dbm"), **cases(DUT_PROBES))
def test_the_first_settings_of_a_dut(max_power, watts, dbm):
    assert next_probe(port("dut", max_power=max_power), read(-40, watts), due=0.01, weakest=0.2) == dbm


@pytest.mark.parametrize(
    ("monitor", "lacks"),
    [(None, False), (Indication(1.25, 0.125), False), (Indication(1.25, 0.126), True), (Indication(-1e-9), False)],
)
def test_a_monitor_needs_ten_steps_of_its_display(monitor, lacks):
    assert monitor_lacks_digits(read(0, 1, monitor=monitor)) is lacks


HIGHEST_FIRST_SIGNAL = {
    "a clear reading needs no more": (port(), read(-20, 0.01), -20),
    "a standard that shows nothing gets 0.5 W": (port(), read(-20, 0), -3.02),
    "or a tenth of a lower level": (port(), read(-20, 0, at_level(1)), -10),
    "a DUT gets all of that level": (port("dut"), read(-20, 0, at_level(0.1)), -10),
    "a noisy sensor gets 32 times its noise": (port(), read(-20, 0.01, noise=0.01), -4.94),
    "but no more than the level": (port(), read(-20, 0.01, noise=1), 10),
    "ten steps of a display are enough": (port(), read(-20, 1.25, last_digit=0.125), -3.02),
    "with fewer, it gets half the level": (port(), read(-20, 1.25, last_digit=0.126), 6.98),
    "also for the monitor's display": (port(), read(-20, 0.01, monitor=Indication(1e-5, 1e-5)), 6.98),
}


@pytest.mark.parametrize(("model", "sample", "dbm"), **cases(HIGHEST_FIRST_SIGNAL))
def test_how_far_a_first_signal_may_rise(model, sample, dbm):
    assert highest_first_signal(model, sample) == dbm


NEXT_FIRST_SIGNAL = {
    "10 dB at a time": (port(), read(-20, 0), -10),
    "up to the highest": (port(), read(-5, 0), 0),
    "a hundredth of the level may hide, and may rise to half of max_power": (port(max_power=1), read(-20, 0), -13.02),
    "3 W may hide below the sensor's range": (port(range_begins=3), read(-20, 0), -16.98),
    "1.5 W may hide in its noise": (port(), read(-20, 0, noise=0.375), -13.98),
    "at least 1 dB, or it would never end": (port(range_begins=6), read(-20, 0), -19),
    "the monitor sees half the level already": (port(), read(-20, 0, monitor=0.005), -16.98),
    "a monitor that sees little clears no more": (port(range_begins=3), read(-20, 0, monitor=1e-5), -16.98),
    "a monitor that shows nothing has no say": (port(), read(-20, 0, monitor=0), -10),
}


@pytest.mark.parametrize(("model", "sample", "dbm"), **cases(NEXT_FIRST_SIGNAL))
def test_the_steps_by_which_a_first_signal_rises(model, sample, dbm):
    assert next_first_signal(model, sample, highest=0) == dbm


def toward(dbm, *readings, at=HERE, standard=(), met_before=False, **of_the_port):
    """A situation: `dbm` is wanted after these readings."""
    return Mating(readings, standard, **of_the_port), at, dbm, met_before


def decided(situation):
    mating, point, dbm, met_before = situation
    return next_setting(mating.port, mating.forecaster(), mating.readings[-1], point, dbm, met_before=met_before)


MONITORED = [read(10, 10, monitor=0.01), read(10, 10, NEAR, monitor=0.01)]

AT_ONE_FREQUENCY = {
    "the same setting again, though it brought 119 %": (toward(10, read(10, 11.9)), 10),
    "a step down": (toward(9.9, read(10, 11.9)), 9.9),
    "7.94 W is a factor of 1.5 from harm, so a weak reading clears it": (toward(9, read(-20, 0.01)), 9),
    "8.02 W is not, so half of it comes first": (toward(9.04, read(-20, 0.01)), 6.04),
    "half the level comes first, if 20 W is predicted": (toward(10, read(-20, 0.02)), 3.98),
    "a tenth of the level is strong enough": (toward(10, read(0, 1)), 10),
    "a little less is not": (toward(10, read(0, 0.95)), 7),
    "a DUT that shows little is not read twice at half the level": (
        toward(10, read(7, 0.5, monitor=0.005), standard=MONITORED),
        10,
    ),
    "109.7 % of the level": (toward(10, read(7, 5.5)), 10),
    "110.7 %: the level itself comes first, as an amplifier may compress": (toward(10, read(7, 5.55)), 9.56),
    "107.7 %, if that is above max_power": (toward(10, read(7, 5.4), max_power=10.5), 9.68),
    "far from harm, double the level may be set": (toward(10, read(7, 10), max_power=30), 10),
    "the level is 0.25 dB on, which tells something new": (toward(10, read(9.25, 9.44)), 9.5),
    "the level is 0.24 dB on, which does not": (toward(10, read(9.3, 9.45)), WOULD_OVERDRIVE),
    "the level is passed already": (toward(10, read(9.9, 11)), WOULD_OVERDRIVE),
    "12 mW at a 10 mW monitor: 0.1 dB under its limit comes first": (
        toward(10, read(7, 5, monitor=0.006), monitor_max_power=0.01),
        9.12,
    ),
    "the monitor is at its limit already": (
        toward(10, read(9.1, 8, monitor=0.0099), monitor_max_power=0.01),
        Objection(Reason.WOULD_OVERDRIVE, to_the_monitor=True),
    ),
    "half the level would bring 50 mW to a 10 mW monitor": (
        toward(10, read(-20, 0.01, monitor=1e-4), monitor_max_power=0.01),
        -3.1,
    ),
}


@pytest.mark.parametrize(("situation", "expected"), **cases(AT_ONE_FREQUENCY))
def test_the_next_setting_at_the_same_frequency(situation, expected):
    assert decided(situation) == expected


# By `gain` alone, 10.79 dBm brings the 12 W that the sensor survives.
LOSSY = read(11, 10)
AT_ANOTHER = {
    "1.5 GHz on, little changes": (toward(10, read(10, 10), at=NEAR), 10),
    "further on, half the power comes first": (toward(10, read(10, 10), at=FAR), 7),
    "half of what is wanted, if that is under the level": (toward(8, read(10, 10), at=FAR), 5),
    "also on the way down": (toward(10, read(10, 10, FAR)), 7),
    "not if it was read there before": (toward(10, read(0, 1, FAR), read(10, 10), at=FAR), 10),
    "not with a feedthrough, which no loose connector deceives": (
        toward(10, read(10, 10), at=FAR, is_feedthrough=True),
        10,
    ),
    "not if the sensor survives three times the level": (toward(10, read(10, 10), at=FAR, max_power=30), 10),
    "but if it survives a little less": (toward(10, read(10, 10), at=FAR, max_power=29), 7),
    "by the limit at the new frequency": (toward(10, read(10, 10), at=FAR, max_power={HERE: 30, FAR: 12}), 7),
    "half the power would be 15 W, as a 5 dB pad is gone": (toward(10, read(0, 3), at=FAR), 2.22),
    "past what the gain proves harmless, half of that comes first": (toward(11, LOSSY, at=NEAR), 7.8),
    "not at just that": (toward(10, read(10, 10), at=NEAR, max_power=10), 10),
    "not if this sensor has been there": (toward(11, LOSSY, at=NEAR, met_before=True), 11),
    "not if the monitor vouches for the standard": (toward(11, LOSSY, at=NEAR, standard=MONITORED), 11),
    "a setting that brought 119 % is not carried over": (toward(10, read(10, 11.9), at=NEAR), 9.24),
    "and stops the run if the generator goes no lower": (
        toward(10, read(10, 11.9), at=NEAR, lowest_dbm=10),
        WOULD_OVERDRIVE,
    ),
    "a DUT that shows little is read at half the level here too": (
        toward(10, read(7, 0.5, monitor=0.005), at=NEAR, standard=MONITORED),
        7,
    ),
    "a monitor may get just its max_power": (
        toward(10, read(10, 10, monitor=0.01), at=NEAR, monitor_max_power=0.01),
        10,
    ),
    "and is then not the one to blame": (
        toward(10, read(10, 11.9, monitor=0.01), at=NEAR, monitor_max_power=0.01, lowest_dbm=10),
        WOULD_OVERDRIVE,
    ),
}


@pytest.mark.parametrize(("situation", "expected"), **cases(AT_ANOTHER))
def test_the_next_setting_at_another_frequency(situation, expected):
    assert decided(situation) == expected
