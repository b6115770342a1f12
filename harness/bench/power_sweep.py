"""7.3.2: connections of the standard and the DUT, each sensor mated once for a whole sweep."""

import time
from collections.abc import Callable
from datetime import timedelta
from typing import NamedTuple

import numpy as np

from harness.bench.levelling import level
from harness.bench.port import Implausible, Port, Sample
from harness.bench.retry import retried
from harness.bench.rf_bench import RfBench
from harness.bench.sensors import LiveSensor
from harness.job.bench_file import RfPath
from harness.job.data_files import Point, point_name
from harness.journal.events import ConnectionBegun, ConnectionFinished, Doubted, PointMeasured, Superseded
from harness.limits import PLAUSIBLE_CAL_FACTOR
from harness.metrology.ratio import mean_and_deviation, mean_normalised
from harness.words import Words, figure, watts, words

REMEASUREMENTS = 5


class Work(NamedTuple):
    """One connection that is still to be made."""

    path: RfPath
    number: int
    points: list[Point]


class Doubt(NamedTuple):
    kind: str
    text: Words


def relative_scatter(samples: list[Sample]) -> float:
    mean, deviation = mean_and_deviation(np.array([sample.reading.normalised for sample in samples]))
    return deviation / mean


class Sweeper:
    """Takes the readings of one mating, point by point, and raises doubts while the sensor is on the port."""

    def __init__(self, port: Port, readings: int) -> None:
        self._port = port
        self._readings = readings
        self._bench = port.bench
        self._accepted: set[str] = set()
        self._greeted = False

    def measure(
        self, point: Point, first: Callable[[], Sample], doubt: Callable[[list[Sample]], Doubt | None]
    ) -> list[Sample]:
        for _ in range(REMEASUREMENTS):
            before = len(self._port.events)

            def restore(before: int = before) -> None:
                self._port.source.off()
                self._supersede(before, "link lost")
                self._port.restore()

            samples = retried(lambda: self._take(point, first), self._bench.note, restore)
            doubted = self._scatter(point, samples) or doubt(samples)
            if doubted is None:
                return samples
            if doubted.kind in self._accepted:
                self._bench.note(Doubted(vi=doubted.text.vi, en=doubted.text.en, measured_again=False))
                return samples
            if not self._bench.operator.wants_again(doubted.text):
                self._accepted.add(doubted.kind)  # one "no" serves for the rest of this mating
                return samples
            self._supersede(before, "measured again")
            self._greeted = False  # the operator may have touched the connectors
            self._port.forget()
        assert doubted
        raise Implausible(doubted.text)

    def _take(self, point: Point, first: Callable[[], Sample]) -> list[Sample]:
        port = self._port
        if not self._greeted:
            port.greet(point)
            self._greeted = True
        samples = [first()]
        samples += [port.sample(point, samples[0].dbm) for _ in range(self._readings - 1)]
        port.source.check()  # it must still have been levelled at the last reading
        return samples

    def _supersede(self, before: int, reason: str) -> None:
        self._bench.note(Superseded(readings=self._port.events[before:], reason=reason))

    def _scatter(self, point: Point, samples: list[Sample]) -> Doubt | None:
        scatter, limit = relative_scatter(samples), self._bench.job.plan.scatter_limit
        if scatter <= limit:
            return None
        text = words(
            "Số chỉ của {sensor} tại {point} phân tán {scatter} (giới hạn {limit})",
            "The readings of {sensor} at {point} scatter by {scatter} (limit {limit})",
            sensor=self._port.sensor.title,
            point=point_name(point),
            scatter=figure(scatter * 100, "%", ".3g"),
            limit=figure(limit * 100, "%"),
        )
        return Doubt("scatter", text)


class PowerSweep:
    def __init__(self, bench: RfBench, work: list[Work]) -> None:
        self._bench = bench
        self._work = work
        self._settings: dict[Point, float] = {}  # dBm, from the last levelling
        self._total = 2 * sum(len(each.points) for each in work)
        self._done = 0
        self._seconds = 0.0

    def run(self) -> None:
        bench = self._bench
        for work in self._work:
            bench.ready_monitor(work.path)
            bench.note(ConnectionBegun(path=work.path.name, number=work.number))
            standard = self._sweep(work, bench.standards[work.path.name], {})
            self._sweep(work, bench.dut, standard)
            bench.note(ConnectionFinished())
        bench.operator.desk.progress("")

    def _sweep(self, work: Work, sensor: LiveSensor, standard: dict[Point, float]) -> dict[Point, float]:
        """Returns each point's mean reading. `standard` holds those of the standard, in the DUT's turn."""
        self._bench.mate(sensor, work.path)
        port = Port(self._bench, work.path, sensor)
        sweeper = Sweeper(port, self._bench.job.plan.readings)
        means = {}
        with port.source.session():
            for point in work.points:
                started = time.monotonic()
                samples = self._point(port, sweeper, point, standard.get(point))
                self._bench.note(
                    PointMeasured(
                        sensor=sensor.role,
                        frequency_hz=point.frequency,
                        level_w=point.level,
                        readings=[sample.events for sample in samples],
                    )
                )
                self._settings[point] = samples[0].dbm
                means[point] = mean_normalised([sample.reading for sample in samples])
                self._show(work, sensor, point, samples[-1], time.monotonic() - started)
        return means

    def _point(self, port: Port, sweeper: Sweeper, point: Point, standard: float | None) -> list[Sample]:
        if standard is None:
            return sweeper.measure(point, lambda: level(port, point, self._settings.get(point)), lambda _: None)

        def implausible(samples: list[Sample]) -> Doubt | None:
            ratio = mean_normalised([sample.reading for sample in samples]) / standard
            if (k := port.path.standard.at(point.frequency).k * ratio) in PLAUSIBLE_CAL_FACTOR:
                return None
            why = PLAUSIBLE_CAL_FACTOR.explain(k)
            return Doubt("factor", words("{point}: {why}", "{point}: {why}", point=point_name(point), why=why))

        return sweeper.measure(point, lambda: port.sample(point, self._settings[point]), implausible)

    def _show(self, work: Work, sensor: LiveSensor, point: Point, sample: Sample, seconds: float) -> None:
        self._done += 1
        self._seconds += seconds
        left = timedelta(seconds=round(self._seconds / self._done * (self._total - self._done)))
        self._bench.operator.desk.progress(
            f"{self._done}/{self._total}  {sensor.role} #{work.number}  {point_name(point)}: "
            f"{watts(sample.reading.power)}  còn / left {left}"
        )
