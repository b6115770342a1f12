"""Whether a sound set-up could have given a reading. These rules only judge; `sweeps/port.py` acts on them."""

from collections.abc import Sequence

from harness.bench.protection.objections import Objection, Reason
from harness.bench.protection.port_model import PortModel
from harness.bench.protection.sample import Sample
from harness.units import to_db, to_watts

SMALLEST_TELLING_STEP = 0.25  # dB; below it noise could hide the step
LEAST_FOLLOWED = 0.4  # of a step in dB; an amplifier compresses
# How far a reading may lie beyond what the path's gain predicts, in dB. A DUT's factor is not known yet.
_BELOW = {"standard": 0.0, "dut": 7.0}
_ABOVE = {"standard": 1.0, "dut": 6.0}
_MONITOR_BELOW = 20.0
_MONITOR_ABOVE = 1.0  # room for the monitor's own factor and mismatch


def is_overdriven(port: PortModel, sample: Sample) -> bool:
    return sample.as_the_dut_tells_it.incident > port.max_power(sample.point.frequency)


def objection_to(port: PortModel, sample: Sample, earlier: Sequence[Sample]) -> Objection | None:
    """`earlier` holds this mating's readings at the same frequency."""
    if is_overdriven(port, sample):
        return Objection(Reason.OVERDRIVEN)
    if port.is_feedthrough:
        if objection := _against_the_gain(port, sample, "standard") or _against_earlier_settings(sample, earlier):
            return objection._replace(to_the_monitor=True)
        sample, earlier = sample.as_the_dut_tells_it, [each.as_the_dut_tells_it for each in earlier]
    return (
        _against_the_gain(port, sample, port.role)
        or _against_earlier_settings(sample, earlier)
        or _against_the_monitor(port, sample)
    )


def _against_the_gain(port: PortModel, sample: Sample, role: str) -> Objection | None:
    excess = to_db(sample.gain) - port.gain
    if excess > _ABOVE[role] + sample.digit:
        return Objection(Reason.TOO_HIGH)
    return Objection(Reason.TOO_LOW) if excess < -port.gain_spread - _BELOW[role] else None


def _against_earlier_settings(sample: Sample, earlier: Sequence[Sample]) -> Objection | None:
    """A sensor that does not follow would make the levelling climb without end."""
    for other in earlier:
        step = sample.dbm - other.dbm
        telling = abs(step) >= SMALLEST_TELLING_STEP + sample.digit + other.digit
        if telling and to_db(sample.incident / other.incident) / step < LEAST_FOLLOWED:
            return Objection(Reason.NOT_FOLLOWING)
    return None


def _against_the_monitor(port: PortModel, sample: Sample) -> Objection | None:
    if sample.reading.monitor is None:
        return None
    at_port = sample.reading.monitor / port.monitor_share(sample.point.frequency)
    if to_db(at_port / to_watts(sample.dbm + port.gain)) < -_MONITOR_BELOW - port.gain_spread:
        return Objection(Reason.TOO_LOW, to_the_monitor=True)
    # The monitor sees power that the standard does not: levelling on it would climb too far.
    if port.role == "standard" and to_db(at_port / sample.incident) > _MONITOR_ABOVE + sample.digit:
        return Objection(Reason.BELOW_MONITOR)
    return None


def monitor_is_off_by(port: PortModel, sample: Sample, factor: float) -> bool:
    """Whether it reads that many times more or less than the sensor on the port implies."""
    due = sample.as_the_dut_tells_it.incident * port.monitor_share(sample.point.frequency)
    if not sample.reading.monitor or due <= 0:
        return False
    return not 1 / factor < sample.reading.monitor / due < factor
