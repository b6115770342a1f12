"""Whether a run folder is as the software left it."""

import json
from pathlib import Path
from typing import NamedTuple

from harness.archive import manifest, seal
from harness.archive.commit import was_cut_short
from harness.archive.folder import SavedRun, open_run, require_run
from harness.archive.names import JOURNAL, RECORD, RESULT
from harness.errors import InputError, Refusal, reading, refusal
from harness.journal.events import Issued, of_kind
from harness.result.result import Result
from harness.result.result_json import as_bytes, difference
from harness.system.console import quoted
from harness.system.file_retry import bytes_of
from harness.words import Words, words


class Inspection(NamedTuple):
    """A run whose journal and inputs are intact, and what is wrong with its other files."""

    run: SavedRun
    result: Result
    found: dict[str, str]  # each file's hash
    problems: dict[str, Words]  # of the files that a rebuild mends


def inspect(folder: Path) -> Inspection:
    """Refuses unless the journal, the inputs and the issued papers are proven to be the run's own."""
    require_run(folder)
    with reading(folder):
        return _inspect(folder, seal.examine(folder))


def _inspect(folder: Path, state: seal.Seal) -> Inspection:
    problems = dict(state.problems)
    try:
        run = open_run(folder)
    except (Refusal, InputError) as error:
        if problems:
            raise seal.altered(folder, problems | _journal_problem(folder, state, error), can_rebuild=False) from None
        raise
    originals = seal.originals(run.journal.events)
    for name, digest in originals.items():
        if state.found.get(name) != (digest or (state.sealed or {}).get(name, "unknown")):
            problems.setdefault(name, seal.CHANGED if name in state.found else seal.REMOVED)
    if run.journal.torn and state.sealed:
        problems[JOURNAL] = seal.CHANGED
    if problems.keys() & {JOURNAL, *originals}:
        raise seal.altered(folder, problems, can_rebuild=False)
    result = Result(run.inputs.job, run.journal.events)
    if why := _difference_from_saved(folder, result):
        problems.setdefault(RESULT, why)
    if state.sealed is None and (RESULT in problems or run.journal.torn or not _ends_as_sealed(folder, result)):
        raise _unproven(folder, problems[manifest.NAME])
    return Inspection(run, result, state.found, problems)


def _journal_problem(folder: Path, state: seal.Seal, error: Exception) -> dict[str, Words]:
    """With no manifest to name the file, the reader's own reason does."""
    if state.sealed is None and isinstance(error, Refusal) and (folder / JOURNAL).is_file():
        return {"-": error.words}
    return {}


def _difference_from_saved(folder: Path, result: Result) -> Words | None:
    try:
        saved = json.loads(bytes_of(folder / RESULT))
    except FileNotFoundError:
        return seal.REMOVED
    except ValueError:
        return seal.CHANGED
    if place := difference(saved, json.loads(as_bytes(result))):
        return words("khác với kết quả tính lại, tại {at}", "differs from the recomputed result, at {at}", at=place)
    return None


def _ends_as_sealed(folder: Path, result: Result) -> bool:
    """A chain cannot show that its last lines are gone. With no manifest, the record and the result must vouch."""
    record = folder / RECORD
    mark = result.fingerprint.encode()
    issued = [issue.number for issue in of_kind(result.events, Issued)]
    return (
        record.is_file()
        and mark in bytes_of(record)
        and json.loads(bytes_of(folder / RESULT)).get("certificates") == issued
    )


def _unproven(folder: Path, why: Words) -> Refusal:
    return refusal(
        "{path}: {name} {why}. Nếu lần chạy bị ngắt, hãy chạy: pytest cases/ --resume {run}\n"
        "Nếu không, hãy khôi phục từ bản sao lưu: dlvn355 rebuild không chứng minh được nhật ký còn đủ.",
        "{path}: {name} {why}. If the run was cut short, run: pytest cases/ --resume {run}\n"
        "Otherwise restore it from a backup: dlvn355 rebuild cannot prove that the journal is whole.",
        path=folder,
        name=manifest.NAME,
        why=why,
        run=quoted(folder),
    )


def verified(folder: Path) -> tuple[SavedRun, Result]:
    """Checks every file's hash, then recomputes the result. Refuses, naming the file, if anything differs."""
    try:
        run, result, _, problems = inspect(folder)
        if problems:
            raise seal.altered(folder, problems, can_rebuild=True)
    except Refusal:
        if not (was_cut_short(folder) and (folder / manifest.NAME).exists()):
            raise
        raise refusal(
            "Một lệnh đã bị ngắt khi đang ghi vào {path}. Không mất gì; hãy chạy: dlvn355 rebuild {run}",
            "A command was cut short while it wrote to {path}. Nothing is lost; run: dlvn355 rebuild {run}",
            path=folder,
            run=quoted(folder),
        ) from None
    return run, result
