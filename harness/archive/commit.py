"""Changes several files of a run folder together, or not at all.

The journal is replaced last, and only by a longer one. That one step decides whether the change happened, so
undoing a change never touches the journal.
"""

import json
import os
import shutil
from collections.abc import Mapping
from contextlib import suppress
from functools import partial
from pathlib import Path

from harness.archive import manifest, names
from harness.errors import Refusal, cannot_write, refusal
from harness.system import interrupts
from harness.system.file_retry import bytes_of, retry_if_held

_PLAN = "plan.json"
Plan = dict[str, tuple[int, str]]  # the size and the hash of each new file


def _make_folder(folder: Path) -> None:
    """With its parent's permissions, so that whoever may write to the run may clear up after a crash."""
    if not folder.is_dir():
        _make_folder(folder.parent)
        folder.mkdir()
        with suppress(OSError):
            shutil.copymode(folder.parent, folder)


def write_durably(path: Path, data: bytes) -> None:
    _make_folder(path.parent)
    with retry_if_held(lambda: path.open("wb")) as file:
        file.write(data)
        file.flush()
        os.fsync(file.fileno())


def move(source: Path, target: Path) -> None:
    _make_folder(target.parent)
    retry_if_held(partial(source.replace, target))


def commit(folder: Path, files: Mapping[str, bytes]) -> None:
    """Writes the files and seals the folder. The caller holds the folder's lock."""
    staging, target = folder / names.STAGING, folder
    with interrupts.Shield():
        try:
            recover(folder)
            hashes = manifest.hashes_on_disk(folder) | {name: manifest.digest(data) for name, data in files.items()}
            files = {**files, manifest.NAME: manifest.as_bytes(hashes)}
            for name, data in files.items():
                target = folder / name
                write_durably(staging / "new" / name, data)
                if target.exists() and name != names.JOURNAL:
                    retry_if_held(partial(target.open, "r+b")).close()  # on Windows this fails while Excel holds it
                    write_durably(staging / "old" / name, bytes_of(target))
            plan = {name: _size_and_hash(data) for name, data in files.items()}
            write_durably(staging / _PLAN, json.dumps(plan).encode())
            for name in sorted(files, key=lambda name: name == names.JOURNAL):
                target = folder / name
                if name == names.JOURNAL and not files[name].startswith(bytes_of(target)):
                    raise written_meanwhile(target)
                move(staging / "new" / name, target)
        except OSError as error:
            raise cannot_write(error, target) from None
        finally:
            with suppress(OSError):
                recover(folder)


def written_meanwhile(journal: Path) -> Refusal:
    return refusal(
        "{path} vừa bị chương trình khác ghi vào. Chưa thay đổi gì; hãy chạy lại lệnh.",
        "Another program has just written to {path}. Nothing was changed; give the command again.",
        path=journal,
    )


def _size_and_hash(data: bytes) -> tuple[int, str]:
    return len(data), manifest.digest(data)


def _stagings(folder: Path) -> list[Path]:
    """Format 1 staged beside the folder. A drive's root has no such place."""
    whole = folder.resolve()
    return [folder / names.STAGING, *([whole.with_name(f".{whole.name}.staging")] if whole.name else [])]


def was_cut_short(folder: Path) -> bool:
    return any((staging / _PLAN).exists() for staging in _stagings(folder))


def _plan_in(staging: Path, folder: Path) -> Plan:
    try:
        stored = json.loads(bytes_of(staging / _PLAN))
    except (FileNotFoundError, ValueError):  # no file was replaced, or all were
        return {}
    if isinstance(stored, dict):
        return {name: (size, digest) for name, (size, digest) in stored.items()}
    # Format 1 listed only the names. Each new file is still staged, or else in its place.
    places = {name: staging / "new" / name if (staging / "new" / name).exists() else folder / name for name in stored}
    return {name: _size_and_hash(bytes_of(path)) for name, path in places.items() if path.exists()}


def _is_in_place(folder: Path, name: str, plan: Plan) -> bool:
    if name not in plan or not (folder / name).exists():
        return False
    data = bytes_of(folder / name)
    return _size_and_hash(data[: plan[name][0]] if name == names.JOURNAL else data) == plan[name]  # it may have grown


def recover(folder: Path) -> list[str]:
    """Finishes or undoes a commit that was cut short, even by a kill. Returns the files of one that it undid."""
    undone: list[str] = []
    for staging in _stagings(folder):
        plan = _plan_in(staging, folder)
        happened = _is_in_place(folder, names.JOURNAL if names.JOURNAL in plan else manifest.NAME, plan)
        if not happened:
            _undo(folder, staging, plan)
            undone += plan
        elif staging.name != names.STAGING and (late := staging / "new" / manifest.NAME).exists():
            move(late, folder / manifest.NAME)  # format 1 moved the manifest after the journal
        if plan:
            retry_if_held((staging / _PLAN).unlink)
        shutil.rmtree(staging, ignore_errors=True)
    return undone


def _undo(folder: Path, staging: Path, plan: Plan) -> None:
    """Only what this very commit put there is taken back, so a stale plan cannot undo later work."""
    for name in plan.keys() - {names.JOURNAL}:
        old, target = staging / "old" / name, folder / name
        if _is_in_place(folder, name, plan) and not (staging / "new" / name).exists():
            if old.exists():
                write_durably(staging / "undo", bytes_of(old))  # keeps `old` in case this is cut short too
                move(staging / "undo", target)
            else:
                retry_if_held(target.unlink)
        if target.parent != folder:
            with suppress(OSError):
                target.parent.rmdir()
