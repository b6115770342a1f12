"""The readings that count: those of finished connections, or of the job's recorded tables."""

import math
from collections import defaultdict
from statistics import fmean
from typing import NamedTuple

from harness.job.data.files import Point
from harness.job.model.job import Job
from harness.journal.events import (
    ConnectionBegun,
    ConnectionFinished,
    Event,
    PointMeasured,
    PowerRead,
    RecordedTaken,
    ReflectionFinished,
    ReflectionSwept,
    Superseded,
    numbered,
)
from harness.limits import SOURCE_DRIFT
from harness.metrology.phasor import Phasor
from harness.metrology.ratio import Connection, Reading, connection_ratio, farther_camp
from harness.metrology.swr import Reflection, mean_reflection
from harness.result.rules import Rules, rules_of
from harness.units import to_db

# A smaller drift than this share of the standard's own uncertainty cannot be told from the scatter of matings.
_NEGLIGIBLE = 1 / 5
# Two sensors of one model, or two pads, differ by less. So an outvoted connection nearer than this may be the true one.
SURELY_MATED_BADLY = 0.08
_BY_CHANCE = 4  # standard deviations
_COVERED_BY_THE_SCATTER = 3  # of so few connections, twice the deviation of the mean reaches each one


class Finished(NamedTuple):
    """A finished connection, with its readings at each point."""

    begun: ConnectionBegun
    points: dict[Point, Connection]


