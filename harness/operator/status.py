"""What a desk with a display keeps in view. Nothing is decided from it."""

from collections.abc import Callable
from typing import Literal, TypedDict, Unpack


class Status(TypedDict, total=False):
    """The state of a run, for display. An update holds only the keys that changed."""

    folder: str  # the run's
    report: str  # the folder that `commission` writes
    serial: str
    simulated: bool
    clause: str
    rf: Literal["on", "off", "unknown", "unused"]  # "off" only once it was read back
    generator_is_silent: bool  # from the start, so this run has not switched RF on
    connection: str
    seconds_left: float


displays: list[Callable[[Status], None]] = []  # each returns at once, and never raises


def show(**status: Unpack[Status]) -> None:
    for display in displays:
        display(status)
