"""What every kind of table file becomes: rows of text, and what the text alone does not show."""

import re
from collections.abc import Callable, Iterator, Mapping, Sequence
from enum import Enum, auto
from functools import reduce
from typing import NamedTuple

Row = tuple[int, list[str]]  # its line number, and its cells

_NARROW = {code: code - 0xFEE0 for code in map(ord, "０１２３４５６７８９．＋－％（）")}


def narrow(text: str) -> str:
    """With plain digits for the full-width ones of an East Asian keyboard."""
    return text if text.isascii() else text.translate(_NARROW)


class Area(NamedTuple):
    """A range of cells. Rows count from 1, as lines do, and columns from 0."""

    top: int
    bottom: int
    left: int
    right: int


class Doubt(Enum):
    """Why a cell's text may not be what its author means to count."""

    HIDDEN_ROW = auto()
    HIDDEN_COLUMN = auto()
    HIDDEN_BY_FORMAT = auto()
    STRUCK = auto()
    NO_VALUE = auto()
    NEVER_CALCULATED = auto()


class Marks(NamedTuple):
    """What a sheet holds beside its text. Only `merged` is known before the rows have been read."""

    merged: Sequence[Area] = ()
    doubts: Callable[[], Mapping[int, Mapping[int, Doubt]]] = dict  # by line and column
    far: Mapping[int, Mapping[int, str]] = {}  # the cells beyond the last column that is read, by column and line


class Sheet(NamedTuple):
    """One sheet of a workbook, or a text file split at one delimiter. It is read only when asked."""

    rows: Callable[[], Iterator[Row]]
    marks: Callable[[], Marks] = Marks


def column_number(letters: str) -> int:
    """A is 0."""
    return reduce(lambda number, letter: number * 26 + ord(letter) - ord("A") + 1, letters.upper(), 0) - 1


def letter(column: int) -> str:
    return (letter(column // 26 - 1) if column >= 26 else "") + chr(ord("A") + column % 26)


def area(text: str) -> Area | None:
    """Of a range such as B5:F20."""
    if not (match := re.fullmatch(r"([A-Za-z]{1,3})([0-9]{1,7}):([A-Za-z]{1,3})([0-9]{1,7})", text)):
        return None
    return Area(int(match[2]), int(match[4]), column_number(match[1]), column_number(match[3]))
