"""What every desk does."""

from collections.abc import Mapping
from typing import Any, Protocol

from harness.words import Words


class Desk(Protocol):
    """Where the operator is: a terminal, a pipe, or the simulator."""

    source: str

    @property
    def is_attended(self) -> bool:
        """Whether a person answers as the questions come. A pipe's answers were written beforehand."""

    @property
    def is_blocked(self) -> bool:
        """Whether a question is waiting to be shown, as after Ctrl-S. Another thread asks this."""

    def ask(self, question: str, text: Words, facts: Mapping[str, Any]) -> str:
        """One line. `facts` repeats the figures in the text."""

    def tell(self, text: Words) -> None: ...

    def progress(self, line: str) -> None: ...

    def alarm(self, text: Words) -> None:
        """As loudly as it can, and without ever raising."""
