"""The uncertainty budgets as the record shows them: one table a level, one column a line."""

import math
from collections import Counter
from typing import NamedTuple

from harness.documents.display import NONE, comma, in_decibels, megahertz
from harness.documents.wording import DISTRIBUTIONS, line_title, line_type
from harness.job.data_files import Point
from harness.metrology.budget import Line, combined
from harness.metrology.cal_factor import CalFactor
from harness.metrology.rounding import rounded
from harness.result.result import Result
from harness.words import Words, watts

_COLUMNS_A_PAGE = 14
_Kind = tuple[str, str, bool, str, int]


class Entry(NamedTuple):
    symbol: str
    title: Words
    type: str
    distribution: Words


class Budget(NamedTuple):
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
        in_decibels(factor.expanded_uncertainty_db),
    ]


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
        heads = ["K Std (%)", "R", "M", *(symbols[kind] for kind in kinds), "uc", "ν", "U (dB)"]
        rows = [
            [
                comma(f"{factor.k_standard * 100:.5g}"),
                comma(f"{factor.ratio:#.5g}"),
                comma(f"{factor.mismatch:.4f}"),
                *(_percent(lines[point][kind].uncertainty) if kind in lines[point] else NONE for kind in kinds),
                *_totals(factor),
            ]
            for point, factor in points.items()
        ]
        width = math.ceil(len(heads) / math.ceil(len(heads) / _COLUMNS_A_PAGE))  # a long budget is split evenly
        for start in range(0, len(heads) if points else 0, width):
            cut = [[megahertz(p.frequency), *row[start : start + width]] for p, row in zip(points, rows, strict=True)]
            tables.append(Budget(watts(level).vi, heads[start : start + width], cut))
    key = [
        Entry(symbols[k], line_title(line), line_type(line), DISTRIBUTIONS[line.distribution])
        for k, line in examples.items()
    ]
    return key, tables


def cross_check_rows(result: Result) -> list[list[str]]:
    """K ± U beside the Monte Carlo interval, with one more digit than Table 2."""
    rows = []
    for point, check in sorted(result.cross_checks.items()):
        if factor := result.figures.cal_factors.get(point):
            k, u = factor.k * 100, factor.expanded_uncertainty * 100
            ends = [comma(rounded(end, u / 10)[0]) for end in (k - u, k + u, *(100 * e for e in check.interval))]
            shown = comma(" ± ".join(rounded(k, u)))
            rows.append(
                [
                    megahertz(point.frequency),
                    watts(point.level).vi,
                    shown,
                    " … ".join(ends[:2]),
                    " … ".join(ends[2:]),
                ]
            )
    return rows
