"""The data files that a job names: certificates, readings, reflections, pads and couplers."""

import math
from collections import defaultdict
from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass
from functools import lru_cache
from typing import NamedTuple

import numpy as np

from harness.errors import Fault, InputError, bad_input
from harness.formats import quantities as kinds
from harness.formats.files import InputFile
from harness.formats.header import COVERAGE, Column
from harness.formats.table import Table, read_table
from harness.formats.touchstone import Network, is_touchstone, read_touchstone
from harness.metrology.phasor import Curve, Floats, Phasor, bracket
from harness.metrology.ratio import Connection, Reading
from harness.metrology.standard import CertifiedFactors
from harness.metrology.swr import Reflection, mean_reflection
from harness.words import Figure, hertz, listing, watts, words

FREQUENCY = Column(("Frequency", "Tần số", "Freq", "f"), kinds.FREQUENCY)
LEVEL = Column(("Level", "Mức công suất", "Mức", "Power level"), kinds.POWER)
CERTIFIED_LEVEL = Column((*LEVEL.heads, "Power", "Công suất"), kinds.POWER, False, True, ("level", "muc", "mw", "dbm"))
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
SOURCE_DRIFT = Column(("Source drift", "Độ trôi của nguồn"), kinds.SIGNED_SHARE, False, True)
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

# Two spellings of one level: 44.77 dBm is 30 W to its last digit.
_SAME_LEVEL = 10 ** (0.006 / 10) - 1


class Point(NamedTuple):
    frequency: float  # Hz
    level: float  # W


def point_name(point: Point) -> Figure:
    return Figure(f"{hertz(point.frequency)} @ {watts(point.level)}")


def point_names(points: Iterable[Point]) -> Figure:
    return listing([point_name(point) for point in points])


@dataclass(frozen=True, eq=False)
class DataFile:
    """Something known over a span of frequencies."""

    file: InputFile
    frequencies: Floats
    simulated: bool

    def covers(self, frequency: float) -> bool:
        try:
            bracket(self.frequencies, frequency)
        except ValueError:
            return False
        return True


@dataclass(frozen=True, eq=False)
class CertificateTable(DataFile):
    factors: CertifiedFactors
    coverage_factor: float | None  # if its head states one
    level: float | None = None  # if a column states it


@dataclass(frozen=True, eq=False)
class ReflectionFile(DataFile):
    sweeps: dict[float, list[Phasor]]
    curve: Curve
    scatter: Floats

    def at(self, frequency: float) -> Reflection:
        rows = bracket(self.frequencies, frequency)
        return Reflection(self.curve.within(rows), rows.larger(self.scatter), rows.interpolated)

    def sweeps_around(self, frequency: float) -> dict[float, list[Phasor]]:
        """The rows that the value at this frequency comes from."""
        rows = bracket(self.frequencies, frequency)
        around = [float(self.frequencies[row]) for row in (rows.below, rows.above)]
        return {each: self.sweeps[each] for each in around}


@dataclass(frozen=True, eq=False)
class NetworkFile(DataFile):
    """A pad or a coupler."""

    terms: dict[int, Curve]  # by their usual number: 21 is S21

    def at(self, frequency: float, *terms: int) -> list[Phasor]:
        rows = bracket(self.frequencies, frequency)
        return [self.terms[term].within(rows) for term in terms]


@dataclass(frozen=True, eq=False)
class ReadingsFile:
    file: InputFile
    simulated: bool
    rows: dict[float, dict[float, list[Connection]]]  # by frequency, then level
    lines: dict[Point, list[tuple[int, float]]]  # each row's line, and the standard's reading in it

    def find(self, point: Point) -> Point | None:
        """The table's own spelling of a planned point."""
        frequency = _nine_digits(point.frequency)
        level = min(self.rows.get(frequency, ()), key=lambda each: abs(each - point.level), default=math.inf)
        return Point(frequency, level) if abs(level / point.level - 1) <= _SAME_LEVEL else None

    def standard_rows(self, point: Point) -> list[tuple[int, float]]:
        found = self.find(point)
        return self.lines[found] if found else []

    def at(self, point: Point) -> list[Connection]:
        found = self.find(point)
        return self.rows[found.frequency][found.level] if found else []


@lru_cache(maxsize=256)
def _nine_digits(frequency: float) -> float:
    return float(f"{frequency:.9e}")


def _curve(frequencies: Iterable[float], phasors: list[Phasor]) -> Curve:
    phases = [math.nan if phasor.phase is None else phasor.phase for phasor in phasors]
    return Curve(np.array(list(frequencies)), np.array([each.magnitude for each in phasors]), np.array(phases))


