"""Simulated power meters, and the hygrometer."""

import math
import time
from typing import ClassVar

from harness.sim import physics
from harness.sim.scpi import Handler, ScpiError, Twin, number
from harness.sim.world import Sensor, World

_MISSING = (-241, "Hardware missing")
_STALE = (-230, "Data corrupt or stale")
DRIFTED_ZERO = 2e-5  # W
_UNCALIBRATED = 1.04
_DEAF_TIME = 0.1  # s, of an EPM after SYST:LANG and of a U2004A's USB after INIT


class MeterTwin(Twin):
    """`corrections` scale a reading while they are on."""

    corrections: ClassVar[dict[str, float]]
    number_format: ClassVar[str] = "+.9E"
    zero_time = 0.0  # s, in which it takes no other message

    def __init__(self, world: World, name: str) -> None:
        self.sensors = {channel: each for (meter, channel), each in world.on_cable.items() if meter == name}
        self.offsets = dict.fromkeys(self.sensors, DRIFTED_ZERO)
        self.fetched: dict[int, float] = {}
        super().__init__(world, name)

    def leave_untidy(self) -> None:
        self.settings |= {(header, n): "1" for header in (*self.corrections, "INIT:CONT") for n in (1, 2)}

    def meddle(self) -> None:
        self.reset()
        self.settings |= {(header, n): "1" for header in self.corrections if "CSET" not in header for n in (1, 2)}

    def sensor(self, channel: int) -> Sensor:
        if channel not in self.sensors:
            raise ScpiError(*_MISSING)
        if (on_cable := self.world.on_cable[self.name, channel]) is not self.sensors[channel]:
            self.sensors[channel] = on_cable
            self.forget_sensor(channel)
        return on_cable

    def forget_sensor(self, channel: int) -> None:
        """Another one has gone onto the cable."""
        self.offsets[channel] = DRIFTED_ZERO

    def gain(self, channel: int) -> float:
        """All that the meter does to the sensor's response."""
        tuned_to = number(self.get("SENS:FREQ", channel))
        return 1 / self.sensor(channel).stored_factor(tuned_to)

    def changed(self, header: str, suffix: int) -> None:
        self.fetched.clear()

    def zero(self, channel: int) -> None:
        if self.world.incident(self.sensor(channel)) > 1e-8:
            raise ScpiError(-231, "Data questionable;ZERO ERROR")
        self.busy += self.zero_time
        self.world.zero(self.sensor(channel))
        self.offsets[channel] = self.world.random.gauss(0, 2e-9) * self.world.spec.errors

    def initiate(self, channel: int) -> None:
        if self.world.faults.strikes("free_run"):
            self.settings["INIT:CONT", channel] = "1"
        if self.is_on("INIT:CONT", channel):
            raise ScpiError(-213, "Init ignored")
        averages = int(number(self.get("SENS:AVER:COUN", channel)))
        self.busy += self.world.spec.reading_time * averages / 4
        has_floor = self.sensor(channel) is self.world.dut and self.world.spec.habits.dut_floor
        reading = self.world.reading(self.sensor(channel), averages)
        watts = (reading + self.offsets[channel]) * self.gain(channel) if reading or not has_floor else 0.0
        factors = (factor for header, factor in self.corrections.items() if self.is_on(header, channel))
        self.fetched[channel] = physics.stepped(watts * math.prod(factors), self.world.spec.habits.reply_step_db)

    def fetch(self, channel: int, window: int = 1) -> str:
        if channel not in self.fetched or self.world.faults.strikes("stale_data"):
            raise ScpiError(*_STALE)
        value = self.fetched[channel]
        if self.get("UNIT:POW", window) == "DBM":
            value = 10 * math.log10(value) + 30 if value > 0 else 9.91e37
        return format(9.91e37 if self.world.faults.strikes("sentinel") else value, self.number_format)


