"""The readings of one point that count: settled, at rest, and from a sensor that is still alive."""

from collections.abc import Mapping
from statistics import fmean

from harness.bench.protection.objections import Objection, Reason
from harness.bench.protection.sample import Sample
from harness.bench.sweeps.port import Averages, Elapsed, Port
from harness.bench.sweeps.settling import LARGE_STEP, comes_to_rest, creeps, fine_for
from harness.job.data.files import Point
from harness.limits import SOURCE_DRIFT
from harness.operator.questions import TakenBack
from harness.units import to_db

_LIFE_SIGN = 1.0  # dB


class Counter:
    """Takes one mating's counted readings.

    With no monitor, a source that creeps must meet the DUT as it met the standard. So the standard's sweep notes in
    `waited` how long it took to come to rest, and the DUT's waits as long.
    """

    def __init__(self, port: Port, standard_waited: Mapping[Point, Elapsed]) -> None:
        self.waited: dict[Point, Elapsed] = {}
        self.unexplained = 0.0  # the DUT's relative creep beyond the standard's, which may have been the source's
        self.zero_drift = 0.0  # of the thermistor bridges, as a share of the last point's readings
        self.more_averages: set[float] = set()  # the levels that need more than the noise at the zero says
        self.ends_the_sweep = False
        self._port = port
        self._standard_waited = standard_waited
        self._is_exposed = port.model.gain > 0 and not port.monitor  # to an amplifier's warming
        self._last: Sample | None = None  # that counted
        self._has_shown_noise = False

    def count(self, first: Sample, count: int) -> list[Sample]:
        """That many readings at the setting of `first`, which was the last reading."""
        port, point = self._port, first.point
        begins_a_level = not port.sensor.by_hand and (
            not self._last
            or (port.has_a_bridge and self._is_exposed)  # RF was off for its zero
            or abs(first.incident / self._last.incident - 1) > LARGE_STEP
        )
        first = self._as_late_as_the_standard(first)
        if begins_a_level and self._is_exposed and port.sensor.role == "standard":
            first, begins_a_level = self._at_rest(first), False
        averages = port.averages(point, port.precision)
        if point.level in self.more_averages:
            averages = {sensor: min(16 * each, sensor.noise.most) for sensor, each in averages.items()}
        samples = self._read(first, count, averages)
        if begins_a_level and creeps([each.reading.normalised for each in samples], samples[0].relative_noise):
            samples = self._read(self._at_rest(samples[-1]), count, averages)
        port.source.confirm_output()
        self._require_alive(samples)
        self.zero_drift = port.renew_zeros(samples[-1])
        return samples

    def _read(self, first: Sample, count: int, averages: Averages) -> list[Sample]:
        port, fine = self._port, fine_for(count)
        if port.unsettled > fine:
            first = port.accepted(port.settled(port.read(first.point, first.dbm, port.last_averages), fine))
        samples = [first] if averages == port.last_averages else []
        try:
            while len(samples) < count:
                port.place.count = len(samples) + 1, count
                try:
                    samples.append(port.accepted(port.read(first.point, first.dbm, averages)))
                except TakenBack:
                    if len(samples) < 2:  # the level was set by it, so the point begins again
                        raise
                    port.take_back(samples.pop().events)
                    port.forecaster.add(samples[-1])
        finally:
            port.place.count = None
        return self._above_the_noise(samples)

    def _above_the_noise(self, samples: list[Sample]) -> list[Sample]:
        for sample in samples:
            if sample.shown.watts <= 0 or (sample.monitor and not sample.monitor.sees_a_signal):
                self._port.source.confirm_output()
                raise self._port.stop(Objection(Reason.LOST_IN_NOISE, sample.shown.watts > 0), sample)
        return samples

    def _as_late_as_the_standard(self, sample: Sample) -> Sample:
        port = self._port
        if not (waited := self._standard_waited.get(sample.point)) or port.sensor.by_hand:
            return sample
        port.wait(max(waited.seconds - port.elapsed.seconds, 0))
        while True:
            sample = port.accepted(port.read(sample.point, sample.dbm))
            if port.elapsed.readings >= waited.readings:
                return sample

    def _at_rest(self, start: Sample) -> Sample:
        port, taken, averages = self._port, [start], self._port.rough_averages(start.point)

        def read(more: int) -> list[float]:
            taken.extend(port.accepted(port.read(start.point, start.dbm, averages)) for _ in range(more))
            if any(each.monitor and each.monitor.watts <= 0 for each in taken):
                self._above_the_noise(taken)
            return [each.reading.normalised for each in taken[-more:]]

        has_come_to_rest = comes_to_rest(read)
        values = [each.reading.normalised for each in taken]
        change = fmean(values[-4:]) / fmean(values[:4])
        if not has_come_to_rest or (self._is_exposed and to_db(change) not in SOURCE_DRIFT):
            raise port.stop(Objection(Reason.UNSETTLED), taken[-1])
        if port.sensor.role == "standard" and not port.monitor:
            self.waited[start.point] = port.elapsed
        elif self._is_exposed:
            self.unexplained += abs(change - 1)
        return taken[-1]

    def _require_alive(self, samples: list[Sample]) -> None:
        """The same digits at a new point come from a coarse meter, or from a frozen one. Only the first follows a step.

        Where digits always repeat, one such step at the sweep's end serves for all its points.
        """
        digits = {each.shown.watts for each in samples}
        last, self._last = self._last, samples[-1]
        self._has_shown_noise |= len(digits) > 1
        repeats = last is not None and digits == {last.shown.watts} and not self._port.sensor.by_hand
        if repeats and (self._has_shown_noise or self.ends_the_sweep):
            self._port.sample(self._last.point, self._last.dbm - _LIFE_SIGN)
