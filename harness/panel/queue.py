"""The sensors in hand, each with how far it has come. The queue stores nothing: it is read from the jobs and runs."""

import datetime
import os
from collections.abc import Iterator
from contextlib import suppress
from enum import StrEnum
from functools import lru_cache
from pathlib import Path
from typing import NamedTuple

from harness.archive import manifest, names
from harness.archive.index import Index, index_of, one_look
from harness.archive.past_runs import PastRun, read_runs
from harness.metrology.verdict import Verdict
from harness.panel.intake import JOB, JOBS, SHOWN, values_of

MOST_RUNS = 30  # the register has the rest
_SHOWN_FOR = datetime.timedelta(days=3)  # once nothing is left to do
_PAPERWORK = 2**16  # bytes, at a journal's end


class Stage(StrEnum):
    """How far a sensor has come, in order."""

    MEASURING = "measuring"  # also a run that was stopped
    RECEIVED = "received"
    MEASURED = "measured"
    REVIEWED = "reviewed"
    ISSUED = "issued"


class Item(NamedTuple):
    """One sensor in the queue."""

    stage: Stage
    number: str
    model: str
    serial: str
    customer: str
    folder: Path  # its job's while it is only received, and then its run's
    run: PastRun | None = None
    is_checked: bool = False  # its plan was sound, and was shown


class Queue(NamedTuple):
    """What is listed, and how many older runs are not."""

    items: list[Item]
    more: int


@lru_cache(maxsize=2**15)
def _digest(file: str, _stamp: tuple[int, ...]) -> bytes:
    return manifest.digest(Path(file).read_bytes()).encode()


def _digest_of(file: str) -> bytes:
    try:
        state = os.stat(file)  # noqa: PTH116 - pathlib would double the cost of thousands
        return _digest(file, (state.st_mtime_ns, state.st_ctime_ns, state.st_size))
    except OSError:
        return b""


def _unstarted(workspace: Path, index: Index) -> Iterator[Path]:
    """A run holds a copy of the job that it was started from."""
    started = {each for entry in index.sound.values() for each in entry.inputs.split()}
    started |= {b"", *(_digest_of(str(folder / names.INPUTS / JOB)) for folder in index.damaged)}
    with suppress(OSError), os.scandir(workspace / JOBS) as entries:
        for entry in entries:
            if not entry.name.startswith(".") and _digest_of(f"{entry.path}{os.sep}{JOB}") not in started:
                yield Path(entry.path)


def waiting_jobs(workspace: Path) -> list[Path]:
    """The folders of the jobs that were saved and not started, oldest first."""
    return sorted(_unstarted(workspace, index_of(workspace / "reports")))


def _of_a_job(stage: Stage, folder: Path, job_folder: Path) -> Item:
    values = values_of(job_folder)
    number, model, serial, customer = (
        values.get(key, "") for key in ("record.number", "dut.model", "dut.serial", "record.customer")
    )
    return Item(stage, number, model, serial, customer, folder, is_checked=(folder / SHOWN).is_file())


def received(workspace: Path) -> list[Item]:
    return [_of_a_job(Stage.RECEIVED, folder, folder) for folder in waiting_jobs(workspace)]


def _is_reviewed(folder: Path) -> bool:
    with suppress(OSError), (folder / names.JOURNAL).open("rb") as journal:
        journal.seek(max(0, journal.seek(0, os.SEEK_END) - _PAPERWORK))
        return b'"event": "review"' in journal.read()
    return False


def _of_a_run(run: PastRun) -> Item:
    if run.verdict == Verdict.INCOMPLETE:
        stage = Stage.MEASURING
    elif run.certificates:
        stage = Stage.ISSUED
    else:
        stage = Stage.REVIEWED if _is_reviewed(run.folder) else Stage.MEASURED
    return Item(stage, run.number, run.model, run.serial, run.customer, run.folder, run)


def _needs_work(run: PastRun) -> bool:
    return run.verdict in (Verdict.PASS, Verdict.INCOMPLETE) and not run.certificates and not run.simulated


def queue(workspace: Path, runs: list[PastRun] | None = None) -> Queue:
    """`runs` are those of the workspace, oldest first, if the caller has read them."""
    with one_look():
        waiting, unsealed = received(workspace), index_of(workspace / "reports").damaged
        runs = read_runs(workspace / "reports")[0] if runs is None else runs
    begun = [
        _of_a_job(Stage.MEASURING, folder, folder / names.INPUTS)
        for folder in sorted(unsealed)[-MOST_RUNS:]
        if not os.access(folder / names.RESULT, os.F_OK) and os.access(folder / names.INPUTS / JOB, os.F_OK)
    ]
    again = {(each.number, each.serial) for each in (*waiting, *begun)}
    last = {(run.number, run.serial): run for run in runs}  # a new start takes the place of an earlier one
    since = datetime.date.today() - _SHOWN_FOR
    current = [
        run
        for key, run in last.items()
        if not (key in again and run.verdict == Verdict.INCOMPLETE) and (_needs_work(run) or run.date >= since)
    ]
    listed = sorted(current, key=_needs_work)[-MOST_RUNS:]
    items = sorted([*begun, *waiting, *map(_of_a_run, listed)], key=lambda each: list(Stage).index(each.stage))
    return Queue(items, len(current) - len(listed))
