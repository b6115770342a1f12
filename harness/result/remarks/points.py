"""For the customer: the points that are beyond a limit, or carry a mark."""

from collections.abc import Iterator

from harness.job.data.files import point_names
from harness.job.model.job import Job, in_scope
from harness.limits import PLAUSIBLE_CAL_FACTOR
from harness.result.figures import Figures
from harness.words import Words, hertz, listing, words


def swr_beyond_limits(figures: Figures) -> Words | None:
    beyond = [hertz(frequency) for frequency, swr in figures.swr.items() if not swr.within_limits]
    text = words(
        "SWR nằm ngoài giới hạn của nhà sản xuất tại {at}.",
        "The SWR is beyond its maker's limit at {at}.",
        at=listing(beyond),
    )
    return text if beyond else None


def implausible_factors(figures: Figures) -> Words | None:
    beyond = list(figures.implausible)
    text = words(
        "Hệ số hiệu chuẩn nằm ngoài {span} tại {at}; điều này thường do đấu nối sai.",
        "The calibration factor is outside {span} at {at}, which usually means a wrong set-up.",
        span=PLAUSIBLE_CAL_FACTOR.allowed,
        at=point_names(beyond),
    )
    return text if beyond else None


def about_points(job: Job, figures: Figures) -> Iterator[Words]:
    factors = figures.cal_factors
    if beyond := [point for point in job.plan.points if not in_scope(*point)]:
        yield words(
            "Ngoài phạm vi của ĐLVN 355:2021, mục 1 (‡): {at}.",
            "Beyond the scope of ĐLVN 355:2021, clause 1 (‡): {at}.",
            at=point_names(beyond),
        )
    if between := sorted({point.frequency for point, factor in factors.items() if factor.interpolated}):
        yield words(
            "Hệ số của chuẩn được nội suy (†) tại {at}.",
            "The standard's factor is interpolated (†) at {at}.",
            at=listing([hertz(frequency) for frequency in between]),
        )
    if between := [frequency for frequency, swr in figures.swr.items() if swr.interpolated]:
        in_a_file = Words("Hệ số phản xạ của đầu đo", "The sensor's reflection")
        by_the_vna = Words("Số hiệu chính của máy phân tích mạng", "The VNA's correction")
        yield words(
            "{what} được nội suy (†) tại {at}.",
            "{what} is interpolated (†) at {at}.",
            what=in_a_file if job.recorded_reflection else by_the_vna,
            at=listing([hertz(frequency) for frequency in between]),
        )
    if raised := [point for point, factor in factors.items() if factor.raised_to_cmc]:
        yield words(
            "Tại {at} (§), U tính được nhỏ hơn khả năng đo và hiệu chuẩn (CMC) của phòng thí nghiệm, "
            "nên U được công bố bằng CMC.",
            "At {at} (§) the computed U is below the laboratory's calibration and measurement capability (CMC), "
            "so the CMC is stated as U.",
            at=point_names(raised),
        )
