"""7.3.2 and 8: the calibration factor and its budget."""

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
from harness.metrology.mismatch import mismatch_factor, mismatch_uncertainty
from harness.metrology.phasor import Phasor
from harness.metrology.ratio import Connection, drift_lines, mean_ratio, power_ratios, resolution_lines
from harness.metrology.standard import StandardPoint


class Comparison(NamedTuple):
    """All that is known at one frequency and level."""

    standard: StandardPoint
    source: Phasor
    dut: Phasor
    connections: Sequence[Connection]

    @property
    def mismatch(self) -> float:
        """M of equation 2."""
        return mismatch_factor(self.source, self.dut) / mismatch_factor(self.source, self.standard.reflection)

    @property
    def type_b_lines(self) -> list[Line]:
        u_standard = mismatch_uncertainty(self.source, self.standard.reflection)
        return [
            *self.standard.lines,
            Line(Source.STANDARD_MISMATCH, u_standard, Distribution.U_SHAPED, exponent=-1),
            Line(Source.DUT_MISMATCH, mismatch_uncertainty(self.source, self.dut), Distribution.U_SHAPED),
            *resolution_lines(self.connections),
            *drift_lines(self.connections),
        ]


class CalFactor(NamedTuple):
    """K and U are fractions."""

    k: float
    expanded_uncertainty: float
    k_standard: float
    ratio: float
    mismatch: float
    lines: tuple[Line, ...]

    @property
    def expanded_uncertainty_db(self) -> float:
        return decibels(self.expanded_uncertainty / self.k)

    @property
    def degrees_of_freedom(self) -> float:
        return effective_degrees_of_freedom(self.lines)


AT_REFERENCE = CalFactor(1.0, 0.0, 1.0, 1.0, 1.0, ())


def _equation_2(k_standard: float, ratio: float, mismatch: float, *lines: Line) -> CalFactor:
    k = k_standard * ratio * mismatch
    return CalFactor(k, COVERAGE_FACTOR * k * combined(lines), k_standard, ratio, mismatch, lines)


def cal_factor(point: Comparison, extra: Sequence[Line] = ()) -> CalFactor:
    ratio, scatter = mean_ratio(power_ratios(point.connections))
    return _equation_2(point.standard.k, ratio, point.mismatch, scatter, *point.type_b_lines, *extra)


def relative_cal_factor(point: Comparison, reference: Comparison, extra: Sequence[Line] = ()) -> CalFactor:
    """K over K at the reference frequency. The ratios are divided pair by pair."""
    ratio, scatter = mean_ratio(power_ratios(point.connections) / power_ratios(reference.connections))
    divided = [line._replace(exponent=-line.exponent, at_reference=True) for line in reference.type_b_lines]
    return _equation_2(
        point.standard.k / reference.standard.k,
        ratio,
        point.mismatch / reference.mismatch,
        scatter,
        *point.type_b_lines,
        *divided,
        *extra,
    )


def normalised_error(k: float, u: float, earlier_k: float, earlier_u: float) -> float | None:
    """En of two results with their expanded uncertainties; None where both are exact."""
    spread = (u**2 + earlier_u**2) ** 0.5
    return (k - earlier_k) / spread if spread else None
