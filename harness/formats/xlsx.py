"""The sheets of an xlsx workbook. It is imported only when needed, because openpyxl is slow to import."""

import io
import re
import warnings
import zipfile
from collections import defaultdict
from collections.abc import Iterator
from contextlib import contextmanager
from decimal import Decimal
from functools import cache
from itertools import chain, islice
from typing import Any, NamedTuple

import openpyxl
from openpyxl.cell.read_only import ReadOnlyCell
from openpyxl.cell.rich_text import CellRichText, TextBlock
from openpyxl.worksheet._reader import FORMULA_TAG, VALUE_TAG, WorkSheetParser

from harness.errors import InputError, bad_input
from harness.formats import bounds
from harness.formats.files import InputFile, too_large
from harness.formats.old_fonts import font_of
from harness.formats.sheet import Doubt, Marks, Row, Sheet, area, narrow

_MERGED = re.compile(rb"""mergeCell\s+ref=["']([A-Z0-9:]{5,21})""")
_ASKS_FOR_CALCULATION = re.compile(rb"""fullCalcOnLoad=["'](?:1|true)""")
_STRUCK_RUN = re.compile(rb"<(?:\w{1,9}:)?strike\b")
_STRICT = b"http://purl.oclc.org/ooxml/"
_USUAL_NAMES = {
    _STRICT + b"spreadsheetml/main": b"http://schemas.openxmlformats.org/spreadsheetml/2006/main",
    _STRICT + b"officeDocument/relationships": b"http://schemas.openxmlformats.org/officeDocument/2006/relationships",
}
_FONT_SHOWS_WITHIN = 60  # rows
_SHEET_COLUMNS = 2**14  # all that a sheet can have


class _Package(NamedTuple):
    data: bytes  # under the usual names, also if it was saved as "Strict Open XML"
    has_struck_runs: bool
    asks_for_calculation: bool  # as the libraries do that write formulas and cannot calculate them
    has_calculation_chain: bool  # as Excel leaves one


class _Style(NamedTuple):
    percent: bool
    doubt: Doubt | None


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


def visible_sheets(file: InputFile) -> dict[str, Sheet]:
    """By title. A formula gives the value that the spreadsheet saved with it."""
    # About styles and extensions that we do not read. Rows are read later, so the filter must last.
    warnings.filterwarnings("ignore", module="openpyxl")
    with _reading(file):
        package = _unpacked(file)
        book = openpyxl.load_workbook(io.BytesIO(package.data), read_only=True, rich_text=package.has_struck_runs)
        readers = {
            each.title: _SheetReader(file, package, each) for each in book.worksheets if each.sheet_state == "visible"
        }
    return {title: Sheet(reader.rows, reader.marks) for title, reader in readers.items()}


