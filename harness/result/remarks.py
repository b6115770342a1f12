"""What a reader must know besides the figures. A remark never changes the verdict."""

from collections.abc import Iterator
from typing import NamedTuple

from harness.job.data_files import Point, point_name
from harness.job.job_file import QUESTIONS, Job, in_scope
from harness.journal.events import (
    MEASURING,
    Answered,
    BenchMended,
    Doubted,
    Event,
    InstrumentMet,
    PreviousRunFound,
    SittingBegun,
    last_of,
    of_kind,
)
from harness.limits import PLAUSIBLE_CAL_FACTOR, SCOPE_LEVEL, SYSTEM_FREQUENCY
from harness.metrology.budget import ENOUGH_DEGREES_OF_FREEDOM, Source
from harness.metrology.cal_factor import CalFactor, normalised_error
from harness.result.clauses import ROOM
from harness.result.figures import Figures
from harness.words import Figure, Words, figure, hertz, listing, words

_MOST_DOUBTS = 5
_CORRECTIONS = {
    "held": Words(
        "Bảng hiệu chỉnh bên trong của DUT được giữ ở 50 MHz (correction: held).",
        "The DUT's built-in table was held at 50 MHz (correction: held).",
    ),
    "applied": Words(
        "Bảng hiệu chỉnh bên trong của DUT được áp dụng (correction: applied): K là hệ số còn lại sau hiệu chỉnh.",
        "The DUT's built-in table was applied (correction: applied): K is the residual factor.",
    ),
}


class Remark(NamedTuple):
    text: Words
    for_customer: bool = False  # whether the certificate carries it too


def is_interpolated(factor: CalFactor) -> bool:
    return any(line.source is Source.INTERPOLATION for line in factor.lines)


class DutSetup(NamedTuple):
    correction: str | None
    reference_cal_factor: float | None
    own_attenuator: bool = False


def dut_setup(job: Job, events: list[Event]) -> DutSetup:
    """How the DUT was read: as the bench found it, or as the job states it for recorded readings."""
    seen = [event for event in of_kind(events, InstrumentMet) if event.role == "dut" and event.channel]
    if seen:
        return DutSetup(seen[-1].correction, seen[-1].reference_cal_factor, bool(seen[-1].own_attenuator))
    stated = job.dut.reference_cal_factor or (job.dut.meter.reference_cal_factor if job.dut.meter else None)
    return DutSetup(job.dut.stated_correction, stated)


def _names(points: list[Point]) -> Figure:
    return listing([point_name(point) for point in points])


def swr_beyond_limits(figures: Figures) -> Words | None:
    beyond = [hertz(frequency) for frequency, swr in figures.swr.items() if not swr.within_limits]
    text = words(
        "SWR nằm ngoài giới hạn của nhà sản xuất tại {at}.",
        "The SWR is beyond its maker's limit at {at}.",
        at=listing(beyond),
    )
    return text if beyond else None


def implausible_factors(figures: Figures) -> Words | None:
    beyond = [point for point, factor in figures.cal_factors.items() if factor.k not in PLAUSIBLE_CAL_FACTOR]
    text = words(
        "Hệ số hiệu chuẩn nằm ngoài {span} tại {at}; điều này thường do đấu nối sai.",
        "The calibration factor is outside {span} at {at}, which usually means a wrong set-up.",
        span=PLAUSIBLE_CAL_FACTOR.allowed,
        at=_names(beyond),
    )
    return text if beyond else None


