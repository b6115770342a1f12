"""`results.xlsx`: results, budgets and raw readings, with numbers as numbers and text as text."""

import io
import math
from collections.abc import Iterable, Iterator, Sequence
from typing import Any

import xlsxwriter

from harness.documents import wording
from harness.documents.record.budgets import budget_columns
from harness.documents.record.number_rows import Numbers, with_rows
from harness.documents.record.tables import Sheet
from harness.documents.standards import services, use_on
from harness.job.model.job import in_scope
from harness.journal.events import fingerprint
from harness.result.result import Result

Rows = Iterable[Sequence[object]]

_POINT = ["Tần số / Frequency (MHz)", "Mức / Level (mW)"]
_MARKS = ["Nội suy / Interpolated", "Ngoài phạm vi / Beyond scope"]


def _summary(result: Result) -> Iterator[Sequence[object]]:
    job = result.job
    if result.simulated:
        yield "Cảnh báo / Warning", str(wording.SIMULATED)
    yield "Kết luận / Verdict", result.verdict.value
    yield "Ngày thực hiện / Date", result.date.isoformat()
    yield "Hạn hiệu chuẩn / Due", result.due.isoformat() if result.due else None
    yield from result.fields.items()
    for standard, paths in services(job):
        yield "Chuẩn / Standard", f"{standard.model}, {standard.serial}, {standard.certificate.number}"
        for path in paths:
            yield "Dùng cho / Served", f"{path.name}: {use_on(job, path)}"
    for each in job.equipment:
        details = filter(None, (each.model, each.serial, each.certificate, each.issued_by))
        until = f"hiệu lực đến / valid until {each.valid_until}"
        yield "Thiết bị / Equipment", f"{each.name}: {', '.join((*details, until))}"
    for text in (*result.reasons, *(remark.text for remark in result.remarks)):
        yield "Ghi chú / Remark", str(text)
    yield "Mã nhận dạng / Fingerprint", fingerprint(result.events)


def _swr(result: Result) -> tuple[list[str], Rows]:
    heads = [
        _POINT[0],
        "SWR",
        "Độ KĐBĐ / U (k = 2)",
        "Giới hạn dưới / Lower limit",
        "Giới hạn trên / Upper limit",
    ]
    rows = (
        (
            f / 1e6,
            s.value,
            s.expanded_uncertainty,
            s.limits.lower,
            s.limits.upper,
            s.within_limits,
            s.interpolated,
            not in_scope(f),
        )
        for f, s in result.figures.swr.items()
    )
    return [*heads, "Trong giới hạn / Within limits", *_MARKS], rows


def _cal_factors(result: Result) -> tuple[list[str], Rows]:
    heads = ["Hệ số hiệu chuẩn / Cal factor (%)", "Độ KĐBĐ / U, k = 2 (%)", "U (dB)", "K Std (%)", "R", "M"]
    rows = (
        (
            *(point.frequency / 1e6, point.level * 1e3, f.k * 100, f.expanded_uncertainty * 100),
            *(f.expanded_uncertainty_db, f.k_standard * 100, f.ratio, f.mismatch, f.degrees_of_freedom),
            *(f.interpolated, not in_scope(*point), f.adapter_factor, f.computed_uncertainty * 100, f.raised_to_cmc),
            *(result.job.path_of[point].name, result.job.path_of[point].standard.serial),
        )
        for point, f in result.figures.cal_factors.items()
    )
    more = ["A (đầu chuyển đổi / adapter)", "U tính được / Computed U (%)", "U là CMC / U is the CMC"]
    more += ["Tuyến đo / Path", "Chuẩn số / Standard's serial"]
    return [*_POINT, *heads, "Bậc tự do / Degrees of freedom", *_MARKS, *more], rows


def _budgets(result: Result) -> tuple[list[str], Rows]:
    columns, lines = budget_columns(result)
    heads = [
        f"{wording.line_title(line)}; {wording.line_type(line)}; {wording.DISTRIBUTIONS[line.distribution]}: u (%)"
        for line in columns.values()
    ]
    rows = (
        [
            point.frequency / 1e6,
            point.level * 1e3,
            *(each[c].uncertainty * 100 if c in each else None for c in columns),
        ]
        for point, each in lines.items()
    )
    return [*_POINT, *heads], rows


def _scaled(sheet: Sheet) -> Numbers:
    scales = [10.0**places for places in sheet.places]
    return ([value and value * scale for value, scale in zip(row, scales, strict=True)] for row in sheet.rows)


def _fill(sheet: Any, heads: list[str], rows: Rows, head_style: Any) -> None:
    """Each cell is written by its type, so that no text can become a formula or a link."""
    sheet.freeze_panes(1, 0)
    sheet.set_row(0, 66 if max(map(len, heads)) > 50 else 34)
    sheet.set_column(0, len(heads), 22)
    for column, head in enumerate(heads):
        sheet.write_string(0, column, head, head_style)
    for number, row in enumerate(rows, 1):
        for column, value in enumerate(row):
            if isinstance(value, bool):
                sheet.write_boolean(number, column, value)
            elif isinstance(value, float | int) and math.isfinite(value):
                sheet.write_number(number, column, value)
            elif value is not None:
                sheet.write_string(number, column, "∞" if value == math.inf else value)


def workbook(result: Result, readings: Sheet, reflection: Sheet) -> bytes:
    output = io.BytesIO()
    with xlsxwriter.Workbook(output, {"in_memory": True}) as book:
        style = book.add_format({"bold": True, "text_wrap": True, "valign": "top", "bg_color": "#E4E8EE"})
        summary = book.add_worksheet("Summary")
        _fill(summary, ["Mục / Item", "Giá trị / Value"], _summary(result), style)
        summary.set_column(0, 0, 30)
        summary.set_column(1, 1, 110, book.add_format({"text_wrap": True}))
        for name, (heads, rows) in {
            "Cal factors": _cal_factors(result),
            "SWR": _swr(result),
            "Budgets": _budgets(result),
            "Readings": (readings.titles, ()),
            "Reflection": (reflection.titles, ()),
        }.items():
            _fill(book.add_worksheet(name), heads, rows, style)
        for sheet in book.worksheets() if result.simulated else []:
            sheet.set_header(f"&C{wording.SIMULATED}")
    places = {name: place for place, name in enumerate(book.sheetnames, 1)}
    return with_rows(
        output.getvalue(), {places["Readings"]: _scaled(readings), places["Reflection"]: _scaled(reflection)}
    )
