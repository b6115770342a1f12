"""What the standard's turn on the port and the DUT's have in common."""

from collections.abc import Mapping
from typing import NamedTuple, Protocol

from harness.bench.protection.sample import Sample
from harness.bench.station import prompts
from harness.bench.station.power_station import PowerStation
from harness.bench.station.sensors import LiveSensor
from harness.bench.sweeps.agreement import EARLIER_ONE_IS_ODD, noise_in_the_result
from harness.bench.sweeps.mating import Mating
from harness.bench.sweeps.port import Elapsed
from harness.bench.sweeps.progress import Progress
from harness.job.data.files import Point
from harness.job.model.bench import RfPath
from harness.journal.events import ConnectionBegun, PointMeasured
from harness.metrology.ratio import Connection
from harness.words import joined, words

_NEGLIGIBLE = 5e-4  # beside any standard's uncertainty


class Work(NamedTuple):
    """One connection that is still to be made."""

    path: RfPath
    number: int
    points: list[Point]


class Connections(Protocol):
    """What the journal holds so far."""

    def remaining(self) -> list[Work]: ...

    def connections(self, point: Point) -> list[tuple[ConnectionBegun, Connection]]:
        """Those that count."""

    def drop(
        self, connection: int, reason: str, *, standard_at_fault: bool = False, outvoted: bool = False
    ) -> None: ...


class Swept(NamedTuple):
    """One sweep that the standard levelled."""

    connection: int  # the event that began it
    samples: dict[Point, list[Sample]]
    waited: Mapping[Point, Elapsed] = {}  # for the source to come to rest

    @property
    def levelled(self) -> dict[Point, Sample]:
        return {point: samples[-1] for point, samples in self.samples.items()}


NO_SWEEP = Swept(0, {})


class SensorSweep:
    """One sensor's pass over the points of a connection."""

    def __init__(self, bench: PowerStation, work: Work, connections: Connections, progress: Progress) -> None:
        self._bench = bench
        self._job = bench.job
        self._work = work
        self._connections = connections
        self._progress = progress

    def _mate(self, sensor: LiveSensor, standard: Swept, *, is_doubted: bool = False) -> Mating:
        stage = words("Lần nối {n}/{of}", "Connection {n} of {of}", n=self._work.number, of=self._job.plan.connections)
        if is_doubted:
            stage = joined([stage, prompts.checking(sensor)], ". ")
        waited = standard.waited if sensor.role == "dut" else {}
        with self._progress.mating():
            mating = Mating(self._bench, self._work.path, sensor, stage, standard.levelled, waited)
        mating.port.place.points = self._work.points
        return mating

    def _note_readings(self, role: str, point: Point, readings: list[list[int]], noise: float = 0.0) -> None:
        self._bench.note(
            PointMeasured(
                sensor=role,
                frequency_hz=point.frequency,
                level_w=point.level,
                readings=readings,
                noise=noise if noise >= _NEGLIGIBLE else None,
            )
        )
        self._bench.points_met.add((role, point))

    def _note_point(self, mating: Mating, samples: list[Sample]) -> None:
        point, role = samples[0].point, mating.port.sensor.role
        unexplained = mating.counter.unexplained + mating.counter.zero_drift
        noise = noise_in_the_result(self._job, self._work.path, samples, unexplained)
        if self._work.path.standard.is_feedthrough:  # the two were read together
            self._note_readings("standard", point, [sample.events[1:] for sample in samples])
            self._note_readings(role, point, [sample.events[:1] for sample in samples], noise)
        else:
            self._note_readings(role, point, [sample.events for sample in samples], noise)
        self._progress.show(f"{role} {self._work.number}/{self._job.plan.connections}", samples[-1])

    def _others(self, point: Point) -> list[tuple[ConnectionBegun, Connection]]:
        return [pair for pair in self._connections.connections(point) if pair[0].number != self._work.number]

    def _factor(self, point: Point, ratio: float) -> float:
        """K, but for the mismatch."""
        return (
            self._work.path.standard.response(point.frequency) * ratio / self._job.dut.nominal_response(point.frequency)
        )

    def _drop_the_earlier(self, connection: int, *, standard_at_fault: bool) -> None:
        self._bench.operator.desk.tell(EARLIER_ONE_IS_ODD)
        self._connections.drop(
            connection, "two later matings disagree with it", standard_at_fault=standard_at_fault, outvoted=True
        )
