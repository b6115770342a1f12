"""The one reader of tables. It knows layouts; the caller says what the heads mean."""

from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass
from functools import cache, partial
from itertools import chain, islice, pairwise
from typing import NamedTuple, Protocol

from harness.errors import Fault, InputError, Place, bad_input
from harness.formats import bounds
from harness.formats.cell_checks import SHIFTED, SIMULATED, marks_in, shifted_lines
from harness.formats.cells import Cells, Column, out_of_order, typed
from harness.formats.doubts import far_columns, refuse_doubtful
from harness.formats.files import InputFile, too_large
from harness.formats.heads import Head, Vocabulary
from harness.formats.layout import Directions, Found, find_table, is_figure, numbers_the_columns
from harness.formats.sheet import Row, letter
from harness.formats.void_rows import voids_its_row
from harness.words import words

_SAMPLE_ROWS = 2000  # that show whether a column holds numbers


class Use(NamedTuple):
    """What one column of the file is read as."""

    position: int
    column: Column
    head: Head
    repeat: int | None = None  # for repeats that stand side by side


class Meaning(Protocol):
    """What the caller knows about the heads and labels of one kind of table."""

    vocabulary: Vocabulary
    needed: list[str]  # the names of the required columns
    keys: Sequence[Column]  # those that name a point, the frequency first

    def is_column(self, head: Head) -> bool: ...

    def uses(self, heads: list[Head], has_figures: Callable[[int], bool], place: Place) -> list[Use]:
        """Raises InputError."""

    def is_summary(self, label: Head, *, among_notes: bool) -> bool:
        """Whether a row with this label holds a mean or the like."""

    def is_section(self, label: Head) -> bool:
        """Whether a line with only this text says something of the rows under it."""

    def says_the_same(self, head: Head, first: Head) -> bool:
        """Whether a head further down names the column that the first header did."""

    def needs_no_mention(self, head: Head) -> bool: ...


class Understanding(NamedTuple):
    """How a table was read, for a person to check."""

    sheet: str
    columns: list[tuple[str, str, str]]  # the head, the quantity and the unit
    rows: int
    unused: list[str]  # the heads of columns of numbers that were not read
    summaries: list[int]  # the lines of means that were passed over
    averaged_across: tuple[str, ...] = ()  # what divides the rows into sets that agree


class Labels(NamedTuple):
    """What stands beside the rows in a column that is not read, or above them in lines of text."""

    head: str  # empty for lines of text
    name: str  # for a message
    texts: dict[int, str]  # by line
    are_figures: bool = False


@dataclass(frozen=True)
class Table:
    """A table's numbers by column: one row for each repeat, however they stood in the file."""

    lines: list[int]
    repeats: list[int | None]
    cells: dict[Column, list[float | None]]
    heads: dict[Column, Head]
    header_line: int
    simulated: bool
    comments: list[str]  # the text above and below it
    written_once: bool  # whether its frequencies are
    understanding: Understanding
    labels: Sequence[Labels] = ()

    def numbers(self, column: Column) -> list[float]:
        """A column that has no blank."""
        return [value for value in self.cells[column] if value is not None]

    def optional(self, column: Column) -> list[float | None]:
        return self.cells.get(column) or [None] * len(self.lines)


def _cell(cells: list[str], position: int) -> str:
    return cells[position] if position < len(cells) else ""


