"""An operator at a terminal, or at the other end of a pipe."""

import locale
import shutil
import sys
import time
from collections.abc import Iterator, Mapping
from contextlib import contextmanager
from typing import Any, TextIO

from harness.operator.keyboard import Keyboard, open_keyboard
from harness.operator.screen import Screen
from harness.system.windows_console import kept_awake
from harness.words import Words

_BLOCKED_AFTER = 1.0  # s, after which output counts as blocked

# Unlike in shape, so that a glance tells which sensor is meant, on any screen and code page.
_BANNERS = {
    "connect.standard.": f"{'=' * 60}\n||{'DAU DO CHUAN / STANDARD':^56}||\n{'=' * 60}\n",
    "connect.dut.": (
        "####    #   #   #####\n"
        "#   #   #   #     #\n"
        "#   #   #   #     #      DAU DO CAN HIEU CHUAN / DUT\n"
        "####     ###      #\n"
    ),
    "connect.load.": "[ DUT ]==>>==[ TAI / LOAD ]\n",
    "connect.monitor.": "~ ~ ~ ~ ~ ~ ( DAU DO GIAM SAT / MONITOR ) ~ ~ ~ ~ ~ ~\n",
}


def _two_lines(text: Words) -> str:
    return text.en if text.vi == text.en else f"{text.vi}\n{text.en}"


def _decoded(line: bytes) -> str:
    try:
        return line.decode("utf-8-sig")
    except UnicodeDecodeError:
        legacy = locale.getencoding()
        return line.decode(legacy if legacy.startswith("cp") else "cp1258", "replace")


class Terminal:
    """The desk at a terminal or a pipe.

    Once the output is found closed, all but `alarm` raise KeyboardInterrupt: nobody can see the questions.
    """

    source = "operator"

    def __init__(self, keyboard: Keyboard, screen: TextIO, errors: TextIO) -> None:
        self._keyboard = keyboard
        self._screen = Screen(screen)
        self._errors = Screen(errors)
        self._interactive = screen.isatty()
        self._status_width = 0
        self._waiting_since: float | None = None

    @property
    def is_attended(self) -> bool:
        return self._keyboard.is_terminal

    @property
    def is_blocked(self) -> bool:
        since = self._waiting_since
        return since is not None and time.monotonic() - since > _BLOCKED_AFTER

    def ask(self, question: str, text: Words, facts: Mapping[str, Any]) -> str:
        self._status_width = 0
        opening = "\n"  # pytest may have left its line open
        if self._keyboard.is_terminal:
            # Keys are dropped once the screen is seen to move, since none typed under Ctrl-S can be an answer,
            # and before the question shows, since the very next one can.
            self._show(opening)
            self._keyboard.drop_typed_ahead()
            opening = ""
        self._show(opening + self._prompt(question, text))
        if not (line := self._keyboard.read_line()):
            self.tell(Words("Hết dữ liệu vào: dừng lại.", "End of input: stopping."))
            raise KeyboardInterrupt
        return _decoded(line).strip()

    def _prompt(self, question: str, text: Words) -> str:
        if not self._interactive:
            return f"[{question}] {' '.join(str(text).splitlines())}\n"
        banner = next((banner for start, banner in _BANNERS.items() if question.startswith(start)), "")
        return f"{banner}[{question}] {_two_lines(text)}\n> "

    def _show(self, text: str) -> None:
        self._waiting_since = time.monotonic()
        try:
            self._write(text)
            self.flush()
        finally:
            self._waiting_since = None

    def tell(self, text: Words) -> None:
        self._status_width = 0
        self._write(f"\n{_two_lines(text)}\n")

    def alarm(self, text: Words) -> None:
        bell, bar = "\a" if self._interactive else "", "!" * 78
        for screen in (self._screen, self._errors):
            screen.write(f"{bell}\n{bar}\n{text.vi}\n{text.en}\n{bar}\n")
            if screen.wait(_BLOCKED_AFTER):
                return

    def progress(self, line: str) -> None:
        """One line that rewrites itself on a terminal. An empty one ends it, and waits until all is written."""
        if line and self._screen.is_backed_up:
            return
        if self._interactive:
            shown = line[: shutil.get_terminal_size().columns - 1]
            start = "\r" if self._status_width else "\n"
            end = "" if line else "\r"
            self._write(start + shown.ljust(self._status_width) + end)
            self._status_width = len(shown)
        else:
            self._write(f"\n  {line}" if line else "\n")
        if not line:
            self.flush()

    def flush(self) -> None:
        """Waits until all is written, however long that takes. Call it with RF off."""
        if not self._screen.wait():
            raise KeyboardInterrupt

    def _write(self, text: str) -> None:
        if self._screen.is_closed:
            raise KeyboardInterrupt
        self._screen.write(text)


@contextmanager
def this_terminal() -> Iterator[Terminal]:
    """For a command that holds the bench."""
    with kept_awake(), open_keyboard(0) as keyboard:
        terminal = Terminal(keyboard, sys.stdout, sys.stderr)
        try:
            yield terminal
        finally:
            terminal.flush()
