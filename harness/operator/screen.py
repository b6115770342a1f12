"""Output through a thread of its own, so that Ctrl-S or a full pipe never holds up a sweep or a page."""

import io
import math
import sys
import threading
import time
import weakref
from collections.abc import Iterator
from contextlib import contextmanager, redirect_stderr, redirect_stdout, suppress
from queue import Empty, SimpleQueue
from typing import TextIO

_BACKLOG = 100  # texts
_POLL = 0.1  # s; on Windows, Ctrl-C does not end a wait

# A text to write, a queue to answer once all before it is written, or None to end the thread.
# Ctrl-C can strike anywhere, and a SimpleQueue has no lock that it could leave held.
_Order = str | SimpleQueue[None] | None


def _write_all(orders: SimpleQueue[_Order], stream: TextIO, closed: threading.Event) -> None:
    while (order := orders.get()) is not None:
        if not isinstance(order, str):
            order.put(None)
            continue
        try:
            stream.write(order)
            stream.flush()
        except (OSError, ValueError):
            closed.set()


class Screen(io.TextIOBase):
    """A text stream whose `write` never waits."""

    def __init__(self, stream: TextIO) -> None:
        self._orders: SimpleQueue[_Order] = SimpleQueue()
        self._closed = threading.Event()
        self._is_idle = True  # nothing was handed over since the last wait ended
        arguments = (self._orders, stream, self._closed)
        threading.Thread(target=_write_all, args=arguments, name="screen", daemon=True).start()
        weakref.finalize(self, self._orders.put, None)

    @property
    def is_closed(self) -> bool:
        return self._closed.is_set()

    @property
    def is_backed_up(self) -> bool:
        return self._orders.qsize() >= _BACKLOG

    def write(self, text: str) -> int:
        self._is_idle = False
        self._orders.put(text)
        return len(text)

    def wait(self, seconds: float = math.inf) -> bool:
        """Whether all that was handed over has been written, within that time."""
        if self._is_idle:
            return not self.is_closed
        done: SimpleQueue[None] = SimpleQueue()
        self._orders.put(done)
        deadline = time.monotonic() + seconds
        while time.monotonic() < deadline:
            with suppress(Empty):
                done.get(timeout=_POLL)
                self._is_idle = self._orders.empty()
                return not self.is_closed
        return False


@contextmanager
def background_console() -> Iterator[None]:
    """Within the block, no print, log or warning of any thread waits for the console. Its end waits for them all."""
    output, errors = Screen(sys.stdout), Screen(sys.stderr)
    try:
        with redirect_stdout(output), redirect_stderr(errors):
            yield
    finally:
        output.wait()
        errors.wait()
