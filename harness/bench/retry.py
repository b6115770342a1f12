"""A lost link is reopened and the step done again, a bounded number of times."""

from collections.abc import Callable
from typing import TypeVar

from harness.instruments.link import LinkLost
from harness.journal.events import LinkDropped, Note

T = TypeVar("T")

TRIES = 3


def retried(step: Callable[[], T], note: Note, restore: Callable[[], object] = lambda: None) -> T:
    """`restore` runs before each new try, as the instrument may have lost its settings."""
    tries = 0
    while True:
        try:
            if tries:
                restore()
            return step()
        except LinkLost as lost:
            tries += 1
            if tries == TRIES:
                raise
            note(LinkDropped(message=lost.words.en))
