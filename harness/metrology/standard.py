"""The standard at one frequency, as the test port sees it."""

import math
from dataclasses import dataclass
from typing import NamedTuple

from harness.metrology.budget import COVERAGE_FACTOR, Distribution, Line, Source, combined, decibels, rectangular
from harness.metrology.mismatch import Pad, mismatch_uncertainty
from harness.metrology.phasor import Curve, Floats, Phasor, bracket

_OF_THE_SYSTEM = (
    Source.STANDARD,
    Source.PAD,
    Source.LINEARITY,
    Source.STANDARD_DRIFT,
    Source.PAD_HEATING,
    Source.METER,
    Source.REFERENCE,
)


def heating_line(coefficient: float, s21: float, watts: float) -> Line:
    """`coefficient` is in dB for each dB of loss and each watt; `s21` is the pad's magnitude."""
    loss_db = -20 * math.log10(s21)
    return rectangular(Source.PAD_HEATING, abs(math.pow(10, coefficient * loss_db * watts / 10) - 1))


class StandardPoint(NamedTuple):
    """The standard's K, its reflection and the lines of its uncertainty, at one frequency."""

    k: float
    reflection: Phasor
    lines: tuple[Line, ...]

    @property
    def interpolated(self) -> bool:
        return any(line.source is Source.INTERPOLATION for line in self.lines)

    @property
    def uncertainty_db(self) -> float:
        """What clause 4 judges: the uncertainty of the standard system, for k = 2."""
        stated = [line for line in self.lines if line.source in _OF_THE_SYSTEM]
        return decibels(COVERAGE_FACTOR * combined(stated))

    def behind(self, pad: Pad, pad_uncertainty: float) -> "StandardPoint":
        """The same sensor behind a pad, whose relative uncertainty is for k = 2."""
        lines = (*self.lines, Line(Source.PAD, pad_uncertainty / COVERAGE_FACTOR))
        if self.reflection.phase is None or pad.s22.phase is None:
            u = mismatch_uncertainty(pad.s22, self.reflection)
            lines += (Line(Source.PAD_MISMATCH, u, Distribution.U_SHAPED, exponent=-1),)
        k = self.k * pad.transmission(self.reflection)
        return StandardPoint(k, pad.reflection(self.reflection), lines)


@dataclass(frozen=True, eq=False)
class CertifiedFactors:
    """A certificate's table. K and U are fractions."""

    k: Floats
    expanded_uncertainty: Floats
    reflection: Curve

    def at(self, frequency: float, coverage_factor: float) -> StandardPoint:
        rows = bracket(self.reflection.frequencies, frequency)
        k = rows.between(self.k)
        equation_3 = rows.larger(self.expanded_uncertainty) / coverage_factor
        lines = [Line(Source.STANDARD, equation_3 / k)]
        if rows.interpolated:
            half_width = abs(float(self.k[rows.above] - self.k[rows.below])) / 2
            lines.append(rectangular(Source.INTERPOLATION, half_width / k))
        return StandardPoint(k, self.reflection.within(rows), tuple(lines))
