"""For the customer: how the sensor was measured, and so what its K means."""

from collections.abc import Iterator
from typing import NamedTuple

from harness.job.data.files import Point
from harness.job.model.instruments import MANUAL
from harness.job.model.job import Job
from harness.journal.events import Event, InstrumentMet, Mated, of_kind
from harness.metrology.budget import Source
from harness.metrology.cal_factor import CalFactor
from harness.result.figures import Figures
from harness.result.printed import in_percent
from harness.words import Figure, Words, figure, hertz, joined, watts, words

_CORRECTIONS = {
    "held": Words(
        "Khi hiệu chuẩn, tần số trên máy đo công suất được giữ ở 50 MHz, "
        "nên bảng hiệu chính lưu trong đầu đo không bù theo tần số.",
        "The sensor's built-in table was held at 50 MHz.",
    ),
    "applied": Words(
        "Khi hiệu chuẩn, máy đo công suất đã áp dụng bảng hiệu chính lưu trong đầu đo: "
        "K là hệ số còn lại sau hiệu chính.",
        "The sensor's built-in table was applied: K is the residual factor.",
    ),
}


class DutSetup(NamedTuple):
    """The settings of the DUT's meter under which its K holds."""

    correction: str | None
    reference_cal_factor: float | None
    own_attenuator: bool = False
    seen: bool = False  # whether a driver found them, and not only the job states them

    @property
    def table_is_unknown(self) -> bool:
        """Nothing says whether the sensor has a built-in table, or what was done with it."""
        return not self.seen and self.correction is None


def dut_setup(job: Job, events: list[Event]) -> DutSetup:
    """How the DUT was read: as the bench found it, or as the job states it for recorded readings."""
    seen = [event for event in of_kind(events, InstrumentMet) if event.role == "dut" and event.channel]
    if seen:
        last = seen[-1]
        return DutSetup(last.correction, last.reference_cal_factor, bool(last.own_attenuator), last.driver != MANUAL)
    stated = job.dut.reference_cal_factor or (job.dut.meter.reference_cal_factor if job.dut.meter else None)
    return DutSetup(job.dut.stated_correction, stated)


def offset_statement(job: Job) -> Words | None:
    if not job.dut.offset:
        return None
    return words(
        "K được tính sau khi cộng {offset} vào số chỉ của đầu đo để bù bộ suy giảm đi kèm. "
        "Đây là giá trị danh nghĩa, không có độ không đảm bảo đo; khi dùng K phải cộng đúng giá trị này.",
        "K holds with an offset of {offset} added to the sensor's readings, for its own attenuator. "
        "The offset is nominal and has no uncertainty; apply the same one when using K.",
        offset=figure(job.dut.offset, "dB"),
    )


def is_for_information(absolute: CalFactor) -> bool:
    """A standard whose own factors are relative has U = 0 at their reference, which supports no absolute U."""
    return any(line.source is Source.STANDARD and not line.uncertainty for line in absolute.lines)


def _absolute(job: Job, point: Point, factor: CalFactor) -> Words:
    k, u = in_percent(job, point, factor)
    if is_for_information(factor):
        vi, en = "{k} % ở mức {level} (chỉ để tham khảo)", "{k} % at {level} (for information only)"
    else:
        vi, en = "({k} ± {u}) % ở mức {level}", "({k} ± {u}) % at {level}"
    return words(vi, en, k=Figure(k), u=Figure(u), level=watts(point.level))


def _absolute_at(frequency: float, job: Job, figures: Figures) -> Iterator[Words]:
    if each := [_absolute(job, *pair) for pair in sorted(figures.at_reference.items())]:
        yield words(
            "Hệ số hiệu chuẩn tuyệt đối tại {f}: {values}.",
            "The absolute calibration factor at {f} is {values}.",
            f=hertz(frequency),
            values=joined(each, "; "),
        )
    paths = [job.path_of[point] for point in figures.at_reference] if figures.rules.minds_the_meters else []
    uses = [(path.standard, figures.references[path.name]) for path in paths]
    if any(use.standard and not use.shared and each.reference_uncertainty is None for each, use in uses):
        yield Words(
            "U của hệ số tuyệt đối đó chưa tính đến nguồn tham chiếu 50 MHz của chuẩn.",
            "The U of that absolute factor leaves out the standard's 50 MHz reference.",
        )


