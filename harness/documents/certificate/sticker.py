"""The sticker for the sensor's body, with its table of factors. A long plan gets more stickers, not smaller type."""

import math
from collections.abc import Iterator, Sequence
from dataclasses import asdict
from typing import Any, TypeVar

from harness.documents import display, use_of_k
from harness.documents.certificate.issue import Issue
from harness.documents.certificate.typesetting import short, typeset
from harness.job.data.files import Point
from harness.job.model.job import in_scope
from harness.result.printed import in_percent
from harness.result.result import Result
from harness.words import Words, watts, words

_T = TypeVar("_T")
_MOST_LEVELS, _MOST_COLUMNS, _MOST_ROWS = 4, 10, 7
_BEYOND_SCOPE = Words("‡ Ngoài phạm vi ĐLVN 355", "beyond scope")
_WARNING = Words("Xem cảnh báo trên giấy chứng nhận", "see the certificate's warning")


def _evenly(items: Sequence[_T], most: int) -> list[Sequence[_T]]:
    size = math.ceil(len(items) / math.ceil(len(items) / most))
    return [items[start : start + size] for start in range(0, len(items), size)]


def _page(result: Result, levels: Sequence[float], frequencies: Sequence[float]) -> dict[str, Any]:
    factors = result.figures.cal_factors
    points = [point for f in frequencies for level in levels if (point := Point(f, level)) in factors]
    printed = {point: in_percent(result.job, point, factors[point]) for point in points}

    def cell(point: Point) -> str:
        if point not in printed:
            return display.NONE
        return display.comma(printed[point][0]) + ("" if in_scope(*point) else "‡")

    rows = [[display.megahertz(f), *(cell(Point(f, level)) for level in levels)] for f in frequencies]
    largest = max((u for _, u in printed.values()), key=float)
    notes = use_of_k.in_brief(result)
    if result.job.plan.reference_frequency:
        known = [f"{k.vi} ({watts(x).vi})" for x in levels if (k := use_of_k.absolute_factor(result, x))]
        absolute = words("K₀ = {k}", "absolute", k="; ".join(known))
        notes.append(absolute if known else Words("K₀ không được chứng nhận", "not certified"))
    notes.append(Words(f"U ≤ {display.comma(largest)} % (k = 2)", ""))
    if not all(in_scope(*point) for point in points):
        notes.append(_BEYOND_SCOPE)
    return {
        "heads": ["MHz", *(watts(level).vi for level in levels)],
        "blocks": _evenly(rows, _MOST_ROWS),
        "notes": [asdict(each) for each in notes],
    }


def _pages(result: Result) -> Iterator[dict[str, Any]]:
    planned = result.job.plan.frequencies_by_level
    for levels in _evenly(sorted(planned), _MOST_LEVELS):
        frequencies = sorted({frequency for level in levels for frequency in planned[level]})
        blocks = _MOST_COLUMNS // (1 + len(levels))
        for some in _evenly(frequencies, min(blocks, 4) * _MOST_ROWS):
            yield _page(result, levels, some)


def sticker(result: Result, issue: Issue) -> bytes:
    if not result.due:
        raise ValueError("only a pass is certified")
    dut = result.job.dut
    data = {
        "number": issue.number,
        "specimen": issue.specimen,
        "lab": {"name": result.job.bench.laboratory.name},
        "item": f"{short(dut.model, 40)} · {short(dut.serial, 40)}",
        "due": display.day(result.due),
        "warning": asdict(_WARNING) if any(remark.warns for remark in result.remarks) else None,
        "pages": list(_pages(result)),
    }
    return typeset("sticker.typ", data, "a-2b")
