"""What these tests share in place of time and instruments."""

from harness.bench.protection.rf_marker import RfMarker
from harness.instruments.link import LinkLost
from harness.instruments.scpi import InstrumentError
from harness.words import Words

LINK_DOWN = LinkLost(Words("-", "does not answer"))
REFUSED = InstrumentError(Words("-", "reads back as something else"))


class Clock:
    """In place of the module `time`."""

    def __init__(self):
        self.now = 1000.0

    def monotonic(self):
        return self.now

    def sleep(self, seconds):
        self.now += seconds
        assert self.now < 10_000, "it never ends"


def in_turn(*outcomes):
    """A mock's `side_effect`: it raises or calls each outcome in turn, and after that it just works."""
    left = list(outcomes)

    def effect(*_):
        outcome = left.pop(0) if left else None
        if isinstance(outcome, BaseException):
            raise outcome
        return outcome and outcome()

    return effect


def left_behind(generator):
    """The marker of a session that was killed with RF on."""
    marker = RfMarker(generator)
    marker.set()
    return marker
