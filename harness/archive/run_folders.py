"""Finds the run folders under a reports folder, at any depth, and tells whether each has changed. It opens no file."""

import os
import re
import time
from collections import deque
from collections.abc import Iterator
from contextlib import suppress
from pathlib import Path

from harness.archive import manifest
from harness.archive.names import COMMISSION, INPUTS, JOURNAL, REGISTER, RESULT

SETTLED_AFTER = 2.5  # s. FAT keeps a file's time to 2 s, so a second change within that time could leave no trace.

_WATCHED = ("", *(os.sep + name for name in (RESULT, manifest.NAME)))  # the folder's time tells of a lost file
_SIGNS = (JOURNAL, RESULT, INPUTS, COMMISSION)
_A_RUNS_NAME = re.compile(r"\d{8}-\d{6}_.+_")


def _stamp(folder: str) -> bytes:
    """Changes whenever the run does. It is empty if that cannot be relied on yet."""
    states, now = [], time.time()
    for name in _WATCHED:
        state = os.stat(folder + name)  # noqa: PTH116 - pathlib would double the cost of every search
        if abs(now - state.st_mtime) < SETTLED_AFTER or abs(now - state.st_ctime) < SETTLED_AFTER:
            return b""
        states.append((state.st_mtime_ns, state.st_ctime_ns, state.st_size, state.st_ino))
    return b"%d" % hash(tuple(states))


def _is_link(entry: os.DirEntry[str]) -> bool:
    """Or a junction."""
    return entry.is_symlink() or (
        os.name == "nt" and bool(getattr(entry.stat(follow_symlinks=False), "st_reparse_tag", 0))
    )


def _subfolders(folder: str) -> Iterator[os.DirEntry[str]]:
    with os.scandir(folder) as entries:
        for entry in entries:
            is_folder = os.path.isdir(entry) if entry.is_symlink() else entry.is_dir()  # noqa: PTH112 - a link may loop
            if is_folder and not entry.name.startswith(".") and entry.name not in manifest.AT_A_DRIVES_ROOT:
                yield entry


def stamped_folders(reports: Path) -> dict[str, bytes]:
    """Each run's stamp, by its path from `reports`. A folder that cannot be listed counts, as it may hold runs."""
    root, found, seen = reports.resolve(), {}, set()
    waiting = deque([("", str(root))])  # each folder's name and its real path
    while waiting:
        name, real = waiting.popleft()
        if real in seen:
            continue
        seen.add(real)
        try:
            if name and (stamp := _stamp_of_a_run(real)) is not None:
                found[name] = stamp
                continue
            for entry in _subfolders(real):
                inner = f"{name}/{entry.name}" if name else entry.name
                if not _is_link(entry):
                    waiting.appendleft((inner, entry.path))
                elif not root.is_relative_to(target := Path(entry.path).resolve()):
                    waiting.append((inner, str(target)))  # last, so that a run is known by its own place
        except FileNotFoundError:  # moved this moment
            continue
        except OSError:
            if name:
                found[name] = b""
    return found


def filed_registers(reports: Path) -> list[Path]:
    """The folders below that hold a register. A run is known by its name where it can be, which costs no look."""
    root, found = reports.resolve(), []
    waiting, seen = [reports], {root}
    while waiting:
        folder = waiting.pop()
        with suppress(OSError):  # the index names a folder that cannot be listed
            if folder != reports and (folder / REGISTER).is_file():
                found.append(folder)
            for entry in _subfolders(str(folder)):
                if _A_RUNS_NAME.match(entry.name) or os.access(f"{entry.path}{os.sep}{JOURNAL}", os.F_OK):
                    continue
                if (real := Path(entry.path).resolve()) not in seen and not root.is_relative_to(real):
                    seen.add(real)
                    waiting.append(Path(entry.path))
    return sorted(found)


def _stamp_of_a_run(folder: str) -> bytes | None:
    try:
        if stamp := _stamp(folder):
            return stamp
    except FileNotFoundError:
        pass
    return b"" if any(Path(folder, sign).exists() for sign in _SIGNS) else None
