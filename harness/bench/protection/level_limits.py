"""The rules that keep sensors alive, each with its reason. `port.py` applies them to every setting and reading."""

import math
from collections.abc import Iterable
from typing import NamedTuple

from harness.bench.protection.sample import Sample
from harness.errors import BenchFault, WrongSetup
from harness.job.model.bench import RfPath
from harness.job.model.job import Job
from harness.units import to_db, to_dbm, to_watts
from harness.words import Words, figure, hertz, watts, words

OVERSHOOT = 1.1  # the most by which the power may pass a level
SMALLEST_TELLING_STEP = 0.25  # dB; below it noise could hide the step
_UNKNOWN_FACTOR = 1.5  # a DUT may get this much more than it shows
# How far a reading may lie beyond what the path's gain predicts, in dB. A DUT's factor is not known yet.
_BELOW = {"standard": 0.0, "dut": 7.0}
_ABOVE = {"standard": 1.0, "dut": 6.0}
_MONITOR_BELOW = 20.0
_MONITOR_ABOVE = 1.0  # room for the monitor's own factor and mismatch
_LEAST_FOLLOWED = 0.4  # of a step in dB; an amplifier compresses
_SENSOR_RANGE = 1e-4  # a sensor reads well down to this share of its max_power

NOT_FOLLOWING = Words(
    "số chỉ không theo máy tạo sóng. Hãy kiểm tra đầu đo, cáp và bộ khuếch đại",
    "the reading does not follow the generator. Check the sensor, the cables and the amplifier",
)
TOO_LOW = Words(
    "số chỉ không theo máy tạo sóng, hoặc quá thấp. Có phải nối nhầm đầu đo, hay hai kênh của máy đo bị đảo? "
    "Nếu không, hãy kiểm tra cáp, bộ suy giảm thừa, và bộ khuếch đại đã bật chưa",
    "the reading does not follow the generator, or is too low. Is the wrong sensor on the port, or are the meter's "
    "channels swapped? If not, look for a loose cable, a pad too many, or an amplifier that is off",
)
BELOW_MONITOR = Words(
    "đầu đo giám sát thấy công suất lớn hơn. Hãy kiểm tra chỗ nối của chuẩn, bộ suy giảm và 'coupling'",
    "the monitor sees more power than that. Check the standard's connectors, its pad, and 'coupling'",
)
TOO_HIGH = Words(
    "số chỉ cao hơn mức mà 'gain' cho phép. Có phải thiếu bộ suy giảm, hay nối nhầm cổng? Nếu chính 'gain' ghi sai, "
    "hãy sửa nó, rồi tiếp tục với --resume và --job",
    "the reading is higher than the path's 'gain' allows. Is a pad or an attenuator missing, "
    "or is this the wrong port? If 'gain' "
    "itself is wrong, mend it, and go on with --resume and --job",
)
WOULD_OVERDRIVE = Words(
    "mức tiếp theo có thể vượt 'max_power'. Có phải bộ suy giảm đã bị tháo ra cùng chuẩn, chuẩn nối lỏng, "
    "hay độ lợi của bộ khuếch đại đã tăng?",
    "the next setting could pass its 'max_power'. Did a pad come off with the standard, was the standard loose, "
    "or has the amplifier's gain risen?",
)
OVERDRIVEN = Words(
    "số chỉ đó vượt 'max_power', nên đầu đo CÓ THỂ ĐÃ HỎNG. Có phải thiếu bộ suy giảm, hay máy đo vừa bị đặt lại?",
    "that is above its 'max_power', so it MAY BE DAMAGED. Is a pad or an attenuator missing, or was its meter preset?",
)
UNSETTLED = Words(
    "số chỉ không ổn định lại. Hãy chờ bộ khuếch đại ấm lên, hoặc tăng 'settling'",
    "the reading does not settle. Let the amplifier warm up, or raise 'settling'",
)


class Implausible(BenchFault):
    """A reading that no sound set-up gives."""


