"""What a lab adds to a path's budget: its own lines, and the floor of its accreditation."""

import math
from typing import Annotated

from harness.formats.schema import Section, one_of
from harness.job.data.files import Point
from harness.job.model.fields import FrequencySpan, LevelSpan, Name, Number, Relative
from harness.limits import holds
from harness.metrology.budget import DIVISORS, Distribution, Line, Source

_DISTRIBUTIONS = {each.value.replace("-", "_"): each for each in Distribution} | {
    "uniform": Distribution.RECTANGULAR,
    "arcsine": Distribution.U_SHAPED,
}


class Banded(Section):
    """A term that counts only at these frequencies and levels; everywhere, if they are not given."""

    frequencies: FrequencySpan | None = None
    levels: LevelSpan | None = None

    def counts_at(self, point: Point) -> bool:
        spans = ((self.frequencies, point.frequency), (self.levels, point.level))
        return all(span is None or holds(span, value) for span, value in spans)


class CmcBand(Banded):
    """The laboratory's calibration and measurement capability (CMC) in one band."""

    expanded_uncertainty: Relative


class ExtraUncertainty(Banded):
    """A line that the laboratory adds to the budget."""

    name: Name
    standard_uncertainty: Relative | None = None
    half_width: Relative | None = None
    distribution: Annotated[Distribution, one_of(_DISTRIBUTIONS)] = Distribution.NORMAL
    expanded_uncertainty: Relative | None = None
    coverage_factor: Number = 2.0
    degrees_of_freedom: Number | None = None

    @property
    def line(self) -> Line:
        if self.half_width is not None:
            u = self.half_width / DIVISORS[self.distribution]
        elif self.expanded_uncertainty is not None:
            u = self.expanded_uncertainty / self.coverage_factor
        else:
            u = self.standard_uncertainty or 0.0
        return Line(Source.EXTRA, u, self.distribution, self.degrees_of_freedom or math.inf, name=self.name)
