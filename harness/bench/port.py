"""One sensor on a test port. Every reading is journalled, then judged against what the generator gave."""

import math
import time
from typing import NamedTuple

from harness.bench.rf_bench import RfBench
from harness.bench.sensors import LiveSensor
from harness.bench.units import to_db, to_dbm, to_watts
from harness.errors import BenchFault
from harness.job.bench_file import RfPath
from harness.job.data_files import Point
from harness.journal.events import PowerRead
from harness.metrology.ratio import Reading
from harness.words import Words, figure, hertz, watts, words

# How far a reading may lie beyond what the path's gain predicts, in dB. A DUT's factor is not known yet.
_BELOW = {"standard": 0.0, "dut": 7.0}
_ABOVE = {"standard": 1.0, "dut": 6.0}
_MONITOR_BELOW = 20.0
_MONITOR_ABOVE = 1.0  # room for the monitor's own factor and mismatch
_LEAST_FOLLOWED = 0.4  # of a step in dB; an amplifier compresses
_SMALLEST_TELLING_STEP = 0.25  # dB; below it noise could hide the step
_FEWEST_DIGITS = 10  # steps of a hand-read display; a lower reading tells nothing
_SENSOR_RANGE = 1e-4  # a sensor reads well down to this share of its max_power

_NOT_FOLLOWING = Words(
    "số chỉ không theo máy tạo sóng. Hãy kiểm tra đầu đo, cáp và bộ khuếch đại",
    "the reading does not follow the generator. Check the sensor, the cables and the amplifier",
)
_TOO_LOW = Words(
    "số chỉ không theo máy tạo sóng, hoặc thấp hơn mức mà 'gain' và 'gain_spread' cho phép. Hãy kiểm tra đầu đo và "
    "cáp; nếu sửa hai khóa đó thì cần chạy lại từ đầu",
    "the reading does not follow the generator, or is lower than the path's 'gain' and 'gain_spread' allow. "
    "Check the sensor and the cables; a change to those keys needs a new run",
)
_BELOW_MONITOR = Words(
    "đầu đo giám sát thấy công suất lớn hơn. Hãy kiểm tra chỗ nối của chuẩn, bộ suy giảm và 'coupling'",
    "the monitor sees more power than that. Check the standard's connectors, its pad, and 'coupling'",
)
_TOO_HIGH = Words(
    "số chỉ cao hơn mức mà 'gain' cho phép. Hãy kiểm tra 'gain', bộ suy giảm và cổng đang dùng",
    "the reading is higher than the path's 'gain' allows. Check 'gain', the pad and the port in use",
)
_WOULD_OVERDRIVE = Words(
    "mức tiếp theo sẽ vượt 'max_power'. Hãy kiểm tra chỗ nối của đầu đo chuẩn",
    "the next setting would pass its 'max_power'. Check how the standard was connected",
)


class Implausible(BenchFault):
    """A reading that no sound set-up gives."""


class Sample(NamedTuple):
    frequency: float
    dbm: float
    reading: Reading
    incident: float  # W at the test port, as far as this sensor can tell
    events: list[int]  # the journal's numbers of the reading, and of the monitor's
    faint: bool  # even a sound set-up shows too few digits on this hand-read display

    @property
    def digit(self) -> float:
        """What the last digit of a hand-read display is worth, in dB."""
        return to_db(1 + self.reading.resolution / self.reading.power) if self.reading.power > 0 else 0.0


