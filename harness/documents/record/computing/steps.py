"""One point's inputs, and the steps from them to the factors of equation 2 and to the lines of its budget."""

import math
from collections import Counter
from collections.abc import Sequence

from harness.documents import wording
from harness.documents.record.computing import waves
from harness.documents.record.computing.rows import Cell, span
from harness.documents.record.computing.sheets import WEIGHT, Sheets, start_row
from harness.formats.cells import Column
from harness.job.data import columns
from harness.job.data.files import NetworkFile, Point
from harness.job.data.pad_table import PadTable
from harness.metrology.budget import DIVISORS, Line, Source
from harness.metrology.phasor import bracket
from harness.metrology.ratio import Connection, noise_of, power_ratios

AS_GIVEN = "u cho trước / u as given (%)"  # heads the input of a line that has no formula of its own
_HALF_WIDTH = "nửa độ rộng / half-width"
_PAD, _ADAPTER = "Bộ suy giảm / Pad", "Đầu chuyển đổi / Adapter"
_METERS = {
    "standard": columns.STANDARD,
    "dut": columns.DUT,
    "standard_monitor": columns.STANDARD_MONITOR,
    "dut_monitor": columns.DUT_MONITOR,
}


def numbered(head: str, count: int) -> str:
    """Tells apart two extra lines with one name."""
    return head if count == 1 else f"{head} [{count}]"


def scatter_of(ratios: Sequence[Cell]) -> str:
    """Equations 4 and 5, in percent."""
    cells = span(ratios[0], ratios[-1])
    return f"100*STDEV({cells})/SQRT(COUNT({cells}))/AVERAGE({cells})"


