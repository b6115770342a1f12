"""The first RF of a mating. It starts too weak to harm anything, and rises until the sensor shows that it is there."""

import math

from harness.bench.protection import approach, level_limits, plausibility
from harness.bench.protection.objections import Absent, Implausible, Objection, PathUnproven, Reason
from harness.bench.protection.sample import Indication, Sample
from harness.bench.sweeps.port import Averages, Port
from harness.job.data.files import Point
from harness.units import to_dbm, to_watts
from harness.words import watts, words

_STRAY = 1 / 40  # of the lowest max_power, in a sensor that should have no signal


def prove_the_mating(port: Port, point: Point) -> Sample:
    """Returns the first reading that shows the sensor on the port, behind the gain that the job states."""
    bench, model = port.bench, port.model
    limit = model.max_power(point.frequency)
    power = level_limits.first_power(bench.job, point.level, limit)
    setting = min(model.settable(to_dbm(power) - model.gain), _drive_limit(port))
    _rule_out_amplifiers(port, point)
    _probe(port, point, setting)
    sample = port.read(point, setting)
    has_room = 10 * power <= point.level <= limit / 10  # to be wrong by a lag
    if not has_room or plausibility.monitor_is_off_by(model, sample, 2):
        sample = port.settled(sample)
    sample = _until_clear(port, port.accepted(sample))
    bench.path_is_proven = True
    return sample


def _drive_limit(port: Port) -> float:
    """Until the path has shown its gain, it may be any amplifier of the bench that the generator feeds."""
    limit = math.inf if port.bench.path_is_proven else level_limits.weakest_input(port.bench.job)
    return math.floor(limit * 50 + 1e-6) / 50 if math.isfinite(limit) else limit


def _probe(port: Port, point: Point, setting: float) -> None:
    """Climbs to `setting` from one that is harmless on any port of the bench."""
    job, model = port.bench.job, port.model
    due, weakest = to_watts(setting + model.gain), level_limits.weakest_sensor(job)
    dbm = model.settable(level_limits.first_setting(job))
    while dbm < setting:
        sample = port.read(point, dbm)
        if isinstance(approach.next_probe(model, sample, due, weakest), Objection):
            sample = port.once_more(sample)
        cleared = approach.next_probe(model, sample, due, weakest)
        if isinstance(cleared, Objection):
            raise port.stop(cleared, sample)
        dbm = cleared
        port.forget()


def _rule_out_amplifiers(port: Port, point: Point) -> None:
    """At each mating, since cables may have moved while the last question waited."""
    job, model = port.bench.job, port.model
    dbm = model.settable(level_limits.harmless_setting(job, level_limits.highest_gain(job)))
    for frequency in level_limits.frequencies_that_tell_the_path(job, port.path):
        if frequency != point.frequency:
            sample = port.read(point, dbm, frequency=frequency)
            if sample.by_the_sensor.least > 10 * to_watts(dbm + model.gain) + level_limits.weakest_sensor(job) / 2000:
                raise port.stop(Objection(Reason.TOO_HIGH), sample._replace(point=Point(frequency, point.level)))
            port.forget()


def _until_clear(port: Port, sample: Sample) -> Sample:
    while not _is_clear(sample):
        highest = approach.highest_first_signal(port.model, sample)
        if sample.dbm < (reach := min(highest, _drive_limit(port))):
            setting = approach.next_first_signal(port.model, sample, reach)
            if not sample.shown.sees_a_signal:
                _require_idle_bystanders(port, sample, setting)
            sample = port.accepted(port.read(sample.point, setting))
        elif sample.shown.sees_a_signal:
            break  # its display is as fine as it gets
        elif averages := _more_averages(port, sample):
            sample = port.accepted(port.read(sample.point, sample.dbm, averages))
        else:
            raise _unseen(port, sample, is_at_the_drive_limit=sample.dbm < highest)
        port.bench.path_is_proven |= bool(sample.monitor and sample.monitor.is_clear)
    return sample


def _unseen(port: Port, sample: Sample, *, is_at_the_drive_limit: bool) -> Implausible:
    nominal = to_watts(sample.dbm + port.model.gain)
    is_noisy = sample.by_the_sensor.margin > nominal / 4
    stop = port.stop(Objection(Reason.LOST_IN_NOISE if is_noisy else Reason.TOO_LOW), sample)
    could_not_see_it = is_noisy or port.model.range_begins > 10 * nominal
    return PathUnproven(stop.words) if is_at_the_drive_limit and could_not_see_it else stop


def _is_clear(sample: Sample) -> bool:
    """A monitor may be too weakly coupled to see a first signal. It is judged once it could."""
    return sample.shown.is_clear and not approach.monitor_lacks_digits(sample)


def _more_averages(port: Port, sample: Sample) -> Averages | None:
    """None where noise is not what hides the signal."""
    sensor, now = port.sensor, port.last_averages[port.sensor]
    nominal = to_watts(sample.dbm + port.model.gain) * port.model.response(sample.point.frequency)
    needed = min(sensor.noise.averages_for(nominal / 40), 4 * now)
    return port.last_averages | {sensor: needed} if needed > now else None


def _require_idle_bystanders(port: Port, sample: Sample, setting: float) -> None:
    """A sensor that shows nothing may lie on the shelf, with a weaker one on the port in its place."""
    bench = port.bench
    if to_watts(setting + port.model.gain) <= level_limits.weakest_sensor(bench.job) / 2:
        return
    stray = level_limits.weakest_sensor(bench.job) * _STRAY
    for other in bench.bystanders(port.sensor, port.path):
        shown = other.glance(stray)
        port.journal(other, Indication(shown), sample.point.frequency, sample.dbm)
        if shown > stray:
            text = words(
                "Dừng: {sensor} không thấy tín hiệu, mà {other} lại chỉ {power}. Có phải nối nhầm đầu đo, hay hai "
                "kênh của máy đo bị đảo? Nếu không, hãy kiểm tra cáp.",
                "Stopped: {sensor} sees no signal, but {other} reads {power}. Is the wrong sensor on the port, or are "
                "the meter's channels swapped? If not, check the cables.",
                sensor=port.sensor.title,
                other=other.title,
                power=watts(shown),
            )
            raise Absent(text, is_the_monitor=False)
