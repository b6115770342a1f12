"""What the lines of a budget, and the instruments, are called."""

from harness.metrology.budget import Line, Source
from harness.words import Words, words

ROLES = {
    "generator": Words("Máy tạo sóng", "generator"),
    "vna": Words("Máy phân tích mạng", "VNA"),
    "hygrometer": Words("Nhiệt ẩm kế", "hygrometer"),
    "dut": Words("Đầu đo cần hiệu chuẩn", "sensor under test"),
    "standard": Words("Chuẩn", "standard"),
    "monitor": Words("Đầu đo giám sát", "monitor"),
    "standard_monitor": Words("Giám sát chuẩn", "standard's monitor"),
    "dut_monitor": Words("Giám sát đầu đo", "sensor's monitor"),
}
_SOURCES = {
    Source.RATIO: Words("Tỉ số công suất", "Power ratio"),
    Source.STANDARD: Words("Hệ số hiệu chuẩn của chuẩn", "Standard's factor"),
    Source.INTERPOLATION: Words("Nội suy hệ số của chuẩn", "Interpolation of the standard"),
    Source.SOURCE_DRIFT: Words("Độ trôi của nguồn", "Drift of the source"),
    Source.NOISE: Words("Nhiễu và điểm không của các đầu đo", "Noise and zero of the sensors"),
    Source.OUTVOTED: Words("Lần nối bị loại", "A dropped connection"),
    Source.LINEARITY: Words("Độ tuyến tính của chuẩn", "Linearity of the standard"),
    Source.STANDARD_DRIFT: Words("Độ trôi của chuẩn", "Drift of the standard"),
    Source.PAD_HEATING: Words("Bộ suy giảm nóng lên", "Heating of the pad"),
    Source.ADAPTER: Words("Đầu chuyển đổi", "Adapter"),
    Source.ADAPTER_MISMATCH: Words("Suy hao ghép nối đầu chuyển đổi - đầu đo", "Mismatch, adapter to sensor"),
    Source.PAD: Words("Bộ suy giảm", "Pad"),
    Source.PAD_MISMATCH: Words("Suy hao ghép nối bộ suy giảm - chuẩn", "Mismatch, pad to standard"),
    Source.STANDARD_MISMATCH: Words("Suy hao ghép nối nguồn - chuẩn", "Mismatch, source to standard"),
    Source.DUT_MISMATCH: Words("Suy hao ghép nối nguồn - đầu đo", "Mismatch, source to sensor"),
}
_OF_EACH_SENSOR = {
    Source.RESOLUTION: Words("Độ phân giải", "Resolution"),
    Source.METER: Words("Độ chính xác của máy đo", "Meter accuracy"),
    Source.REFERENCE: Words("Nguồn tham chiếu 50 MHz", "50 MHz reference"),
    Source.ZERO: Words("Điểm không", "Zero"),
}


def line_title(line: Line) -> Words:
    if line.source is Source.EXTRA:
        title = Words(line.name, line.name)
    elif line.source in _OF_EACH_SENSOR:
        title = words("{what}: {role}", "{what}: {role}", what=_OF_EACH_SENSOR[line.source], role=ROLES[line.name])
    else:
        title = _SOURCES[line.source]
    return words("{t}, tại tần số tham chiếu", "{t}, at the reference", t=title) if line.at_reference else title
