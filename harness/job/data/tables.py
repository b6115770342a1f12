"""A job's tables, from their columns to what they hold."""

import math
from collections import Counter, defaultdict
from dataclasses import replace
from itertools import groupby
from statistics import fmean

import numpy as np

from harness.errors import Fault, InputError, bad_input
from harness.formats.cells import Column
from harness.formats.files import InputFile
from harness.formats.table import Table, Understanding, read_table
from harness.formats.touchstone import UNMEASURED_BELOW, is_touchstone
from harness.formats.vna_files import refuse_other_vna_format, says_correction_was_off
from harness.job.data import columns
from harness.job.data.camps import Repeat, averaged_across, last_digit
from harness.job.data.columns import Columns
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
from harness.job.data.networks import dut_network, source_network
from harness.job.data.table_keys import NO_KEYS, FactorInDb, TableKeys, UncertaintyInDb
from harness.job.data.vocabulary import VOCABULARY
from harness.metrology.phasor import Floats, Phasor
from harness.metrology.ratio import Reading
from harness.metrology.standard import CertifiedFactors
from harness.words import Words

# Sets that lie nearer than this are ordinary scatter.
_LEAST_GAP_IN_RATIO = 0.01
_LEAST_GAP_IN_REFLECTION = 0.03

_NO_NUMBER = Words(
    "Dòng này không có số đo, mà kế hoạch lại cần nó. Hãy đo lại.",
    "This row holds no number, and the plan needs it. Measure again.",
)


def table_in(file: InputFile, meaning: Columns, keys: TableKeys) -> Table:
    if keys.level is not None:
        raise bad_input(
            keys.place("level"),
            "'level' chỉ dùng cho giấy chứng nhận điện tử (XML). Hãy bỏ khóa này, và ghi mức vào cột 'Level'.",
            "'level' serves only a digital certificate (XML). Remove it, and give the table a 'Level' column.",
        )
    refuse_other_vna_format(file)
    try:
        return read_table(file, meaning, keys.directions)
    except InputError:
        refuse_other_vna_format(file, unreadable=True)
        raise


def _refusal(file: InputFile, table: Table, column: Column, vi: str, en: str) -> InputError:
    head = table.heads[column].text
    return bad_input(file.place(table.header_line, head), vi, en, head=head)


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


def _of_one_dut(
    file: InputFile, table: Table, rows: list[tuple[float, Phasor]], flaws: dict[float, Fault]
) -> Understanding:
    sweeps = defaultdict(list)
    for line, (frequency, phasor) in zip(table.lines, rows, strict=True):
        if frequency not in flaws:
            sweeps[frequency].append(Repeat(line, 1, phasor.magnitude, _LEAST_GAP_IN_REFLECTION))
    return table.understanding._replace(averaged_across=averaged_across(file, list(sweeps.values()), table.labels))


