"""What the job says of one sensor on one test port. The rules of this package judge by it."""

import math
from collections.abc import Callable
from typing import NamedTuple


class PortModel(NamedTuple):
    """A sensor on a path, as figures. Its functions take a frequency."""

    role: str  # "standard" or "dut"
    gain: float  # dB, the highest from the generator to the test port
    gain_spread: float  # dB
    response: Callable[[float], float]  # the sensor's reading over the power at the port
    max_power: Callable[[float], float]  # W at the port that the sensor survives
    monitor_share: Callable[[float], float]  # the monitor's power over that at the port
    monitor_max_power: float = math.inf
    is_feedthrough: bool = False  # then the monitor is the standard, and tells the level
    lowest_dbm: float = -math.inf  # of the generator

    def settable(self, dbm: float) -> float:
        """In steps of 0.02 dB, as some generators round to those."""
        return max(round(dbm * 50) / 50, self.lowest_dbm)
