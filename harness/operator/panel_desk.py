"""An operator at the panel. It is the parent process: JSON lines go to it, and numbered answers come back.

The end of its pipe is the stop, so Stop and the panel's death are handled alike.
"""

import json
import os
import threading
from collections.abc import Mapping
from contextlib import suppress
from queue import Empty, SimpleQueue
from typing import Any, TextIO

from harness.operator.screen import Screen
from harness.operator.status import Status
from harness.system import interrupts
from harness.words import Words

VARIABLE = "DLVN355_PANEL"  # set in the environment of a run that the panel starts
_POLL = 0.1  # s; on Windows, a signal does not end a wait
_LONGEST_WAIT = 1.0  # s


class PanelDesk:
    """The desk of a run that the panel started."""

    source = "operator"
    is_attended = True

    def __init__(self, answers: int, messages: TextIO) -> None:
        """It takes over the descriptor `answers`."""
        self._screen = Screen(messages)
        self._answers: SimpleQueue[tuple[int, str]] = SimpleQueue()
        self._asked = 0
        self._closed = threading.Event()
        threading.Thread(target=self._listen, args=(answers,), name="panel", daemon=True).start()

    @property
    def is_blocked(self) -> bool:
        return self._screen.is_backed_up

    def _listen(self, descriptor: int) -> None:
        with suppress(OSError, ValueError), os.fdopen(descriptor, "rb", 0) as lines:
            for line in lines:
                number, answer = json.loads(line)
                self._answers.put((number, answer))
        if not self._closed.is_set():
            interrupts.stop_from_a_thread()

    def _send(self, **message: object) -> None:
        self._screen.write(f"\n{json.dumps({'dlvn355': message})}\n")

    def ask(self, question: str, text: Words, facts: Mapping[str, Any]) -> str:
        self._asked += 1
        self._send(ask={"number": self._asked, "key": question, "text": [text.vi, text.en], "facts": dict(facts)})
        while True:
            interrupts.check()
            with suppress(Empty):
                number, answer = self._answers.get(timeout=_POLL)
                if number == self._asked:
                    return answer.strip()

    def tell(self, text: Words) -> None:
        self._send(tell=[text.vi, text.en])

    def alarm(self, text: Words) -> None:
        self._send(alarm=[text.vi, text.en])
        self._screen.wait(_LONGEST_WAIT)

    def progress(self, line: str) -> None:
        if not self._screen.is_backed_up:
            self._send(progress=line)

    def display(self, status: Status) -> None:
        self._send(status=status)

    def close(self) -> None:
        self._closed.set()
        self._screen.wait(_LONGEST_WAIT)
