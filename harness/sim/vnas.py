"""Simulated network analysers."""

from typing import ClassVar

import numpy as np

from harness.sim.scpi import OUT_OF_RANGE, Handler, ScpiError, Twin, number

Segment = tuple[float, float, int]

_SHARED = {
    "SOUR:POW": "0",
    "SENS:BAND": "70000",
    "SENS:AVER": "0",
    "SENS:SWE:TYPE": "LIN",
    "INIT:CONT": "1",
    "OUTP": "1",
}


class VnaTwin(Twin):
    unconfirmed = ("SENS:AVER", "SENS:SWE:TYPE?")

    def leave_untidy(self) -> None:
        self.segments: list[Segment] = []
        self.parameter = "S21"
        self.calibrated = True
        self._data: list[complex] = [0.5j] * 201
        self.settings |= {("OUTP", 1): "0", ("FORM", 1): "REAL,32"}

    def reset(self) -> None:
        super().reset()
        self.calibrated = False

    def stimulus(self) -> list[float]:
        faults = self.world.faults
        in_use = self.segments if self.get("SENS:SWE:TYPE") == "SEGM" else []
        asked = np.concatenate([np.linspace(*segment) for segment in in_use or [(1e7, 3e9, 201)]])
        return [float(f) for f in asked.clip(300e3 if "vna_from_300_khz" in faults else 9e3, 20e9)]

    def corrected(self) -> bool:
        faults = self.world.faults
        outside = "narrow_calibration" in faults and not all(10e6 <= f <= 3e9 for f in self.stimulus())
        return self.calibrated and not outside and "uncalibrated_vna" not in faults

    def measure(self) -> None:
        sees_sensor = self.parameter == "S11" and self.is_on("OUTP")
        error = 0 if self.corrected() else 0.03
        self._data = [self.world.reflection(f) + error if sees_sensor else 1e-5 for f in self.stimulus()]

    def listed(self, values: list[float]) -> str:
        if not self.get("FORM").startswith("ASC"):
            return "#14\x00\x00\x80?"
        return ",".join(f"{value:+.12E}" for value in values)

    def data(self) -> str:
        parts = [part for value in self._data for part in (value.real, value.imag)]
        return self.listed([9.91e37, *parts[1:]] if self.world.faults.strikes("sentinel") else parts)


def _numbers(fields: list[str]) -> list[float]:
    return [number(field) for field in fields]


class Ena(VnaTwin):
    identity = "Agilent Technologies,E5071C,{serial},{firmware}"
    defaults: ClassVar[dict[str, str]] = {
        **_SHARED,
        "FORM": "ASC",
        "TRIG:SOUR": "INT",
        "CALC:PAR:COUN": "1",
        "CALC:PAR:DEF": "S21",
    }
    aliases: ClassVar[dict[str, str]] = {"FORM:DATA": "FORM"}

    def commands(self) -> dict[str, Handler]:
        self._armed = False
        return {
            "CALC:PAR:SEL": lambda n, _: setattr(self, "parameter", self.get("CALC:PAR:DEF")),
            "SENS:SEGM:DATA": lambda n, table: self._load(_numbers(table.split(","))[7:]),
            "SENS:FREQ:DATA?": lambda n, _: self.listed(self.stimulus()),
            "SENS:CORR:STAT?": lambda n, _: str(int(self.corrected())),
            "INIT": lambda n, _: setattr(self, "_armed", True),
            "TRIG:SING": lambda n, _: self._trigger(),
            "CALC:TRAC:DATA:SDAT?": lambda n, _: self.data(),
        }

    def _load(self, table: list[float]) -> None:
        segments = list(zip(table[::3], table[1::3], map(int, table[2::3]), strict=False))
        one_point_refused = "sparse_firmware" in self.world.faults and any(n == 1 for _, _, n in segments)
        if one_point_refused or len(segments) > 201:
            raise ScpiError(*OUT_OF_RANGE)
        self.segments = segments

    def _trigger(self) -> None:
        if not self._armed or self.get("TRIG:SOUR") != "BUS":
            raise ScpiError(-211, "Trigger ignored")
        self._armed = False
        self.measure()


