"""What is learned from readings with RF off. Unless a case says otherwise, a deviation of 1 is wanted.

n readings that swing by ±a have the standard deviation a √(n / (n - 1)), if n is even.
"""

from collections import Counter
from itertools import chain, cycle
from math import sqrt

import pytest
from pytest import approx

from harness.bench.station.noise import Noise, averages_needed, precision_for
from tests.protection.situations import cases

OF_24 = sqrt(24 / 23)


def swing(by, around=0.0):
    return [around - by, around + by]


def zero(noise, values, first=(), averaged=(), wanted=1.0, **how):
    """`values` repeat after `first`. Returns how many readings were taken with each number of averages."""
    taken, plain, averaged = Counter(), chain(first, cycle(values)), cycle(averaged)

    def read(averages):
        taken[averages] += 1
        assert isinstance(averages, int)
        assert taken.total() < 100, "it never ends"
        return next(plain if averages == noise.base else averaged)

    noise.learn(read, wanted, **how)
    return taken


@pytest.mark.parametrize(("scatter_limit", "precision"), [(0, 1e-4), (0.003, 0.0015), (0.5, 0.01)])
def test_a_reading_may_have_half_the_scatter_limit_as_noise(scatter_limit, precision):
    assert precision_for(scatter_limit) == approx(precision)


@pytest.mark.parametrize(("deviation", "averages"), [(0, 4), (2.8, 4), (2.9, 8), (4, 16), (32, 1024), (1e30, 1024)])
def test_four_times_the_averages_halve_the_noise(deviation, averages):
    assert averages_needed(deviation, wanted=2) == averages


def test_nothing_is_known_before_the_first_zero():
    noise = Noise(None)
    assert (noise.deviation(4), noise.offset, noise.offset_noise, noise.may_be_hidden) == (0, 0, 0, False)


FIRST_ZERO = {
    "a thousand times quieter than wanted": ({"values": swing(0.9995e-3 / sqrt(2))}, {4: 2}),
    "not quite": ({"values": swing(1), "wanted": sqrt(2) * 1000}, {4: 3}),
    "a fall from next to nothing is no lag": ({"values": swing(-1e-4)}, {4: 2}),
    "as noisy as wanted": ({"values": swing(1)}, {4: 24}),
    "noisier: four readings share the 32 averages": ({"values": swing(3), "averaged": swing(1)}, {4: 24, 8: 4}),
    "a lag is waited out": ({"first": [5, 1, 0.105], "values": swing(1e-4)}, {4: 5}),
    "a steady offset is no lag": ({"values": [5]}, {4: 2}),
    "a lag that never ends": ({"values": range(100, 0, -1)}, {4: 61}),
    "replies that are cut off at zero tell less": ({"values": [0, 1e-6]}, {4: 8}),
    "eight of them count as two": ({"values": [0, 0.031]}, {4: 8}),
    "which may be too few": ({"values": [0, 0.04]}, {4: 9}),
    "a thorough look": ({"values": swing(1e-4), "thoroughly": True}, {4: 46}),
    "also with more averages": ({"values": swing(3), "averaged": swing(1), "thoroughly": True}, {4: 46, 8: 16}),
}


@pytest.mark.parametrize(("readings", "taken"), **cases(FIRST_ZERO))
def test_the_readings_that_a_first_zero_takes(readings, taken):
    assert zero(Noise(None), **readings) == taken


# The stated averages, the swing at both zeros, and what the second takes.
LATER_ZERO = {
    "a quiet sensor": (None, 1e-4, {4: 1}),
    "until the offset is known to a third of what is wanted": (None, 0.9, {4: 8}),
    "but no more than 12": (None, 1.9, {4: 12}),
    "more averages measure the offset of a noisier one": (None, 2.1, {4: 1}),
    "unless they are stated": (16, 2.1, {16: 12}),
}


@pytest.mark.parametrize(("averages", "by", "taken"), **cases(LATER_ZERO))
def test_the_readings_that_a_later_zero_takes(averages, by, taken):
    noise = Noise(averages)
    zero(noise, swing(by))
    assert zero(noise, swing(by)) == taken


