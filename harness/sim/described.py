"""Twins of the instruments whose descriptions are supplied."""

from typing import ClassVar

from harness.sim.generators import GeneratorTwin
from harness.sim.hp_meters import Hp437b, Hp438a
from harness.sim.meters import MeterTwin
from harness.sim.scpi import OUT_OF_RANGE, Handler, ScpiError, Twin, number

_POLLS_TO_FINISH = 2
_METER_DEFAULTS = {"INIT:CONT": "0", "UNIT:POW": "DBM", "SENS:AVER:COUN": "4", "SENS:FREQ": "50E6"}


class Ml2438a(MeterTwin):
    """A simulated Anritsu ML2438A. Its replies echo the header, and its status byte tells when a zero is done."""

    identity = "ANRITSU,ML2438A,{serial},{firmware}"
    corrections: ClassVar[dict[str, float]] = {"OFFTYP": 2.0}
    defaults: ClassVar[dict[str, str]] = {**_METER_DEFAULTS, "OFFTYP": "0", "CHCFG": "A", "CFSRC": "MAN"}
    number_format = ".4E"

    def leave_untidy(self) -> None:
        super().leave_untidy()
        self.calibration = dict.fromkeys(self.sensors, 1.04)
        self._running: tuple[str, int] | None = None
        self._events = self._polls = 0

    def meddle(self) -> None:
        super().meddle()
        self.settings |= {("CHCFG", n): "B" for n in (1, 2)}

    def gain(self, channel: int) -> float:
        return (super().gain(channel) if self.get("CFSRC", channel) == "FREQ" else 1) * self.calibration[channel]

    def commands(self) -> dict[str, Handler]:
        return {
            **dict.fromkeys(("OPMD", "AVGLL", "*ESE", "*SRE", "*OPC"), lambda n, _: None),
            "*ESR?": lambda n, _: self._take_events(),
            "STAT": lambda n, _: "0001100000000000000000000",
        }

    def execute(self, header: str, suffix: int, argument: str) -> str | None:
        first, _, value = argument.partition(",")
        if header.startswith(("*", "SIM:")) or first not in ("1", "2", "A", "B"):
            return super().execute(header, suffix, argument)
        channel = "1A2B".index(first) // 2 + 1
        setting = {"CHUNIT": "UNIT:POW", "AVG": "SENS:AVER:COUN", "CFFRQ": "SENS:FREQ"}.get(name := header.rstrip("?"))
        if header in ("ZERO", "CAL"):
            self._running, self._polls = (header, channel), 0
        elif header == "TR":
            sensor = " AB".index(self.get("CHCFG", channel))
            self.settings["INIT:CONT", sensor] = "0"
            self.initiate(sensor)
            return self.fetch(sensor, channel)
        elif header.endswith("?"):
            held = self.get(setting or name, channel)
            return f"{name} {first},{'RPT,' * (name == 'AVG')}{ {'0': 'OFF'}.get(held, held) }"
        elif header != "AVGLL" and not (header == "AVG" and number(value.rpartition(",")[2]) > 512):
            return super().execute(setting or name, channel, value.rpartition(",")[2])
        return None

    def serial_poll(self) -> int:
        self._polls += 1
        if self._running and self._polls >= _POLLS_TO_FINISH:
            (action, channel), self._running = self._running, None
            self._events = 1
            try:
                if action == "ZERO":
                    self.zero(channel)
                elif self.sensor(channel).port == "reference":
                    self.calibration[channel] = 1.0
                else:
                    self._events = 17
            except ScpiError:
                self._events = 17
        return 96 * bool(self._events)

    def _take_events(self) -> str:
        self.serial_poll()  # time passes
        events, self._events = self._events, 0
        return str(events)


class Nrvd(MeterTwin):
    """A simulated R&S NRVD. Commands go to the selected channel, and `READ?` gets no reply."""

    identity = "ROHDE&SCHWARZ,NRVD, {serial},{firmware}"
    signed = False
    corrections: ClassVar[dict[str, float]] = {"POW:ATT": 1.26}
    defaults: ClassVar[dict[str, str]] = {**_METER_DEFAULTS, "POW:ATT": "0", "CORR:FREF:STAT": "0", "INP:NSEL": "1"}
    aliases: ClassVar[dict[str, str]] = {"SENS:POW:UNIT": "UNIT:POW", "CORR:FREF": "SENS:FREQ"}

    def gain(self, channel: int) -> float:
        return super().gain(channel) if self.is_on("CORR:FREF:STAT", channel) else 1.0

    def commands(self) -> dict[str, Handler]:
        return {"CORR:ZERO:INIT": lambda n, _: self.zero(n), "MEAS?": lambda n, _: self._measure(n)}

    def execute(self, header: str, suffix: int, argument: str) -> str | None:
        return super().execute(header, 1 if header == "INP:NSEL" else int(self.get("INP:NSEL")), argument)

    def _measure(self, channel: int) -> str:
        self.settings["INIT:CONT", channel] = "0"
        self.initiate(channel)
        return self.fetch(channel, channel)


