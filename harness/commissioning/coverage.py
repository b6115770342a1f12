"""What a bench covers of the procedure's scope, the U to expect there, and the gaps. A job's own checks decide."""

import math
from collections import defaultdict
from collections.abc import Iterator
from itertools import pairwise
from typing import NamedTuple

from harness.bench.preflight import drives_suffice, power_is_survived
from harness.formats.files import Files
from harness.formats.schema import Loading
from harness.job.bench_alone import TYPICAL_SWR, job_around
from harness.job.checks.consistency import Check, files_cover_the_plan
from harness.job.checks.plausibility import power_is_certified
from harness.job.data.files import DataFile, Point
from harness.job.model.bench import BenchFile, RfPath
from harness.job.model.job import in_scope
from harness.limits import EXPANDED_UNCERTAINTY, SCOPE_FREQUENCY, SCOPE_LEVEL, holds
from harness.result.sound_dut import expected_beforehand
from harness.words import Words, figure, hertz, listing, span, watts, words

Band = tuple[float, float]  # Hz

_FREQUENCIES = (SCOPE_FREQUENCY.lower, 1e6, 1e7, 1e8, 1e9, 3e9, SCOPE_FREQUENCY.upper)
_LEVELS = (SCOPE_LEVEL.lower, 0.01, 0.1, 1.0, 10.0, SCOPE_LEVEL.upper)
NO_PATH = Words("Không có tuyến đo nào.", "No path serves there.")
_GAPS: dict[Check, Words] = {
    files_cover_the_plan: Words(
        "Giấy chứng nhận của chuẩn, số liệu của tuyến hoặc sai số dư của VNA không có giá trị dùng được ở đó.",
        "The standard's certificate, the path's data or the VNA's residual errors have no usable figure there.",
    ),
    power_is_survived: Words(
        "Công suất quá lớn đối với chuẩn hoặc đầu đo giám sát.",
        "The power is too much for the standard or the monitor.",
    ),
    drives_suffice: Words(
        "Bộ khuếch đại cần mức vào cao hơn mức cho phép.", "The amplifier would need more drive than it takes."
    ),
    power_is_certified: Words(
        "Chuẩn không được chứng nhận ở mức đó, và chưa có độ tuyến tính của nó.",
        "The standard is not certified at that level, and its linearity is not stated.",
    ),
}
BASIS = words(
    "U (k = 2) lớn nhất trong mỗi dải, cho đầu đo có SWR {swr}, chưa tính độ tản mạn và các thành phần của riêng nó.",
    "The largest U (k = 2) in each band, for a sensor with an SWR of {swr}, before its scatter and its own terms.",
    swr=figure(TYPICAL_SWR),
)


class Cell(NamedTuple):
    """One band of frequencies at one level."""

    band: Band
    level: float
    path: RfPath | None
    gap: Words | None = None  # why a job would be refused here
    points: tuple[Point, ...] = ()  # that were judged
    uncertainty_db: float = 0.0
    largest: Words | None = None  # line of the budget

    @property
    def is_unfit(self) -> bool:
        return not self.gap and self.uncertainty_db not in EXPANDED_UNCERTAINTY


class Coverage(NamedTuple):
    """The scope of clause 1, as rows of cells with the highest level first."""

    bench: BenchFile
    bands: list[Band]
    rows: dict[float, list[Cell]]

    @property
    def cells(self) -> list[Cell]:
        return [cell for row in self.rows.values() for cell in row]

    @property
    def gaps(self) -> list[Words]:
        """One sentence for each cause and range."""
        levels: dict[tuple[Words, Band], list[float]] = defaultdict(list)
        for level, row in reversed(self.rows.items()):
            for why, band in _stretches(row):
                levels[why, band].append(level)
        at = ("{band} tại {levels}: {why}", "{band} at {levels}: {why}")
        return [
            words(*at, band=span(band, hertz), levels=listing([*map(watts, these)], 12), why=why)
            for (why, band), these in levels.items()
        ]

    @property
    def notes(self) -> Iterator[Words]:
        serving = {cell.path.name for cell in self.cells if cell.path and not cell.gap}
        for path in self.bench.paths:
            if path.name not in serving:
                yield words(
                    "Tuyến '{p}' không phục vụ ô nào, nên không được chạy thử.",
                    "The path '{p}' serves no cell, so it is not commissioned.",
                    p=path.name,
                )
            elif path.standard.certificate.is_relative and path.standard.reference_uncertainty is None:
                yield words(
                    "Chuẩn của tuyến '{p}' có bảng tương đối, nên chỉ cho hệ số tương đối.",
                    "The standard of the path '{p}' has a relative table, so it gives only relative factors.",
                    p=path.name,
                )