@pytest.mark.parametrize("wanted", [OF_24 / 2, OF_24 * 3])
def test_a_later_zero_takes_another_reading_where_the_first_is_just_at_the_limit(wanted):
    noise = Noise(None)
    zero(noise, swing(1))
    assert zero(noise, swing(1.2), wanted=wanted) == {4: 2}


@pytest.mark.parametrize(("first", "readings"), [(0.1, 1), (0.105, 2)])
def test_over_a_tenth_of_what_is_wanted_may_be_a_lag_even_of_a_quiet_sensor(first, readings):
    noise = Noise(None)
    zero(noise, swing(1e-4))
    assert noise.deviation(4) == approx(1e-4 * sqrt(2))
    assert zero(noise, swing(1e-4), first=[first]) == {4: readings}


def test_the_noise_falls_with_averaging_and_all_zeros_tell_of_it():
    noise = Noise(None)
    zero(noise, swing(1.5))
    assert (noise.deviation(4), noise.deviation(16)) == approx((1.5 * OF_24, 0.75 * OF_24))
    assert (noise.averages_for(10), noise.averages_for(0.375), noise.averages_for(1e-9)) == (4, 64, 1024)
    zero(noise, swing(1.5))
    assert noise.deviation(4) == approx(1.5 * sqrt(36 / 34))


def test_stated_averages_are_kept():
    noise = Noise(16)
    zero(noise, swing(1))
    assert (noise.averages_for(10), noise.averages_for(1e-9), noise.deviation(16)) == (16, 16, approx(OF_24))


@pytest.mark.parametrize(
    ("how", "afresh"), [({"wanted": 1}, False), ({"wanted": 0.99}, True), ({"wanted": 10, "thoroughly": True}, True)]
)
def test_the_noise_is_learned_afresh_for_a_level_over_ten_times_lower(how, afresh):
    noise = Noise(None)
    zero(noise, swing(10), wanted=10)
    zero(noise, [-1], averaged=[-1], **how)
    assert (noise.deviation(4) == 0) is afresh


# The readings, then the offset and its standard deviation.
OFFSETS = {
    "the mean": ({"values": swing(1, around=-2)}, -2, OF_24 / sqrt(24)),
    "of the averaged readings, if any": ({"values": swing(3), "averaged": swing(1, 2)}, 2, 3 * OF_24 / sqrt(2 * 4)),
    "a tenth of what is wanted": ({"values": [-1], "wanted": 10}, -1, 0),
    "less is only allowed for": ({"values": [-0.99], "wanted": 10}, 0, 0.495),
    "unless the noise covers it": ({"values": swing(1, around=0.05)}, 0, OF_24 / sqrt(24)),
    "cut-off replies hide it": ({"values": [0, 0.03]}, 0, 0.01),
}


@pytest.mark.parametrize(("readings", "offset", "deviation"), **cases(OFFSETS))
def test_what_a_zero_has_left(readings, offset, deviation):
    noise = Noise(None)
    zero(noise, **readings)
    assert (noise.offset, noise.offset_noise) == approx((offset, deviation))


@pytest.mark.parametrize(("reply", "hidden"), [(-1e-12, False), (0, True), (9e-11, True), (1e-10, False)])
def test_a_meter_that_once_showed_nothing_may_hide_its_noise(reply, hidden):
    noise = Noise(None)
    zero(noise, [reply])
    zero(noise, swing(1e-4))
    assert noise.may_be_hidden is hidden


# With 8 averages a variance of 4.70 is due. Four readings that swing by ±a have 4 a² / 3, and sixteen 16 a² / 15.
FLOORS = {
    "under three times that is chance": (3.2, 4, 0),
    "more is looked into, and may be chance too": (3.3, 16, 0),
    "or not": (3.7, 16, 3.7 * sqrt(16 / 15)),
}


@pytest.mark.parametrize(("by", "readings", "floor"), **cases(FLOORS))
def test_noise_that_averaging_does_not_remove(by, readings, floor):
    noise = Noise(None)
    assert zero(noise, swing(3), averaged=swing(by))[8] == readings
    assert noise.deviation(1024) == approx(floor or 3 * OF_24 / 16)
    assert noise.averages_for(1) == (4 if floor else 32)
