"""How a customer gets from the meter's reading to the incident power."""

from collections.abc import Iterator
from decimal import Decimal

from harness.job.data.files import Point
from harness.result.printed import in_percent
from harness.result.remarks.meaning import DutSetup, dut_setup, is_for_information
from harness.result.result import Result
from harness.words import Figure, Words, figure, hertz, joined, watts, words

_SETTINGS: dict[str | None, Words] = {
    "held": Words(
        "giữ tần số trên máy đo ở 50 MHz (nếu nhập tần số tín hiệu, kết quả sẽ bị hiệu chính hai lần)",
        "keep the meter's frequency at 50 MHz (entering the signal's frequency would correct twice)",
    ),
    "applied": Words("nhập tần số tín hiệu vào máy đo", "enter the signal's frequency in the meter"),
    None: Words("đặt hệ số hiệu chuẩn trên máy đo bằng 100 %", "set the meter's cal factor to 100 %"),
}
_SHORT_SETTINGS: dict[str | None, Words] = {
    "held": Words("Giữ máy đo ở 50 MHz", "meter held at 50 MHz"),
    "applied": Words("Nhập tần số vào máy đo", "enter the frequency"),
    None: Words("Hệ số máy đo 100 %", "meter's factor 100 %"),
}
_TABLE_UNKNOWN = Words(
    "Cách này chỉ đúng với đầu đo không có bảng hiệu chính bên trong. Nếu đầu đo có bảng này, hãy hỏi phòng thí nghiệm "
    "trước khi dùng K, vì hồ sơ không ghi bảng có được áp dụng hay không.",
    "This holds only for a sensor with no built-in table. If it has one, ask the laboratory before using K, "
    "as it is not on record whether the table was applied.",
)


def _steps(result: Result, setup: DutSetup) -> Iterator[Words]:
    if setup.reference_cal_factor:
        yield words(
            "hiệu chuẩn máy đo tại ngõ ra chuẩn 50 MHz với hệ số tham chiếu {x}",
            "calibrate the meter on its 50 MHz reference with a factor of {x}",
            x=figure(setup.reference_cal_factor * 100, "%"),
        )
    elif not setup.seen and not result.job.dut.load:
        yield Words(
            "hiệu chuẩn máy đo tại ngõ ra chuẩn 50 MHz (nếu đầu đo cần) với hệ số tham chiếu 100 %",
            "calibrate the meter on its 50 MHz reference (if the sensor needs that) with a factor of 100 %",
        )
    if result.job.dut.load:
        yield Words(
            "chọn công suất tới trung bình, với mặt phẳng tham chiếu phía nguồn và không bù suy hao cáp",
            "select average forward power, with the plane at the source connector and no cable loss",
        )
    if setup.correction or not result.job.dut.load:
        yield _SETTINGS[setup.correction]
    if setup.own_attenuator:
        yield Words("bật hiệu chính theo tham số S", "keep the S-parameter correction on")
    if (dut := result.job.dut).offset:
        yield words(
            "cộng {x} vào số chỉ (chỉ một lần; tức là nhân số chỉ tính bằng W với {times})",
            "add {x} to the reading (once only; in watts, that multiplies it by {times})",
            x=figure(dut.offset, "dB"),
            times=figure(dut.offset_factor),
        )


def _fraction(result: Result, point: Point, *, absolute: bool = False) -> Figure:
    """K with the digits that the papers print."""
    factors = result.figures.at_reference if absolute else result.figures.cal_factors
    return Figure(f"{Decimal(in_percent(result.job, point, factors[point])[0]).scaleb(-2):f}")


def _absolute_factors(result: Result) -> Iterator[Words]:
    for point, factor in sorted(result.figures.at_reference.items()):
        yield words(
            "{k} ở mức {level}{doubt}",
            "{k} at {level}{doubt}",
            k=_fraction(result, point, absolute=True),
            level=watts(point.level),
            doubt=Words(" (chỉ để tham khảo)", " (for information only)") if is_for_information(factor) else "",
        )


