"""Console output that cannot raise on a legacy code page."""

import codecs
import io
import os
import re
import shlex
import sys
from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from contextvars import ContextVar
from pathlib import Path

from harness.words import Words, unaccented

PLAIN_LETTERS = "dlvn355-plain"
_SYMBOLS = {
    "°": "deg",
    "±": "+/-",
    "µ": "u",
    "Γ": "G",
    "ρ": "rho",
    "≤": "<=",
    "≥": ">=",
    "Ω": "ohm",
    "—": "-",
    "×": "x",
    "Δ": "d",
}


def _plain_letters(error: UnicodeError) -> tuple[str, int]:
    if not isinstance(error, UnicodeEncodeError):
        raise error
    text = "".join(_SYMBOLS.get(c) or unaccented(c) for c in error.object[error.start : error.end])
    return text.encode("ascii", "replace").decode(), error.end


codecs.register_error(PLAIN_LETTERS, _plain_letters)


def tolerate_any_letter() -> None:
    """Where the console lacks a letter, write it without its accents."""
    for stream in (sys.stdout, sys.stderr):
        if isinstance(stream, io.TextIOWrapper):
            stream.reconfigure(errors=PLAIN_LETTERS)


def quoted(path: Path) -> str:
    """For a command that the user will paste."""
    return quoted_for_windows(str(path)) if os.name == "nt" else shlex.quote(str(path))


def quoted_for_windows(text: str) -> str:
    """Double quotes serve both cmd and PowerShell, except that PowerShell expands $ and ` within them."""
    if re.fullmatch(r"[\w.:/\\-]+", text):
        return text
    if re.search(r"\$[\w({]|`", text):
        return "'" + text.replace("'", "''") + "'"
    return f'"{text}"'


_collected: ContextVar[list[Words]] = ContextVar("collected")


@contextmanager
def collected_messages() -> Iterator[list[Words]]:
    """All that this thread says within the block, for a page to show."""
    token = _collected.set(said := list[Words]())
    try:
        yield said
    finally:
        _collected.reset(token)


def say(*texts: Words) -> None:
    for text in texts:
        _collected.get([]).append(text)
        print(text.vi, text.en, sep="\n")


def print_table(rows: Sequence[Sequence[str]]) -> None:
    """One very long cell does not widen its whole column."""
    widths = [min(max(map(len, column)), 44) for column in zip(*rows, strict=True)]
    for row in rows:
        print("  ".join(map(str.ljust, row, widths)).rstrip())
