"""Simulated network analysers."""

import cmath
from typing import ClassVar, NamedTuple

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
    "SENS:CORR:STAT": "1",
}
_ATTENUATOR_STEP = 20  # dB; no source gives the figure
# Each turns the phase, and the first two also take out a loss.
_ALTERATIONS = {"port_extension": cmath.rect(1.1, 1), "vna_fixture": cmath.rect(1.2, 2), "vna_offset": 1j}


class Calibration(NamedTuple):
    """The sweep on which a VNA was calibrated."""

    grid: list[float]
    dbm: float
    bandwidth: float


class VnaTwin(Twin):
    """What the simulated VNAs share."""

    unconfirmed: ClassVar[tuple[str, ...]] = ("SENS:AVER", "SENS:SWE:TYPE?")
    extrapolates: ClassVar[bool] = False

    def leave_untidy(self) -> None:
        """It was last calibrated on the ends of its range, and on the frequencies of the standards' certificates."""
        faults, certificates = self.world.faults, (path.standard.certificate for path in self.world.spec.paths)
        usual = {f for each in certificates if each for f in each.reflection.frequencies if 9e3 < f < 19.999e9}
        inner = sorted(usual)[:198]
        grid = [9e3, *inner, *[19.999e9] * (len(inner) % 2), 20e9]  # in pairs, which every firmware takes
        self.segments: list[Segment] = [(start, stop, 2) for start, stop in zip(grid[::2], grid[1::2], strict=True)]
        self.linear: Segment = (1e7, 3e9, 201) if "narrow_calibration" in faults else (9e3, 20e9, 201)
        self.parameter = "S21"
        self._data: list[complex] = [0.5j] * 201
        is_linear = "narrow_calibration" in faults or "linear_calibration" in faults
        self.settings |= {("FORM", 1): "REAL,32", ("SENS:SWE:TYPE", 1): "LIN" if is_linear else "SEGM"}
        self.settings["OUTP", 1] = "0"
        self.calibrate()

    def calibrate(self) -> None:
        """What a person does with the kit, on the sweep as it stands."""
        self.calibrated = True
        self.calibration = Calibration(self.stimulus(), number(self.get("SOUR:POW")), number(self.get("SENS:BAND")))
        self.settings["SENS:CORR:STAT", 1] = "1"
        self._sweep_type = self.get("SENS:SWE:TYPE")

    def execute(self, header: str, suffix: int, argument: str) -> str | None:
        if header == "SIM:CAL":  # a person who rehearses has no kit
            self.calibrate()
            return None
        return super().execute(header, suffix, argument)

    def reset(self) -> None:
        super().reset()
        self.calibrated = False

    def stimulus(self) -> list[float]:
        faults = self.world.faults
        in_use = self.segments if self.get("SENS:SWE:TYPE") == "SEGM" else []
        asked = np.concatenate([np.linspace(*segment) for segment in in_use or [self.linear]])
        return [float(f) for f in asked.clip(300e3 if "vna_from_300_khz" in faults else 9e3, 20e9)]

    def covers(self, frequency: float) -> bool:
        return self.calibration.grid[0] <= frequency <= self.calibration.grid[-1]

    def corrected(self) -> bool:
        has_terms = self.calibrated and "uncalibrated_vna" not in self.world.faults
        return has_terms and self.is_on("SENS:CORR:STAT") and (self.extrapolates or self._within_span())

    def _within_span(self) -> bool:
        return all(map(self.covers, self.stimulus()))

    def interpolates(self) -> bool:
        return self.stimulus() != self.calibration.grid

    def shows(self, fault: str, if_so: str = "1", if_not: str = "0") -> Handler:
        return lambda n, _: if_so if fault in self.world.faults else if_not

    def measure(self) -> None:
        faults = self.world.faults
        sees_sensor = self.parameter == "S11" and self.is_on("OUTP")
        sound = self.corrected() and "response_calibration" not in faults
        factor = complex(np.prod([each for fault, each in _ALTERATIONS.items() if fault in faults]))
        self._data = [
            (self.world.reflection(f) + (0 if sound and self.covers(f) else 0.03)) * factor if sees_sensor else 1e-5
            for f in self.stimulus()
        ]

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
    """A simulated Keysight E5071C."""

    identity = "Agilent Technologies,E5071C,{serial},{firmware}"
    defaults: ClassVar[dict[str, str]] = {
        **_SHARED,
        "FORM": "ASC",
        "TRIG:SOUR": "INT",
        "CALC:PAR:COUN": "1",
        "CALC:PAR:DEF": "S21",
    }
    aliases: ClassVar[dict[str, str]] = {"FORM:DATA": "FORM"}
    unconfirmed = (*VnaTwin.unconfirmed, "SENS:SEGM:DATA?", "CALC:CORR:EDEL:TIME?")
    extrapolates = True

    def commands(self) -> dict[str, Handler]:
        self._armed = False
        return {
            "CALC:PAR:SEL": lambda n, _: setattr(self, "parameter", self.get("CALC:PAR:DEF")),
            "SENS:SEGM:DATA": lambda n, table: self._load(_numbers(table.split(","))[7:]),
            "SENS:FREQ:DATA?": lambda n, _: self.listed(self.stimulus()),
            "SENS:CORR:STAT?": lambda n, _: str(int(self.corrected())),
            "SENS:SEGM:DATA?": lambda n, _: self.listed(
                [5, 0, 0, 0, 0, 0, len(self.segments), *(field for each in self.segments for field in each)]
            ),
            "SENS:CORR:TYPE?": lambda n, _: self._method(),
            "SENS:CORR:EXT:STAT?": self.shows("port_extension"),
            "CALC:FSIM:STAT?": self.shows("vna_fixture"),
            "CALC:CORR:EDEL:TIME?": self.shows("vna_offset", "+1.0E-010"),
            "CALC:CORR:OFFS:PHAS?": lambda n, _: "+0.0E+000",
            "INIT": lambda n, _: setattr(self, "_armed", True),
            "TRIG:SING": lambda n, _: self._trigger(),
            "CALC:TRAC:DATA:SDAT?": lambda n, _: self.data(),
        }

    def _method(self) -> str:
        if not self.corrected():
            return "NONE,0,0,0,0"
        return "RESPO,1,0,0,0" if "response_calibration" in self.world.faults else "SOLT1,1,0,0,0"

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
    """A simulated VNA whose traces have names."""

    def define(self, argument: str, must_exist: bool = False) -> None:
        name, _, parameter = argument.replace("'", "").partition(",")
        if must_exist != (name in self.traces):
            raise ScpiError(-221, "Settings conflict;trace name")
        self.traces[name] = parameter

    def select(self, name: str) -> None:
        if name.strip("'") not in self.traces:
            raise ScpiError(-221, "Settings conflict;trace name")
        self.selected = name.strip("'")
        self.parameter = self.traces[self.selected]

    def delete(self, name: str) -> None:
        if not self.traces.pop(name.strip("'"), None):
            raise ScpiError(-221, "Settings conflict;trace name")

    def commands(self) -> dict[str, Handler]:
        self.traces = {"Trc1": "S21"}
        self.selected = "Trc1"
        return {
            "CALC:PAR:SEL": lambda n, name: self.select(name),
            "CALC:PAR:SEL?": lambda n, _: f"'{self.selected}'",
            "CALC:PAR:DEL": lambda n, name: self.delete(name),
            "CALC:DATA?": lambda n, _: self.data(),
            "SENS:CORR:STAT?": lambda n, _: str(int(self.corrected())),
        }


