"""The levels that keep a job's sensors alive, before anything has been read."""

from harness.errors import WrongSetup
from harness.job.model.bench import RfPath
from harness.job.model.job import Job
from harness.units import to_dbm
from harness.words import figure, words

OVERSHOOT = 1.1  # the most by which the power may pass a level
_SENSOR_RANGE = 1e-4  # a sensor reads well down to this share of its max_power
_WITHOUT_AMPLIFIER = 0.2  # W that a generator gives by itself
_ANY_AMPLIFIER = 60.0  # dB; those in use have 43 to 50


def weakest_sensor(job: Job) -> float:
    """The lowest `max_power`. A DUT's own attenuator may be forgotten, like a pad."""
    standards = (path.standard.max_power / path.standard.offset_factor for path in job.paths)
    monitors = (path.monitor.max_power for path in job.paths if path.monitor and path.monitor.max_power)
    return min(job.dut.max_power / job.dut.offset_factor, *standards, *monitors)


def weakest_input(job: Job) -> float:
    """The lowest `max_drive` of the bench in dBm. No setting passes it until the cabled path has shown its gain."""
    return min(path.max_drive_dbm for path in job.bench.paths)


def usual_gain(path: RfPath) -> float:
    """What a path with these `levels` is taken to have, until its gain is known."""
    return 5.0 if path.levels[1] <= _WITHOUT_AMPLIFIER else to_dbm(path.levels[1]) + 10


def highest_gain(job: Job) -> float:
    """Of the whole bench: a path that the plan does not use may be cabled by mistake."""
    return max(usual_gain(path) if path.gain is None else path.gain for path in job.bench.paths)


def harmless_setting(job: Job, gain: float) -> float:
    """The setting that harms no sensor of this job behind that gain, with no pad."""
    return min(to_dbm(weakest_sensor(job) / 2) - gain, weakest_input(job))


def first_setting(job: Job) -> float:
    """Where each mating starts, if the generator goes that low. A path with no `gain` may hold any amplifier."""
    return harmless_setting(job, max(_ANY_AMPLIFIER if path.gain is None else path.gain for path in job.bench.paths))


def first_power(job: Job, level: float, max_power: float) -> float:
    """A mating's first signal at the port: well below the level and the weakest sensor, yet strong enough to read."""
    return min(level / 2, max(level / 100, max_power * _SENSOR_RANGE), weakest_sensor(job) / 10)


def lowest_setting(job: Job) -> float:
    """No setting of this job lies below it."""
    powers = ((first_power(job, min(job.levels_on(path)), 0), path.gain or 0.0) for path in job.paths)
    return min(first_setting(job), *(to_dbm(power) - gain for power, gain in powers))


def require_harmless_floor(job: Job, lowest_dbm: float, gain: float) -> None:
    """A first signal that had to be raised could burn a sensor whose pad was forgotten."""
    if lowest_dbm > (needed := harmless_setting(job, gain)):
        raise WrongSetup(
            words(
                "Máy tạo sóng không xuống được đến {needed}: mức thấp nhất của nó có thể làm hỏng một đầu đo bị quên "
                "bộ suy giảm. Hãy ghi 'gain' cho mọi tuyến. Nếu vẫn vậy, hãy lắp một bộ suy giảm ngay sau máy tạo "
                "sóng, rồi giảm 'gain' tương ứng.",
                "The generator cannot go down to {needed}: its lowest level could harm a sensor whose pad is "
                "forgotten. Give each path its 'gain'. If that is not enough, fit an attenuator after the generator, "
                "and lower 'gain' by as much.",
                needed=figure(needed, "dBm", ".1f"),
            )
        )


def frequencies_that_tell_the_path(job: Job, path: RfPath) -> list[float]:
    """One in the band of each amplifier that this path's settings could harm, if it were cabled by mistake.

    Outside its band an amplifier has no gain, and so looks like a plain path.
    """
    gain, own = path.gain or 0.0, job.frequencies_on(path)
    highest = min(to_dbm(max(job.levels_on(path))) - gain + abs(path.gain_spread), path.max_drive_dbm)
    found = set()
    for other in job.bench.paths:
        if other.frequencies and other.max_drive_dbm < highest and (other.gain is None or other.gain > gain + 10):
            nearest_edge = min(max(own[0], other.frequencies[0]), other.frequencies[1])
            frequency = next(filter(other.covers, own), nearest_edge)
            if gain <= 0 or path.covers(frequency):
                found.add(frequency)
    return sorted(found)
