"""The one reader of tables: finds the header, the units and the decimal mark, and types each cell."""

import re
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass
from difflib import get_close_matches
from itertools import islice
from typing import NamedTuple

from harness.errors import Fault, InputError, Place, bad_input
from harness.inputs import bounds, grid
from harness.inputs.files import InputFile
from harness.inputs.quantities import MIXED_MARKS, BadValue, Kind, bad_value, decimal_mark, fold
from harness.words import words

# A simulated run marks each row of the tables that it saves, so that they stay simulated when reused.
SIMULATED = "SIMULATED"

_HEAD = re.compile(r"([^(\[]*)(?:[(\[]([^)\]]*)[)\]])?(.*)", re.DOTALL)
_HEADER_WITHIN = 50  # rows


class Column(NamedTuple):
    heads: tuple[str, ...]  # the first is the one that messages show
    kind: Kind
    required: bool = True
    may_be_blank: bool = False


@dataclass(frozen=True)
class Table:
    lines: list[int]
    cells: dict[Column, list[float | None]]
    simulated: bool

    def numbers(self, column: Column) -> list[float]:
        """A column that has no blank."""
        return [value for value in self.cells[column] if value is not None]

    def optional(self, column: Column) -> list[float | None]:
        return self.cells.get(column) or [None] * len(self.lines)


def _name(head: str) -> str:
    return "".join(c for c in fold(head[:200]) if c.isalnum())


def _name_and_unit(head: str) -> tuple[str, str]:
    match = _HEAD.fullmatch(head)
    assert match  # the pattern takes any text
    return _name(match[1]), match[2] or ""


def read_table(file: InputFile, columns: Sequence[Column]) -> Table:
    by_name = {_name(head): column for column in columns for head in column.heads}
    (line, header), rows = _header_and_rows(file, columns, by_name)
    faults: list[Fault] = []
    positions = _positions(header, columns, by_name, file.place(line), faults)
    body = [row for row in rows if _holds_data(row[1], header, positions.values())]
    if not body and not faults:
        raise bad_input(
            file.place(line),
            "Bảng không có số liệu. Hãy thêm các dòng.",
            "The table has no data. Add its rows.",
        )
    if not grid.is_workbook(file):
        faults += _overlong_rows(file, body, len(header))
    texts = {c: [cells[i] if i < len(cells) else "" for _, cells in body] for c, i in positions.items()}
    marks = {column: _marks(cells) for column, cells in texts.items()}
    lines = [line for line, _ in body]
    values = {}
    for column, index in positions.items():
        mark = "".join(sorted(marks[column] or set().union(*marks.values()), reverse=True)) or None
        values[column] = _typed(file, line, header[index], column, zip(lines, texts[column], strict=True), mark, faults)
    if faults:
        raise InputError(faults)
    return Table(lines, values, any(SIMULATED in cells for _, cells in body))


def _header_and_rows(
    file: InputFile, columns: Sequence[Column], by_name: dict[str, Column]
) -> tuple[grid.Row, Iterator[grid.Row]]:
    """The row that names the most columns, in whichever sheet or with whichever delimiter."""

    def best_header(rows: Iterable[grid.Row]) -> tuple[int, int]:
        scores = [
            len({by_name.get(_name_and_unit(cell)[0]) for cell in cells[: bounds.COLUMNS]} - {None})
            for _, cells in islice(rows, _HEADER_WITHIN)
        ]
        return (max(scores), scores.index(max(scores))) if scores else (0, 0)

    rows: Iterator[grid.Row] = iter(())
    score = index = 0
    if grid.is_workbook(file):
        sheets = grid.sheets(file)
        found = {title: best_header(sheet) for title, sheet in sheets.items()}
        for title in found:
            if found[title][0] > score:
                (score, index), rows = found[title], iter(sheets[title])
        rivals = [title for title in found if found[title][0] >= max(2, sum(c.required for c in columns))]
        if len({repr(sheets[title]) for title in rivals}) > 1:
            raise bad_input(
                file.place(),
                "Nhiều trang tính có bảng như vậy: {titles}. Hãy chỉ giữ một trang.",
                "Several sheets hold such a table: {titles}. Keep only one.",
                titles=", ".join(rivals),
            )
    else:
        text = file.text()
        found = {each: best_header(grid.text_rows(file, text, each)) for each in grid.DELIMITERS}
        delimiter = max(found, key=lambda each: found[each][0])
        (score, index), rows = found[delimiter], grid.text_rows(file, text, delimiter)
    if not score:
        raise bad_input(
            file.place(),
            "Không tìm thấy dòng tiêu đề. Bảng cần các cột: {heads}.",
            "No header row was found. The table needs the columns: {heads}.",
            heads=", ".join(column.heads[0] for column in columns if column.required),
        )
    return next(islice(rows, index, None)), rows


