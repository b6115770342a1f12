"""The step between two replies of a meter, learned from the replies themselves."""

import math
from decimal import Decimal

from harness.units import from_db, to_dbm

_DECIBEL_STEPS = (0.1, 0.05, 0.02, 0.01, 0.005, 0.002, 0.001)
_FEWEST_DIGITS, _FINE = 3, 7
_ENOUGH_REPLIES = 30


class ReplyStep:
    """The coarsest step that every reply so far fits: in dB, in significant digits, or at a fixed decimal place."""

    def __init__(self) -> None:
        self._replies: set[float] = set()
        self._digits = _FEWEST_DIGITS
        self._last_place = math.inf
        self._decibels = 0.0

    def add(self, watts: float) -> None:
        if not watts or (self._digits >= _FINE and not self._decibels):
            return
        _, digits, exponent = Decimal(f"{watts:.11e}").normalize().as_tuple()
        self._digits = max(self._digits, len(digits))
        self._last_place = min(self._last_place, 10.0 ** int(exponent))
        if watts > 0 and len(self._replies) < _ENOUGH_REPLIES:
            self._replies.add(watts)
            self._decibels = next(filter(self._fits, _DECIBEL_STEPS), 0.0)

    def _fits(self, step_db: float) -> bool:
        """A reply in watts has been rounded once more."""
        rounding_db = 22 * 10.0 ** -min(self._digits, 9)
        off_the_grid = (abs(math.remainder(to_dbm(watts), step_db)) for watts in self._replies)
        return rounding_db < step_db / 4 and max(off_the_grid) <= rounding_db

    def at(self, watts: float) -> float:
        """In watts; 0 where it is too fine to matter, or not known."""
        if not watts:
            return 0.0
        in_decibels = abs(watts) * (from_db(self._decibels) - 1)
        if self._digits >= _FINE:
            return in_decibels
        last_digit = 10.0 ** (math.floor(math.log10(abs(watts))) - self._digits + 1)
        return max(in_decibels, last_digit, self._last_place)
