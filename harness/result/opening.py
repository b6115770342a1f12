"""Clauses 5 and 6 come before the readings, in each sitting that measures."""

from harness.journal.events import Answered, ConnectionBegun, Event, ReflectionFinished, SittingBegun, Superseded

OPENING = ("temperature", "humidity", "condensation", "cleaned", "warm_up")
_LASTING = {"cleaned"}


def unopened_work(events: list[Event]) -> list[ConnectionBegun | ReflectionFinished]:
    """The connections and sweeps that stand, although their sitting had not yet had its opening answers."""
    answered: set[str] = set()
    work: dict[int, ConnectionBegun | ReflectionFinished] = {}  # by the event that would be named to drop it
    for event in events:
        match event:
            case SittingBegun():
                answered &= _LASTING
            case Answered() if event.moment == "start":
                answered.add(event.question)
            case ConnectionBegun() if not answered.issuperset(OPENING):
                work[event.n] = event
            case ReflectionFinished() if not answered.issuperset(OPENING):
                work[event.sweeps[0]] = event
            case Superseded():
                for number in (event.connection or 0, *event.readings[:1]):
                    work.pop(number, None)
    return list(work.values())


def any_order(events: list[Event]) -> list[ConnectionBegun | ReflectionFinished]:
    return []
