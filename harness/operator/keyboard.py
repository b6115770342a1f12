"""Where answers come from: a terminal, whose typed-ahead keys can be dropped, or a pipe."""

import math
import os
import sys
import time
from collections.abc import Callable, Iterator
from contextlib import ExitStack, contextmanager, suppress
from typing import BinaryIO, Protocol

_LONGEST_LINE = 4096
_QUIET = 0.7  # s; longer than the gap of a double Enter, and shorter than reading a question
_POLL = 0.01  # s


class Keyboard(Protocol):
    """A source of typed lines."""

    is_terminal: bool

    def read_line(self) -> bytes:
        """Empty at the end of input."""

    def drop_typed_ahead(self) -> None:
        """Waits until the keys are at rest, and forgets them."""


class PipedKeyboard:
    """A pipe or a file, or no input at all."""

    is_terminal = False

    def __init__(self, stream: BinaryIO | None) -> None:
        self._stream = stream

    def read_line(self) -> bytes:
        return _line_of(self._stream) if self._stream else b""

    def drop_typed_ahead(self) -> None:
        """Its answers were written beforehand on purpose."""


class ConsoleKeyboard:
    """The keyboard of a terminal."""

    is_terminal = True

    def __init__(self, stream: BinaryIO, has_keys: Callable[[], bool], drop_keys: Callable[[], bool]) -> None:
        """`stream` is unbuffered, or keys would lie where they cannot be dropped. `drop_keys` says if it worked."""
        self._stream = stream
        self._has_keys = has_keys
        self._drop_keys = drop_keys
        self._last_key = -math.inf

    def read_line(self) -> bytes:
        line = _line_of(self._stream)
        self._last_key = time.monotonic()
        return line

    def drop_typed_ahead(self) -> None:
        while True:
            if self._has_keys():
                self._last_key = time.monotonic()
            # Dropped in any case: a line that is only begun does not show as waiting.
            if not self._drop_keys() or time.monotonic() - self._last_key >= _QUIET:
                return
            time.sleep(_POLL)


def _line_of(stream: BinaryIO) -> bytes:
    try:
        return stream.readline(_LONGEST_LINE)
    except OSError:
        return b""


if sys.platform == "win32":
    import ctypes
    import msvcrt

    from harness.system import windows_console

    def _is_terminal(descriptor: int) -> bool:
        return windows_console.console_mode(ctypes.windll.kernel32, msvcrt.get_osfhandle(descriptor)) is not None

    def _has_keys(descriptor: int) -> bool:
        return bool(msvcrt.kbhit())

    def _drop_keys(descriptor: int) -> bool:
        return windows_console.drop_keys(ctypes.windll.kernel32, msvcrt.get_osfhandle(descriptor))

else:
    import select
    import termios

    _is_terminal = os.isatty

    def _has_keys(descriptor: int) -> bool:
        return bool(select.select([descriptor], [], [], 0)[0])

    def _drop_keys(descriptor: int) -> bool:
        try:
            termios.tcflush(descriptor, termios.TCIFLUSH)
        except termios.error:  # it has hung up, as the next read will find
            return False
        return True


@contextmanager
def open_keyboard(descriptor: int) -> Iterator[Keyboard]:
    """On a copy of the descriptor."""
    with ExitStack() as resources:
        keyboard: Keyboard = PipedKeyboard(None)
        with suppress(OSError):
            copy = os.dup(descriptor)
            resources.callback(os.close, copy)
            is_terminal = _is_terminal(copy)
            stream = resources.enter_context(os.fdopen(copy, "rb", 0 if is_terminal else -1, closefd=False))
            if is_terminal:
                keyboard = ConsoleKeyboard(stream, lambda: _has_keys(copy), lambda: _drop_keys(copy))
            else:
                keyboard = PipedKeyboard(stream)
        yield keyboard