class Steps:
    """Writes a point's rows of Inputs, Steps and Ratios. Its ratios are divided by those of `paired_with`."""

    def __init__(self, sheets: Sheets, point: Point, lines: Sequence[Line], paired_with: "Steps | None" = None) -> None:
        self._sheets, self._point, self._job = sheets, point, sheets.result.job
        self._inputs, self._steps, self._raw = sheets.inputs, sheets.steps, sheets.raw
        self._path = self._job.path_of[point]
        self._formulas: dict[Source, str] = {}  # of the lines that arise on the way, in percent
        self._offsets: dict[str, Cell] = {}
        start_row(self._inputs, point)
        self._frequency, self._level = start_row(self._steps, point)
        self.k_standard, standard = self._standard()
        dut, self.adapter = self._dut()
        self.mismatch = self._mismatch(standard, dut)
        self._connections = sheets.result.figures.measurements.connections(point)
        self.ratios, self.paired = self._ratios(paired_with)
        self.offset = self._offset()
        self.noise = self._noise()
        self.freedom: dict[int, Cell] = {}  # of extra lines, by their place among the lines
        self._seen: Counter[str] = Counter()
        self.lines = [self._line(place, line) for place, line in enumerate(lines)]
        cmc = self._path.cmc_at(point)
        self.cmc = self._inputs.given("CMC, tương đối / relative, k = 2 (%)", cmc * 100) if cmc else None

    def _standard(self) -> tuple[Cell, waves.Polar]:
        standard, steps, frequency = self._path.standard, self._steps, self._point.frequency
        factors = standard.certificate.table.factors
        rows = bracket(factors.reflection.frequencies, frequency)
        f_low, k_low, u_low, coverage, gamma = self._sheets.certified(standard, rows.below)
        head, value = "K của chuẩn / Standard's K (%)", rows.between(factors.k) * 100
        if rows.interpolated:
            f_high, k_high, u_high, coverage_high, high = self._sheets.certified(standard, rows.above)
            weight = steps.formula(WEIGHT, f"({self._frequency}-{f_low})/({f_high}-{f_low})", rows.weight)
            k = steps.formula(head, f"{k_low}+{weight}*({k_high}-{k_low})", value)
            gamma = waves.between(steps, "Γ Std", gamma, high, weight, factors.reflection.within(rows))
            self._formulas[Source.STANDARD] = f"100*MAX({u_low}/{coverage},{u_high}/{coverage_high})/{k}"
            self._formulas[Source.INTERPOLATION] = f"100*ABS({k_high}-{k_low})/2/SQRT(3)/{k}"
        else:
            k = steps.formula(head, f"{k_low}", value)
            gamma = waves.computed(steps, "Γ Std", gamma.size, gamma.angle, gamma.phasor)
            self._formulas[Source.STANDARD] = f"100*{u_low}/{coverage}/{k}"
        if standard.pad is None:
            return k, gamma
        terms = self._two_port(_PAD, standard.pad)
        self._pad_s21 = terms[1]
        if standard.pad.uncertainty_db is None:
            stated = self._inputs.given(f"{_PAD}: U, k = 2 (%)", standard.pad_uncertainty_at(frequency) * 100)
            self._formulas[Source.PAD] = f"{stated}/2"
        else:
            decibels = bracket(standard.pad.frequencies, frequency).larger(standard.pad.uncertainty_db)
            self._formulas[Source.PAD] = f"100*(10^({self._inputs.given(f'{_PAD}: U, k = 2 (dB)', decibels)}/10)-1)/2"
        self._formulas[Source.PAD_MISMATCH] = waves.equation_6(terms[3], gamma)
        passed, gamma = waves.behind(steps, _PAD, "Γ Std", terms, gamma)
        return steps.formula("K′ sau bộ suy giảm / behind the pad (%)", f"{k}*{passed}", k.value * passed.value), gamma

    def _two_port(self, name: str, file: NetworkFile) -> list[waves.Polar]:
        terms = dict(zip((11, 21, 12, 22), file.at(self._point.frequency, 11, 21, 12, 22), strict=True))
        cells = {}
        if isinstance(file, PadTable):
            loss = self._inputs.given(f"{name}: suy hao / attenuation (dB)", -20 * math.log10(terms[21].magnitude))
            cells[21] = cells[12] = waves.computed(self._steps, f"{name}, S21", f"10^(-{loss}/20)", "", terms[21])
        return [cells.get(n) or waves.given(self._inputs, f"{name}, S{n}", term) for n, term in terms.items()]

    def _dut(self) -> tuple[waves.Polar, Cell | None]:
        """Its reflection at the test port, and the adapter's transmission."""
        gamma, dut = self._sheets.dut_reflection(self._point.frequency)[0], self._job.dut
        gamma = waves.computed(self._steps, "Γ DUT", gamma.size, gamma.angle, gamma.phasor)
        if not dut.adapter:
            return gamma, None
        terms = self._two_port(_ADAPTER, dut.adapter)
        stated = self._inputs.given(f"{_ADAPTER}: U, k = 2 (%)", (dut.adapter_uncertainty or 0.0) * 100)
        self._formulas[Source.ADAPTER] = f"{stated}/2"
        self._formulas[Source.ADAPTER_MISMATCH] = waves.equation_6(terms[3], gamma)
        passed, gamma = waves.behind(self._steps, _ADAPTER, "Γ DUT", terms, gamma)
        return gamma, passed

    def _mismatch(self, standard: waves.Polar, dut: waves.Polar) -> Cell:
        source = standard  # a feedthrough's certificate gives it
        if not self._path.standard.is_feedthrough:
            source = waves.given(self._inputs, "Γ G, nguồn / source", self._path.source_at(self._point.frequency))
        self._formulas[Source.DUT_MISMATCH] = waves.equation_6(source, dut)
        of_dut = waves.mismatch(self._steps, "|1 − Γ G·Γ DUT|²", source, dut)
        if source is standard:
            return self._steps.formula("M", f"{of_dut}", of_dut.value)
        self._formulas[Source.STANDARD_MISMATCH] = waves.equation_6(source, standard)
        of_standard = waves.mismatch(self._steps, "|1 − Γ G·Γ Std|²", source, standard)
        return self._steps.formula("M", f"{of_dut}/{of_standard}", of_dut.value / of_standard.value)

    def _ratios(self, reference: "Steps | None") -> tuple[list[Cell], list[Cell]]:
        """One for each connection, or for each pair of readings of a lone connection."""
        first = end = self._raw.first_reading[self._point]
        self._rows_of: list[tuple[Connection, range]] = []
        for connection in self._connections:
            self._rows_of.append((connection, range(end, end := end + len(connection.dut))))
        self._rows, groups = range(first, end), self._rows_of
        if len(groups) == 1:
            groups = [(self._connections[0], range(row, row + 1)) for row in self._rows]
        table, own, paired = self._sheets.ratios, list[Cell](), list[Cell]()
        for (connection, rows), value in zip(groups, power_ratios(self._connections).tolist(), strict=True):
            start_row(table, self._point)
            table.given("Lần nối / Connection", connection.number)
            dut = self._mean(rows, columns.DUT, columns.DUT_MONITOR if connection.dut[0].monitor else None)
            monitor = columns.STANDARD_MONITOR if connection.standard[0].monitor else None
            formula = f"{dut}/{self._mean(rows, columns.STANDARD, monitor)}"
            if connection.drift:
                formula += f"/(1+{self._mean(rows, columns.SOURCE_DRIFT)}/100)"
            own.append(table.formula("Tỉ số / Ratio, P DUT / P Std", formula, value))
            if reference:
                base = reference.ratios[len(paired)]
                head = "Chia cho tỉ số tại tần số tham chiếu / Over the ratio at the reference"
                paired.append(table.formula(head, f"{own[-1]}/{base}", value / base.value))
        return own, paired

    def _mean(self, rows: range, column: Column, monitor: Column | None = None) -> str:
        cells = self._raw.read(column, rows)
        if monitor is None:
            return f"AVERAGE({cells})" if len(rows) > 1 else cells
        quotients = f"{cells}/{self._raw.read(monitor, rows)}"
        return f"(SUMPRODUCT({quotients})/COUNT({cells}))" if len(rows) > 1 else f"({quotients})"

    def _offset(self) -> Cell | None:
        for role, sensor in (("dut", self._job.dut), ("standard", self._path.standard)):
            if sensor.offset:
                self._offsets[role] = self._inputs.given(
                    f"{wording.ROLES[role]}: giá trị bù / offset (dB)", sensor.offset
                )
        if not self._offsets:
            return None
        formula = f"10^(({self._offsets.get('dut', 0)}-{self._offsets.get('standard', 0)})/10)"
        value = self._job.dut.offset_factor / self._path.standard.offset_factor
        return self._steps.formula("Hệ số bù của R / Offset factor of R", formula, value)

    def _noise(self) -> Cell | None:
        if not (each := [self._mean(rows, columns.NOISE_LINE) for one, rows in self._rows_of if one.noise]):
            return None
        formula = f"SQRT(SUMSQ({','.join(each)})/{len(self._connections)})"
        return self._steps.formula("Nhiễu của R / Noise of R (%)", formula, noise_of(self._connections) * 100)

    def _stated(self, line: Line, what: str, value: float) -> Cell:
        head = f"{wording.line_title(line)}: {what}"
        self._seen[head] += 1
        return self._inputs.given(numbered(head, self._seen[head]), value)

    def _line(self, place: int, line: Line) -> str:
        """In percent. The lines of the scatter and the noise depend on the reference, so the budget makes them."""
        standard, percent = self._path.standard, line.uncertainty * 100
        match line.source:
            case source if source in self._formulas:
                return self._formulas[source]
            case Source.RATIO | Source.NOISE:
                return ""
            case Source.LINEARITY | Source.STANDARD_DRIFT | Source.METER:
                return f"{self._stated(line, f'{_HALF_WIDTH} (%)', percent * math.sqrt(3))}/SQRT(3)"
            case Source.REFERENCE:
                return f"{self._stated(line, 'U, k = 2 (%)', percent * 2)}/2"
            case Source.ZERO:
                watts = standard.zero if line.name == "standard" else self._job.dut.sensor.zero
                mean = self._mean(self._rows, _METERS[line.name])
                if offset := self._offsets.get(line.name):
                    mean = f"({mean}*10^({offset}/10))"
                return f"100*{self._stated(line, f'{_HALF_WIDTH} (mW)', (watts or 0.0) * 1e3)}/{mean}/SQRT(3)"
            case Source.PAD_HEATING:
                c = self._stated(line, "hệ số / coefficient (dB/dB/W)", standard.pad_power_coefficient or 0.0)
                return f"100*ABS(10^({c}*(-20*LOG10({self._pad_s21.size}))*{self._level}/1000/10)-1)/SQRT(3)"
            case Source.SOURCE_DRIFT:
                cells = self._raw.read(columns.SOURCE_DRIFT, self._rows)
                return f"MAX(MAX({cells}),-MIN({cells}))/SQRT(3)"
            case Source.OUTVOTED:
                return f"MAX({self._raw.read(columns.OUTVOTED_LINE, self._rows)})/SQRT(3)"
            case Source.RESOLUTION:
                meter = _METERS[line.name]
                steps, read = (self._raw.read(each, self._rows) for each in (columns.RESOLUTIONS[meter], meter))
                return f"100*SUMPRODUCT(MIN({steps}/{read}+({steps}=0)))/2/SQRT(3)"  # a blank is never the least
            case Source.EXTRA:
                if line.degrees_of_freedom < math.inf:
                    self.freedom[place] = self._stated(line, "bậc tự do / degrees of freedom", line.degrees_of_freedom)
                if divisor := DIVISORS.get(line.distribution):
                    return f"{self._stated(line, f'{_HALF_WIDTH} (%)', percent * divisor)}/SQRT({divisor**2:.0f})"
                return f"{self._stated(line, 'độ KĐBĐ chuẩn / standard uncertainty (%)', percent)}"
        return f"{self._stated(line, AS_GIVEN, percent)}"
