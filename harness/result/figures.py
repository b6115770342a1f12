"""The SWR and the cal factor at each point that was selected and is fully measured."""

import math
from functools import cache
from typing import NamedTuple

from harness.job.data.files import Point
from harness.job.model.job import Job
from harness.journal.events import Event
from harness.limits import PLAUSIBLE_CAL_FACTOR, Limit
from harness.metrology.cal_factor import CalFactor, Comparison
from harness.metrology.phasor import Phasor
from harness.metrology.ratio import noise_of
from harness.metrology.standard import StandardPoint
from harness.metrology.swr import Reflection, swr, swr_uncertainty
from harness.result.factors import absolute_factor, planned_factor
from harness.result.measurements import Measurements
from harness.result.references import references_used
from harness.result.rules import Rules, rules_of
from harness.result.selection import Selection
from harness.result.sound_dut import Unfit, unfit_at


class Swr(NamedTuple):
    """The SWR at one frequency, with its uncertainty and its maker's limits."""

    value: float
    expanded_uncertainty: float
    nominal: float | None
    limits: Limit
    interpolated: bool

    @property
    def within_limits(self) -> bool:
        return self.value in self.limits


class Figures:
    """A run's SWR by frequency, and its calibration factor by point."""

    def __init__(self, job: Job, events: list[Event], rules: Rules | None = None) -> None:
        self._job = job
        self.rules = rules or rules_of(events)
        self.measurements = Measurements(job, events, self.rules)
        self.references = references_used(job, events)
        self.selection = Selection.so_far(job, events)
        self.reflection = cache(self.measurements.reflection)
        self._on_path: dict[tuple[str, float], tuple[StandardPoint, Phasor]] = {}
        self.without_phase: set[float] = set()  # frequencies at which a factor of M is taken as 1
        self.swr: dict[float, Swr] = {}
        self.cal_factors: dict[Point, CalFactor] = {}
        self.at_reference: dict[Point, CalFactor] = {}  # in a relative plan, the absolute factors there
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

    def absolute_at_reference(self, point: Point) -> CalFactor | None:
        """What this point's relative factor was divided by. None in a plan of absolute factors."""
        frequency = self._job.plan.reference_frequency
        return self.at_reference[Point(frequency, point.level)] if frequency else None

    def noise_at(self, point: Point) -> float:
        """What the sensors' noise gives this point's ratio. A relative factor also has that of its reference."""
        points = self._job.plan.with_references({point})
        return math.hypot(*(noise_of(self.measurements.connections(each)) for each in points))

    def unfit_at(self, point: Point) -> Unfit | None:
        """For a point that has its factor."""
        return unfit_at(self._job, self.references, point, (self._compared(point) or {}).__getitem__)

    @property
    def on_one_reference(self) -> set[Point]:
        """Where the 50 MHz reference cancels, since both sensors were calibrated on it."""
        paths = self._job.path_of.items() if self.rules.minds_the_meters else ()
        return {point for point, path in paths if self.references[path.name].shared}

    @property
    def implausible(self) -> dict[Point, float]:
        """K at each point where it usually means a wrong set-up. At the reference it is the absolute one."""
        factors = self.cal_factors | self.at_reference
        return {point: factor.k for point, factor in sorted(factors.items()) if factor.k not in PLAUSIBLE_CAL_FACTOR}

    def _swr(self, frequency: float, reflection: Reflection) -> Swr:
        residuals = self._job.bench.vna.residuals_at(frequency)
        if residuals is None:
            raise ValueError("the job's checks demand residuals at each frequency")
        uncertainty = swr_uncertainty(reflection, residuals.directivity, residuals.tracking, residuals.source_match)
        nominal, limits = self._job.dut.sensor.swr_at(frequency)
        return Swr(swr(reflection.mean.magnitude), uncertainty, nominal, limits, reflection.interpolated)

    def _comparison(self, point: Point) -> Comparison | None:
        if not (reflection := self.reflection(point.frequency)) or not self.measurements.is_complete(point):
            return None
        path = self._job.path_of[point]
        if (key := (path.name, point.frequency)) not in self._on_path:
            self._on_path[key] = path.standard.at(point.frequency), path.source_at(point.frequency)
        standard, source = self._on_path[key]
        if None in (standard.reflection.phase, source.phase, reflection.mean.phase):
            self.without_phase.add(point.frequency)
        dut, connections = self._job.dut, self.measurements.connections(point)
        adapter = dut.adapter_at(point.frequency)
        offset = dut.offset_factor / path.standard.offset_factor
        return Comparison(standard, source, reflection.mean, connections, path.standard.is_feedthrough, adapter, offset)

    def _compared(self, point: Point) -> dict[Point, Comparison] | None:
        """The point and its reference, if both are measured."""
        found = {each: self._comparison(each) for each in self._job.plan.with_references({point})}
        measured = {each: comparison for each, comparison in found.items() if comparison}
        return measured if len(measured) == len(found) else None

    def _cal_factor(self, point: Point) -> CalFactor | None:
        if not (compared := self._compared(point)):
            return None
        frequency = self._job.plan.reference_frequency
        if frequency and (base := Point(frequency, point.level)) not in self.at_reference:
            self.at_reference[base] = absolute_factor(self._job, self.references, base, compared[base])
        return planned_factor(self._job, self.references, point, compared.__getitem__)
