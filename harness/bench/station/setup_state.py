"""After any question or reopened link, nothing is known about an instrument until it is set up again."""

from collections.abc import Callable, Mapping
from typing import Any

from harness.instruments.link import Link, LinkLost
from harness.operator.desk import Desk
from harness.words import Words


class Disturbed(LinkLost):
    """Something changed an instrument behind our back. The readings in hand prove nothing."""

    def __init__(self) -> None:
        super().__init__(
            Words(
                "Một thiết bị liên tục bị thay đổi trong khi đo. "
                "Hãy kiểm tra xem có ai hay chương trình nào khác dùng nó.",
                "An instrument keeps changing while it is read. Check that no other person or program is using it.",
            )
        )


class CountingDesk:
    """Counts the questions, as anything may happen to the bench while one waits."""

    def __init__(self, desk: Desk) -> None:
        self.questions = 0
        self.source = desk.source
        self._desk = desk

    @property
    def is_attended(self) -> bool:
        return self._desk.is_attended

    @property
    def is_blocked(self) -> bool:
        return self._desk.is_blocked

    def ask(self, question: str, text: Words, facts: Mapping[str, Any]) -> str:
        self.questions += 1
        return self._desk.ask(question, text, facts)

    def tell(self, text: Words) -> None:
        self._desk.tell(text)

    def progress(self, line: str) -> None:
        self._desk.progress(line)

    def alarm(self, text: Words) -> None:
        self._desk.alarm(text)


class SetupState:
    """Whether one remote instrument is still as it was set."""

    def __init__(self, desk: CountingDesk, link: Link) -> None:
        self.link = link
        self._desk = desk
        self._questions = self._openings = -1

    @property
    def holds(self) -> bool:
        return self._questions == self._desk.questions and self._openings == self.link.openings

    def establish(self, set_up: Callable[[], None]) -> None:
        """A refused query reopens the link in silence, so the set-up counts only once it has run straight through."""
        self._questions = -1
        for _ in range(3):
            self._openings = self.link.openings
            set_up()
            if self._openings == self.link.openings:
                self.renew()
                return
        raise Disturbed

    def renew(self) -> None:
        """For one whose settings were all read back."""
        self._questions = self._desk.questions

    def require_same_link(self) -> None:
        if self._openings != self.link.openings:
            raise Disturbed
