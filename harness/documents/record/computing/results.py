"""The sheets of results: each point's budget, K and U, and the SWR."""

from collections import Counter, defaultdict
from collections.abc import Iterable, Iterator
from functools import lru_cache

from harness.documents import wording
from harness.documents.record.computing.rows import FIRST_ROW, INFINITE, Cell, Table, span
from harness.documents.record.computing.sheets import FREQUENCY, SERIAL, RawData, Sheets, start_row
from harness.documents.record.computing.steps import Steps, numbered, scatter_of
from harness.documents.record.tables import Sheet
from harness.job.data.files import Point
from harness.job.model.job import in_scope
from harness.metrology.budget import Distribution, Line, Source
from harness.metrology.cal_factor import CalFactor
from harness.result.result import Result

_INTERPOLATED, _BEYOND_SCOPE = "Nội suy / Interpolated", "Ngoài phạm vi / Beyond scope"
_K, _U, _U_DB = "Hệ số hiệu chuẩn / Cal factor (%)", "Độ KĐBĐ / U, k = 2 (%)", "U (dB)"
_K_STANDARD, _FREEDOM = "K Std (%)", "Bậc tự do / Degrees of freedom"
_ADAPTER, _COMPUTED, _IS_CMC = "A (đầu chuyển đổi / adapter)", "U tính được / Computed U (%)", "U là CMC / U is the CMC"
_PATH = "Tuyến đo / Path"
_OF_A_FACTOR = (
    *(_K, _U, _U_DB, _K_STANDARD, "R", "M", _FREEDOM, _INTERPOLATED, _BEYOND_SCOPE),
    *(_ADAPTER, _COMPUTED, _IS_CMC, _PATH, SERIAL),
)


@lru_cache(256)
def _head(source: Source, name: str, distribution: Distribution, at_reference: bool) -> str:
    line = Line(source, 0.0, distribution, name=name, at_reference=at_reference)
    return f"{wording.line_title(line)}; {wording.line_type(line)}; {wording.DISTRIBUTIONS[distribution]}: u (%)"


def _sides(
    factor: CalFactor, own: Steps, reference: Steps | None, whole: CalFactor | None
) -> Iterator[tuple[Steps, int]]:
    """For each line, the steps that hold its formula, and its place there. `whole` is the reference's own factor."""
    places = iter(range(len(factor.lines)))
    left = dict(enumerate(whole.lines if whole else ()))
    for line in factor.lines:
        if reference and line.at_reference:
            place = next(n for n, each in left.items() if (each.source, each.name) == (line.source, line.name))
            del left[place]
            yield reference, place
        else:
            yield own, next(places)


def _squares(cells: Iterable[Cell | None]) -> str:
    return f"SUMSQ({','.join(cell.address for cell in cells if cell)})"


def _budget(table: Table, factor: CalFactor, sides: Iterable[tuple[Steps, int]], reference: Steps | None) -> str:
    """Returns the denominator of the Welch–Satterthwaite formula."""
    seen: Counter[str] = Counter()
    counted: dict[Steps, list[Cell]] = defaultdict(list)  # what already shows the noise, so that comes last
    weights = []
    lines = sorted(zip(factor.lines, sides, strict=True), key=lambda each: each[0].source is Source.NOISE)
    for line, (steps, place) in lines:
        head = _head(line.source, line.name, line.distribution, line.at_reference)
        seen[head] += 1
        formula, ratios = steps.lines[place], steps.paired or steps.ratios
        if line.source is Source.RATIO:
            formula = scatter_of(ratios)
        elif line.source is Source.NOISE:
            noises = (steps.noise, reference.noise if reference and steps.paired else None)
            formula = f"SQRT(MAX(0,{_squares(noises)}-{_squares(counted[steps])}))"
        cell = table.formula(numbered(head, seen[head]), formula, line.uncertainty * 100)
        if line.source in (Source.RATIO, Source.ZERO):
            counted[steps].append(cell)
        if line.source is Source.RATIO:
            weights.append(f"{cell}^4/(COUNT({span(ratios[0], ratios[-1])})-1)")
        elif place in steps.freedom:
            weights.append(f"{cell}^4/{steps.freedom[place]}")
    return "+".join(weights)


def _over(above: object, below: object) -> str:
    return f"{above or 1}/{below}" if below else f"{above or 1}"


def _ratio(own: Steps, reference: Steps | None) -> str:
    ratios = own.paired or own.ratios
    formula = f"AVERAGE({span(ratios[0], ratios[-1])})" + (f"*{own.offset}" if own.offset else "")
    if reference and not own.paired:
        formula += f"/AVERAGE({span(reference.ratios[0], reference.ratios[-1])})"
    return _over(formula, reference and reference.offset)