def _example(result: Result) -> Iterator[Words]:
    """At the highest frequency of the lowest level."""
    job, reference = result.job, result.job.plan.reference_frequency
    if not (points := [point for point in result.figures.cal_factors if point.frequency != reference]):
        return
    point = min(points, key=lambda each: (each.level, -each.frequency))
    divisors = [_fraction(result, point)]
    if reference:
        if is_for_information(result.figures.at_reference[Point(reference, point.level)]):
            return
        divisors.append(_fraction(result, Point(reference, point.level), absolute=True))
    reading, power = watts(point.level / job.dut.offset_factor), point.level
    for each in divisors:
        if not float(each):  # U is so large that no digit of K is left
            return
        power /= float(each)
    times = f" × {figure(job.dut.offset_factor)}" if job.dut.offset else ""
    yield words(
        "Ví dụ tại {f}, với số chỉ {reading}: {sum} = {power}.",
        "For example, at {f} a reading of {reading} gives {sum} = {power}.",
        f=hertz(point.frequency),
        reading=reading,
        sum=Figure(" / ".join([reading + times, *divisors])),
        power=watts(float(f"{power:.4g}")),
    )


def how_to_use(result: Result, *, k_in_percent: bool = True) -> Words:
    """The meter must be set as it was in the calibration. Any other setting corrects twice, or not at all."""
    job, setup = result.job, dut_setup(result.job, result.events)
    also = Words("", "")
    if frequency := job.plan.reference_frequency:
        also = words(
            " và cho hệ số hiệu chuẩn tuyệt đối tại tần số tham chiếu {f}",
            " and by the absolute factor at the reference frequency, {f}",
            f=hertz(frequency),
        )
    said = [
        words(
            "Để có công suất tới, {steps}, rồi chia số chỉ (tính bằng W) cho {k}{also}.",
            "To find the incident power, {steps}, then divide the reading (in watts) by {k}{also}.",
            steps=joined(_steps(result, setup), ", "),
            k="K/100" if k_in_percent else Words("K (ở đây là tỉ số, không phải %)", "K (here a fraction, not in %)"),
            also=also,
        )
    ]
    if absolute := list(_absolute_factors(result)):
        said.append(words("Hệ số tuyệt đối đó là {k}.", "That absolute factor is {k}.", k=joined(absolute, "; ")))
    said += _example(result)
    if job.dut.adapter:
        said.append(
            Words(
                "Đây là công suất tại đầu nối của chính đầu đo, không gồm đầu chuyển đổi.",
                "This is the power at the sensor's own connector, with no adapter.",
            )
        )
    if setup.table_is_unknown:
        said.append(_TABLE_UNKNOWN)
    return joined(said, " ")


def in_brief(result: Result) -> list[Words]:
    """The same for the sticker, which has room for a few words."""
    job, setup = result.job, dut_setup(result.job, result.events)
    said = [
        words(
            "P = số chỉ{times} / (K/100){absolute}",
            "P = reading{times} / (K/100){absolute}",
            times=Figure(f" × {figure(job.dut.offset_factor)}" if job.dut.offset else ""),
            absolute=" / K₀" if job.plan.reference_frequency else "",
        )
    ]
    if job.dut.offset:
        offset = figure(job.dut.offset, "dB")
        said.append(words("Không bù thêm {x} trên máy đo", "no offset in the meter", x=offset))
    if frequency := job.plan.reference_frequency:
        said.append(words("K tương đối so với {f}", "relative", f=hertz(frequency)))
    if setup.reference_cal_factor:
        said.append(words("Hệ số tham chiếu {x}", "ref. factor", x=figure(setup.reference_cal_factor * 100, "%")))
    if setup.table_is_unknown:
        said.append(Words("Đặt máy đo theo giấy chứng nhận", "set the meter by the certificate"))
    elif setup.correction or not job.dut.load:
        said.append(_SHORT_SETTINGS[setup.correction])
    if job.dut.load:
        said.append(Words("Công suất tới, tại đầu vào", "forward, at the input"))
    if setup.own_attenuator:
        said.append(Words("Bật hiệu chính tham số S", "S-parameters on"))
    return said


def absolute_factor(result: Result, level: float) -> Figure | None:
    """The sticker's K₀ and its U, as fractions. One that is only for information has no place there."""
    point = Point(result.job.plan.reference_frequency or 0.0, level)
    factor = result.figures.at_reference.get(point)
    if not factor or is_for_information(factor):
        return None
    k, u = (f"{Decimal(each).scaleb(-2):f}" for each in in_percent(result.job, point, factor))
    return Figure(f"{k} ± {u}")
