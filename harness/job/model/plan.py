"""The plan: which points are measured, and how often."""

from functools import cached_property
from typing import Annotated, Any

from pydantic import ConfigDict, ValidationInfo, ValidatorFunctionWrapHandler, WrapValidator

from harness.errors import Place
from harness.formats import bounds
from harness.formats import quantities as kinds
from harness.formats.files import too_large
from harness.formats.schema import Section
from harness.formats.yaml_tree import Items, Node
from harness.job.data.files import Point
from harness.job.model.fields import Hertz, Relative, Repeats, YesNo
from harness.job.model.plan_values import planned

Frequencies = Annotated[tuple[float, ...], planned(kinds.FREQUENCY, or_certificate=True)]
Levels = Annotated[tuple[float, ...], planned(kinds.POWER)]


class Part(Section):
    """Each of these frequencies at each of these levels."""

    frequencies: Frequencies
    levels: Levels


def require_few_enough(points: int, place: Place) -> None:
    if points > bounds.POINTS:
        raise too_large(place, bounds.POINTS, "điểm đo", "points")


def _one_by_one(node: Node, read: ValidatorFunctionWrapHandler, info: ValidationInfo) -> object:
    """It stops at the first part too many, as a short range can stand for thousands of points."""
    if not isinstance(node, Items):
        return read(node)
    loading: Any = info.context
    parts: tuple[Part, ...] = ()
    points = 0
    for item in node:
        single = Items([item])
        single.place = node.place
        parts += read(single)
        with loading.check():
            points += max(len(parts[-1].frequencies), 1) * len(parts[-1].levels)
        require_few_enough(points, node.place)
    return parts


class Plan(Section):
    """The points to measure, and how often. With `parts`, its `frequencies` and `levels` are those of all parts."""

    model_config = ConfigDict(
        json_schema_extra={"if": {"required": ["parts"]}, "else": {"required": ["frequencies", "levels"]}}
    )

    frequencies: Frequencies = ()
    levels: Levels = ()
    parts: Annotated[tuple[Part, ...], WrapValidator(_one_by_one)] = ()
    connections: Repeats = 3
    readings: Repeats = 5
    sweeps: Repeats = 3
    scatter_limit: Relative = 0.01
    reference_frequency: Hertz | None = None
    beyond_scope: YesNo = False

    @property
    def grids(self) -> tuple[Part, ...]:
        """Its parts. A plan without any is one part."""
        return self.parts or (
            Part.model_construct(origin=self.origin, frequencies=self.frequencies, levels=self.levels),
        )

    @cached_property
    def points(self) -> list[Point]:
        return sorted({Point(f, level) for part in self.grids for f in part.frequencies for level in part.levels})

    @property
    def is_full_grid(self) -> bool:
        return len(self.points) == len(self.frequencies) * len(self.levels)

    @cached_property
    def frequencies_by_level(self) -> dict[float, list[float]]:
        found: dict[float, list[float]] = {level: [] for level in self.levels}
        for point in self.points:
            found[point.level].append(point.frequency)
        return found

    @cached_property
    def measured_frequencies(self) -> list[float]:
        """The reference frequency is measured even where the plan does not list it."""
        reference = [self.reference_frequency] if self.reference_frequency else []
        return sorted({*self.frequencies, *reference})

    @cached_property
    def measured_points(self) -> list[Point]:
        return sorted(self.with_references(set(self.points)))

    def with_references(self, points: set[Point]) -> set[Point]:
        if not self.reference_frequency:
            return points
        return points | {Point(self.reference_frequency, point.level) for point in points}
