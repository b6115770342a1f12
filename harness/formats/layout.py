"""Where a table lies in its file: the sheet or the delimiter, the rows of its header, and the rows under it."""

import re
from collections.abc import Callable, Iterable, Iterator, Mapping
from itertools import chain, islice
from typing import NamedTuple

from harness.errors import bad_input
from harness.formats import bounds, grid
from harness.formats.files import InputFile, too_large
from harness.formats.heads import Head, Vocabulary
from harness.formats.quantities import fold
from harness.formats.sheet import Area, Marks, Row, Sheet, column_number

_HEADER_WITHIN = 50  # rows
_MORE_HEADER_ROWS = 2
_LETTER = re.compile("[A-Z]{1,2}")
_UNSPLIT = re.compile(r"(?:[^;\t(]|\([^()]{0,99}\)){0,300}[;\t]")  # the file was split at the wrong delimiter
_FIGURE = re.compile(r"\s*[-+−±]?\s*[.,]?[0-9]")


class Directions(NamedTuple):
    """What the job says about a sheet that cannot be understood alone."""

    sheet: str | None = None
    area: Area | None = None
    heads: Mapping[str, str] = {}  # for a column's letter or its own head: the head to read in its place


class Found(NamedTuple):
    """A table as it was found in its file: its header, and the rows under it."""

    sheet: str  # empty for a text file
    line: int  # of the header
    heads: list[Head]  # by column
    header_rows: list[list[str]]
    rows: Iterator[Row]
    marks: Marks
    comments: list[str]  # the lines above the header


def is_figure(cell: str) -> bool:
    return bool(_FIGURE.match(cell))


def numbers_the_columns(cells: list[str]) -> bool:
    """(1), (2), (3), as under the heads of an official form."""
    filled = [cell.strip("()") for cell in cells if cell]
    return len(filled) > 2 and filled == [str(number) for number in range(1, len(filled) + 1)]


def _within(rows: Iterator[Row], area: Area | None) -> Iterator[Row]:
    """Cells outside are blanked and not removed, so that columns keep their letters."""
    for line, cells in rows:
        if area and line > area.bottom:
            return
        if area and line >= area.top:
            yield line, [""] * min(area.left, len(cells)) + cells[area.left : area.right + 1]
        elif not area:
            yield line, cells


def _as_shown(rows: Iterator[Row], merged: Iterable[Area]) -> Iterator[Row]:
    """A merged area shows only its first cell, but may keep old values under the others."""
    waiting = sorted((area for area in merged if area.left < bounds.COLUMNS), reverse=True)
    covering: dict[int, Area] = {}  # by column
    for line, cells in rows:
        while waiting and waiting[-1].top <= line:
            area = waiting.pop()
            covering |= dict.fromkeys(range(area.left, min(area.right + 1, bounds.COLUMNS)), area)
        for column, area in covering.items():
            if line <= area.bottom and column < len(cells) and (line, column) != (area.top, area.left):
                cells[column] = ""
        yield line, cells


class _Search(NamedTuple):
    file: InputFile
    vocabulary: Vocabulary
    is_column: Callable[[Head], bool]
    directions: Directions

    def heads(self, cells: list[str]) -> list[Head]:
        given = {fold(key): text for key, text in self.directions.heads.items() if not _LETTER.fullmatch(key)}
        texts = (self.directions.heads.get(cell) or given.get(fold(cell)) or cell for cell in cells[: bounds.COLUMNS])
        return [self.vocabulary.head(text) for text in texts]

    def by_letter(self, cells: list[str]) -> dict[int, str]:
        """A key that is a head of the table, such as K, means that head and not that column."""
        given = self.directions.heads
        return {column_number(key): given[key] for key in given if _LETTER.fullmatch(key) and key not in cells}

    def all_heads(self, cells: list[str]) -> list[Head]:
        heads = self.heads(cells)
        for column, text in self.by_letter(cells).items():
            heads += [self.vocabulary.head("")] * (column + 1 - len(heads))
            heads[column] = self.vocabulary.head(text)
        return heads

    def score(self, cells: list[str]) -> tuple[int, int, int]:
        """Columns named outright, cells that name anything, and cells. Only words can be a head."""
        heads = self.heads([cell for cell in cells if cell and not is_figure(cell) and not _UNSPLIT.match(cell)])
        named = sum(bool(head.things) for head in heads)
        return sum(map(self.is_column, heads)), named, len(cells) if named else 0

    def best_row(self, sheet: Sheet) -> tuple[tuple[int, int, int], int]:
        rows = [cells for _, cells in islice(_within(sheet.rows(), self.directions.area), _HEADER_WITHIN)]
        lettered = sorted(self.by_letter([]))
        if len(lettered) > 1:  # the job names the columns, so the data begin with the first row of figures
            for index, cells in enumerate(rows):
                if all(column < len(cells) and is_figure(cells[column]) for column in lettered[:2]):
                    return (len(lettered), 0, len(cells)), index - 1
        scores = [self.score(cells) for cells in rows]
        return max(scores, default=(0, 0, 0)), scores.index(max(scores)) if scores else 0

    def adds_to_the_header(self, cells: list[str], first_column: int, *, is_below: bool) -> bool:
        """Units, a second language, a group's name, or the repeats' numbers: and nothing else."""
        filled = [cell for cell in cells if cell]
        if not filled or (first_column < len(cells) and is_figure(cells[first_column])):
            return False
        if numbers_the_columns(cells):
            return False
        if is_below and len(filled) > 1 and not any(cells[: first_column + 1]) and not any(map(is_figure, filled)):
            return True  # sub-heads: even those that are not understood must not be dropped
        heads = self.heads(filled)
        return not any(head.unknown for head in heads) and not (len(filled) == 1 and cells[0] and heads[0].things)


