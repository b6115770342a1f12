"""What the operator is asked to connect. The standard's and the DUT's texts share as few words as they can."""

from harness.bench.station.sensors import LiveSensor
from harness.job.model.bench import RfPath
from harness.job.model.instruments import AttenuatedSensor
from harness.job.model.job import Dut, Load
from harness.job.model.standard import Standard
from harness.words import Words, figure, joined, watts, words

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
_ONTO_THE_REFERENCE = {
    "direct": (
        "Nối {sensor} trực tiếp (không qua bộ suy giảm) vào ngõ ra chuẩn 50 MHz của máy đo",
        "Connect {sensor} directly (no pad or attenuator) to its meter's 50 MHz reference",
    ),
    "attenuated": (
        "Nối {sensor} QUA bộ suy giảm chuẩn 30 dB của nó (không qua gì khác) vào ngõ ra chuẩn 50 MHz của máy đo",
        "Connect {sensor} THROUGH its 30 dB reference attenuator (and no other) to its meter's 50 MHz reference",
    ),
    "bare": (
        "THÁO bộ suy giảm đi kèm {sensor}, rồi nối trực tiếp đầu đo vào ngõ ra chuẩn 50 MHz của máy đo",
        "REMOVE the attenuator that belongs to {sensor}, and connect the bare sensor to its meter's 50 MHz reference",
    ),
}


def _to_refit(sensor: LiveSensor) -> Words | None:
    """What came apart for the 50 MHz reference."""
    spec = sensor.spec
    if isinstance(spec, AttenuatedSensor) and spec.offset:
        loss = figure(spec.offset, "dB")
        return words("trước hết LẮP LẠI bộ suy giảm {loss} của nó", "first REFIT its own {loss} attenuator", loss=loss)
    if isinstance(spec, Standard) and spec.is_feedthrough:
        return Words("trước hết LẮP LẠI đầu đo của chuẩn truyền qua", "first REFIT the feedthrough's own sensor")
    return None


def _to_undo(sensor: LiveSensor) -> list[Words]:
    """All that the 50 MHz reference changed, in the order of the work."""
    steps = []
    if sensor.info.on_reference == "attenuated":
        steps.append(
            words(
                "trước hết THÁO bộ suy giảm chuẩn 30 dB khỏi {sensor}",
                "first REMOVE the 30 dB reference attenuator from {sensor}",
                sensor=sensor.title,
            )
        )
    elif sensor.info.on_reference == "bare":
        steps.append(
            words(
                "trước hết LẮP LẠI bộ suy giảm đi kèm {sensor}",
                "first REFIT the attenuator that belongs to {sensor}",
                sensor=sensor.title,
            )
        )
    return [*steps, *filter(None, [_to_refit(sensor)])]


def onto_the_output(load: Load) -> Words:
    return words(
        "Lắp TẢI {load}, {most}, vào ĐẦU RA của DUT, và để nguyên đến hết",
        "Fit the LOAD {load}, {most}, to the OUTPUT of the DUT, and leave it there to the end",
        load=load.title,
        most=watts(load.max_power),
    )


def _by_its_input(text: Words) -> Words:
    return words("{text}, bằng ĐẦU VÀO, có TẢI ở đầu ra", "{text}, by its INPUT, with its LOAD on", text=text)


def onto_the_vna(dut: Dut) -> Words:
    text = words("Nối DUT {serial} vào cổng 1 của VNA", "Connect the DUT {serial} to VNA port 1", serial=dut.serial)
    if dut.load:
        text = _by_its_input(text)
    if dut.offset:
        text = words("{text}, cùng bộ suy giảm của nó", "{text}, with its own attenuator", text=text)
    if dut.adapter:
        name = dut.adapter.file.path.name
        text = words(
            "{text}, KHÔNG qua đầu chuyển đổi ({name})", "{text}, WITHOUT the adapter ({name})", text=text, name=name
        )
    return text


