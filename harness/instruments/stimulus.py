"""Lists of frequencies, as a VNA sweeps them."""

import math
from collections.abc import Sequence

Segment = tuple[float, float, int]  # start, stop, points


def _close(a: float, b: float) -> bool:
    return math.isclose(a, b, rel_tol=1e-8, abs_tol=1)


def row_of(frequency: float, stimulus: Sequence[float]) -> int | None:
    return next((row for row, got in enumerate(stimulus) if _close(got, frequency)), None)


def absent(frequencies: Sequence[float], stimulus: Sequence[float]) -> list[float]:
    return [f for f in frequencies if row_of(f, stimulus) is None]


def outside(frequencies: Sequence[float], grid: Sequence[float]) -> list[float]:
    low, high = min(grid), max(grid)
    return absent([f for f in frequencies if not low <= f <= high], (low, high))


def same(one: Sequence[float], other: Sequence[float]) -> bool:
    return len(one) == len(other) and all(map(_close, one, other))


def as_segments(stimulus: Sequence[float]) -> list[Segment]:
    """Each run of evenly spaced points is one segment."""
    runs: list[list[float]] = []
    for frequency in stimulus:
        run = runs[-1] if runs else []
        if run and frequency > run[-1] and (len(run) == 1 or _close(frequency, 2 * run[-1] - run[-2])):
            run.append(frequency)
        else:
            runs.append([frequency])
    return [(run[0], run[-1], len(run)) for run in runs]
