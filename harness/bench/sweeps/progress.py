"""The line that shows how far the sweeps have come."""

import time
from collections.abc import Iterator
from contextlib import contextmanager
from datetime import timedelta
from statistics import fmean

from harness.bench.protection.sample import Sample
from harness.job.data.files import point_name
from harness.operator import status
from harness.operator.desk import Desk
from harness.words import watts

_USUAL_MATING = 60.0  # s, until one was timed


class Progress:
    """Counts the points, and estimates the time that is left."""

    def __init__(self, desk: Desk) -> None:
        self._desk = desk
        self._done = self._total = self._matings_left = 0
        self._matings: list[float] = []
        self._reading_seconds = 0.0
        self._since = time.monotonic()

    def expect(self, points: int, matings: int) -> None:
        """What is still to come, which grows when something is measured again."""
        self._total, self._matings_left = self._done + points, matings

    @contextmanager
    def mating(self) -> Iterator[None]:
        started = time.monotonic()
        yield
        self._since = time.monotonic()
        self._matings.append(self._since - started)
        self._matings_left = max(self._matings_left - 1, 0)

    def show(self, sensor: str, sample: Sample) -> None:
        now = time.monotonic()
        self._reading_seconds, self._since = self._reading_seconds + now - self._since, now
        self._done += 1
        self._total = max(self._total, self._done)
        readings = self._reading_seconds / self._done * (self._total - self._done)
        left = timedelta(seconds=round(readings + self._matings_left * fmean(self._matings or [_USUAL_MATING])))
        status.show(seconds_left=left.total_seconds())
        self._desk.progress(
            f"{self._done}/{self._total}  {sensor}  {point_name(sample.point)}: "
            f"{watts(sample.reading.power)}  còn / left {left}"
        )

    def end(self) -> None:
        self._desk.progress("")
