"""The readings of one mating, point by point. Doubts are raised while the sensor is on the port."""

import math
from collections.abc import Callable, Mapping
from typing import NamedTuple

import numpy as np

from harness.bench.protection.objections import Absent, Implausible, PathUnproven
from harness.bench.protection.sample import Sample
from harness.bench.station.power_station import PowerStation
from harness.bench.station.retry import retried
from harness.bench.station.sensors import LiveSensor
from harness.bench.sweeps.counting import Counter
from harness.bench.sweeps.first_signal import prove_the_mating
from harness.bench.sweeps.port import TAKEN_BACK, Elapsed, Port
from harness.instruments.scpi import InstrumentError
from harness.job.data.files import Point, point_name
from harness.job.model.bench import RfPath
from harness.journal.events import Doubted, Superseded
from harness.metrology.ratio import mean_and_deviation
from harness.operator.questions import TakenBack
from harness.words import Words, figure, words

REMEASUREMENTS = 5
_ZERO_DRIFT = 0.01  # of a point's readings; a smaller one just enters U
_CONNECTIONS = 3  # how often a sensor is asked for before the run stops
_BY_THE_STANDARD = Words(
    "DUT không thấy được tín hiệu yếu mà mọi bộ khuếch đại đều chịu được, nên chuẩn sẽ xác nhận tuyến đo trước.",
    "The DUT cannot see a signal so weak that every amplifier would survive it, so the standard proves the path first.",
)


class Doubt(NamedTuple):
    """Something that the operator may want to measure again."""

    kind: str
    text: Words


def relative_scatter(samples: list[Sample]) -> float:
    mean, deviation = mean_and_deviation(np.array([sample.reading.normalised for sample in samples]))
    return deviation / abs(mean)


def explained_scatter(samples: list[Sample]) -> float:
    """The most that the sensors' noise and last digits give."""
    return 3.5 * samples[0].relative_noise + samples[0].relative_step


