"""On Windows a virus scanner or an indexer holds a new file for a moment. That is waited out."""

import errno
import time
from collections.abc import Callable
from pathlib import Path
from typing import TypeVar

T = TypeVar("T")

SECONDS = 3.0
_PAUSE = 0.05


class FileRetry:
    """One allowance of time, so that a thousand forbidden files cost no more than one."""

    def __init__(self) -> None:
        self._left = SECONDS

    def __call__(self, action: Callable[[], T]) -> T:
        while True:
            try:
                return action()
            except OSError as error:
                held = isinstance(error, PermissionError) or error.errno == errno.EBUSY
                if not held or self._left <= 0:
                    raise
            time.sleep(_PAUSE)
            self._left -= _PAUSE


def retry_if_held(action: Callable[[], T]) -> T:
    return FileRetry()(action)


def bytes_of(path: Path) -> bytes:
    return retry_if_held(path.read_bytes)
