"""Checks of a table's cells that rules 1 and 2 share. Stored runs depend on them, so what they find never changes."""

import re
from collections.abc import Sequence

from harness.formats import bounds
from harness.formats.quantities import MIXED_MARKS, BadValue, Kind, decimal_mark, fold
from harness.formats.sheet import Row
from harness.words import Words, words

# A simulated run marks each row of the tables that it saves, so that they stay simulated when reused.
SIMULATED = "SIMULATED"
SHIFTED = Words(
    "Các ô của dòng này lệch so với tiêu đề. Với dấu phẩy thập phân, hãy ngăn cách các ô bằng ';'.",
    "This row's cells do not line up with the header. With a decimal comma, separate the cells with ';'.",
)
_NUMBER = re.compile(r"-?[0-9][0-9.,]*")
_FRACTION = re.compile(r"-?[0-9]+\.[0-9]+")


def marks_in(cells: Sequence[str]) -> set[str]:
    """The decimal marks that a column's cells prove."""
    joined = "".join(cells)
    if "," not in joined:  # the usual case needs only the first proof
        return {next(filter(None, map(decimal_mark, cells)), "")} - {""} if "." in joined else set()
    return {mark for mark in map(decimal_mark, set(cells)) if mark and mark in MIXED_MARKS}


def shifted_lines(body: list[Row], width: int, used: set[int]) -> list[int]:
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

    return [line for line, cells in body if shifted(cells)]


def head_lacks_unit(kind: Kind, unit: str, text: str) -> bool:
    """Whether a cell could not be read because of the unit in its column's head."""
    return text[-1:].isdigit() and (fold(unit) not in kind.units or (not unit and _is_per_cent(kind, text)))


def _is_per_cent(kind: Kind, text: str) -> bool:
    try:
        return kind(text, "%") > 0.5  # a smaller figure is more likely a slip in that one cell
    except BadValue:
        return False


def no_unit(kind: Kind) -> Words:
    return words(
        "Tiêu đề cột này không có đơn vị đọc được của {name}. Hãy ghi đơn vị trong ( ), ví dụ: {example}.",
        "This head has no unit of {name} that can be read. Give the unit in ( ), for example: {example}.",
        name=kind.name,
        example=re.sub(r"-?[0-9.]+ ([^\s,]+)", r"(\1)", kind.example),
    )
