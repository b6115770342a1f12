"""The journal: one JSON event a line, each on disk as it happens, each chained to the one before."""

import hashlib
import json
import os
from contextlib import suppress
from datetime import datetime
from pathlib import Path
from typing import Any, NamedTuple

from harness import interrupts
from harness.errors import Refusal, cannot_write
from harness.words import words

Event = dict[str, Any]

FORMAT = 1
_LINK = b', "hash": "'
# Written at once, but forced to the platter only with the event that ends their point.
_FREQUENT = ("reading", "reflection")


def _chained(previous: str, body: bytes) -> str:
    return hashlib.sha256(previous.encode() + body).hexdigest()[:32]


def entry(events: list[Event], event: str, data: dict[str, Any]) -> tuple[Event, bytes]:
    """The event that follows `events`, and its line."""
    now = datetime.now().astimezone().isoformat(timespec="milliseconds")
    text = json.dumps({"n": len(events) + 1, "time": now, "event": event, **data}, ensure_ascii=False, allow_nan=False)
    body = text[:-1].encode("utf-8", "replace")
    line = body + _LINK + _chained(events[-1]["hash"] if events else "", body).encode() + b'"}\n'
    return json.loads(line), line


class Contents(NamedTuple):
    events: list[Event]
    whole: bytes  # the lines of those events
    torn: bytes  # a last line that was cut short


def read_journal(path: Path) -> Contents:
    lines = path.read_bytes().splitlines(keepends=True)
    events: list[Event] = []
    for number, line in enumerate(lines, 1):
        body, _, tail = line.rpartition(_LINK)
        expected = _chained(events[-1]["hash"] if events else "", body).encode() + b'"}'
        if tail.rstrip(b"\n") != expected:
            if number == len(lines) and not line.rstrip().endswith(b'"}'):
                return Contents(events, b"".join(lines[:-1]), line)
            raise Refusal(
                words(
                    "{path}: dòng {n} đã bị sửa hoặc hỏng. Hãy khôi phục từ bản sao lưu.",
                    "{path}: line {n} was altered or damaged. Restore it from a backup.",
                    path=path,
                    n=number,
                )
            )
        events.append(json.loads(line))
    return Contents(events, b"".join(lines).rstrip(b"\n") + b"\n" * bool(lines), b"")


class Journal:
    def __init__(self, path: Path, earlier: Contents | None = None) -> None:
        self.events = list(earlier.events) if earlier else []
        self._path = path
        self._size = len(earlier.whole) if earlier else 0
        try:
            self._file = path.open("r+b" if earlier else "xb", buffering=0)
            if earlier:  # drop a torn line, which the next event keeps as text
                self._file.truncate(self._size - 1)
                self._file.seek(self._size - 1)
                self._file.write(b"\n")
        except OSError as error:
            raise cannot_write(error, path) from None

    def note(self, event: str, /, **data: Any) -> int:
        with interrupts.Shield():
            written, line = entry(self.events, event, data)
            try:
                rest = memoryview(line)
                while rest:
                    rest = rest[self._file.write(rest) :]
                if event not in _FREQUENT:
                    os.fsync(self._file.fileno())
            except OSError as error:
                with suppress(OSError):  # half a line must not stand before the next one
                    self._file.truncate(self._size)
                    self._file.seek(self._size)
                raise cannot_write(error, self._path) from None
            self._size += len(line)
            self.events.append(written)
        return len(self.events)

    def close(self) -> None:
        with suppress(OSError):
            self._file.close()


def of_kind(events: list[Event], kind: str) -> list[Event]:
    return [event for event in events if event["event"] == kind]


def fingerprint(events: list[Event]) -> str:
    """Stands for the inputs and every measurement. Issuing and amending leave it as it is."""
    last: str = next(event["hash"] for event in reversed(events) if event["event"] not in ("issue", "amend"))
    return last