def _set_up(job: Job) -> Iterator[Words]:
    if job.dut.adapter:
        yield words(
            "Đầu đo được nối qua một đầu chuyển đổi (số liệu: {name}). Ảnh hưởng của đầu chuyển đổi đã được hiệu "
            "chính, nên K và SWR ứng với đầu nối của chính đầu đo.",
            "The sensor was connected through an adapter (data: {name}). Its effect is corrected for, "
            "so K and the SWR hold at the sensor's own connector.",
            name=job.dut.adapter_name,
        )
    if serials := dict.fromkeys(path.standard.serial for path in job.paths if path.standard.is_feedthrough):
        yield words(
            "Chuẩn số {serials} là chuẩn kiểu truyền qua: chuẩn được giữ nguyên trên tuyến đo và được đọc đồng thời "
            "với đầu đo. Cách này khác mục 7.3.2 của ĐLVN 355:2021, trong đó chuẩn và đầu đo được nối lần lượt.",
            "The standard {serials} is a feedthrough standard: it stayed in place, and was read together with the "
            "sensor. This differs from clause 7.3.2 of ĐLVN 355:2021, which connects the two in turn.",
            serials=", ".join(serials),
        )


def _gaps_in_traceability(job: Job, events: list[Event]) -> Iterator[Words]:
    if bare := [each.name for each in job.equipment if not each.certificate]:
        yield words(
            "Chưa nêu số giấy chứng nhận của: {names}.", "No certificate is named for: {names}.", names=", ".join(bare)
        )
    feedthroughs = {path.name for path in job.paths if path.standard.is_feedthrough}
    if any((e.sensor, e.port) == ("standard", "reference") and e.path in feedthroughs for e in of_kind(events, Mated)):
        yield Words(
            "Trước khi đo, đầu đo của chuẩn truyền qua đã được tháo ra để hiệu chuẩn ở 50 MHz, rồi lắp lại.",
            "Before the sweeps, the feedthrough standard's sensor was taken off for its 50 MHz reference, "
            "and refitted.",
        )


def how_it_was_measured(job: Job, events: list[Event], figures: Figures) -> Iterator[Words]:
    if job.plan.reference_frequency:
        yield from _absolute_at(job.plan.reference_frequency, job, figures)
    yield from _gaps_in_traceability(job, events)
    yield from _set_up(job)


def conditions_of_use(job: Job, events: list[Event]) -> Iterator[Words]:
    """Whoever overlooks one of these gets a wrong power from K."""
    if job.plan.reference_frequency:
        yield words(
            "Các hệ số được tính tương đối so với tần số tham chiếu {f}, tại đó K = 100 %.",
            "The factors are relative to {f}, where K = 100 %.",
            f=hertz(job.plan.reference_frequency),
        )
    if offset := offset_statement(job):
        yield offset
    if load := job.dut.load:
        yield words(
            "Đầu đo kiểu truyền qua được hiệu chuẩn với tải {load} ở đầu ra. Mặt phẳng tham chiếu là đầu nối vào "
            "(phía nguồn): K là số chỉ công suất tới chia cho công suất tới tại đó. SWR là của đầu đo cùng tải.",
            "This through-line sensor was calibrated with the load {load} on its output. The reference plane is its "
            "input (source) connector: K is its forward reading over the power incident there. "
            "The SWR is that of the sensor with this load.",
            load=load.title,
        )
    dut = dut_setup(job, events)
    if dut.correction in _CORRECTIONS:
        yield _CORRECTIONS[dut.correction]
    if dut.reference_cal_factor:
        yield words(
            "Hệ số tham chiếu của đầu đo tại ngõ ra chuẩn 50 MHz là {rcf}; K tỉ lệ với giá trị này.",
            "The sensor's reference cal factor on the 50 MHz reference was {rcf}; K scales with it.",
            rcf=figure(dut.reference_cal_factor * 100, "%"),
        )
    if dut.own_attenuator:
        yield Words(
            "Đầu đo được hiệu chuẩn cùng bộ suy giảm đi kèm, có bật hiệu chính theo tham số S.",
            "The sensor was measured with its own attenuator, and its S-parameter correction on.",
        )
