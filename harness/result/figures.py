"""The SWR and the cal factor at each point that was selected and is fully measured."""

from functools import cache
from typing import NamedTuple

from harness.job.data_files import Point
from harness.job.job_file import Job
from harness.journal.events import Event
from harness.limits import Limit
from harness.metrology.cal_factor import AT_REFERENCE, CalFactor, Comparison, cal_factor, relative_cal_factor
from harness.metrology.phasor import Phasor
from harness.metrology.standard import StandardPoint
from harness.metrology.swr import Reflection, swr, swr_uncertainty
from harness.result.measurements import Measurements
from harness.result.rules import Rules
from harness.result.selection import Selection


class Swr(NamedTuple):
    value: float
    expanded_uncertainty: float
    nominal: float | None
    limits: Limit
    interpolated: bool

    @property
    def within_limits(self) -> bool:
        return self.value in self.limits


class Figures:
    def __init__(self, job: Job, events: list[Event], rules: Rules | None = None) -> None:
        self._job = job
        self.measurements = Measurements(job, events, rules)
        self.selection = Selection.so_far(job, events)
        self.reflection = cache(self.measurements.reflection)
        self._on_path: dict[tuple[str, float], tuple[StandardPoint, Phasor]] = {}
        self.without_phase: set[float] = set()  # frequencies at which a factor of M is taken as 1
        self.swr: dict[float, Swr] = {}
        self.cal_factors: dict[Point, CalFactor] = {}
        for frequency in sorted(self.selection.swr_frequencies):
            if reflection := self.reflection(frequency):
                self.swr[frequency] = self._swr(frequency, reflection)
        for point in sorted(self.selection.points):
            if factor := self._cal_factor(point):
                self.cal_factors[point] = factor

    def swr_at(self, frequency: float) -> Swr:
        return self.swr[frequency]

    def cal_factor_at(self, point: Point) -> CalFactor:
        return self.cal_factors[point]

    def _swr(self, frequency: float, reflection: Reflection) -> Swr:
        residuals = self._job.bench.vna.residuals
        uncertainty = swr_uncertainty(reflection, residuals.directivity, residuals.tracking, residuals.source_match)
        nominal, limits = self._job.dut.sensor.swr_at(frequency)
        return Swr(swr(reflection.mean.magnitude), uncertainty, nominal, limits, reflection.interpolated)

    def _comparison(self, point: Point) -> Comparison | None:
        if not (reflection := self.reflection(point.frequency)) or not self.measurements.is_complete(point):
            return None
        path = self._job.path_of[point.level]
        if (key := (path.name, point.frequency)) not in self._on_path:
            self._on_path[key] = path.standard.at(point.frequency), path.source_at(point.frequency)
        standard, source = self._on_path[key]
        if None in (standard.reflection.phase, source.phase, reflection.mean.phase):
            self.without_phase.add(point.frequency)
        return Comparison(standard, source, reflection.mean, self.measurements.connections(point))

    def _cal_factor(self, point: Point) -> CalFactor | None:
        if not (comparison := self._comparison(point)):
            return None
        extra = [each.line for each in self._job.path_of[point.level].extra_uncertainties]
        if (frequency := self._job.plan.reference_frequency) is None:
            return cal_factor(comparison, extra)
        if frequency == point.frequency:
            return AT_REFERENCE
        reference = self._comparison(Point(frequency, point.level))
        return relative_cal_factor(comparison, reference, extra) if reference else None
