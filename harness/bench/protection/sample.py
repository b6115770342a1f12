"""A reading, with how far the truth may lie from it. Every rule judges by those bounds."""

import math
from typing import NamedTuple

from harness.job.data.files import Point
from harness.metrology.ratio import Reading
from harness.units import to_db, to_watts

SIGMAS = 4  # noise passes this once in 16,000 readings
BLANK = 1e-10  # W; a meter that has nothing to show gives 0, or its lowest figure in dBm
_FEWEST_DIGITS = 10  # steps of a display; a lower reading tells little


class Indication(NamedTuple):
    """What one sensor showed, and what is known of its errors. All is in watts."""

    watts: float
    step: float = 0.0  # between two replies that the meter can give
    noise: float = 0.0  # the standard deviation of one reading
    offset: float = 0.0  # what it showed with RF off, after its zero
    offset_noise: float = 0.0  # the standard deviation of that figure

    @property
    def net(self) -> float:
        return self.watts - self.offset

    @property
    def margin(self) -> float:
        """The most by which noise and the last digit can have moved `net`."""
        return SIGMAS * math.hypot(self.noise, self.offset_noise) + self.step / 2

    @property
    def least(self) -> float:
        return max(self.net - self.margin, 0.0)

    @property
    def most(self) -> float:
        return max(self.net, 0.0) + self.margin

    @property
    def sees_a_signal(self) -> bool:
        return self.least > 0 and not self.is_blank

    @property
    def is_clear(self) -> bool:
        """Whether it also has enough digits to judge a connection by."""
        return self.sees_a_signal and self.watts >= _FEWEST_DIGITS * self.step

    @property
    def is_blank(self) -> bool:
        """A bare zero, as a sensor gives below its range. It bounds nothing."""
        return 0 <= self.watts < BLANK and self.margin < BLANK

    @property
    def relative_offset(self) -> float:
        """The half-width of what the zero has left in it."""
        return (abs(self.offset) + self.offset_noise / 2) / self.watts

    def over(self, factor: float) -> "Indication":
        return Indication(0.0) if self.is_blank else Indication(*(each / factor for each in self))


class Sample(NamedTuple):
    """One reading on the test port, with the monitor's and the setting at which it was taken."""

    point: Point
    dbm: float
    shown: Indication
    monitor: Indication | None
    by_the_sensor: Indication  # the power at the test port, as this sensor tells it
    at_port: Indication  # the same, by the sensor that sets the level: this one, or a feedthrough standard
    events: list[int]  # the journal's numbers of the reading, and of the monitor's

    @property
    def reading(self) -> Reading:
        return Reading(self.shown.watts, self.monitor.watts if self.monitor else None)

    @property
    def incident(self) -> float:
        return self.at_port.net

    @property
    def gain(self) -> float:
        """From the generator to the test port, as a ratio."""
        return self.incident / to_watts(self.dbm)

    @property
    def _all_shown(self) -> list[Indication]:
        return [each for each in (self.shown, self.monitor) if each and each.watts > 0]

    @property
    def relative_noise(self) -> float:
        """Of this reading over the monitor's, as a standard deviation."""
        return math.hypot(*(each.noise / each.watts for each in self._all_shown))

    @property
    def relative_offset(self) -> float:
        """The half-width of what the zeros have left in it. No number of readings lessens that."""
        return math.hypot(*(each.relative_offset for each in self._all_shown))

    @property
    def relative_step(self) -> float:
        return sum(each.step / each.watts for each in self._all_shown)

    def setting_for(self, watts: float) -> float:
        """On a linear path."""
        return self.dbm + to_db(watts / self.incident)