def onto_the_port(sensor: LiveSensor, path: RfPath, stage: Words | None, off_the_reference: list[LiveSensor]) -> Words:
    pad = Words(", QUA BỘ SUY GIẢM của nó,", ", BEHIND ITS PAD,") if sensor.padded else ""
    if isinstance(sensor.spec, Standard) and sensor.spec.offset and not sensor.padded:
        pad = Words(", CÙNG BỘ SUY GIẢM đi kèm,", ", WITH ITS OWN ATTENUATOR,")
    text = words(*_ONTO[sensor.role], sensor=sensor.title, pad=pad, path=path.name)
    if sensor.role == "standard" and path.standard.is_feedthrough:
        text = words(
            "Kiểm tra chuẩn truyền qua của tuyến '{path}', và cáp của nó",
            "Check the feedthrough standard of path '{path}', and its cables",
            path=path.name,
        )
    if is_through_line := isinstance(sensor.spec, Dut) and sensor.spec.load is not None:
        text = _by_its_input(text)
    if isinstance(sensor.spec, Dut) and sensor.spec.adapter:
        adapter = sensor.spec.adapter.file.path.name
        text = words(
            "{text}, QUA ĐẦU CHUYỂN ĐỔI ({name})", "{text}, BEHIND THE ADAPTER ({name})", text=text, name=adapter
        )
    for part in (step for each in off_the_reference for step in _to_undo(each)):
        text = words("{text}; {part}", "{text}; {part}", text=text, part=part)
    if sensor.by_hand and is_through_line:
        text = words(
            "{text}; trên máy đo: công suất TỚI trung bình, mặt phẳng tham chiếu phía nguồn, không bù, chỉnh không",
            "{text}; on its meter: average FORWARD power, the plane at the source, no offset, zero it",
            text=text,
        )
    elif sensor.by_hand:
        text = words(
            "{text}; trên máy đo: tắt mọi hiệu chỉnh, chỉnh không, hệ số hiệu chuẩn 100 % (hệ số tham chiếu {rcf})",
            "{text}; on its meter: every correction off, zero it, cal factor 100 % (reference cal factor {rcf})",
            text=text,
            rcf=figure(sensor.reference_factor * 100, "%"),
        )
    return words("{stage}. {text}", "{stage}. {text}", stage=stage, text=text) if stage else text


def in_front_of(sensor: LiveSensor, port: str) -> list[str]:
    """What stands between the port and the sensor, for a drawing. One that left out a pad would invite a burn-out."""
    if port == "reference":
        return ["pad"] if sensor.info.on_reference == "attenuated" else []
    spec, parts = sensor.spec, []
    if isinstance(spec, Standard) and spec.is_feedthrough:
        parts.append("feedthrough")
    if isinstance(spec, Dut) and spec.adapter:
        parts.append("adapter")
    if sensor.padded or (isinstance(spec, AttenuatedSensor) and spec.offset) or sensor.info.on_reference == "bare":
        parts.append("pad")
    return parts


def onto_the_reference(sensor: LiveSensor) -> Words:
    return words(*_ONTO_THE_REFERENCE[sensor.info.on_reference], sensor=sensor.title)


def onto_the_meter(sensor: LiveSensor) -> Words:
    return words(
        "Nối {sensor} vào cáp của máy đo, kênh {channel}, thay cho đầu đo kia",
        "Put {sensor} on its meter's cable, channel {channel}, in place of the other sensor",
        sensor=sensor.title,
        channel=sensor.spec.live_meter.channel,
    )


def setting_up(path: RfPath, *, by_hand: bool) -> Words:
    text = words(
        "Lắp tuyến '{path}', từ máy tạo sóng đến cổng đo.",
        "Set up the path '{path}', from the generator to its test port.",
        path=path.name,
    )
    first = [Words("Đặt máy tạo sóng ở mức thấp nhất.", "Set the generator to its lowest level.")] if by_hand else []
    own = " ".join((path.instructions or "").split())
    return joined([*first, text, *([Words(own, own)] if own else [])], " ")


def checking(sensor: LiveSensor) -> Words:
    """After matings that disagree. A sensor of the same model, or another pad, looks like a bad mating."""
    pad = Words(" và đúng bộ suy giảm của nó", ", with its own pad") if "pad" in in_front_of(sensor, "test") else ""
    return words(
        "ĐỌC SỐ SÊ-RI: phải là {sensor}{pad}", "READ THE SERIAL: it must be {sensor}{pad}", sensor=sensor.title, pad=pad
    )
