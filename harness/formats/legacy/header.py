"""Finds a table's header row, and which of its heads names which column."""

import re
from collections.abc import Iterable, Iterator, Sequence
from difflib import get_close_matches
from itertools import islice
from typing import NamedTuple

from harness.errors import Fault, Place, bad_input
from harness.formats.files import InputFile
from harness.formats.legacy import grid
from harness.formats.legacy.grid import COLUMNS
from harness.formats.quantities import Kind, fold
from harness.words import unaccented, words

COVERAGE = re.compile(r"[,;]? ?\bk ?= ?([0-9]+(?:[.,][0-9]+)?) ?[,;]?", re.IGNORECASE)  # as in "U (%) (k = 2)"

_HEAD = re.compile(r"([^(\[]*)(?:[(\[]([^)\]]*)[)\]])?(.*)", re.DOTALL)
_HEADER_WITHIN = 50  # rows


class Column(NamedTuple):
    """A quantity that a table's column may hold, and how its cells may be written."""

    heads: tuple[str, ...]  # the first is the one that messages show
    kind: Kind
    required: bool = True
    may_be_blank: bool = False
    hints: tuple[str, ...] = ()  # words which show that an unknown head may mean this column


def _name(head: str) -> str:
    return "".join(c for c in fold(head) if c.isalnum())


def name_and_unit(head: str) -> tuple[str, str]:
    match = _HEAD.fullmatch(COVERAGE.sub("", head[:200]).replace("()", ""))
    assert match  # the pattern takes any text
    return _name(match[1]), match[2] or ""


def _by_name(columns: Sequence[Column]) -> dict[str, Column]:
    return {_name(head): column for column in columns for head in column.heads}


def _resembles(head: str, column: Column) -> bool:
    name, unit = name_and_unit(head)
    parts = {*re.findall("[a-z]+", unaccented(head[:200]).lower()), fold(unit)}
    return bool(parts.intersection(column.hints) or get_close_matches(name, [*map(_name, column.heads)], 1, 0.75))


def header_and_rows(file: InputFile, columns: Sequence[Column]) -> tuple[grid.Row, Iterator[grid.Row]]:
    """The row that names the most columns, in whichever sheet or with whichever delimiter."""
    by_name = _by_name(columns)

    def best_header(rows: Iterable[grid.Row]) -> tuple[int, int]:
        scores = [
            len({by_name.get(name_and_unit(cell)[0]) for cell in cells[:COLUMNS]} - {None})
            for _, cells in islice(rows, _HEADER_WITHIN)
        ]
        return (max(scores), scores.index(max(scores))) if scores else (0, 0)

    grids = grid.sheets(file) if grid.is_workbook(file) else grid.by_delimiter(file)
    found = {key: best_header(rows()) for key, rows in grids.items()}
    best = max(found, key=lambda key: found[key][0], default="")
    if not best or not found[best][0]:
        raise bad_input(
            file.place(),
            "Không tìm thấy dòng tiêu đề. Bảng cần các cột: {heads}. Trong Excel, hãy lưu bằng 'CSV UTF-8' hoặc xlsx.",
            "No header row was found. The table needs the columns: {heads}. In Excel, save as 'CSV UTF-8' or xlsx.",
            heads=", ".join(column.heads[0] for column in columns if column.required),
        )
    rivals = [key for key in found if found[key][0] >= max(2, sum(column.required for column in columns))]
    if grid.is_workbook(file) and len(rivals) > 1 and len({repr(list(grids[key]())) for key in rivals}) > 1:
        raise bad_input(
            file.place(),
            "Nhiều trang tính có bảng như vậy: {titles}. Hãy chỉ giữ một trang.",
            "Several sheets hold such a table: {titles}. Keep only one.",
            titles=", ".join(rivals),
        )
    rows = grids[best]()
    return next(islice(rows, found[best][1], None)), rows


def positions_in(
    header: list[str],
    columns: Sequence[Column],
    place: Place,
    faults: list[Fault],
) -> dict[Column, int]:
    def complain(vi: str, en: str, **values: object) -> None:
        faults.append(Fault(place, words(vi, en, **values)))

    positions: dict[Column, int] = {}
    by_name = _by_name(columns)
    names = [name_and_unit(head)[0] for head in header[:COLUMNS]]
    for index, name in enumerate(names):
        if (column := by_name.get(name)) and positions.setdefault(column, index) != index:
            complain("Có hai cột '{head}'. Hãy giữ một.", "Two columns are '{head}'. Keep one.", head=header[index])
    for column in (column for column in columns if column not in positions):
        # A misspelt optional column must not pass as a note: it would change the result unseen.
        near = [i for i, name in enumerate(names) if name not in by_name and _resembles(header[i], column)]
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
