"""One sensor on a test port. It sets, reads and journals; the rules of `protection/` judge each step."""

import math
import time
from collections.abc import Mapping
from functools import cache

from harness.bench.protection import approach, level_limits, plausibility
from harness.bench.protection.forecast import Forecaster
from harness.bench.protection.objections import Implausible, Objection, Reason
from harness.bench.protection.port_model import PortModel
from harness.bench.protection.sample import Sample
from harness.bench.station.paired_reading import Indication, read_together
from harness.bench.station.power_station import PowerStation
from harness.bench.station.retry import TRIES
from harness.bench.station.sensors import LiveSensor
from harness.bench.station.setup_state import Disturbed
from harness.bench.sweeps.settling import ROUGH, Settling, creeps, fine_for, tail_has_died
from harness.job.data.files import Point
from harness.job.model.bench import RfPath
from harness.journal.events import PowerRead
from harness.metrology.ratio import Reading
from harness.units import to_dbm, to_watts
from harness.words import Words

_FEWEST_DIGITS = 10  # steps of a hand-read display; a lower reading tells nothing
_MOST_REPEATS = 40
_HAND_READING = 120.0  # s that RF may stay on for a person to read a display
_UNIT_SLIP = 100.0  # times more or less than was due
_UNLIKELY = Words(
    "Số chỉ này không hợp lý. Hãy xem lại các chữ số và đơn vị, rồi nhập lại.",
    "That reading is unlikely. Check its digits and its unit, and type it again.",
)


class Absent(Implausible):
    """The first weak reading shows that a sensor is not on its port."""

    def __init__(self, sensor: LiveSensor, stop: Implausible) -> None:
        super().__init__(stop.words)
        self.sensor = sensor


def _model(bench: PowerStation, path: RfPath, role: str, monitor: LiveSensor | None) -> PortModel:
    standard, dut = path.standard, bench.job.dut
    return PortModel(
        role=role,
        gain=path.gain or 0.0,
        gain_spread=abs(path.gain_spread),
        response=cache(dut.nominal_response if role == "dut" else lambda frequency: standard.at(frequency).k),
        max_power=cache(standard.max_power_at_port) if role == "standard" else lambda _: dut.sensor.max_power,
        monitor_share=cache(path.monitor_share),
        monitor_max_power=(monitor.max_power if monitor else None) or math.inf,
        is_feedthrough=monitor is not None and standard.is_feedthrough,
        lowest_dbm=bench.source.lowest,
    )


