"""The index of a reports folder. Each call looks at every run's folder, and reads those that have changed."""

import sys
from collections.abc import Callable, Iterator
from contextlib import contextmanager, suppress
from contextvars import ContextVar
from pathlib import Path
from typing import NamedTuple

from harness import __version__
from harness.archive import manifest
from harness.archive.index_cache import IndexCache
from harness.archive.names import COMMISSION, INPUTS, JOURNAL, LOCK, RESULT
from harness.archive.run_folders import stamped_folders
from harness.archive.sealed_run import KEPT, past_run, summary_of
from harness.system.file_retry import FileRetry
from harness.system.locks import holder_of
from harness.words import Words, words

Progress = Callable[[Words], None]

_BATCH = 500  # runs between two reports of progress. A first call that is cut short keeps its whole batches.
_NOT_SEALED = Words("chưa kết thúc, hoặc thiếu tệp", "unfinished, or a file is missing")
_ALTERED = Words(
    f"{RESULT} bị hỏng hoặc bị sửa; xem dlvn355 rebuild", f"{RESULT} is damaged or altered; see dlvn355 rebuild"
)


class Entry(NamedTuple):
    """A sound run, as lines of JSON or plain text, so that a search decodes only the runs that it wants."""

    stamp: bytes
    date: bytes
    serial: bytes
    inputs: bytes  # the hash of each
    summary: bytes
    factors: bytes


class Index(NamedTuple):
    """All that a reports folder holds now."""

    sound: dict[str, Entry]  # by the path from the reports folder
    damaged: dict[Path, Words]


_looks: ContextVar[dict[Path, Index]] = ContextVar("looks")
_LAYOUT = repr((__version__, Entry._fields, KEPT))


def _entry(folder: Path, stamp: bytes, retry: FileRetry) -> Entry:
    data, sums = (retry((folder / name).read_bytes) for name in (RESULT, manifest.NAME))
    if f"{manifest.digest(data)}  {RESULT}\n".encode() not in sums:
        raise ValueError
    if not (folder / JOURNAL).is_file() or not (folder / INPUTS).is_dir():
        raise FileNotFoundError
    summary, factors = summary_of(data)
    run = past_run(folder, summary, factors)
    inputs = b" ".join(line[:64] for line in sums.splitlines() if line[66:].startswith(f"{INPUTS}/".encode()))
    serial = " ".join(run.serial.split()).encode("utf-8", "replace")
    return Entry(stamp, str(run.date).encode(), serial, inputs, summary, factors)


def _trouble(folder: Path, error: Exception) -> Words:
    if holder := holder_of(folder / LOCK):
        return words("đang được dùng bởi {holder}", "in use, held by {holder}", holder=holder)
    if isinstance(error, FileNotFoundError):
        return _NOT_SEALED
    if isinstance(error, OSError):
        return words("lúc này không đọc được ({why})", "cannot be read now ({why})", why=error.strerror)
    return _ALTERED


def _read(folder: Path, stamp: bytes, retry: FileRetry) -> Entry | Words | None:
    """The run, or what is wrong with it. A commissioning's folder gives neither."""
    for _ in range(2):  # a writer may have finished in between
        try:
            return _entry(folder, stamp, retry)
        except (OSError, ValueError, KeyError, TypeError, AttributeError) as error:
            with suppress(OSError):
                if (folder / COMMISSION).exists():
                    return None
            trouble = _trouble(folder, error)
    return trouble


def on_the_console(line: Words) -> None:
    print(line, file=sys.stderr, flush=True)


@contextmanager
def one_look() -> Iterator[None]:
    """For a short command with several questions: they share a look at the folders, until `look_again`."""
    token = _looks.set(_looks.get({}))  # one within another shares its look
    try:
        yield
    finally:
        _looks.reset(token)


def look_again() -> None:
    _looks.get({}).clear()


def index_of(reports: Path, progress: Progress = on_the_console) -> Index:
    looks = _looks.get({})
    if reports not in looks:
        looks[reports] = _look(reports, progress)
    return looks[reports]


def _look(reports: Path, progress: Progress) -> Index:
    cache, index, retry = IndexCache(reports, _LAYOUT), Index({}, {}), FileRetry()
    rows, changed = cache.rows(), []
    for name, stamp in stamped_folders(reports).items():
        if stamp and (lines := rows.pop(name, b"").split(b"\n"))[0] == stamp:
            index.sound[name] = Entry._make(lines)
        else:
            changed.append((name, stamp))
    cache.update({}, gone=rows)
    changed.sort()
    for done in range(0, len(changed), _BATCH):
        if len(changed) > _BATCH:
            progress(words("Đang đọc các lần chạy: {n}", "Reading the runs: {n}", n=f"{done}/{len(changed)}"))
        new = {}
        for name, stamp in changed[done : done + _BATCH]:
            if isinstance(found := _read(reports / name, stamp, retry), Entry):
                index.sound[name] = found
                if stamp:
                    new[name] = b"\n".join(found)
            elif found:
                index.damaged[reports / name] = found
        cache.update(new)
    return index
