"""The record: the form of ĐLVN 355's appendix, and its annexes, as static HTML."""

import datetime
import html
import re
from collections.abc import Iterator, Mapping

from harness.archive import manifest
from harness.documents import display, level_table, renewal, wording
from harness.documents.pages import font_faces, render
from harness.documents.record.budgets import budget_notes, budgets, cross_check_rows
from harness.documents.record.raw_data import raw_files
from harness.documents.standards import services, use_on
from harness.documents.traceability import traceability
from harness.documents.use_of_k import how_to_use
from harness.job.descriptions.file import DescribedName
from harness.job.model.administrative import lines_on
from harness.job.model.instruments import InstrumentSettings
from harness.job.model.job import Job
from harness.journal.events import (
    Amended,
    Answered,
    CertificateCompared,
    Event,
    InstrumentMet,
    Issued,
    Rebuilt,
    SittingBegun,
    Stopped,
    of_kind,
    standing_answers,
)
from harness.result.endings import endings, last_ending
from harness.result.result import Result
from harness.words import Words, figure, words

TITLE = "Biên bản hiệu chuẩn / Calibration record"
_BEGIN, _END = "<!-- dlvn355 record -->", "<!-- /dlvn355 record -->"

_QUESTIONS = {
    "temperature": Words("Nhiệt độ (°C)", "Temperature"),
    "humidity": Words("Độ ẩm (%RH)", "Humidity"),
    "condensation": Words("Ngưng tụ hơi nước", "Condensation"),
    "cleaned": Words("Đã làm sạch đầu đo", "Sensor cleaned"),
    "warm_up": Words("Thời gian cấp điện (min)", "Warm-up"),
    "intact": Words("Đầu đo nguyên vẹn", "Sensor intact"),
    "markings": Words("Ký, nhãn hiệu đầy đủ", "Markings complete"),
    "operates": Words("Đầu đo ổn định, chỉ thị rõ", "Sensor works steadily"),
}
_SOURCES = {
    "file": Words("Tệp công việc", "job file"),
    "operator": Words("Người thực hiện", "operator"),
    "simulator": Words("Bộ mô phỏng", "simulator"),
    "hygrometer": wording.ROLES["hygrometer"],
}
_CORRECTIONS = {
    "held": Words("bảng hiệu chính giữ ở 50 MHz", "built-in table held at 50 MHz"),
    "applied": Words("có áp dụng bảng hiệu chính", "built-in table applied"),
}
_SYMBOL = re.compile(r"\b(?:(K) (Std)|(u)(c|\d+))\b")


def _time(event: Event) -> str:
    return f"{datetime.datetime.fromisoformat(event.time):%d/%m/%Y %H:%M}"


def _subscripted(text: str) -> str:
    """As HTML. For our own symbols only: a user's 'u1' stays as it was typed."""
    return _SYMBOL.sub(r"\1\3<sub>\2\4</sub>", html.escape(text))


def _answer_rows(result: Result) -> list[list[object]]:
    def shown(answer: Answered) -> object:
        value = answer.value
        if isinstance(value, bool):
            return Words("Có", "yes") if value else Words("Không", "no")
        return figure(value / 60 if answer.question == "warm_up" else value).vi

    moments = {"start": Words("Trước khi đo", "before"), "end": Words("Sau khi đo", "after")}
    return [
        [
            _QUESTIONS[each.question],
            shown(each),
            moments[each.moment],
            _SOURCES[each.source],
            display.NONE if each.source == "file" else _time(each),  # a file does not say when it was observed
        ]
        for each in standing_answers(result.events)
    ]


def _settings_of(job: Job, role: str) -> list[InstrumentSettings | None]:
    if role in ("standard", "monitor"):
        return [sensor.meter for path in job.paths if (sensor := getattr(path, role))]
    return [job.dut.meter if role == "dut" else getattr(job.bench, role)]


def _declared_by_the_lab(job: Job, met: InstrumentMet) -> Iterator[str]:
    """What the lab, and not this software, answers for."""
    for settings in _settings_of(job, met.role):
        if settings is None or settings.driver != met.driver:
            continue
        if isinstance(driver := settings.driver, DescribedName):
            digest = manifest.digest(driver.file.data)[:16]
            yield f"{Words('tệp mô tả', 'description')}: {driver.file.name} (SHA-256 {digest})"
        if (model := settings.accept_model) and model.casefold() in met.identity.casefold().split(", "):
            yield f"{Words('kiểu do phòng thí nghiệm chấp nhận', 'model accepted by the laboratory')}: {model}"


