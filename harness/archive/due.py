"""When each sensor, and each of the lab's own certificates, falls due."""

import datetime
from collections import defaultdict

from harness.archive.past_runs import PastRun, Reference
from harness.words import name_key

SOON = datetime.timedelta(days=60)


def by_sensor(runs: list[PastRun]) -> list[list[PastRun]]:
    """Two makers may use one serial."""
    sensors = defaultdict(list)
    for run in runs:
        sensors[name_key(run.model), name_key(run.serial)].append(run)
    return list(sensors.values())


def due_of(runs: list[PastRun]) -> datetime.date | None:
    """Of one sensor. An invalid, incomplete or withdrawn run leaves the old mark in place; a failed one removes it."""
    judged = (run for run in reversed(runs) if run.counts or (run.verdict == "fail" and not run.simulated))
    return next((run.due for run in judged), None)


def expiring(runs: list[PastRun], today: datetime.date) -> list[Reference]:
    """By each item's latest certificate. One that lapsed long ago is left out: its item is no longer in use."""
    latest = {}
    known = {each for run in runs if not run.simulated for each in run.references}
    for each in sorted(known, key=lambda each: (each.valid_until, each)):
        latest[name_key(each.model), name_key(each.serial or each.name)] = each
    return [each for each in latest.values() if abs(each.valid_until - today) <= SOON]
