"""For the record alone: about the inputs and the work, and what may be a slip."""

from collections.abc import Iterator
from itertools import pairwise
from statistics import fmean

from harness.formats.files import InputFile
from harness.formats.table import Understanding
from harness.job.data.files import Point, point_names
from harness.job.model.job import QUESTIONS, Job
from harness.journal.events import (
    MEASURING,
    BenchMended,
    CertificateCompared,
    Doubted,
    Event,
    PreviousRunFound,
    SittingBegun,
    last_of,
    of_kind,
    standing_answers,
)
from harness.limits import ROOM, SCOPE_LEVEL, SYSTEM_FREQUENCY, Limit
from harness.metrology.budget import Source
from harness.metrology.cal_factor import normalised_error
from harness.result import certificate_changes
from harness.result.figures import Figures
from harness.result.measurements import SURELY_MATED_BADLY
from harness.result.remarks.coverage import METER_TERMS, TERMS
from harness.result.remarks.subjects import SUBJECTS
from harness.result.rules import version_of
from harness.units import to_db
from harness.words import Figure, Words, figure, hertz, joined, listing, words

_MOST_DOUBTS = 5
_LEVELLED_WITHIN = 0.25  # dB


def _pieces(limit: Limit, spans: list[tuple[float, float]]) -> list[float]:
    """The middle of each piece into which the ends of these spans cut the limit's range."""
    edges = sorted({limit.lower, limit.upper, *(end for ends in spans for end in ends if end in limit)})
    return [(low + high) / 2 for low, high in pairwise(edges)]


def _covers_table_2(job: Job) -> bool:
    """The paths count together, each as far as its standard's certificate reaches."""
    paths = [(path, path.standard.certificate.table) for path in job.bench.paths]
    bands = [path.frequencies for path, _ in paths if path.frequencies] + [table.span for _, table in paths]
    return all(
        any(path.holds(Point(frequency, level)) and table.covers(frequency) for path, table in paths)
        for frequency in _pieces(SYSTEM_FREQUENCY, bands)
        for level in _pieces(SCOPE_LEVEL, [path.levels for path, _ in paths])
    )


def _about_the_inputs(job: Job, events: list[Event]) -> Iterator[Words]:
    if not _covers_table_2(job):
        yield Words(
            "Hệ thống chuẩn đủ cho kế hoạch đo, nhưng chưa phủ hết Bảng 2, mục 4 (100 kHz đến 18 GHz, 1 mW đến 30 W).",
            "The standard system covers the plan, but less than clause 4's Table 2 (100 kHz to 18 GHz, 1 mW to 30 W).",
        )
    from_file = {answer.question for answer in standing_answers(events) if answer.source == "file"}
    if subjects := [SUBJECTS[question] for question in QUESTIONS if question in from_file]:
        yield words(
            "Các nội dung sau được ghi sẵn trong tệp công việc: {names}.",
            "These answers came from the job file: {names}.",
            names=joined(subjects, "; "),
        )
    for file, understanding in job.tables:
        yield from not_read(file, understanding)
    if job.recorded_readings:
        yield Words("Các số đọc công suất được ghi từ trước.", "The power readings were recorded earlier.")
    if job.recorded_reflection:
        yield Words("Hệ số phản xạ của đầu đo được ghi từ trước.", "The sensor's reflection was recorded earlier.")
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
            "Không có số liệu pha tại {at}, nên thừa số tương ứng của hệ số suy hao ghép nối M được lấy bằng 1.",
            "A phase is unknown at {at}, so its factor of M is taken as 1.",
            at=listing([hertz(frequency) for frequency in sorted(figures.without_phase)]),
        )
    counts = {point: len(figures.measurements.connections(point)) for point in figures.cal_factors}
    most = max(counts.values(), default=0)
    if fewer := [point for point, count in counts.items() if count < most]:
        yield words(
            "Có ít hơn {n} lần nối tại {at}.",
            "There are fewer than {n} connections at {at}.",
            n=most,
            at=point_names(fewer),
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
            "Giấy chứng nhận của chuẩn ghi U = 0 tại {at}: có thể đây chỉ là các hệ số tương đối.",
            "The standard's certificate gives U = 0 at {at}: its factors may be only relative.",
            at=point_names(exact),
        )


def _about_the_work(events: list[Event]) -> Iterator[Words]:
    starts = of_kind(events, SittingBegun)
    ends = [start.n - 1 for start in starts[1:]] + [len(events)]
    sittings = [events[start.n - 1 : end] for start, end in zip(starts, ends, strict=True)]
    measuring = [(n, s) for n, s in enumerate(sittings, 1) if any(isinstance(event, MEASURING) for event in s)]
    for number, sitting in measuring if len(sittings) > 1 else []:
        moments = {answer.moment for answer in standing_answers(sitting) if answer.question in ROOM}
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
            **{name: _as_typed(value) for name, value in change.items()},
        )
    yield from _accepted(events)


def _accepted(events: list[Event]) -> Iterator[Words]:
    doubts = [event.words for event in of_kind(events, Doubted) if not event.measured_again]
    for doubt in doubts[:_MOST_DOUBTS]:
        yield words("Người thực hiện đã chấp nhận: {d}.", "The operator accepted: {d}.", d=doubt)
    if len(doubts) > _MOST_DOUBTS:
        yield words(
            "Nhật ký còn {n} trường hợp như vậy.",
            "The journal has {n} more like these.",
            n=len(doubts) - _MOST_DOUBTS,
        )


