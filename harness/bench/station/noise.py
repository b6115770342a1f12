"""What a sensor's readings with RF off say of its noise, and so how much averaging a level needs."""

import math
from collections.abc import Callable
from statistics import fmean, variance

from harness.bench.protection.sample import BLANK

FEWEST_AVERAGES, MOST_AVERAGES = 4, 1024
_MOST_DEGREES_OF_FREEDOM = 23  # they give the noise to 15 %
_MOST_READINGS = 60  # for a sensor that still lags behind its last signal
_AVERAGED_READINGS = 4
_FEWEST_CUT_OFF = 8
_FAR_NOISIER = 3.0  # times the variance that was due

Read = Callable[[int], float]  # one reading with that many averages


def precision_for(scatter_limit: float) -> float:
    """The relative noise that a reading may have. A data sheet's noise is two standard deviations."""
    return min(max(scatter_limit, 2e-4), 0.02) / 2


def averages_needed(deviation: float, wanted: float) -> int:
    """`deviation` holds for the fewest averages. Meters take powers of two, and time costs more than noise."""
    doublings = math.floor(2 * math.log2(max(deviation / wanted, 1)))
    return min(FEWEST_AVERAGES << doublings, MOST_AVERAGES)


def _is_cut_off(values: list[float]) -> bool:
    """A reply in dB has no negative values, and a sensor with a floor has none at all."""
    return any(0 <= value < BLANK for value in values)


def _scatter(values: list[float]) -> tuple[float, int]:
    """The sum of squares, and its degrees of freedom."""
    if _is_cut_off(values):
        return 2 * sum(value**2 for value in values), len(values)  # only the upper half shows
    mean = fmean(values)
    return sum((value - mean) ** 2 for value in values), len(values) - 1


class Noise:
    """One sensor's noise in watts, as learned after each of its zeros."""

    def __init__(self, averages: int | None) -> None:
        """`averages` is None where they may be chosen."""
        self.offset = self.offset_noise = 0.0
        self.may_be_hidden = False  # by replies that cannot be negative
        self.base = averages or FEWEST_AVERAGES
        self.most = averages or MOST_AVERAGES
        self._squares = 0.0  # of all zeros, with `base` averages
        self._degrees_of_freedom = 0
        self._learned_for = math.inf
        self._floor = 0.0  # the noise that averaging does not remove

    def deviation(self, averages: int) -> float:
        """Of one reading."""
        at_base = math.sqrt(self._squares / max(self._degrees_of_freedom, 1))
        return max(at_base * math.sqrt(self.base / averages), self._floor)

    def averages_for(self, wanted: float) -> int:
        """For a standard deviation of about that many watts."""
        needed = averages_needed(self.deviation(self.base), max(wanted, self._floor))
        return max(min(needed, self.most), self.base)

    def learn(self, read: Read, wanted: float, *, thoroughly: bool = False) -> None:
        """Call it after a zero, with RF off. `wanted` is the deviation that the weakest planned reading may have."""
        if thoroughly or wanted < self._learned_for / 10:  # what served for watts says little of milliwatts
            self._squares, self._degrees_of_freedom, self._floor, self._learned_for = 0.0, 0, 0.0, wanted
        values = self._first_readings(read, wanted)
        while thoroughly and len(values) < 2 * _MOST_DEGREES_OF_FREEDOM:
            values.append(read(self.base))
        self.may_be_hidden |= _is_cut_off(values)
        squares, degrees = _scatter(values)
        self._squares += squares
        self._degrees_of_freedom += degrees
        averages = max(self.averages_for(wanted) // _AVERAGED_READINGS, self.base)
        if averages > self.base:
            values = self._averaged_readings(read, averages, thoroughly)
        self.offset, self.offset_noise = fmean(values), self.deviation(averages) / math.sqrt(len(values))
        if _is_cut_off(values):
            self.offset, self.offset_noise = 0.0, self.deviation(self.base) / 3  # as a data sheet's zero set
        elif abs(self.offset) < wanted / 10:  # it may be the last of a lag, and is too small to be worth finding out
            self.offset, self.offset_noise = 0.0, max(self.offset_noise, abs(self.offset) / 2)

    def _first_readings(self, read: Read, wanted: float) -> list[float]:
        """As few as tell enough: a quiet sensor needs two at its first zero, and one at each later one."""
        values = [read(self.base)]
        for _ in range(_MOST_READINGS):
            may_lag = len(values) == 1 and values[0] > wanted / 10
            if not may_lag and self._tell_enough(values, wanted):
                break
            value = read(self.base)
            values = [value] if may_lag and value < values[0] else [*values, value]
        return values

    def _tell_enough(self, values: list[float], wanted: float) -> bool:
        squares, degrees = _scatter(values)
        degrees += self._degrees_of_freedom
        if degrees < (_FEWEST_CUT_OFF if _is_cut_off(values) else 1):
            return False
        deviation = math.sqrt((self._squares + squares) / degrees)
        if _is_cut_off(values):
            degrees = math.ceil(degrees / 4)
        at_most = deviation * 1000 ** (1 / degrees)  # but for once in about 1,000 times
        knows_the_noise = at_most < wanted or degrees >= _MOST_DEGREES_OF_FREEDOM
        if self.most > self.base and deviation > 2 * wanted:
            return knows_the_noise  # the offset is measured next, with more averages
        return knows_the_noise and (deviation / math.sqrt(len(values)) < wanted / 3 or len(values) >= 12)

    def _averaged_readings(self, read: Read, averages: int, thoroughly: bool) -> list[float]:
        """They show the offset, and whether the noise falls with averaging at all."""
        due = self.deviation(averages) ** 2
        values = [read(averages) for _ in range(_AVERAGED_READINGS)]
        if thoroughly or variance(values) > _FAR_NOISIER * due:
            values += [read(averages) for _ in range(3 * _AVERAGED_READINGS)]
            if variance(values) > _FAR_NOISIER * due:
                self._floor = math.sqrt(variance(values))
        return values
