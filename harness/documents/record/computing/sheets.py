"""The sheets that the formulas stand on, and where each raw reading, sweep and certified row lies in them."""

from collections.abc import Mapping, Sequence

from harness.documents.record.computing import waves
from harness.documents.record.computing.rows import FIRST_ROW, Cell, NumberTable, Table
from harness.documents.record.computing.waves import Polar
from harness.documents.record.tables import Sheet
from harness.formats.cells import Column
from harness.job.data import columns
from harness.job.data.files import Point
from harness.job.model.standard import Standard
from harness.metrology.phasor import Bracket, bracket
from harness.metrology.swr import mean_reflection
from harness.result.result import Result

FREQUENCY, LEVEL = "Tần số / Frequency (MHz)", "Mức / Level (mW)"
SERIAL = "Chuẩn số / Standard's serial"
WEIGHT = "Trọng số nội suy / Interpolation weight"
DUT = "Γ DUT"
_SCATTER = "Độ phân tán của |Γ| / Scatter of |Γ|, s/√n"
_VIETNAMESE = {
    columns.FREQUENCY.name: "Tần số",
    columns.LEVEL.name: "Mức",
    columns.CONNECTION.name: "Lần nối",
    columns.STANDARD.name: "Chuẩn",
    columns.DUT.name: "Đầu đo",
    columns.STANDARD_MONITOR.name: "Giám sát chuẩn",
    columns.DUT_MONITOR.name: "Giám sát đầu đo",
    columns.SOURCE_DRIFT.name: "Độ trôi của nguồn",
    columns.NOISE_LINE.name: "Nhiễu",
    columns.OUTVOTED_LINE.name: "Lần nối bị loại",
    columns.SAME_REFERENCE.name: "Cùng nguồn chuẩn 50 MHz",
    columns.REFLECTION.name: "Hệ số phản xạ",
    columns.PHASE.name: "Pha",
}
_VIETNAMESE |= {step.name: f"Độ phân giải: {_VIETNAMESE[of.name].lower()}" for of, step in columns.RESOLUTIONS.items()}


def _raw(name: str, sheet: Sheet) -> tuple[NumberTable, dict[str, str]]:
    """The table, and its heads by the columns' names."""
    names = [column.name for column, _ in sheet.heads]
    heads = {each: f"{_VIETNAMESE[each]} / {title}" for each, title in zip(names, sheet.titles, strict=True)}
    return NumberTable(name, list(heads.values()), sheet.rows, sheet.places), heads


def _rows_by(sheet: Sheet, width: int) -> dict[tuple[float | None, ...], int]:
    """The first row of each value of the leading columns."""
    first: dict[tuple[float | None, ...], int] = {}
    for number, row in enumerate(sheet.rows, FIRST_ROW):
        first.setdefault(tuple(row[:width]), number)
    return first


def start_row(table: Table, point: Point) -> tuple[Cell, Cell]:
    table.next_row()
    return table.given(FREQUENCY, point.frequency / 1e6), table.given(LEVEL, point.level * 1e3)


class RawData:
    """The sheets of readings and of sweeps."""

    def __init__(self, readings: Sheet, reflection: Sheet) -> None:
        self.readings, self._reading_heads = _raw("Readings", readings)
        self.reflection, self._sweep_heads = _raw("Reflection", reflection)
        self.first_reading, self.first_sweep = _rows_by(readings, 2), _rows_by(reflection, 1)

    def read(self, column: Column, rows: range) -> str:
        return self.readings.cells(self._reading_heads[column.name], rows)

    def swept(self, column: Column, rows: range) -> str:
        head = self._sweep_heads.get(column.name)
        return self.reflection.cells(head, rows) if head else ""


