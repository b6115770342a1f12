"""Levelling on the standard, from below."""

from harness.bench.port import Implausible, Port, Sample
from harness.bench.units import to_db, to_dbm
from harness.job.data_files import Point, point_name
from harness.words import words

# In dB about the planned level. The window leaves room for the standard's own error within 0.2 dB.
_AIM = -0.02
_WINDOW = (-0.12, 0.08)
_LONGEST_STEP = 3.0  # beyond what the path's gain proves harmless
_LARGEST_DRIFT = 1.5  # from the last connection's setting
_TRIES = 12


def _start(port: Port, point: Point, earlier: float | None) -> float:
    """An amplifier drifts and bends, so it is approached from further below than a passive path."""
    amplified = port.gain > 0
    harmless = to_dbm(point.level) - port.gain
    if earlier is not None:
        return earlier - 1.0 if amplified else earlier
    if port.last is None or port.last.frequency != point.frequency:
        return harmless - (6.0 if amplified else 1.0)
    predicted = port.last.dbm + to_db(point.level / port.last.incident) + _AIM
    if port.last.incident < point.level / 10**1.6 or amplified:
        return min(predicted - 1.0, harmless)  # a weak reading predicts poorly
    return predicted if port.has_followed else min(predicted, harmless)


def level(port: Port, point: Point, earlier: float | None) -> Sample:
    """Returns the first reading at the level. `earlier` is the last connection's setting, if any."""
    harmless = to_dbm(point.level) - port.gain
    setting = _start(port, point, earlier)
    for _ in range(_TRIES):
        sample = port.sample(point, setting)
        error = to_db(sample.incident / point.level)
        if _WINDOW[0] <= error <= _WINDOW[1]:
            return sample
        step = _AIM - error
        if port.gain > 0 and step > 1:
            step -= 0.3
        setting = min(sample.dbm + step, max(harmless, sample.dbm + _LONGEST_STEP))
        if earlier is not None and abs(setting - earlier) > _LARGEST_DRIFT:
            break
    raise Implausible(
        words(
            "Không đặt được mức {point}, hoặc mức khác hẳn lần nối trước. Hãy kiểm tra các chỗ nối và bộ khuếch đại.",
            "{point} cannot be levelled, or differs from the last connection. Check the connectors and the amplifier.",
            point=point_name(point),
        )
    )
