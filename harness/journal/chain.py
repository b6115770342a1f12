"""The journal: one JSON event a line, each on disk as it happens, each chained to the one before."""

import hashlib
import json
import os
from binascii import hexlify
from contextlib import suppress
from dataclasses import fields
from datetime import datetime
from pathlib import Path
from typing import Any, NamedTuple

from harness.errors import Refusal, cannot_write, refusal, writing
from harness.journal.events import FORMAT, KINDS, Event, PowerRead, ReflectionSwept, SittingBegun, of_kind
from harness.system import interrupts
from harness.system.file_retry import bytes_of, retry_if_held

LINK = b', "hash": "'
_ENVELOPE = ("n", "time", "hash")
# Written at once, but forced to the disk only with the event that ends their point.
_FREQUENT = (PowerRead, ReflectionSwept)


def chained(previous: bytes, body: bytes) -> bytes:
    return hexlify(hashlib.sha256(previous + body).digest()[:16])


def _typed(stored: dict[str, Any]) -> Event:
    return KINDS[stored.pop("event")](**stored)


def entry(events: list[Event], event: Event) -> tuple[Event, bytes]:
    """The event as it follows `events`, and its line. An optional field that is not set is left out."""
    stored = {"n": len(events) + 1, "time": datetime.now().astimezone().isoformat(timespec="milliseconds")}
    stored["event"] = event.kind
    for field in fields(event):
        value = getattr(event, field.name)
        if field.name not in _ENVELOPE and not (value is None and field.default is None):
            stored[field.name] = value
    body = json.dumps(stored, ensure_ascii=False, allow_nan=False)[:-1].encode("utf-8", "replace")
    line = body + LINK + chained(events[-1].hash.encode() if events else b"", body) + b'"}\n'
    return _typed(json.loads(line)), line


class Contents(NamedTuple):
    """A journal as it was read."""

    events: list[Event]
    whole: bytes  # the lines of those events
    torn: bytes  # a last line that was cut short


def _intact_lines(path: Path, lines: list[bytes]) -> int:
    """How many lines the chain holds. Only a last line that was cut short may be outside it."""
    previous = b""
    for index, line in enumerate(lines):
        body, _, tail = line.rpartition(LINK)
        previous = chained(previous, body)
        if tail.rstrip(b"\n") != previous + b'"}':
            if index == len(lines) - 1 and not line.rstrip().endswith(b'"}'):
                return index
            raise refusal(
                "{path}: dòng {n} đã bị sửa hoặc hỏng. Hãy khôi phục từ bản sao lưu.",
                "{path}: line {n} was altered or damaged. Restore it from a backup.",
                path=path,
                n=index + 1,
            )
    return len(lines)


def too_new(path: Path) -> Refusal:
    return refusal(
        "{path} có định dạng mới hơn phần mềm này. Hãy nâng cấp dlvn355.",
        "{path} has a format newer than this software. Upgrade dlvn355.",
        path=path,
    )


def read_journal(path: Path) -> Contents:
    lines = bytes_of(path).splitlines(keepends=True)
    count = _intact_lines(path, lines)
    sound, torn = lines[:count], b"".join(lines[count:])
    try:
        events = [_typed(stored) for stored in json.loads(b"[" + b",".join(sound) + b"]")]  # one parse is quicker
    except (KeyError, TypeError, ValueError):  # the chain holds, so a later release wrote it
        raise too_new(path) from None
    if any(sitting.format > FORMAT for sitting in of_kind(events, SittingBegun)):
        raise too_new(path)
    return Contents(events, b"".join(sound).rstrip(b"\n") + b"\n" if sound else b"", torn)


class Journal:
    """A run's journal, open for writing.

    The file only ever grows. The first event of a resume holds a torn last line as text, and is written over it.
    """

    def __init__(self, path: Path, earlier: Contents | None = None) -> None:
        self.events = list(earlier.events) if earlier else []
        self._path = path
        self._end = len(earlier.whole) if earlier else 0  # of the last whole line
        with writing(path):
            self._file = retry_if_held(lambda: path.open("r+b" if earlier else "xb", buffering=0))
            if earlier:
                self._file.seek(self._end - 1)
                self._file.write(b"\n")  # the last line may have lost just this
            self._size = os.fstat(self._file.fileno()).st_size

    def note(self, event: Event) -> int:
        with interrupts.Shield():
            written, line = entry(self.events, event)
            try:
                self._append(line)
                self.events.append(written)
                if not isinstance(event, _FREQUENT):
                    os.fsync(self._file.fileno())
            except OSError as error:
                raise cannot_write(error, self._path) from None
        return len(self.events)

    def _append(self, line: bytes) -> None:
        if os.fstat(self._file.fileno()).st_size != self._size:
            raise OSError("another program has written to it")
        try:
            rest = memoryview(line)
            while rest:
                rest = rest[self._file.write(rest) :]
        except OSError:
            with suppress(OSError):  # our own half line must not stand before the next one
                self._file.truncate(self._size)
                self._file.seek(self._end)
            raise
        self._size = self._end = self._end + len(line)

    def close(self) -> None:
        with suppress(OSError):
            self._file.close()