class Pna(NamedTraces):
    """A simulated Keysight E5080B."""

    identity = "Keysight Technologies,E5080B,{serial},{firmware}"
    unconfirmed = (*VnaTwin.unconfirmed, "CALC:PAR:MNUM?", "CALC:CORR:TYPE?", "SENS:CORR:CSET:ACT?")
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
            "CALC:PAR:MNUM?": lambda n, _: self.integer(list(self.traces).index(self.selected) + 1),
            "CALC:MEAS:X?": lambda n, _: self.listed(self.stimulus()),  # an E5080 lists no SENS:X?
            "CALC:CORR:IND?": lambda n, _: self._indicator(),
            "CALC:CORR:TYPE?": self.shows("response_calibration", '"Open Response(S11)"', '"Full 1 Port(1)"'),
            "SENS:CORR:CSET:STIM?": lambda n, _: self.listed(self.calibration.grid),
            "SENS:CORR:CSET:ACT?": lambda n, _: '"CalSet_355"',
            "SENS:CORR:EXT:STAT?": self.shows("port_extension"),
            "CALC:FSIM:STAT?": self.shows("vna_fixture"),
            "CALC:CORR:EDEL:TIME?": self.shows("vna_offset", "+1.0E-010"),
            "CALC:CORR:OFFS:PHAS?": lambda n, _: "+0.0E+000",
            **{f"CALC:MEAS:OFFS:{part}?": lambda n, _: "+0.0E+000" for part in ("MAGN", "MAGN:SLOP", "PHAS")},
        }

    def _indicator(self) -> str:
        if not self.corrected():
            return "NONE"
        if abs(number(self.get("SOUR:POW")) - self.calibration.dbm) > _ATTENUATOR_STEP:
            return "DELT"
        return "INT" if self.interpolates() else "MAST"

    def changed(self, header: str, suffix: int) -> None:
        if header == "SENS:SWE:TYPE" and self.get(header) != self._sweep_type:
            self._sweep_type, self.settings["SENS:CORR:STAT", 1] = self.get(header), "0"
        if (header, self.get("SENS:SWE:MODE"), self.get("TRIG:SOUR")) == ("SENS:SWE:MODE", "SING", "IMM"):
            self.measure()

    def _load(self, table: list[float]) -> None:
        rows = zip(table[::4], table[1::4], table[2::4], table[3::4], strict=False)
        self.segments = [(start, stop, int(points)) for on, points, start, stop in rows if on]


