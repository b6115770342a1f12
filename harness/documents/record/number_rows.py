"""Rows of plain numbers, added to a finished workbook. XlsxWriter is slow at them, cell by cell."""

import io
import math
import re
import zipfile
from collections.abc import Iterable, Mapping, Sequence

from xlsxwriter.utility import xl_col_to_name

Numbers = Iterable[Sequence[float | None]]


def _under_the_heads(sheet: str, rows: Numbers) -> str:
    names = [xl_col_to_name(column) for column in range(sheet.count("<c "))]
    lines = []
    for number, row in enumerate(rows, 2):
        cells = (
            f'<c r="{name}{number}"><v>{value:.16G}</v></c>'
            for name, value in zip(names, row, strict=True)
            if value is not None and math.isfinite(value)
        )
        lines.append(f'<row r="{number}">{"".join(cells)}</row>')
    sheet = re.sub(r'<dimension ref="[^"]*"', f'<dimension ref="A1:{names[-1]}{len(lines) + 1}"', sheet)
    return sheet.replace("</sheetData>", f"{''.join(lines)}</sheetData>")


def with_rows(workbook: bytes, rows: Mapping[int, Numbers]) -> bytes:
    """By each sheet's place, from 1. Such a sheet holds just its heads so far."""
    parts, output = {f"xl/worksheets/sheet{place}.xml": each for place, each in rows.items()}, io.BytesIO()
    with zipfile.ZipFile(io.BytesIO(workbook)) as old, zipfile.ZipFile(output, "w") as new:
        for part in old.infolist():
            data = old.read(part)
            if part.filename in parts:
                data = _under_the_heads(data.decode(), parts[part.filename]).encode()
            new.writestr(part, data, zipfile.ZIP_DEFLATED, 1)
    return output.getvalue()
