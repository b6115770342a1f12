"""What a data file was understood to hold, as JSON and back, with no loss. `docs/run-folder.md` describes the form.

Stored runs depend on it: a key may be added, with a default for files that lack it, but never changed.
"""

import datetime
import json
import math
from collections.abc import Iterable, Iterator
from typing import Any

import numpy as np

from harness.errors import Fault
from harness.formats.files import InputFile
from harness.formats.table import Understanding
from harness.job.data.files import (
    CertificateTable,
    Certified,
    DataFile,
    NetworkFile,
    Point,
    ReadingsFile,
    ReflectionFile,
)
from harness.job.data.pad_table import PadTable
from harness.job.model.fields import Correction
from harness.metrology.phasor import Curve, Floats, Phasor
from harness.metrology.ratio import Connection, Reading
from harness.metrology.standard import CertifiedFactors
from harness.words import Words

Held = DataFile | ReadingsFile
Data = dict[str, Any]

_json = json.JSONEncoder(ensure_ascii=False, allow_nan=False, separators=(",", ":")).encode


def _numbers(values: Iterable[float | None]) -> list[float | str | None]:
    """JSON has no NaN and no infinity."""
    return [None if x is None or math.isnan(x) else float(x) if math.isfinite(x) else str(x) for x in values]


def _array(numbers: list[Any]) -> Floats:
    return np.array(numbers, dtype=np.float64)


def _curve_data(curve: Curve) -> Data:
    return {"magnitude": _numbers(curve.magnitudes), "phase_rad": _numbers(curve.phases)}


def _curve(frequencies: Floats, data: Data) -> Curve:
    return Curve(frequencies, _array(data["magnitude"]), _array(data["phase_rad"]))


def _fault_data(fault: Fault) -> Data:
    words = {"vi": fault.message.vi, "en": fault.message.en}
    return {"line": fault.place.line, "column": fault.place.detail, "key": fault.key, "message": words}


def _fault(file: InputFile, data: Data) -> Fault:
    return Fault(file.place(data["line"], data["column"]), Words(**data["message"]), data["key"])


def _readings_data(readings: Iterable[Reading]) -> list[float | Reading]:
    return [each.power if each[1:] == (None, 0, 0) else each for each in readings]


def _readings(data: list[Any]) -> tuple[Reading, ...]:
    return tuple([Reading(*each) if isinstance(each, list) else Reading(each) for each in data])


def _points_data(table: ReadingsFile) -> Iterator[Data]:
    for point, lines in table.lines.items():
        connections = [
            {"number": each.number, "standard": _readings_data(each.standard), "dut": _readings_data(each.dut)}
            | {key: value for key in Connection._field_defaults if (value := getattr(each, key))}
            for each in table.rows[point.frequency][point.level]
        ]
        yield {"frequency_hz": point.frequency, "level_w": point.level, "connections": connections, "lines": lines}


def _readings_file(file: InputFile, data: Data, understanding: Understanding | None) -> ReadingsFile:
    table = ReadingsFile(file, data["simulated"], {}, {}, understanding)
    for entry in data["points"]:
        point = Point(entry["frequency_hz"], entry["level_w"])
        table.lines[point] = list(map(tuple, entry["lines"]))
        table.rows.setdefault(point.frequency, {})[point.level] = [
            Connection(**each | {"standard": _readings(each["standard"]), "dut": _readings(each["dut"])})
            for each in entry["connections"]
        ]
    return table


def _certified_data(said: Certified) -> Data:
    return said._asdict() | {"calibrated": said.calibrated.isoformat(), "due": said.due.isoformat()}


def _certified(data: Data) -> Certified:
    typed: Data = {key: datetime.date.fromisoformat(data[key]) for key in ("calibrated", "due")}
    typed["correction"] = data["correction"] and Correction(data["correction"])
    return Certified(**data | typed)


def _understanding(data: Data) -> Understanding:
    typed: Data = {key: tuple(data[key]) for key in data if Understanding._field_defaults.get(key) == ()}
    typed["columns"] = list(map(tuple, data["columns"]))
    return Understanding(**data | typed)