class Port:
    def __init__(self, bench: RfBench, path: RfPath, sensor: LiveSensor) -> None:
        self.bench = bench
        self.source = bench.source
        self.path = path
        self.sensor = sensor
        self.monitor = bench.monitors.get(path.name) if bench.monitored_path is path else None
        self.gain = path.gain or 0.0
        self.last: Sample | None = None
        self.events: list[int] = []
        self._settings: dict[float, Sample] = {}  # at the present frequency
        self._frequency = self._k = self._limit = 0.0

    @property
    def has_followed(self) -> bool:
        """Whether the sensor has been seen to follow a step at the present frequency."""
        return bool(self._settings) and max(self._settings) - min(self._settings) >= _SMALLEST_TELLING_STEP

    def forget(self) -> None:
        """Earlier readings prove nothing once a connector may have been touched."""
        self._settings, self.last = {}, None

    def restore(self) -> None:
        """After a lost link, when any instrument may have forgotten its settings."""
        self.source.configure()
        for sensor in filter(None, (self.sensor, self.monitor)):
            sensor.configure()
            sensor.zero()

    def greet(self, point: Point) -> Sample:
        """The first RF of a mating: too weak to harm any sensor of this job, on any port."""
        job = self.bench.job
        self._move_to(point.frequency)
        weakest = min(job.dut.sensor.max_power, *(path.standard.max_power for path in job.paths))
        power = min(point.level / 2, max(point.level / 100, self._limit * _SENSOR_RANGE), weakest / 10)
        setting = self._settable(to_dbm(power) - self.gain)
        strongest = max(path.gain or 0.0 for path in job.bench.paths)
        if (on_any_port := self._settable(to_dbm(weakest / 2) - strongest)) < setting:
            trial = self._read(point, on_any_port)
            if trial.incident > 4 * power:
                raise self._stop(self.sensor, trial, trial.reading.power, _TOO_HIGH)
        sample, half_the_level = self._read(point, setting), self._settable(to_dbm(point.level / 2) - self.gain)
        while sample.faint and sample.dbm < half_the_level:
            sample = self._read(point, min(sample.dbm + 10, half_the_level))
        return self._accept(sample)

    def sample(self, point: Point, dbm: float) -> Sample:
        self._move_to(point.frequency)
        dbm = self._settable(dbm)
        self._approach(point, dbm)
        return self._accept(self._read(point, dbm))

    def _accept(self, sample: Sample) -> Sample:
        self._judge(sample)
        self._settings[sample.dbm] = self.last = sample
        return sample

    def _settable(self, dbm: float) -> float:
        return round(max(dbm, self.source.lowest), 2)

    def _move_to(self, frequency: float) -> None:
        if frequency != self._frequency:
            self._frequency, self._settings = frequency, {}
            if self.sensor.role == "standard":
                standard = self.path.standard
                self._k, self._limit = standard.at(frequency).k, standard.max_power_at_port(frequency)
            else:
                self._k, self._limit = 1.0, self.bench.job.dut.sensor.max_power

    def _approach(self, point: Point, dbm: float) -> None:
        """Where the path's gain alone does not prove a setting harmless, a lower one must predict it."""
        monitor_limit = (self.path.monitor.max_power if self.monitor and self.path.monitor else None) or math.inf
        harmless = to_dbm(self._limit) - self.gain - 0.5
        if dbm > harmless and max(self._settings, default=-math.inf) < self._settable(harmless - 3):
            self.sample(point, harmless - 3)
        if self._settings and dbm > (known := max(self._settings)):
            nearest, rise = self._settings[known], 10 ** ((dbm - known) / 10)
            if dbm > harmless and nearest.incident * rise > self._limit:
                # An amplifier compresses, so a prediction from nearer by may clear the setting.
                if (step := to_db(point.level / nearest.incident)) < _SMALLEST_TELLING_STEP:
                    raise self._stop(self.sensor, nearest, nearest.reading.power, _WOULD_OVERDRIVE)
                self.sample(point, known + step)
                self._approach(point, dbm)
            elif self.monitor and (monitor := nearest.reading.monitor) and monitor * rise > monitor_limit:
                raise self._stop(self.monitor, nearest, monitor, _WOULD_OVERDRIVE)

    def _read(self, point: Point, dbm: float) -> Sample:
        if self.source.emit(point.frequency, dbm) and self.path.settling:
            time.sleep(self.path.settling)
        values, events = [], []
        for sensor in filter(None, (self.sensor, self.monitor)):
            power, resolution = sensor.read(point.frequency)
            values.append((power, resolution))
            number = self.bench.note(
                PowerRead(
                    sensor=sensor.role,
                    frequency_hz=point.frequency,
                    generator_dbm=dbm,
                    watts=power,
                    resolution_w=resolution or None,
                )
            )
            events.append(number)
            self.events.append(number)
        due = (to_watts(dbm + self.gain) * share for share in (self._k, self.path.monitor_share(point.frequency)))
        faint = any(
            0 < step > max(value, most) / _FEWEST_DIGITS for (value, step), most in zip(values, due, strict=False)
        )
        power, resolution = values[0]
        reading = Reading(power, values[1][0] if self.monitor else None, resolution)
        return Sample(point.frequency, dbm, reading, power / self._k, events, faint)

    def _judge(self, sample: Sample) -> None:
        role, power = self.sensor.role, sample.reading.power
        highest = to_watts(sample.dbm + self.gain)
        excess = to_db(sample.incident / highest)
        if excess > _ABOVE[role] + sample.digit:
            raise self._stop(self.sensor, sample, power, _TOO_HIGH)
        if excess < -abs(self.path.gain_spread) - _BELOW[role]:
            raise self._stop(self.sensor, sample, power, _TOO_LOW)
        if not self._follows(sample):
            raise self._stop(self.sensor, sample, power, _NOT_FOLLOWING)
        if self.monitor and (monitor := sample.reading.monitor) is not None:
            coupling = to_db(self.path.monitor_share(sample.frequency))
            if to_db(monitor / highest) - coupling < -_MONITOR_BELOW - abs(self.path.gain_spread):
                raise self._stop(self.monitor, sample, monitor, _NOT_FOLLOWING)
            # The monitor sees power that the standard does not: levelling on it would climb too far.
            if role == "standard" and to_db(monitor / sample.incident) - coupling > _MONITOR_ABOVE + sample.digit:
                raise self._stop(self.sensor, sample, power, _BELOW_MONITOR)

    def _follows(self, sample: Sample) -> bool:
        for earlier in self._settings.values():
            step = sample.dbm - earlier.dbm
            if (
                abs(step) >= _SMALLEST_TELLING_STEP + sample.digit + earlier.digit
                and to_db(sample.incident / earlier.incident) / step < _LEAST_FOLLOWED
            ):
                return False
        if self.last is None or self.sensor.by_hand:
            return True
        same_reading = sample.reading.power == self.last.reading.power
        if (sample.frequency, sample.dbm) == (self.last.frequency, self.last.dbm):
            self.bench.has_shown_noise |= not same_reading
            return True
        # On a bench with any noise, the same digits at a new setting mean a frozen sensor.
        return not (same_reading and self.bench.has_shown_noise)

    def _stop(self, sensor: LiveSensor, sample: Sample, power: float, why: Words) -> Implausible:
        return Implausible(
            words(
                "Dừng: {sensor} chỉ {power} tại {f} khi máy tạo sóng ở {dbm}; {why}.",
                "Stopped: {sensor} reads {power} at {f} with the generator at {dbm}; {why}.",
                sensor=sensor.title,
                power=watts(power),
                f=hertz(sample.frequency),
                dbm=figure(sample.dbm, "dBm"),
                why=why,
            )
        )
