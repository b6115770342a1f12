"""One point's calibration factor, from its comparison and the lines that the job states."""

from collections.abc import Callable, Sequence

from harness.job.data.files import Point
from harness.job.model.job import Job
from harness.job.model.references import References
from harness.metrology.budget import Line
from harness.metrology.cal_factor import AT_REFERENCE, CalFactor, Comparison, cal_factor, quotient, relative_cal_factor
from harness.metrology.ratio import Connection, zero_line


def _zero_lines(job: Job, point: Point, connections: Sequence[Connection]) -> list[Line]:
    standard, dut, lines = job.path_of[point].standard, job.dut, []
    if standard.zero is not None:
        readings = [reading for each in connections for reading in each.standard]
        lines.append(zero_line(standard.zero / standard.offset_factor, readings, "standard"))
    if dut.sensor.zero is not None:
        readings = [reading for each in connections for reading in each.dut]
        lines.append(zero_line(dut.sensor.zero / dut.offset_factor, readings, "dut"))
    return lines


def _counted_once(job: Job, point: Point, comparison: Comparison) -> list[Line]:
    stated = job.path_of[point].lines_counted_once(point)
    return [*stated, *job.dut.meter_lines("dut"), *_zero_lines(job, point, comparison.connections)]


def _absolute(job: Job, references: References, point: Point, comparison: Comparison) -> CalFactor:
    path, lines = job.path_of[point], _counted_once(job, point, comparison)
    if not references[path.name].shared:
        lines += [*path.standard.reference_lines("standard"), *job.dut.reference_lines("dut")]
    return cal_factor(comparison, lines)


def absolute_factor(job: Job, references: References, point: Point, comparison: Comparison) -> CalFactor:
    return _absolute(job, references, point, comparison).at_least(job.path_of[point].cmc_at(point))


def planned_factor(
    job: Job, references: References, point: Point, compared: Callable[[Point], Comparison]
) -> CalFactor:
    """Absolute or relative, as the plan asks."""
    if job.plan.reference_frequency is None:
        return absolute_factor(job, references, point, compared(point))
    base = Point(job.plan.reference_frequency, point.level)
    if point == base:
        return AT_REFERENCE
    comparison = compared(point)
    if job.reference_on_its_path(point):
        factor = relative_cal_factor(comparison, compared(base), _counted_once(job, point, comparison))
    else:
        factor = quotient(*(_absolute(job, references, each, compared(each)) for each in (point, base)))
    return factor.at_least(job.path_of[point].cmc_at(point))
