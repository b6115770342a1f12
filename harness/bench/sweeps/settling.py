"""How far a sensor's last reading may still lie from its final value.

A meter's filter is waited for, but the sensor itself lags: an E4419B settles only to 99 % of a step. So the lag is
measured at the first large step of each mating, and each later step is judged by it.
"""

import math
from collections.abc import Callable, Sequence
from itertools import pairwise
from statistics import fmean, linear_regression, stdev

from harness.bench.protection.sample import Indication

ROUGH = 0.015  # settled enough to set a level by
_USUAL_LAG = 0.01
_SLUGGISH = 0.1  # such a sensor may still show the last setting, so one reading proves nothing
LARGE_STEP = 0.25
_CREEP = 1.5e-3  # over a point's readings
_BLOCK, _MOST_BLOCKS = 8, 40
_STILL = 3e-4  # from one block to the next


def _relative(change: float, value: float) -> float:
    return abs(change / value) if value else math.inf if change else 0.0


class Settling:
    """One sensor's latest readings, and the lag that they show."""

    def __init__(self) -> None:
        self._lag: float | None = None  # the share of a step that a reading lacks
        self._before: float | None = None  # the last reading at the previous setting
        self._values: list[float] = []
        self._last = Indication(0.0)

    def add(self, shown: Indication, *, new_setting: bool) -> None:
        if new_setting and self._values:
            self._before, self._values = self._values[-1], []
        self._values.append(shown.watts)
        self._last = shown
        if len(self._values) == 2 and self._before is not None and self.follows_large_step:
            first, second = self._values
            hidden = 2 * shown.noise + shown.step / 2
            self._lag = min(_relative(abs(second - first) + hidden, first - self._before), 0.9)

    @property
    def follows_large_step(self) -> bool:
        return self._before is None or _relative(self._values[-1] - self._before, self._values[-1]) > LARGE_STEP

    @property
    def remaining(self) -> float:
        """Relative to the reading. Infinite until more is known; 0 where the noise is larger."""
        if len(self._values) > 1 and not self._last.sees_a_signal:
            return 0.0
        remaining = self._remaining()
        return 0.0 if remaining * abs(self._last.watts) < self._last.noise / 2 else remaining

    def _remaining(self) -> float:
        series = self._values if self._before is None else [self._before, *self._values]
        steps = [later - earlier for earlier, later in pairwise(series)]
        if any(earlier * later <= 0 for earlier, later in pairwise(steps)) and not self._was_stale(steps):
            return 0.0  # it has turned, so what moves it now is noise
        if not steps:
            return math.inf
        step = _relative(steps[-1], series[-1])
        if self._before is None:
            return step
        if len(self._values) == 1 and (self.follows_large_step if self._lag is None else self._lag > _SLUGGISH):
            return math.inf
        lag = _USUAL_LAG if self._lag is None else self._lag
        if steps[0] < 0 and self.follows_large_step:
            lag = max(lag, _USUAL_LAG)  # it was measured on a rise, and a fall is slower
        return step * lag / (1 - lag)

    @staticmethod
    def _was_stale(steps: list[float]) -> bool:
        """The first reading at the setting still showed the last one, and only the second has moved."""
        return len(steps) == 2 and abs(steps[1]) > 10 * abs(steps[0])


def fine_for(count: int) -> float:
    """Settled enough to count. Only the first of the readings lacks that much."""
    return 1e-4 * min(max(count, 2), 5)


def creeps(values: Sequence[float], relative_noise: float) -> bool:
    """A slow tail hides from any two readings, but not from a row of them."""
    if len(values) < 3:
        return False
    slope, start = linear_regression(range(len(values)), values)
    noise = math.sqrt(sum((value - start - slope * n) ** 2 for n, value in enumerate(values)) / (len(values) - 2))
    change = abs(slope) * (len(values) - 1)
    return change > 4 * max(noise, 1.5 * relative_noise * values[-1]) and _relative(change, values[-1]) > _CREEP


def comes_to_rest(read: Callable[[int], list[float]]) -> bool:
    """Reads on until the means of two blocks agree, as far as their noise lets that be seen."""
    earlier = read(_BLOCK)
    for _ in range(_MOST_BLOCKS):
        later = read(_BLOCK)
        noise = stdev(b - a for a, b in pairwise(later)) / math.sqrt(_BLOCK)  # of the difference of two means
        if abs(fmean(later) - fmean(earlier)) < max(_STILL * fmean(later), 1.5 * noise):
            return True
        earlier = later
    return False
