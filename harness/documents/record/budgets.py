"""The uncertainty budgets as the record shows them: one table a level, one column a line."""

import math
from collections import Counter
from typing import NamedTuple

from harness.documents.display import NONE, comma, in_decibels, megahertz
from harness.documents.wording import DISTRIBUTIONS, line_title, line_type
from harness.job.data.files import Point
from harness.metrology.budget import Line, Source, combined
from harness.metrology.cal_factor import CalFactor
from harness.metrology.rounding import rounded
from harness.result.printed import in_percent
from harness.result.result import Result
from harness.words import Words, watts, words

_COLUMNS_A_PAGE = 14
_EXPLAINED = {
    Source.NOISE: Words(
        "Nhiễu được đo sau mỗi lần chỉnh không, khi tắt RF. Chỉ tính phần chưa thể hiện trong độ phân tán của R.",
        "The noise was measured with RF off, after each zero. It counts where the scatter of R does not show it.",
    ),
    Source.OUTVOTED: Words(
        "Lần nối bị loại (xem Ghi chú) không dùng để tính K, nhưng U tính đến khả năng chính nó mới đúng.",
        "A dropped connection (see the remarks) is not in K, but U allows that it was the true one.",
    ),
}
_Kind = tuple[str, str, bool, str, int]


class Entry(NamedTuple):
    """One row of the key to the budgets' columns."""

    symbol: str
    title: Words
    type: str
    distribution: Words


class Budget(NamedTuple):
    """The budgets at one level as a printed table, or one part of a wide one."""

    level: str
    heads: list[str]
    rows: list[list[str]]


def _by_kind(factor: CalFactor) -> dict[_Kind, Line]:
    """The count tells apart two extra lines with one name."""
    seen: Counter[object] = Counter()
    lines: dict[_Kind, Line] = {}
    for line in factor.lines:
        kind = (line.source, line.name, line.at_reference, line.distribution)
        seen[kind] += 1
        lines[(*kind, seen[kind])] = line
    return lines


def _percent(fraction: float) -> str:
    return comma(f"{fraction * 100:.3f}")


def _totals(factor: CalFactor) -> list[str]:
    freedom = factor.degrees_of_freedom
    return [
        _percent(combined(factor.lines)),
        f"{math.floor(freedom + 1e-9)}" if freedom < 1000 else "> 999",
    ]


def _floor(factor: CalFactor) -> list[str]:
    rounded_up = math.ceil(round(factor.expanded_uncertainty * 1e5, 6)) / 1e5
    return [
        _percent(factor.computed_uncertainty),
        _percent(rounded_up) if factor.raised_to_cmc else NONE,
    ]


def budget_notes(result: Result) -> list[Words]:
    """How to read the tables."""
    dut = result.job.dut
    notes = [
        words(
            "K = {product}. Mỗi u là độ không đảm bảo đo chuẩn tương đối (%); uc là căn của tổng bình phương; "
            "U = 2 · uc · K; ν là số bậc tự do hiệu dụng.",
            "K = {product}. Each u is a relative standard uncertainty (%); uc is their root sum of squares; "
            "U = 2 · uc · K; ν is the effective degrees of freedom.",
            product="K Std · R · M · A" if dut.adapter else "K Std · R · M",
        )
    ]
    if dut.adapter:
        notes.append(Words("A là hệ số hiệu chính cho đầu chuyển đổi.", "A corrects for the adapter."))
    if dut.offset and not result.job.plan.reference_frequency:
        notes.append(Words("R đã gồm giá trị bù danh nghĩa.", "R includes the nominal offset."))
    if any(path.standard.offset for path in result.job.paths):
        notes.append(Words("R đã gồm giá trị bù của chuẩn.", "R includes the standard's offset."))
    sources = {line.source for factor in result.figures.cal_factors.values() for line in factor.lines}
    notes += [note for source, note in _EXPLAINED.items() if source in sources]
    if any(factor.raised_to_cmc for factor in result.figures.cal_factors.values()):
        notes.append(
            Words(
                "Tại các điểm có dấu §, U công bố là CMC, vì CMC lớn hơn U tính được (2 · uc · K).",
                "At points marked §, the stated U is the CMC, which exceeds the computed U (2 · uc · K).",
            )
        )
    return notes


def budget_columns(result: Result) -> tuple[dict[_Kind, Line], dict[Point, dict[_Kind, Line]]]:
    """One example of each kind of line that occurs, and each point's own lines."""
    lines = {point: _by_kind(factor) for point, factor in result.figures.cal_factors.items()}
    fullest_first = sorted(lines.values(), key=len, reverse=True)
    return {kind: line for each in fullest_first for kind, line in each.items()}, lines


def budgets(result: Result) -> tuple[list[Entry], list[Budget]]:
    """The key to the columns, and the tables."""
    factors = result.figures.cal_factors
    examples, lines = budget_columns(result)
    symbols = {kind: f"u{number}" for number, kind in enumerate(examples, 1)}
    tables = []
    for level in result.job.plan.levels:
        points = {point: factor for point, factor in factors.items() if point.level == level}
        kinds = [kind for kind in examples if any(kind in lines[point] for point in points)]
        adapter = ["A"] if result.job.dut.adapter else []
        floor = ["2·uc·K (%)", "CMC (%)"] if any(factor.raised_to_cmc for factor in points.values()) else []
        heads = ["K Std (%)", "R", "M", *adapter, *(symbols[kind] for kind in kinds), "uc", "ν", *floor, "U (dB)"]
        rows = [
            [
                comma(f"{factor.k_standard * 100:.5g}"),
                comma(f"{factor.ratio:#.5g}"),
                comma(f"{factor.mismatch:.4f}"),
                *([comma(f"{factor.adapter_factor:.4f}")] if adapter else []),
                *(_percent(lines[point][kind].uncertainty) if kind in lines[point] else NONE for kind in kinds),
                *_totals(factor),
                *(_floor(factor) if floor else []),
                in_decibels(result, point),
            ]
            for point, factor in points.items()
        ]
        names = [megahertz(point.frequency, cmc=factor.raised_to_cmc) for point, factor in points.items()]
        width = math.ceil(len(heads) / math.ceil(len(heads) / _COLUMNS_A_PAGE))  # a long budget is split evenly
        for start in range(0, len(heads) if points else 0, width):
            cut = [[name, *row[start : start + width]] for name, row in zip(names, rows, strict=True)]
            tables.append(Budget(watts(level).vi, heads[start : start + width], cut))
    key = [
        Entry(symbols[k], line_title(line), line_type(line), DISTRIBUTIONS[line.distribution])
        for k, line in examples.items()
    ]
    return key, tables


def cross_check_rows(result: Result) -> list[list[str]]:
    """K ± U beside the Monte Carlo interval, with one more digit than Table 2. It checks the budget, not the CMC."""
    rows = []
    for point, check in sorted(result.cross_checks.items()):
        if factor := result.figures.cal_factors.get(point):
            k, u = factor.k * 100, factor.computed_uncertainty * 100
            ends = [comma(rounded(end, u / 10)[0]) for end in (k - u, k + u, *(100 * e for e in check.interval))]
            shown = comma(" ± ".join(in_percent(result.job, point, factor)))
            rows.append(
                [
                    megahertz(point.frequency, cmc=factor.raised_to_cmc),
                    watts(point.level).vi,
                    shown,
                    " … ".join(ends[:2]),
                    " … ".join(ends[2:]),
                ]
            )
    return rows
