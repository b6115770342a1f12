"""A table's columns, and the text of a cell as a number."""

import math
import re
from typing import NamedTuple

from harness.formats.quantities import Kind

_NOT_A_NUMBER = re.compile(r"[-+]?(nan|inf|infinity)|#n/a|#num!|#div/0!|9[.,]91e\+?37", re.IGNORECASE)
_PLUS_MINUS = re.compile(r"^(±|\+/-|\+-)\s*")


class Column(NamedTuple):
    """A quantity that a table's column may hold, and how its cells may be written."""

    name: str  # as messages show it, and as our own tables are headed
    kind: Kind
    may_be_blank: bool = False
    written_once: bool = False  # it may stand only in the first of its rows
    may_be_nan: bool = False


def number(text: str, column: Column, unit: str, mark: str | None) -> float | None:
    if column.may_be_blank and text in ("", "-", "—"):
        return None
    if column.may_be_nan and _NOT_A_NUMBER.fullmatch(text):
        return math.nan
    return column.kind(_PLUS_MINUS.sub("", text), unit, mark)
