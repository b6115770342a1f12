"""What a setting would bring to the sensors, by what they last read. The stated `gain` has no say in it."""

from collections.abc import Mapping
from typing import NamedTuple

from harness.bench.protection.port_model import PortModel
from harness.bench.protection.sample import Sample
from harness.job.data.files import Point
from harness.units import to_db, to_watts

_SAME_SHARE = 0.3  # dB


class Forecast(NamedTuple):
    """The power that a setting would bring, and the strongest reading that says so."""

    port: float  # W
    as_shown: float  # the same, if the DUT's reading is taken at its face value
    monitor: float
    basis: Sample


class Forecaster:
    """One mating's readings so far. `levelled` holds the standard's from its last sweep, if there was one."""

    def __init__(self, port: PortModel, levelled: Mapping[Point, Sample]) -> None:
        self.last: Sample | None = None
        self._port = port
        self._levelled = levelled
        self._by_frequency: dict[float, dict[float, Sample]] = {}  # then by setting, the latest last

    def add(self, sample: Sample) -> None:
        settings = self._by_frequency.setdefault(sample.point.frequency, {})
        settings.pop(sample.dbm, None)
        settings[sample.dbm] = self.last = sample

    @property
    def all(self) -> list[Sample]:
        return [sample for settings in self._by_frequency.values() for sample in settings.values()]

    def at(self, frequency: float) -> list[Sample]:
        return list(self._by_frequency.get(frequency, {}).values())

    def _at_port(self, sample: Sample, factor: float) -> float:
        """The most that it can have been. A DUT may show less than it gets; a monitor beside the standard does not."""
        own = sample.by_the_sensor.most / factor
        if self._port.is_feedthrough:
            return max(own, sample.at_port.most)
        standard = self._levelled.get(sample.point)
        if standard and standard.monitor and sample.monitor:
            return max(own, standard.incident * sample.monitor.least / standard.monitor.net)
        return own

    def _rise(self, basis: Sample, point: Point, dbm: float) -> float:
        rise = to_watts(dbm) / to_watts(basis.dbm)
        if basis.incident < point.level / 10:
            rise *= min(self._port.expansion, max(rise, 1))
        if point in self._levelled and basis.point in self._levelled:
            rise *= self._levelled[point].gain / self._levelled[basis.point].gain  # the path's own shape
        return rise

    def of(self, point: Point, dbm: float, last: Sample) -> Forecast:
        """The worse of two: by the last reading, and by the last one at this frequency."""
        here = self.at(point.frequency)[-1:]
        comparable = point in self._levelled and last.point in self._levelled
        bases = [last, *here] if comparable or not here else here
        rises, factor = [(each, self._rise(each, point, dbm)) for each in bases], self._port.may_read_high_by(point)
        return Forecast(
            port=max(self._at_port(each, factor) * rise for each, rise in rises),
            as_shown=max(self._at_port(each, 1.0) * rise for each, rise in rises),
            monitor=max(each.monitor.most * rise if each.monitor else 0.0 for each, rise in rises),
            basis=max(bases, key=lambda each: each.incident),
        )

    def monitor_vouches_for(self, point: Point, last: Sample) -> bool:
        """Whether the standard saw the same share of the monitor's power there as here, so that it hid no loss."""
        shares = []
        for each in (point, last.point):
            standard = self._levelled.get(each)
            if not standard or not standard.monitor:
                return False
            shares.append(standard.incident * self._port.monitor_share(each.frequency) / standard.monitor.net)
        return abs(to_db(shares[0] / shares[1])) < _SAME_SHARE
