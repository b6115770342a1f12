"""The HP 437B and 438A, which take two-letter codes and speak no SCPI."""

import re
from collections.abc import Callable
from typing import ClassVar

from harness.sim.meters import MeterTwin
from harness.sim.scpi import ScpiError, number

_DONE, _FAILED = 2, 8  # bits of the status byte
_POLLS_TO_FINISH = 2
_UNCALIBRATED = 1.04
_OVERLOAD, _NO_SENSOR, _BAD_FILTER, _BAD_CODE = 11, 31, 53, 91
_CODE = re.compile(r"(KB|OS|FM|CL|FR)([-+0-9.]+)(?:EN|GZ)|(TR|OF|DC|RL|LM|OC|LP)([0-9])|(\*[A-Z]{3}\??|ERR\?|.{2}D?)")


class HpMeter(MeterTwin):
    """A zero or a calibration ends only while the meter is left alone: any command aborts it."""

    corrections: ClassVar[dict[str, float]] = {"OF": 2.0, "DC": 4.0, "RL": 700.0}
    defaults: ClassVar[dict[str, str]] = {
        **dict.fromkeys((*corrections, "LM", "OC", "OS", "INIT:CONT"), "0"),
        "KB": "100",
        "TR": "3",
        "UNIT:POW": "DBM",
        "SENS:AVER:COUN": "4",
    }
    number_format = "+.4E"
    plain_codes: ClassVar[tuple[str, ...]] = ("RA",)  # those with no effect here

    def leave_untidy(self) -> None:
        self.settings |= {(code, n): value for code, value in (("KB", "93"), ("RL", "1")) for n in (1, 2)}
        self.calibration = {channel: _UNCALIBRATED**channel for channel in self.sensors}
        self.measured = self.entered = 1  # the channels
        self.status = self.entry_error = self.aborted = 0
        self._running: Callable[[], None] | None = None
        self._polls = 0

    def forget_sensor(self, channel: int) -> None:
        super().forget_sensor(channel)
        self.calibration[channel] = _UNCALIBRATED

    def gain(self, channel: int) -> float:
        return self.calibration[channel] * 100 / number(self.get("KB", channel))

    def serial_poll(self) -> int:
        self._polls += 1
        if self._running and self._polls >= _POLLS_TO_FINISH:
            finish, self._running = self._running, None
            try:
                finish()
                self.status |= _DONE
            except ScpiError:
                self.status |= _FAILED
        return self.status

    def respond(self, message: str) -> str | None:
        if message.startswith("SIM:"):
            return super().respond(message)
        if self._running:
            self._running, self.aborted = None, self.aborted + 1
        reply = None
        for match in _CODE.finditer(message.strip().upper()):
            reply = self.code(match[1] or match[3] or match[5], match[2] or match[4] or "")
        return reply

    def code(self, code: str, value: str) -> str | None:
        channel = self.entered
        if code == "SM":
            return self.status_message()
        if code in self.defaults:
            self.settings[code, channel] = value
            return self._reading() if (code, value) == ("TR", "2") else None
        if code == "LN":
            self.settings["UNIT:POW", 1] = "W"
        elif code == "CS":
            self.status = 0
        elif code == "FM" and (averages := self.averages(int(value))) in [2**k for k in range(10)]:
            self.settings["SENS:AVER:COUN", channel] = str(averages)
        elif code == "ZE":
            self._running, self._polls = lambda: self.zero(channel), 0
        elif code == "CL":
            self._running, self._polls = lambda: self._calibrate(channel, number(value)), 0
        elif code not in self.plain_codes:
            self.entry_error = _BAD_FILTER if code == "FM" else _BAD_CODE
        return None

    def averages(self, entered: int) -> int:
        return entered

    def error_reading(self, error: int) -> str:
        return f"+9.00{error}E+40"

    def status_message(self) -> str:
        error, self.entry_error = self.entry_error, 0
        in_db = int(self.get("UNIT:POW") != "W")
        return f"00{error:02d}0011111717{in_db}A{self.get('OC', self.entered)}{self.get('RL', self.entered)}00000"

    def _calibrate(self, channel: int, percent: float) -> None:
        if self.sensor(channel).port != "reference":
            raise ScpiError(3, "No reference")
        self.calibration[channel] = percent / 100

    def _reading(self) -> str:
        try:
            self.initiate(self.measured)
            reading = self.fetch(self.measured)
        except ScpiError:
            return self.error_reading(_NO_SENSOR)
        return self.error_reading(_OVERLOAD) if float(reading) > 1e37 else reading


class Hp437b(HpMeter):
    """A simulated HP 437B. A preset loads a cal factor from its table, and a reading may begin with `++`."""

    identity = "HEWLETT-PACKARD,437B,,{firmware}"
    defaults: ClassVar[dict[str, str]] = {**HpMeter.defaults, "KB": "97.5"}
    plain_codes = ("RA", "EX")

    def code(self, code: str, value: str) -> str | None:
        if code in ("*IDN?", "*RST", "*CLS"):
            return self.execute(code, 1, "")
        if code == "ERR?":
            error, self.entry_error = self.entry_error, 0
            return f"{error:03d}"
        if code == "OD":
            return f"CALFAC {number(self.get('KB')):5.1f}%"
        if code == "KB" and not value:  # it only shows the factor
            return None
        reply = super().code(code, value)
        return f"+{reply}" if code == "TR" and reply and reply.startswith("+") else reply

    def status_message(self) -> str:
        return f"{super().status_message()}{self.get('OF')}{self.get('DC')}0"


class Hp438a(HpMeter):
    """A simulated HP 438A, with two channels. It has no `*IDN?`, is silent in hold, and a device clear presets it."""

    identity = "HP438A,VER{firmware}"
    corrections: ClassVar[dict[str, float]] = {"RL": 700.0}

    def reset(self) -> None:
        super().reset()
        self.measured = self.entered = 1

    def device_clear(self) -> None:
        self.reset()

    def code(self, code: str, value: str) -> str | None:
        if code in ("?ID", "SM", "LP") and self.get("TR", self.entered) != "3":
            return None
        if code == "?ID":
            return self.execute("*IDN?", 1, "")
        if code == "LP":
            each = (f"{s}EKB{number(self.get('KB', n)):5.1f}EN OS00.00EN RA FA " for n, s in enumerate("AB", 1))
            return f"TR3AP{''.join(each)}AELNOC0GT2LM0"
        if code == "PR":
            self.reset()
        elif code in ("AE", "BE", "AP", "BP"):
            self.entered = " AB".index(code[0])
            self.measured = self.entered if code[1] == "P" else self.measured
        else:
            return super().code(code, value)
        return None

    def averages(self, entered: int) -> int:
        return 1 << entered

    def error_reading(self, error: int) -> str:
        return "+9.0000E+40"
