"""The raw readings, the reflection and the new factors, as tables that a job can read back."""

import math
from collections.abc import Iterable
from typing import NamedTuple

from harness.formats.cell_checks import SIMULATED
from harness.formats.cells import Column
from harness.job.data import columns
from harness.metrology.phasor import Phasor
from harness.metrology.ratio import Reading
from harness.metrology.verdict import Verdict
from harness.result.result import Result
from harness.words import shifted

_PLACES = {"MHz": -6, "mW": 3, "%": 2}


class Sheet(NamedTuple):
    """A table of numbers to be saved. They are in SI units, and are shown in the unit of their head."""

    heads: list[tuple[Column, str]]
    rows: list[list[float | None]]

    @property
    def titles(self) -> list[str]:
        return [f"{column.name} ({unit})" if unit else column.name for column, unit in self.heads]

    @property
    def places(self) -> list[int]:
        return [_PLACES.get(unit, 0) for _, unit in self.heads]


def _sheet(heads: list[tuple[Column, str]], rows: Iterable[list[float | None]]) -> Sheet:
    """Without the optional columns that have no value."""
    rows = list(rows)
    kept = [
        i for i, (column, _) in enumerate(heads) if not column.may_be_blank or any(row[i] is not None for row in rows)
    ]
    return Sheet([heads[i] for i in kept], [[row[i] for i in kept] for row in rows])


def _polar(phasor: Phasor) -> list[float | None]:
    return [phasor.magnitude, None if phasor.phase is None else math.degrees(phasor.phase)]


def _resolutions(std: Reading, dut: Reading) -> list[float | None]:
    return [step or None for step in (std.resolution, dut.resolution, std.monitor_resolution, dut.monitor_resolution)]


def readings(result: Result) -> Sheet:
    plan, measurements = result.job.plan, result.figures.measurements
    on_one_reference = result.figures.on_one_reference
    powers = [(column, "mW") for column in (*columns.RESOLUTIONS, *columns.RESOLUTIONS.values())]
    return _sheet(
        [
            (columns.FREQUENCY, "MHz"),
            (columns.LEVEL, "mW"),
            (columns.CONNECTION, ""),
            *powers,
            *((column, "%") for column in columns.OF_A_CONNECTION),
            (columns.SAME_REFERENCE, ""),
        ],
        (
            [
                *point,
                connection.number,
                std.power,
                dut.power,
                std.monitor,
                dut.monitor,
                *_resolutions(std, dut),
                *(each or None for each in (connection.drift, connection.noise, connection.outvoted)),
                1 if point in on_one_reference else None,
            ]
            for point in sorted(plan.with_references(result.figures.selection.points))
            for connection in measurements.connections(point)
            for std, dut in zip(connection.standard, connection.dut, strict=True)
        ),
    )


def reflection(result: Result) -> Sheet:
    """One row a sweep."""
    sweeps = result.figures.measurements.sweeps()
    heads = [(columns.FREQUENCY, "MHz"), (columns.REFLECTION, ""), (columns.PHASE, "deg")]
    return _sheet(heads, ([frequency, *_polar(sweep)] for frequency, each in sweeps.items() for sweep in each))


def new_factors(result: Result) -> dict[float, Sheet]:
    """By level, in the form of a standard's certificate (k = 2). Only a sensor that passed gets them."""
    heads = [
        (columns.FREQUENCY, "MHz"),
        (columns.CAL_FACTOR, "%"),
        (columns.UNCERTAINTY, "%"),
        (columns.REFLECTION, ""),
        (columns.PHASE, "deg"),
    ]
    rows: dict[float, list[list[float | None]]] = {}
    for point, factor in result.figures.cal_factors.items():
        if result.verdict is Verdict.PASS and (gamma := result.figures.reflection(point.frequency)):
            row = [point.frequency, factor.k, factor.expanded_uncertainty, *_polar(gamma.mean)]
            rows.setdefault(point.level, []).append(row)
    return {level: _sheet(heads, each) for level, each in rows.items()}


def _cell(value: float | None, places: int) -> str:
    """The decimal point moves in the text, so that reading the cell back gives the very same number."""
    return "" if value is None else shifted(value, places)


def as_csv(sheet: Sheet, *, simulated: bool) -> bytes:
    places = sheet.places
    head, mark = (",Source", f",{SIMULATED}") if simulated else ("", "")
    lines = [",".join(sheet.titles) + head]
    lines += [",".join(map(_cell, row, places)) + mark for row in sheet.rows]
    return ("\n".join(lines) + "\n").encode()