def _reflection(file: InputFile, table: Table, *, one_row_each: bool) -> ReflectionFile:
    rows = list(zip(table.numbers(columns.FREQUENCY), map(_or_placeholder, _phasors(table)), strict=True))
    read = reflection_file(file, [rows[row] for row in first_rows(table)] if one_row_each else rows, table.simulated)
    flaws = flaws_of(file, table, one_row_each=one_row_each)
    usable = [each for frequency, sweeps in read.sweeps.items() if frequency not in flaws for each in sweeps]
    return replace(
        read,
        flaws=flaws,
        zero_reflections=("Γ",) if usable and all(each.magnitude < UNMEASURED_BELOW for each in usable) else (),
        understanding=table.understanding if one_row_each else _of_one_dut(file, table, rows, flaws),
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


def factors_of(file: InputFile, table: Table, keys: TableKeys) -> Floats:
    for column in (columns.CAL_FACTOR, columns.EFFICIENCY):
        if column in table.cells:
            return np.array(table.numbers(column))
    if keys.factor_in_db is None:
        raise _refusal(
            file,
            table,
            columns.FACTOR_IN_DB,
            "Các hãng dùng dấu khác nhau cho hệ số tính bằng dB, nên công việc phải ghi rõ. Hãy viết 'table: {{file: "
            "..., "
            "factor_in_db: response}}' nếu đầu đo chỉ thấp có giá trị âm, hoặc 'correction' nếu có giá trị dương.",
            "Makers differ on the sign of a factor in dB, so the job must state it. Write 'table: {{file: ..., "
            "factor_in_db: response}}' if a sensor that reads low has a negative figure, "
            "or 'correction' if a positive one.",
        )
    sign = 1 if keys.factor_in_db is FactorInDb.RESPONSE else -1
    return np.asarray(np.power(10.0, sign * np.array(table.numbers(columns.FACTOR_IN_DB)) / 10), dtype=np.float64)


def uncertainties_of(file: InputFile, table: Table, keys: TableKeys, k: Floats) -> Floats:
    if columns.UNCERTAINTY in table.cells:
        return np.array(table.numbers(columns.UNCERTAINTY))
    if columns.RELATIVE_UNCERTAINTY in table.cells:
        return np.asarray(k * np.array(table.numbers(columns.RELATIVE_UNCERTAINTY)), dtype=np.float64)
    if keys.uncertainty_in_db is None:
        raise _refusal(
            file,
            table,
            columns.UNCERTAINTY_IN_DB,
            "Độ KĐBĐ tính bằng dB có hai nghĩa, nên công việc phải ghi rõ. Hãy viết 'table: {{file: ..., "
            "uncertainty_in_db: above}}' cho 10·log10(1 + U/K), hoặc 'below' cho −10·log10(1 − U/K).",
            "An uncertainty in dB has two meanings, so the job must state it. Write 'table: {{file: ..., "
            "uncertainty_in_db: above}}' for 10·log10(1 + U/K), or 'below' for −10·log10(1 − U/K).",
        )
    sign = 1 if keys.uncertainty_in_db is UncertaintyInDb.ABOVE else -1
    return np.asarray(
        k * np.abs(np.power(10.0, sign * np.array(table.numbers(columns.UNCERTAINTY_IN_DB)) / 10) - 1), dtype=np.float64
    )


def _certified_reflections(file: InputFile, table: Table, keys: TableKeys) -> list[Phasor]:
    has_column = not table.cells.keys().isdisjoint(columns.MAGNITUDES)
    if has_column == (keys.reflection is not None):
        raise bad_input(
            file.place(table.header_line),
            "Cần đúng một trong hai: cột 'Reflection' (hoặc SWR), hay 'table: {{file: ..., reflection: "
            "0.03}}' trong công việc.",
            "The column 'Reflection' (or SWR) is missing or stated twice. Give the column, or else "
            "'table: {{file: ..., reflection: 0.03}}' in the job.",
        )
    return _phasors(table) if keys.reflection is None else [Phasor(keys.reflection)] * len(table.lines)


def _from_efficiency(file: InputFile, table: Table, efficiency: Floats, u: Floats) -> tuple[Floats, Floats]:
    """K = η·(1 − ρ²), and its U."""
    if table.cells.keys().isdisjoint(columns.MAGNITUDES):
        raise _refusal(
            file,
            table,
            columns.EFFICIENCY,
            "Tính K từ hiệu suất cần hệ số phản xạ đo được ở từng tần số. Hãy thêm cột 'Reflection' (hoặc SWR).",
            "K from an efficiency needs the measured reflection at each frequency. Add a 'Reflection' (or SWR) column.",
        )
    rho = np.array([phasor.magnitude for phasor in _phasors(table)])
    u_rho = np.array([each or 0.0 for each in table.optional(columns.REFLECTION_UNCERTAINTY)])
    absorbed = 1 - rho**2
    return efficiency * absorbed, np.hypot(u * absorbed, 2 * efficiency * rho * u_rho)


def _one_level(file: InputFile, table: Table) -> float | None:
    levels = set(one_spelling([level for level in table.optional(columns.CERTIFIED_LEVEL) if level]))
    if len(levels) > 1:
        raise _refusal(
            file,
            table,
            columns.CERTIFIED_LEVEL,
            "Bảng có nhiều mức công suất. Hãy giữ các dòng của một mức, "
            "rồi ghi 'levels' và 'linearity' cho các mức khác.",
            "The table holds several levels. Keep the rows of one, and state 'levels' and 'linearity' for the others.",
        )
    return next(iter(levels), None)


def coverage_factor(file: InputFile, table: Table) -> float | None:
    """As its head, a column, a title or a footnote states it."""
    column = next(each for each in columns.UNCERTAINTIES if each in table.heads)
    notes = [VOCABULARY.head(text) for text in table.comments]
    if column is columns.UNCERTAINTY and any({"relative", "uncertainty"} <= note.things for note in notes):
        raise _refusal(
            file,
            table,
            column,
            "Một ghi chú nói độ KĐBĐ là tương đối. Hãy đặt tên cột là 'Độ KĐBĐ tương đối (%)', "
            "hoặc chọn bảng bằng 'range'.",
            "A note calls the uncertainty relative. Head it 'Relative uncertainty (%)', "
            "or choose the table with 'range'.",
        )
    in_words = [head.coverage for head in (table.heads[column], *notes)]
    stated = {factor for factor in (*in_words, *table.optional(columns.COVERAGE)) if factor}
    if len(stated) > 1:
        raise _refusal(
            file,
            table,
            column,
            "Bảng có nhiều hệ số phủ. Hãy quy mọi U về một hệ số, hoặc chọn bảng bằng 'range'.",
            "The table states several coverage factors. Bring each U to one, or choose the table with 'range'.",
        )
    return next(iter(stated), None)


def is_dcc(file: InputFile) -> bool:
    plain = file.data.replace(b"\0", b"").lstrip(b"\xef\xbb\xbf\xff\xfe \t\r\n")  # in UTF-8 or UTF-16
    return plain.startswith(b"<") and b"digitalCalibrationCertificate" in plain


def read_certificate(file: InputFile, keys: TableKeys = NO_KEYS) -> CertificateTable:
    if is_dcc(file):
        from harness.job.data.dcc_table import read_dcc  # other jobs need no XML parser

        return read_dcc(file, keys)
    table = table_in(file, columns.CertificateColumns(), keys)
    level, rows, k = _one_level(file, table), first_rows(table), factors_of(file, table, keys)
    u, phasors = uncertainties_of(file, table, keys, k), _certified_reflections(file, table, keys)
    if from_efficiency := columns.EFFICIENCY in table.cells:
        k, u = _from_efficiency(file, table, k, u)
    frequencies = np.array(table.numbers(columns.FREQUENCY))[rows]
    reflection = curve_of(frequencies, [_or_placeholder(phasors[row]) for row in rows])
    factors = CertifiedFactors(np.nan_to_num(k[rows], nan=1.0), np.nan_to_num(u[rows]), reflection)
    flaws = flaws_of(file, table, one_row_each=True)
    coverage = coverage_factor(file, table)
    return CertificateTable(
        file,
        frequencies,
        table.simulated,
        factors,
        coverage,
        level,
        from_efficiency=from_efficiency,
        flaws=flaws,
        understanding=table.understanding,
    )


def _readings(table: Table, sensor: Column, monitor: Column) -> list[Reading]:
    resolutions = ([value or 0.0 for value in table.optional(columns.RESOLUTIONS[each])] for each in (sensor, monitor))
    return list(map(Reading, table.numbers(sensor), table.optional(monitor), *resolutions))


def _connections(file: InputFile, table: Table, points: list[Point]) -> list[int]:
    """Repeats are readings of one connection, unless their heads call them connections."""
    if columns.CONNECTION in table.cells:
        return [int(number) for number in table.numbers(columns.CONNECTION)]
    if "connection" in table.heads[columns.DUT].things:
        return [repeat or 1 for repeat in table.repeats]
    numbered = Counter(zip(points, table.optional(columns.REPEAT), table.repeats, strict=True))
    if columns.REPEAT in table.cells and max(numbered.values()) > 1:
        raise _refusal(
            file,
            table,
            columns.REPEAT,
            "Không rõ cột '{head}'. Hãy đặt tên là 'Lần nối' nếu mỗi số là một lần lắp đầu đo: "
            "một số lặp lại tại cùng một điểm.",
            "The column '{head}' is unclear. Name it 'Connection' if each number is a mating: "
            "one recurs at the same point.",
        )
    return [1] * len(points)


def _is_a_mean(values: list[float]) -> bool:
    *others, last = values
    return len(others) > 1 and abs(last - fmean(others)) < (max(others) - min(others)) / 20


def _refuse_unlabelled_means(file: InputFile, rows: list[ReadingRow]) -> None:
    """Under a frequency that is written once, such a row looks like one more reading."""
    points = [list(group) for _, group in groupby(rows, key=lambda row: row.point)]
    if all(
        _is_a_mean([row.standard.power for row in each]) and _is_a_mean([row.dut.power for row in each])
        for each in points
    ):
        raise bad_input(
            file.place(points[0][-1].line),
            "Dòng cuối của mỗi điểm bằng trung bình các dòng trên. Hãy ghi 'Trung bình' vào đó, "
            "hoặc đánh số các lần đo.",
            "The last row of each point is the mean of those above it. Label it 'Mean', or number the repeats.",
        )


def _log_ratio(row: ReadingRow) -> float:
    monitors = row.standard.monitor / row.dut.monitor if row.standard.monitor and row.dut.monitor else 1.0
    return math.log(row.dut.power) - math.log(row.standard.power) + math.log(monitors)


def _of_one_measurement(file: InputFile, table: Table, rows: list[ReadingRow]) -> Understanding:
    by_point = defaultdict(list)
    for row, level in zip(rows, one_spelling([row.point.level for row in rows]), strict=True):
        by_point[row.point.frequency, level].append(row)
    points = []
    for each in by_point.values():
        steps = last_digit([row.dut.power for row in each]), last_digit([row.standard.power for row in each])
        least_gap = max(_LEAST_GAP_IN_RATIO, 1.5 * min(max(steps), 0.025))  # a round figure hides its last zeros
        points.append([Repeat(row.line, row.connection, _log_ratio(row), least_gap) for row in each])
    across = averaged_across(file, points, table.labels, connections_judged=columns.SOURCE_DRIFT in table.cells)
    return table.understanding._replace(averaged_across=across)


def read_readings(file: InputFile, keys: TableKeys = NO_KEYS) -> ReadingsFile:
    table = table_in(file, Columns(columns.READINGS), keys)
    levels = [level or THE_PLANS_LEVEL for level in table.optional(columns.LEVEL)]
    points = list(map(Point, table.numbers(columns.FREQUENCY), levels))
    standard = _readings(table, columns.STANDARD, columns.STANDARD_MONITOR)
    dut = _readings(table, columns.DUT, columns.DUT_MONITOR)
    of_connections = (*columns.OF_A_CONNECTION, columns.SAME_REFERENCE)
    lines = [[each or 0.0 for each in table.optional(column)] for column in of_connections]
    rows = list(map(ReadingRow, table.lines, points, _connections(file, table, points), standard, dut, *lines))
    is_numbered = columns.REPEAT in table.cells or len({(row.point, row.connection) for row in rows}) == len(rows)
    if table.written_once and not is_numbered:
        _refuse_unlabelled_means(file, rows)
    return replace(readings_file(file, rows, table.simulated), understanding=_of_one_measurement(file, table, rows))
