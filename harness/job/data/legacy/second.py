"""What version 2 of the rules took a table to mean."""

import math
from dataclasses import replace

import numpy as np

from harness.errors import Fault
from harness.formats.files import InputFile
from harness.formats.legacy.grid import Area
from harness.formats.legacy.second.cells import Column
from harness.formats.legacy.second.layout import Directions
from harness.formats.legacy.second.table import Table, read_table
from harness.formats.touchstone import UNMEASURED_BELOW, is_touchstone
from harness.formats.vna_files import says_correction_was_off
from harness.job.data.files import (
    THE_PLANS_LEVEL,
    CertificateTable,
    NetworkFile,
    Point,
    ReadingRow,
    ReadingsFile,
    ReflectionFile,
    contradiction,
    curve_of,
    one_spelling,
    readings_file,
    reflection_file,
)
from harness.job.data.legacy import columns
from harness.job.data.legacy.columns import Columns
from harness.job.data.legacy.vocabulary import VOCABULARY
from harness.job.data.networks import dut_network, source_network
from harness.job.data.table_keys import NO_KEYS, FactorInDb, TableKeys, UncertaintyInDb
from harness.metrology.phasor import Floats, Phasor
from harness.metrology.ratio import Reading
from harness.metrology.standard import CertifiedFactors
from harness.words import Words

_NO_NUMBER = Words(
    "Dòng này không có số đo, mà kế hoạch lại cần nó. Hãy đo lại.",
    "This row holds no number, and the plan needs it. Measure again.",
)


def table_in(file: InputFile, meaning: Columns, keys: TableKeys) -> Table:
    return read_table(file, meaning, Directions(keys.sheet, keys.range and Area(*keys.range), keys.columns or {}))


def magnitudes(table: Table, column: Column) -> list[float]:
    """Of a reflection, in whichever form the column gives it."""
    if column.kind is columns.SWR.kind:
        return [(swr - 1) / (swr + 1) for swr in table.numbers(column)]
    if column.kind is columns.RETURN_LOSS.kind:
        return [math.pow(10, -abs(loss) / 20) for loss in table.numbers(column)]
    return table.numbers(column)


def _phasors(table: Table) -> list[Phasor]:
    if columns.REAL in table.cells:
        parts = zip(table.numbers(columns.REAL), table.numbers(columns.IMAGINARY), strict=True)
        return [Phasor.of(complex(real, imaginary)) for real, imaginary in parts]
    column = next(each for each in (columns.SWR, columns.RETURN_LOSS, columns.REFLECTION) if each in table.cells)
    return list(map(Phasor, magnitudes(table, column), table.optional(columns.PHASE)))


def flaws_of(file: InputFile, table: Table, *, one_row_each: bool) -> dict[float, Fault]:
    """By frequency. A row may be repeated; it may be contradicted only where rows are sweeps."""
    first: dict[float, int] = {}
    flaws = {}
    for row, frequency in enumerate(table.numbers(columns.FREQUENCY)):
        values, earlier = [cells[row] for cells in table.cells.values()], first.setdefault(frequency, row)
        if any(value is not None and math.isnan(value) for value in values):
            flaws[frequency] = Fault(file.place(table.lines[row]), _NO_NUMBER)
        elif one_row_each and values != [cells[earlier] for cells in table.cells.values()]:
            flaws[frequency] = contradiction(file, frequency, table.lines[row], table.lines[earlier])
    return flaws


def first_rows(table: Table) -> list[int]:
    """One for each frequency, in ascending order."""
    first = {frequency: row for row, frequency in reversed(list(enumerate(table.numbers(columns.FREQUENCY))))}
    return [first[frequency] for frequency in sorted(first)]


def _or_placeholder(phasor: Phasor) -> Phasor:
    """A placeholder for a flawed row."""
    return Phasor(0.0) if math.isnan(phasor.magnitude + (phasor.phase or 0.0)) else phasor


def _reflection(file: InputFile, table: Table, *, one_row_each: bool) -> ReflectionFile:
    rows = list(zip(table.numbers(columns.FREQUENCY), map(_or_placeholder, _phasors(table)), strict=True))
    read = reflection_file(file, [rows[row] for row in first_rows(table)] if one_row_each else rows, table.simulated)
    flaws = flaws_of(file, table, one_row_each=one_row_each)
    usable = [each for frequency, sweeps in read.sweeps.items() if frequency not in flaws for each in sweeps]
    return replace(
        read,
        flaws=flaws,
        zero_reflections=("Γ",) if usable and all(each.magnitude < UNMEASURED_BELOW for each in usable) else (),
        understanding=table.understanding,
        correction_was_off=says_correction_was_off(table.comments),
    )


def read_dut_reflection(file: InputFile, keys: TableKeys = NO_KEYS) -> ReflectionFile:
    """In a table, rows with one frequency are repeated sweeps."""
    if is_touchstone(file):
        return dut_network(file)
    return _reflection(file, table_in(file, Columns(columns.DUT_REFLECTION), keys), one_row_each=False)


