"""An operator at a terminal, or at the other end of a pipe."""

import locale
import shutil
from collections.abc import Mapping
from contextlib import suppress
from typing import Any, BinaryIO, TextIO

from harness.words import Words

_LONGEST_LINE = 4096


class Terminal:
    source = "operator"
    is_attended = False
    is_blocked = False

    def __init__(self, keyboard: BinaryIO | None, screen: TextIO, errors: TextIO) -> None:
        self._keyboard = keyboard
        self._screen = screen
        self._errors = errors
        self._interactive = screen.isatty()
        self._status_width = 0

    def ask(self, question: str, text: Words, facts: Mapping[str, Any]) -> str:
        prompt = "> " if self._interactive else ""
        self._line(f"[{question}] {text}\n{prompt}")
        line = b""
        with suppress(OSError):
            line = self._keyboard.readline(_LONGEST_LINE) if self._keyboard else b""
        if not line:
            self.tell(Words("Hết dữ liệu vào: dừng lại.", "End of input: stopping."))
            raise KeyboardInterrupt
        try:
            return line.decode("utf-8-sig").strip()
        except UnicodeDecodeError:
            legacy = locale.getencoding()
            return line.decode(legacy if legacy.startswith("cp") else "cp1258", "replace").strip()

    def tell(self, text: Words) -> None:
        self._line(f"{text}\n")

    def alarm(self, text: Words) -> None:
        bell, bar = "\a" if self._interactive else "", "!" * 78
        for stream in (self._screen, self._errors):
            with suppress(OSError):
                stream.write(f"{bell}\n{bar}\n{text.vi}\n{text.en}\n{bar}\n")
                stream.flush()
                return

    def progress(self, line: str) -> None:
        """One line that rewrites itself on a terminal; an empty one ends it."""
        if not self._interactive:
            self._write(f"\n  {line}" if line else "\n")
            return
        line = line[: shutil.get_terminal_size().columns - 1]
        start = "\r" if self._status_width else "\n"
        end = "" if line else "\r"
        self._write(start + line.ljust(self._status_width) + end)
        self._status_width = len(line)

    def _line(self, text: str) -> None:
        self._status_width = 0
        self._write(f"\n{text}")  # pytest may have left its line open

    def _write(self, text: str) -> None:
        try:
            self._screen.write(text)
            self._screen.flush()
        except OSError:  # nobody can see the questions any more
            raise KeyboardInterrupt from None
