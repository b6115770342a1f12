"""The generator, behind the rules that keep sensors alive."""

import math
from collections.abc import Iterator, Sequence
from contextlib import contextmanager, suppress

from harness import interrupts
from harness.bench.manual import ManualGenerator
from harness.errors import BenchFault, WrongSetup
from harness.instruments.roles import Generator
from harness.words import figure, words

_TRIES = 3


class RfSource:
    def __init__(self, driver: Generator) -> None:
        self._driver = driver
        self.lowest, self.highest = -math.inf, math.inf
        self._on = False
        self._frequency: float | None = None
        self._dbm: float | None = None
        self._lowest_tried = math.inf

    def configure(self, frequencies: Sequence[float] = ()) -> None:
        """Also tries the lowest and the highest frequency, while RF is off."""
        self.off()
        self._frequency = self._dbm = None
        self.lowest, self.highest = self._driver.configure()
        for frequency in (*frequencies[-1:], *frequencies[:1]):
            self._driver.set_frequency(frequency)

    def require(self, dbm: float) -> None:
        """A generator may clip a level beyond its range, and apply it."""
        if not self.lowest <= dbm <= self.highest:
            raise WrongSetup(
                words(
                    "Cần {dbm} từ máy tạo sóng, nhưng dải mức hoặc giới hạn mức của nó là {low} ... {high}. "
                    "Hãy kiểm tra giới hạn đó và 'gain' của tuyến đo.",
                    "The generator must give {dbm}, but its range or its level limit is {low} ... {high}. "
                    "Check that limit, and the path's 'gain'.",
                    dbm=figure(dbm, "dBm", ".2f"),
                    low=figure(self.lowest),
                    high=figure(self.highest, "dBm"),
                )
            )

    def emit(self, frequency: float, dbm: float) -> bool:
        """Call it only within `session`. True if anything changed."""
        interrupts.check()
        if self._on and (frequency, dbm) == (self._frequency, self._dbm):
            return False
        self.require(dbm)
        if self._on and dbm < self._lowest_tried and math.isinf(self.lowest):
            self.off()  # with no known minimum, a lower level might be clipped upwards
        # The lower of the two levels is safe at both frequencies, whichever way the gain goes.
        if self._dbm is None or dbm < self._dbm:
            self._set_level(dbm)
        if frequency != self._frequency:
            self._frequency = None
            self._driver.set_frequency(frequency)
            self._frequency = frequency
        if dbm != self._dbm:
            self._set_level(dbm)
        if not self._on:
            self._driver.switch_on()
            self._on = True
        interrupts.check()
        self._driver.check()
        return True

    def _set_level(self, dbm: float) -> None:
        self._dbm = None
        self._driver.set_level(dbm)
        self._dbm, self._lowest_tried = dbm, min(dbm, self._lowest_tried)

    def check(self) -> None:
        self._driver.check()

    def off(self) -> None:
        """Returns only when RF was read back as off."""
        self._on = False
        if isinstance(self._driver, ManualGenerator):
            self._driver.switch_off()
            return
        with interrupts.Shield():
            for _ in range(_TRIES - 1):
                with suppress(BenchFault):
                    return self._driver.switch_off()
            self._driver.switch_off()

    def shut_down(self) -> bool:
        """For every exit: asks nobody, and never raises. True if RF is known to be off."""
        if isinstance(self._driver, ManualGenerator):
            return not self._driver.may_be_on
        self._on = False
        for _ in range(_TRIES):
            with suppress(Exception):
                self._driver.switch_off()
                return True
        return False

    @contextmanager
    def session(self) -> Iterator[None]:
        """RF is off when the block ends, however it ends."""
        try:
            yield
        except BaseException as error:
            with interrupts.Shield():
                confirmed = self.shut_down()
            if not confirmed and isinstance(self._driver, ManualGenerator) and isinstance(error, Exception):
                self.off()
            raise
        self.off()
