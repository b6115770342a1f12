"""Which readings stop a run. situations.py describes the bench: 0 dBm brings at most 1 W, and at least 0.1 W."""

import pytest

from harness.bench.protection.objections import Objection, Reason
from harness.bench.protection.plausibility import monitor_follows_the_load, monitor_is_off_by, objection_to
from harness.bench.protection.sample import Indication
from tests.protection.situations import HERE, NEAR, at_level, cases, port, read

STANDARD, DUT, FEEDTHROUGH = port(), port("dut"), port("dut", is_feedthrough=True)
OVERDRIVEN, TOO_HIGH, TOO_LOW = Objection(Reason.OVERDRIVEN), Objection(Reason.TOO_HIGH), Objection(Reason.TOO_LOW)
NOT_FOLLOWING, BELOW_MONITOR = Objection(Reason.NOT_FOLLOWING), Objection(Reason.BELOW_MONITOR)
WEAK_MONITOR = Objection(Reason.WEAK_MONITOR, to_the_monitor=True)


def of_the_monitor(objection):
    return objection._replace(to_the_monitor=True)


ONE_READING = {
    "at max_power": (STANDARD, read(10, 12), None),
    "above max_power": (STANDARD, read(10, 12.1), OVERDRIVEN),
    "damage is told before a wrong gain": (STANDARD, read(0, 13), OVERDRIVEN),
    "a pad that loses less here": (port(max_power={HERE: 12, NEAR: 9}), read(10, 10, NEAR), OVERDRIVEN),
    "the standard, just 1 dB above the gain": (STANDARD, read(0, 10**0.1, at_level(20)), None),
    "the standard, 1.1 dB above": (STANDARD, read(-10, 0.129), TOO_HIGH),
    "near the level, an amplifier may have more gain than `commission` saw": (STANDARD, read(0, 1.29), None),
    "the same, on a display whose last digit is 0.3 dB": (STANDARD, read(-10, 0.129, last_digit=0.01), None),
    "the standard, at the foot of the spread": (STANDARD, read(0, 0.1), None),
    "the standard, 0.1 dB under it": (STANDARD, read(0, 0.098), TOO_LOW),
    "no signal": (STANDARD, read(0, 0), TOO_LOW),
    "noise below zero": (STANDARD, read(0, -1e-9), TOO_LOW),
    "a DUT, 5.9 dB above the gain": (DUT, read(0, 3.9), None),
    "a DUT, 6.1 dB above": (DUT, read(0, 4.1), TOO_HIGH),
    "a DUT, 6.9 dB under the spread": (DUT, read(0, 0.0204), None),
    "a DUT, 7.1 dB under it": (DUT, read(0, 0.0195), TOO_LOW),
    "a monitor that agrees": (STANDARD, read(0, 1, monitor=0.001), None),
    "a monitor, 9.9 dB under the standard": (STANDARD, read(0, 1, monitor=1.02e-4), None),
    "a monitor, 10.1 dB under it": (STANDARD, read(0, 1, monitor=0.98e-4), WEAK_MONITOR),
    "a monitor, 15.9 dB under a DUT": (DUT, read(0, 1, monitor=2.57e-5), None),
    "a monitor with no signal": (DUT, read(0, 1, monitor=0), WEAK_MONITOR),
    "the standard, 0.9 dB under the monitor": (STANDARD, read(-10, 0.081, monitor=1e-4), None),
    "just 1 dB under it": (port(monitor_share=1), read(0, 1, monitor=10**0.1), None),
    "the standard, 1.1 dB under the monitor": (STANDARD, read(-10, 0.078, monitor=1e-4), BELOW_MONITOR),
    "the same, on a coarse display": (STANDARD, read(-10, 0.078, monitor=1e-4, last_digit=0.005), None),
    "a DUT may show half of what the monitor does": (DUT, read(0, 0.5, monitor=0.001), None),
    "a feedthrough and a DUT that shows double": (FEEDTHROUGH, read(0, 1, dut=2), None),
    "a feedthrough is held to a standard's limits": (FEEDTHROUGH, read(-10, 0.129, dut=0.1), of_the_monitor(TOO_HIGH)),
    "a feedthrough with no signal": (FEEDTHROUGH, read(0, 0, dut=1), of_the_monitor(TOO_LOW)),
    "no DUT behind a feedthrough": (FEEDTHROUGH, read(0, 1, dut=0), TOO_LOW),
    "an overdriven DUT behind a feedthrough": (FEEDTHROUGH, read(10, 10, dut=13.2), OVERDRIVEN),
    "a DUT may read high by the room that max_power leaves": (DUT, read(10, 13), None),
    "noise alone is no overdrive": (STANDARD, read(10, 12.1, noise=0.03), None),
    "a plain path has no more gain near the level": (port(gain=0), read(30, 1.29), TOO_HIGH),
    "any amplifier may": (port(gain=0.5), read(29.5, 1.29), None),
    "not at a twentieth of the level": (STANDARD, read(0, 1.29, at_level(20)), TOO_HIGH),
    "but just above it": (STANDARD, read(0, 1.29, at_level(19.9)), None),
    "a weak signal may be below the standard's range": (STANDARD, read(-10, 0), None),
    "a tenth of the level may not": (STANDARD, read(-10, 0, at_level(1)), TOO_LOW),
    "but it may be below a DUT's": (DUT, read(-10, 0, at_level(1)), None),
    "a DUT that shows a signal is within its range": (DUT, read(-10, 0.001), TOO_LOW),
    "a signal that noise may hide": (STANDARD, read(0, 0, noise=0.03), None),
    "a monitor may show nothing under a tenth of the level": (STANDARD, read(0, 0.99, monitor=0), None),
    "but not a signal that is too weak": (STANDARD, read(-10, 0.1, monitor=1e-6), WEAK_MONITOR),
    "a monitor, just 10 dB under the standard": (port(monitor_share=1), read(0, 1.25, monitor=0.125), None),
    "a monitor, 16.1 dB under a DUT": (DUT, read(0, 1, monitor=2.45e-5), WEAK_MONITOR),
    "a monitor that is lost in its noise": (STANDARD, read(0, 1, monitor=Indication(0, noise=3e-5)), None),
    "a monitor sees what is below the standard's range": (STANDARD, read(-10, 0, monitor=1e-4), None),
    "a feedthrough is not compared with itself": (FEEDTHROUGH, read(0, 1, monitor=1e-6, dut=1), None),
}