def read_source(file: InputFile, keys: TableKeys = NO_KEYS) -> ReflectionFile | NetworkFile:
    if is_touchstone(file):
        return source_network(file)
    return _reflection(file, table_in(file, Columns(columns.SOURCE_REFLECTION), keys), one_row_each=True)


def factors_of(table: Table, keys: TableKeys) -> Floats:
    if columns.CAL_FACTOR in table.cells:
        return np.array(table.numbers(columns.CAL_FACTOR))
    sign = 1 if keys.factor_in_db is FactorInDb.RESPONSE else -1
    return np.asarray(np.power(10.0, sign * np.array(table.numbers(columns.FACTOR_IN_DB)) / 10), dtype=np.float64)


def uncertainties_of(table: Table, keys: TableKeys, k: Floats) -> Floats:
    if columns.UNCERTAINTY in table.cells:
        return np.array(table.numbers(columns.UNCERTAINTY))
    if columns.RELATIVE_UNCERTAINTY in table.cells:
        return np.asarray(k * np.array(table.numbers(columns.RELATIVE_UNCERTAINTY)), dtype=np.float64)
    sign = 1 if keys.uncertainty_in_db is UncertaintyInDb.ABOVE else -1
    return np.asarray(
        k * np.abs(np.power(10.0, sign * np.array(table.numbers(columns.UNCERTAINTY_IN_DB)) / 10) - 1), dtype=np.float64
    )


def _certified_reflections(table: Table, keys: TableKeys) -> list[Phasor]:
    return _phasors(table) if keys.reflection is None else [Phasor(keys.reflection)] * len(table.lines)


def _one_level(table: Table) -> float | None:
    levels = set(one_spelling([level for level in table.optional(columns.CERTIFIED_LEVEL) if level]))
    return next(iter(levels), None)


def coverage_factor(table: Table) -> float | None:
    """As its head, a column, a title or a footnote states it."""
    column = next(each for each in columns.UNCERTAINTIES if each in table.heads)
    notes = [VOCABULARY.head(text) for text in table.comments]
    in_words = [head.coverage for head in (table.heads[column], *notes)]
    stated = {factor for factor in (*in_words, *table.optional(columns.COVERAGE)) if factor}
    return next(iter(stated), None)


def is_dcc(file: InputFile) -> bool:
    plain = file.data.replace(b"\0", b"").lstrip(b"\xef\xbb\xbf\xff\xfe \t\r\n")  # in UTF-8 or UTF-16
    return plain.startswith(b"<") and b"digitalCalibrationCertificate" in plain


def read_certificate(file: InputFile, keys: TableKeys = NO_KEYS) -> CertificateTable:
    if is_dcc(file):
        from harness.job.data.dcc_table import read_dcc  # other jobs need no XML parser

        return read_dcc(file, keys)
    table = table_in(file, Columns(columns.CERTIFICATE), keys)
    level, rows, k = _one_level(table), first_rows(table), factors_of(table, keys)
    u, phasors = uncertainties_of(table, keys, k), _certified_reflections(table, keys)
    frequencies = np.array(table.numbers(columns.FREQUENCY))[rows]
    reflection = curve_of(frequencies, [_or_placeholder(phasors[row]) for row in rows])
    factors = CertifiedFactors(np.nan_to_num(k[rows], nan=1.0), np.nan_to_num(u[rows]), reflection)
    flaws = flaws_of(file, table, one_row_each=True)
    coverage = coverage_factor(table)
    return CertificateTable(
        file,
        frequencies,
        table.simulated,
        factors,
        coverage,
        level,
        flaws=flaws,
        understanding=table.understanding,
    )


def _readings(table: Table, sensor: Column, monitor: Column) -> list[Reading]:
    resolutions = ([value or 0.0 for value in table.optional(columns.RESOLUTIONS[each])] for each in (sensor, monitor))
    return list(map(Reading, table.numbers(sensor), table.optional(monitor), *resolutions))


def _connections(table: Table, points: list[Point]) -> list[int]:
    """Repeats are readings of one connection, unless their heads call them connections."""
    if columns.CONNECTION in table.cells:
        return [int(number) for number in table.numbers(columns.CONNECTION)]
    if "connection" in table.heads[columns.DUT].things:
        return [repeat or 1 for repeat in table.repeats]
    return [1] * len(points)


def read_readings(file: InputFile, keys: TableKeys = NO_KEYS) -> ReadingsFile:
    table = table_in(file, Columns(columns.READINGS), keys)
    levels = [level or THE_PLANS_LEVEL for level in table.optional(columns.LEVEL)]
    points = list(map(Point, table.numbers(columns.FREQUENCY), levels))
    standard = _readings(table, columns.STANDARD, columns.STANDARD_MONITOR)
    dut = _readings(table, columns.DUT, columns.DUT_MONITOR)
    of_connections = (*columns.OF_A_CONNECTION, columns.SAME_REFERENCE)
    lines = [[each or 0.0 for each in table.optional(column)] for column in of_connections]
    rows = list(map(ReadingRow, table.lines, points, _connections(table, points), standard, dut, *lines))
    return replace(readings_file(file, rows, table.simulated), understanding=table.understanding)
