"""Locks that the operating system holds for a process, so that a dead process holds none."""

import getpass
import hashlib
import os
import platform
import sys
import tempfile
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from datetime import datetime
from pathlib import Path

from filelock import FileLock, Timeout

from harness.errors import Refusal, cannot_write
from harness.words import words


def _folder() -> Path:
    """One place for every user of this computer, whatever their TEMP says."""
    shared = os.environ.get("PROGRAMDATA", "") if sys.platform == "win32" else "/tmp"
    usable = shared and os.access(shared, os.W_OK)
    folder = Path(shared if usable else tempfile.gettempdir()) / "dlvn355-locks"
    folder.mkdir(exist_ok=True)
    with suppress(OSError):
        folder.chmod(0o777)
    return folder


def _this_process(purpose: str) -> str:
    try:
        user = getpass.getuser()
    except (OSError, KeyError, ImportError):
        user = "?"
    return f"{user}@{platform.node()}, pid {os.getpid()}, {datetime.now():%Y-%m-%d %H:%M}, {purpose}"


@contextmanager
def exclusive(key: str, shown: object, purpose: str, wait: float = 0) -> Iterator[None]:
    """Refuses, and names the holder, if another process has `key`."""
    try:
        base = _folder() / hashlib.sha256(os.fsencode(key)).hexdigest()[:24]
        lock = FileLock(base.with_suffix(".lock"), mode=0o666)
        lock.acquire(timeout=wait)
    except Timeout:
        holder = "?"
        with suppress(OSError):
            holder = base.with_suffix(".txt").read_text(encoding="utf-8", errors="replace")
        raise Refusal(
            words(
                "{what} đang được dùng bởi {holder}. Hãy chờ hoặc dừng lần chạy đó.",
                "{what} is in use, held by {holder}. Wait for that run, or stop it.",
                what=shown,
                holder=holder,
            )
        ) from None
    except OSError as error:
        raise cannot_write(error, error.filename) from None
    note = base.with_suffix(".txt")
    try:
        with suppress(OSError):
            note.unlink(missing_ok=True)  # it may be another user's
            note.write_text(_this_process(purpose), encoding="utf-8", errors="replace")
        yield
    finally:
        with suppress(OSError):
            note.unlink()
        lock.release()
