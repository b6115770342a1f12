"""The raw data as the record shows them: printed while they take a few pages, else folded away on screen."""

import math
from collections.abc import Iterable, Mapping
from typing import NamedTuple

from harness.archive import manifest, names
from harness.documents.display import NONE, megahertz
from harness.metrology.phasor import Phasor
from harness.metrology.ratio import Reading
from harness.result.result import Result
from harness.words import figure, watts

# In rows of the file. More would bury the record.
_MOST_READINGS, _MOST_SWEEPS = 1000, 300


class RawFile(NamedTuple):
    """A table of raw data, as the record shows it."""

    name: str
    length: int  # in rows
    digest: str  # ties the signed paper to the file
    rows: list[list[str]]  # to print
    text: str  # the whole file, where it is too long to print


def _milliwatts(values: Iterable[float | None]) -> str:
    return "; ".join(NONE if value is None else figure(value * 1e3, spec=".7g").vi for value in values)


def _cell(readings: Iterable[Reading]) -> str:
    powers, monitors = zip(*((each.power, each.monitor) for each in readings), strict=True)
    return _milliwatts(powers) + (f"\n({_milliwatts(monitors)})" if any(monitors) else "")


def _reading_rows(result: Result) -> list[list[str]]:
    points = result.job.plan.with_references(result.figures.selection.points)
    return [
        [watts(point.level).vi, megahertz(point.frequency), str(each.number), _cell(each.standard), _cell(each.dut)]
        for point in sorted(points, key=lambda point: (point.level, point.frequency))
        for each in result.figures.measurements.connections(point)
    ]


def _polar(sweep: Phasor) -> str:
    size = figure(sweep.magnitude, spec=".5f").vi
    return size if sweep.phase is None else f"{size}\u00a0({figure(math.degrees(sweep.phase), spec='.1f').vi}°)"


def _reflection_rows(result: Result) -> list[list[str]]:
    sweeps = result.figures.measurements.sweeps()
    return [[megahertz(frequency), "; ".join(map(_polar, each))] for frequency, each in sweeps.items()]


def raw_files(result: Result, files: Mapping[str, bytes]) -> list[RawFile | None]:
    """The readings, then the reflection. A long file is shown as it was written, which costs no second pass."""
    found: list[RawFile | None] = []
    kinds = ((names.READINGS, _reading_rows, _MOST_READINGS), (names.REFLECTION, _reflection_rows, _MOST_SWEEPS))
    for name, rows, most in kinds:
        if not (data := files.get(name)):
            found.append(None)
            continue
        length = data.count(b"\n") - 1
        shown = (rows(result), "") if length <= most else ([], data.decode())
        found.append(RawFile(name, length, manifest.digest(data), *shown))
    return found
