"""What the job says of one sensor on one test port. The rules of this package judge by it."""

import math
from collections.abc import Callable
from typing import NamedTuple

from harness.bench.protection.level_limits import OVERSHOOT
from harness.bench.protection.sample import Indication
from harness.job.data.files import Point
from harness.units import from_db

_HIGHEST_FACTOR = 1.2
_NOMINAL_ATTENUATOR = 1.125  # it may have 0.5 dB less loss than its name says
_INTO_ITS_RANGE = 1.3
_USUAL_BLIND_LIMIT = 0.5  # W; through-line sensors begin at 0.3 W


class PortModel(NamedTuple):
    """A sensor on a path, as figures. Its functions take a frequency."""

    role: str  # "standard" or "dut"
    gain: float  # dB, the highest from the generator to the test port
    gain_spread: float  # dB
    response: Callable[[float], float]  # the sensor's reading over the power at the port
    max_power: Callable[[float], float]  # W at the port that the sensor survives
    monitor_share: Callable[[float], float]  # the monitor's power over that at the port
    monitor_max_power: float = math.inf
    may_exceed_its_room: bool = False  # see `may_read_high_by`
    is_feedthrough: bool = False  # then the monitor is the standard, and tells the level
    lowest_dbm: float = -math.inf  # of the generator
    highest_dbm: float = math.inf  # of the generator, or the path's `max_drive`
    range_begins: float = 0.0  # W, by the DUT's profile
    # W that a through-line DUT may be given in search of its range: all that may be on the port survives it
    search_limit: Callable[[float], float] | None = None
    by_hand: bool = False
    others_are_read: bool = False  # so a weaker sensor on the port in this one's place would show
    expansion: float = 1.0  # an amplifier's gain at the levels over that at a first signal, once a sweep has shown it

    def settable(self, dbm: float) -> float:
        """In steps of 0.02 dB, as some generators round to those."""
        steps = round(dbm * 50) if dbm < self.highest_dbm - 0.01 else math.floor(self.highest_dbm * 50 + 1e-6)
        return max(steps / 50, self.lowest_dbm)

    def may_read_high_by(self, point: Point) -> float:
        """The factor of a DUT's reading that is taken for its own K, and not for more power.

        A standard that is mated badly looks the same, so it is only as much as `max_power` has room for. More is
        allowed where a monitor watches the source, and the DUT has an attenuator whose loss is only nominal.
        """
        if self.role != "dut":
            return 1.0
        room = self.max_power(point.frequency) / (point.level * OVERSHOOT)
        return min(max(room, _NOMINAL_ATTENUATOR if self.may_exceed_its_room else 1.0), _HIGHEST_FACTOR)

    def ceiling(self, point: Point) -> float:
        """The highest nominal power of a first signal.

        `gain` is the path's highest, so a through-line DUT may still be below its range when that gives the level.
        """
        if not self.search_limit:
            return point.level
        surely_in_range = self.range_begins * _INTO_ITS_RANGE * from_db(self.gain_spread)
        return max(point.level, min(surely_in_range, self.search_limit(point.frequency)))

    def has_reached_its_range(self, power: float) -> bool:
        return power > self.range_begins * _INTO_ITS_RANGE

    def blind_limit(self, role: str, point: Point, shown: Indication) -> float:
        """The nominal power up to which a sensor that shows nothing may still be below its range."""
        if role != "dut":
            return min(point.level / 10, _USUAL_BLIND_LIMIT) if shown.is_blank else 0.0
        unstated = 0.0 if self.by_hand else _USUAL_BLIND_LIMIT  # a person can see that a display is under its range
        if shown.is_blank and self.others_are_read:  # an absent sensor shows noise, and not a bare zero
            unstated *= from_db(self.gain_spread)
        return min(self.ceiling(point), max(unstated, 2 * self.range_begins * from_db(self.gain_spread)))
