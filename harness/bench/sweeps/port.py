"""One sensor on a test port. Each setting passes the guard; each reading is journalled, and then judged."""

import math
import time
from collections.abc import Mapping
from functools import cache

from harness.bench.protection import level_limits
from harness.bench.protection.forecast import Forecaster
from harness.bench.protection.level_limits import Objection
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
from harness.units import to_db, to_dbm, to_watts
from harness.words import Words

_FEWEST_DIGITS = 10  # steps of a hand-read display; a lower reading tells nothing
_MOST_REPEATS = 40
_HAND_READING = 120.0  # s that RF may stay on for a person to read a display
_UNIT_SLIP = 100.0  # times more or less than was due
_HALF = 3.0  # dB
_NEAR = 1.5e9  # Hz within which a cable or an adapter changes little


_UNLIKELY = Words(
    "Số chỉ này không hợp lý. Hãy xem lại các chữ số và đơn vị, rồi nhập lại.",
    "That reading is unlikely. Check its digits and its unit, and type it again.",
)


class Absent(level_limits.Implausible):
    """The first weak reading shows that a sensor is not on its port."""

    def __init__(self, sensor: LiveSensor, stop: level_limits.Implausible) -> None:
        super().__init__(stop.words)
        self.sensor = sensor


class Port:
    def __init__(self, bench: PowerStation, path: RfPath, sensor: LiveSensor, levelled: Mapping[Point, Sample]) -> None:
        """`levelled` holds the standard's readings from its last sweep."""
        self.bench = bench
        self.source = bench.source
        self.path = path
        self.sensor = sensor
        self.monitor = bench.watcher(path) if bench.monitored_path is path else None
        self._levels_on_monitor = self.monitor is not None and path.standard.is_feedthrough
        self.gain = path.gain or 0.0
        self.events: list[int] = []
        self.forecaster = Forecaster(path, levelled)
        self._levelled = levelled
        self._sensors = [each for each in (sensor, self.monitor) if each]
        self._settling = {each: Settling() for each in self._sensors if not each.by_hand}
        self._share = cache(path.monitor_share)
        self._factor_and_limit = cache(self._find_factor_and_limit)

    def forget(self) -> None:
        """Earlier readings prove nothing once a connector may have been touched."""
        self.forecaster = Forecaster(self.path, self._levelled)
        self._settling = {each: Settling() for each in self._settling}

    def restore(self) -> None:
        """After a lost link or a pause, when any instrument may have forgotten its settings."""
        self.source.configure()
        for sensor in self._sensors:
            sensor.zero()
        self.forget()

    def sample(self, point: Point, dbm: float) -> Sample:
        """A roughly settled reading at this setting, which is reached from below where that is needed."""
        dbm = self._settable(dbm)
        while (lower := self._stepping_stone(point, dbm)) is not None:
            self._accepted(self._settled(point, lower))
        return self._accepted(self._settled(point, dbm))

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
            raise Objection(level_limits.UNSETTLED).stop(self.sensor.title, samples[-1])
        self.source.confirm_output()
        return samples[-count:]

    def greet(self, point: Point) -> Sample:
        """The first RF of a mating: too weak to harm any sensor of this job, on any port."""
        job, (_, limit) = self.bench.job, self._factor_and_limit(point.frequency)
        power = level_limits.first_power(job, point.level, limit)
        setting = self._settable(to_dbm(power) - self.gain)
        if (on_any_port := self._settable(level_limits.harmless_anywhere(job))) < setting:
            self._probe(point, on_any_port, 4 * power)
        sample = self._read(point, setting)
        has_room = 10 * power <= point.level <= limit / 10  # to be wrong by a lag
        if not has_room or self._monitor_is_off_by(sample, 2):
            sample = self._settled_from(sample, ROUGH)
        half_the_level = self._settable(to_dbm(point.level / 2) - self.gain)
        while sample.faint and sample.dbm < half_the_level:
            sample = self._read(point, min(sample.dbm + 10, half_the_level))
        return self._accepted(sample, is_first=True)

    def _probe(self, point: Point, dbm: float, at_most: float) -> None:
        """The sensor may be on another path's port, behind more gain."""
        sample = self._read(point, dbm)
        if sample.as_the_dut_tells_it.incident <= at_most:
            self.forget()
            return
        sample = self._once_more(sample)
        if sample.as_the_dut_tells_it.incident > at_most:
            raise Objection(level_limits.TOO_HIGH).stop(self.sensor.title, sample)
        self.forget()

    def _settable(self, dbm: float) -> float:
        """In steps of 0.02 dB, as some generators round to those."""
        return max(round(round(dbm * 50) / 50, 2), self.source.lowest)

    def _find_factor_and_limit(self, frequency: float) -> tuple[float, float]:
        """The sensor's reading over the power at the port, and the most power there that it survives."""
        if self.sensor.role == "standard":
            return self.path.standard.at(frequency).k, self.path.standard.max_power_at_port(frequency)
        dut = self.bench.job.dut
        return dut.nominal_response(frequency), dut.sensor.max_power

    def _stepping_stone(self, point: Point, dbm: float) -> float | None:
        """A lower setting to read first, or None if the last reading clears this one."""
        last = self.forecaster.last or self.greet(point)
        forecast, (_, limit) = self.forecaster.of(point, dbm, last), self._factor_and_limit(point.frequency)
        here = last.point.frequency == point.frequency
        if here and dbm <= last.dbm:
            return None
        if not here and self._is_unproven(point, dbm, limit, last):
            return self._settable(min(to_dbm(limit) - self.gain, dbm) - _HALF)
        at_the_level = dbm + to_db(point.level / forecast.port)
        if not level_limits.is_far_from_harm(forecast.port, limit) and forecast.basis.incident < point.level / 10:
            lower = self._settable(min(dbm, at_the_level) - _HALF)  # a weak reading predicts poorly
            if not here or lower > last.dbm:
                return lower
        monitor_limit = (self.monitor.max_power if self.monitor else None) or math.inf
        if level_limits.may_be_set(forecast.port, point.level, limit) and forecast.monitor <= monitor_limit:
            return None
        # An amplifier compresses, so a reading from nearer by may yet clear the setting.
        nearer = self._settable(min(at_the_level, dbm + to_db(monitor_limit / (forecast.monitor or 1)) - 0.1))
        if nearer < dbm and (not here or nearer - last.dbm >= level_limits.SMALLEST_TELLING_STEP):
            return nearer
        raise self._stop(Objection(level_limits.WOULD_OVERDRIVE, forecast.monitor > monitor_limit), last)

    def _is_unproven(self, point: Point, dbm: float, limit: float, last: Sample) -> bool:
        """Near `max_power`, a reading at another frequency is not enough if something may have changed at this one."""
        if self._levels_on_monitor or level_limits.is_far_from_harm(point.level * 2, limit):
            return False
        if abs(point.frequency - last.point.frequency) > _NEAR and not self.forecaster.at(point.frequency):
            return True
        # Past what `gain` proves harmless, a standard that was loose at this frequency would have hidden power.
        met_before = (self.sensor.role, point) in self.bench.points_met or self.forecaster.at(point.frequency)
        beyond_the_gain = dbm > to_dbm(limit) - self.gain
        return beyond_the_gain and not met_before and not self.forecaster.monitor_vouches_for(point, last)

    @property
    def _remaining(self) -> float:
        return max((each.remaining for each in self._settling.values()), default=0.0)

    def _settled(self, point: Point, dbm: float, within: float = ROUGH) -> Sample:
        return self._settled_from(self._read(point, dbm), within)

    def _settled_from(self, sample: Sample, within: float) -> Sample:
        for _ in range(_MOST_REPEATS):
            if self._remaining <= within or self._is_dangerous(sample):
                return sample
            sample = self._read(sample.point, sample.dbm)
        raise Objection(level_limits.UNSETTLED).stop(self.sensor.title, sample)

    def _is_dangerous(self, sample: Sample) -> bool:
        return sample.as_the_dut_tells_it.incident > self._factor_and_limit(sample.point.frequency)[1]

    def _once_more(self, sample: Sample) -> Sample:
        """A reading that makes no sense may be a slip of the hand, or a sensor that still lags."""
        if any(each.by_hand for each in self._sensors):
            self.bench.operator.desk.tell(_UNLIKELY)
        self.source.require_as_set()
        return self._settled(sample.point, sample.dbm)

    def _objection(self, sample: Sample) -> Objection | None:
        if self._is_dangerous(sample):
            return Objection(level_limits.OVERDRIVEN)
        earlier, role = self.forecaster.at(sample.point.frequency), self.sensor.role
        if self._levels_on_monitor:
            objection = level_limits.against_the_gain(
                sample, "standard", self.path
            ) or level_limits.against_earlier_settings(sample, earlier)
            if objection:
                return objection._replace(to_the_monitor=True)
            sample, earlier = sample.as_the_dut_tells_it, [each.as_the_dut_tells_it for each in earlier]
        return (
            level_limits.against_the_gain(sample, role, self.path)
            or level_limits.against_earlier_settings(sample, earlier)
            or level_limits.against_the_monitor(sample, role, self.path)
            or self._frozen(sample)
        )

    def _accepted(self, sample: Sample, *, is_first: bool = False) -> Sample:
        objection = self._objection(sample)
        may_wait = self.sensor.by_hand or not self._is_dangerous(sample)
        mistyped = self.monitor and self.monitor.by_hand and self._monitor_is_off_by(sample, _UNIT_SLIP)
        if (objection and may_wait) or mistyped:
            sample = self._once_more(sample)
            objection = self._objection(sample)
        if objection:
            stop = self._stop(objection, sample)
            if is_first and objection.why is level_limits.TOO_LOW:
                raise Absent(self._whose(objection), stop)
            raise stop
        self.forecaster.add(sample)
        return sample

    def _monitor_is_off_by(self, sample: Sample, factor: float) -> bool:
        if not sample.reading.monitor or sample.as_the_dut_tells_it.incident <= 0:
            return False
        due = sample.as_the_dut_tells_it.incident * self._share(sample.point.frequency)
        return not 1 / factor < sample.reading.monitor / due < factor

    def _frozen(self, sample: Sample) -> Objection | None:
        """On a bench with any noise, the same digits at a new setting mean a frozen sensor."""
        last = self.forecaster.last
        if last is None or self.sensor.by_hand:
            return None
        same_reading = sample.reading.power == last.reading.power
        if (sample.point.frequency, sample.dbm) == (last.point.frequency, last.dbm):
            self.bench.has_shown_noise |= not same_reading
            return None
        return Objection(level_limits.NOT_FOLLOWING) if same_reading and self.bench.has_shown_noise else None

    def _whose(self, objection: Objection) -> LiveSensor:
        return self.monitor if objection.to_the_monitor and self.monitor else self.sensor

    def _stop(self, objection: Objection, sample: Sample) -> level_limits.Implausible:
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
        own, (factor, _) = taken[0], self._factor_and_limit(point.frequency)
        faint = False
        if any(each.resolution_w for each in taken):
            due = [to_watts(dbm + self.gain) * share for share in (factor, self._share(point.frequency))]
            faint = any(
                (each.resolution_w or 0) > max(each.watts, most) / _FEWEST_DIGITS
                for each, most in zip(taken, due, strict=False)
            )
        reading = Reading(own.watts, taken[1].watts if self.monitor else None, own.resolution_w or 0.0)
        sample = Sample(point, dbm, reading, own.watts / factor, self.events[-len(taken) :], faint)
        if self._levels_on_monitor:
            return sample._replace(incident=taken[1].watts / self._share(point.frequency), by_the_dut=sample.incident)
        return sample
