"""A column of text into numbers. Whatever is wrong with many cells is said once."""

import math
import re
from collections import defaultdict
from collections.abc import Sequence
from itertools import pairwise
from typing import NamedTuple

from harness.errors import Fault, Place
from harness.formats import bounds
from harness.formats.cell_checks import head_lacks_unit, marks_in, no_unit
from harness.formats.quantities import BadValue, Kind, bad_value
from harness.words import Words, words

_NOT_A_NUMBER = re.compile(r"[-+]?(nan|inf|infinity)|#n/a|#num!|#div/0!|9[.,]91e\+?37", re.IGNORECASE)
_PLUS_MINUS = re.compile(r"^(±|\+/-|\+-)\s*")
_TWO_WAYS = re.compile(r"[1-9][0-9]{0,2}[.,][0-9]{3}")


class Column(NamedTuple):
    """A quantity that a table's column may hold, and how its cells may be written."""

    name: str  # as messages show it, and as our own tables are headed
    kind: Kind
    may_be_blank: bool = False
    written_once: bool = False  # it may stand only in the first of its rows
    may_be_nan: bool = False


class Cells(NamedTuple):
    """The text of one column, with its unit and the line of each cell."""

    head: Place
    unit: str
    lines: Sequence[int]
    texts: Sequence[str]

    def fault(self, lines: Sequence[int], why: Words) -> Fault:
        if len(lines) > 1:
            others = ", ".join(map(str, lines[1:9])) + (", ..." if len(lines) > 9 else "")
            why = words(
                "{why} Có {n} ô như vậy; xem cả dòng {l}.",
                "{why} {n} cells are like this; see also line {l}.",
                why=why,
                n=len(lines),
                l=others,
            )
        return Fault(Place(self.head.file, lines[0], self.head.detail), why)


def _number(text: str, column: Column, unit: str, mark: str | None) -> float | None:
    if column.may_be_blank and text in ("", "-", "—"):
        return None
    if not text:
        raise bad_value("Ô trống. Hãy điền giá trị.", "The cell is empty. Fill in its value.")
    if column.may_be_nan and _NOT_A_NUMBER.fullmatch(text):
        return math.nan
    return column.kind(_PLUS_MINUS.sub("", text), unit, mark)


def typed(cells: Cells, column: Column, mark: str | None, faults: list[Fault]) -> list[float | None]:
    kind, known = column.kind, dict[str, float | None]()
    wrong: dict[str, list[int]] = defaultdict(list)  # lines, by cause
    messages: dict[str, Words] = {}
    for line, text in zip(cells.lines, cells.texts, strict=True):
        if text in known:
            continue
        try:
            known[text] = _number(text, column, cells.unit, mark)
        except BadValue as error:
            if head_lacks_unit(kind, cells.unit, text):
                faults.append(Fault(cells.head, no_unit(kind)))
                break
            wrong[error.cause].append(line)
            messages.setdefault(error.cause, error.words)
    faults += [cells.fault(lines, messages[cause]) for cause, lines in wrong.items()][: bounds.FAULTS_PER_FILE]
    return [known.get(text) for text in cells.texts]


def _breaks(values: Sequence[float]) -> int:
    steps = [later - earlier for earlier, later in pairwise(values)]
    return min(sum(step > 0 for step in steps), sum(step < 0 for step in steps))


def out_of_order(cells: Cells, values: Sequence[float | None]) -> Fault | None:
    """`1.000` between 50 and 2000 is a thousand, whatever the other numbers of the table say."""
    doubtful = {text for text in set(cells.texts) if _TWO_WAYS.fullmatch(text)}
    rows = [(line, text, value) for line, text, value in zip(cells.lines, cells.texts, values, strict=True) if value]
    if not doubtful or marks_in(cells.texts):
        return None
    as_read = _breaks([value for _, _, value in rows])
    for factor in (1000, 1e-3):
        other = [value * factor if text in doubtful else value for _, text, value in rows]
        if _breaks(other) < as_read:
            line, text, _ = next(row for row in rows if row[1] in doubtful)
            why = words(
                "'{text}' không đúng thứ tự với các dòng bên cạnh: đó là dấu thập phân hay dấu hàng nghìn? "
                "Hãy viết {whole}, hoặc {text}0.",
                "'{text}' is out of order among its neighbours: is that a decimal mark or a thousands separator? "
                "Write {whole}, or {text}0.",
                text=text,
                whole=re.sub("[.,]", "", text),
            )
            return cells.fault([line], why)
    return None