class Mating:
    """One sensor's stay on the test port. Making one has the sensor put on the port."""

    def __init__(
        self,
        bench: PowerStation,
        path: RfPath,
        sensor: LiveSensor,
        stage: Words,
        levelled: Mapping[Point, Sample],
        standard_waited: Mapping[Point, Elapsed],
        precision: float | None = None,
    ) -> None:
        bench.mate(sensor, path, stage, precision)
        self.port = Port(bench, path, sensor, levelled)
        self.port.precision = precision or bench.precision
        self.counter = Counter(self.port, standard_waited)
        self._bench = bench
        self._stage = stage
        self._accepted: set[str] = set()
        self._has_relearned = False

    def measure(
        self,
        point: Point,
        count: int,
        first: Callable[[], Sample],
        doubt: Callable[[list[Sample]], Doubt | None] = lambda _: None,
        *,
        is_last: bool = False,
    ) -> list[Sample]:
        """`first` brings the generator to its setting."""
        tries, self.counter.ends_the_sweep = 1, is_last
        while True:
            before = len(self.port.events)
            samples = self._take(point, count, first)
            if self._may_be_noise(samples):
                self.supersede("measured again with more averages", before)
                continue
            doubted = self._drift(point) or self._scatter(point, samples) or doubt(samples)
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
                return self._counted(point, count, first)
            except (InstrumentError, Implausible):
                port.source.require_undisturbed()  # it may be the watchdog that took RF away
                raise

        def restore() -> None:
            port.source.off()
            self.supersede("an instrument was lost or disturbed", before)
            port.restore()

        return retried(attempt, self._bench.note, restore)

    def _counted(self, point: Point, count: int, first: Callable[[], Sample]) -> list[Sample]:
        """A sensor that proves not to be there is asked for again."""
        port, asked = self.port, 1
        while True:
            began = port.place.began = len(port.events)
            try:
                if not port.forecaster.last:
                    port.renew_zeros()
                    prove_the_mating(port, point)
                return self.counter.count(first(), count)
            except TakenBack:
                port.source.off()  # the setting may rest on that reading, so it is reached from below again
                self.supersede(TAKEN_BACK, began)
                port.forget()
            except Absent as absent:
                if asked == _CONNECTIONS:
                    raise
                asked += 1
                self._ask_again(port.monitor if absent.is_the_monitor and port.monitor else port.sensor)
            except PathUnproven:
                standard = self._bench.standards.get(port.path.name)
                if not standard or standard is port.sensor or port.path.standard.is_feedthrough:
                    raise
                self._prove_the_path(standard, point)
            finally:
                port.place.began = None

    def _prove_the_path(self, standard: LiveSensor, point: Point) -> None:
        self.port.source.off()
        self._bench.operator.desk.tell(_BY_THE_STANDARD)
        witness = Mating(self._bench, self.port.path, standard, self._stage, {}, {}).port
        prove_the_mating(witness, point)
        self._mate_again(self.port.sensor)

    def _ask_again(self, sensor: LiveSensor) -> None:
        self.port.source.off()
        self._bench.operator.desk.tell(
            words(
                "{sensor} không thấy tín hiệu, hoặc thấy quá ít. Có phải nối nhầm đầu đo hay nhầm cổng, hay nối lỏng?",
                "{sensor} sees no signal, or far too little. Is the wrong sensor on the port, or is it loose?",
                sensor=sensor.title,
            )
        )
        self._mate_again(sensor)

    def _mate_again(self, sensor: LiveSensor) -> None:
        self._bench.mate(sensor, self.port.path, self._stage, self.port.precision)
        self.port.forget()

    def _scatter_limit(self, samples: list[Sample]) -> float:
        """The plan's limit is for what the sensors' noise and last digits do not explain."""
        return math.hypot(self._bench.job.plan.scatter_limit, explained_scatter(samples))

    def _may_be_noise(self, samples: list[Sample]) -> bool:
        """Before the operator is asked, each of two causes is tried once."""
        level, excess = samples[0].point.level, relative_scatter(samples) / max(self._scatter_limit(samples), 1e-9)
        sensors = [each for each in (self.port.sensor, self.port.monitor) if each and not each.by_hand]
        if excess <= 1:
            return False
        if not self._has_relearned and any(
            each.noise.may_be_hidden or each.averages > each.noise.base for each in sensors
        ):
            self._has_relearned = True
            self.port.source.off()
            self.port.restore(thoroughly=True)
            return True
        # A sensor with two ranges is noisier on its upper one than its zero shows.
        if excess < 3 and level not in self.counter.more_averages and any(s.averages < s.noise.most for s in sensors):
            self.counter.more_averages.add(level)
            return True
        return False

    def _drift(self, point: Point) -> Doubt | None:
        if self.counter.zero_drift <= _ZERO_DRIFT:
            return None
        text = words(
            "Điểm không của cầu đo trôi {drift} số chỉ tại {point}. Hãy chờ đầu đo ổn định nhiệt độ",
            "The bridge's zero drifted by {drift} of the reading at {point}. Let the mount's temperature settle",
            drift=figure(self.counter.zero_drift * 100, "%", ".3g"),
            point=point_name(point),
        )
        return Doubt("zero", text)

    def _scatter(self, point: Point, samples: list[Sample]) -> Doubt | None:
        scatter, limit = relative_scatter(samples), self._scatter_limit(samples)
        if scatter <= limit:
            return None
        text = words(
            "Số chỉ của {sensor} tại {point} phân tán {scatter} (giới hạn {limit})",
            "The readings of {sensor} at {point} scatter by {scatter} (limit {limit})",
            sensor=self.port.sensor.title,
            point=point_name(point),
            scatter=figure(scatter * 100, "%", ".3g"),
            limit=figure(limit * 100, "%", ".3g"),
        )
        return Doubt("scatter", text)
