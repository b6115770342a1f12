"""The U that a sound DUT would get. If even that is beyond the limit, the bench is unfit for the point."""

from collections.abc import Callable, Mapping
from functools import cache
from statistics import fmean
from typing import NamedTuple

from harness.job.data.files import Point, point_names
from harness.job.model.job import Job
from harness.job.model.references import References, expected_references
from harness.limits import EXPANDED_UNCERTAINTY, PLAUSIBLE_CAL_FACTOR
from harness.metrology.budget import COVERAGE_FACTOR, Source, combined, decibels
from harness.metrology.cal_factor import Comparison
from harness.metrology.phasor import Phasor
from harness.metrology.ratio import Connection, Reading, connection_ratio
from harness.result.factors import planned_factor
from harness.result.line_titles import line_title
from harness.words import Words, hertz, watts, words

_CMC = Words("CMC của phòng thí nghiệm", "The laboratory's CMC")


class Unfit(NamedTuple):
    """A point with the U of a sound DUT, and the largest line of that."""

    uncertainty_db: float
    point: Point
    largest: Words


def _reflection_limit(job: Job, frequency: float) -> float:
    swr = job.dut.sensor.swr_at(frequency).limits.upper
    return (swr - 1) / (swr + 1)


def _reading_its_level(comparison: Comparison) -> Comparison:
    """A DUT that reads far too low inflates its own zero and resolution lines, which is no fault of the bench."""
    ratio = fmean(map(connection_ratio, comparison.connections))
    k = comparison.standard.k * ratio * comparison.offset * comparison.adapter_factor
    if k >= PLAUSIBLE_CAL_FACTOR.lower:
        return comparison
    connections = [
        each._replace(dut=[reading._replace(power=reading.power / k) for reading in each.dut])
        for each in comparison.connections
    ]
    return comparison._replace(connections=connections)


def _expected(job: Job, references: References, point: Point, compared: Callable[[Point], Comparison]) -> Unfit | None:
    """With the DUT's reflection capped at its profile's limit, and no line for R."""

    def capped(at: Point) -> Comparison:
        comparison = _reading_its_level(compared(at))
        magnitude = min(comparison.dut.magnitude, _reflection_limit(job, at.frequency))
        return comparison._replace(dut=Phasor(magnitude, comparison.dut.phase))

    factor = planned_factor(job, references, point, capped)
    if not (lines := [line for line in factor.lines if line.source is not Source.RATIO]):
        return None
    computed, cmc = COVERAGE_FACTOR * combined(lines), job.path_of[point].cmc_at(point)
    largest = line_title(max(lines, key=lambda line: line.uncertainty)) if computed > cmc else _CMC
    return Unfit(decibels(max(computed, cmc)), point, largest)


def unfit_at(job: Job, references: References, point: Point, compared: Callable[[Point], Comparison]) -> Unfit | None:
    found = _expected(job, references, point, compared)
    return found if found and found.uncertainty_db not in EXPANDED_UNCERTAINTY else None


def unfit_beforehand(job: Job) -> list[Unfit]:
    return [each for each in expected_beforehand(job) if each.uncertainty_db not in EXPANDED_UNCERTAINTY]


def expected_beforehand(job: Job) -> list[Unfit]:
    """For a DUT with K = 1, whose reflection is at its profile's limit."""
    references, dut = expected_references(job), job.dut
    paths = {path.name: path for path in job.paths}

    @cache
    def unread(name: str, frequency: float) -> Comparison:
        path, reflection = paths[name], Phasor(_reflection_limit(job, frequency))
        standard, source = path.standard.at(frequency), path.source_at(frequency)
        return Comparison(standard, source, reflection, (), path.standard.is_feedthrough, dut.adapter_at(frequency))

    def nominal(point: Point) -> Comparison:
        path = job.path_of[point]
        comparison = unread(path.name, point.frequency)
        standard = Reading(point.level * comparison.standard.k / path.standard.offset_factor)
        own = Reading(point.level * dut.nominal_response(point.frequency))
        return comparison._replace(connections=[Connection(1, [standard] * 2, [own] * 2)])

    return [found for point in job.plan.points if (found := _expected(job, references, point, nominal))]


def where_and_why(unfit: list[Unfit]) -> Mapping[str, object]:
    """The values for a sentence about these points."""
    worst = max(unfit, key=lambda each: each.uncertainty_db)
    largest = words(
        "Thành phần lớn nhất tại {f}, {level}: {line}.",
        "The largest line at {f}, {level} is: {line}.",
        f=hertz(worst.point.frequency),
        level=watts(worst.point.level),
        line=worst.largest,
    )
    return {"at": point_names([each.point for each in unfit]), "largest": largest}
