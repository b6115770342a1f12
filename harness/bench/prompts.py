"""What the operator is asked to connect. The standard's and the DUT's texts share as few words as they can."""

from harness.bench.sensors import LiveSensor
from harness.job.bench_file import RfPath
from harness.words import Words, figure, words

_ONTO = {
    "standard": (
        "Nối {sensor}{pad} vào cổng đo của tuyến '{path}'",
        "Connect {sensor}{pad} to the test port of path '{path}'",
    ),
    "dut": (
        "Đến lượt đầu đo của khách hàng: lắp {sensor} lên cổng đo, tuyến '{path}'",
        "Now the customer's sensor: put {sensor} on the test port, path '{path}'",
    ),
    "monitor": (
        "Nối {sensor} vào cổng giám sát của tuyến '{path}'",
        "Connect {sensor} to the monitor port of path '{path}'",
    ),
}


def onto_the_port(sensor: LiveSensor, path: RfPath, stage: Words | None) -> Words:
    pad = Words(", QUA BỘ SUY GIẢM của nó,", ", BEHIND ITS PAD,") if sensor.padded else ""
    text = words(*_ONTO[sensor.role], sensor=sensor.title, pad=pad, path=path.name)
    if sensor.by_hand:
        text = words(
            "{text}; trên máy đo: tắt mọi hiệu chỉnh, chỉnh không, hệ số hiệu chuẩn 100 % (hệ số tham chiếu {rcf})",
            "{text}; on its meter: every correction off, zero it, cal factor 100 % (reference cal factor {rcf})",
            text=text,
            rcf=figure(sensor.reference_factor * 100, "%"),
        )
    return words("{stage}. {text}", "{stage}. {text}", stage=stage, text=text) if stage else text


def onto_the_reference(sensor: LiveSensor) -> Words:
    return words(
        "Nối {sensor} trực tiếp (không qua bộ suy giảm) vào ngõ ra chuẩn 50 MHz của máy đo",
        "Connect {sensor} directly (no pad or attenuator) to its meter's 50 MHz reference",
        sensor=sensor.title,
    )
