"""Each K against that of the lowest level at its frequency, as the record and the certificate print it."""

from typing import NamedTuple

from harness.documents.display import comma, megahertz
from harness.result.result import Result
from harness.words import Words, hertz, watts, words

TITLE = Words("Hệ số hiệu chuẩn theo mức công suất", "K against the lowest level's")
HEADS = (
    Words("Tần số (MHz)", "Frequency"),
    Words("Mức công suất", "Level"),
    Words("So với mức", "Against"),
    Words("ΔK (%)", "Difference"),
    Words("Cho phép (%)", "Allowed"),
)


class LevelRow(NamedTuple):
    """One row, as it is printed."""

    frequency: str
    level: str
    lowest: str
    difference: str
    allowed: str
    flagged: bool


def level_rows(result: Result) -> list[LevelRow]:
    return [
        LevelRow(
            megahertz(each.point.frequency),
            watts(each.point.level).vi,
            watts(each.lowest.level).vi,
            comma(f"{each.difference * 100:+z.2f}"),
            comma(f"±{each.allowed * 100:.2f}"),
            each.exceeded,
        )
        for each in result.levels
    ]


def level_note(result: Result) -> Words:
    reference = result.job.plan.reference_frequency
    return words(
        "ΔK là K trừ K ở mức thấp nhất của cùng tần số, tính bằng điểm phần trăm. Mức cho phép là tổng hai U, cộng "
        "phần dành cho độ phi tuyến của đầu đo; dấu * là vượt mức này.{absolute}",
        "ΔK is K less that of the lowest level at its frequency, in percentage points. The two may differ by both U, "
        "plus an allowance for the sensor's non-linearity; a * marks a wider difference.{absolute}",
        absolute=words(
            " Tại {f}, so sánh hệ số tuyệt đối.", " At {f}, absolute factors are compared.", f=hertz(reference)
        )
        if reference
        else "",
    )
