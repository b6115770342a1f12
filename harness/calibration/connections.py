"""The connections that the journal holds, for the sweep that adds to them."""

from itertools import takewhile

from harness.bench.sweeps.sensor_sweep import Work
from harness.calibration import remaining
from harness.job.data.files import Point
from harness.job.model.job import Job
from harness.journal.chain import Journal
from harness.journal.events import (
    ConnectionBegun,
    ConnectionFinished,
    Event,
    PowerRead,
    ReflectionFinished,
    SittingBegun,
    Superseded,
    of_kind,
)
from harness.metrology.ratio import Connection
from harness.operator.desk import Desk
from harness.result.measurements import Measurements
from harness.result.result import DRIFTED
from harness.result.rules import rules_of
from harness.result.selection import Selection


def dropped(
    events: list[Event], connection: int, reason: str, *, standard_at_fault: bool = False, outvoted: bool = False
) -> Superseded:
    own = takewhile(
        lambda event: not isinstance(event, ConnectionBegun | ConnectionFinished | SittingBegun), events[connection:]
    )
    readings = [event.n for event in of_kind(own, PowerRead)]
    return Superseded(
        connection=connection,
        readings=readings,
        reason=reason,
        standard_at_fault=standard_at_fault or None,
        outvoted=outvoted or None,
    )


def what_a_resume_drops(job: Job, events: list[Event]) -> list[Superseded]:
    drops = []
    cut = Measurements(job, events).cut_connection
    if cut:
        drops.append(dropped(events, cut.n, "the connection was cut"))
    reason = "it was measured before its sitting's opening answers"
    for work in rules_of(events).unopened_work(events):
        if isinstance(work, ReflectionFinished):
            drops.append(Superseded(readings=work.sweeps, reason=reason))
        elif work is not cut:
            drops.append(dropped(events, work.n, reason))
    return drops


class JournalConnections:
    """The connections that count, read from the journal."""

    def __init__(self, job: Job, selection: Selection, journal: Journal, desk: Desk) -> None:
        self._job = job
        self._selection = selection
        self._journal = journal
        self._desk = desk
        self._measured = Measurements(job, journal.events)

    def remaining(self) -> list[Work]:
        self._measured = Measurements(self._job, self._journal.events)
        for begun in self._measured.drifted:  # for good, so that later readings cannot make it count after all
            self.drop(begun.n, "the source drifted too far")
            self._desk.tell(DRIFTED)
        return remaining.connections(self._job, self._selection, self._measured)

    def connections(self, point: Point) -> list[tuple[ConnectionBegun, Connection]]:
        return [(self._measured.begun_at[point, each.number], each) for each in self._measured.connections(point)]

    def drop(self, connection: int, reason: str, *, standard_at_fault: bool = False, outvoted: bool = False) -> None:
        self._journal.note(
            dropped(self._journal.events, connection, reason, standard_at_fault=standard_at_fault, outvoted=outvoted)
        )
        self._measured = Measurements(self._job, self._journal.events)
