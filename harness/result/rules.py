"""The versions of the rules. A run is judged by those that it was made under, and all that differs stands here.

To change what is refused or computed, add a version. Never edit one that was released.
"""

from dataclasses import dataclass

from harness.job import checks
from harness.journal.events import Event, SittingBegun, of_kind


@dataclass(frozen=True)
class Rules:
    version: int
    checks: tuple[checks.Check, ...]  # what refuses a job


FIRST = Rules(1, checks.CHECKS)

TODAY = FIRST
VERSIONS = {rules.version: rules for rules in (FIRST,)}


def version_of(events: list[Event]) -> int:
    """The last sitting's: an unfinished run that is resumed earns its verdict under the rules of that day."""
    return of_kind(events, SittingBegun)[-1].rules