class Port:
    """One mating of a sensor, read together with the path's monitor."""

    def __init__(self, bench: PowerStation, path: RfPath, sensor: LiveSensor, levelled: Mapping[Point, Sample]) -> None:
        """`levelled` holds the standard's readings from its last sweep."""
        self.bench = bench
        self.source = bench.source
        self.path = path
        self.sensor = sensor
        self.monitor = bench.watcher(path) if bench.monitored_path is path else None
        self.model = _model(bench, path, sensor.role, self.monitor)
        self.events: list[int] = []
        self._levelled = levelled
        self._sensors = [each for each in (sensor, self.monitor) if each]
        self.forget()

    def forget(self) -> None:
        """Earlier readings prove nothing once a connector may have been touched."""
        self.forecaster = Forecaster(self.model, self._levelled)
        self._settling = {each: Settling() for each in self._sensors if not each.by_hand}

    def restore(self) -> None:
        """After a lost link or a pause, when any instrument may have forgotten its settings."""
        self.source.configure()
        for sensor in self._sensors:
            sensor.zero()
        self.forget()

    def sample(self, point: Point, dbm: float) -> Sample:
        """A roughly settled reading at this setting, which is reached from below where that is needed."""
        dbm, met_before = self.model.settable(dbm), (self.sensor.role, point) in self.bench.points_met
        while True:
            last = self.forecaster.last or self.greet(point)
            setting = approach.next_setting(self.model, self.forecaster, last, point, dbm, met_before=met_before)
            if isinstance(setting, Objection):
                raise self._stop(setting, last)
            sample = self._accepted(self._settled(point, setting))
            if setting == dbm:
                return sample

    def counted(self, first: Sample, count: int) -> list[Sample]:
        """That many settled readings at the setting of `first`, which was the last reading."""
        samples, fine = [first], fine_for(count)
        if self._remaining > fine:
            samples = [self._accepted(self._settled(first.point, first.dbm, fine))]

        def read(more: int) -> list[float]:
            samples.extend(self._accepted(self._read(first.point, first.dbm)) for _ in range(more))
            return [sample.reading.normalised for sample in samples]

        may_creep = any(each.follows_large_step for each in self._settling.values()) and not self.sensor.by_hand
        if creeps(read(count - 1)) and may_creep and not tail_has_died(lambda more: read(more)[-more:]):
            raise Objection(Reason.UNSETTLED).stop(self.sensor.title, samples[-1])
        self.source.confirm_output()
        return samples[-count:]

    def greet(self, point: Point) -> Sample:
        """The first RF of a mating: too weak to harm any sensor of this job, on any port."""
        model = self.model
        limit = model.max_power(point.frequency)
        power = level_limits.first_power(self.bench.job, point.level, limit)
        setting = model.settable(to_dbm(power) - model.gain)
        self._probe(point, setting, power)
        sample = self._read(point, setting)
        has_room = 10 * power <= point.level <= limit / 10  # to be wrong by a lag
        if not has_room or plausibility.monitor_is_off_by(self.model, sample, 2):
            sample = self._settled_from(sample, ROUGH)
        half_the_level = model.settable(to_dbm(point.level / 2) - model.gain)
        while sample.faint and sample.dbm < half_the_level:
            sample = self._read(point, min(sample.dbm + 10, half_the_level))
        return self._accepted(sample, is_first=True)

    def _probe(self, point: Point, setting: float, due: float) -> None:
        """Climbs to `setting` from one that is harmless on any port of the bench."""
        weakest = level_limits.weakest_sensor(self.bench.job)
        dbm = self.model.settable(level_limits.first_setting(self.bench.job))
        while dbm < setting:
            sample = self._read(point, dbm)
            if isinstance(approach.next_probe(self.model, sample, due, weakest), Objection):
                sample = self._once_more(sample)
            cleared = approach.next_probe(self.model, sample, due, weakest)
            if isinstance(cleared, Objection):
                raise self._stop(cleared, sample)
            dbm = cleared
            self.forget()

    @property
    def _remaining(self) -> float:
        return max((each.remaining for each in self._settling.values()), default=0.0)

    def _settled(self, point: Point, dbm: float, within: float = ROUGH) -> Sample:
        return self._settled_from(self._read(point, dbm), within)

    def _settled_from(self, sample: Sample, within: float) -> Sample:
        for _ in range(_MOST_REPEATS):
            if self._remaining <= within or plausibility.is_overdriven(self.model, sample):
                return sample
            sample = self._read(sample.point, sample.dbm)
        raise Objection(Reason.UNSETTLED).stop(self.sensor.title, sample)

    def _once_more(self, sample: Sample) -> Sample:
        """A reading that makes no sense may be a slip of the hand, or a sensor that still lags."""
        if any(each.by_hand for each in self._sensors):
            self.bench.operator.desk.tell(_UNLIKELY)
        self.source.require_as_set()
        return self._settled(sample.point, sample.dbm)

    def _objection(self, sample: Sample) -> Objection | None:
        earlier = self.forecaster.at(sample.point.frequency)
        return plausibility.objection_to(self.model, sample, earlier) or self._frozen(sample)

    def _accepted(self, sample: Sample, *, is_first: bool = False) -> Sample:
        objection = self._objection(sample)
        may_wait = self.sensor.by_hand or not plausibility.is_overdriven(self.model, sample)
        mistyped = (
            self.monitor and self.monitor.by_hand and plausibility.monitor_is_off_by(self.model, sample, _UNIT_SLIP)
        )
        if (objection and may_wait) or mistyped:
            sample = self._once_more(sample)
            objection = self._objection(sample)
        if objection:
            stop = self._stop(objection, sample)
            if is_first and objection.reason is Reason.TOO_LOW:
                raise Absent(self._whose(objection), stop)
            raise stop
        self.forecaster.add(sample)
        return sample

    def _frozen(self, sample: Sample) -> Objection | None:
        """On a bench with any noise, the same digits at a new setting mean a frozen sensor."""
        last = self.forecaster.last
        if last is None or self.sensor.by_hand:
            return None
        same_reading = sample.reading.power == last.reading.power
        if (sample.point.frequency, sample.dbm) == (last.point.frequency, last.dbm):
            self.bench.has_shown_noise |= not same_reading
            return None
        return Objection(Reason.NOT_FOLLOWING) if same_reading and self.bench.has_shown_noise else None

    def _whose(self, objection: Objection) -> LiveSensor:
        return self.monitor if objection.to_the_monitor and self.monitor else self.sensor

    def _stop(self, objection: Objection, sample: Sample) -> Implausible:
        return objection.stop(self._whose(objection).title, sample)

    def _read(self, point: Point, dbm: float) -> Sample:
        """With no judgement."""
        for _ in range(TRIES):
            is_new = self.source.emit(point.frequency, dbm)
            if is_new and self.path.settling:
                with self.source.excused(self.path.settling):
                    time.sleep(self.path.settling)
            by_hand = any(each.by_hand for each in self._sensors)
            with self.source.excused(_HAND_READING if by_hand else 0):
                readings = read_together(self._sensors, point.frequency)
                taken = [self._journalled(*each, point.frequency, dbm, is_new) for each in readings]
            self.source.require_undisturbed()
            if not by_hand or self.source.survived_the_question():
                return self._sample_of(point, dbm, taken)
        raise Disturbed

    def _journalled(
        self, sensor: LiveSensor, shown: Indication, frequency: float, dbm: float, is_new: bool
    ) -> PowerRead:
        power, resolution = shown
        event = PowerRead(
            sensor=sensor.role, frequency_hz=frequency, generator_dbm=dbm, watts=power, resolution_w=resolution or None
        )
        self.events.append(self.bench.note(event))
        if sensor in self._settling:
            self._settling[sensor].add(power, new_setting=is_new)
        return event

    def _sample_of(self, point: Point, dbm: float, taken: list[PowerRead]) -> Sample:
        own, factor, share = taken[0], self.model.response(point.frequency), self.model.monitor_share(point.frequency)
        faint = False
        if any(each.resolution_w for each in taken):
            due = [to_watts(dbm + self.model.gain) * each for each in (factor, share)]
            faint = any(
                (each.resolution_w or 0) > max(each.watts, most) / _FEWEST_DIGITS
                for each, most in zip(taken, due, strict=False)
            )
        reading = Reading(own.watts, taken[1].watts if self.monitor else None, own.resolution_w or 0.0)
        sample = Sample(point, dbm, reading, own.watts / factor, self.events[-len(taken) :], faint)
        if self.model.is_feedthrough:
            return sample._replace(incident=taken[1].watts / share, by_the_dut=sample.incident)
        return sample