def _own_data(table: DataFile) -> Data:
    if isinstance(table, CertificateTable):
        return {
            "kind": "certificate",
            "k": _numbers(table.factors.k),
            "expanded_uncertainty": _numbers(table.factors.expanded_uncertainty),
            "reflection": _curve_data(table.factors.reflection),
            "coverage_factor": table.coverage_factor,
            "level_w": table.level,
            "certified": table.certified and _certified_data(table.certified),
            "from_efficiency": table.from_efficiency,
        }
    if isinstance(table, ReflectionFile):
        return {
            "kind": "reflection",
            "sweeps": [list(map(_numbers, each)) for each in table.sweeps.values()],
            "mean": _curve_data(table.curve),
            "scatter": _numbers(table.scatter),
        }
    assert isinstance(table, NetworkFile)
    return {
        "kind": "network",
        "terms": {f"S{term}": _curve_data(curve) for term, curve in table.terms.items()},
        "uncertainty_db": None if table.uncertainty_db is None else _numbers(table.uncertainty_db),
        "attenuation_db": _numbers(table.attenuation_db) if isinstance(table, PadTable) else None,
    }


def _data_file(file: InputFile, data: Data, understanding: Understanding | None) -> DataFile:
    frequencies = _array(data["frequency_hz"])
    common: Data = {
        "file": file,
        "frequencies": frequencies,
        "simulated": data["simulated"],
        "understanding": understanding,
        "flaws": {each["frequency_hz"]: _fault(file, each) for each in data["flaws"]},
        "doubts": tuple(_fault(file, each) for each in data["doubts"]),
        "correction_was_off": data["correction_was_off"],
        "zero_reflections": tuple(data["zero_reflections"]),
    }
    if data["kind"] == "certificate":
        reflection = _curve(frequencies, data["reflection"])
        return CertificateTable(
            factors=CertifiedFactors(_array(data["k"]), _array(data["expanded_uncertainty"]), reflection),
            coverage_factor=data["coverage_factor"],
            level=data["level_w"],
            certified=data["certified"] and _certified(data["certified"]),
            from_efficiency=data["from_efficiency"],
            **common,
        )
    if data["kind"] == "reflection":
        phasors = ([Phasor(*sweep) for sweep in each] for each in data["sweeps"])
        sweeps = dict(zip(data["frequency_hz"], phasors, strict=True))
        mean = _curve(frequencies, data["mean"])
        return ReflectionFile(sweeps=sweeps, curve=mean, scatter=_array(data["scatter"]), **common)
    terms = {int(name[1:]): _curve(frequencies, curve) for name, curve in data["terms"].items()}
    uncertainty = None if data["uncertainty_db"] is None else _array(data["uncertainty_db"])
    if data["attenuation_db"] is not None:
        attenuation = _array(data["attenuation_db"])
        return PadTable(terms=terms, attenuation_db=attenuation, uncertainty_db=uncertainty, **common)
    return NetworkFile(terms=terms, uncertainty_db=uncertainty, **common)


def _data(table: Held) -> Data:
    data = {"simulated": table.simulated, "read_as": table.understanding and table.understanding._asdict()}
    if isinstance(table, ReadingsFile):
        return {"kind": "readings", **data, "points": _points_data(table)}
    return {
        "kind": "",  # to stand first
        **data,
        "frequency_hz": _numbers(table.frequencies),
        **_own_data(table),
        "flaws": [{"frequency_hz": frequency, **_fault_data(fault)} for frequency, fault in table.flaws.items()],
        "doubts": list(map(_fault_data, table.doubts)),
        "correction_was_off": bool(table.correction_was_off),
        "zero_reflections": table.zero_reflections,
    }


def as_bytes(table: Held) -> bytes:
    """One line for each key, and for each point."""

    def written(value: object) -> str:
        return "[\n" + ",\n".join(map(_json, value)) + "\n]" if isinstance(value, Iterator) else _json(value)

    entries = ",\n".join(f'"{key}":{written(value)}' for key, value in _data(table).items())
    return f"{{\n{entries}\n}}\n".encode(errors="backslashreplace")


def from_bytes(file: InputFile, stored: bytes) -> Held:
    data = json.loads(stored)
    understanding = data["read_as"] and _understanding(data["read_as"])
    return (_readings_file if data["kind"] == "readings" else _data_file)(file, data, understanding)


def substance(stored: bytes) -> Data:
    """Without the wording, which a later release may change."""
    data: Data = json.loads(stored)
    del data["read_as"]
    for fault in (*data.get("flaws", ()), *data.get("doubts", ())):
        del fault["message"]
    return data