class _Body:
    """The rows under the header that hold data."""

    def __init__(self, file: InputFile, found: Found, meaning: Meaning) -> None:
        self.rows: list[Row] = []
        self.summaries: list[int] = []
        self.notes: list[str] = []
        self.faults: list[Fault] = []
        self.titles: dict[int, str] = {}  # for each row's line, the last line of text above it
        self._title = " ".join(found.comments[-1:]).strip(", ")
        self._other_header = 0  # its line
        self._file, self._found, self._meaning = file, found, meaning
        self._label = cache(meaning.vocabulary.head)

    def read(self, rows: Iterator[Row], uses: list[Use]) -> None:
        """It stops at the first point too many, so that the rest of a huge table is never parsed."""
        positions = sorted(use.position for use in uses)
        keys = [use.position for use in uses if use.column in self._meaning.keys]
        repeats = len({use.repeat for use in uses} - {None}) or 1
        points = set()
        for line, cells in rows:
            if self._is_another_header(cells, uses):
                self._other_header = self._other_header or line
            elif self._other_header and sum(map(is_figure, cells)) > 1:
                raise bad_input(
                    self._file.place(self._other_header),
                    "Dòng này là một tiêu đề thứ hai, với cột hoặc đơn vị khác tiêu đề đầu. Hãy đưa mọi dòng về một "
                    "tiêu đề, hoặc chọn một bảng bằng 'range'.",
                    "This line is a second header, with other columns or units than the first. Bring all rows under "
                    "one header, or choose one table with 'range'.",
                )
            elif self._holds_data(line, cells, positions):
                self.rows.append((line, cells))
                self.titles[line] = self._title
                points.add(tuple([_cell(cells, position) for position in keys]))
            if len(points) > bounds.POINTS:
                raise too_large(self._file.place(line), bounds.POINTS, "điểm đo", "points")
            if len(self.rows) * repeats > bounds.ROWS:
                raise too_large(self._file.place(line), bounds.ROWS, "dòng", "rows")

    def _is_another_header(self, cells: list[str], uses: list[Use]) -> bool:
        """A row of heads or of units that differs in meaning from the header."""
        if any(is_figure(_cell(cells, use.position)) for use in uses) or not any(cells) or numbers_the_columns(cells):
            return False
        if cells in self._found.header_rows or cells[0].startswith(("# ", "!")):
            return False
        names_columns = sum(self._meaning.is_column(self._label(cell)) for cell in cells[: bounds.COLUMNS] if cell) > 1
        for use in uses:
            head, first = self._label(_cell(cells, use.position)), self._found.heads[use.position]
            is_a_unit = not head.things and not head.unknown and head.number is None
            if head.unit not in ("", "-") and (is_a_unit or names_columns) and _differ(head.unit, use):
                return True
            if names_columns and not (is_a_unit and head.unit) and not self._meaning.says_the_same(head, first):
                return True
        return False

    def _holds_data(self, line: int, cells: list[str], positions: list[int]) -> bool:
        """Not an empty row, a repeated header, a comment, a footnote or a row of means."""
        texts = [cell for cell in cells if cell[:1].isalpha()]
        filled = [cells[position] for position in positions if position < len(cells) and cells[position]]
        if texts:
            if cells in self._found.header_rows or cells[0].startswith(("# ", "!")):
                return False
            labels = [(self._label(cell), at > positions[-1]) for at, cell in enumerate(cells) if cell[:1].isalpha()]
            if any(self._meaning.is_summary(label, among_notes=is_note) for label, is_note in labels):
                self.summaries += [line] if any(map(is_figure, filled)) else []
                return False
            if not any(map(is_figure, filled)) and self._meaning.is_section(self._label(" ".join(filter(None, cells)))):
                self._refuse_section(line, texts[0])
                return False
            if not any(map(is_figure, cells)):
                self.notes.append(" ".join(cells))
                if sum(self._meaning.is_column(label) for label, _ in labels) < 2:
                    self._title = " ".join(filter(None, cells))
                return False
        if not filled or cells[0].startswith(("# ", "!")) or (not self.rows and numbers_the_columns(cells)):
            return False
        return len(filled) > 1 or not (filled[0][0].isalpha() or filled[0][0] in "*(")

    def _refuse_section(self, line: int, text: str) -> None:
        message = words(
            "'{text}' chia bảng thành các phần. Hãy ghi điều đó vào một cột riêng, hoặc chọn một phần bằng 'range'.",
            "'{text}' divides the table into parts. Put that in a column of its own, or choose one part with 'range'.",
            text=text[:80],
        )
        self.faults = self.faults or [Fault(self._file.place(line), message)]


def _differ(unit: str, use: Use) -> bool:
    """Spellings such as "°" and "deg" are one unit."""
    units = use.column.kind.units
    return unit != use.head.unit and (unit not in units or units[unit] != units.get(use.head.unit))


def _labels(found: Found, body: _Body, used: set[int]) -> list[Labels]:
    labels = []
    for position in range(min(max(len(cells) for _, cells in body.rows), bounds.COLUMNS)):
        if position not in used and any(_cell(cells, position) for _, cells in body.rows):
            texts = {line: _cell(cells, position) for line, cells in body.rows}
            head = (found.heads[position].text if position < len(found.heads) else "") or letter(position)
            labels.append(Labels(head, head, texts, all(is_figure(text) for text in texts.values() if text)))
    titles = list(dict.fromkeys(body.titles.values()))
    return labels + ([Labels("", titles[1][:80], body.titles)] if len(titles) > 1 else [])


def _voided(file: InputFile, labels: list[Labels]) -> list[Fault]:
    marked = {line: text for each in labels for line, text in each.texts.items() if voids_its_row(each.head, text)}
    if not marked:
        return []
    lines = sorted(marked)
    message = words(
        "Dòng này được đánh dấu '{mark}', nên không rõ có tính hay không. Hãy xóa dòng, hoặc xóa dấu đó.",
        "This row is marked '{mark}', so it is unclear whether it counts. Delete the row, or the mark.",
        mark=marked[lines[0]][:80],
    )
    return [Cells(file.place(), "", lines, []).fault(lines, message)]


def _filled_down(texts: list[str]) -> list[str]:
    """Only if each value is followed by a blank. Otherwise a blank is more likely a value that was forgotten."""
    if all(texts) or texts[-1] or any(this and following for this, following in pairwise(texts)):
        return texts
    filled, last = [], ""
    for text in texts:
        last = text or last
        filled.append(last)
    return filled