def _instrument_rows(result: Result) -> list[list[object]]:
    rows: dict[tuple[object, ...], None] = {}
    for each in of_kind(result.events, InstrumentMet):
        reference = each.reference_cal_factor
        state = (
            f"ch {each.channel}" if each.channel else None,
            each.sensor,
            each.state,
            str(_CORRECTIONS.get(each.correction, each.correction)) if each.correction else None,
            f"hệ số tham chiếu / reference cal factor {figure(reference * 100, '%').vi}" if reference else None,
            *dict.fromkeys(_declared_by_the_lab(result.job, each)),
        )
        rows[wording.ROLES[each.role], each.driver, each.identity, "; ".join(filter(None, state))] = None
    return [list(row) for row in rows]


def _conclusion(result: Result) -> list[Words]:
    lines = [*result.reasons, wording.CONSEQUENCES[result.verdict]]
    if result.due:
        lines.append(
            words(
                "Hạn hiệu chuẩn tiếp theo: {due}.",
                "Next calibration due: {due}.",
                due=display.day(result.due),
            )
        )
    if result.simulated:
        lines.append(Words("Số liệu mô phỏng không dùng để cấp chứng chỉ.", "Simulated data never earn a certificate."))
    elif result.due and result.needs_reason:
        lines.append(
            Words(
                "Chỉ được cấp chứng chỉ hiệu chuẩn khi người duyệt nêu lý do.",
                "A certificate may be issued only with the approver's reason.",
            )
        )
    elif result.due:
        lines.append(Words("Được cấp chứng chỉ hiệu chuẩn.", "A certificate may be issued."))
    return lines


def _css_text(text: str) -> str:
    return "".join(c if c.isalnum() and c.isascii() else f"\\{ord(c):06x} " for c in text)


def record_body(result: Result, files: Mapping[str, bytes]) -> str:
    """`files` are the run's tables by name, as they are saved beside the record."""
    events = result.events
    amendments = of_kind(events, Amended)
    earlier: dict[str, list[str | None]] = {}
    for change in (change for amendment in amendments for change in amendment.changes):
        earlier.setdefault(change["field"], []).append(change["old"])
    key, tables = budgets(result)
    body = render(
        "record.html",
        job=result.job,
        result=result,
        display=display,
        wording=wording,
        level_table=level_table,
        font_faces=font_faces(),
        earlier=earlier,
        field_lines=lines_on("record"),
        running_title=_css_text((result.fields["record.number"] or "")[:60]),
        running_warning=_css_text(str(wording.SIMULATED)),
        clauses=display.clauses(result),
        raw=raw_files(result, files),
        subscripted=_subscripted,
        conclusion=_conclusion(result),
        how_to_use=how_to_use(result),
        traceability=traceability(result.job),
        standards=display.standard_rows(result),
        served=[
            [standard.serial, path.name, use_on(result.job, path)]
            for standard, paths in services(result.job)
            for path in paths
        ],
        equipment=[[cell or display.NONE for cell in row] for row in display.equipment_rows(result)],
        renewal_heads=renewal.HEADS,
        renewals=[
            (renewal.title(each), [[cell.vi for cell in row] for row in renewal.rows(each)])
            for each in of_kind(events, CertificateCompared)
            if each.factors
        ],
        budget_notes=budget_notes(result),
        raised_to_cmc=any(factor.raised_to_cmc for factor in result.figures.cal_factors.values()),
        budget_key=key,
        budgets=tables,
        cross_checks=cross_check_rows(result),
        cross_check=next(iter(result.cross_checks.values()), None),
        instruments=_instrument_rows(result),
        answers=_answer_rows(result),
        amendments=[
            [
                _time(each),
                each.by,
                wording.field_title(change["field"]),
                change["old"] or display.NONE,
                change["new"],
                each.reason,
            ]
            for each in amendments
            for change in each.changes
        ],
        certificates=[[e.number, _time(e), e.approver, e.replaces or display.NONE] for e in of_kind(events, Issued)],
        endings=endings(events).values(),
        ended=last_ending(events),
        reasons=[each for each in of_kind(events, Issued) if each.reason],
        rebuilds=[
            [_time(each), each.by, ", ".join(each.set_aside) or display.NONE, ", ".join(each.missing) or display.NONE]
            for each in of_kind(events, Rebuilt)
        ],
        stops=[[_time(each), each.words] for each in of_kind(events, Stopped)],
        versions=", ".join(dict.fromkeys(start.software for start in of_kind(events, SittingBegun))),
    )
    return f"{_BEGIN}\n{body}\n{_END}"


def plain_page(body: str) -> str:
    """For a run made without pytest."""
    return render("page.html", title=TITLE, body=body)


def with_new_body(page: str, body: str) -> str:
    """Keeps what pytest-html wrote around the record."""
    return page[: page.index(_BEGIN)] + body + page[page.index(_END) + len(_END) :]
