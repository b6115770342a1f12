"""Windows' console and power settings. A click under QuickEdit freezes output, and idle sleep freezes the run."""

import ctypes
import sys
from collections.abc import Iterator
from contextlib import ExitStack, contextmanager, suppress
from typing import Any

_QUICK_EDIT = 0x40
_EXTENDED_FLAGS = 0x80  # without it, a change of QuickEdit is ignored
_CONTINUOUS = 0x80000000
_SYSTEM_REQUIRED = 0x1


def console_mode(kernel32: Any, handle: int) -> int | None:
    """None for what is no console. `isatty` would take NUL for one."""
    mode = ctypes.c_uint32()
    return mode.value if kernel32.GetConsoleMode(ctypes.c_void_p(handle), ctypes.pointer(mode)) else None


def drop_keys(kernel32: Any, handle: int) -> bool:
    return bool(kernel32.FlushConsoleInputBuffer(ctypes.c_void_p(handle)))


@contextmanager
def held_off(kernel32: Any, console: int | None) -> Iterator[None]:
    """QuickEdit and idle sleep. Enter and leave it in one thread, as Windows ties the request to that."""
    with ExitStack() as restore:
        before = kernel32.SetThreadExecutionState(ctypes.c_uint32(_CONTINUOUS | _SYSTEM_REQUIRED))
        restore.callback(kernel32.SetThreadExecutionState, ctypes.c_uint32(before | _CONTINUOUS))
        mode = None if console is None else console_mode(kernel32, console)
        if mode is not None and mode & _QUICK_EDIT:
            handle, mode = ctypes.c_void_p(console), mode | _EXTENDED_FLAGS
            restore.callback(kernel32.SetConsoleMode, handle, mode)
            kernel32.SetConsoleMode(handle, mode & ~_QUICK_EDIT)
        yield


@contextmanager
def kept_awake() -> Iterator[None]:
    """Does nothing on other systems."""
    with ExitStack() as resources:
        if sys.platform == "win32":
            import msvcrt
            import os

            console = None
            with suppress(OSError):  # by name, as the console may show the output while stdin is a pipe
                descriptor = os.open("CONIN$", os.O_RDWR)
                resources.callback(os.close, descriptor)
                console = msvcrt.get_osfhandle(descriptor)
            resources.enter_context(held_off(ctypes.windll.kernel32, console))
        yield
