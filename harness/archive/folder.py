"""A run folder: making one, and opening one that was saved."""

import os
from collections.abc import Iterator, Sequence
from contextlib import contextmanager, suppress
from dataclasses import replace
from datetime import datetime
from itertools import count
from pathlib import Path
from typing import NamedTuple

from harness.archive import manifest
from harness.archive.commit import roll_back, write_durably
from harness.archive.names import INPUTS, JOURNAL, LOG
from harness.errors import Refusal, cannot_write
from harness.formats.files import Files
from harness.job.checks import Check
from harness.job.load import Inputs, load_job
from harness.journal.chain import Contents, read_journal
from harness.journal.events import SittingBegun, of_kind
from harness.locks import exclusive
from harness.words import safe_name, words


class SavedRun(NamedTuple):
    folder: Path
    inputs: Inputs
    journal: Contents


def create_folder(reports: Path, inputs: Inputs) -> Path:
    """A new folder, with a copy of every input. No folder is ever reused."""
    job = inputs.job
    name = f"{datetime.now():%Y%m%d-%H%M%S}_{safe_name(job.record.number)}_{safe_name(job.dut.serial)}"
    try:
        reports.mkdir(parents=True, exist_ok=True)
        for number in count(1):
            folder = reports / (name if number == 1 else f"{name}_{number}")
            with suppress(FileExistsError):
                folder.mkdir()
                break
        for file in inputs.files.all:
            write_durably(folder / INPUTS / file.name, file.data)
    except OSError as error:
        raise cannot_write(error, reports) from None
    return folder


def tied_to(inputs: Inputs, first: SittingBegun) -> SittingBegun:
    """The journal's first event ties the readings to these bytes."""
    files = inputs.files
    hashes = {file.name: manifest.digest(file.data) for file in files.all}
    return replace(first, job=files.all[0].name, inputs=hashes, links=files.links)


@contextmanager
def holding(folder: Path, purpose: str) -> Iterator[None]:
    """The right to change a run folder."""
    with exclusive(os.path.normcase(folder.resolve()), folder, purpose):
        try:
            roll_back(folder)
        except OSError as error:
            raise cannot_write(error, folder) from None
        yield


def require_run(folder: Path) -> None:
    if not any((folder / name).is_file() for name in (JOURNAL, manifest.NAME)):
        raise Refusal(
            words(
                "{path} không phải là thư mục của một lần chạy: không có {journal}.",
                "{path} is not a run folder: it has no {journal}.",
                path=folder,
                journal=JOURNAL,
            )
        )


def open_run(folder: Path, more_checks: Sequence[Check] = ()) -> SavedRun:
    """Reads the journal, and the job from the run's own copies."""
    require_run(folder)
    try:
        journal = read_journal(folder / JOURNAL)
        if not (starts := of_kind(journal.events, SittingBegun)):
            raise Refusal(
                words("{path} trống. Hãy chạy lại.", "{path} is empty. Start a new run.", path=folder / JOURNAL)
            )
        for name, saved in (starts[0].inputs or {}).items():
            if manifest.digest((path := folder / INPUTS / name).read_bytes()) != saved:
                raise Refusal(
                    words(
                        "{path} đã bị sửa sau khi bắt đầu đo. Hãy khôi phục nó, hoặc chạy lại từ đầu.",
                        "{path} was altered after the run began. Restore it, or start a new run.",
                        path=path,
                    )
                )
    except OSError as error:
        raise Refusal(
            words(
                "Không đọc được {path}: {why}.",
                "Cannot read {path}: {why}.",
                path=error.filename,
                why=error.strerror,
            )
        ) from None
    inputs = load_job(folder / INPUTS / (starts[0].job or ""), more_checks, Files(starts[0].links))
    return SavedRun(folder, inputs, journal)


class InstrumentLog:
    """Every command and reply. It never raises, as it lies on the way to RF off."""

    def __init__(self, folder: Path) -> None:
        try:
            self._file = (folder / LOG).open("ab", buffering=0)
        except OSError as error:
            raise cannot_write(error, folder / LOG) from None

    def __call__(self, line: str) -> None:
        with suppress(OSError, ValueError):
            self._file.write(f"{datetime.now().isoformat(timespec='milliseconds')} {line}\n".encode(errors="replace"))

    def close(self) -> None:
        with suppress(OSError):
            self._file.close()
