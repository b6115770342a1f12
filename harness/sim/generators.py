"""Simulated signal generators."""

from typing import ClassVar

from harness.sim.scpi import OUT_OF_RANGE, Handler, ScpiError, Twin, number

_FREQUENCIES = (9e3, 20e9)


class GeneratorTwin(Twin):
    """What the simulated generators share."""

    step_db: ClassVar[float]
    modulation: ClassVar[str]
    aliases: ClassVar[dict[str, str]] = {
        **dict.fromkeys(("SOUR:FREQ", "SOUR:FREQ:CW", "FREQ:CW"), "FREQ"),
        **dict.fromkeys(("SOUR:POW", "SOUR:POW:POW", "POW:AMPL"), "POW"),
        **{f"SOUR:{each}": each for each in ("FREQ:MODE", "POW:MODE", "POW:OFFS", "POW:LIM", "POW:WIGN")},
        "OUTP:STAT": "OUTP",
    }

    def commands(self) -> dict[str, Handler]:
        return {
            "FREQ": lambda n, value: self._store("FREQ", self.in_range(number(value), *_FREQUENCIES)),
            "POW": lambda n, value: self._set_level(number(value)),
            "FREQ?": lambda n, end: self._query("FREQ", end, *_FREQUENCIES),
            "POW?": lambda n, end: self._query("POW", end, self.world.spec.habits.lowest_dbm, self.highest_dbm()),
        }

    def leave_untidy(self) -> None:
        self.settings |= {
            ("OUTP", 1): "1",
            ("POW", 1): "-30",
            ("POW:OFFS", 1): "-6",
            (self.modulation, 1): "1",
        }
        self.changed("OUTP", 1)

    def meddle(self) -> None:
        self.reset()
        self.settings |= {("FREQ", 1): "6E9", (self.modulation, 1): "1"}
        self.changed("FREQ", 1)

    def highest_dbm(self) -> float:
        return 20.0

    def in_range(self, value: float, lowest: float, highest: float) -> float:
        raise NotImplementedError

    def output_dbm(self) -> float:
        return number(self.get("POW")) - number(self.get("POW:OFFS"))

    def reset(self) -> None:
        super().reset()
        self.changed("OUTP", 1)

    def changed(self, header: str, suffix: int) -> None:
        self.world.rf_on = self.is_on("OUTP")
        self.world.frequency = number(self.get("FREQ"))
        self.world.dbm = self.output_dbm() - (3 if self.is_on(self.modulation) else 0)

    def _set_level(self, dbm: float) -> None:
        dbm = self.in_range(dbm, self.world.spec.habits.lowest_dbm, self.highest_dbm())
        self._store("POW", round(dbm / self.step_db) * self.step_db)

    def _store(self, header: str, value: float) -> None:
        self.settings[header, 1] = f"{value:+.12E}"
        self.changed(header, 1)

    def _query(self, header: str, end: str, lowest: float, highest: float) -> str:
        return f"{ {'MIN': lowest, 'MAX': highest}.get(end.upper(), number(self.get(header))):+.12E}"


class Mxg(GeneratorTwin):
    """A simulated Keysight MXG."""

    identity = "Agilent Technologies, N5183A, {serial}, {firmware}"
    step_db = 0.02
    modulation = "OUTP:MOD:STAT"
    defaults: ClassVar[dict[str, str]] = {
        **dict.fromkeys(("OUTP", "POW:OFFS", "POW:REF:STAT", "FREQ:OFFS:STAT", "FREQ:REF:STAT", "CORR"), "0"),
        **dict.fromkeys(("OUTP:MOD:STAT", "FREQ:MULT", "POW:ALC", "POW:ATT:AUTO"), "1"),
        "FREQ": "1E9",
        "POW": "-110",
        "FREQ:MODE": "CW",
        "POW:MODE": "FIX",
        "UNIT:POW": "DBM",
        "POW:ALC:SOUR": "INT",
        "POW:USER:ENAB": "0",
        "POW:USER:MAX": "20",
    }
    unconfirmed = ("POW:USER:ENAB", "POW:USER:MAX", "UNIT:POW?")

    def commands(self) -> dict[str, Handler]:
        return {
            **super().commands(),
            "STAT:QUES:POW:COND?": lambda n, _: self.integer(2 * ("unlevelled" in self.world.faults)),
            "STAT:QUES:FREQ:COND?": lambda n, _: self.integer(0),
        }

    def highest_dbm(self) -> float:
        return -15.0 if "low_maximum" in self.world.faults else 20.0

    def in_range(self, value: float, lowest: float, highest: float) -> float:
        if not lowest <= value <= highest:
            self.queue(-222, f"Data out of range;value clipped to {'upper' if value > highest else 'lower'} limit.")
        return min(max(value, lowest), highest)


class Smb(GeneratorTwin):
    """A simulated R&S SMB100A."""

    identity = "Rohde&Schwarz,SMB100A,1406.6000k02/{serial},{firmware}"
    signed = False
    step_db = 0.01
    modulation = "SOUR:MOD:ALL:STAT"
    defaults: ClassVar[dict[str, str]] = {
        **dict.fromkeys(("OUTP", "POW:OFFS", "SOUR:MOD:ALL:STAT", "POW:WIGN", "OUTP:PROT:TRIP"), "0"),
        "FREQ": "1E9",
        "POW": "-30",
        "FREQ:MODE": "CW",
        "POW:MODE": "CW",
        "UNIT:POW": "DBM",
        "POW:LIM": "30",
        "POW:ATT:RFOF:MODE": "FATT",
    }
    survives_reset = ("POW:LIM", "POW:WIGN", "POW:ATT:RFOF:MODE")
    unconfirmed = ("OUTP:PROT:TRIP", "POW:ATT:RFOF:MODE")  # the second, for all but the SMB100A

    @property
    def fully_attenuated(self) -> bool:
        """Then its match is not the one that it has with RF on."""
        return not self.is_on("OUTP") and self.get("POW:ATT:RFOF:MODE") == "FATT"

    def commands(self) -> dict[str, Handler]:
        return {
            **super().commands(),
            "POW:LIM?": lambda n, _: f"{self._cap():g}",
            "SYST:ERR:STAT?": lambda n, _: self._standing_errors(),
        }

    def leave_untidy(self) -> None:
        self.settings["POW:WIGN", 1] = "1"
        super().leave_untidy()

    def in_range(self, value: float, lowest: float, highest: float) -> float:
        if not lowest <= value <= highest:
            raise ScpiError(*OUT_OF_RANGE)
        return value

    def output_dbm(self) -> float:
        return min(super().output_dbm(), self._cap())

    def _cap(self) -> float:
        return -15.0 if "low_maximum" in self.world.faults else number(self.get("POW:LIM"))

    def _standing_errors(self) -> str:
        if not self.is_on("POW:WIGN"):
            if "unlevelled" in self.world.faults:
                return '110,"Output unleveled"'
            if super().output_dbm() > self._cap():
                return '-221,"Settings conflict;level limited"'
        return '0,"No error"'
