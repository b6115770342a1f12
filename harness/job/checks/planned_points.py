"""Whether each planned point lies within the procedure, the DUT's range and a path of the bench."""

import math
from collections import defaultdict
from collections.abc import Callable, Sequence

from harness.errors import Place
from harness.formats.schema import Loading
from harness.job.data.files import Point, point_names
from harness.job.model.bench import RfPath
from harness.job.model.job import Job
from harness.limits import SCOPE_FREQUENCY, SCOPE_LEVEL, Limit, holds
from harness.words import Figure, Words, hertz, joined, listing, span, watts, words

_KEYS: dict[str, tuple[Limit, Callable[[float], Figure]]] = {
    "frequencies": (SCOPE_FREQUENCY, hertz),
    "levels": (SCOPE_LEVEL, watts),
}
_NEAREST = 2  # one on each side of a gap


def _within_range(job: Job, key: str, values: Sequence[float], place: Place, loading: Loading) -> None:
    scope, show = _KEYS[key]
    with loading.check():
        if (beyond := [show(value) for value in values if value not in scope]) and not job.plan.beyond_scope:
            loading.fault(
                place,
                "{values}: ngoài phạm vi của mục 1 ({span}). Hãy bỏ đi, hoặc thêm 'beyond_scope: yes'.",
                "{values}: outside the scope of clause 1 ({span}). Remove it, or add 'beyond_scope: yes'.",
                in_a_form=(
                    "{values}: ngoài phạm vi của ĐLVN 355 ({span}). Hãy bỏ khỏi các điểm đo.",
                    "{values}: outside the scope of ĐLVN 355 ({span}). Remove it from the points.",
                ),
                values=listing(beyond),
                span=span((scope.lower, scope.upper), show),
            )
    with loading.check():
        ends = getattr(job.dut.sensor, key)
        if beyond := [show(value) for value in values if not holds(ends, value)]:
            loading.fault(
                place,
                "{values}: ngoài dải của DUT ({span}). Hãy sửa kế hoạch hoặc 'dut.sensor.{key}'.",
                "{values}: outside the DUT's range ({span}). Mend the plan, or 'dut.sensor.{key}'.",
                in_a_form=(
                    "{values}: ngoài dải của đầu đo này ({span}). Hãy sửa các điểm đo.",
                    "{values}: outside this sensor's range ({span}). Change the points.",
                ),
                values=listing(beyond),
                span=span(ends, show),
                key=key,
            )


def ranges(job: Job, loading: Loading) -> None:
    plan = job.plan
    for part in plan.grids:
        for key in _KEYS:
            _within_range(job, key, getattr(part, key), part.place(key), loading)
    if plan.reference_frequency:
        _within_range(job, "frequencies", [plan.reference_frequency], plan.place("reference_frequency"), loading)


def _distance(path: RfPath, point: Point) -> float:
    """In decades of frequency and of level."""
    pairs = ((path.frequencies, point.frequency), (path.levels, point.level))
    return sum(math.log10(max(ends[0] / value, value / ends[1], 1)) for ends, value in pairs if ends)


def _with_its_ranges(path: RfPath) -> Words:
    spans = [span(path.frequencies, hertz)] if path.frequencies else []
    spans.append(span(path.levels, watts))
    return words("'{name}' ({spans})", "'{name}' ({spans})", name=path.name, spans=Figure("; ".join(spans)))


def _name_the_lost(job: Job, points: list[Point], place: Place, loading: Loading) -> None:
    paths = job.bench.paths
    by_nearest: dict[tuple[int, ...], list[Point]] = defaultdict(list)
    for point in points:
        distances = sorted((_distance(path, point), number) for number, path in enumerate(paths))
        by_nearest[tuple(number for _, number in distances[:_NEAREST])].append(point)
    is_banded = any(path.frequencies for path in paths)
    for nearest, lost in by_nearest.items():
        loading.fault(
            place,
            "Không tuyến đo nào có {values}. Gần nhất: {paths}. Hãy sửa kế hoạch, hoặc {keys} của một tuyến.",
            "No path of the bench holds {values}. Nearest: {paths}. Mend the plan, or a path's {keys}.",
            values=point_names(lost) if is_banded else listing([*map(watts, sorted({each.level for each in lost}))]),
            paths=joined([_with_its_ranges(paths[number]) for number in nearest], ", ") if nearest else "-",
            keys="'frequencies', 'levels'" if is_banded else "'levels'",
        )


def points_have_paths(job: Job, loading: Loading) -> None:
    plan = job.plan
    for part in plan.grids:
        points = (Point(frequency, level) for frequency in part.frequencies for level in part.levels)
        _name_the_lost(job, [point for point in points if point not in job.path_of], part.place("levels"), loading)
    if reference := plan.reference_frequency:
        served = sorted({point.level for point in job.path_of})
        lost = [Point(reference, level) for level in served if Point(reference, level) not in job.path_of]
        _name_the_lost(job, lost, plan.place("reference_frequency"), loading)
