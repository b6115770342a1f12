"""7.3.2 and 8: the calibration factor and its budget."""

import math
from collections.abc import Sequence
from typing import NamedTuple

from harness.metrology.budget import (
    COVERAGE_FACTOR,
    Distribution,
    Line,
    Source,
    combined,
    decibels,
    effective_degrees_of_freedom,
)
from harness.metrology.mismatch import Pad, mismatch_factor, mismatch_uncertainty
from harness.metrology.phasor import Phasor
from harness.metrology.ratio import (
    Connection,
    drift_lines,
    mean_ratio,
    noise_lines,
    noise_of,
    outvoted_lines,
    power_ratios,
    resolution_lines,
)
from harness.metrology.standard import StandardPoint


class Adapter(NamedTuple):
    """An adapter between the test port and the DUT."""

    network: Pad
    uncertainty: float  # of its power transmission: relative, k = 2

    def lines(self, dut: Phasor) -> list[Line]:
        lines = [Line(Source.ADAPTER, self.uncertainty / COVERAGE_FACTOR, exponent=-1)]
        if dut.phase is None or self.network.s22.phase is None:
            lines.append(
                Line(Source.ADAPTER_MISMATCH, mismatch_uncertainty(self.network.s22, dut), Distribution.U_SHAPED)
            )
        return lines


class Comparison(NamedTuple):
    """All that is known at one frequency and level."""

    standard: StandardPoint
    source: Phasor
    dut: Phasor
    connections: Sequence[Connection]
    feedthrough: bool = False  # the standard stays in place, so only the DUT is mismatched
    adapter: Adapter | None = None
    offset: float = 1.0  # multiplies R: the DUT's offset over the standard's, as ratios of power

    @property
    def dut_at_port(self) -> Phasor:
        return self.adapter.network.reflection(self.dut) if self.adapter else self.dut

    @property
    def mismatch(self) -> float:
        """M of equation 2."""
        of_standard = 1.0 if self.feedthrough else mismatch_factor(self.source, self.standard.reflection)
        return mismatch_factor(self.source, self.dut_at_port) / of_standard

    @property
    def adapter_factor(self) -> float:
        """The power incident on the adapter, over that incident on the DUT."""
        return 1 / self.adapter.network.transmission(self.dut) if self.adapter else 1.0

    @property
    def type_b_lines(self) -> list[Line]:
        lines = list(self.standard.lines)
        if not self.feedthrough:
            u_standard = mismatch_uncertainty(self.source, self.standard.reflection)
            lines.append(Line(Source.STANDARD_MISMATCH, u_standard, Distribution.U_SHAPED, exponent=-1))
        lines.append(
            Line(Source.DUT_MISMATCH, mismatch_uncertainty(self.source, self.dut_at_port), Distribution.U_SHAPED)
        )
        if self.adapter:
            lines += self.adapter.lines(self.dut)
        return [
            *lines,
            *resolution_lines(self.connections),
            *drift_lines(self.connections),
            *outvoted_lines(self.connections),
        ]


class CalFactor(NamedTuple):
    """A calibration factor with its budget. K and U are fractions."""

    k: float
    expanded_uncertainty: float  # as it is stated
    k_standard: float
    ratio: float
    mismatch: float
    lines: tuple[Line, ...]
    adapter_factor: float = 1.0
    raised_to_cmc: bool = False

    @property
    def expanded_uncertainty_db(self) -> float:
        return decibels(self.expanded_uncertainty / self.k)

    @property
    def computed_uncertainty(self) -> float:
        """U from the budget, before any floor."""
        return COVERAGE_FACTOR * self.k * combined(self.lines)

    @property
    def interpolated(self) -> bool:
        return any(line.source is Source.INTERPOLATION for line in self.lines)

    @property
    def degrees_of_freedom(self) -> float:
        return effective_degrees_of_freedom(self.lines)

    def at_least(self, cmc: float) -> "CalFactor":
        """A lab may not state less than its capability, which is relative and for k = 2 (ILAC P14)."""
        floor = cmc * self.k
        return (
            self._replace(expanded_uncertainty=floor, raised_to_cmc=True) if floor > self.expanded_uncertainty else self
        )


AT_REFERENCE = CalFactor(1.0, 0.0, 1.0, 1.0, 1.0, ())


def _equation_2(k_standard: float, ratio: float, mismatch: float, adapter: float, *lines: Line) -> CalFactor:
    k = k_standard * ratio * mismatch * adapter
    return CalFactor(k, COVERAGE_FACTOR * k * combined(lines), k_standard, ratio, mismatch, lines, adapter)


def cal_factor(point: Comparison, extra: Sequence[Line] = ()) -> CalFactor:
    ratio, scatter = mean_ratio(power_ratios(point.connections))
    lines = (scatter, *noise_lines(noise_of(point.connections), scatter, extra), *point.type_b_lines, *extra)
    return _equation_2(point.standard.k, ratio * point.offset, point.mismatch, point.adapter_factor, *lines)


def _dividing(lines: Sequence[Line]) -> list[Line]:
    return [line._replace(exponent=-line.exponent, at_reference=True) for line in lines]


def relative_cal_factor(point: Comparison, reference: Comparison, extra: Sequence[Line] = ()) -> CalFactor:
    """K over K at the reference frequency. The ratios are divided pair by pair."""
    ratio, scatter = mean_ratio(power_ratios(point.connections) / power_ratios(reference.connections))
    return _equation_2(
        point.standard.k / reference.standard.k,
        ratio * point.offset / reference.offset,
        point.mismatch / reference.mismatch,
        point.adapter_factor / reference.adapter_factor,
        scatter,
        *noise_lines(math.hypot(noise_of(point.connections), noise_of(reference.connections)), scatter, extra),
        *point.type_b_lines,
        *_dividing(reference.type_b_lines),
        *extra,
    )


def quotient(factor: CalFactor, reference: CalFactor) -> CalFactor:
    """A relative factor from two absolute ones that share no mating, so nothing cancels."""
    return _equation_2(
        factor.k_standard / reference.k_standard,
        factor.ratio / reference.ratio,
        factor.mismatch / reference.mismatch,
        factor.adapter_factor / reference.adapter_factor,
        *factor.lines,
        *_dividing(reference.lines),
    )


def normalised_error(k: float, u: float, earlier_k: float, earlier_u: float) -> float | None:
    """En of two results with their expanded uncertainties; None where both are exact."""
    spread = (u**2 + earlier_u**2) ** 0.5
    return (k - earlier_k) / spread if spread else None
