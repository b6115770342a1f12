"""A lost link is reopened and the step done again, a bounded number of times."""

from collections.abc import Callable
from typing import TypeVar

from harness.bench.station.setup_state import Disturbed
from harness.instruments.link import LinkLost
from harness.journal.events import Event, LinkDropped, Note

T = TypeVar("T")

TRIES = 3
_DISTURBANCES = 8  # each first try of a query that is refused is one


def no_journal(_: Event) -> int:
    return 0


def retried(step: Callable[[], T], note: Note = no_journal, restore: Callable[[], object] = lambda: None) -> T:
    """`restore` runs before each new try, as the instrument may have lost its settings."""
    losses = disturbances = 0
    while True:
        try:
            if losses or disturbances:
                restore()
            return step()
        except Disturbed:
            disturbances += 1
            if disturbances == _DISTURBANCES:
                raise
        except LinkLost as lost:
            losses += 1
            if losses == TRIES:
                raise
            note(LinkDropped(message=lost.words.en))
