"""Values with their uncertainty against frequency, as SVG.

matplotlib would take most of a second and 40 MiB to draw these, more than the rest of a run's documents.
"""

import math
from collections.abc import Callable, Mapping, Sequence
from html import escape
from typing import Any, NamedTuple

from harness.words import Figure, hertz

_WIDTH, _LEFT, _RIGHT, _TOP, _BOTTOM = 680, 58, 650, 14, 214
_INSET = 18  # keeps the first and last points off the frame
_COLOURS = ("#1f4e8c", "#c55a11", "#2e7d32", "#7b3294", "#00838f", "#6d4c41")
_DASHES = ("none", "6 3", "2 2", "8 3 2 3")  # tell the series apart on a grey printer
_LIMIT_COLOUR = "#b00020"
_MOST_BARS = 40  # with more points, the uncertainty is a band
_LEGEND_CHARACTER = 6.2


class Series(NamedTuple):
    """One line of a plot."""

    label: str
    points: Sequence[tuple[float, float, float]]  # frequency, value, expanded uncertainty
    is_limit: bool = False


def _ticks(low: float, high: float) -> tuple[list[float], int]:
    """Round values that enclose the range, and their number of decimals."""
    rough = max(high - low, abs(high) * 1e-3, 1e-6) / 5
    power = math.floor(math.log10(rough))
    step = next(each * 10.0**power for each in (1, 2, 5, 10) if each * 10.0**power >= rough)
    first = math.floor(low / step + 1e-9)
    steps = range(first, max(math.ceil(high / step - 1e-9), first + 1) + 1)
    return [each * step for each in steps], max(0, -math.floor(math.log10(step) + 1e-9))


def _text(x: float, y: float, content: str, more: str = "") -> str:
    return f'<text x="{x:.1f}" y="{y:.1f}" {more}>{escape(content)}</text>'


def plot(series: Sequence[Series], axis: str, label: Callable[[float], Figure] = hertz, comma: bool = True) -> str:
    """The horizontal axis is logarithmic, and `label` writes its decades. `axis` names the other."""
    points = [point for each in series for point in each.points]
    if not points:
        return ""
    first = math.floor(math.log10(min(f for f, _, _ in points)) + 1e-9)
    last = max(math.ceil(math.log10(max(f for f, _, _ in points)) - 1e-9), first + 1)
    ticks, decimals = _ticks(min(v - u for _, v, u in points), max(v + u for _, v, u in points))

    def x(frequency: float) -> float:
        return _LEFT + _INSET + (_RIGHT - _LEFT - 2 * _INSET) * (math.log10(frequency) - first) / (last - first)

    def y(value: float) -> float:
        return _BOTTOM - (_BOTTOM - _TOP) * (value - ticks[0]) / (ticks[-1] - ticks[0])

    def written(number: Figure) -> str:
        return number.vi if comma else number

    grid = [f"M{x(n * 10.0**p):.1f} {_TOP}V{_BOTTOM}" for p in range(first, last) for n in range(1, 10)]
    grid += [f"M{_LEFT} {y(tick):.1f}H{_RIGHT}" for tick in ticks]
    parts = [
        f'<path d="{"".join(grid)}" stroke="#ddd" stroke-width="0.6" fill="none"/>',
        f'<rect x="{_LEFT}" y="{_TOP}" width="{_RIGHT - _LEFT}" height="{_BOTTOM - _TOP}" fill="none" stroke="#444"/>',
        *(
            _text(x(10.0**p), _BOTTOM + 15, written(label(10.0**p)), 'text-anchor="middle"')
            for p in range(first, last + 1)
        ),
        *(_text(_LEFT - 5, y(t) + 4, written(Figure(f"{t:.{decimals}f}")), 'text-anchor="end"') for t in ticks),
        _text(-(_TOP + _BOTTOM) / 2, 13, axis, 'text-anchor="middle" transform="rotate(-90)"'),
    ]
    left, baseline = float(_LEFT), _BOTTOM + 36
    for index, each in enumerate(series):
        colour = _LIMIT_COLOUR if each.is_limit else _COLOURS[index % len(_COLOURS)]
        pen = f'fill="none" stroke="{colour}" stroke-width="1.2"'
        dashed = f'{pen} stroke-dasharray="{"6 3" if each.is_limit else _DASHES[index % len(_DASHES)]}"'
        placed = [(x(f), y(v), y(v + u), y(v - u)) for f, v, u in each.points]
        parts.append(_marks(placed, colour, pen, dashed, each.is_limit))
        if each.label:
            width = 44 + _LEGEND_CHARACTER * len(each.label)
            if left + width > _WIDTH:
                left, baseline = _LEFT, baseline + 15
            parts += [
                f'<path d="M{left:.1f} {baseline - 4}h24" {dashed}/>',
                _text(left + 28, baseline, each.label),
            ]
            left += width
    return (
        f'<svg xmlns="http://www.w3.org/2000/svg" viewBox="0 0 {_WIDTH} {baseline + 8}" role="img" '
        f'font-family="Noto Serif, Times New Roman, serif" font-size="12">{"".join(parts)}</svg>'
    )


def _marks(placed: list[tuple[float, float, float, float]], colour: str, pen: str, dashed: str, limit: bool) -> str:
    line = " ".join(f"{x:.1f},{y:.1f}" for x, y, _, _ in placed)
    if limit:
        lone = f"{placed[0][0] - 15:.1f},{placed[0][1]:.1f} {placed[0][0] + 15:.1f},{placed[0][1]:.1f}"
        return f'<polyline points="{line if len(placed) > 1 else lone}" {dashed}/>'
    if len(placed) > _MOST_BARS:
        edges = [(x, top) for x, _, top, _ in placed] + [(x, bottom) for x, _, _, bottom in reversed(placed)]
        outline = " ".join(f"{x:.1f},{y:.1f}" for x, y in edges)
        spread = f'<polygon points="{outline}" fill="{colour}" fill-opacity="0.12"/>'
    else:
        bars = "".join(f"M{x - 3:.1f} {top:.1f}h6m-3 0V{bottom:.1f}m-3 0h6" for x, _, top, bottom in placed)
        dots = "".join(f'<circle cx="{x:.1f}" cy="{y:.1f}" r="2.2" fill="{colour}"/>' for x, y, _, _ in placed)
        spread = f'<path d="{bars}" {pen} stroke-opacity="0.6"/>{dots}'
    return f'{spread}<polyline points="{line}" {dashed}/>'


def percent_by_level(factors: Mapping[Any, tuple[float, float]]) -> dict[float, list[tuple[float, float, float]]]:
    """From K and U at each frequency and level, the points of one series for each level."""
    levels = sorted({level for _, level in factors})
    return {level: [(f, k * 100, u * 100) for (f, at), (k, u) in factors.items() if at == level] for level in levels}
