"""Reflections and S-parameters, whose phase may be unknown, and their interpolation."""

import cmath
import math
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

Floats = NDArray[np.float64]

# Two spellings of one frequency may differ in their last digits.
SAME_FREQUENCY = 1e-9
_LONGEST_PHASE_STEP = math.pi / 2 + 1e-12


class Phasor(NamedTuple):
    """A complex quantity by its magnitude and, where that is known, its phase."""

    magnitude: float
    phase: float | None = None  # radians

    @classmethod
    def of(cls, value: complex) -> "Phasor":
        return cls(*cmath.polar(value))

    @property
    def value(self) -> complex | None:
        return None if self.phase is None else cmath.rect(self.magnitude, self.phase)


class Bracket(NamedTuple):
    """The rows on each side of a frequency. They are one row where the frequency is listed."""

    below: int
    above: int
    weight: float

    @property
    def interpolated(self) -> bool:
        return self.below != self.above

    def between(self, values: Floats) -> float:
        low = float(values[self.below])
        return low + self.weight * (float(values[self.above]) - low)

    def larger(self, values: Floats) -> float:
        return max(float(values[self.below]), float(values[self.above]))


def bracket(frequencies: Floats, frequency: float) -> Bracket:
    """Raises ValueError outside the span: nothing is ever extrapolated."""
    above = int(frequencies.searchsorted(frequency * (1 - SAME_FREQUENCY)))
    if above < len(frequencies) and frequencies[above] <= frequency * (1 + SAME_FREQUENCY):
        return Bracket(above, above, 0.0)
    if above in (0, len(frequencies)):
        raise ValueError(f"{frequency} Hz is outside the span")
    low, high = float(frequencies[above - 1]), float(frequencies[above])
    return Bracket(above - 1, above, (frequency - low) / (high - low))


@dataclass(frozen=True, eq=False)
class Curve:
    """A phasor against ascending frequency. NaN is an unknown phase."""

    frequencies: Floats
    magnitudes: Floats
    phases: Floats

    def at(self, frequency: float) -> Phasor:
        return self.within(bracket(self.frequencies, frequency))

    def within(self, rows: Bracket) -> Phasor:
        magnitude = rows.between(self.magnitudes)
        start = float(self.phases[rows.below])
        step = (float(self.phases[rows.above]) - start + math.pi) % math.tau - math.pi
        if abs(step) <= _LONGEST_PHASE_STEP:  # false for NaN
            return Phasor(magnitude, start + rows.weight * step)
        return Phasor(magnitude)
