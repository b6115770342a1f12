"""Twins of models that no job can choose, with the habits in which they differ."""

from typing import ClassVar

from harness.sim.meters import DRIFTED_ZERO, U2000, Nrp
from harness.sim.scpi import OUT_OF_RANGE, UNDEFINED, ScpiError, number
from harness.sim.vnas import Ena, Znb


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


class NrpZ(Nrp):
    """An NRP-Z sensor: no `*OPC?` or `*CLS`, one command a message, and 1 for OFF and 2 for ON."""

    identity = "ROHDE&SCHWARZ,NRP-Z21,{serial},{firmware}"

    def respond(self, message):
        return self.queue(*UNDEFINED) if ";" in message else super().respond(message)

    def execute(self, header, suffix, argument):
        if header in ("*OPC?", "*CLS", "STAT:OPER:MEAS:COND?") or header.startswith("UNIT"):
            raise ScpiError(*UNDEFINED)
        if header == "STAT:OPER:COND?":
            return "0"
        reply = super().execute(header, suffix, argument)
        return str(int(reply) + 1) if header.endswith((":STAT?", ":AUTO?", ":CONT?")) else reply


class E5062A(Ena):
    """It gives -5 to +10 dBm less its attenuator, and has no query for a trace by its number."""

    identity = "Agilent Technologies,E5062A,{serial},{firmware}"
    defaults: ClassVar[dict[str, str]] = {
        **Ena.defaults,
        "SOUR:POW:ATT": "0",
        "CALC:FORM": "MLOG",
        "CALC:SMO:STAT": "0",
        "CALC:MATH:FUNC": "NORM",
    }
    lacks = ()

    def commands(self):
        return super().commands() | {
            "CALC:DATA:SDAT?": lambda n, _: self.data(),
            "CALC:DATA:FDAT?": lambda n, _: self.data() if self.get("CALC:FORM") == "POL" else "-30,0",
        }

    def execute(self, header, suffix, argument):
        if header.startswith(("CALC:TRAC", *self.lacks)):
            raise ScpiError(*UNDEFINED)
        if header == "SOUR:POW" and not -5 <= number(argument) + number(self.get("SOUR:POW:ATT")) <= 10:
            raise ScpiError(*OUT_OF_RANGE)
        return super().execute(header, suffix, argument)


class Zva(Znb):
    """A simulated R&S ZVA."""

    identity = "Rohde&Schwarz,ZVA24-2Port,{serial},{firmware}"

    def label(self) -> str:
        doubtful = self.corrected() and number(self.get("SENS:BAND")) != self.calibration.bandwidth
        return "Ca?" if doubtful else super().label()
