"""The generator, behind the rules that keep sensors alive."""

import math
from collections.abc import Iterator, Sequence
from contextlib import AbstractContextManager, contextmanager, nullcontext, suppress

from harness.bench.protection.rf_marker import RfMarker
from harness.bench.protection.watchdog import Watchdog
from harness.bench.station.links import SIMULATOR_SIGNATURE
from harness.bench.station.manual import ManualGenerator
from harness.bench.station.setup_state import Disturbed, SetupState
from harness.errors import BenchFault, WrongSetup
from harness.instruments.described_generator import DescribedGenerator
from harness.instruments.generator import ScpiGenerator
from harness.instruments.roles import Generator, Identity
from harness.instruments.scpi import InstrumentError
from harness.job.model.bench import RfPath
from harness.operator import status
from harness.system import interrupts
from harness.words import figure, words

_TRIES = 3


class RfSource:
    """The generator as a measurement uses it: RF goes on only when it is marked and watched."""

    def __init__(
        self,
        driver: Generator,
        setup: SetupState | None = None,
        watchdog: Watchdog | None = None,
        marker: RfMarker | None = None,
    ) -> None:
        """A generator that a person sets has no `setup`, and no watchdog could switch it off."""
        self.by_hand = isinstance(driver, ManualGenerator)
        self.may_be_on = bool(marker and marker.was_left_set)
        self._marker = marker
        self._is_identified = False
        self.lowest, self.highest = -math.inf, math.inf
        self.driver = driver
        self._setup = setup
        self._watchdog = watchdog
        self._on = False
        self._frequency: float | None = None
        self._dbm: float | None = None
        self._lowest_tried = math.inf
        self._floor_found = -math.inf

    def identify(self) -> Identity:
        """Nothing else is sent to an instrument that has not shown itself to be the generator."""
        identity = self.driver.identify()
        self._is_identified = self.may_be_on = True  # as its last user left it
        if SIMULATOR_SIGNATURE in str(identity):
            self._marker = None  # a rehearsal must not alarm the lab
        return identity

    def start_watchdog(self) -> None:
        if self._watchdog:
            self._watchdog.start()

    def configure(self, frequencies: Sequence[float] = ()) -> None:
        """Also tries the lowest and the highest frequency, while RF is off."""
        if self._setup:
            self._setup.link.was_reset = False  # only a reset undoes what no driver knows of
            self._setup.establish(self._set_up)
        else:
            self._set_up()
        for frequency in (*frequencies[-1:], *frequencies[:1]):
            self.driver.set_frequency(frequency)

    def _set_up(self) -> None:
        self.off()
        self._frequency = self._dbm = None
        lowest, self.highest = self.driver.configure()
        self.lowest = max(lowest, self._floor_found)

    def find_floor(self, wanted: float, at_most: float) -> None:
        """A generator that does not tell its lowest level shows it by refusing one. RF is off."""
        if math.isfinite(self.lowest):
            return
        higher = range(5 * math.ceil(wanted / 5), math.floor(at_most), 5)
        for dbm in (wanted, *higher, math.floor(at_most * 100) / 100):
            with suppress(InstrumentError):
                self._set_level(round(dbm, 2))
                if dbm != wanted:
                    self.lowest = self._floor_found = dbm
                return
        self.lowest = math.inf

    def park(self, dbm: float) -> None:
        """RF off, at the lowest level, or at `dbm` if that is not known. Cables are about to be moved."""
        self.off()
        if not self.by_hand:
            self._set_level(self.lowest if math.isfinite(self.lowest) else round(dbm, 2))

    def require(self, dbm: float, path: RfPath | None = None) -> None:
        """A generator may clip a level beyond its range, and apply it."""
        if path and dbm > path.max_drive_dbm:
            raise WrongSetup(
                words(
                    "Tuyến '{path}' cần {needed} từ máy tạo sóng, vượt 'max_drive' {most}. "
                    "Hãy kiểm tra bộ khuếch đại và cáp, hoặc giảm mức.",
                    "The path '{path}' needs {needed} from the generator, above its 'max_drive' of {most}. "
                    "Check the amplifier and the cables, or lower the level.",
                    path=path.name,
                    needed=figure(dbm, "dBm", ".1f"),
                    most=figure(path.max_drive_dbm, "dBm"),
                )
            )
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
        """Call it only within `rf_allowed`. True if anything changed."""
        interrupts.check()
        if self._setup and not self._setup.holds:
            self.configure()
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
            self.driver.set_frequency(frequency)
            self._frequency = frequency
        if dbm != self._dbm:
            self._set_level(dbm)
        if not self._on:
            self._switch_on()
        interrupts.check()
        self.driver.check()
        return True

    def _switch_on(self) -> None:
        if self._watchdog:
            self._watchdog.arm()
        if self._marker:
            self._marker.set()
        self.may_be_on = True
        status.show(rf="on")
        self.driver.switch_on()
        self._on = True

    def _set_level(self, dbm: float) -> None:
        self._dbm = None
        self.driver.set_level(dbm)
        self._dbm, self._lowest_tried = dbm, min(dbm, self._lowest_tried)

    def excused(self, seconds: float) -> AbstractContextManager[None]:
        """For a wait with RF on that is meant, and no hang."""
        return self._watchdog.excused(seconds) if self._watchdog else nullcontext()

    def require_undisturbed(self) -> None:
        if self._watchdog and self._watchdog.has_stepped_in():
            self._on = False
            raise Disturbed
        if self._setup:
            self._setup.require_same_link()

    def _gives_what_was_set(self) -> bool:
        driver = self.driver
        if not isinstance(driver, ScpiGenerator | DescribedGenerator) or self._frequency is None or self._dbm is None:
            return True  # a lab's own driver cannot say
        return driver.still_gives(self._frequency, self._dbm)

    def require_as_set(self) -> None:
        if not self._gives_what_was_set():
            raise Disturbed

    def survived_the_question(self) -> bool:
        """After a hand reading. One that was read back whole need not be switched off and set up again."""
        self.require_undisturbed()
        if not isinstance(self.driver, ScpiGenerator) or not self._setup:
            return self._gives_what_was_set()
        if survived := self._gives_what_was_set() and self.driver.still_plain():
            self._setup.renew()
        return survived

    def confirm_output(self) -> None:
        """After a point's last reading: it must still be levelled, and as it was set."""
        self.require_as_set()
        self.driver.check()
        self.require_undisturbed()

    def _switch_off(self) -> None:
        try:
            self.driver.switch_off()
        except InstrumentError:  # it answers, but not that it is off
            self.may_be_on = True
            raise
        if self._marker:
            self._marker.clear()
        self.may_be_on = False
        status.show(rf="off")
        if self._watchdog:
            self._watchdog.disarm()

    def off(self) -> None:
        """Returns only when RF was read back as off."""
        self._on = False
        if self.by_hand:
            self._switch_off()
            return
        with interrupts.Shield():
            for _ in range(_TRIES - 1):
                with suppress(BenchFault):
                    return self._switch_off()
            self._switch_off()

    def shut_down(self) -> bool:
        """For every exit: asks nobody, and never raises. True if RF is known to be off."""
        if self.by_hand:
            return not self.may_be_on
        self._on = False
        for _ in range(_TRIES if self._is_identified else 0):
            with suppress(Exception):
                self._switch_off()
                return True
        return False

    def leave_to_the_watchdog(self) -> None:
        """The last act of a session. The watchdog is dismissed only if RF cannot be on."""
        if self.may_be_on and self._is_identified:
            with suppress(BenchFault):
                if self._marker:
                    self._marker.set()
            if self._watchdog:
                self._watchdog.take_over()
        elif self._watchdog:
            self._watchdog.dismiss()

    @contextmanager
    def rf_allowed(self) -> Iterator[None]:
        """RF is off when the block ends, however it ends."""
        try:
            yield
        except BaseException as error:
            with interrupts.Shield():
                confirmed = self.shut_down()
            if not confirmed and self.by_hand and isinstance(error, Exception):
                self.off()
            raise
        self.off()
