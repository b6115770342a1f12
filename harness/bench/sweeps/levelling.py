"""Levelling on the standard, from below."""

from collections.abc import Mapping

from harness.bench.protection.objections import Implausible
from harness.bench.protection.sample import Sample
from harness.bench.sweeps.port import Port
from harness.job.data.files import Point, point_name
from harness.units import to_db, to_dbm
from harness.words import words

# In dB about the planned level. The window leaves room for the standard's own error within 0.2 dB.
_AIM = -0.02
_WINDOW = (-0.12, 0.08)
_SLACK = 0.03  # for keeping the last connection's setting, so that noise alone never changes it
_LONGEST_STEP = 3.0  # beyond what the path's gain proves harmless
_LARGEST_DRIFT = 1.5  # from the last connection's setting
_LARGEST_BEND = 0.15  # that is allowed for in advance; an amplifier that then does not bend stays within 0.2 dB
_TRIES = 12


def _in_window(error_db: float, slack: float = 0.0) -> bool:
    return _WINDOW[0] - slack <= error_db <= _WINDOW[1] + slack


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
        return linear + min(self._bends.get(point.level, -0.3), _LARGEST_BEND)

    def _start(self, point: Point) -> float:
        """An amplifier drifts and bends, so it is approached from further below than a passive path."""
        if earlier := self._earlier.get(point):
            if self._shift is None:
                return earlier.dbm - 1.0 if self._amplified else earlier.dbm
            error = to_db(earlier.incident / point.level) + self._shift
            return earlier.dbm if _in_window(error, _SLACK) else earlier.dbm + _AIM - error
        if below := self._below.get(point.frequency):
            untried = self._amplified and point.level not in self._bends
            return self._toward(point, below) - (1.0 if untried else 0.0)
        harmless = to_dbm(point.level) - self._port.model.gain
        if not self._amplified:
            return harmless - 1.0
        return harmless - (2.0 if self._below else 6.0)

    def level(self, point: Point) -> Sample:
        """The first reading at the level; or, with no monitor, one far from it that shows how the source has moved."""
        port, earlier = self._port, self._earlier.get(point)
        harmless = to_dbm(point.level) - port.model.gain
        sample = first = port.sample(point, self._start(point))
        for _ in range(_TRIES):
            slack = _SLACK if earlier and sample.dbm == earlier.dbm else 0.0
            if _in_window(to_db(sample.incident / point.level), slack):
                self._learn(point, sample, self._below.get(point.frequency, first))
                return sample
            setting = min(self._toward(point, sample), max(harmless, sample.dbm) + _LONGEST_STEP)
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
        self._bends[point.level] = to_db(basis.gain / reached.gain)
        if earlier := self._earlier.get(point):
            self._shift = to_db(reached.gain / earlier.gain)
