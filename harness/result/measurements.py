"""The readings that count: those of finished connections, or of the job's recorded tables."""

from collections import defaultdict

from harness.job.data_files import Point
from harness.job.job_file import Job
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
from harness.metrology.phasor import Phasor
from harness.metrology.ratio import Connection, Reading
from harness.metrology.swr import Reflection, mean_reflection


class Measurements:
    def __init__(self, job: Job, events: list[Event]) -> None:
        self._job = job
        self._events = events
        self._live: dict[Point, dict[int, Connection]] = defaultdict(dict)
        self._sweeps: dict[float, list[Phasor]] = {}
        self._recorded: set[str] = set()
        self.cut_connection: ConnectionBegun | None = None  # begun, and neither finished nor superseded
        points: dict[Point, dict[str, list[Reading]]] = {}
        for event in events:
            match event:
                case ConnectionBegun():
                    self.cut_connection, points = event, defaultdict(dict)
                case PointMeasured():
                    point = Point(event.frequency_hz, event.level_w)
                    points[point][event.sensor] = [self._reading(*numbers) for numbers in event.readings]
                case ConnectionFinished() if self.cut_connection:
                    number, self.cut_connection = self.cut_connection.number, None
                    for point, sensors in points.items():
                        self._live[point][number] = Connection(number, sensors["standard"], sensors["dut"])
                case Superseded() if event.connection:
                    self.cut_connection = None
                case ReflectionFinished():
                    self._take_sweeps([numbered(events, number, ReflectionSwept) for number in event.sweeps])
                case RecordedTaken():
                    self._recorded.add(event.what)

    def _reading(self, number: int, monitor_number: int | None = None) -> Reading:
        own = numbered(self._events, number, PowerRead)
        if monitor_number is None:
            return Reading(own.watts, resolution=own.resolution_w or 0.0)
        monitor = numbered(self._events, monitor_number, PowerRead)
        return Reading(own.watts, monitor.watts, own.resolution_w or 0.0, monitor.resolution_w or 0.0)

    def _take_sweeps(self, sweeps: list[ReflectionSwept]) -> None:
        for row, frequency in enumerate(sweeps[0].frequencies_hz):
            self._sweeps[frequency] = [Phasor.of(complex(s.real[row], s.imaginary[row])) for s in sweeps]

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
        return mean_reflection(self._sweeps[frequency]) if frequency in self._sweeps else None

    def sweeps(self) -> dict[float, list[Phasor]]:
        """The raw rows behind every reflection."""
        if (file := self._job.recorded_reflection) and "reflection" in self._recorded:
            around = (file.sweeps_around(frequency) for frequency in self._job.plan.measured_frequencies)
            return {frequency: sweeps for rows in around for frequency, sweeps in rows.items()}
        return dict(sorted(self._sweeps.items()))
