"""One reading of the sensor on the test port, with the monitor's and the generator's setting."""

from typing import NamedTuple

from harness.job.data.files import Point
from harness.metrology.ratio import Reading
from harness.units import to_db, to_watts


class Sample(NamedTuple):
    """One reading on the test port, with the monitor's and the setting at which it was taken."""

    point: Point
    dbm: float
    reading: Reading
    incident: float  # W at the test port, as far as this sensor can tell
    events: list[int]  # the journal's numbers of the reading, and of the monitor's
    faint: bool  # even a sound set-up shows too few digits on this hand-read display
    by_the_dut: float | None = None  # with a feedthrough standard, which gives `incident`: the same as the DUT tells it

    @property
    def as_the_dut_tells_it(self) -> "Sample":
        return self if self.by_the_dut is None else self._replace(incident=self.by_the_dut)

    @property
    def digit(self) -> float:
        """What the last digit of a hand-read display is worth, in dB."""
        return to_db(1 + self.reading.resolution / self.reading.power) if self.reading.power > 0 else 0.0

    @property
    def gain(self) -> float:
        """From the generator to the test port, as a ratio."""
        return self.incident / to_watts(self.dbm)

    def setting_for(self, watts: float) -> float:
        """On a linear path."""
        return self.dbm + to_db(watts / self.incident)
