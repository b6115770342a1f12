"""CSV, TSV and xlsx files as grids of text."""

import csv
import io
import warnings
import zipfile
from collections.abc import Iterator
from decimal import Decimal
from itertools import islice
from typing import Any

from harness.errors import InputError, bad_input
from harness.inputs import bounds
from harness.inputs.files import InputFile, too_large

Row = tuple[int, list[str]]  # its line number, and its cells

DELIMITERS = ",;\t|"
_TOO_MANY_ROWS = f"{bounds.ROWS} rows"
_TOO_MANY_COLUMNS = f"{bounds.COLUMNS} columns"


def is_workbook(file: InputFile) -> bool:
    if file.data.startswith(b"\xd0\xcf\x11\xe0"):
        raise bad_input(
            file.place(),
            "Đây là tệp .xls cũ hoặc có mật khẩu. Hãy lưu thành .xlsx hoặc .csv không có mật khẩu.",
            "This is an old .xls or a protected workbook. Save it as .xlsx or .csv, with no password.",
        )
    return file.data.startswith(b"PK\x03\x04")


def text_rows(file: InputFile, text: str, delimiter: str) -> Iterator[Row]:
    if text.count("\n") > bounds.ROWS:
        raise too_large(file.place(), _TOO_MANY_ROWS)
    reader = csv.reader(_short_lines(file, text), delimiter=delimiter, skipinitialspace=True)
    try:
        for cells in reader:
            yield reader.line_num, [cell.strip() for cell in cells]
    except csv.Error:
        raise bad_input(
            file.place(reader.line_num),
            "Có dấu nháy mở mà không đóng. Hãy sửa ô đó.",
            "A quotation mark is opened and never closed. Mend that cell.",
        ) from None


def _short_lines(file: InputFile, text: str) -> Iterator[str]:
    for number, line in enumerate(text.split("\n"), 1):
        if len(line) > bounds.COLUMNS * bounds.TEXT_LENGTH // 4:
            raise too_large(file.place(number), _TOO_MANY_COLUMNS)
        yield line + "\n"


def sheets(file: InputFile) -> dict[str, list[Row]]:
    """Each visible sheet's rows. A formula gives the value that the spreadsheet saved with it."""
    import openpyxl  # slow to import, and most tables are text

    try:
        _check_unpacked_size(file)
        with warnings.catch_warnings():
            warnings.simplefilter("ignore")  # about styles and extensions that we do not read
            book = openpyxl.load_workbook(io.BytesIO(file.data), read_only=True, data_only=True)
            visible = [sheet for sheet in book.worksheets if sheet.sheet_state == "visible"]
            return {sheet.title: _sheet_rows(file, sheet) for sheet in visible}
    except InputError:
        raise
    except Exception as error:  # openpyxl has no error class of its own for a damaged file
        raise bad_input(
            file.place(),
            "Không đọc được bảng tính ({why}). Hãy lưu lại thành .xlsx hoặc .csv.",
            "The workbook cannot be read ({why}). Save it again as .xlsx or .csv.",
            why=type(error).__name__,
        ) from None


def _check_unpacked_size(file: InputFile) -> None:
    with zipfile.ZipFile(io.BytesIO(file.data)) as archive:
        parts = archive.infolist()
        if sum(part.file_size for part in parts) > bounds.WORKBOOK_BYTES:
            raise too_large(file.place(), f"{bounds.WORKBOOK_BYTES // bounds.MIB} MiB (unpacked)")
        rows = entries = 0
        for part in parts:
            with archive.open(part) as stream:
                while chunk := stream.read(bounds.MIB):
                    rows += chunk.count(b"</row>") + chunk.count(b"<row/>")
                    entries += chunk.count(b"<")
        if rows > bounds.ROWS or entries > 20 * bounds.ROWS:
            raise too_large(file.place(), _TOO_MANY_ROWS)


def _sheet_rows(file: InputFile, sheet: Any) -> list[Row]:
    sheet.reset_dimensions()  # the stated size is often wrong
    rows = []
    for number, cells in enumerate(islice(sheet.iter_rows(), bounds.ROWS + 1), 1):
        if number > bounds.ROWS:
            raise too_large(file.place(), _TOO_MANY_ROWS)
        if len(cells) > bounds.COLUMNS and any(cell.value is not None for cell in cells[bounds.COLUMNS :]):
            raise too_large(file.place(number), _TOO_MANY_COLUMNS)
        if any(texts := [_cell_text(cell) for cell in cells[: bounds.COLUMNS]]):
            rows.append((number, texts))
    return rows


def _cell_text(cell: Any) -> str:
    value = cell.value
    if isinstance(value, bool) or not isinstance(value, int | float):
        return "" if value is None else str(value).strip()
    percent = "%" in (cell.number_format or "").replace('"%"', "").replace("\\%", "")
    sign, digits, exponent = Decimal(repr(value)).as_tuple()
    if not isinstance(exponent, int):
        return str(value)
    # Whole digits and an exponent: a number cell says nothing about the decimal mark of text cells.
    number = f"{'-' * sign}{''.join(map(str, digits))}"
    if percent:
        return f"{number}e{exponent + 2} %"
    return f"{number}e{exponent}" if exponent else number
