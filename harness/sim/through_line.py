"""Simulated through-line wattmeters. Each is left showing something other than the forward power at its input."""

import math
import re
from typing import ClassVar

from harness.sim.scpi import OUT_OF_RANGE, Handler, ScpiError, Twin, number
from harness.sim.world import Sensor, World

_THROUGH = 0.985  # of the power, from the source connector to the load connector
_DRIFTED_ZERO = 0.02  # W
_FORWARD, _ABSORBED = "POW:FORW:AVER", "POW:ABS:AVER"


class ThroughLineTwin(Twin):
    """A meter with one through-line sensor."""

    full_scale = 1200.0  # W

    def __init__(self, world: World, name: str) -> None:
        self.sensor: Sensor = next(each for (meter, _), each in world.on_cable.items() if meter == name)
        self.zero_error = _DRIFTED_ZERO
        super().__init__(world, name)

    def meddle(self) -> None:
        self.leave_untidy()

    def waves(self, averages: int = 4) -> tuple[float, float]:
        """The forward and the reverse power at its input. Both are 0 below its range."""
        self.busy += self.world.spec.reading_time
        forward = self.world.reading(self.sensor, averages)
        return forward, forward * abs(self.sensor.true_reflection(self.world.frequency)) ** 2

    def zero(self) -> bool:
        if self.world.incident(self.sensor) > 1e-6:
            return False
        self.world.zero(self.sensor)
        self.zero_error = 0.0
        return True


class Nrt(ThroughLineTwin):
    """A simulated R&S NRT. A reset puts its plane at the load."""

    identity = "Rohde & Schwarz,NRT,{serial},{firmware}"
    signed = False
    defaults: ClassVar[dict[str, str]] = {
        "INP:PORT:POS": "LOAD",
        "INP:PORT:OFFS": "0",
        "INP:PORT:SOUR": "1",
        "INP:PORT:SOUR:AUTO": "1",
        "UNIT:POW": "DBM",
        "UNIT:POW:REL:STAT": "0",
        "SENS:FREQ": "1E9",
        "SENS:FUNC": f'"{_FORWARD}"',
        "SENS:AVER:COUN": "1",
        "SENS:AVER:COUN:AUTO": "1",
    }
    survives_reset = ("INP:PORT:OFFS", "SENS:FUNC", "CALC:CHAN:FEED")
    unconfirmed = ("CAL:ZERO", "UNIT:POW:REL:STAT", "SENS:AVER:COUN", "SENS:AVER:COUN:AUTO", "STAT:QUES:COND?")
    _measured = (0.0, 0.0)

    def commands(self) -> dict[str, Handler]:
        return {
            "*WAI": lambda n, _: None,
            "TRIG": lambda n, _: self._trigger(),
            "CAL:ZERO": lambda n, _: self._zero(),
            "SENS:FUNC:OFF:ALL": lambda n, _: None,
            "SENS:DATA?": lambda n, function: self._data(function),
            "READ?": lambda n, _: "#18\x00\x00\x80@\xcd\xcc\xcc>",
            "STAT:QUES:COND?": lambda n, _: str(8 * (self._measured[0] > self.full_scale)),
        }

    def leave_untidy(self) -> None:
        left = {"INP:PORT:POS": "LOAD", "INP:PORT:OFFS": "0.2", "SENS:FUNC": _ABSORBED, "CALC:CHAN:FEED": _ABSORBED}
        self.settings |= {(header, self.sensor.spec.channel): value for header, value in left.items()}

    def execute(self, header: str, suffix: int, argument: str) -> str | None:
        lowest, highest = self.sensor.spec.band
        if header == "SENS:FREQ" and not lowest <= number(argument) <= highest:
            raise ScpiError(*OUT_OF_RANGE)
        return super().execute(header, suffix, argument)

    def setting(self, header: str) -> str:
        return self.get(header, self.sensor.spec.channel)

    def function(self) -> str:
        return self.setting("SENS:FUNC").strip("\"'")

    def _zero(self) -> None:
        if not self.zero():
            raise ScpiError(-200, "Execution error;RF present")

    def _trigger(self) -> None:
        forward, reverse = self.waves(int(number(self.setting("SENS:AVER:COUN"))))
        cable = 10 ** (number(self.setting("INP:PORT:OFFS")) / 10)
        plane = cable if self.setting("INP:PORT:POS") == "SOUR" else _THROUGH / cable
        gain = plane / self.sensor.stored_factor(number(self.setting("SENS:FREQ")))
        self._measured = ((forward + self.zero_error) * gain if forward else 0.0, reverse * gain)

    def _data(self, function: str) -> str:
        if function and function.strip("\"'") != self.function():
            raise ScpiError(-221, "Settings conflict")
        forward, reverse = self._measured
        shown = min(forward - reverse * (self.function() == _ABSORBED), self.full_scale)
        if self.setting("UNIT:POW") == "DBM":
            shown = 10 * math.log10(shown) + 30 if shown > 0 else -9.9e37
        return f"{shown:+.5E}" if function else f"{shown:+.5E},{reverse:+.5E}"


