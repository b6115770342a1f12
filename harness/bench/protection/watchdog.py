"""The run's side of the dead man's switch: it starts the guardian, and gives signs of life while it makes progress."""

import json
import os
import queue
import subprocess
import sys
import threading
import time
from collections.abc import Callable, Iterator
from contextlib import contextmanager, suppress
from typing import IO, Any

from harness.bench.protection import watchdog_process
from harness.errors import BenchFault
from harness.words import Words

_BEAT = 0.25  # s
_STALL = 1.5  # s without progress that count as a hang
_ANSWER_WITHIN = 30.0  # s
_NO_GUARDIAN = Words(
    "Tiến trình canh gác RF không chạy. Hãy kiểm tra phần mềm diệt virus, rồi tiếp tục lần chạy.",
    "The process that guards RF is not running. Check the virus scanner, then resume the run.",
)


def _start() -> "subprocess.Popen[bytes]":
    """Apart from the terminal, so that neither Ctrl-C, Ctrl-Z nor its closing reaches the guardian."""
    apart: dict[str, Any] = {"start_new_session": True}
    if sys.platform == "win32":
        apart = {"creationflags": subprocess.CREATE_NEW_PROCESS_GROUP | subprocess.CREATE_NO_WINDOW}
    return subprocess.Popen(
        [sys.executable, "-P", "-m", watchdog_process.__name__],
        env={**os.environ, "PYTHONPATH": os.pathsep.join(map(os.path.abspath, sys.path))},  # for a lab's own driver
        stdin=subprocess.PIPE,
        stdout=subprocess.PIPE,
        stderr=subprocess.DEVNULL,
        bufsize=0,
        **apart,
    )


class Watchdog:
    def __init__(
        self, orders: watchdog_process.Orders, busy_until: Callable[[], float], is_blocked: Callable[[], bool]
    ) -> None:
        """`busy_until` is when the instruments were last spoken to, or when the reply in hand is due."""
        self._busy_until = busy_until
        self._is_blocked = is_blocked
        self._excused_until = 0.0
        self._stall = _STALL
        self._on = self._has_stalled = False
        self._stepped_in = 0
        self._closed = threading.Event()
        self._answers: queue.Queue[bytes] = queue.Queue()
        try:
            self._process = _start()
        except OSError:
            raise BenchFault(_NO_GUARDIAN) from None
        self._say(json.dumps(orders))
        self._is_ready = False
        threading.Thread(target=self._listen, args=(self._process.stdout,), daemon=True).start()
        threading.Thread(target=self._beat, daemon=True).start()

    def _say(self, word: str) -> None:
        with suppress(OSError, ValueError):  # a dead guardian shows when it is asked
            if self._process.stdin:
                self._process.stdin.write(f"{word}\n".encode())

    def _listen(self, answers: IO[bytes]) -> None:
        with answers:
            for line in answers:
                self._answers.put(line)
        self._answers.put(b"")

    def _answer(self) -> bytes:
        with suppress(queue.Empty):
            if line := self._answers.get(timeout=_ANSWER_WITHIN):
                return line
            self._answers.put(b"")
        raise BenchFault(_NO_GUARDIAN)

    def _beat(self) -> None:
        """This thread outlives a hang of the main one, so it speaks only while that makes progress."""
        while not self._closed.wait(_BEAT):
            if not self._on or self._is_blocked():
                continue
            if time.monotonic() < max(self._busy_until(), self._excused_until) + self._stall:
                self._say("beat")
            else:
                self._has_stalled = True

    def arm(self) -> None:
        """Before RF goes on."""
        if not self._is_ready:
            self._is_ready = bool(self._answer())
        self._excused_until = time.monotonic()
        self._on = True
        self._say("on")
        self.has_stepped_in()

    def disarm(self) -> None:
        """After RF was read back as off."""
        if self._on:
            self._on = False
            self._say("off")

    def has_stepped_in(self) -> bool:
        """Since this was last asked. The guardian answers only when it is not in the middle of doing so."""
        if not self._is_ready:
            return False
        self._say("count")
        before, self._stepped_in = self._stepped_in, int(self._answer())
        if self._stepped_in > before and self._has_stalled:
            self._stall, self._has_stalled = min(2 * self._stall, 60), False  # a lab's own driver may just be slow
        return self._stepped_in > before

    @contextmanager
    def excused(self, seconds: float) -> Iterator[None]:
        """For a wait that is meant."""
        self._excused_until = time.monotonic() + seconds
        try:
            yield
        finally:
            self._excused_until = time.monotonic()

    def close(self) -> None:
        """The run has switched RF off itself, or has told the operator that it could not."""
        self._closed.set()
        self._say("off")
        if self._process.stdin:
            with suppress(OSError):
                self._process.stdin.close()
        try:
            self._process.wait(2)
        except subprocess.TimeoutExpired:
            self._process.kill()
            self._process.wait()
