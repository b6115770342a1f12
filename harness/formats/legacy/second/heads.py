"""One head of a table, taken apart: the things that it names, its unit, its number and its coverage factor."""

import re
from collections.abc import Mapping
from functools import lru_cache
from typing import NamedTuple

from harness.formats.quantities import fold
from harness.words import unaccented

_UNITS = {
    "%", "%r.h.", "%rh", "-", "1", "abs", "c", "celsius", "db", "dbm", "dbw", "deg", "degc", "degree", "degrees",
    "do", "doc", "fraction", "ghz", "hz",
    "khz", "kw", "lin", "linear", "mhz", "mw", "mw/mw", "nw", "o", "oc", "pct", "percent", "phantram", "pw",
    "rad", "ratio", "rh", "tiso", "uw", "w", "w/w",
    "°", "°c",
}  # fmt: skip
# Outside brackets these would be words too.
_BARE_UNITS = _UNITS - {"1", "-", "o", "do", "c", "ratio", "tiso", "abs", "doc", "oc"}
_BRACKETS = re.compile(r"[(\[]([^()\[\]]*)[)\]]")
_COVERAGE = re.compile(r"\bk ?[=≈] ?([0-9]+(?:[.,][0-9]+)?)|([0-9]) ?-?(?:σ|sigma|sd\b)", re.IGNORECASE)
# They say nothing of the quantity: a level of confidence, a trace or channel, an instrument's model.
_ASIDES = re.compile(
    r"(?:\bp ?[=≈~] ?)?\b95(?:[.,][0-9]+)? ?%|(?:trc|trace|channel|ch|kenh|port) ?[0-9ab](?![a-z])"
    r"|\b[a-z]{1,3}-?[0-9]{4,}[a-z]?\b|\b[0-9]{4,}[a-z]\b"
)
_TOKEN = re.compile(r"s[12][12]|°c|[a-z]+|[0-9]+|[^\s!-$&-/:-@\[-`{-~–—]")
_LONGEST_NAME = 7  # words
_LONGEST_HEAD = 300


class Head(NamedTuple):
    """What one column's head says."""

    text: str
    things: frozenset[str]
    unknown: tuple[str, ...]  # words
    unit: str
    number: int | None  # as in "DUT 2"
    coverage: float | None


class Vocabulary:
    """The names that heads may use for each thing."""

    def __init__(self, names: Mapping[str, str]) -> None:
        """`names` holds each thing's names, with commas between. Those of "" add nothing to a head."""
        self.things = {fold(name): thing for thing, each in names.items() for name in each.split(",")}
        self.head = lru_cache(maxsize=256)(self._head)  # the search for the header asks about each cell many times

    def _head(self, text: str) -> Head:
        units: list[str] = []

        def take_unit(bracket: re.Match[str]) -> str:
            parts = [part for part in re.split("[,;]", bracket[1]) if part.strip()]
            units.extend(fold(part) for part in parts if fold(part) in _UNITS)
            return f" {' '.join(part for part in parts if fold(part) not in _UNITS)} "

        plain = unaccented(text[:_LONGEST_HEAD].replace("º", "°")).casefold().replace("μ", "u")
        stated = _COVERAGE.search(plain)
        plain = _BRACKETS.sub(take_unit, _ASIDES.sub(" ", _COVERAGE.sub(" ", plain)))
        things, others = self._named(_TOKEN.findall(plain))
        units = list(dict.fromkeys(units + [word for word in others if word in _BARE_UNITS]))
        units = [unit for unit in units if unit != "-"] or units  # a row of units has a dash where it adds none
        numbers = list(dict.fromkeys(word for word in others if word.isascii() and word.isdigit()))
        unknown = [word for word in others if word not in _BARE_UNITS and word not in numbers]
        return Head(
            " ".join(text.split()),
            frozenset(things) - {""},
            (*unknown, *units[1:], *numbers[1:]),
            units[0] if units else "",
            int(numbers[0]) if numbers else None,
            float((stated[1] or stated[2]).replace(",", ".")) if stated else None,
        )

    def _named(self, tokens: list[str]) -> tuple[list[str], list[str]]:
        """The longest name wins, so that "standard deviation" is no standard."""
        things, others, at = [], [], 0
        while at < len(tokens):
            lengths = range(min(_LONGEST_NAME, len(tokens) - at), 0, -1)
            length = next((n for n in lengths if "".join(tokens[at : at + n]) in self.things), 0)
            word = "".join(tokens[at : at + max(length, 1)])
            if length:
                things.append(self.things[word])
            elif len(word) > 3 and word[0] in self.things and word[1:] in self.things:  # PStd, Urho
                things += [self.things[word[0]], self.things[word[1:]]]
            else:
                others.append(word)
            at += max(length, 1)
        return things, others
