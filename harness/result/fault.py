"""Whose fault a U beyond its limit is. Only the DUT's own defects may take its old mark away."""

from harness.job.data.files import Point
from harness.limits import EXPANDED_UNCERTAINTY
from harness.metrology.budget import COVERAGE_FACTOR, Source, combined, decibels
from harness.result.figures import Figures
from harness.result.sound_dut import where_and_why
from harness.words import Words, words

_BY_CHANCE = 4  # times the noise that a few ratios can scatter
_NOISE = Words(
    "U vượt giới hạn chỉ vì mức đo quá gần nhiễu của đầu đo: đó không phải là lỗi của DUT. Hãy đo ở mức cao hơn.",
    "U is beyond its limit only because the level is too near the sensors' noise: that is no fault of the DUT. "
    "Plan a higher level.",
)
_WHY = {
    Source.SOURCE_DRIFT: Words(
        "U vượt giới hạn chỉ vì nguồn bị trôi: đó là lỗi của bàn đo.",
        "U is beyond its limit only because the source drifted: that is the bench's fault.",
    ),
    Source.OUTVOTED: Words(
        "U vượt giới hạn chỉ vì một lần nối không khớp với các lần khác. Hãy chạy lại từ đầu.",
        "U is beyond its limit only because one connection disagreed with the others. Start a new run.",
    ),
    Source.NOISE: _NOISE,
}


def _excuse(figures: Figures, point: Point) -> Words | None:
    factor, noise = figures.cal_factors[point], figures.noise_at(point)
    excused = [
        line
        for line in factor.lines
        if line.source in _WHY or (line.source is Source.RATIO and line.uncertainty < _BY_CHANCE * noise)
    ]
    rest = combined([line for line in factor.lines if line not in excused])
    if factor.raised_to_cmc or decibels(COVERAGE_FACTOR * rest) not in EXPANDED_UNCERTAINTY:
        return None
    return _WHY.get(max(excused, key=lambda line: line.uncertainty).source, _NOISE)


def _unfit_bench(figures: Figures, too_uncertain: list[Point]) -> Words | None:
    if not (unfit := [found for found in map(figures.unfit_at, too_uncertain) if found]):
        return None
    return words(
        "Tại {at}, ngay cả một đầu đo tốt cũng có U vượt 0,5 dB trên bàn đo này: đó không phải là lỗi của DUT. "
        "{largest}",
        "At {at} even a sound sensor would get a U beyond 0.5 dB on this bench: that is no fault of the DUT. {largest}",
        **where_and_why(unfit),
    )


def benchs_fault(figures: Figures, too_uncertain: list[Point]) -> Words | None:
    """Why the run says nothing against the DUT: each such point has an excuse, or the bench is unfit for one."""
    excuses = [_excuse(figures, point) for point in too_uncertain]
    if excuses and all(excuses):
        return excuses[0]
    return _unfit_bench(figures, too_uncertain) if figures.rules.excuses_an_unfit_bench else None
