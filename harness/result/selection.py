"""Which of the procedure's tests a sitting runs."""

from collections.abc import Iterable
from dataclasses import dataclass
from typing import Literal

from harness.job.data.files import Point
from harness.job.model.job import Job
from harness.journal.events import Event, SittingBegun, of_kind

Key = tuple[float, ...]  # (), (frequency,) or (frequency, level)

# The markers in the order of clause 3.
GATES = ("standards", "conditions", "preparation", "visual", "technical")
MARKERS = (*GATES, "swr", "cal_factor", "uncertainty", "cross_check", "verdict")
_AT_POINTS = ("cal_factor", "uncertainty", "cross_check")


def _every(job: Job, marker: str) -> set[Key]:
    if marker in _AT_POINTS:
        return set(job.plan.points)
    return {(frequency,) for frequency in job.plan.frequencies} if marker == "swr" else {()}


@dataclass(frozen=True)
class Selection:
    """The selected tests, as the frequencies or points of each marker."""

    keys: dict[str, set[Key]]  # by marker

    @classmethod
    def everything(cls, job: Job) -> "Selection":
        """The whole procedure. The cross-check is not part of it."""
        return cls({marker: _every(job, marker) for marker in MARKERS if marker != "cross_check"})

    @classmethod
    def of(cls, tests: Iterable[tuple[str, Key]]) -> "Selection":
        keys: dict[str, set[Key]] = {}
        for marker, key in tests:
            keys.setdefault(marker, set()).add(key)
        return cls(keys)

    @classmethod
    def so_far(cls, job: Job, events: list[Event]) -> "Selection":
        """What all sittings together have selected."""
        return cls.of(
            (marker, tuple(key))
            for start in of_kind(events, SittingBegun)
            for marker, keys in start.selection.items()
            for key in (_every(job, marker) if keys == "all" else keys)
        )

    def to_json(self, job: Job) -> dict[str, Literal["all"] | list[list[float]]]:
        return {
            marker: "all" if keys >= _every(job, marker) else sorted(map(list, keys))
            for marker, keys in self.keys.items()
        }

    def __contains__(self, marker: str) -> bool:
        return marker in self.keys

    def is_whole(self, job: Job) -> bool:
        return all(self.keys.get(marker, set()) >= keys for marker, keys in self.everything(job).keys.items())

    @property
    def points(self) -> set[Point]:
        return {Point(*key) for marker in _AT_POINTS for key in self.keys.get(marker, ()) if len(key) == 2}

    @property
    def swr_frequencies(self) -> set[float]:
        return {key[0] for key in self.keys.get("swr", ()) if key}

    def reflection_frequencies(self, job: Job) -> set[float]:
        """A cal factor needs the DUT's reflection too."""
        return self.swr_frequencies | {point.frequency for point in job.plan.with_references(self.points)}
