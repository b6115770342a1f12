"""CSV, TSV and xlsx files as grids of text."""

import csv
import io
import re
import warnings
import zipfile
from collections.abc import Callable, Iterator, Sequence
from contextlib import contextmanager
from decimal import Decimal
from functools import partial, reduce
from itertools import islice
from typing import Any, NamedTuple

from harness.errors import InputError, bad_input
from harness.formats import bounds
from harness.formats.files import InputFile, too_large
from harness.formats.legacy.text import decode

Row = tuple[int, list[str]]  # its line number, and its cells
Grids = dict[str, Callable[[], Iterator[Row]]]  # the ways to read a file; each reads only as far as it is asked

COLUMNS = 100

_DELIMITERS = ",;\t|"
_SHEET_ROWS = 2**20  # all that a sheet can have
_ROW_TAG = re.compile(rb"<(?:\w{1,9}:)?row\b[^<>]{0,2000}>")
_ROW_NUMBER = re.compile(rb"""\sr=["']([0-9]{1,9})""")
_HIDDEN = re.compile(rb"""\s(?:hidden=["'](?:1|true)|ht=["']0)["']""")
_MERGED = re.compile(rb"""mergeCell\s+ref=["']([A-Z0-9:]{5,21})""")
_UNSAVED_FORMULA = re.compile(rb"</f>(<v ?/>|<v></v>)?</c>")


class Area(NamedTuple):
    """A range of cells. Rows count from 1, as lines do, and columns from 0."""

    top: int
    bottom: int
    left: int
    right: int


class Marks(NamedTuple):
    """The hidden rows and merged cells of a sheet."""

    hidden_rows: frozenset[int] = frozenset()
    merged: Sequence[Area] = ()


class Sheet(NamedTuple):
    """One sheet of a workbook, or a text file split at one delimiter. It is read only when asked."""

    rows: Callable[[], Iterator[Row]]
    marks: Callable[[], Marks] = Marks


def is_workbook(file: InputFile) -> bool:
    return file.data.startswith(b"PK\x03\x04")


def by_delimiter(file: InputFile) -> Grids:
    if (text := decode(file.data) or "").count("\n") > bounds.ROWS:
        raise too_large(file.place(), bounds.ROWS, "dòng", "rows")
    return {delimiter: partial(_text_rows, file, text, delimiter) for delimiter in _DELIMITERS}


def _text_rows(file: InputFile, text: str, delimiter: str) -> Iterator[Row]:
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
        if len(line) > COLUMNS * bounds.TEXT_LENGTH // 4:
            raise too_large(file.place(number), COLUMNS, "cột", "columns")
        yield line + "\n"


@contextmanager
def _reading(file: InputFile) -> Iterator[None]:
    try:
        yield
    except InputError:
        raise
    except Exception as error:  # openpyxl has no error class of its own for a damaged file
        raise bad_input(
            file.place(),
            "Không đọc được bảng tính ({why}). Hãy lưu lại thành .xlsx hoặc .csv.",
            "The workbook cannot be read ({why}). Save it again as .xlsx or .csv.",
            why=type(error).__name__,
        ) from None


def sheets(file: InputFile) -> Grids:
    return {title: sheet.rows for title, sheet in workbook(file).items()}


def workbook(file: InputFile) -> dict[str, Sheet]:
    """By the title of each visible sheet. A formula gives the value that the spreadsheet saved with it."""
    import openpyxl  # slow to import, and most tables are text

    # About styles and extensions that we do not read. Rows are read later, so the filter must last.
    warnings.filterwarnings("ignore", module="openpyxl")
    with _reading(file):
        views = (True, False) if _inspect(file) else (True,)
        books = [openpyxl.load_workbook(io.BytesIO(file.data), read_only=True, data_only=view) for view in views]
        titles = [sheet.title for sheet in books[0].worksheets if sheet.sheet_state == "visible"]
        views_of = {title: [book[title] for book in books] for title in titles}
        return {
            title: Sheet(partial(_sheet_rows, file, views), partial(_marks, file, views[0]))
            for title, views in views_of.items()
        }


def column_number(letters: str) -> int:
    """A is 0."""
    return reduce(lambda number, letter: number * 26 + ord(letter) - ord("A") + 1, letters.upper(), 0) - 1


def area(text: str) -> Area | None:
    """Of a range such as B5:F20."""
    if not (match := re.fullmatch(r"([A-Za-z]{1,3})([0-9]{1,7}):([A-Za-z]{1,3})([0-9]{1,7})", text)):
        return None
    return Area(int(match[2]), int(match[4]), column_number(match[1]), column_number(match[3]))


def _marks(file: InputFile, sheet: Any) -> Marks:
    """openpyxl's streaming reader gives neither, and its other one has no bound on memory."""
    with _reading(file), zipfile.ZipFile(io.BytesIO(file.data)) as archive:
        xml = archive.read(sheet._worksheet_path)
    hidden, number = set(), 0
    for tag in _ROW_TAG.findall(xml):
        stated = _ROW_NUMBER.search(tag)
        number = int(stated[1]) if stated else number + 1
        if _HIDDEN.search(tag):
            hidden.add(number)
    merged = filter(None, (area(text.decode()) for text in _MERGED.findall(xml)))
    return Marks(frozenset(hidden), sorted(merged))


def _inspect(file: InputFile) -> bool:
    """Refuses what is too large when unpacked. True if a formula has no saved value, as scripts write them."""
    with zipfile.ZipFile(io.BytesIO(file.data)) as archive:
        parts = archive.infolist()
        if sum(part.file_size for part in parts) > bounds.WORKBOOK_BYTES:
            raise too_large(file.place(), bounds.WORKBOOK_BYTES // bounds.MIB, "MiB sau giải nén", "MiB unpacked")
        rows, entries, unsaved = 0, 0, False
        for part in parts:
            with archive.open(part) as stream:
                xml = stream.read(part.file_size)
            rows += xml.count(b"</row>") + xml.count(b"<row/>")
            entries += xml.count(b"<")
            unsaved |= bool(_UNSAVED_FORMULA.search(xml))
        if rows > bounds.ROWS or entries > 20 * bounds.ROWS:
            raise too_large(file.place(), bounds.ROWS, "dòng", "rows")
    return unsaved


def _sheet_rows(file: InputFile, views: list[Any]) -> Iterator[Row]:
    """`views` are a sheet's values and, if needed, its formulas: one with no value must not pass as a blank."""
    with _reading(file):
        for sheet in views:
            sheet.reset_dimensions()  # the stated size is often wrong
        rows = zip(*(sheet.iter_rows(max_col=COLUMNS) for sheet in views), strict=True)
        blank = None  # openpyxl fills each gap with one and the same row
        for number, (cells, *formulas) in enumerate(islice(rows, _SHEET_ROWS), 1):
            if cells is blank:
                continue
            if formulas:
                cells = [
                    b if a.value is None and a.data_type == "n" else a for a, b in zip(cells, *formulas, strict=True)
                ]
            width = max((column for column, cell in enumerate(cells, 1) if cell.value is not None), default=0)
            if any(texts := [_cell_text(cell) for cell in cells[:width]]):
                yield number, texts
            else:
                blank = cells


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
