"""What version 1 of the rules took a table to mean."""

import numpy as np

from harness.errors import InputError
from harness.formats import quantities as kinds
from harness.formats.files import InputFile
from harness.formats.legacy.header import COVERAGE, Column
from harness.formats.legacy.table import Table, read_table
from harness.formats.touchstone import is_touchstone
from harness.job.data.files import (
    CertificateTable,
    NetworkFile,
    Point,
    ReadingRow,
    ReadingsFile,
    ReflectionFile,
    contradiction,
    curve_of,
    readings_file,
    reflection_file,
)
from harness.job.data.networks import dut_network, source_network
from harness.metrology.phasor import Phasor
from harness.metrology.ratio import Reading
from harness.metrology.standard import CertifiedFactors

FREQUENCY = Column(("Frequency", "Tần số", "Freq", "f"), kinds.FREQUENCY)
LEVEL = Column(("Level", "Mức công suất", "Mức", "Power level"), kinds.POWER)
CONNECTION = Column(
    ("Connection", "Lần nối", "Lần kết nối"), kinds.COUNT, False, hints=("conn", "connection", "lan", "mating")
)
STANDARD = Column(("Standard", "Chuẩn", "Std", "P Std"), kinds.POWER)
DUT = Column(("DUT", "P DUT"), kinds.POWER)
STANDARD_MONITOR = Column(("Standard monitor", "Giám sát chuẩn"), kinds.POWER, False, True)
DUT_MONITOR = Column(("DUT monitor", "Giám sát DUT"), kinds.POWER, False, True)
RESOLUTIONS = {
    column: Column((f"{column.heads[0]} resolution",), kinds.RESOLUTION, False, True)
    for column in (STANDARD, DUT, STANDARD_MONITOR, DUT_MONITOR)
}
CAL_FACTOR = Column(("Cal factor", "Hệ số hiệu chuẩn", "Calibration factor", "CF", "K"), kinds.CAL_FACTOR)
UNCERTAINTY = Column(("Uncertainty", "Độ KĐBĐ", "Độ không đảm bảo đo", "Expanded uncertainty", "U"), kinds.UNCERTAINTY)
REFLECTION = Column(("Reflection", "Hệ số phản xạ", "Reflection coefficient", "Rho", "Γ"), kinds.REFLECTION)
PHASE = Column(
    ("Phase", "Pha", "Góc pha", "Angle", "Reflection phase", "Pha hệ số phản xạ"),
    kinds.PHASE,
    required=False,
    may_be_blank=True,
    hints=("phase", "pha", "goc", "angle", "°", "rad"),
)


def _phasors(table: Table) -> list[Phasor]:
    return list(map(Phasor, table.numbers(REFLECTION), table.optional(PHASE)))


def _one_row_a_frequency(file: InputFile, table: Table) -> list[int]:
    """The rows in order of frequency. A row may be repeated, but not contradicted."""
    first: dict[float, int] = {}
    faults = []
    for row, frequency in enumerate(table.numbers(FREQUENCY)):
        earlier = first.setdefault(frequency, row)
        if any(cells[row] != cells[earlier] for cells in table.cells.values()):
            faults.append(contradiction(file, frequency, table.lines[row], table.lines[earlier]))
    if faults:
        raise InputError(faults)
    return [first[frequency] for frequency in sorted(first)]


def read_certificate(file: InputFile) -> CertificateTable:
    table = read_table(file, (FREQUENCY, CAL_FACTOR, UNCERTAINTY, REFLECTION, PHASE))
    rows = _one_row_a_frequency(file, table)
    frequencies, k, u = (np.array(table.numbers(each))[rows] for each in (FREQUENCY, CAL_FACTOR, UNCERTAINTY))
    phasors = _phasors(table)
    factors = CertifiedFactors(k, u, curve_of(frequencies, [phasors[row] for row in rows]))
    stated = COVERAGE.search(table.heads[UNCERTAINTY])
    coverage_factor = float(stated[1].replace(",", ".")) if stated else None
    return CertificateTable(file, frequencies, table.simulated, factors, coverage_factor)


def read_dut_reflection(file: InputFile) -> ReflectionFile:
    if is_touchstone(file):
        return dut_network(file)
    table = read_table(file, (FREQUENCY, REFLECTION, PHASE))
    return reflection_file(file, zip(table.numbers(FREQUENCY), _phasors(table), strict=True), table.simulated)


def read_source(file: InputFile) -> ReflectionFile | NetworkFile:
    if is_touchstone(file):
        return source_network(file)
    table = read_table(file, (FREQUENCY, REFLECTION, PHASE))
    rows = list(zip(table.numbers(FREQUENCY), _phasors(table), strict=True))
    return reflection_file(file, (rows[row] for row in _one_row_a_frequency(file, table)), table.simulated)


def _readings(table: Table, sensor: Column, monitor: Column) -> list[Reading]:
    resolutions = ([value or 0.0 for value in table.optional(RESOLUTIONS[each])] for each in (sensor, monitor))
    return list(map(Reading, table.numbers(sensor), table.optional(monitor), *resolutions))


def read_readings(file: InputFile) -> ReadingsFile:
    table = read_table(file, (FREQUENCY, LEVEL, CONNECTION, *RESOLUTIONS, *RESOLUTIONS.values()), (FREQUENCY, LEVEL))
    points = map(Point, table.numbers(FREQUENCY), table.numbers(LEVEL))
    numbers = [1 if number is None else int(number) for number in table.optional(CONNECTION)]
    sensors = _readings(table, STANDARD, STANDARD_MONITOR), _readings(table, DUT, DUT_MONITOR)
    return readings_file(file, list(map(ReadingRow, table.lines, points, numbers, *sensors)), table.simulated)