def _factor(sheets: Sheets, point: Point, factor: CalFactor, own: Steps, reference: Steps | None = None) -> None:
    """In a relative plan, a factor with no `reference` is the absolute one at the reference frequency."""
    result = sheets.result
    base = result.figures.absolute_at_reference(point)
    table, budget = (
        (sheets.absolute, sheets.absolute_budgets) if base and not reference else (sheets.factors, sheets.budgets)
    )
    start_row(table, point)
    start_row(budget, point)
    for head in _OF_A_FACTOR if table.number == FIRST_ROW else ():
        table.blank(head)  # sets their order
    weights = _budget(budget, factor, _sides(factor, own, reference, base), reference)
    of_standard = f"100*{own.k_standard}/{reference.k_standard}" if reference else f"{own.k_standard}"
    k_standard = table.formula(_K_STANDARD, of_standard, factor.k_standard * 100)
    ratio = table.formula("R", "1" if own is reference else _ratio(own, reference), factor.ratio)
    mismatch = table.formula("M", _over(own.mismatch, reference and reference.mismatch), factor.mismatch)
    adapter = table.formula(_ADAPTER, _over(reference and reference.adapter, own.adapter), factor.adapter_factor)
    k = table.formula(_K, f"{k_standard}*{ratio}*{mismatch}*{adapter}", factor.k * 100)
    squares = f"SUMSQ({budget.row_span(2)})" if factor.lines else "0"
    computed = table.formula(_COMPUTED, f"2*{k}*SQRT({squares})/100", factor.computed_uncertainty * 100)
    stated = f"MAX({computed},{own.cmc}*{k}/100)" if own.cmc and factor.lines else f"{computed}"
    u = table.formula(_U, stated, factor.expanded_uncertainty * 100)
    table.formula(_U_DB, f'IF({u}<{k},-10*LOG10(1-{u}/{k}),"{INFINITE}")', factor.expanded_uncertainty_db)
    table.formula(_IS_CMC, f"{computed}<{u}", bool(factor.raised_to_cmc))
    freedom = f'IF({weights}=0,"{INFINITE}",{squares}^2/({weights}))' if weights else f'"{INFINITE}"'
    table.formula(_FREEDOM, freedom, factor.degrees_of_freedom)
    table.given(_INTERPOLATED, factor.interpolated)
    table.given(_BEYOND_SCOPE, not in_scope(*point))
    table.text(_PATH, result.job.path_of[point].name)
    table.text(SERIAL, result.job.path_of[point].standard.serial)


def _factors(sheets: Sheets, points: Iterable[Point]) -> None:
    job, figures = sheets.result.job, sheets.result.figures
    references: dict[float, Steps] = {}  # by level
    for point, factor in sorted(figures.at_reference.items()):
        references[point.level] = Steps(sheets, point, factor.lines)
        _factor(sheets, point, factor, references[point.level])
    for point in points:
        factor, reference = figures.cal_factors[point], references.get(point.level)
        if reference and point in figures.at_reference:
            own = reference
        else:
            paired_with = reference if reference and job.reference_on_its_path(point) else None
            own = Steps(sheets, point, [line for line in factor.lines if not line.at_reference], paired_with)
        _factor(sheets, point, factor, own, reference)


def _swr(sheets: Sheets, frequencies: Iterable[float]) -> None:
    bands: dict[int, list[Cell]] = {}
    for frequency in frequencies:
        swr, residuals = sheets.result.figures.swr[frequency], sheets.result.job.bench.vna.residuals_at(frequency)
        if residuals and id(residuals) not in bands:
            sheets.vna.next_row().given("Dùng từ tần số / Used from (MHz)", frequency / 1e6)
            bands[id(residuals)] = [
                sheets.vna.given("Độ định hướng dư / Residual directivity", residuals.directivity),
                sheets.vna.given("Sai số bám dư / Residual tracking", residuals.tracking),
                sheets.vna.given("Phối hợp nguồn dư / Residual source match", residuals.source_match),
            ]
        (directivity, tracking, match), (gamma, scatter) = bands[id(residuals)], sheets.dut_reflection(frequency)
        table, rho = sheets.swr.next_row(), gamma.size
        table.given(FREQUENCY, frequency / 1e6)
        table.formula("SWR", f"(1+{rho})/(1-{rho})", swr.value)
        u_rho = f"SQRT(SUMSQ({directivity},{tracking}*{rho},{match}*{rho}^2)/2+{scatter}^2)"
        table.formula("Độ KĐBĐ / U (k = 2)", f"2*2*{u_rho}/(1-{rho})^2", swr.expanded_uncertainty)
        table.given("Giới hạn dưới / Lower limit", swr.limits.lower)
        table.given("Giới hạn trên / Upper limit", swr.limits.upper)
        table.given("Trong giới hạn, khi đo / Within limits, as measured", bool(swr.within_limits))
        table.given(_INTERPOLATED, bool(swr.interpolated))
        table.given(_BEYOND_SCOPE, not in_scope(frequency))


def tables(result: Result, readings: Sheet, reflection: Sheet) -> list[Table]:
    """A rehearsal with one point of each kind finds the columns, so that they stand in the order of the steps."""
    raw, factors = RawData(readings, reflection), result.figures.cal_factors
    kinds = {
        (result.job.path_of[point].name, *[(line.source, line.name, line.distribution) for line in factor.lines]): point
        for point, factor in factors.items()
    }
    rehearsal = Sheets(result, raw, {})
    _factors(rehearsal, kinds.values())
    sheets = Sheets(result, raw, {table.name: table.reading_order for table in rehearsal.tables})
    _factors(sheets, factors)
    _swr(sheets, result.figures.swr)
    return [table for table in sheets.tables if table.columns]