def _positions(
    header: list[str],
    columns: Sequence[Column],
    by_name: dict[str, Column],
    place: Place,
    faults: list[Fault],
) -> dict[Column, int]:
    def complain(vi: str, en: str, **values: object) -> None:
        faults.append(Fault(place, words(vi, en, **values)))

    positions: dict[Column, int] = {}
    names = [_name_and_unit(head)[0] for head in header[: bounds.COLUMNS]]
    for index, name in enumerate(names):
        if (column := by_name.get(name)) and positions.setdefault(column, index) != index:
            complain("Có hai cột '{head}'. Hãy giữ một.", "Two columns are '{head}'. Keep one.", head=header[index])
    for column in (column for column in columns if column not in positions):
        # A misspelt optional column must not pass as a note: it would change the result unseen.
        own = [_name(head) for head in column.heads]
        near = [i for i, name in enumerate(names) if name not in by_name and get_close_matches(name, own, 1, 0.75)]
        if near:
            complain(
                "Không rõ cột '{head}'. Hãy đặt tên là '{known}' với đơn vị trong ( ), hoặc một tên khác hẳn.",
                "The column '{head}' is unclear. Name it '{known}' with its unit in ( ), or something unlike it.",
                head=header[near[0]],
                known=column.heads[0],
            )
        elif column.required:
            complain(
                "Thiếu cột '{head}'. Hãy thêm vào.",
                "The column '{head}' is missing. Add it.",
                head=column.heads[0],
            )
    return positions


def _holds_data(cells: list[str], header: list[str], positions: Iterable[int]) -> bool:
    """Not an empty row, a repeated header, a comment or a footnote."""
    filled = [cells[index] for index in positions if index < len(cells) and cells[index]]
    if not filled or cells == header or cells[0].startswith(("# ", "!")):
        return False
    return len(filled) > 1 or not filled[0][0].isalpha()


def _overlong_rows(file: InputFile, body: list[grid.Row], width: int) -> list[Fault]:
    message = words(
        "Dòng này có nhiều ô hơn tiêu đề. Với dấu phẩy thập phân, hãy ngăn cách các ô bằng ';'.",
        "This row has more cells than the header. With a decimal comma, separate the cells with ';'.",
    )
    lines = [line for line, cells in body if any(cells[width:])]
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
    unit = _name_and_unit(head)[1]
    known: dict[str, float | None] = dict.fromkeys(("", "-", "—"), None) if column.may_be_blank else {}
    values = []
    for line, text in cells:
        if text not in known:
            try:
                if not text:
                    raise bad_value("Ô trống. Hãy điền giá trị.", "The cell is empty. Fill in its value.")
                if text[-1].isdigit():
                    _check_head_unit(file.place(header_line, head), column.kind, unit)
                known[text] = column.kind(text, unit, mark)
            except BadValue as error:
                faults.append(Fault(file.place(line, head), error.words))
                if len(faults) > bounds.FAULTS_PER_FILE:
                    break
            except InputError as error:
                faults += error.faults
                break
        values.append(known.get(text))
    return values


def _check_head_unit(place: Place, kind: Kind, unit: str) -> None:
    if fold(unit) not in kind.units:
        raise bad_input(
            place,
            "Tiêu đề cột này không có đơn vị của {name}. Hãy ghi đơn vị trong ( ), ví dụ: {example}.",
            "This head has no unit of {name}. Give the unit in ( ), for example: {example}.",
            name=kind.name,
            example=re.sub(r"-?[0-9.]+ ([^\s,]+)", r"(\1)", kind.example),
        )