def _as_typed(value: object) -> object:
    return ", ".join(f"{key}: {each}" for key, each in value.items()) if isinstance(value, dict) else value


def _dropped(events: list[Event], figures: Figures) -> Iterator[Words]:
    """What was measured and does not count. Any of it may have been the truth, so the reviewer must see it."""
    measurements = figures.measurements
    for dropped in measurements.outvoted:
        distance = max((measurements.distance(dropped, point) for point in dropped.points), key=abs, default=0.0)
        yield words(
            "Lần nối {n} trên tuyến '{path}' bị loại và đo lại, vì hai lần lắp sau khớp nhau mà lệch với nó tới {by}. "
            "Người thực hiện đã được yêu cầu kiểm tra số sê-ri và bộ suy giảm. {effect}",
            "Connection {n} on the path '{path}' was dropped and made again: two later matings agreed, and it differed "
            "from them by up to {by}. The operator was asked to check the serial and the pad. {effect}",
            n=dropped.begun.number,
            path=dropped.begun.path,
            by=figure(distance * 100, "%", "+.1f"),
            effect=Words("U đã tính đến khả năng chính nó mới đúng.", "U allows that it was the true one.")
            if abs(distance) < SURELY_MATED_BADLY
            else Words("Nó được coi là một lần lắp hỏng.", "It is taken for a bad mating."),
        )
    if split := measurements.in_two_camps:
        yield words(
            "Tại {at}, các lần nối chia thành hai nhóm. Có thể một đầu đo hoặc bộ suy giảm khác đã được lắp: hãy kiểm "
            "tra số sê-ri. U đã tính đến khả năng nhóm nào cũng có thể đúng.",
            "At {at} the connections fall into two groups. Another sensor or pad may have been mated, so check the "
            "serials. U allows that either group was the true one.",
            at=point_names(split),
        )
    again = [event.words for event in of_kind(events, Doubted) if event.measured_again]
    for doubt in again[:_MOST_DOUBTS]:
        yield words("Đã bỏ số đọc và đo lại: {d}.", "Readings were dropped and taken again: {d}.", d=doubt)


def _short_of_the_level(job: Job, figures: Figures) -> Iterator[Words]:
    def is_short(point: Point) -> bool:
        due = point.level * job.path_of[point].standard.response(point.frequency)
        connections = figures.measurements.connections(point)
        return any(to_db(fmean(r.power for r in each.standard) / due) < -_LEVELLED_WITHIN for each in connections)

    if not job.recorded_readings and (short := list(filter(is_short, figures.cal_factors))):
        yield words(
            "Tại {at}, nguồn chỉ cho được mức thấp hơn kế hoạch quá 0,25 dB.",
            "At {at} the source gave more than 0.25 dB less than the planned level.",
            at=point_names(short),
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
                at=point_names(drifted),
                most=figure(max(errors.values()), spec=".2f"),
            )


def _stated_as_zero(figures: Figures) -> Iterator[Words]:
    """It silences the remark on what U leaves out, so a reviewer must see it."""
    factors = figures.cal_factors.items()
    zeros = [(point, (line.source, line.name)) for point, f in factors for line in f.lines if not line.uncertainty]
    for key, term in ({(source, ""): term for source, term in TERMS.items()} | METER_TERMS).items():
        if at := list(dict.fromkeys(point for point, line in zeros if line == key)):
            yield words(
                "Phòng thí nghiệm khai báo {term} bằng 0 tại {at}.",
                "The laboratory states {term} as 0 at {at}.",
                term=term,
                at=point_names(at),
            )


def for_the_lab(job: Job, events: list[Event], figures: Figures) -> Iterator[Words]:
    for compared in of_kind(events, CertificateCompared):
        yield from certificate_changes.findings(compared)
    yield from _drift(events, figures)
    yield from _about_the_figures(figures)
    yield from _stated_as_zero(figures)
    yield from _about_the_inputs(job, events)
    yield from _about_the_work(events)
    if version_of(events) >= 3:  # an older run keeps the record that it had
        yield from _dropped(events, figures)
        yield from _short_of_the_level(job, figures)


def for_the_approver(events: list[Event], figures: Figures) -> Iterator[Words]:
    """Those of the lab's remarks that cast doubt on this run's K."""
    yield from _drift(events, figures)
    for compared in of_kind(events, CertificateCompared):
        if compared.reason or any(abs(step.en) > 1 for step in certificate_changes.steps(compared)):
            yield from certificate_changes.findings(compared)
    yield from _accepted(events)
    if version_of(events) >= 3:
        yield from _dropped(events, figures)


def not_read(file: InputFile, table: Understanding) -> Iterator[Words]:
    if table.unused:
        yield words(
            "{file}: các cột số sau không được dùng: {heads}.",
            "{file}: these columns of numbers were not used: {heads}.",
            file=file.path.name,
            heads="; ".join(table.unused),
        )
    if table.averaged_across:
        yield words(
            "{file}: '{names}' chia các dòng thành nhiều nhóm, và các nhóm đã được lấy trung bình chung.",
            "{file}: '{names}' divides the rows into sets, which were averaged together.",
            file=file.path.name,
            names="', '".join(table.averaged_across),
        )
    if table.summaries:
        yield words(
            "{file}: các dòng trung bình hoặc độ lệch không được tính là số đọc: {lines}.",
            "{file}: rows of means or deviations were not taken as readings: {lines}.",
            file=file.path.name,
            lines=listing([Figure(line) for line in table.summaries]),
        )
