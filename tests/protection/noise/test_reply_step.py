"""The step of a meter's replies, as it is learned from them."""

import pytest
from pytest import approx

from harness.bench.station.reply_step import ReplyStep
from tests.protection.situations import cases


def step_at(watts, replies):
    step = ReplyStep()
    for each in replies:
        step.add(each)
    return step.at(watts)


def in_watts(dbm, digits=12):
    return float(f"{10 ** (dbm / 10) / 1000:.{digits - 1}e}")


def of_decibels(step):
    """At 2 mW."""
    return approx(2e-3 * (10 ** (step / 10) - 1))


# The replies, a power, and the step there.
DIGITS = {
    "no meter has fewer than three digits": ([1.4e-3], 2e-1, 1e-3),
    "four digits": ([1.234e-3], 2e-2, 1e-5),
    "the longest reply counts": ([1.2346e-3, 1.2e-3], 2e-3, 1e-7),
    "a last decimal place stays where the power is lower": ([1.234e-3], 2e-5, 1e-6),
    "the finest place counts": ([1.23e-4, 1.23e-3], 2e-5, 1e-6),
    "a negative reply has digits too": ([-1.234e-3], -2e-3, 1e-6),
    "a zero has none": ([0.0, 1230.0], 200, 10),
    "and no step": ([1.23e-3], 0.0, 0),
    "six digits": ([1.23456e-3], 2e-3, 1e-8),
    "seven are too fine to matter": ([1.234567e-3], 2e-3, 0),
    "the arithmetic's last bits are no digits": ([1.24e-3 * (1 + 1e-12)], 2e-3, 1e-5),
    "a meter that has given a negative reply does not count in dB": ([-1.234567e-3, in_watts(0.3)], 2e-3, 0),
}


@pytest.mark.parametrize(("replies", "watts", "step"), **cases(DIGITS))
def test_replies_in_watts(replies, watts, step):
    assert step_at(watts, replies) == approx(step)


@pytest.mark.parametrize("step", [0.1, 0.05, 0.02, 0.01, 0.005, 0.002, 0.001])
def test_replies_in_decibels_have_the_coarsest_step_that_fits_them_all(step):
    assert step_at(2e-3, [in_watts(dbm) for dbm in (0.3, 3 + step, 0.7)]) == of_decibels(step)


@pytest.mark.parametrize("digits", [4, 5, 7])
def test_a_step_in_decibels_shows_through_the_rounding_of_watts(digits):
    replies = [in_watts(n / 10, digits) for n in range(1, 30)]
    assert step_at(2e-3, replies) == step_at(-2e-3, replies) == of_decibels(0.1)


def test_four_digits_show_a_hundredth_of_a_decibel_but_not_half_of_that():
    assert step_at(2e-3, [in_watts(0.01, 4)]) == of_decibels(0.01)
    assert step_at(2e-3, [in_watts(0.005, 4)]) == approx(1e-6)


@pytest.mark.parametrize(("off_by", "step"), [(2.15e-8, 0.1), (2.25e-8, 0)])
def test_a_reply_may_be_off_the_grid_by_its_ninth_digit(off_by, step):
    """Half a unit of that digit is up to 2.2e-8 dB."""
    assert step_at(2e-3, [in_watts(0.3 + off_by)]) == of_decibels(step)


@pytest.mark.parametrize(("earlier", "step"), [(29, 0.01), (30, 0.1)])
def test_thirty_replies_settle_the_grid(earlier, step):
    assert step_at(2e-3, [*(in_watts(n / 10) for n in range(1, earlier + 1)), in_watts(0.01)]) == of_decibels(step)