def _unpacked(file: InputFile) -> _Package:
    parts = {}
    with zipfile.ZipFile(io.BytesIO(file.data)) as archive:
        if sum(part.file_size for part in archive.infolist()) > bounds.WORKBOOK_BYTES:
            raise too_large(file.place(), bounds.WORKBOOK_BYTES // bounds.MIB, "MiB sau giải nén", "MiB unpacked")
        for part in archive.infolist():
            with archive.open(part) as stream:
                parts[part.filename] = stream.read(part.file_size)
    rows = sum(xml.count(b"</row>") + xml.count(b"<row/>") for xml in parts.values())
    if rows > bounds.ROWS or sum(xml.count(b"<") for xml in parts.values()) > 20 * bounds.ROWS:
        raise too_large(file.place(), bounds.ROWS, "dòng", "rows")
    book = parts.get("xl/workbook.xml", b"")
    return _Package(
        _under_usual_names(parts) if _STRICT in book else file.data,
        any(_STRUCK_RUN.search(xml) for name, xml in parts.items() if "styles" not in name and b"strike" in xml),
        bool(_ASKS_FOR_CALCULATION.search(book)),
        "xl/calcChain.xml" in parts,
    )


def _under_usual_names(parts: dict[str, bytes]) -> bytes:
    packed = io.BytesIO()
    with zipfile.ZipFile(packed, "w") as archive:
        for name, xml in parts.items():
            for strict, usual in _USUAL_NAMES.items():
                xml = xml.replace(strict, usual)
            archive.writestr(name, xml)
    return packed.getvalue()


class _Parser(WorkSheetParser):
    """openpyxl's streaming sheets drop what is hidden and what is a formula, and its others have no bound on memory."""

    def parse_cell(self, element: Any) -> dict[str, Any]:
        cell: dict[str, Any] = super().parse_cell(element)
        formula = element.find(FORMULA_TAG)
        cell["is_formula"] = formula is not None
        gives_empty_text = element.get("t") == "str" and element.find(VALUE_TAG) is not None
        cell["unsaved"] = formula is not None and cell["value"] is None and not gives_empty_text
        if cell["unsaved"]:
            cell["value"] = f"={formula.text or ''}"  # it must not pass as a blank
        return cell


def _is_hidden(attributes: dict[str, str], size: str) -> bool:
    return attributes.get("hidden") in ("1", "true") or float(attributes.get(size, 1)) < 0.5


class _SheetReader:
    """Gives a sheet's rows, and notes on the way what their text does not show."""

    def __init__(self, file: InputFile, package: _Package, sheet: Any) -> None:
        self._file, self._package, self._sheet = file, package, sheet
        self._doubts: dict[int, dict[int, Doubt]] = defaultdict(dict)
        self._far: dict[int, dict[int, str]] = defaultdict(dict)
        self._zeros: set[tuple[int, int]] = set()  # the lines and columns of formulas that hold 0
        self._calculated: set[int] = set()  # the columns in which a formula holds something else
        self._style = cache(self._style_of)

    def marks(self) -> Marks:
        with _reading(self._file), self._sheet._get_source() as source:
            ranges = _MERGED.findall(source.read())
        return Marks(sorted(filter(None, (area(text.decode()) for text in ranges))), self._all_doubts, self._far)

    def rows(self) -> Iterator[Row]:
        rows = self._rows_as_saved()
        top = list(islice(rows, _FONT_SHOWS_WITHIN))
        if font := font_of(" ".join(cell for _, cells in top for cell in cells)):
            return ((line, list(map(font.in_unicode, cells))) for line, cells in chain(top, rows))
        return chain(top, rows)

    def _rows_as_saved(self) -> Iterator[Row]:
        book = self._sheet.parent
        with _reading(self._file), self._sheet._get_source() as source:
            parser = _Parser(
                source,
                self._sheet._shared_strings,
                data_only=True,
                epoch=book.epoch,
                date_formats=book._date_formats,
                rich_text=self._package.has_struck_runs,
            )
            hidden_columns: set[int] = set()
            for line, cells in parser.parse():
                while parser.column_dimensions:
                    if _is_hidden(span := parser.column_dimensions.popitem()[1], "width"):
                        last = min(int(span.get("max", span["min"])), bounds.COLUMNS)
                        hidden_columns.update(range(int(span["min"]) - 1, last))
                is_hidden = _is_hidden(parser.row_dimensions.pop(str(line), {}), "ht")
                if texts := self._texts(line, cells, hidden_columns, is_hidden=is_hidden):
                    yield line, texts

    def _texts(self, line: int, cells: list[dict[str, Any]], hidden_columns: set[int], *, is_hidden: bool) -> list[str]:
        texts: dict[int, str] = {}
        for cell in cells:
            column, value = cell["column"] - 1, cell["value"]
            if value is None or not (text := _text(value, self._style(cell["style_id"]))):
                continue
            if column >= bounds.COLUMNS:
                self._far[min(column, _SHEET_COLUMNS)][line] = text
                continue
            texts[column] = text
            if is_hidden or column in hidden_columns:
                self._doubts[line][column] = Doubt.HIDDEN_ROW if is_hidden else Doubt.HIDDEN_COLUMN
            elif doubt := self._doubt_of(cell):
                self._doubts[line][column] = doubt
            elif cell["is_formula"] and value in (0, "0"):
                self._zeros.add((line, column))
            elif cell["is_formula"]:
                self._calculated.add(column)
        return [texts.get(column, "") for column in range(max(texts, default=-1) + 1)]

    def _doubt_of(self, cell: dict[str, Any]) -> Doubt | None:
        if cell["unsaved"]:
            return Doubt.NO_VALUE
        runs = cell["value"] if isinstance(cell["value"], CellRichText) else ()
        if any(isinstance(run, TextBlock) and run.font.strike for run in runs):
            return Doubt.STRUCK
        return self._style(cell["style_id"]).doubt

    def _style_of(self, number: int) -> _Style:
        cell = ReadOnlyCell(self._sheet, 1, 1, None, style_id=number or 0)
        form, border = cell.number_format or "", cell.border
        percent = "%" in form.replace('"%"', "").replace("\\%", "")
        is_crossed = (border.diagonalUp or border.diagonalDown) and border.diagonal and border.diagonal.style
        if cell.font.strike or is_crossed:
            return _Style(percent, Doubt.STRUCK)
        return _Style(percent, Doubt.HIDDEN_BY_FORMAT if set(form) == {";"} else None)

    def _all_doubts(self) -> dict[int, dict[int, Doubt]]:
        """A formula's 0 is believed if there is a sign that something calculated it."""
        package = self._package
        if package.asks_for_calculation or not (self._calculated or package.has_calculation_chain):
            for line, column in self._zeros:
                if column not in self._calculated:
                    self._doubts[line][column] = Doubt.NEVER_CALCULATED
        return self._doubts


def _text(value: object, style: _Style) -> str:
    if isinstance(value, bool) or not isinstance(value, int | float):
        return narrow(str(value).strip())
    sign, digits, exponent = Decimal(repr(value)).as_tuple()
    if not isinstance(exponent, int):
        return str(value)
    # Whole digits and an exponent: a number cell says nothing about the decimal mark of text cells.
    number = f"{'-' * sign}{''.join(map(str, digits))}"
    if style.percent:
        return f"{number}e{exponent + 2} %"
    return f"{number}e{exponent}" if exponent else number
