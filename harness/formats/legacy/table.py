"""The one reader of tables: finds the units and the decimal mark, and types each cell."""

import re
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass

from harness.errors import Fault, InputError, bad_input
from harness.formats import bounds, grid
from harness.formats.files import InputFile, too_large
from harness.formats.legacy.header import Column, header_and_rows, name_and_unit, positions_in
from harness.formats.quantities import MIXED_MARKS, BadValue, Kind, bad_value, decimal_mark, fold
from harness.words import Words, words

# A simulated run marks each row of the tables that it saves, so that they stay simulated when reused.
SIMULATED = "SIMULATED"

_NUMBER = re.compile(r"-?[0-9][0-9.,]*")
_FRACTION = re.compile(r"-?[0-9]+\.[0-9]+")


@dataclass(frozen=True)
class Table:
    lines: list[int]
    cells: dict[Column, list[float | None]]
    simulated: bool
    heads: dict[Column, str]

    def numbers(self, column: Column) -> list[float]:
        """A column that has no blank."""
        return [value for value in self.cells[column] if value is not None]

    def optional(self, column: Column) -> list[float | None]:
        return self.cells.get(column) or [None] * len(self.lines)


def read_table(file: InputFile, columns: Sequence[Column], point: Sequence[Column] = ()) -> Table:
    """`point` are the columns that name a point, where the number of points is bounded."""
    (line, header), rows = header_and_rows(file, columns)
    faults: list[Fault] = []
    positions = positions_in(header, columns, file.place(line), faults)
    data_rows = (row for row in rows if _holds_data(row[1], header, positions.values()))
    body = list(_few_points(file, data_rows, [positions[column] for column in point if column in positions]))
    if not body and not faults:
        raise bad_input(
            file.place(line),
            "Bảng không có số liệu. Hãy thêm các dòng.",
            "The table has no data. Add its rows.",
        )
    if not grid.is_workbook(file):
        faults += _shifted_rows(file, body, len(header), set(positions.values()))
    texts = {c: [cells[i] if i < len(cells) else "" for _, cells in body] for c, i in positions.items()}
    marks = {column: _marks(cells) for column, cells in texts.items()}
    lines = [line for line, _ in body]
    values = {}
    for column, index in positions.items():
        mark = "".join(sorted(marks[column] or set().union(*marks.values()), reverse=True)) or None
        values[column] = _typed(file, line, header[index], column, zip(lines, texts[column], strict=True), mark, faults)
    if faults:
        raise InputError(faults)
    heads = {column: header[index] for column, index in positions.items()}
    return Table(lines, values, any(SIMULATED in cells for _, cells in body), heads)


def _holds_data(cells: list[str], header: list[str], positions: Iterable[int]) -> bool:
    """Not an empty row, a repeated header, a comment or a footnote."""
    filled = [cells[index] for index in positions if index < len(cells) and cells[index]]
    if not filled or cells == header or cells[0].startswith(("# ", "!")):
        return False
    return len(filled) > 1 or not filled[0][0].isalpha()


def _few_points(file: InputFile, rows: Iterable[grid.Row], positions: list[int]) -> Iterator[grid.Row]:
    """Refuses at the first point too many, so that the rest of a huge table is never parsed."""
    points = set()
    for line, cells in rows:
        points.add(tuple([cells[index] for index in positions if index < len(cells)]))
        if len(points) > bounds.POINTS:
            raise too_large(file.place(line), bounds.POINTS, "điểm đo", "points")
        yield line, cells


def _shifted_rows(file: InputFile, body: list[grid.Row], width: int, used: set[int]) -> list[Fault]:
    """A decimal comma in a comma-separated row pushes a cell past the header, or into a column of notes."""

    def mostly(index: int, pattern: re.Pattern[str]) -> bool:
        return sum(index < len(cells) and bool(pattern.fullmatch(cells[index])) for _, cells in body) > len(body) / 2

    others = range(min(used, default=0), min(width, bounds.COLUMNS))
    notes = [index for index in others if index not in used and not mostly(index, _NUMBER)]
    fractions = [index for index in used if notes and mostly(index, _FRACTION)]

    def shifted(cells: list[str]) -> bool:
        splits = [
            i for i in fractions if i + 1 < len(cells) and cells[i].lstrip("-").isdigit() and cells[i + 1].isdigit()
        ]
        return any(cells[width:]) or any(
            splits and min(splits) < i < len(cells) and _NUMBER.fullmatch(cells[i]) for i in notes
        )

    message = words(
        "Các ô của dòng này lệch so với tiêu đề. Với dấu phẩy thập phân, hãy ngăn cách các ô bằng ';'.",
        "This row's cells do not line up with the header. With a decimal comma, separate the cells with ';'.",
    )
    lines = [line for line, cells in body if shifted(cells)]
    return [Fault(file.place(line), message) for line in lines[: bounds.FAULTS_PER_FILE]]


def _marks(cells: list[str]) -> set[str]:
    """The decimal marks that a column's cells prove."""
    joined = "".join(cells)
    if "," not in joined:  # the usual case needs only the first proof
        return {next(filter(None, map(decimal_mark, cells)), "")} - {""} if "." in joined else set()
    return {mark for mark in map(decimal_mark, set(cells)) if mark and mark in MIXED_MARKS}


def _typed(
    file: InputFile,
    header_line: int,
    head: str,
    column: Column,
    cells: Iterable[tuple[int, str]],
    mark: str | None,
    faults: list[Fault],
) -> list[float | None]:
    unit, kind = name_and_unit(head)[1], column.kind
    known: dict[str, float | None] = dict.fromkeys(("", "-", "—"), None) if column.may_be_blank else {}
    values = []
    for line, text in cells:
        if text not in known:
            try:
                if not text:
                    raise bad_value("Ô trống. Hãy điền giá trị.", "The cell is empty. Fill in its value.")
                known[text] = kind(text, unit, mark)
            except BadValue as error:
                if text[-1:].isdigit() and (fold(unit) not in kind.units or (not unit and _is_per_cent(kind, text))):
                    faults.append(Fault(file.place(header_line, head), _no_unit(kind)))
                    break
                faults.append(Fault(file.place(line, head), error.words))
                if len(faults) > bounds.FAULTS_PER_FILE:
                    break
        values.append(known.get(text))
    return values


def _is_per_cent(kind: Kind, text: str) -> bool:
    try:
        return kind(text, "%") > 0.5  # a smaller figure is more likely a slip in that one cell
    except BadValue:
        return False


def _no_unit(kind: Kind) -> Words:
    return words(
        "Tiêu đề cột này không có đơn vị đọc được của {name}. Hãy ghi đơn vị trong ( ), ví dụ: {example}.",
        "This head has no unit of {name} that can be read. Give the unit in ( ), for example: {example}.",
        name=kind.name,
        example=re.sub(r"-?[0-9.]+ ([^\s,]+)", r"(\1)", kind.example),
    )