class Objection(NamedTuple):
    why: Words
    to_the_monitor: bool = False

    def stop(self, title: Words, sample: Sample) -> Implausible:
        return Implausible(
            words(
                "Dừng: {sensor} chỉ {power} tại {f} khi máy tạo sóng ở {dbm}; {why}{end}",
                "Stopped: {sensor} reads {power} at {f} with the generator at {dbm}; {why}{end}",
                sensor=title,
                power=watts((sample.reading.monitor or 0.0) if self.to_the_monitor else sample.reading.power),
                f=hertz(sample.point.frequency),
                dbm=figure(sample.dbm, "dBm"),
                why=self.why,
                end="" if self.why.en.endswith("?") else ".",
            )
        )


def _weakest(job: Job) -> float:
    """A DUT's own attenuator may be forgotten, like a pad."""
    return min(job.dut.sensor.max_power / job.dut.offset_factor, *(path.standard.max_power for path in job.paths))


def harmless_anywhere(job: Job, measured_gain: float = -math.inf) -> float:
    """The setting that harms no sensor of this job, on any port of the bench, with no pad."""
    return to_dbm(_weakest(job) / 2) - max(measured_gain, *(path.gain or 0.0 for path in job.bench.paths))


def first_power(job: Job, level: float, max_power: float) -> float:
    """A mating's first signal at the port: well below the level and the weakest sensor, yet strong enough to read."""
    return min(level / 2, max(level / 100, max_power * _SENSOR_RANGE), _weakest(job) / 10)


def weakest_setting(job: Job) -> float:
    """No setting of this job lies below it."""
    powers = ((first_power(job, min(job.levels_on(path)), 0), path.gain or 0.0) for path in job.paths)
    return min(harmless_anywhere(job), *(to_dbm(power) - gain for power, gain in powers))


def require_harmless_floor(job: Job, lowest_dbm: float, measured_gain: float = -math.inf) -> None:
    """A first signal that had to be raised could burn a sensor whose pad was forgotten."""
    if lowest_dbm > (needed := harmless_anywhere(job, measured_gain)):
        raise WrongSetup(
            words(
                "Máy tạo sóng không xuống được đến {needed}: "
                "mức thấp nhất của nó có thể làm hỏng một đầu đo bị quên bộ "
                "suy giảm. Hãy lắp một bộ suy giảm ngay sau máy tạo sóng, rồi giảm 'gain' tương ứng.",
                "The generator cannot go down to {needed}: its lowest level could harm a sensor whose pad is "
                "forgotten. Fit an attenuator after the generator, and lower 'gain' by as much.",
                needed=figure(needed, "dBm", ".1f"),
            )
        )


def is_far_from_harm(power: float, max_power: float) -> bool:
    return power * _UNKNOWN_FACTOR <= max_power


def may_be_set(predicted: float, level: float, max_power: float) -> bool:
    """Near `max_power`, a reading that predicts more than the level shows that the path has changed."""
    return is_far_from_harm(predicted, max_power) or predicted <= min(max_power, level * OVERSHOOT)


def against_the_gain(sample: Sample, role: str, path: RfPath) -> Objection | None:
    excess = to_db(sample.gain) - (path.gain or 0.0)
    if excess > _ABOVE[role] + sample.digit:
        return Objection(TOO_HIGH)
    return Objection(TOO_LOW) if excess < -abs(path.gain_spread) - _BELOW[role] else None


def against_earlier_settings(sample: Sample, earlier: Iterable[Sample]) -> Objection | None:
    """A sensor that does not follow would make the levelling climb without end."""
    for other in earlier:
        step = sample.dbm - other.dbm
        telling = abs(step) >= SMALLEST_TELLING_STEP + sample.digit + other.digit
        if telling and to_db(sample.incident / other.incident) / step < _LEAST_FOLLOWED:
            return Objection(NOT_FOLLOWING)
    return None


def against_the_monitor(sample: Sample, role: str, path: RfPath) -> Objection | None:
    if sample.reading.monitor is None:
        return None
    at_port = sample.reading.monitor / path.monitor_share(sample.point.frequency)
    if to_db(at_port / to_watts(sample.dbm + (path.gain or 0.0))) < -_MONITOR_BELOW - abs(path.gain_spread):
        return Objection(TOO_LOW, to_the_monitor=True)
    # The monitor sees power that the standard does not: levelling on it would climb too far.
    if role == "standard" and to_db(at_port / sample.incident) > _MONITOR_ABOVE + sample.digit:
        return Objection(BELOW_MONITOR)
    return None
