"""The Bird 4421, with a 4020-series through-line sensor. It speaks no SCPI."""

import re

from harness.instruments.link import Link
from harness.instruments.roles import Identity, MeterSetup, SensorInfo
from harness.instruments.scpi import NoValue, Scpi, UnderRange
from harness.instruments.through_line import OVER_RANGE, UNDER_RANGE, ThroughLine
from harness.words import words

_MODEL = r"\W*442[01]"  # its status words begin with the name of the series
# The manual also prints a point between the prefix and the value.
_READING = re.compile(r"NFC\s*(?:\.(?=\d*\.))?(?P<value>\d*\.(?P<decimals>\d+)|\d+)\s*(?P<prefix>[nuµmkK]?)W")
_PREFIXES = {"n": 1e-9, "u": 1e-6, "µ": 1e-6, "m": 1e-3, "": 1.0, "k": 1e3, "K": 1e3}
_SLOWEST_READING = 1.0  # s


def _with_trigger(link: Link, command: str) -> str:
    """On GPIB, being read triggers it. On RS-232 it waits for ENT."""
    return command if "GPIB" in link.resource.upper() else f"{command}ENT"


class _Link(Link):
    def _identity_query(self) -> tuple[str, float]:
        return _with_trigger(self, "U2"), self.timeout

    def _is_an_identity(self, reply: str) -> bool:
        return bool(re.match(_MODEL, reply))


class Bird4421(ThroughLine, Scpi):
    """A Bird 4421. Its sensor finds the frequency itself, and has no zero."""

    link_class = _Link
    termination = "\r\n"
    can_average = False
    last_digit = 0.0  # W; with 3½ digits, it changes with the range

    def identify(self) -> Identity:
        reply = self.link.query(_with_trigger(self.link, "U2"))
        self.admit(reply, bool(re.match(_MODEL, reply)))
        return Identity("Bird", "4421", firmware=reply)

    def configure(self, setup: MeterSetup) -> SensorInfo:
        """Forward watts, automatic range, prefixes, CR LF, and one reading for each request."""
        self.link.write("FCRYYPYYTT1")
        return SensorInfo()

    def zero(self) -> None:
        """It has none."""

    def read(self) -> float:
        """Only the prefix tells .000 and 199.9 from readings, so a reply without one is refused."""
        if (reply := self._measure()).startswith("OFC"):
            reply = self._measure()  # it may have been changing its range
        if reply.startswith("UFC"):
            raise self.fault(UNDER_RANGE, UnderRange)
        if reply.startswith("OFC"):
            raise self.fault(OVER_RANGE, NoValue)
        if not (found := _READING.fullmatch(reply)):
            problem = words(
                "trả lời '{reply}', không phải công suất tới tính bằng W",
                "answers '{reply}', which is no forward power in watts",
                reply=reply[:40],
            )
            raise self.fault(problem, NoValue)
        unit = _PREFIXES[found["prefix"]]
        self.last_digit = unit / 10 ** len(found["decimals"] or "")
        return float(found["value"]) * unit

    def _measure(self) -> str:
        return self.link.query(_with_trigger(self.link, "FC"), self.link.timeout + _SLOWEST_READING)