class Znb(NamedTraces):
    """A simulated R&S ZNB."""

    identity = "Rohde-Schwarz,ZNB20-2Port,{serial},{firmware}"
    signed = False
    defaults: ClassVar[dict[str, str]] = {**_SHARED, "FORM": "ASC", "SENS:SEGM:POW:CONT": "0", "TRIG:SOUR": "EXT"}
    unconfirmed = (*VnaTwin.unconfirmed, "SENS:CORR:DATA:PAR?", "SENS:CORR:OFFS:STAT?")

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
            "SENS:SEGM:FREQ:STAR": lambda n, start: self._edit(n, start=number(start)),
            "SENS:CORR:SST?": lambda n, _: f"'{self.label()}'",
            "SENS:CORR:STIM?": lambda n, _: self.listed(self.calibration.grid),
            "SENS:CORR:DATE?": lambda n, _: "'03/20/26,18:30:39'",
            "SENS:CORR:DATA:PAR?": self.shows("response_calibration", "REFL", "FOP"),
            "SENS:CORR:OFFS:STAT?": lambda n, _: str(
                int("port_extension" in self.world.faults or "vna_offset" in self.world.faults)
            ),
            "CALC:TRAN:VNET:SEND:DEEM?": self.shows("vna_fixture"),
            "CALC:TRAN:VNET:SEND:EMB?": lambda n, _: "0",
            "INIT:IMM": lambda n, _: self.measure() if self.get("TRIG:SOUR") == "IMM" else None,
        }

    def label(self) -> str:
        if not self.corrected():
            return ""
        return "CAI" if self.interpolates() else "CAL"

    def _add(self, segment: int) -> None:
        if segment != len(self.segments) + 1:
            raise ScpiError(-114, "Header suffix out of range")
        self.segments.append((1e5, 20e9, 51))

    def _edit(self, segment: int, points: int = 0, start: float = 0, stop: float = 0) -> None:
        if not 0 < segment <= len(self.segments):
            raise ScpiError(-114, "Header suffix out of range")
        old_start, old_stop, old_points = self.segments[segment - 1]
        points, start, stop = points or old_points, start or old_start, stop or old_stop
        self.segments[segment - 1] = (stop if points == 1 else min(start, stop - 1), stop, points)