def _phasors(table: Table) -> list[Phasor]:
    return list(map(Phasor, table.numbers(REFLECTION), table.optional(PHASE)))


def _one_row_a_frequency(file: InputFile, table: Table) -> list[int]:
    """The rows in order of frequency. A row may be repeated, but not contradicted."""
    first: dict[float, int] = {}
    faults = []
    for row, frequency in enumerate(table.numbers(FREQUENCY)):
        earlier = first.setdefault(frequency, row)
        if any(cells[row] != cells[earlier] for cells in table.cells.values()):
            message = words(
                "Có hai giá trị khác nhau tại {f} (xem dòng {line}). Hãy giữ một dòng.",
                "Two different values for {f} (see line {line}). Keep one row.",
                f=hertz(frequency),
                line=table.lines[earlier],
            )
            faults.append(Fault(file.place(table.lines[row]), message))
    if faults:
        raise InputError(faults)
    return [first[frequency] for frequency in sorted(first)]


def _one_level(file: InputFile, table: Table) -> float | None:
    levels = _one_spelling([level for level in table.optional(CERTIFIED_LEVEL) if level])
    if len(set(levels)) > 1:
        raise bad_input(
            file.place(table.lines[0], table.heads[CERTIFIED_LEVEL]),
            "Bảng có nhiều mức công suất. Hãy giữ các dòng của một mức, "
            "rồi ghi 'levels' và 'linearity' cho các mức khác.",
            "The table holds several levels. Keep the rows of one, and state 'levels' and 'linearity' for the others.",
        )
    return levels[0] if levels else None


def read_certificate(file: InputFile, optional: Sequence[Column] = (PHASE, CERTIFIED_LEVEL)) -> CertificateTable:
    table = read_table(file, (FREQUENCY, CAL_FACTOR, UNCERTAINTY, REFLECTION, *optional))
    level = _one_level(file, table)
    rows = _one_row_a_frequency(file, table)
    frequencies, k, u = (np.array(table.numbers(each))[rows] for each in (FREQUENCY, CAL_FACTOR, UNCERTAINTY))
    phasors = _phasors(table)
    factors = CertifiedFactors(k, u, _curve(frequencies, [phasors[row] for row in rows]))
    stated = COVERAGE.search(table.heads[UNCERTAINTY])
    coverage_factor = float(stated[1].replace(",", ".")) if stated else None
    return CertificateTable(file, frequencies, table.simulated, factors, coverage_factor, level)


def _reflection_file(file: InputFile, rows: Iterable[tuple[float, Phasor]], simulated: bool) -> ReflectionFile:
    sweeps = defaultdict(list)
    for frequency, phasor in sorted(rows, key=lambda row: row[0]):
        sweeps[frequency].append(phasor)
    means = [mean_reflection(each) for each in sweeps.values()]
    curve = _curve(sweeps, [each.mean for each in means])
    scatter = np.array([each.scatter for each in means])
    return ReflectionFile(file, curve.frequencies, simulated, dict(sweeps), curve, scatter)


def _s11(file: InputFile, network: Network) -> ReflectionFile:
    rows = zip(network.frequencies.tolist(), map(Phasor.of, network.s[:, 0, 0].tolist()), strict=True)
    return _reflection_file(file, rows, simulated=False)


def _wrong_ports(file: InputFile, network: Network, wanted: str) -> InputError:
    return bad_input(
        file.place(),
        "Đây là tệp {ports} cổng. Ở đây cần tệp {wanted}.",
        "This is a {ports}-port file. A {wanted} file is needed here.",
        ports=network.ports,
        wanted=wanted,
    )


def read_dut_reflection(file: InputFile) -> ReflectionFile:
    """In a table, rows with one frequency are repeated sweeps."""
    if not is_touchstone(file):
        table = read_table(file, (FREQUENCY, REFLECTION, PHASE))
        return _reflection_file(file, zip(table.numbers(FREQUENCY), _phasors(table), strict=True), table.simulated)
    network = read_touchstone(file)
    # Some VNAs save a one-port measurement as a two-port file, with nothing in S21 and S22.
    if network.ports != 1 and not (network.ports == 2 and (2, 2) in network.unmeasured and _isolated(network)):
        raise _wrong_ports(file, network, "1-port (.s1p)")
    return _s11(file, network)


def _isolated(network: Network) -> bool:
    return (2, 1) in network.unmeasured or bool(network.term(2, 1).magnitudes.max() < 0.003)


