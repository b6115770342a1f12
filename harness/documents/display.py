"""The result as rounded text with decimal commas. The record and the certificate both show this."""

import datetime
from collections.abc import Callable, Sequence
from typing import NamedTuple, TypeVar

from harness.documents import wording
from harness.documents.plot import Series, percent_by_level, plot
from harness.documents.standards import services, use_of
from harness.job.data.files import Point
from harness.job.model.instruments import MANUAL
from harness.job.model.job import Profile, in_scope
from harness.journal.events import Amended, InstrumentMet, of_kind, standing_answers
from harness.limits import Limit
from harness.metrology.rounding import rounded
from harness.result.clauses import NUMBERS
from harness.result.figures import Figures
from harness.result.printed import decibel_text, in_percent, uncertainty_in_decibels
from harness.result.result import Result
from harness.words import Figure, Words, figure, hertz, joined, shifted, watts, words

NONE = "—"
_T = TypeVar("_T")
MET = {True: Words("Đạt", "met"), False: Words("Không đạt", "not met"), None: Words("Chưa có kết quả", "no result")}
INDICATED_OVER_INCIDENT = Words(
    "K là tỉ số giữa công suất chỉ thị và công suất tới.", "K is indicated power over incident power."
)
_MARKS = {
    "†": Words("† Có dùng giá trị nội suy.", "An interpolated value is used."),
    "‡": Words("‡ Ngoài phạm vi của ĐLVN 355:2021.", "Outside the procedure's scope."),
    "§": Words("§ U công bố là CMC của phòng thí nghiệm.", "The stated U is the laboratory's CMC."),
}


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


def in_decibels(result: Result, point: Point | None) -> str:
    """U at that point."""
    return comma(uncertainty_in_decibels(result.job, point, result.figures.cal_factors[point])) if point else NONE


def _limit(value: float | None) -> str:
    return NONE if value is None else comma(f"{value:.3f}".removesuffix("0"))


class SwrRow(NamedTuple):
    """One row of the table of SWR, as it is printed."""

    frequency: str
    nominal: str
    lower: str
    upper: str
    value: str = NONE
    uncertainty: str = NONE
    flagged: bool = False


class FactorRow(NamedTuple):
    """One row of a table of K, as it is printed."""

    frequency: str
    value: str = NONE
    uncertainty: str = NONE
    flagged: bool = False


class FactorTable(NamedTuple):
    """The table of K at one level, as it is printed."""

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
        value, uncertainty = map(comma, in_percent(result.job, point, factor))
        return FactorRow(name, value, uncertainty, point in too_uncertain)

    planned = result.job.plan.frequencies_by_level.items()
    return [FactorTable(watts(level).vi, [row(Point(f, level)) for f in each]) for level, each in planned]


def table_notes(rows: Sequence[SwrRow | FactorRow]) -> list[Words]:
    """What the marks in one table mean."""
    names = "".join(row.frequency for row in rows)
    flagged = [Words("* Ngoài giới hạn.", "Beyond its limit.")] if any(row.flagged for row in rows) else []
    return flagged + [note for mark, note in _MARKS.items() if mark in names]


def clauses(result: Result) -> dict[str, Words]:
    """Whether each of clauses 4 to 7.2 is met, by its number."""
    return {NUMBERS[marker]: MET[finding.met] for marker, finding in result.findings.items()}


class Reference(NamedTuple):
    """A standard or a piece of equipment, through which the results are traceable."""

    name: Words | str
    model: str | None
    serial: str | None
    certificate: str | None
    issued_by: str | None
    valid_until: datetime.date
    use: Words | None = None  # the points that a standard served


def references(result: Result) -> list[Reference]:
    """The standards, then the equipment."""
    title, job, rows = Words("Chuẩn công suất", "Power standard"), result.job, []
    for service in services(job):
        s, c = service.standard, service.standard.certificate
        rows.append(Reference(title, s.model, s.serial, c.number, c.issued_by, c.valid_until, use_of(job, service)))
    rows += [Reference(e.name, e.model, e.serial, e.certificate, e.issued_by, e.valid_until) for e in job.equipment]
    return list(dict.fromkeys(rows))


def credentials(result: Result) -> list[tuple[Words, str]]:
    """Those of the laboratory that the job states."""
    lab = result.job.bench.laboratory
    items = (
        (Words("Đăng ký", "Registration"), lab.registration),
        (Words("Chỉ định", "Designation"), lab.designation),
        (Words("Công nhận", "Accreditation"), lab.accreditation),
    )
    return [(title, text) for title, text in items if text]


def standard_rows(result: Result) -> list[list[str]]:
    """Each standard once: its paths, model, serial, certificate, its last day, and the largest U in dB."""
    rows = []
    for standard, paths in services(result.job):
        certificate, names = standard.certificate, [path.name for path in paths]
        number = ", ".join(filter(None, (certificate.number, certificate.issued_by)))
        worst = comma(decibel_text(max(each.uncertainty_db for each in result.standards if each.path.name in names)))
        rows.append([", ".join(names), standard.model, standard.serial, number, day(certificate.valid_until), worst])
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
        beside.append(words("K tương đối so với tần số tham chiếu {f}", "K relative to {f}", f=hertz(frequency)))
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


