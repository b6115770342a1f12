"""The source's drift on a path with no monitor, as the journal shows it. `docs/method.md` gives the rule."""

from collections import defaultdict
from dataclasses import dataclass, field
from itertools import groupby
from statistics import fmean

from harness.job.data.files import Point
from harness.job.model.job import Job
from harness.journal.events import (
    ConnectionBegun,
    Event,
    PointMeasured,
    PowerRead,
    Revisited,
    SittingBegun,
    Superseded,
    numbered,
)
from harness.units import from_db

Changes = dict[int, dict[Point, float]]  # by the event that began a connection: later power over earlier power


@dataclass
class _Sweep:
    """One connection's view of the source."""

    begun: int
    sitting: int
    gains: dict[Point, float] = field(default_factory=dict)  # the standard's reading per generator watt
    revisit: float | None = None


def _gain(events: list[Event], numbers: list[int]) -> float:
    readings = [numbered(events, number, PowerRead) for number in numbers]
    return fmean(reading.watts / from_db(reading.generator_dbm) for reading in readings)


def _sweeps(job: Job, events: list[Event]) -> list[list[_Sweep]]:
    """For each path with no monitor, in the order of time."""
    unmonitored = {path.name for path in job.paths if not path.monitor and not path.standard.is_feedthrough}
    by_path: dict[str, list[_Sweep]] = defaultdict(list)
    sitting, sweep = 0, None
    for event in events:
        match event:
            case SittingBegun():
                sitting = event.n
            case ConnectionBegun():
                sweep = _Sweep(event.n, sitting) if event.path in unmonitored else None
                if sweep:
                    by_path[event.path].append(sweep)
            case PointMeasured() if sweep and event.sensor == "standard":
                own = [numbers[0] for numbers in event.readings]
                sweep.gains[Point(event.frequency_hz, event.level_w)] = _gain(events, own)
            case Revisited() if sweep:
                sweep.revisit = _gain(events, event.after) / _gain(events, event.before)
            case Superseded() if event.standard_at_fault:
                for sweeps in by_path.values():
                    sweeps[:] = [each for each in sweeps if each.begun != event.connection]
    return list(by_path.values())


def _between(earlier: _Sweep, later: _Sweep) -> dict[Point, float]:
    """A sweep that was cut short speaks for the points that it did not reach by its last one."""
    shared = {point: gain / earlier.gains[point] for point, gain in later.gains.items() if point in earlier.gains}
    if not shared or earlier.sitting != later.sitting:
        return {}
    return dict.fromkeys([*earlier.gains, *later.gains], list(shared.values())[-1]) | shared


def _changes(runs_of_sweeps: list[list[_Sweep]]) -> Changes:
    """Over one connection: up to the next, else since clause 7.2, else as last seen. Empty where nothing shows it."""
    changes: Changes = {}
    for sweeps in runs_of_sweeps:
        last_seen: dict[Point, float] = {}
        for sweep, following in zip(sweeps, [*sweeps[1:], None], strict=False):
            seen = _between(sweep, following) if following else {}
            if not seen and sweep.revisit:
                seen = dict.fromkeys(sweep.gains, sweep.revisit)
            changes[sweep.begun] = last_seen = last_seen | seen
    return changes


def changes_seen(job: Job, events: list[Event]) -> Changes:
    return _changes(_sweeps(job, events))


def changes_within_sittings(job: Job, events: list[Event]) -> Changes:
    """What the source did on one day says nothing of another."""
    by_sitting = (groupby(sweeps, lambda sweep: sweep.sitting) for sweeps in _sweeps(job, events))
    return _changes([list(sweeps) for groups in by_sitting for _, sweeps in groups])


def no_changes(job: Job, events: list[Event]) -> Changes:
    return {}