def read_source(file: InputFile) -> ReflectionFile | NetworkFile:
    if not is_touchstone(file):
        table = read_table(file, (FREQUENCY, REFLECTION, PHASE))
        rows = list(zip(table.numbers(FREQUENCY), _phasors(table), strict=True))
        return _reflection_file(file, (rows[row] for row in _one_row_a_frequency(file, table)), table.simulated)
    network = read_touchstone(file)
    if network.ports not in (1, 3):
        raise _wrong_ports(file, network, "1-port (.s1p) / 3-port (.s3p)")
    return _s11(file, network) if network.ports == 1 else _network_file(file, network)


def read_two_port(file: InputFile) -> NetworkFile:
    network = read_touchstone(file)
    if network.ports != 2:
        raise _wrong_ports(file, network, "2-port (.s2p)")
    return _network_file(file, network)


def _network_file(file: InputFile, network: Network) -> NetworkFile:
    ports = range(1, network.ports + 1)
    reverse = {(to, start) for to in ports for start in ports if to < start}
    from_test_port = {(to, 2) for to in ports}
    lossless_thru = {(2, 1), (1, 2)} <= network.unmeasured and network.term(2, 1).magnitudes.min() > 0.5
    if (reverse <= network.unmeasured or from_test_port <= network.unmeasured) and not lossless_thru:
        raise bad_input(
            file.place(),
            "Các thông số chiều ngược (S12, ...) đều bằng 0, như VNA một chiều thường ghi. Hãy đo cả hai chiều.",
            "The reverse terms (S12, ...) are all zero, as a one-path VNA writes them. Measure both directions.",
        )
    terms = {10 * to + start: network.term(to, start) for to in ports for start in ports}
    return NetworkFile(file, network.frequencies, False, terms)


def _readings(table: Table, sensor: Column, monitor: Column) -> list[Reading]:
    resolutions = ([value or 0.0 for value in table.optional(RESOLUTIONS[each])] for each in (sensor, monitor))
    return list(map(Reading, table.numbers(sensor), table.optional(monitor), *resolutions))


def _one_spelling(levels: list[float]) -> list[float]:
    """Rows at 30 W and at 44.77 dBm belong to one point."""
    spellings, first = {}, 0.0
    for level in sorted(set(levels)):
        first = spellings[level] = first if level <= first * (1 + _SAME_LEVEL) else level
    return [spellings[level] for level in levels]


def read_readings(file: InputFile) -> ReadingsFile:
    table = read_table(
        file, (FREQUENCY, LEVEL, CONNECTION, *RESOLUTIONS, *RESOLUTIONS.values(), SOURCE_DRIFT), (FREQUENCY, LEVEL)
    )
    levels = _one_spelling(table.numbers(LEVEL))
    pairs = zip(_readings(table, STANDARD, STANDARD_MONITOR), _readings(table, DUT, DUT_MONITOR), strict=True)
    points = map(Point, map(_nine_digits, table.numbers(FREQUENCY)), levels)
    grouped: dict[Point, dict[int, list[tuple[Reading, Reading, float]]]] = defaultdict(lambda: defaultdict(list))
    lines: dict[Point, list[tuple[int, float]]] = defaultdict(list)
    for line, point, number, pair, drift in zip(
        table.lines, points, table.optional(CONNECTION), pairs, table.optional(SOURCE_DRIFT), strict=True
    ):
        grouped[point][1 if number is None else int(number)].append((*pair, drift or 0.0))
        lines[point].append((line, pair[0].power))
    rows: dict[float, dict[float, list[Connection]]] = defaultdict(dict)
    for point, by_number in grouped.items():
        rows[point.frequency][point.level] = [_connection(*each) for each in sorted(by_number.items())]
    return ReadingsFile(file, table.simulated, dict(rows), lines)


def _connection(number: int, rows: list[tuple[Reading, Reading, float]]) -> Connection:
    standard, dut, drifts = zip(*rows, strict=True)
    return Connection(number, standard, dut, max(drifts, key=abs))  # it may be written once


def read_logo(file: InputFile) -> InputFile:
    if image_type(file) is None:
        raise bad_input(file.place(), "Logo phải là tệp PNG, JPEG hoặc SVG.", "A logo must be a PNG, JPEG or SVG file.")
    return file


def image_type(file: InputFile) -> str | None:
    signs: dict[str, Callable[[bytes], bool]] = {
        "png": lambda data: data.startswith(b"\x89PNG"),
        "jpg": lambda data: data.startswith(b"\xff\xd8"),
        "svg": lambda data: b"<svg" in data[:2000],
    }
    return next((name for name, matches in signs.items() if matches(file.data)), None)