def _stacked(rows: list[list[str]]) -> list[str]:
    """An upper cell also stands over the empty ones to its right, where a lower row goes on."""
    width = min(max(map(len, rows)), bounds.COLUMNS)
    rows = [cells[:width] + [""] * (width - len(cells)) for cells in rows]
    texts: list[list[str]] = [[] for _ in range(width)]
    for depth, cells in enumerate(rows):
        spread = ""
        for column, cell in enumerate(cells):
            goes_on = any(lower[column] for lower in rows[depth + 1 :]) and not any(
                upper[column] for upper in rows[:depth]
            )
            spread = cell or (spread if goes_on else "")
            texts[column].append(f"({spread})" if spread == "-" else spread)
    return [" ".join(filter(None, each)) for each in texts]


def _sheets(file: InputFile, wanted: str | None) -> dict[str, Sheet]:
    if not grid.is_workbook(file):
        return {delimiter: Sheet(rows) for delimiter, rows in grid.by_delimiter(file).items()}
    sheets = grid.workbook(file)
    chosen = {title: sheet for title, sheet in sheets.items() if wanted is None or fold(title) == fold(wanted)}
    if not chosen:
        raise bad_input(
            file.place(),
            "Không có trang tính '{name}'. Hãy chọn: {titles}.",
            "There is no sheet '{name}'. Use one of: {titles}.",
            name=wanted or "",
            titles=", ".join(sheets),
        )
    return chosen


def _choose(search: _Search, needed: list[str]) -> tuple[str, Sheet, int]:
    file, sheets = search.file, _sheets(search.file, search.directions.sheet)
    found = {key: search.best_row(sheet) for key, sheet in sheets.items()}
    best = max(found, key=lambda key: found[key][0])
    if not any(found[best][0][:2]):
        raise bad_input(
            file.place(),
            "Không tìm thấy dòng tiêu đề. Bảng cần các cột: {heads}. Hãy đặt tên các cột, "
            "hoặc ghi 'columns' trong công việc.",
            "No header row was found. The table needs the columns: {heads}. Name them, or give 'columns' in the job.",
            heads=", ".join(needed),
        )
    if not grid.is_workbook(file):
        return "", sheets[best], found[best][1]
    rivals = [key for key in found if found[key][0][0] >= max(2, min(found[best][0][0], len(needed)))]
    if len(rivals) > 1 and len({hash(repr(list(sheets[key].rows()))) for key in rivals}) > 1:
        raise bad_input(
            file.place(),
            "Nhiều trang tính có bảng như vậy: {titles}. Hãy ghi 'sheet' trong công việc.",
            "Several sheets hold such a table: {titles}. Give 'sheet' in the job.",
            titles=", ".join(rivals),
        )
    return best, sheets[best], found[best][1]


def find_table(
    file: InputFile,
    vocabulary: Vocabulary,
    is_column: Callable[[Head], bool],
    needed: list[str],
    directions: Directions,
) -> Found:
    """The header is the row that names the most columns, with the rows next to it that only add to it."""
    search = _Search(file, vocabulary, is_column, directions)
    title, sheet, index = _choose(search, needed)
    marks = sheet.marks()
    rows = _within(_as_shown(sheet.rows(), marks.merged), directions.area)
    top = list(islice(rows, index + 1 + _MORE_HEADER_ROWS))
    line, main = top[index] if 0 <= index < len(top) else (0, [])
    if any(main[bounds.COLUMNS - 1 :]):
        raise too_large(file.place(line), bounds.COLUMNS - 1, "cột", "columns")
    first_column = next((column for column, head in enumerate(search.heads(main)) if is_column(head)), 0)
    start, end = max(index, 0), index + 1
    while main and end < len(top) and search.adds_to_the_header(top[end][1], first_column, is_below=True):
        end += 1
    while start > 0 and end - start <= _MORE_HEADER_ROWS and top[start - 1][0] == top[start][0] - 1:
        if not search.adds_to_the_header(top[start - 1][1], first_column, is_below=False):
            break
        start -= 1
    header_rows = [cells for _, cells in top[start:end]]
    heads = search.all_heads(_stacked(header_rows) if header_rows else [])
    comments = [",".join(cells) for _, cells in top[:start]]
    return Found(title, line, heads, header_rows, chain(top[end:], rows), marks, comments)
