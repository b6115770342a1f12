"""The real keyboard and screen, past pytest's capture."""

import os
import sys
from contextlib import ExitStack, suppress
from typing import BinaryIO, TextIO

import pytest

from harness.console import PLAIN_LETTERS
from harness.operator.terminal import Terminal


def open_terminal(config: pytest.Config, resources: ExitStack) -> Terminal:
    """Call it between tests. Copies of the three streams stay usable while pytest captures the originals."""
    capture = config.pluginmanager.getplugin("capturemanager")
    if capture:
        capture.suspend_global_capture(in_=True)
    try:
        keyboard: BinaryIO | None = None
        with suppress(OSError):
            keyboard = resources.enter_context(os.fdopen(os.dup(0), "rb"))
        return Terminal(keyboard, _copy(1, resources), _copy(2, resources))
    finally:
        if capture:
            capture.resume_global_capture()
            capture.suspend_global_capture()


def _copy(descriptor: int, resources: ExitStack) -> TextIO:
    encoding = getattr(sys.__stdout__, "encoding", None) or "utf-8"
    stream = os.fdopen(os.dup(descriptor), "w", encoding=encoding, errors=PLAIN_LETTERS)

    def close() -> None:
        with suppress(OSError):
            stream.close()

    resources.callback(close)
    return stream
