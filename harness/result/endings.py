"""Which of a run's certificates no longer hold, and why."""

from typing import NamedTuple

from harness.journal.events import Event, Issued, Replaced, Withdrawn, last_of, of_kind
from harness.words import Words, words

WITHDRAWN, REPLACED = "withdrawn", "replaced"
STATES = {WITHDRAWN: Words("ĐÃ THU HỒI", "WITHDRAWN"), REPLACED: Words("ĐÃ BỊ THAY THẾ", "REPLACED")}


class Ending(NamedTuple):
    """How a certificate ceased to hold."""

    state: str
    words: Words


def withdrawn(number: str, day: object, by: str, reason: str) -> Ending:
    text = words(
        "Giấy chứng nhận {number} ĐÃ THU HỒI ngày {day}, bởi {by}: {reason}",
        "Certificate {number} was WITHDRAWN on {day}, by {by}: {reason}",
        number=number,
        day=day,
        by=by,
        reason=reason,
    )
    return Ending(WITHDRAWN, text)


def replaced(number: str, successor: str) -> Ending:
    text = words(
        "Giấy chứng nhận {number} ĐÃ BỊ THAY THẾ bởi giấy số {successor}.",
        "Certificate {number} was REPLACED by certificate {successor}.",
        number=number,
        successor=successor,
    )
    return Ending(REPLACED, text)


def endings(events: list[Event]) -> dict[str, Ending]:
    """By number. One that was both withdrawn and replaced counts as withdrawn."""
    issues = of_kind(events, Issued)
    own = {each.number for each in issues}
    return {
        **{old: replaced(old, each.number) for each in issues if (old := each.replaces) and old in own},
        **{each.number: replaced(each.number, each.successor) for each in of_kind(events, Replaced)},
        **{each.number: withdrawn(each.number, each.on, each.by, each.reason) for each in of_kind(events, Withdrawn)},
    }


def last_ending(events: list[Event]) -> Ending | None:
    """That of the run's last certificate."""
    last = last_of(events, Issued)
    return endings(events).get(last.number) if last else None
