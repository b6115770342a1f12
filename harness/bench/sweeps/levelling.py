"""Levelling on the standard, from below."""

import math
from collections.abc import Mapping

from harness.bench.protection import stored_attenuator
from harness.bench.protection.objections import Implausible, Objection, Reason
from harness.bench.protection.sample import Sample
from harness.bench.sweeps.port import Port
from harness.job.data.files import Point, point_name
from harness.units import to_db, to_dbm
from harness.words import words

# In dB about the planned level. The window leaves room for the standard's own error within 0.2 dB.
_AIM = -0.02
_WINDOW = (-0.12, 0.08)
_SLACK = 0.03  # for keeping the last connection's setting, so that noise alone never changes it
_LONGEST_STEP = 3.0  # beyond the last reading, or what the path's gain proves harmless
_LARGEST_DRIFT = 1.5  # from the last connection's setting
_LARGEST_BEND = 0.15  # that is allowed for in advance; an amplifier that then does not bend stays within 0.2 dB
_LARGEST_EXPANSION = 5.0  # by which an amplifier's gain may rise from one level to the next
_TRIES = 16
_NEAR = 0.19  # is accepted where the generator's attenuator jumps over the window
_SHORT = 0.5  # below the level is accepted where the generator can give nothing nearer


def _error(sample: Sample) -> float:
    return to_db(sample.incident / sample.point.level)


def _in_window(error_db: float, slack: float = 0.0) -> bool:
    return _WINDOW[0] - slack <= error_db <= _WINDOW[1] + slack


def _blur(sample: Sample) -> float:
    """What noise and the last digit can hide of the level, in dB."""
    shown = sample.at_port
    return to_db(1 + (2 * shown.noise + shown.step / 2) / sample.point.level)


def _keeps(earlier: Sample, error_db: float) -> bool:
    """Whether the last connection's setting still serves."""
    slack = _SLACK + _blur(earlier)
    return _in_window(error_db, slack) or abs(error_db - _error(earlier)) <= slack


class Leveller:
    """For one mating. `earlier` holds the standard's readings from its last sweep, if there was one."""

    def __init__(self, port: Port, earlier: Mapping[Point, Sample]) -> None:
        self._port = port
        self._earlier = earlier
        self._amplified = port.model.gain > 0
        self._shift: float | None = None  # of the path's gain since that sweep, in dB
        self._bends: dict[float, float] = {}  # by level: how much more than a linear path it took, in dB
        self._below: dict[float, Sample] = {}  # by frequency: the last level that was reached

    def _toward(self, point: Point, basis: Sample) -> float:
        linear = basis.setting_for(point.level) + _AIM
        if not self._amplified or linear - basis.dbm <= 1:
            return linear
        if point.level in self._bends:
            return linear + min(max(self._bends[point.level], -0.3), _LARGEST_BEND)
        return min(linear - 0.3, basis.dbm + _LONGEST_STEP)

    def _start(self, point: Point) -> float:
        """An amplifier drifts and bends, so it is approached from further below than a passive path."""
        if earlier := self._earlier.get(point):
            if self._shift is None:
                return earlier.dbm - 1.0 if self._amplified else earlier.dbm
            error = _error(earlier) + self._shift
            return earlier.dbm if _keeps(earlier, error) else earlier.dbm + _AIM - error
        harmless = to_dbm(point.level) - self._port.model.gain
        if below := self._below.get(point.frequency):
            linear = below.setting_for(point.level) + _AIM
            if not self._amplified:
                return linear
            if point.level in self._bends:
                return linear + min(self._bends[point.level], _LARGEST_BEND)
            return max(linear - _LARGEST_EXPANSION, below.dbm)
        if not self._amplified:
            return harmless - 1.0
        return harmless - (2.0 if self._below else 6.0)

    def level(self, point: Point) -> Sample:
        """The first reading at the level; or, with no monitor, one far from it that shows how the source has moved."""
        port, earlier = self._port, self._earlier.get(point)
        harmless = to_dbm(point.level) - port.model.gain
        sample = first = port.sample(point, self._start(point))
        under: Sample | None = None  # the nearest tries on each side of the window
        over: Sample | None = None
        for _ in range(_TRIES):
            error = _error(sample)
            under, over = (sample, over) if error < 0 else (under, sample)
            gap = over.dbm - under.dbm if under and over else math.inf
            at_the_top = sample.dbm >= port.model.highest_dbm - 0.02
            if (
                _in_window(error, _blur(sample))
                or (earlier and sample.dbm == earlier.dbm and _keeps(earlier, error))
                or (gap < 1 and abs(error) <= _NEAR)
                or ((gap < 0.03 or at_the_top) and -_SHORT <= error < 0)
            ):
                self._learn(point, sample, self._below.get(point.frequency, first))
                return sample
            if not sample.at_port.sees_a_signal:
                raise port.stop(Objection(Reason.LOST_IN_NOISE, port.model.is_feedthrough), sample)
            setting = min(self._toward(point, sample), max(harmless, sample.dbm) + _LONGEST_STEP)
            if under and over and 0 < gap < 1:  # a jump lies between them
                setting = under.dbm if gap < 0.03 else (under.dbm + over.dbm) / 2
            if at_the_top and error < 0:
                port.source.require(sample.setting_for(point.level), port.path)
                if port.sensor.may_hide_an_attenuator:
                    raise Implausible(stored_attenuator.MAY_BE_FITTED)
            if earlier and abs(setting - earlier.dbm) > _LARGEST_DRIFT:
                if port.monitor:
                    break
                return sample
            sample = port.sample(point, setting)
        raise Implausible(
            words(
                "Không đặt được mức {point}, hoặc mức khác hẳn lần nối trước. "
                "Hãy kiểm tra các chỗ nối và bộ khuếch đại.",
                "{point} cannot be levelled, or differs from the last connection. "
                "Check the connectors and the amplifier.",
                point=point_name(point),
            )
        )

    def _learn(self, point: Point, reached: Sample, basis: Sample) -> None:
        self._below[point.frequency] = reached
        expansion, path = self._port.bench.expansion, self._port.path.name
        for weaker in self._port.forecaster.at(point.frequency) if self._amplified else ():
            if weaker.at_port.margin < weaker.incident / 10:
                expansion[path] = max(expansion.get(path, 1.0), reached.gain / weaker.gain)
        self._bends[point.level] = to_db(basis.gain / reached.gain)
        if earlier := self._earlier.get(point):
            self._shift = to_db(reached.gain / earlier.gain)