def _typed_columns(
    file: InputFile, found: Found, body: list[Row], uses: list[Use], frequency: Column, faults: list[Fault]
) -> dict[Use, list[float | None]]:
    lines = [line for line, _ in body]
    texts = {use: [_cell(cells, use.position) for _, cells in body] for use in uses}
    marks = {use: marks_in(each) for use, each in texts.items()}
    first_repeat = min((use.repeat for use in uses if use.repeat is not None), default=None)
    values = {}
    for use in uses:
        mark = "".join(sorted(marks[use] or set().union(*marks.values()), reverse=True)) or None
        column = use.column._replace(may_be_blank=True) if use.repeat not in (None, first_repeat) else use.column
        filled = _filled_down(texts[use]) if column.written_once else texts[use]
        unit = "" if use.head.unit == "-" and "" in column.kind.units else use.head.unit
        cells = Cells(file.place(found.line, use.head.text), unit, lines, filled)
        values[use] = typed(cells, column, mark, faults)
        if column is frequency and (fault := out_of_order(cells, values[use])):
            faults.append(fault)
    return values


def _one_row_a_repeat(
    file: InputFile, lines: list[int], values: dict[Use, list[float | None]]
) -> tuple[list[int], list[int | None], dict[Column, list[float | None]]]:
    repeats = sorted({use.repeat for use in values if use.repeat is not None})
    if not repeats:
        return lines, [None] * len(lines), {use.column: each for use, each in values.items()}
    by_repeat = {n: {use.column: each for use, each in values.items() if use.repeat in (None, n)} for n in repeats}
    needed = {use.column for use in values if use.repeat is not None and not use.column.may_be_blank}
    kept = []
    for row, line in enumerate(lines):
        for repeat in repeats:
            present = {by_repeat[repeat][column][row] is not None for column in needed}
            if len(present) > 1:
                raise bad_input(
                    file.place(line),
                    "Lần đo {n} của dòng này chỉ có một trong hai số đọc. Hãy điền cả hai, hoặc để trống cả hai.",
                    "Repeat {n} of this row has only one of its two readings. Fill in both, or neither.",
                    n=repeat,
                )
            if present != {False}:
                kept.append((row, repeat))
    cells = {column: [by_repeat[repeat][column][row] for row, repeat in kept] for column in by_repeat[repeats[0]]}
    return [lines[row] for row, _ in kept], [repeat for _, repeat in kept], cells


def read_table(file: InputFile, meaning: Meaning, directions: Directions) -> Table:
    found = find_table(file, meaning.vocabulary, meaning.is_column, meaning.needed, directions)
    sample = list(islice(found.rows, _SAMPLE_ROWS))
    uses = meaning.uses(found.heads, partial(_has_figures, sample), file.place(found.line))
    body = _Body(file, found, meaning)
    body.read(chain(sample, found.rows), uses)
    faults, used, lines = body.faults, {use.position for use in uses}, [line for line, _ in body.rows]
    refuse_doubtful(file, found.marks, found.line, lines, used)
    if not body.rows:
        raise bad_input(
            file.place(found.line), "Bảng không có số liệu. Hãy thêm các dòng.", "The table has no data. Add its rows."
        )
    far = far_columns(
        file, found.marks, directions.area, lines, used, lambda text: bool(meaning.vocabulary.head(text).things)
    )
    labels = _labels(found, body, used)
    faults += _voided(file, labels)
    if not found.sheet and found.header_rows and not directions.area:
        shifted = shifted_lines(body.rows, max(map(len, found.header_rows)), used)
        faults += [Cells(file.place(), "", shifted, []).fault(shifted, SHIFTED)] if shifted else []
    values = _typed_columns(file, found, body.rows, uses, meaning.keys[0], faults)
    if faults:
        raise InputError(faults)
    lines, repeats, cells = _one_row_a_repeat(file, [line for line, _ in body.rows], values)
    columns = [(use.head.text, use.column.name, use.head.unit) for use in uses]
    understanding = Understanding(
        found.sheet, columns, len(body.rows), _unused(found, body.rows, used, meaning) + far, body.summaries
    )
    simulated = any(SIMULATED in cells for _, cells in body.rows)
    written_once = any(
        not _cell(cells, use.position) for use in uses if use.column is meaning.keys[0] for _, cells in body.rows
    )
    heads = {use.column: use.head for use in uses}
    comments = found.comments + body.notes
    return Table(lines, repeats, cells, heads, found.line, simulated, comments, written_once, understanding, labels)


def _has_figures(rows: list[Row], position: int) -> bool:
    return any(is_figure(_cell(cells, position)) for _, cells in rows)


def _unused(found: Found, body: list[Row], used: set[int], meaning: Meaning) -> list[str]:
    width = min(max(len(cells) for _, cells in body), bounds.COLUMNS)
    heads = dict(enumerate(found.heads))
    unread = [each for each in range(width) if each not in used and _has_figures(body, each)]
    return [
        (heads[each].text if each in heads else "") or letter(each)
        for each in unread
        if each not in heads or not meaning.needs_no_mention(heads[each])
    ]
