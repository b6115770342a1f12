"""A table by its columns. It knows layouts; the caller says what the heads mean."""

from collections.abc import Callable, Iterator
from dataclasses import dataclass
from functools import cache, partial
from itertools import chain, islice, pairwise
from typing import NamedTuple, Protocol

from harness.formats.files import InputFile
from harness.formats.legacy.cell_checks import SIMULATED, marks_in
from harness.formats.legacy.grid import COLUMNS, Row
from harness.formats.legacy.second.cells import Column, number
from harness.formats.legacy.second.heads import Head, Vocabulary
from harness.formats.legacy.second.layout import Directions, Found, find_table, is_figure, letter, numbers_the_columns
from harness.formats.table import Understanding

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

    def is_column(self, head: Head) -> bool: ...

    def uses(self, heads: list[Head], has_figures: Callable[[int], bool]) -> list[Use]: ...

    def is_summary(self, label: Head, *, among_notes: bool) -> bool:
        """Whether a row with this label holds a mean or the like."""

    def needs_no_mention(self, head: Head) -> bool: ...


@dataclass(frozen=True)
class Table:
    """A table's numbers by column: one row for each repeat, however they stood in the file."""

    lines: list[int]
    repeats: list[int | None]
    cells: dict[Column, list[float | None]]
    heads: dict[Column, Head]
    simulated: bool
    comments: list[str]  # the text above and below it
    understanding: Understanding

    def numbers(self, column: Column) -> list[float]:
        """A column that has no blank."""
        return [value for value in self.cells[column] if value is not None]

    def optional(self, column: Column) -> list[float | None]:
        return self.cells.get(column) or [None] * len(self.lines)


def _cell(cells: list[str], position: int) -> str:
    return cells[position] if position < len(cells) else ""


class _Body:
    """The rows under the header that hold data."""

    def __init__(self, found: Found, meaning: Meaning) -> None:
        self.rows: list[Row] = []
        self.summaries: list[int] = []
        self.notes: list[str] = []
        self._found, self._meaning = found, meaning
        self._label = cache(meaning.vocabulary.head)

    def read(self, rows: Iterator[Row], uses: list[Use]) -> None:
        positions = sorted(use.position for use in uses)
        self.rows += ((line, cells) for line, cells in rows if self._holds_data(line, cells, positions))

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
            if not any(map(is_figure, cells)):
                self.notes.append(" ".join(cells))
                return False
        if not filled or cells[0].startswith(("# ", "!")) or (not self.rows and numbers_the_columns(cells)):
            return False
        return len(filled) > 1 or not (filled[0][0].isalpha() or filled[0][0] in "*(")


def _filled_down(texts: list[str]) -> list[str]:
    """Only if each value is followed by a blank. Otherwise a blank is more likely a value that was forgotten."""
    if all(texts) or texts[-1] or any(this and following for this, following in pairwise(texts)):
        return texts
    filled, last = [], ""
    for text in texts:
        last = text or last
        filled.append(last)
    return filled


def _typed_columns(body: list[Row], uses: list[Use]) -> dict[Use, list[float | None]]:
    texts = {use: [_cell(cells, use.position) for _, cells in body] for use in uses}
    marks = {use: marks_in(each) for use, each in texts.items()}
    first_repeat = min((use.repeat for use in uses if use.repeat is not None), default=None)
    values = {}
    for use in uses:
        mark = "".join(sorted(marks[use] or set().union(*marks.values()), reverse=True)) or None
        column = use.column._replace(may_be_blank=True) if use.repeat not in (None, first_repeat) else use.column
        filled = _filled_down(texts[use]) if column.written_once else texts[use]
        unit = "" if use.head.unit == "-" and "" in column.kind.units else use.head.unit
        known = {text: number(text, column, unit, mark) for text in set(filled)}
        values[use] = [known[text] for text in filled]
    return values


def _one_row_a_repeat(
    lines: list[int], values: dict[Use, list[float | None]]
) -> tuple[list[int], list[int | None], dict[Column, list[float | None]]]:
    repeats = sorted({use.repeat for use in values if use.repeat is not None})
    if not repeats:
        return lines, [None] * len(lines), {use.column: each for use, each in values.items()}
    by_repeat = {n: {use.column: each for use, each in values.items() if use.repeat in (None, n)} for n in repeats}
    needed = {use.column for use in values if use.repeat is not None and not use.column.may_be_blank}
    kept = []
    for row in range(len(lines)):
        for repeat in repeats:
            present = {by_repeat[repeat][column][row] is not None for column in needed}
            if present != {False}:
                kept.append((row, repeat))
    cells = {column: [by_repeat[repeat][column][row] for row, repeat in kept] for column in by_repeat[repeats[0]]}
    return [lines[row] for row, _ in kept], [repeat for _, repeat in kept], cells


def read_table(file: InputFile, meaning: Meaning, directions: Directions) -> Table:
    found = find_table(file, meaning.vocabulary, meaning.is_column, directions)
    sample = list(islice(found.rows, _SAMPLE_ROWS))
    uses = meaning.uses(found.heads, partial(_has_figures, sample))
    body = _Body(found, meaning)
    body.read(chain(sample, found.rows), uses)
    used, values = {use.position for use in uses}, _typed_columns(body.rows, uses)
    lines, repeats, cells = _one_row_a_repeat([line for line, _ in body.rows], values)
    columns = [(use.head.text, use.column.name, use.head.unit) for use in uses]
    understanding = Understanding(
        found.sheet, columns, len(body.rows), _unused(found, body.rows, used, meaning), body.summaries
    )
    simulated = any(SIMULATED in cells for _, cells in body.rows)
    heads = {use.column: use.head for use in uses}
    return Table(lines, repeats, cells, heads, simulated, found.comments + body.notes, understanding)


def _has_figures(rows: list[Row], position: int) -> bool:
    return any(is_figure(_cell(cells, position)) for _, cells in rows)


def _unused(found: Found, body: list[Row], used: set[int], meaning: Meaning) -> list[str]:
    width = min(max(len(cells) for _, cells in body), COLUMNS)
    heads = dict(enumerate(found.heads))
    unread = [each for each in range(width) if each not in used and _has_figures(body, each)]
    return [
        (heads[each].text if each in heads else "") or letter(each)
        for each in unread
        if each not in heads or not meaning.needs_no_mention(heads[each])
    ]