class Nrp2(MeterTwin):
    """A simulated R&S NRP2. It zeroes in the background, and a reset switches an attenuator's correction off."""

    identity = "ROHDE&SCHWARZ,NRP2,{serial},{firmware}"
    signed = False
    corrections: ClassVar[dict[str, float]] = {
        "SENS:CORR:OFFS:STAT": 2.0,
        "SENS:CORR:DCYC:STAT": 4.0,
        "SENS:CORR:FDOT:STAT": 0.95,
        "SENS:SGAM:CORR:STAT": 1.02,
        "CALC:REL:STAT": 700.0,
    }
    defaults: ClassVar[dict[str, str]] = {
        **_METER_DEFAULTS,
        **dict.fromkeys((*corrections, "SENS:CORR:SPD:STAT"), "0"),
        **dict.fromkeys(("SENS:AVER:STAT", "SENS:AVER:COUN:AUTO"), "1"),
        "SENS:FUNC": '"POW:AVG"',
        "SENS:AVER:TCON": "MOV",
        "TRIG:SOUR": "IMM",
        "CALC:MATH": '"(SENS1)"',
    }

    def leave_untidy(self) -> None:
        super().leave_untidy()
        self.attenuated: set[int] = set()
        self._zeroing: dict[int, int] = {}  # the polls that it still takes, by channel

    def fit_attenuator(self, channel: int) -> None:
        """One of 10 dB, whose correction the lab has switched on."""
        self.attenuated.add(channel)
        self.settings["SENS:CORR:SPD:STAT", channel] = "1"

    def gain(self, channel: int) -> float:
        correction = 10 if self.is_on("SENS:CORR:SPD:STAT", channel) else 1
        return super().gain(channel) * correction / (10 if channel in self.attenuated else 1)

    def commands(self) -> dict[str, Handler]:
        return {
            "CAL:ZERO:AUTO": lambda n, _: self._zeroing.update({n: _POLLS_TO_FINISH}),
            "CAL:ZERO:AUTO?": lambda n, _: self._is_zeroing(n),
            "INIT:IMM": lambda n, _: self.initiate(n),
            "FETC?": lambda n, _: self.fetch(int(self.get("CALC:MATH", n).removeprefix('"(SENS')[0]), n),
        }

    def _is_zeroing(self, channel: int) -> str:
        if left := self._zeroing.pop(channel, 0):
            if left > 1:
                self._zeroing[channel] = left - 1
                return "1"
            self.zero(channel)
        return "0"


class Ssg(GeneratorTwin):
    """A simulated Siglent SSG3032X. It clips a level in silence."""

    identity = "Siglent Technologies,SSG3032X,{serial}, {firmware}"
    signed = False
    step_db = 0.01
    modulation = "MOD"
    defaults: ClassVar[dict[str, str]] = {
        **dict.fromkeys(("OUTP", "POW:OFFS", "MOD", "CORR:FLAT", "SWE:STAT"), "0"),
        "FREQ": "3.2E9",
        "POW": "-110",
    }

    def commands(self) -> dict[str, Handler]:
        return {**super().commands(), "*ESR?": lambda n, _: "0"}

    def highest_dbm(self) -> float:
        return -15.0 if "low_maximum" in self.world.faults else 13.0

    def in_range(self, value: float, lowest: float, highest: float) -> float:
        if value > 3.2e9:
            raise ScpiError(*OUT_OF_RANGE)
        return min(max(value, lowest), highest)


DESCRIBED_TWINS: dict[str, type[Twin]] = {
    "anritsu-ml2437a.yaml": Ml2438a,
    "hp-437b.yaml": Hp437b,
    "hp-438a.yaml": Hp438a,
    "rs-nrp2.yaml": Nrp2,
    "rs-nrvd.yaml": Nrvd,
    "siglent-ssg.yaml": Ssg,
}
