"""Why a reading or a setting stops the run, and how that is told."""

from enum import Enum
from typing import NamedTuple

from harness.bench.protection.sample import Sample
from harness.errors import BenchFault
from harness.words import Words, figure, hertz, watts, words


class Implausible(BenchFault):
    """A reading that no sound set-up gives."""


class Absent(Implausible):
    """A sensor is not on its port, so the operator may be asked for it again."""

    def __init__(self, message: Words, *, is_the_monitor: bool) -> None:
        super().__init__(message)
        self.is_the_monitor = is_the_monitor


class PathUnproven(Implausible):
    """The DUT cannot see any signal that each amplifier's input would survive. The standard must prove the path."""


class Reason(Enum):
    """What is wrong. Each value ends a sentence."""

    NOT_FOLLOWING = Words(
        "số chỉ không theo máy tạo sóng. Hãy kiểm tra đầu đo, cáp và bộ khuếch đại.",
        "the reading does not follow the generator. Check the sensor, the cables and the amplifier.",
    )
    TOO_LOW = Words(
        "số chỉ không theo máy tạo sóng, hoặc quá thấp. Có phải nối nhầm đầu đo, hay hai kênh của máy đo bị đảo? "
        "Nếu không, hãy kiểm tra cáp, bộ suy giảm thừa, và bộ khuếch đại đã bật chưa.",
        "the reading does not follow the generator, or is too low. Is the wrong sensor on the port, or are the meter's "
        "channels swapped? If not, look for a loose cable, a pad too many, or an amplifier that is off.",
    )
    UNDER_RANGE = Words(
        "đầu đo kiểu truyền qua không chỉ gì khi dưới dải đo hoặc bị lắp ngược, và đó không phải là lỗi của nó. "
        "Hãy kiểm tra đầu vào của nó có ở cổng đo không, bộ khuếch đại đã bật chưa, và 'gain'. "
        "Mức thấp nhất của kế hoạch phải cao hơn hẳn điểm đầu dải đo.",
        "a through-line sensor shows nothing below its range, or if it is fitted backwards, and that is no defect. "
        "Check that its input is on the test port, that the amplifier is on, and 'gain'. "
        "The plan's lowest level must lie well inside its range.",
    )
    BELOW_MONITOR = Words(
        "đầu đo giám sát thấy công suất lớn hơn. Hãy kiểm tra chỗ nối của chuẩn, bộ suy giảm và 'coupling'.",
        "the monitor sees more power than that. Check the standard's connectors, its pad, and 'coupling'.",
    )
    WEAK_MONITOR = Words(
        "mức đó thấp hơn nhiều so với 'coupling'. Đầu đo giám sát có ở nhánh sóng TỚI của bộ ghép không? "
        "Nếu có, hãy kiểm tra cáp của nó, và tính cả bộ suy giảm của nó vào 'coupling'.",
        "that is far less than its 'coupling' gives. Is the monitor on the coupler's FORWARD arm? "
        "If so, check its cable, and count its own pad in 'coupling'.",
    )
    LOST_IN_NOISE = Words(
        "số chỉ chìm trong nhiễu của chính nó, nên không đo được mức này. Hãy dùng 'averages: auto', hoặc tăng mức.",
        "that is lost in its own noise, so this level cannot be measured. Use 'averages: auto', or a higher level.",
    )
    TOO_HIGH = Words(
        "số chỉ cao hơn mức mà 'gain' cho phép. Có phải thiếu bộ suy giảm, hay nối nhầm cổng, nhầm tuyến? "
        "Nếu chính 'gain' ghi sai, hãy sửa nó, rồi tiếp tục với --resume và --job.",
        "the reading is higher than the path's 'gain' allows. Is a pad or an attenuator missing, "
        "or is this the wrong port or path? If 'gain' itself is wrong, mend it, and go on with --resume and --job.",
    )
    WOULD_OVERDRIVE = Words(
        "mức tiếp theo có thể vượt 'max_power'. Có phải bộ suy giảm đã bị tháo ra cùng chuẩn, chuẩn nối lỏng, "
        "hay độ lợi của bộ khuếch đại đã tăng?",
        "the next setting could pass its 'max_power'. Did a pad come off with the standard, was the standard loose, "
        "or has the amplifier's gain risen?",
    )
    OVERDRIVEN = Words(
        "số chỉ đó vượt 'max_power', nên đầu đo CÓ THỂ ĐÃ HỎNG. Có phải thiếu bộ suy giảm, hay máy đo vừa bị đặt lại?",
        "that is above its 'max_power', so it MAY BE DAMAGED. Is a pad or an attenuator missing, "
        "or was its meter preset?",
    )
    UNSETTLED = Words(
        "số chỉ không ổn định lại. Hãy chờ bộ khuếch đại ấm lên, hoặc tăng 'settling'.",
        "the reading does not settle. Let the amplifier warm up, or raise 'settling'.",
    )


class Objection(NamedTuple):
    """A reason to stop, and which sensor gave it."""

    reason: Reason
    to_the_monitor: bool = False

    def stop(self, title: Words, sample: Sample) -> Implausible:
        return Implausible(
            words(
                "Dừng: {sensor} chỉ {power} tại {f} khi máy tạo sóng ở {dbm}; {why}",
                "Stopped: {sensor} reads {power} at {f} with the generator at {dbm}; {why}",
                sensor=title,
                power=watts((sample.monitor if self.to_the_monitor and sample.monitor else sample.shown).watts),
                f=hertz(sample.point.frequency),
                dbm=figure(sample.dbm, "dBm"),
                why=self.reason.value,
            )
        )