class NamedTraces(VnaTwin):
    def define(self, argument: str, must_exist: bool = False) -> None:
        name, _, parameter = argument.replace("'", "").partition(",")
        if must_exist != (name in self.traces):
            raise ScpiError(-221, "Settings conflict;trace name")
        self.traces[name] = parameter

    def select(self, name: str) -> None:
        if name.strip("'") not in self.traces:
            raise ScpiError(-221, "Settings conflict;trace name")
        self.parameter = self.traces[name.strip("'")]

    def commands(self) -> dict[str, Handler]:
        self.traces = {"Trc1": "S21"}
        return {"CALC:PAR:SEL": lambda n, name: self.select(name), "CALC:DATA?": lambda n, _: self.data()}


class Pna(NamedTraces):
    identity = "Keysight Technologies,E5080B,{serial},{firmware}"
    defaults: ClassVar[dict[str, str]] = {
        **_SHARED,
        "FORM": "ASC,0",
        "TRIG:SOUR": "MAN",
        "SENS:SEGM:POW:CONT": "1",
        "SENS:SWE:MODE": "CONT",
    }

    def commands(self) -> dict[str, Handler]:
        return {
            **super().commands(),
            "CALC:PAR:CAT:EXT?": lambda n, _: '"' + ",".join(map(",".join, self.traces.items())) + '"',
            "CALC:PAR:EXT": lambda n, argument: self.define(argument),
            "SENS:SEGM:LIST": lambda n, table: self._load(_numbers(table.split(",")[2:])),
            "SENS:X?": lambda n, _: self.listed(self.stimulus()),
            "SENS:CORR:STAT?": lambda n, _: str(int(self.corrected())),
            "CALC:CORR:IND?": lambda n, _: "INT" if self.corrected() else "NONE",
        }

    def changed(self, header: str, suffix: int) -> None:
        if (header, self.get("SENS:SWE:MODE"), self.get("TRIG:SOUR")) == ("SENS:SWE:MODE", "SING", "IMM"):
            self.measure()

    def _load(self, table: list[float]) -> None:
        rows = zip(table[::4], table[1::4], table[2::4], table[3::4], strict=False)
        self.segments = [(start, stop, int(points)) for on, points, start, stop in rows if on]


class Znb(NamedTraces):
    identity = "Rohde-Schwarz,ZNB20-2Port,{serial},{firmware}"
    signed = False
    defaults: ClassVar[dict[str, str]] = {**_SHARED, "FORM": "ASC", "SENS:SEGM:POW:CONT": "0"}

    def commands(self) -> dict[str, Handler]:
        return {
            **super().commands(),
            "CALC:PAR:SDEF": lambda n, argument: self.define(argument),
            "CALC:PAR:MEAS": lambda n, argument: self.define(argument, must_exist=True),
            "SENS:SEGM:DEL:ALL": lambda n, _: self.segments.clear(),
            "SENS:SEGM:ADD": lambda n, _: self._add(n),
            "SENS:SEGM:SWE:POIN": lambda n, points: self._edit(n, points=int(number(points))),
            "SENS:SEGM:FREQ:STOP": lambda n, stop: self._edit(n, stop=number(stop)),
            "CALC:DATA:STIM?": lambda n, _: self.listed(self.stimulus()),
            "SENS:CORR:SST?": lambda n, _: "'CAI'" if self.corrected() else "''",
            "INIT:IMM": lambda n, _: self.measure(),
        }

    def _add(self, segment: int) -> None:
        if segment != len(self.segments) + 1:
            raise ScpiError(-114, "Header suffix out of range")
        self.segments.append((1e5, 20e9, 51))

    def _edit(self, segment: int, points: int = 0, stop: float = 0) -> None:
        if not 0 < segment <= len(self.segments):
            raise ScpiError(-114, "Header suffix out of range")
        start, old_stop, old_points = self.segments[segment - 1]
        points, stop = points or old_points, stop or old_stop
        self.segments[segment - 1] = (stop if points == 1 else min(start, stop - 1), stop, points)
