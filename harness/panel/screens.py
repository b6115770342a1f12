"""Questions that share a screen, and what the last sensor's answers propose for them."""

import time
from collections.abc import Mapping
from typing import NamedTuple

from harness.formats import bounds
from harness.formats.quantities import BadValue
from harness.limits import ROOM, WRONG_ANSWER, breach_by
from harness.operator.questions import WORDING
from harness.words import Words

RECENT = 3600.0  # s
_UNANSWERED = Words("Hãy trả lời câu này.", "Answer this.")

Bench = tuple[str, bool]  # its name, and whether it is simulated


def sound_answer(question: str) -> str | None:
    """The yes or no that meets the clause. None for a question that takes a figure."""
    if question not in WRONG_ANSWER:
        return None
    return "n" if breach_by(question, True) else "y"


def typed_on(screen: list[str], form: Mapping[str, str]) -> dict[str, str]:
    """The button `sound` names what it answers, and answers only what was left open."""
    typed = {key: form.get(key, "").strip()[: bounds.TEXT_LENGTH] for key in screen}
    return {key: text or ("sound" in form and sound_answer(key)) or "" for key, text in typed.items()}


def mistakes_in(typed: Mapping[str, str]) -> dict[str, Words]:
    mistakes = {}
    for key, text in typed.items():
        try:
            WORDING[key][1](text)
        except BadValue as error:
            mistakes[key] = error.words if text else _UNANSWERED
    return mistakes


class _Given(NamedTuple):
    text: str
    at: float  # by the clock, which also runs while the PC sleeps


class Proposal(NamedTuple):
    """A figure that is filled in, for the operator to confirm or to change."""

    text: str
    minutes_ago: int


class LastAnswers:
    """The room and the warm-up as last given at each bench. Nothing about a DUT is kept."""

    def __init__(self) -> None:
        self._given: dict[Bench, dict[str, _Given]] = {}

    def keep(self, bench: Bench, typed: Mapping[str, str], *, closes_a_run: bool) -> None:
        given = self._given.setdefault(bench, {})
        if not closes_a_run and "warm_up" not in self.proposals(bench):
            given.pop("warm_up", None)  # the bench may have been switched off meanwhile
        for key, text in typed.items():
            given.pop(key, None)
            if not sound_answer(key) and not breach_by(key, WORDING[key][1](text)):
                given[key] = _Given(text, time.time())

    def proposals(self, bench: Bench) -> dict[str, Proposal]:
        found, now, given = {}, time.time(), self._given.get(bench, {})
        last_seen = max((each.at for each in given.values()), default=0.0)
        for key, (text, at) in given.items():
            if at <= now and now - (at if key in ROOM else last_seen) <= RECENT:
                grown = f"{(WORDING[key][1](text) + now - at) // 60:.0f} min" if key == "warm_up" else text
                found[key] = Proposal(grown, int(now - at) // 60)
        return found
