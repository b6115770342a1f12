"""Whether a run folder is as the software left it."""

import json
from pathlib import Path

from harness.archive import manifest
from harness.archive.folder import SavedRun, open_run, require_run
from harness.archive.names import JOURNAL, RESULT
from harness.errors import InputError, Refusal
from harness.result.result import Result
from harness.result.result_json import as_bytes, difference
from harness.words import Words, words

_CHANGED = Words("đã bị sửa", "was changed")
_REMOVED = Words("đã bị xóa", "was removed")
_ADDED = Words("được thêm vào", "was added")
_UNSEALED = Words(
    "đã bị xóa, hoặc lần chạy chưa kết thúc (incomplete; xem --resume)",
    "was removed, or the run is incomplete (see --resume)",
)


def _file_problems(folder: Path) -> dict[str, Words]:
    if not (path := folder / manifest.NAME).is_file():
        return {manifest.NAME: _UNSEALED}
    if (sealed := manifest.parse(path.read_bytes())) is None:
        return {manifest.NAME: _CHANGED}
    found = manifest.hashes_on_disk(folder)
    return {
        name: _REMOVED if name not in found else _ADDED if name not in sealed else _CHANGED
        for name in sorted(sealed.keys() | found.keys())
        if sealed.get(name) != found.get(name)
    }


def _altered(folder: Path, problems: dict[str, Words]) -> Refusal:
    return Refusal(
        Words(
            f"{folder} không còn nguyên vẹn:" + "".join(f"\n  {name} {why.vi}" for name, why in problems.items()),
            f"{folder} is altered:" + "".join(f"\n  {name} {why.en}" for name, why in problems.items()),
        )
    )


def verified(folder: Path) -> tuple[SavedRun, Result]:
    """Checks every file's hash, then recomputes the result. Refuses, naming the file, if anything differs."""
    require_run(folder)
    try:
        if problems := _file_problems(folder):
            raise _altered(folder, problems)
        run = open_run(folder)
        saved = json.loads((folder / RESULT).read_bytes())
    except OSError as error:
        unreadable = words("không đọc được ({why})", "cannot be read ({why})", why=error.strerror)
        raise _altered(folder, {str(error.filename): unreadable}) from None
    except InputError as error:
        raise _altered(folder, {str(fault.place): fault.message for fault in error.faults}) from None
    except ValueError:
        raise _altered(folder, {RESULT: _CHANGED}) from None
    if run.journal.torn:
        raise _altered(folder, {JOURNAL: _CHANGED})
    result = Result(run.inputs.job, run.journal.events)
    if place := difference(saved, json.loads(as_bytes(result))):
        why = words("khác với kết quả tính lại, tại {at}", "differs from the recomputed result, at {at}", at=place)
        raise _altered(folder, {RESULT: why})
    return run, result
