"""Whether a sound set-up could have given a reading. These rules only judge; `sweeps/port.py` acts on them.

Each objects only where the whole span from a reading's `least` to its `most` is wrong, so noise alone stops nothing.
"""

from collections.abc import Sequence

from harness.bench.protection.objections import Objection, Reason
from harness.bench.protection.port_model import PortModel
from harness.bench.protection.sample import Indication, Sample
from harness.units import from_db, to_db, to_watts

LEAST_FOLLOWED = 0.4  # of a step in dB; an amplifier compresses
_GENERATOR_JUMP = 0.2  # dB, where its attenuator switches
# How far a reading may lie beyond what the path's gain predicts, in dB. A DUT's factor is not known yet.
_BELOW = {"standard": 0.0, "dut": 7.0}
_ABOVE = {"standard": 1.0, "dut": 6.0}
_MONITOR_ABOVE = 1.0  # room for the monitor's own factor and mismatch
_MONITOR_BELOW = {"standard": 10.0, "dut": 16.0}  # a reflected arm sees 14 dB less even at an SWR of 1.5
_MONITOR_SUSPECT = 3.0  # dB under its coupling
_FORWARD_WAVE_MOVES = 1.05  # at most, from one well-matched sensor to another


def is_overdriven(port: PortModel, sample: Sample) -> bool:
    return sample.by_the_sensor.least / port.may_read_high_by(sample.point) > port.max_power(sample.point.frequency)


def objection_to(port: PortModel, sample: Sample, earlier: Sequence[Sample]) -> Objection | None:
    """`earlier` holds this mating's readings at the same frequency."""
    if is_overdriven(port, sample):
        return Objection(Reason.OVERDRIVEN)
    if port.is_feedthrough:
        standard = [(each.dbm, each.at_port) for each in earlier]
        if reason := _against_the_generator(port, "standard", sample, sample.at_port, standard):
            return Objection(reason, to_the_monitor=True)
    own = [(each.dbm, each.by_the_sensor) for each in earlier]
    if reason := _against_the_generator(port, port.role, sample, sample.by_the_sensor, own):
        return Objection(reason)
    return _against_the_monitor(port, sample)


def _against_the_generator(
    port: PortModel, role: str, sample: Sample, power: Indication, earlier: Sequence[tuple[float, Indication]]
) -> Reason | None:
    nominal = to_watts(sample.dbm + port.gain)
    # `commission` sees an amplifier only below the lowest level, and its gain may rise from there.
    may_expand = port.gain > 0 and nominal > sample.point.level / 20
    if power.least > nominal * from_db(_ABOVE["dut" if may_expand else role]):
        return Reason.TOO_HIGH
    if not power.sees_a_signal and nominal < port.blind_limit(role, sample.point, power):
        return None
    if power.most < nominal * from_db(-port.gain_spread - _BELOW[role]):
        return Reason.TOO_LOW
    if not all(_follows(*sorted([(sample.dbm, power), other])) for other in earlier):
        return Reason.NOT_FOLLOWING
    return None


def _follows(lower: tuple[float, Indication], higher: tuple[float, Indication]) -> bool:
    """A sensor that does not follow would make the levelling climb without end."""
    step = higher[0] - lower[0]
    least = LEAST_FOLLOWED * step - _GENERATOR_JUMP
    if least <= 0 or not lower[1].sees_a_signal:
        return True
    return to_db(higher[1].most / lower[1].least) >= least


def _against_the_monitor(port: PortModel, sample: Sample) -> Objection | None:
    if sample.monitor is None or port.is_feedthrough:
        return None
    by_the_monitor, by_the_sensor = sample.monitor.over(port.monitor_share(sample.point.frequency)), sample.at_port
    if by_the_monitor.is_blank and by_the_sensor.least < sample.point.level / 10:
        return None
    if by_the_monitor.most * from_db(_MONITOR_BELOW[port.role]) < by_the_sensor.least:
        return Objection(Reason.WEAK_MONITOR, to_the_monitor=True)
    # The monitor sees power that the standard does not: levelling on it would climb too far.
    if port.role == "standard" and by_the_monitor.least > by_the_sensor.most * from_db(_MONITOR_ABOVE):
        return None if by_the_sensor.is_blank else Objection(Reason.BELOW_MONITOR)
    return None


def monitor_follows_the_load(port: PortModel, standard: Sample, dut: Sample) -> bool:
    """On the reflected arm it sees less than its coupling gives, and each sensor changes it at the same setting."""
    if not (standard.monitor and dut.monitor):
        return False
    due = standard.at_port.least * port.monitor_share(standard.point.frequency)
    lower, higher = sorted((standard.monitor, dut.monitor))
    return standard.monitor.most * from_db(_MONITOR_SUSPECT) < due and higher.least > lower.most * _FORWARD_WAVE_MOVES


def monitor_is_off_by(port: PortModel, sample: Sample, factor: float) -> bool:
    """Whether it reads that many times more or less than the sensor on the port implies."""
    if not (sample.monitor and sample.monitor.sees_a_signal and sample.by_the_sensor.sees_a_signal):
        return False
    by_the_monitor = sample.monitor.over(port.monitor_share(sample.point.frequency))
    return (
        by_the_monitor.least > sample.by_the_sensor.most * factor
        or by_the_monitor.most < sample.by_the_sensor.least / factor
    )
