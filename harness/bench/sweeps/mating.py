"""The readings of one mating, point by point. Doubts are raised while the sensor is on the port."""

from collections.abc import Callable, Mapping
from typing import NamedTuple

import numpy as np

from harness.bench.protection.objections import Implausible
from harness.bench.protection.sample import Sample
from harness.bench.station.power_station import PowerStation
from harness.bench.station.retry import retried
from harness.bench.station.sensors import LiveSensor
from harness.bench.sweeps.port import Absent, Port
from harness.instruments.scpi import InstrumentError
from harness.job.data.files import Point, point_name
from harness.job.model.bench import RfPath
from harness.journal.events import Doubted, Superseded
from harness.metrology.ratio import mean_and_deviation
from harness.words import Words, figure, words

REMEASUREMENTS = 5
_CONNECTIONS = 3  # how often a sensor is asked for before the run stops


class Doubt(NamedTuple):
    """Something that the operator may want to measure again."""

    kind: str
    text: Words


def relative_scatter(samples: list[Sample]) -> float:
    mean, deviation = mean_and_deviation(np.array([sample.reading.normalised for sample in samples]))
    return deviation / mean


class Mating:
    """Making one has the sensor put on the port."""

    def __init__(
        self, bench: PowerStation, path: RfPath, sensor: LiveSensor, levelled: Mapping[Point, Sample], stage: Words
    ) -> None:
        bench.mate(sensor, path, stage)
        self.port = Port(bench, path, sensor, levelled)
        self._bench = bench
        self._stage = stage
        self._accepted: set[str] = set()

    def measure(
        self,
        point: Point,
        count: int,
        first: Callable[[], Sample],
        doubt: Callable[[list[Sample]], Doubt | None] = lambda _: None,
    ) -> list[Sample]:
        """`first` brings the generator to its setting."""
        tries = 1
        while True:
            before = len(self.port.events)
            samples = self._take(point, count, first)
            doubted = self._scatter(point, samples) or doubt(samples)
            if doubted is None or not self.wants_again(doubted):
                return samples
            self.supersede("measured again", before)
            if tries == REMEASUREMENTS:
                raise Implausible(doubted.text)
            tries += 1
            self.port.forget()  # the operator may have touched the connectors

    def wants_again(self, doubt: Doubt) -> bool:
        """One "no" serves for the rest of this mating."""
        if doubt.kind in self._accepted:
            self._bench.note(Doubted(vi=doubt.text.vi, en=doubt.text.en, measured_again=False))
            return False
        again = self._bench.operator.wants_again(doubt.text)
        if not again:
            self._accepted.add(doubt.kind)
        return again

    def supersede(self, reason: str, since: int = 0) -> None:
        self._bench.note(Superseded(readings=self.port.events[since:], reason=reason))

    def _take(self, point: Point, count: int, first: Callable[[], Sample]) -> list[Sample]:
        port, before = self.port, len(self.port.events)

        def attempt() -> list[Sample]:
            try:
                if not port.forecaster.last:
                    self._greet(point)
                return port.counted(first(), count)
            except (InstrumentError, Implausible):
                port.source.require_undisturbed()  # it may be the watchdog that took RF away
                raise

        def restore() -> None:
            port.source.off()
            self.supersede("an instrument was lost or disturbed", before)
            port.restore()

        return retried(attempt, self._bench.note, restore)

    def _greet(self, point: Point) -> None:
        for asked in range(1, _CONNECTIONS + 1):
            try:
                self.port.greet(point)
                return
            except Absent as absent:
                if asked == _CONNECTIONS:
                    raise
                self.port.source.off()
                self._bench.operator.desk.tell(
                    words(
                        "Không thấy tín hiệu trên {sensor}. Có phải nối nhầm đầu đo, hay chỗ nối bị lỏng?",
                        "{sensor} sees no signal. Is the wrong sensor on the port, or is it loose?",
                        sensor=absent.sensor.title,
                    )
                )
                self._bench.mate(absent.sensor, self.port.path, self._stage)
                self.port.forget()

    def _scatter(self, point: Point, samples: list[Sample]) -> Doubt | None:
        scatter, limit = relative_scatter(samples), self._bench.job.plan.scatter_limit
        if scatter <= limit:
            return None
        text = words(
            "Số chỉ của {sensor} tại {point} phân tán {scatter} (giới hạn {limit})",
            "The readings of {sensor} at {point} scatter by {scatter} (limit {limit})",
            sensor=self.port.sensor.title,
            point=point_name(point),
            scatter=figure(scatter * 100, "%", ".3g"),
            limit=figure(limit * 100, "%"),
        )
        return Doubt("scatter", text)
