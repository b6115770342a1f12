"""Twins of models that no job can choose, with the habits in which they differ."""

from typing import ClassVar

from harness.sim.meters import DRIFTED_ZERO, U2000
from harness.sim.scpi import UNDEFINED, ScpiError, number
from harness.sim.vnas import Znb


class U2000X(U2000):
    """A peak model: it resets to its peak detector, zeroes by itself, and has no duty cycle."""

    identity = "Keysight Technologies,U2021XA,{serial},{firmware}"
    defaults: ClassVar[dict[str, str]] = {
        **U2000.defaults,
        "SENS:DET:FUNC": "NORM",
        "CAL:ZERO:AUTO": "1",
        "CAL:AUTO": "1",
    }
    unconfirmed = ("CALC:GAIN:STAT", "SENS:DET:FUNC?", "CAL:ZERO:AUTO?", "CAL:AUTO?")

    def execute(self, header: str, suffix: int, argument: str) -> str | None:
        if header.startswith("SENS:CORR:DCYC"):
            raise ScpiError(*UNDEFINED)
        if header == "CAL:ZERO:AUTO" and argument.upper() != "ONCE":
            self.settings[header, 1] = "0" if argument.upper() in ("0", "OFF") else "1"
            return None
        return super().execute(header, suffix, argument)

    def gain(self, channel: int) -> float:
        """The sizes are invented."""
        return super().gain(channel) * (1 if self.get("SENS:DET:FUNC") == "AVER" else 1.02)

    def initiate(self, channel: int) -> None:
        if self.is_on("CAL:ZERO:AUTO") or self.is_on("CAL:AUTO"):
            self.offsets[channel] = DRIFTED_ZERO  # its own zero replaces the one made at the port
        super().initiate(channel)


class Zva(Znb):
    """A simulated R&S ZVA."""

    identity = "Rohde&Schwarz,ZVA24-2Port,{serial},{firmware}"

    def label(self) -> str:
        doubtful = self.corrected() and number(self.get("SENS:BAND")) != self.calibration.bandwidth
        return "Ca?" if doubtful else super().label()