class Measurements:
    """The readings and sweeps of a run that count towards its result."""

    def __init__(self, job: Job, events: list[Event], rules: Rules | None = None) -> None:
        self._job = job
        self._events = events
        self._sweeps: dict[float, list[Phasor]] = {}
        self._interpolated: dict[float, bool] = {}  # the VNA's correction
        self._recorded: set[str] = set()
        self.cut_connection: ConnectionBegun | None = None  # begun, and neither finished nor superseded
        self.drifted: list[ConnectionBegun] = []  # finished, but the source moved too far for them to count
        self.drift_unseen: set[Point] = set()
        self._live: dict[Point, dict[int, Connection]] = defaultdict(dict)
        self.begun_at: dict[tuple[Point, int], ConnectionBegun] = {}  # for each connection's number at each point
        self.outvoted: list[Finished] = []
        self.in_two_camps: list[Point] = []
        self._rules = rules or rules_of(events)
        changes = self._rules.source_drift(job, events)
        for finished in self._read(events):
            self._take_connection(finished, changes.get(finished.begun.n))
        for point, connections in self._live.items():
            self._drop_negligible_drift(point, connections)
            self._allow_for_the_outvoted(point, connections)

    def _read(self, events: list[Event]) -> list[Finished]:
        finished: dict[int, Finished] = {}
        sweeps: dict[int, list[ReflectionSwept]] = {}
        points: dict[Point, dict[str, list[Reading]]] = {}
        noise: dict[Point, dict[str, float]] = {}
        for event in events:
            match event:
                case PowerRead():
                    pass  # the commonest, so it is ruled out first
                case ConnectionBegun():
                    self.cut_connection, points, noise = event, defaultdict(dict), defaultdict(dict)
                case PointMeasured():
                    point = Point(event.frequency_hz, event.level_w)
                    points[point][event.sensor] = [self._reading(*numbers) for numbers in event.readings]
                    noise[point][event.sensor] = event.noise or 0.0
                case ConnectionFinished() if self.cut_connection:
                    begun, self.cut_connection = self.cut_connection, None
                    pairs = {
                        p: Connection(begun.number, each["standard"], each["dut"], noise=math.hypot(*noise[p].values()))
                        for p, each in points.items()
                    }
                    finished[begun.n] = Finished(begun, pairs)
                case Superseded() if event.connection:
                    if (dropped := finished.pop(event.connection, None)) and event.outvoted:
                        self.outvoted.append(dropped)
                    if self.cut_connection and self.cut_connection.n == event.connection:
                        self.cut_connection = None
                case Superseded() if event.readings:
                    sweeps.pop(event.readings[0], None)
                case ReflectionFinished():
                    sweeps[event.sweeps[0]] = [numbered(events, number, ReflectionSwept) for number in event.sweeps]
                case RecordedTaken():
                    self._recorded.add(event.what)
        for each in sweeps.values():
            self._take_sweeps(each)
        return list(finished.values())

    def _take_connection(self, finished: Finished, changes: dict[Point, float] | None) -> None:
        """`changes` is None where drift does not matter. The DUT was read half a connection after the standard."""
        if changes is not None:
            if any(self._is_too_far(changes.get(point, 1), each) for point, each in finished.points.items()):
                self.drifted.append(finished.begun)
                return
            is_lone = self._job.plan.connections == 1  # clause 7.2 then speaks for all points from one
            self.drift_unseen |= {point for point in finished.points if is_lone or point not in changes}
        for point, connection in finished.points.items():
            drift = math.sqrt(changes.get(point, 1)) - 1 if changes else 0.0
            self._live[point][connection.number] = connection._replace(drift=drift)
            self.begun_at[point, connection.number] = finished.begun

    def _is_too_far(self, change: float, connection: Connection) -> bool:
        """Beyond what the noise of the two connections that show it could give."""
        by_noise = to_db(1 + _BY_CHANCE * connection.noise * math.sqrt(2 * self._job.plan.connections))
        return max(abs(to_db(change)) - by_noise, 0) not in SOURCE_DRIFT

    def _drop_negligible_drift(self, point: Point, connections: dict[int, Connection]) -> None:
        drift = fmean(each.drift for each in connections.values())
        if drift:
            certified = self._job.path_of[point].standard.at(point.frequency).lines[0].uncertainty
            if abs(drift) < certified * _NEGLIGIBLE:
                connections.update({number: each._replace(drift=0.0) for number, each in connections.items()})

    def distance(self, dropped: Finished, point: Point) -> float:
        """Of a dropped connection's ratio from that of the ones that count, relative to theirs."""
        if point not in dropped.points or not self._live.get(point):
            return 0.0
        kept = fmean(connection_ratio(each) / (1 + each.drift) for each in self._live[point].values())
        return connection_ratio(dropped.points[point]) / kept - 1

    def _allow_for_the_outvoted(self, point: Point, connections: dict[int, Connection]) -> None:
        distances = [abs(self.distance(dropped, point)) for dropped in self.outvoted]
        distance = max((each for each in distances if each < SURELY_MATED_BADLY), default=0.0)
        may_be_split = self._rules.allows_for_camps and len(connections) > _COVERED_BY_THE_SCATTER
        if may_be_split and (camp := farther_camp(list(connections.values()))):
            self.in_two_camps.append(point)
            distance = max(distance, camp)
        if distance:
            connections.update({number: each._replace(outvoted=distance) for number, each in connections.items()})

    def _reading(self, number: int, monitor_number: int | None = None) -> Reading:
        own = numbered(self._events, number, PowerRead)
        if monitor_number is None:
            return Reading(own.watts, resolution=own.resolution_w or 0.0)
        monitor = numbered(self._events, monitor_number, PowerRead)
        return Reading(own.watts, monitor.watts, own.resolution_w or 0.0, monitor.resolution_w or 0.0)

    def _take_sweeps(self, sweeps: list[ReflectionSwept]) -> None:
        between = {frequency for each in sweeps for frequency in each.interpolated_hz or ()}
        for row, frequency in enumerate(sweeps[0].frequencies_hz):
            self._sweeps[frequency] = [Phasor.of(complex(s.real[row], s.imaginary[row])) for s in sweeps]
            self._interpolated[frequency] = frequency in between

    def connections(self, point: Point) -> list[Connection]:
        if table := self._job.recorded_readings:
            return table.at(point) if "readings" in self._recorded else []
        return [connection for _, connection in sorted(self._live.get(point, {}).items())]

    def is_complete(self, point: Point) -> bool:
        wanted = 1 if self._job.recorded_readings else self._job.plan.connections
        return len(self.connections(point)) >= wanted

    def reflection(self, frequency: float) -> Reflection | None:
        if file := self._job.recorded_reflection:
            return file.at(frequency) if "reflection" in self._recorded else None
        if frequency not in self._sweeps:
            return None
        return mean_reflection(self._sweeps[frequency])._replace(interpolated=self._interpolated[frequency])

    def sweeps(self) -> dict[float, list[Phasor]]:
        """The raw rows behind every reflection."""
        if (file := self._job.recorded_reflection) and "reflection" in self._recorded:
            around = (file.sweeps_around(frequency) for frequency in self._job.plan.measured_frequencies)
            return {frequency: sweeps for rows in around for frequency, sweeps in rows.items()}
        return dict(sorted(self._sweeps.items()))