class Nrt2(Nrt):
    """A simulated R&S NRT2."""

    identity = "Rohde&Schwarz,NRT2,{serial},{firmware}"
    defaults: ClassVar[dict[str, str]] = {**Nrt.defaults, "CALC:CHAN:FEED": f"'{_FORWARD},POW:REV'"}
    aliases: ClassVar[dict[str, str]] = {"TRIG:IMM": "TRIG"}

    def function(self) -> str:
        return self.get("CALC:CHAN:FEED").strip("\"'").partition(",")[0]


class BirdTwin(ThroughLineTwin):
    """Speaks no SCPI, but for the two commands by which a rehearsal moves a sensor."""

    termination = b"\r\n"

    def respond(self, message: str) -> str | None:
        if message.startswith(("SIM:", "*OPC?")):
            return super().respond(message)
        return self.answer(message.strip().upper())

    def answer(self, message: str) -> str | None:
        raise NotImplementedError

    def who(self) -> str:
        self.serial = self.sensor.spec.serial
        return super().respond("*IDN?") or ""


class Bird4421(BirdTwin):
    """A simulated Bird 4421 on RS-232, with 3½ digits. It is left showing reflected power, with no prefixes."""

    identity = "-4420-{firmware}-RS232"

    def leave_untidy(self) -> None:
        self._function, self._has_prefixes, self._holds_its_range = "RC", False, True

    def answer(self, message: str) -> str | None:
        commands = re.findall(r"ENT|[FR]C|R(?:YY|NN)|P[YN]|Y[TON]|[TU]\d", message)
        if "".join(commands) != message:
            return None
        for command in commands:
            self._function = command if command in ("FC", "RC") else self._function
            self._has_prefixes = {"PY": True, "PN": False}.get(command, self._has_prefixes)
            self._holds_its_range = {"RNN": True, "RYY": False}.get(command, self._holds_its_range)
        if "ENT" not in commands:
            return None
        return self.who() if "U2" in commands else self._reading()

    def _reading(self) -> str:
        watts = self.waves()[self._function == "RC"]
        if watts <= 0:
            state, shown = "U", ".000W"
        elif watts > (1.999 if self._holds_its_range else self.full_scale):
            state, shown = "O", "199.9W"
        else:
            value, unit = (watts / 1000, "kW") if watts >= 199.95 else (watts, "W")
            state, shown = "N", f"{value:.{3 if value < 1.9995 else 2 if value < 19.995 else 1}f}{unit}"
        return f"{state}{self._function} {shown}" if self._has_prefixes else shown


class Bird5012(BirdTwin):
    """A simulated Bird 5012. It is left in dBm with an offset, and a new set-up shows only in its third sample."""

    identity = "5012D,20200131,{firmware}"
    full_scale = 150.0
    _is_awake = _was_checked = False

    def leave_untidy(self) -> None:
        self._set_ups = [(0.2, 6)]  # the offset in dB, and the unit's code

    def answer(self, message: str) -> str | None:
        command, *arguments = message.split(",")
        if command == "I":
            was_awake, self._is_awake = self._is_awake, True
            return f"{self.who()}\r\nrs232" if was_awake else "NAK"
        if command == "S":
            return f"S,{self.sensor.spec.serial}"
        if command == "F":
            self._was_checked = True
            return "F,ACK"
        if command == "G" and self._was_checked and len(arguments) == 5:
            self._set_ups = [self._set_ups[0]] * 2 + [(float(arguments[1]), int(arguments[3], 16))]
            return "G,1.50000e+02,ACK"
        if command == "Z":
            return "Z,00,ACK" if self.zero() else "Z,02,NAK"
        return self._sample() if command == "T" else "NAK"

    def _sample(self) -> str:
        offset, unit = self._set_ups.pop(0) if len(self._set_ups) > 1 else self._set_ups[0]
        forward, reverse = self.waves()
        state = "NAK" if forward > self.full_scale else "ACK"
        forward = min(forward + self.zero_error, self.full_scale) * 10 ** (offset / 10) if forward else 0.0
        if unit == 6:
            forward = 10 * math.log10(max(forward, 1e-3)) + 30
        return (
            f"T,0.00000e+00,2.50000e+01,{forward:.5e},{reverse:.5e},0.00000e+00,4.50000e+03,01,{unit:02},0,0,0,,{state}"
        )