def calibrated_range(result: Result) -> Words:
    """What was measured, which may be much less than the maker's range."""
    frequencies = [hertz(each) for each in _ends(sorted(result.job.plan.frequencies))]
    levels = [watts(each) for each in _ends(sorted(result.job.plan.levels))]
    f, p = (Words(" đến ".join(end.vi for end in ends), " to ".join(ends)) for ends in (frequencies, levels))
    count = len(result.job.plan.points)
    points = words("{n} điểm đo", "{n} points" if count > 1 else "{n} point", n=count)
    if not result.job.plan.is_full_grid:
        points = words("{n}; mỗi mức có các tần số riêng", "{n}; not every frequency at every level", n=points)
    return words("Tần số {f}; công suất {p} ({points})", "{f}; {p} ({points})", f=f, p=p, points=points)


def meter(result: Result) -> str | None:
    """The meter that read the sensor, as it named itself; for a hand-read or recorded one, as the job names it."""
    met = (each for each in of_kind(result.events, InstrumentMet) if each.role == "dut" and each.driver != MANUAL)
    return "; ".join(dict.fromkeys(each.identity for each in met)) or result.job.dut.meter_name


def swr_source(result: Result) -> Words:
    if source := result.job.dut.sensor.source:
        return words("Nguồn của giới hạn SWR: {s}.", "Source of the SWR limits: {s}.", s=source.rstrip("."))
    return Words(
        "Giới hạn SWR do phòng thí nghiệm nhập; chưa nêu tài liệu nguồn.",
        "The SWR limits are as the laboratory entered them; their source is not stated.",
    )


def amendment(amended: Amended) -> Words:
    """The fields that it changed, and why."""
    titles = joined([wording.field_title(change["field"]) for change in amended.changes], ", ")
    return words("{titles}: {reason}", "{titles}: {reason}", titles=titles, reason=amended.reason)


def condition(result: Result, question: str, unit: str) -> str:
    """The lowest and the highest of all that were taken."""
    values = sorted({each.value for each in standing_answers(result.events) if each.question == question})
    ends = [figure(value).vi for value in _ends(values)]
    return f"{' … '.join(ends)} {unit}" if ends else NONE


def days(result: Result) -> str:
    return " – ".join(day(each) for each in _ends(result.days))


def factor_series(figures: Figures, label: Callable[[Figure], str]) -> list[Series]:
    factors = {point: (factor.k, factor.expanded_uncertainty) for point, factor in figures.cal_factors.items()}
    return [Series(label(watts(level)), points) for level, points in percent_by_level(factors).items()]


def factor_plot(result: Result) -> str:
    return plot(factor_series(result.figures, comma), "K ± U (%)")


def swr_limits(profile: Profile, first: float, last: float) -> list[tuple[float, Limit]]:
    """At both ends, and on both sides of each step between them."""
    edges = [band.up_to * (1 + side) for band in profile.swr if first <= band.up_to < last for side in (-1e-9, 1e-9)]
    return [(f, profile.swr_at(f).limits) for f in sorted({first, last, *edges})]


def swr_plot(result: Result) -> str:
    if not (measured := result.figures.swr):
        return ""
    limits = swr_limits(result.job.dut.sensor, min(measured), max(measured))
    series = [
        Series("Kết quả đo / measured", [(f, swr.value, swr.expanded_uncertainty) for f, swr in measured.items()]),
        Series("Giới hạn / limits", [(f, each.upper, 0) for f, each in limits], is_limit=True),
        Series("", [(f, each.lower, 0) for f, each in limits], is_limit=True),
    ]
    return plot(series, "SWR ± U")


def definition(result: Result) -> Words:
    if frequency := result.job.plan.reference_frequency:
        return words(
            "K là tỉ số giữa công suất chỉ thị và công suất tới, tính tương đối so với tỉ số này "
            "tại tần số tham chiếu {f} ở cùng mức công suất.",
            "K is relative: indicated power over incident power, divided by the same ratio at {f} and the same level.",
            f=hertz(frequency),
        )
    return INDICATED_OVER_INCIDENT


def coverage(result: Result) -> Words:
    if result.coverage_is_limited:
        return Words(
            "U là độ không đảm bảo đo mở rộng với hệ số phủ k = 2, tính bằng điểm phần trăm của K. "
            "Mức tin cậy của U bị hạn chế như nêu trong phần ghi chú.",
            "U is the expanded uncertainty for k = 2, in percentage points of K. "
            "Its coverage is limited as the remarks say.",
        )
    return Words(
        "U là độ không đảm bảo đo mở rộng với hệ số phủ k = 2, mức tin cậy xấp xỉ 95 %, "
        "tính bằng điểm phần trăm của K.",
        "U is the expanded uncertainty for k = 2, about 95 % coverage, in percentage points of K.",
    )