class Epm(MeterTwin):
    """A simulated Keysight EPM, with two channels."""

    identity = "Agilent Technologies,E4419B,{serial},{firmware}"
    corrections: ClassVar[dict[str, float]] = {
        "SENS:CORR:CSET1:STAT": 1.03,
        "SENS:CORR:CSET2:STAT": 0.95,
        "SENS:CORR:GAIN2:STAT": 2.0,
        "SENS:CORR:DCYC:STAT": 4.0,
        "CALC:GAIN:STAT": 1.5,
        "CALC:REL:STAT": 700.0,
    }
    defaults: ClassVar[dict[str, str]] = {
        **dict.fromkeys((*corrections, "INIT:CONT", "OUTP:ROSC"), "0"),
        **dict.fromkeys(("TRIG:DEL:AUTO", "SENS:AVER:STAT", "SENS:AVER:COUN:AUTO", "SENS:AVER:SDET"), "1"),
        "CALC:MATH": '"(SENS1)"',
        "UNIT:POW": "DBM",
        "TRIG:SOUR": "IMM",
        "SENS:AVER:COUN": "4",
        "SENS:FREQ": "50E6",
        "SENS:CORR:CFAC": "100",
        "CAL:RCF": "100",
        "SYST:LANG": "SCPI",
        "SYST:COMM:SER:TRAN:ECHO": "0",
    }
    survives_reset = ("SENS:CORR:CSET1:STAT", "SENS:CORR:CSET2:STAT")
    unconfirmed = ("SENS:AVER:SDET", "CALC:MATH?", "STAT:QUES:CAL:COND?")
    attenuator_on_reference: bool | None = None  # None for an operator who knows what the sensor needs
    _deaf_until = 0.0

    def respond(self, message: str) -> str | None:
        if message.upper().startswith("SYST:LANG "):
            self._deaf_until = time.monotonic() + _DEAF_TIME
        elif self.get("SYST:LANG") != "SCPI" or time.monotonic() < self._deaf_until:
            return None
        return super().respond(message)

    def commands(self) -> dict[str, Handler]:
        return {
            "SERV:SENS:TYPE?": lambda n, _: self._type(n),
            "SERV:SENS:SNUM?": lambda n, _: self._serial(n),
            "CAL:ZERO:AUTO": lambda n, _: self.zero(n),
            "CAL:AUTO": lambda n, _: self._calibrate(n),
            "INIT": lambda n, _: self.initiate(n),
            "FETC?": lambda n, _: self.fetch(self._channel_of(n), n),
            "READ?": lambda n, _: self._read(n),
            "STAT:QUES:CAL:COND?": lambda n, _: self.integer(0),
        }

    @property
    def _has_eeprom(self) -> bool:
        return len(self.world.spec.sensor_type) > 1

    def leave_untidy(self) -> None:
        super().leave_untidy()
        self._calibration = {channel: _UNCALIBRATED**channel for channel in self.sensors}
        self.settings |= {("CALC:MATH", 1): '"(SENS2)"', ("SENS:CORR:CFAC", 1): "93"}
        if self._has_eeprom:
            self.settings |= {("SENS:CORR:CSET1:STAT", n): "0" for n in (1, 2)}

    def execute(self, header: str, suffix: int, argument: str) -> str | None:
        if self._has_eeprom and header.rstrip("?") in ("SENS:CORR:CFAC", "CAL:RCF"):
            raise ScpiError(*_MISSING)
        if header == "SENS:CORR:CFAC" and self.is_on("SENS:CORR:CSET1:STAT", suffix):
            raise ScpiError(-221, "Settings conflict")
        return super().execute(header, suffix, argument)

    def gain(self, channel: int) -> float:
        factor = super().gain(channel) if self._has_eeprom else 100 / number(self.get("SENS:CORR:CFAC", channel))
        return factor * self._calibration[channel]

    def forget_sensor(self, channel: int) -> None:
        super().forget_sensor(channel)
        self._calibration[channel] = _UNCALIBRATED

    def _type(self, channel: int) -> str:
        self.sensor(channel)  # raises on an empty channel
        return self.world.spec.sensor_type

    def _serial(self, channel: int) -> str:
        if not self._has_eeprom:
            raise ScpiError(*_MISSING)
        return self.sensor(channel).spec.serial

    def _calibrate(self, channel: int) -> None:
        badly_fitted = self.attenuator_on_reference not in (None, self.world.spec.sensor_type == "D")
        if self.sensor(channel).port != "reference" or badly_fitted:
            raise ScpiError(-231, "Data questionable;CAL ERROR")
        in_its_k = 1.0 if self._has_eeprom else self.sensor(channel).spec.reference_factor
        self._calibration[channel] = number(self.get("CAL:RCF", channel)) / 100 / in_its_k

    def _channel_of(self, window: int) -> int:
        return 2 if "2" in self.get("CALC:MATH", window) else 1

    def _read(self, window: int) -> str:
        self.initiate(self._channel_of(window))
        return self.fetch(self._channel_of(window), window)


class SensorTwin(MeterTwin):
    """A sensor that is its own meter."""

    def commands(self) -> dict[str, Handler]:
        self.serial = self.sensor(1).spec.serial
        return {
            "CAL:ZERO:AUTO": lambda n, _: self.zero(1),
            "INIT:IMM": lambda n, _: self.initiate(1),
            "FETC?": lambda n, _: self.fetch(1),
        }


