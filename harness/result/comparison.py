"""A run's factors against another certificate of the same sensor."""

import math
from collections import defaultdict
from typing import NamedTuple

from harness.job.data.files import Point, one_spelling
from harness.job.data.other_certificate import Factor
from harness.metrology.budget import COVERAGE_FACTOR
from harness.metrology.cal_factor import CalFactor, normalised_error


class Compared(NamedTuple):
    """One point that both list. K and U are fractions, and each U is for k = 2."""

    point: Point
    k: float
    uncertainty: float
    other_k: float
    other_uncertainty: float
    en: float

    @property
    def agrees(self) -> bool:
        return abs(self.en) <= 1


def _nine_digits(frequency: float) -> str:
    return f"{frequency:.8e}"


def is_at_its_level(point: Point, row: Factor) -> bool:
    return row.level is None or len(set(one_spelling([row.level, point.level]))) == 1


def _pairs(factors: dict[Point, CalFactor], rows: list[Factor]) -> list[tuple[Point, Factor]]:
    """Level with level. Where the two share no level, each point meets the row of the nearest one."""
    listed = defaultdict(list)
    for row in rows:
        listed[_nine_digits(row.frequency)].append(row)
    nearest = [
        (point, min(here, key=lambda row: abs(math.log((row.level or point.level) / point.level))))
        for point in sorted(factors)
        if (here := listed.get(_nine_digits(point.frequency)))
    ]
    return [pair for pair in nearest if is_at_its_level(*pair)] or nearest


def compared(factors: dict[Point, CalFactor], rows: list[Factor], coverage_factor: float) -> list[Compared]:
    """Nothing is interpolated. The reference frequency of a relative plan has no En, and is left out."""
    found = []
    for point, row in _pairs(factors, rows):
        ours, theirs = factors[point], row.uncertainty * COVERAGE_FACTOR / coverage_factor
        if (en := normalised_error(ours.k, ours.expanded_uncertainty, row.k, theirs)) is not None:
            found.append(Compared(point, ours.k, ours.expanded_uncertainty, row.k, theirs, en))
    return found
