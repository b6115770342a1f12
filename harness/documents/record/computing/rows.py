"""Rows of numbers and formulas, added to a finished workbook. XlsxWriter is slow at them, cell by cell."""

import io
import math
import re
import zipfile
from collections.abc import Iterable, Iterator, Mapping, Sequence
from functools import cache
from typing import NamedTuple
from xml.sax.saxutils import escape

from xlsxwriter.utility import xl_col_to_name

FIRST_ROW = 2  # under the heads
INFINITE = "∞"
_NOT_XML = re.compile("[\x00-\x08\x0b-\x1f\ud800-\udfff\ufffe\uffff]|_(?=x[0-9A-Fa-f]{4}_)")

letter = cache(xl_col_to_name)


class Cell(NamedTuple):
    """A cell's address, which is what it shows in an f-string, and the value that is cached in it."""

    address: str
    value: float

    def __format__(self, spec: str) -> str:
        return self.address


def span(first: Cell, last: Cell) -> str:
    return f"{first}:{last.address.rpartition('!')[2]}"


class Table:
    """A sheet that is written row by row. It has only the columns that some row uses."""

    def __init__(self, name: str, heads: Sequence[str] = (), *, is_input: bool = False) -> None:
        self.name, self.is_input = name, is_input
        self.prefix = f"'{name}'!" if " " in name else f"{name}!"
        self.columns = {head: place for place, head in enumerate(heads)}
        self.reading_order = list(heads)  # a late column belongs beside its neighbour in the row that brought it
        self._rows: list[bytes] = []
        self._cells: dict[int, str] = {}
        self._last_head = ""
        self.number = FIRST_ROW - 1

    def next_row(self) -> "Table":
        self._end_row()
        self.number += 1
        return self

    def _end_row(self) -> None:
        if self._cells:
            cells = "".join([self._cells[place] for place in sorted(self._cells)])
            self._rows.append(f'<row r="{self.number}">{cells}</row>'.encode())
        self._cells, self._last_head = {}, ""

    def _put(self, head: str, content: str) -> str:
        if (place := self.columns.get(head)) is None:
            place = self.columns[head] = len(self.columns)
            self.reading_order.insert(self.reading_order.index(self._last_head) + 1 if self._last_head else 0, head)
        self._last_head, address = head, f"{letter(place)}{self.number}"
        self._cells[place] = f'<c r="{address}"{content}</c>'
        return self.prefix + address

    def given(self, head: str, value: float) -> Cell:
        if value == math.inf:
            return Cell(self.text(head, INFINITE), value)
        kind = ' t="b"' if isinstance(value, bool) else ""
        return Cell(self._put(head, f"{kind}><v>{value:.15G}</v>"), value)

    def blank(self, head: str) -> Cell:
        return Cell(self._put(head, ">"), math.nan)

    def text(self, head: str, text: str) -> str:
        safe = _NOT_XML.sub(lambda found: f"_x{ord(found[0]):04X}_", escape(text))
        return self._put(head, f' t="inlineStr"><is><t xml:space="preserve">{safe}</t></is>')

    def formula(self, head: str, formula: str, value: float) -> Cell:
        """`value` is the product's own, and is shown until a program computes the formula."""
        formula = formula.replace(self.prefix, "").replace("<", "&lt;")
        if value == math.inf:
            content = f' t="str"><f>{formula}</f><v>{INFINITE}</v>'
        else:
            kind = ' t="b"' if isinstance(value, bool) else ""
            content = f"{kind}><f>{formula}</f><v>{value:.16G}</v>"
        return Cell(self._put(head, content), value)

    def row_span(self, first_place: int) -> str:
        return f"{self.prefix}{letter(first_place)}{self.number}:{letter(len(self.columns) - 1)}{self.number}"

    def xml(self) -> Iterable[bytes]:
        self._end_row()
        return self._rows


class NumberTable(Table):
    """Inputs that are all at hand, and too many to keep a second time."""

    def __init__(self, name: str, heads: Sequence[str], rows: Sequence[Sequence[float | None]], places: Sequence[int]):
        super().__init__(name, heads, is_input=True)
        self._numbers, self._scales = rows, [10.0**each for each in places]
        self.number += len(rows)

    def cells(self, head: str, rows: range) -> str:
        column = letter(self.columns[head])
        return f"{self.prefix}{column}{rows[0]}" + (f":{column}{rows[-1]}" if len(rows) > 1 else "")

    def xml(self) -> Iterator[bytes]:
        names = [letter(place) for place in self.columns.values()]
        for number, row in enumerate(self._numbers, FIRST_ROW):
            cells = [
                f'<c r="{name}{number}"><v>{value * scale:.16G}</v></c>'
                for name, value, scale in zip(names, row, self._scales, strict=True)
                if value is not None and math.isfinite(value)
            ]
            yield f'<row r="{number}">{"".join(cells)}</row>'.encode()


def with_rows(workbook: bytes, tables: Mapping[int, Table]) -> bytes:
    """By each sheet's place, from 1. Such a sheet holds just its heads so far."""
    parts, output = {f"xl/worksheets/sheet{place}.xml": each for place, each in tables.items()}, io.BytesIO()
    with (
        zipfile.ZipFile(io.BytesIO(workbook)) as old,
        zipfile.ZipFile(output, "w", zipfile.ZIP_DEFLATED, compresslevel=1) as new,
    ):
        for name in old.namelist():
            with io.BufferedWriter(new.open(name, "w"), 2**18) as part:
                if table := parts.get(name):
                    size = f'<dimension ref="A1:{letter(len(table.columns) - 1)}{table.number}"'
                    sheet = re.sub(b'<dimension ref="[^"]*"', size.encode(), old.read(name))
                    heads, end, rest = sheet.partition(b"</sheetData>")
                    part.write(heads)
                    part.writelines(table.xml())
                    part.write(end + rest)
                else:
                    part.write(old.read(name))
    return output.getvalue()