def _fault_of(cell: Cell) -> Words | None:
    if not cell.is_unfit:
        return cell.gap
    return words(
        "U vượt 0,5 dB. Thành phần lớn nhất: {line}.",
        "U is beyond 0.5 dB. Its largest line: {line}.",
        line=cell.largest,
    )


def _stretches(row: list[Cell]) -> list[tuple[Words, Band]]:
    found: list[tuple[Words, Band]] = []
    for cell in row:
        if why := _fault_of(cell):
            goes_on = found and found[-1][0] == why and found[-1][1][1] == cell.band[0]
            found.append((why, (found.pop()[1][0] if goes_on else cell.band[0], cell.band[1])))
    return found


def _bands(bench: BenchFile) -> list[Band]:
    """Cut wherever a path or one of its files begins or ends."""
    edges, single = set(_FREQUENCIES), set()
    for path in bench.paths:
        files = (path.standard.certificate.table, path.standard.pad, path.source_reflection)
        spans = [each.span for each in files if isinstance(each, DataFile)]
        for ends in filter(None, (path.frequencies, *spans)):
            edges |= {end for end in ends if in_scope(end) and path.covers(end)}
            single |= {ends} if ends[0] == ends[1] and ends[0] in edges else set()
    if isinstance(residuals := bench.vna.residuals, tuple):
        edges |= {top for top in [max((band.up_to for band in residuals), default=0.0)] if in_scope(top)}
    return sorted({*pairwise(sorted(edges)), *single})


def _levels(bench: BenchFile) -> list[float]:
    """The decades, the ends of each path, and one level within any range that lies between paths."""
    ends = {float(f"{end:.9g}") for path in bench.paths for end in path.levels if end in SCOPE_LEVEL}
    levels = sorted({*_LEVELS, *ends})
    between = (float(f"{math.sqrt(low * high):.2g}") for low, high in pairwise(levels) if {low, high} <= ends)
    lost = (level for level in between if not any(holds(path.levels, level) for path in bench.paths))
    return sorted({*levels, *lost}, reverse=True)


def _cell(bench: BenchFile, band: Band, level: float) -> Cell:
    middle = math.sqrt(band[0] * band[1]) if band[0] < band[1] else band[0]
    if not (path := bench.path_for(Point(middle, level))):
        return Cell(band, level, None, NO_PATH)
    listed = (f for f in path.standard.certificate.table.frequencies.tolist() if band[0] < f < band[1])
    points = [Point(f, level) for f in sorted({*band, *listed}) if bench.path_for(Point(f, level)) is path]
    job = job_around(bench, points := points or [Point(middle, level)])
    for check, why in _GAPS.items():
        check(job, loading := Loading(Files()))
        if loading.faults:
            return Cell(band, level, path, words("{p}: {why}", "{p}: {why}", p=path.name, why=why))
    worst = max(expected_beforehand(job), key=lambda each: each.uncertainty_db)
    return Cell(band, level, path, None, tuple(points), worst.uncertainty_db, worst.largest)


def coverage_of(bench: BenchFile) -> Coverage:
    bands = _bands(bench)
    return Coverage(bench, bands, {level: [_cell(bench, band, level) for band in bands] for level in _levels(bench)})
