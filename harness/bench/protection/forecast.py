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

    def at(self, frequency: float) -> list[Sample]:
        return list(self._by_frequency.get(frequency, {}).values())

    def _at_port(self, sample: Sample) -> float:
        """A DUT may show less than it gets. The monitor, compared with the standard, does not."""
        if sample.by_the_dut is not None:
            return max(sample.incident, sample.by_the_dut)
        standard = self._levelled.get(sample.point)
        if standard and standard.reading.monitor and sample.reading.monitor:
            return max(sample.incident, standard.incident * sample.reading.monitor / standard.reading.monitor)
        return sample.incident

    def _rise(self, basis: Sample, point: Point, dbm: float) -> float:
        rise = to_watts(dbm) / to_watts(basis.dbm)
        if point in self._levelled and basis.point in self._levelled:
            rise *= self._levelled[point].gain / self._levelled[basis.point].gain  # the path's own shape
        return rise

    def of(self, point: Point, dbm: float, last: Sample) -> Forecast:
        """The worse of two: by the last reading, and by the last one at this frequency."""
        here = self.at(point.frequency)[-1:]
        comparable = point in self._levelled and last.point in self._levelled
        bases = [last, *here] if comparable or not here else here
        return Forecast(
            port=max(self._at_port(each) * self._rise(each, point, dbm) for each in bases),
            monitor=max((each.reading.monitor or 0.0) * self._rise(each, point, dbm) for each in bases),
            basis=max(bases, key=lambda each: each.incident),
        )

    def monitor_vouches_for(self, point: Point, last: Sample) -> bool:
        """Whether the standard saw the same share of the monitor's power there as here, so that it hid no loss."""
        shares = []
        for each in (point, last.point):
            standard = self._levelled.get(each)
            if not standard or not standard.reading.monitor:
                return False
            shares.append(standard.incident * self._port.monitor_share(each.frequency) / standard.reading.monitor)
        return abs(to_db(shares[0] / shares[1])) < _SAME_SHARE