def _for_customer(job: Job, events: list[Event], figures: Figures) -> Iterator[Words | None]:
    yield swr_beyond_limits(figures)
    yield implausible_factors(figures)
    factors = figures.cal_factors
    if beyond := [point for point in job.plan.points if not in_scope(*point)]:
        yield words(
            "Ngoài phạm vi của ĐLVN 355:2021, mục 1 (‡): {at}.",
            "Beyond the scope of ĐLVN 355:2021, clause 1 (‡): {at}.",
            at=_names(beyond),
        )
    if between := sorted({point.frequency for point, factor in factors.items() if is_interpolated(factor)}):
        yield words(
            "Hệ số của chuẩn được nội suy (†) tại {at}.",
            "The standard's factor is interpolated (†) at {at}.",
            at=listing([hertz(frequency) for frequency in between]),
        )
    if between := [frequency for frequency, swr in figures.swr.items() if swr.interpolated]:
        yield words(
            "Hệ số phản xạ của DUT được nội suy (†) tại {at}.",
            "The DUT's reflection is interpolated (†) at {at}.",
            at=listing([hertz(frequency) for frequency in between]),
        )
    if few := [p for p, factor in factors.items() if factor.degrees_of_freedom < ENOUGH_DEGREES_OF_FREEDOM]:
        yield words(
            "Ít bậc tự do tại {at}: hệ số Student (95,45 %) lớn hơn 2,2, nên k = 2 cho mức tin cậy dưới 95 %.",
            "Few degrees of freedom at {at}: Student's 95.45 % factor exceeds 2.2, so k = 2 covers less than 95 %.",
            at=_names(few),
        )
    if job.plan.reference_frequency:
        yield words(
            "Các hệ số là tương đối so với {f}, tại đó K = 100 %.",
            "The factors are relative to {f}, where K = 100 %.",
            f=hertz(job.plan.reference_frequency),
        )
    dut = dut_setup(job, events)
    yield _CORRECTIONS.get(dut.correction or "")
    if dut.reference_cal_factor:
        yield words(
            "Hệ số tham chiếu của DUT tại ngõ ra chuẩn 50 MHz là {rcf}; K tỉ lệ với giá trị này.",
            "The DUT's reference cal factor on the 50 MHz reference was {rcf}; K scales with it.",
            rcf=figure(dut.reference_cal_factor * 100, "%"),
        )
    if dut.own_attenuator:
        yield Words(
            "DUT được đo cùng bộ suy giảm của nó, có bật hiệu chỉnh thông số S.",
            "The DUT was measured with its own attenuator, and its S-parameter correction on.",
        )


def _covers_table_2(job: Job) -> bool:
    reached = SCOPE_LEVEL.lower
    for path in sorted(job.bench.paths, key=lambda path: path.levels):
        table = path.standard.certificate.table
        if table.covers(SYSTEM_FREQUENCY.lower) and table.covers(SYSTEM_FREQUENCY.upper) and path.levels[0] <= reached:
            reached = max(reached, path.levels[1])
    return reached >= SCOPE_LEVEL.upper


def _about_the_inputs(job: Job, events: list[Event]) -> Iterator[Words]:
    if not _covers_table_2(job):
        yield Words(
            "Hệ thống chuẩn đủ cho kế hoạch đo, nhưng chưa phủ hết Bảng 2, mục 4 (100 kHz đến 18 GHz, 1 mW đến 30 W).",
            "The standard system covers the plan, but less than clause 4's Table 2 (100 kHz to 18 GHz, 1 mW to 30 W).",
        )
    from_file = {answer.question for answer in of_kind(events, Answered) if answer.source == "file"}
    if from_file:
        yield words(
            "Các câu trả lời sau lấy từ tệp công việc: {names}.",
            "These answers came from the job file: {names}.",
            names=", ".join(question for question in QUESTIONS if question in from_file),
        )
    if job.recorded_readings:
        yield Words("Các số đọc công suất được ghi từ trước.", "The power readings were recorded earlier.")
    if job.recorded_reflection:
        yield Words("Hệ số phản xạ của DUT được ghi từ trước.", "The DUT's reflection was recorded earlier.")
    if job.record.date and job.record.date > events[0].day:
        yield Words(
            "Ngày ghi trong công việc muộn hơn ngày chạy.",
            "The job's date is later than the day of this run.",
        )
    elif job.record.date and not job.recorded and job.record.date != events[0].day:
        yield Words("Đo trực tiếp: không dùng ngày ghi trong công việc.", "A live run: the job's date is not used.")
    if changed := sorted({name for start in of_kind(events, SittingBegun) for name in start.changed_cases}):
        yield words(
            "Các tệp quy trình (cases) khác với bản phát hành đã cài: {names}.",
            "The cases differ from the installed release's: {names}.",
            names=", ".join(changed),
        )


