"""`results.xlsx`: the results as formulas over their inputs, with numbers as numbers and text as text."""

import io
from collections.abc import Iterator, Sequence
from typing import Any

import xlsxwriter

from harness.documents import wording
from harness.documents.record.computing.results import tables
from harness.documents.record.computing.rows import with_rows
from harness.documents.record.computing.sheets import LEVEL
from harness.documents.record.tables import Sheet
from harness.documents.standards import services, use_on
from harness.journal.events import fingerprint
from harness.result.result import Result

_COMPUTED, _INPUT = "#E4E8EE", "#FFF2C4"
_HOW_TO_USE = (
    "Các trang có tiêu đề màu vàng là dữ liệu vào; K, U và SWR là công thức trên các dữ liệu đó. Ô pha để trống là "
    "pha chưa biết. Hãy thử thay đổi trên một bản sao. Kết luận, ghi chú và danh sách các thành phần của U không đổi "
    "theo. / The sheets with yellow heads are inputs; K, U and the SWR are formulas over them. A blank phase is "
    "unknown. Try changes on a copy. The verdict, the remarks and the list of U's lines do not follow them."
)


def _summary(result: Result) -> Iterator[tuple[str, str | None]]:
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
    yield "Cách dùng / How to use", _HOW_TO_USE


def _add_sheet(book: Any, name: str, heads: Sequence[str], colour: str) -> Any:
    sheet = book.add_worksheet(name)
    style = book.add_format({"bold": True, "text_wrap": True, "valign": "top", "bg_color": colour})
    style.set_align("center")
    style.set_border()
    sheet.freeze_panes(1, 2 if LEVEL in heads else 0)
    sheet.set_landscape()
    sheet.repeat_rows(0)
    sheet.set_row(0, 15 * min(max(map(len, heads)) // 16 + 2, 10))
    sheet.set_column(0, len(heads) - 1, 20)
    for column, head in enumerate(heads):
        sheet.write_string(0, column, head, style)
    return sheet


def workbook(result: Result, readings: Sheet, reflection: Sheet) -> bytes:
    """Text is always written as a string, so that none can become a formula or a link."""
    output, computing = io.BytesIO(), tables(result, readings, reflection)
    with xlsxwriter.Workbook(output, {"in_memory": True}) as book:
        summary = _add_sheet(book, "Summary", ["Mục / Item", "Giá trị / Value"], _COMPUTED)
        summary.set_column(0, 0, 30, book.add_format({"valign": "top"}))
        summary.set_column(1, 1, 110, book.add_format({"text_wrap": True}))
        summary.fit_to_pages(1, 0)
        for number, row in enumerate(_summary(result), 1):
            for column, text in enumerate(row):
                if text is not None:
                    summary.write_string(number, column, text)
        for table in computing:
            colour = _INPUT if table.is_input else _COMPUTED
            _add_sheet(book, table.name, list(table.columns), colour).set_tab_color(colour)
        for sheet in book.worksheets() if result.simulated else []:
            sheet.set_header(f"&C{wording.SIMULATED}")
    return with_rows(output.getvalue(), dict(enumerate(computing, 2)))
