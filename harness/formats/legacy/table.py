"""The one reader of tables: finds the units and the decimal mark, and types each cell."""

from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass

from harness.errors import Fault, InputError, bad_input
from harness.formats import bounds
from harness.formats.files import InputFile, too_large
from harness.formats.legacy import grid
from harness.formats.legacy.cell_checks import SHIFTED, SIMULATED, head_lacks_unit, marks_in, no_unit, shifted_lines
from harness.formats.legacy.header import Column, header_and_rows, name_and_unit, positions_in
from harness.formats.quantities import BadValue, bad_value


@dataclass(frozen=True)
class Table:
    """A table's numbers by column, in SI units."""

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
        shifted = shifted_lines(body, len(header), set(positions.values()))
        faults += [Fault(file.place(line), SHIFTED) for line in shifted[: bounds.FAULTS_PER_FILE]]
    texts = {c: [cells[i] if i < len(cells) else "" for _, cells in body] for c, i in positions.items()}
    marks = {column: marks_in(cells) for column, cells in texts.items()}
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
                if head_lacks_unit(kind, unit, text):
                    faults.append(Fault(file.place(header_line, head), no_unit(kind)))
                    break
                faults.append(Fault(file.place(line, head), error.words))
                if len(faults) > bounds.FAULTS_PER_FILE:
                    break
        values.append(known.get(text))
    return values
