"""The certificate numbers that a reports folder has used."""

import json
from collections.abc import Iterator
from contextlib import suppress
from pathlib import Path
from typing import NamedTuple

from harness.archive import names
from harness.archive.past_runs import folders_in
from harness.errors import cannot_read
from harness.system.file_retry import bytes_of

_ISSUE = b'"event": "issue"'
_DEPTH = 3  # labs file old runs by year and month


class Used(NamedTuple):
    """A certificate number, and the run that it was issued for."""

    number: str
    folder: Path
    first_line: bytes  # of the journal; copies of a run share it


def _read(path: Path) -> bytes:
    """A file that cannot be read might hold any number."""
    try:
        return bytes_of(path) if path.is_file() else b""
    except FileNotFoundError:  # staged by a command that has just finished
        return b""
    except OSError as error:
        raise cannot_read(error, path) from None


def _in_journal(journal: bytes, folder: Path) -> Iterator[Used]:
    for line in journal.splitlines() if _ISSUE in journal else []:
        if _ISSUE in line:
            with suppress(ValueError, KeyError):
                yield Used(json.loads(line)["number"], folder, journal.partition(b"\n")[0])


def used_numbers(reports: Path, depth: int = _DEPTH) -> Iterator[Used]:
    """From the journals, so that a damaged result hides no number."""
    for folder in folders_in(reports):
        if journal := _read(folder / names.JOURNAL):
            yield from _in_journal(journal, folder)
            # An `issue` that was killed may have left its paper in the folder.
            yield from _in_journal(_read(folder / names.STAGING / "new" / names.JOURNAL), folder)
        elif result := _read(folder / names.RESULT):
            with suppress(ValueError, KeyError, TypeError):
                yield from (Used(str(number), folder, b"") for number in json.loads(result)["certificates"])
        elif depth > 1:
            yield from used_numbers(folder, depth - 1)
