"""How far K moves with the level, at each frequency that has several."""

from collections.abc import Mapping
from typing import NamedTuple

from harness.job.data.files import Point, point_names
from harness.metrology.cal_factor import CalFactor
from harness.words import Words, words

USUAL_LINEARITY = 0.03  # for a profile that states none


class LevelChange(NamedTuple):
    """One point's K against that of the lowest level at its frequency. All figures are fractions, like K."""

    point: Point
    lowest: Point
    difference: float  # its K, less the lowest level's
    allowed: float  # both U, and the lowest level's K times the profile's linearity

    @property
    def exceeded(self) -> bool:
        return abs(self.difference) > self.allowed


def level_changes(factors: Mapping[Point, CalFactor], linearity: float | None) -> list[LevelChange]:
    """By frequency, then by level."""
    share = USUAL_LINEARITY if linearity is None else linearity
    lowest_at: dict[float, Point] = {}
    changes = []
    for point in sorted(factors):
        if (lowest := lowest_at.setdefault(point.frequency, point)) != point:
            factor, base = factors[point], factors[lowest]
            allowed = factor.expanded_uncertainty + base.expanded_uncertainty + base.k * share
            changes.append(LevelChange(point, lowest, factor.k - base.k, allowed))
    return changes


def levels_disagree(changes: list[LevelChange]) -> Words | None:
    beyond = [each.point for each in changes if each.exceeded]
    text = words(
        "Tại {at}, K khác với K ở mức thấp nhất nhiều hơn mức mà U và độ tuyến tính của đầu đo cho phép.",
        "At {at}, K differs from that at the lowest level by more than U and the sensor's linearity allow.",
        at=point_names(beyond),
    )
    return text if beyond else None