class Sheets:
    """The tables of one workbook. `heads` gives the order of their columns, as far as it is known."""

    def __init__(self, result: Result, raw: RawData, heads: Mapping[str, Sequence[str]]) -> None:
        self.result, self.raw = result, raw
        self.tables: list[Table] = []

        def table(name: str, *first: str, is_input: bool = False) -> Table:
            self.tables.append(Table(name, heads.get(name, first), is_input=is_input))
            return self.tables[-1]

        self.factors, self.swr = table("Cal factors", FREQUENCY, LEVEL), table("SWR", FREQUENCY)
        self.budgets = table("Budgets", FREQUENCY, LEVEL)
        self.absolute, self.absolute_budgets = table("At reference"), table("Budgets at reference")
        self.steps, self.ratios, self.gamma = table("Steps"), table("Ratios"), table("Gamma")
        self.inputs, self.standard, self.vna = (table(name, is_input=True) for name in ("Inputs", "Standard", "VNA"))
        self.tables += [raw.readings, raw.reflection]
        self._certified: dict[tuple[str, str, int, int], tuple[Cell, Cell, Cell, Cell, Polar]] = {}
        self._sweeps = result.figures.measurements.sweeps()
        self._gammas: dict[float, tuple[Cell, Polar, str]] = {}

    def certified(self, standard: Standard, row: int) -> tuple[Cell, Cell, Cell, Cell, Polar]:
        """One row of a certificate: its frequency, K, U, coverage factor and reflection."""
        certificate = standard.certificate
        key = standard.serial, certificate.number, id(certificate.table), row
        if key not in self._certified:
            table, factors = self.standard.next_row(), certificate.table.factors
            table.text(SERIAL, standard.serial)
            self._certified[key] = (
                table.given(FREQUENCY, float(factors.reflection.frequencies[row]) / 1e6),
                table.given("Hệ số hiệu chuẩn / Cal factor (%)", float(factors.k[row]) * 100),
                table.given("Độ KĐBĐ / U (%)", float(factors.expanded_uncertainty[row]) * 100),
                table.given("Hệ số phủ / Coverage factor", certificate.coverage_factor),
                waves.given(table, "Γ Std", factors.reflection.within(Bracket(row, row, 0.0))),
            )
        return self._certified[key]

    def dut_reflection(self, frequency: float) -> tuple[Polar, str]:
        """Γ_DUT, and the scatter of its sweeps."""
        if frequency not in self._gammas:
            if file := self.result.job.recorded_reflection:
                rows = bracket(file.frequencies, frequency)
                low, high = (self._mean(float(file.frequencies[row])) for row in (rows.below, rows.above))
                if rows.interpolated:
                    found, table = file.at(frequency), self.gamma.next_row()
                    here = table.given(FREQUENCY, frequency / 1e6)
                    weight = table.formula(WEIGHT, f"({here}-{low[0]})/({high[0]}-{low[0]})", rows.weight)
                    gamma = waves.between(table, DUT, low[1], high[1], weight, found.mean)
                    low = here, gamma, table.formula(_SCATTER, f"MAX({low[2]},{high[2]})", found.scatter).address
                self._gammas[frequency] = low
            else:
                self._mean(frequency)
        return self._gammas[frequency][1:]

    def _mean(self, frequency: float) -> tuple[Cell, Polar, str]:
        if frequency not in self._gammas:
            sweeps, first = self._sweeps[frequency], self.raw.first_sweep[frequency,]
            rows, found = range(first, first + len(sweeps)), mean_reflection(sweeps)
            sizes, angles = (self.raw.swept(column, rows) for column in (columns.REFLECTION, columns.PHASE))
            if len(rows) == 1:
                magnitude, phase = sizes, angles
            elif found.mean.phase is None:
                magnitude, phase = f"AVERAGE({sizes})", ""
            else:
                parts = (f"SUMPRODUCT({sizes}*{f}(RADIANS({angles})))/COUNT({sizes})" for f in ("COS", "SIN"))
                magnitude, phase = waves.of_parts(*parts)
            table = self.gamma.next_row()
            here = table.given(FREQUENCY, frequency / 1e6)
            gamma = waves.computed(table, DUT, magnitude, phase, found.mean)
            scatter = f"STDEV({sizes})/SQRT(COUNT({sizes}))" if len(rows) > 1 else "0"
            self._gammas[frequency] = here, gamma, table.formula(_SCATTER, scatter, found.scatter).address
        return self._gammas[frequency]