class U2000(SensorTwin):
    """A simulated Keysight U2004A."""

    identity = "Agilent Technologies,U2004A,{serial},{firmware}"
    corrections: ClassVar[dict[str, float]] = {
        "SENS:CORR:GAIN2:STAT": 2.0,
        "SENS:CORR:DCYC:STAT": 4.0,
        "SENS:CORR:CSET2:STAT": 0.95,
    }
    defaults: ClassVar[dict[str, str]] = {
        **dict.fromkeys((*corrections, "INIT:CONT", "CALC:GAIN:STAT"), "0"),
        "TRIG:SOUR": "IMM",
        "UNIT:POW": "DBM",
        "FORM": "ASC",
        "SENS:AVER:COUN:AUTO": "1",
        "SENS:AVER:COUN": "4",
        "SENS:FREQ": "50E6",
        "CAL:ZERO:TYPE": "INT",
    }
    survives_reset = ("SENS:CORR:CSET2:STAT",)
    unconfirmed: ClassVar[tuple[str, ...]] = ("CALC:GAIN:STAT", "CAL:ZERO:AUTO")
    on_usb = False  # where a hasty FETC? hangs it
    _deaf_until = 0.0

    def commands(self) -> dict[str, Handler]:
        return {**super().commands(), "CAL:ALL": lambda n, _: self.zero(1)}

    def execute(self, header: str, suffix: int, argument: str) -> str | None:
        if header == "INIT:IMM" and self.on_usb:
            self._deaf_until = time.monotonic() + _DEAF_TIME
        if header == "FETC?" and time.monotonic() < self._deaf_until:
            return None
        return super().execute(header, suffix, argument)


class Nrp(SensorTwin):
    """A simulated R&S NRP sensor."""

    identity = "ROHDE&SCHWARZ,NRP40T,{serial},{firmware}"
    signed = False
    number_format = ".9E"
    corrections: ClassVar[dict[str, float]] = {
        "SENS:CORR:OFFS:STAT": 2.0,
        "SENS:CORR:DCYC:STAT": 4.0,
        "SENS:SGAM:CORR:STAT": 1.02,
    }
    defaults: ClassVar[dict[str, str]] = {
        **dict.fromkeys((*corrections, "INIT:CONT", "SENS:CORR:SPD:STAT"), "0"),
        **dict.fromkeys(("SENS:AVER:STAT", "SENS:AVER:COUN:AUTO"), "1"),
        "SENS:FUNC": '"POW:AVG"',
        "TRIG:SOUR": "IMM",
        "UNIT:POW": "W",
        "SENS:AVER:TCON": "MOV",
        "SENS:AVER:COUN": "4",
        "SENS:FREQ": "50E6",
    }
    survives_reset = ("SENS:CORR:SPD:STAT",)
    unconfirmed = ("UNIT:POW?",)
    stored_db = 0.0  # the attenuator whose S-parameters it holds
    fitted_db = 0.0  # the attenuator that is really in front of it
    _has_measured = False

    def execute(self, header: str, suffix: int, argument: str) -> str | None:
        if header == "SENS:CORR:SPD:STAT" and argument.upper() in ("ON", "1") and not self.stored_db:
            raise ScpiError(-221, "Settings conflict;no S-parameters")
        return super().execute(header, suffix, argument)

    def gain(self, channel: int) -> float:
        corrected_db = self.stored_db if self.is_on("SENS:CORR:SPD:STAT") else 0.0
        return super().gain(channel) * math.pow(10, (corrected_db - self.fitted_db) / 10)

    def commands(self) -> dict[str, Handler]:
        statuses = ("STAT:OPER:MEAS:COND?", "STAT:QUES:CAL:COND?", "STAT:QUES:POW:COND?")
        return {
            **super().commands(),
            **dict.fromkeys(statuses, lambda n, _: "0"),
            "STAT:OPER:COND?": lambda n, _: str(16 * self._has_measured),  # a latched summary, unlike an NRP-Z's
        }

    def initiate(self, channel: int) -> None:
        super().initiate(channel)
        self._has_measured = True


class Dewk(Twin):
    """A simulated Fluke 1620A."""

    identity = "FLUKE,1620A,{serial},{firmware}"
    signed = False
    termination = b"\r"
    defaults: ClassVar[dict[str, str]] = {"UNIT:TEMP": "F", "FORM:TDST:STAT": "1"}
    unconfirmed = ("UNIT:TEMP?",)

    def commands(self) -> dict[str, Handler]:
        return {"MEAS?": lambda n, channel: self._measure(channel)}

    def _measure(self, channel: str) -> str:
        unit = self.get("UNIT:TEMP")
        temperature, humidity = (23.1 if unit == "C" else 73.58, 48.5) if channel == "1" else (0, 0)
        if self.is_on("FORM:TDST:STAT"):
            return f"1,{channel},{temperature:.3f},{unit},{humidity:.2f},%,2026,3,2,9,0,0"
        return f"{temperature:.3f},{humidity:.2f}"
