"""Clause 8: lines of relative standard uncertainty, and their combination."""

import math
from collections.abc import Sequence
from enum import StrEnum
from typing import NamedTuple

COVERAGE_FACTOR = 2
# Student's 95.45 % factor is 2.21 for 13 degrees of freedom and 2.195 for 14 (GUM G.4.1 truncates).
ENOUGH_DEGREES_OF_FREEDOM = 14


class Distribution(StrEnum):
    """The probability distribution of a line of the budget."""

    NORMAL = "normal"
    RECTANGULAR = "rectangular"
    TRIANGULAR = "triangular"
    U_SHAPED = "u-shaped"


# Half-width over standard deviation.
DIVISORS = {
    Distribution.RECTANGULAR: math.sqrt(3),
    Distribution.TRIANGULAR: math.sqrt(6),
    Distribution.U_SHAPED: math.sqrt(2),
}


class Source(StrEnum):
    """What a line of the budget comes from."""

    STANDARD = "standard"
    INTERPOLATION = "interpolation"
    PAD = "pad"
    PAD_MISMATCH = "pad_mismatch"
    RATIO = "ratio"
    STANDARD_MISMATCH = "standard_mismatch"
    DUT_MISMATCH = "dut_mismatch"
    RESOLUTION = "resolution"
    LINEARITY = "linearity"
    STANDARD_DRIFT = "drift"
    PAD_HEATING = "pad_heating"
    ADAPTER = "adapter"
    ADAPTER_MISMATCH = "adapter_mismatch"
    SOURCE_DRIFT = "source_drift"
    NOISE = "noise"
    OUTVOTED = "outvoted"
    METER = "meter"
    REFERENCE = "reference"
    ZERO = "zero"
    EXTRA = "extra"


class Line(NamedTuple):
    """One line of the budget: a relative standard uncertainty of K."""

    source: Source
    uncertainty: float  # relative, k = 1
    distribution: Distribution = Distribution.NORMAL
    degrees_of_freedom: float = math.inf
    exponent: int = 1  # −1 where the quantity divides in equation 1
    name: str = ""  # the lab's name for an extra line; the sensor of a line that each may have
    at_reference: bool = False


EXPONENTS = {"standard": -1, "dut": 1}  # of each sensor's reading in equation 1


def rectangular(source: Source, half_width: float, exponent: int = 1, name: str = "") -> Line:
    shape = Distribution.RECTANGULAR
    return Line(source, half_width / DIVISORS[shape], shape, exponent=exponent, name=name)


def combined(lines: Sequence[Line]) -> float:
    """8.4, for relative terms."""
    return math.hypot(*(line.uncertainty for line in lines))


def effective_degrees_of_freedom(lines: Sequence[Line]) -> float:
    """Welch–Satterthwaite."""
    weight = sum(line.uncertainty**4 / line.degrees_of_freedom for line in lines)
    return combined(lines) ** 4 / weight if weight else math.inf


def decibels(relative_uncertainty: float) -> float:
    """The wider side of the interval; infinite where U ≥ K."""
    if relative_uncertainty >= 1:
        return math.inf
    return -10 * math.log1p(-relative_uncertainty) / math.log(10)


def from_decibels(uncertainty_db: float) -> float:
    return 1 - math.pow(10, -uncertainty_db / 10)
