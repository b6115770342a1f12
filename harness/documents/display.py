"""The result as rounded text with decimal commas. The record and the certificate both show this."""

import datetime
import math
from typing import NamedTuple, TypeVar

from harness.documents.plot import Series, plot
from harness.job.data_files import Point
from harness.job.job_file import in_scope
from harness.journal.events import Answered, of_kind
from harness.metrology.rounding import rounded, two_digits
from harness.result.result import Result
from harness.words import Figure, Words, figure, hertz, shifted, watts, words

NONE = "—"
_T = TypeVar("_T")


def comma(number: str) -> str:
    return Figure(number).vi


def day(date: datetime.date) -> str:
    return f"{date:%d/%m/%Y}"


def megahertz(frequency: float, *, interpolated: bool = False, beyond_scope: bool = False, cmc: bool = False) -> str:
    text = shifted(frequency, -6).vi
    if interpolated:
        text += " †"
    if beyond_scope:
        text += " ‡"
    if cmc:
        text += " §"
    return text


def in_decibels(uncertainty: float) -> str:
    return comma(f"{two_digits(uncertainty):f}") if math.isfinite(uncertainty) else "∞"


def _limit(value: float | None) -> str:
    return NONE if value is None else comma(f"{value:.3f}".removesuffix("0"))


class SwrRow(NamedTuple):
    frequency: str
    nominal: str
    lower: str
    upper: str
    value: str = NONE
    uncertainty: str = NONE
    flagged: bool = False


class FactorRow(NamedTuple):
    frequency: str
    value: str = NONE
    uncertainty: str = NONE
    flagged: bool = False


class FactorTable(NamedTuple):
    level: str
    rows: list[FactorRow]


def swr_rows(result: Result) -> list[SwrRow]:
    """A row for each planned frequency, measured or not."""
    rows = []
    for frequency in result.job.plan.frequencies:
        nominal, limits = result.job.dut.sensor.swr_at(frequency)
        swr = result.figures.swr.get(frequency)
        name = megahertz(frequency, interpolated=bool(swr and swr.interpolated), beyond_scope=not in_scope(frequency))
        row = SwrRow(name, _limit(nominal), _limit(limits.lower), _limit(limits.upper))
        if swr:
            value, uncertainty = map(comma, rounded(swr.value, swr.expanded_uncertainty))
            row = row._replace(value=value, uncertainty=uncertainty, flagged=not swr.within_limits)
        rows.append(row)
    return rows


def factor_tables(result: Result) -> list[FactorTable]:
    too_uncertain = set(result.too_uncertain)

    def row(point: Point) -> FactorRow:
        factor = result.figures.cal_factors.get(point)
        between = factor is not None and factor.interpolated
        raised = factor is not None and factor.raised_to_cmc
        name = megahertz(point.frequency, interpolated=between, beyond_scope=not in_scope(*point), cmc=raised)
        if factor is None:
            return FactorRow(name)
        value, uncertainty = map(comma, rounded(factor.k * 100, factor.expanded_uncertainty * 100))
        return FactorRow(name, value, uncertainty, point in too_uncertain)

    plan = result.job.plan
    return [FactorTable(watts(level).vi, [row(Point(f, level)) for f in plan.frequencies]) for level in plan.levels]


def standard_rows(result: Result) -> list[list[str]]:
    """Path, model, serial, certificate, its last day, and the largest U in dB."""
    rows = []
    for path in result.job.paths:
        standard, certificate = path.standard, path.standard.certificate
        number = ", ".join(filter(None, (certificate.number, certificate.issued_by)))
        worst = in_decibels(result.job.worst_standard_uncertainty[path.name][0])
        rows.append([path.name, standard.model, standard.serial, number, day(certificate.valid_until), worst])
    return rows


def equipment_rows(result: Result) -> list[list[str]]:
    """Name, model, serial, certificate, and its last day. What the job does not give is empty."""
    return [
        [
            each.name,
            each.model or "",
            each.serial or "",
            ", ".join(filter(None, (each.certificate, each.issued_by))),
            day(each.valid_until),
        ]
        for each in result.job.equipment
    ]


def factor_conditions(result: Result) -> list[Words]:
    """What stands beside each table of K, since K means nothing without it."""
    job, beside = result.job, []
    if frequency := job.plan.reference_frequency:
        beside.append(words("K tương đối so với {f}", "K relative to {f}", f=hertz(frequency)))
    if job.dut.offset:
        beside.append(words("Giá trị bù danh nghĩa {x}", "Nominal offset {x}", x=figure(job.dut.offset, "dB")))
    return beside


def characteristics(result: Result) -> Words:
    sensor = result.job.dut.sensor
    return words(
        "Tần số {f0} đến {f1}; công suất {p0} đến {p1}",
        "{f0} to {f1}; {p0} to {p1}",
        f0=hertz(sensor.frequencies[0]),
        f1=hertz(sensor.frequencies[1]),
        p0=watts(sensor.levels[0]),
        p1=watts(sensor.levels[1]),
    )


def _ends(values: list[_T]) -> list[_T]:
    return [values[0], values[-1]] if len(values) > 1 else values


def condition(result: Result, question: str, unit: str) -> str:
    """The lowest and the highest of all that were taken."""
    values = sorted({each.value for each in of_kind(result.events, Answered) if each.question == question})
    ends = [figure(value).vi for value in _ends(values)]
    return f"{' … '.join(ends)} {unit}" if ends else NONE


def days(result: Result) -> str:
    return " – ".join(day(each) for each in _ends(result.days))


def factor_plot(result: Result) -> str:
    by_level: dict[float, list[tuple[float, float, float]]] = {}
    for point, factor in result.figures.cal_factors.items():
        by_level.setdefault(point.level, []).append(
            (point.frequency, factor.k * 100, factor.expanded_uncertainty * 100)
        )
    return plot([Series(watts(level).vi, by_level[level]) for level in sorted(by_level)], "K ± U (%)")


def swr_plot(result: Result) -> str:
    if not (measured := result.figures.swr):
        return ""
    profile, first, last = result.job.dut.sensor, min(measured), max(measured)
    edges = [band.up_to * (1 + side) for band in profile.swr if first <= band.up_to < last for side in (-1e-9, 1e-9)]
    limits = [(f, profile.swr_at(f).limits) for f in sorted({first, last, *edges})]
    series = [
        Series("Kết quả đo / measured", [(f, swr.value, swr.expanded_uncertainty) for f, swr in measured.items()]),
        Series("Giới hạn / limits", [(f, each.upper, 0) for f, each in limits], is_limit=True),
        Series("", [(f, each.lower, 0) for f, each in limits], is_limit=True),
    ]
    return plot(series, "SWR ± U")
