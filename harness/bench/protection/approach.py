"""Whether the last readings clear a setting, and what to read first if they do not. These rules only judge."""

from harness.bench.protection.forecast import Forecast, Forecaster
from harness.bench.protection.level_limits import OVERSHOOT
from harness.bench.protection.objections import Objection, Reason
from harness.bench.protection.port_model import PortModel
from harness.bench.protection.sample import Sample
from harness.job.data.files import Point
from harness.units import from_db, to_db, to_dbm, to_watts

_UNKNOWN_FACTOR = 1.5  # a DUT may get this much more than it shows
_HALF = 3.0  # dB
_MONITOR_MARGIN = 0.1  # dB
_SMALLEST_STEP = 0.25  # dB that are worth a reading
_BLIND_STEP = 10.0  # dB
_NEAR = 1.5e9  # Hz within which a cable or an adapter changes little


def _is_far_from_harm(power: float, max_power: float) -> bool:
    return power * _UNKNOWN_FACTOR <= max_power


def _may_be_set(forecast: Forecast, level: float, max_power: float) -> bool:
    """Near `max_power`, a reading that predicts more than the level shows that the path has changed."""
    return _is_far_from_harm(forecast.as_shown, max_power) or forecast.port <= min(max_power, level * OVERSHOOT)


def next_probe(port: PortModel, sample: Sample, due: float, weakest: float) -> float | Objection:
    """A mating's first settings: the sensor may be on another path's port, behind more gain.

    `due` is the power that the first true reading should bring. Returns the highest setting that this one clears.
    """
    if sample.by_the_sensor.least > 4 * due:
        return Objection(Reason.TOO_HIGH)
    rise = weakest / 2 / max(sample.by_the_sensor.least, due / 2)
    if port.role == "dut" and not sample.shown.sees_a_signal:  # it may be below its range, which holds the level
        rise = min(rise, max(port.max_power(sample.point.frequency) / 2 / sample.point.level, from_db(_BLIND_STEP)))
    return port.settable(sample.dbm + to_db(rise))


def monitor_lacks_digits(sample: Sample) -> bool:
    return sample.monitor is not None and sample.monitor.step > max(sample.monitor.watts, 0) / 10


def highest_first_signal(port: PortModel, sample: Sample) -> float:
    """The setting up to which a sensor that has shown nothing clear is given more. `gain` proves it harmless."""
    level, sensor = sample.point.level, sample.by_the_sensor
    for_digits = level / 2 if sensor.step > sensor.watts / 10 or monitor_lacks_digits(sample) else 0.0
    by_the_monitor = sample.monitor.least / port.monitor_share(sample.point.frequency) if sample.monitor else 0.0
    may_pass_the_level = sensor.is_blank and not port.has_reached_its_range(by_the_monitor)
    power = max(port.blind_limit(port.role, sample.point, sensor), 8 * sensor.margin, for_digits)
    power = min(power, port.ceiling(sample.point) if may_pass_the_level else level)
    return port.settable(to_dbm(power) - port.gain) if power else sample.dbm


def next_first_signal(port: PortModel, sample: Sample, highest: float) -> float:
    """The next setting for such a sensor. If it sees that, it was no more than one step below its range."""
    frequency = sample.point.frequency
    room = port.max_power(frequency) / 2 / max(sample.by_the_sensor.most, port.range_begins, sample.point.level / 100)
    if sample.monitor and sample.monitor.sees_a_signal:
        by_the_monitor = sample.monitor.most / port.monitor_share(frequency)
        room = min(room, sample.point.level / by_the_monitor)
    if port.search_limit:  # past the level it creeps, so as to pass the start of its range by little
        room = min(room, sample.point.level / to_watts(sample.dbm + port.gain))
    return min(port.settable(sample.dbm + min(max(to_db(room), 1.0), _BLIND_STEP)), highest)


def next_setting(
    port: PortModel, forecaster: Forecaster, last: Sample, point: Point, dbm: float, *, met_before: bool
) -> float | Objection:
    """`dbm` if the readings so far clear it, or else a lower setting to read first.

    `met_before` is whether this sensor has been measured at this point in an earlier mating.
    """
    forecast, limit = forecaster.of(point, dbm, last), port.max_power(point.frequency)
    here = last.point.frequency == point.frequency
    if here and dbm <= last.dbm:
        return dbm
    # Whatever is read first keeps below the level, and below the monitor's limit.
    at_most = dbm - max(
        to_db(forecast.as_shown / point.level), to_db(forecast.monitor / port.monitor_max_power) + _MONITOR_MARGIN
    )
    if _is_unproven(port, forecaster, last, point, dbm, met_before):
        return port.settable(min(to_dbm(limit) - port.gain, dbm, at_most) - _HALF)
    if not _is_far_from_harm(forecast.as_shown, limit) and forecast.basis.incident < point.level / 10:
        lower = port.settable(min(dbm, at_most) - _HALF)  # a weak reading predicts poorly
        if not here or lower > last.dbm:
            return lower
    if _may_be_set(forecast, point.level, limit) and forecast.monitor <= port.monitor_max_power:
        return dbm
    # An amplifier compresses, so a reading from nearer by may yet clear the setting.
    nearer = port.settable(at_most)
    if nearer < dbm and (not here or nearer - last.dbm >= _SMALLEST_STEP):
        return nearer
    return Objection(Reason.WOULD_OVERDRIVE, to_the_monitor=forecast.monitor > port.monitor_max_power)


def _is_unproven(
    port: PortModel, forecaster: Forecaster, last: Sample, point: Point, dbm: float, met_before: bool
) -> bool:
    """Near `max_power`, a reading at another frequency is not enough if something may have changed at this one."""
    limit = port.max_power(point.frequency)
    if port.is_feedthrough or _is_far_from_harm(point.level * 2, limit) or forecaster.at(point.frequency):
        return False
    if abs(point.frequency - last.point.frequency) > _NEAR:
        return True
    # Past what `gain` proves harmless, a standard that was loose at this frequency would have hidden power.
    beyond_the_gain = dbm > to_dbm(limit) - port.gain
    return beyond_the_gain and not met_before and not forecaster.monitor_vouches_for(point, last)