@pytest.mark.parametrize(("model", "sample", "objection"), **cases(ONE_READING))
def test_one_reading(model, sample, objection):
    assert objection_to(model, sample, []) == objection


# The last reading is judged.
STEPS = {
    "an amplifier gives 1.04 dB of a 3 dB step": (STANDARD, [read(0, 0.5), read(3, 0.635)], None),
    "only 0.97 dB of it": (STANDARD, [read(0, 0.5), read(3, 0.625)], NOT_FOLLOWING),
    "just 1 dB of 3": (STANDARD, [read(0, 1), read(3, 10 ** ((0.4 * 3 - 0.2) / 10))], None),
    "a step down": (STANDARD, [read(3, 1), read(0, 0.5)], None),
    "stuck on a step down": (STANDARD, [read(3, 1), read(0, 1)], NOT_FOLLOWING),
    "stuck on a step of 0.52 dB": (STANDARD, [read(1, 1), read(1.52, 1)], NOT_FOLLOWING),
    "an attenuator's jump may hide a step of 0.48 dB": (STANDARD, [read(1, 1), read(1.48, 1)], None),
    "but not two of them": (STANDARD, [read(1.48, 1), read(1, 1), read(1.96, 1)], NOT_FOLLOWING),
    "a last digit of 0.43 dB hides 1.5 dB": (STANDARD, [read(dbm, 1, last_digit=0.1) for dbm in (0, 1.5)], None),
    "but not 1.7 dB": (STANDARD, [read(dbm, 1, last_digit=0.1) for dbm in (0, 1.7)], NOT_FOLLOWING),
    "a stuck feedthrough": (FEEDTHROUGH, [read(0, 1, dut=1), read(3, 1, dut=2)], of_the_monitor(NOT_FOLLOWING)),
    "a stuck DUT behind a feedthrough": (FEEDTHROUGH, [read(0, 1, dut=2), read(3, 2, dut=2)], NOT_FOLLOWING),
    "a DUT that shows half, and follows": (FEEDTHROUGH, [read(0, 1, dut=0.5), read(3, 2, dut=1)], None),
    "a step of 0.5 dB is not judged": (STANDARD, [read(1, 1), read(1.5, 0.99)], None),
    "nor one from below the sensor's range": (STANDARD, [read(-10, 0), read(0, 1)], None),
}


@pytest.mark.parametrize(("model", "samples", "objection"), **cases(STEPS))
def test_a_reading_must_follow_the_generator(model, samples, objection):
    assert objection_to(model, samples[-1], samples[:-1]) == objection


OFF_BY_TWO = {
    "as due": (read(0, 0.5, monitor=0.0005), False),
    "nearly double": (read(0, 0.5, monitor=0.00099), False),
    "over double": (read(0, 0.5, monitor=0.00101), True),
    "nearly half": (read(0, 0.5, monitor=0.00026), False),
    "under half": (read(0, 0.5, monitor=0.00024), True),
    "a feedthrough is compared with the DUT": (read(0, 1, monitor=0.001, dut=0.4), True),
    "no monitor": (read(0, 0.5), False),
    "nothing on the port to compare with": (read(0, 0, monitor=0.001), False),
    "a monitor that shows nothing": (read(0, 0.5, monitor=0), False),
    "just double": (read(0, 0.5, monitor=0.001), False),
    "just half": (read(0, 2, monitor=0.001), False),
}


@pytest.mark.parametrize(("sample", "is_off"), **cases(OFF_BY_TWO))
def test_whether_the_monitor_is_off_by_a_factor(sample, is_off):
    assert monitor_is_off_by(STANDARD, sample, 2) is is_off


# What the standard read, and the monitor beside it and beside the DUT. Its coupling gives half of the port's power.
REFLECTED_ARM = {
    "3.1 dB under its coupling, and 6 % more with the DUT": (4.1, 1, 1.06, True),
    "or less": (4.1, 1, 0.94, True),
    "a forward wave may move by 5 %": (4.1, 1, 1.05, False),
    "just 3 dB under its coupling": (2 * 10**0.3, 1, 2, False),
    "not read with the standard": (4.1, None, 1, False),
    "not read with the DUT": (4.1, 1, None, False),
}


@pytest.mark.parametrize(("watts", "first", "second", "follows"), **cases(REFLECTED_ARM))
def test_whether_the_monitor_is_on_the_reflected_arm(watts, first, second, follows):
    standard, dut = read(0, watts, monitor=first), read(0, watts, monitor=second)
    assert monitor_follows_the_load(port(monitor_share=0.5), standard, dut) is follows