def _about_the_figures(figures: Figures) -> Iterator[Words]:
    """Each is allowed, but may also be a slip in a table."""
    if figures.without_phase:
        yield words(
            "Có pha không biết tại {at}, nên thừa số tương ứng của M lấy bằng 1.",
            "A phase is unknown at {at}, so its factor of M is taken as 1.",
            at=listing([hertz(frequency) for frequency in sorted(figures.without_phase)]),
        )
    counts = {point: len(figures.measurements.connections(point)) for point in figures.cal_factors}
    most = max(counts.values(), default=0)
    if fewer := [point for point, count in counts.items() if count < most]:
        yield words(
            "Có ít hơn {n} lần nối tại {at}.", "There are fewer than {n} connections at {at}.", n=most, at=_names(fewer)
        )
    if unseen := sorted(figures.measurements.drift_unseen):
        yield words(
            "Không có đầu đo giám sát, và không có hai lần nối liên tiếp, "
            "nên không thấy được độ trôi của nguồn tại {at}.",
            "With no monitor and no two connections in a row, the source's drift could not be seen at {at}.",
            at=_names(unseen),
        )
    exact = [
        point
        for point, factor in figures.cal_factors.items()
        if any(
            line.source is Source.STANDARD and not line.uncertainty and not line.at_reference for line in factor.lines
        )
    ]
    if exact:
        yield words(
            "Giấy chứng nhận của chuẩn ghi U = 0 tại {at}: các hệ số của nó có thể chỉ là tương đối.",
            "The standard's certificate gives U = 0 at {at}: its factors may be only relative.",
            at=_names(exact),
        )


def _about_the_work(events: list[Event]) -> Iterator[Words]:
    starts = of_kind(events, SittingBegun)
    ends = [start.n - 1 for start in starts[1:]] + [len(events)]
    sittings = [events[start.n - 1 : end] for start, end in zip(starts, ends, strict=True)]
    measuring = [(n, s) for n, s in enumerate(sittings, 1) if any(isinstance(event, MEASURING) for event in s)]
    for number, sitting in measuring if len(sittings) > 1 else []:
        moments = {answer.moment for answer in of_kind(sitting, Answered) if answer.question in ROOM}
        if len(moments) < 2:
            yield words(
                "Lần chạy được tiếp tục; điều kiện môi trường không được ghi {when} của phiên đo {n}.",
                "The run was resumed; conditions were not taken {when} of sitting {n}.",
                when=Words("ở cuối", "at the end") if "start" in moments else Words("ở đầu", "at the start"),
                n=number,
            )
    for change in (change for mended in of_kind(events, BenchMended) for change in mended.changes):
        yield words(
            "Khi tiếp tục lần chạy, {key} được đổi từ {old} thành {new}.",
            "When the run was resumed, {key} was changed from {old} to {new}.",
            **change,
        )
    doubts = [event.words for event in of_kind(events, Doubted) if not event.measured_again]
    for doubt in doubts[:_MOST_DOUBTS]:
        yield words("Người thực hiện đã chấp nhận: {d}.", "The operator accepted: {d}.", d=doubt)
    if len(doubts) > _MOST_DOUBTS:
        yield words(
            "Nhật ký còn {n} trường hợp như vậy.",
            "The journal has {n} more like these.",
            n=len(doubts) - _MOST_DOUBTS,
        )


def _drift(events: list[Event], figures: Figures) -> Iterator[Words]:
    if previous := last_of(events, PreviousRunFound):
        errors = {}
        for frequency, level, k, u in previous.cal_factors:
            if now := figures.cal_factors.get(Point(frequency, level)):
                errors[Point(frequency, level)] = abs(normalised_error(now.k, now.expanded_uncertainty, k, u) or 0)
        if drifted := [point for point, error in errors.items() if error > 1]:
            yield words(
                "K trôi quá En = 1 so với biên bản {number} ngày {day}, tại {at}; |En| lớn nhất là {most}.",
                "K shows a drift beyond En = 1 since record {number} of {day}, at {at}; the largest |En| is {most}.",
                number=previous.number,
                day=previous.date,
                at=_names(drifted),
                most=figure(max(errors.values()), spec=".2f"),
            )


def remarks(job: Job, events: list[Event], figures: Figures) -> list[Remark]:
    internal = (
        *_drift(events, figures),
        *_about_the_figures(figures),
        *_about_the_inputs(job, events),
        *_about_the_work(events),
    )
    return [Remark(text, True) for text in _for_customer(job, events, figures) if text] + [*map(Remark, internal)]
