"""What each form of the set-up asks for."""

from collections.abc import Mapping

from harness.formats.quantities import FREQUENCY, POWER
from harness.instruments import roles
from harness.instruments.registry import drivers_for
from harness.job.model.instruments import MANUAL
from harness.panel.setup.form import Field, Group
from harness.words import Words, words

ROLES: dict[str, type] = {
    "generator": roles.Generator,
    "vna": roles.Vna,
    "meter": roles.PowerMeter,
    "hygrometer": roles.Hygrometer,
}
_TITLES = {
    "keysight_epm": "Keysight EPM, N191x",
    "keysight_u2000": "Keysight U2000 (USB)",
    "keysight_mxg": "Keysight MXG, ESG, PSG",
    "rs_smb": "R&S SMA, SMB, SMW",
    "rs_znb": "R&S ZNB, ZVA",
    "type_iv_bridge": "Type IV + DMM",
    "hp_432a": "HP 432A + DMM",
}
_MODEL, _SERIAL = Words("Kiểu", "Model"), Words("Số sê-ri", "Serial")
_VALID, _ISSUER = Words("Có hiệu lực đến", "Valid until"), Words("Nơi cấp", "Issued by")
_CERTIFICATE = Words("Số giấy chứng nhận", "Certificate number")
_MAX_POWER = Words("Công suất tối đa đầu đo chịu được", "Most power that the sensor survives")
_HALF_WIDTH = Words("Nửa độ rộng, theo tài liệu của hãng.", "A half-width, from the data sheet.")


def driver_title(name: str) -> Words:
    if name == MANUAL:
        return Words("Thao tác bằng tay", "Worked by hand")
    maker, _, model = name.partition("_")
    title = f"{'R&S' if maker == 'rs' else maker.title()} {model.upper()}" if model and "." not in name else name
    return Words(*[_TITLES.get(name, title)] * 2)


def _instrument(at: str, role: str, described: Mapping[str, list[str]], needed: bool = True) -> list[Field]:
    names = [*drivers_for(ROLES[role]), *described.get(role, ()), *([MANUAL] * (role in ("generator", "meter")))]
    fields = [
        Field(f"{at}.resource", Words("Địa chỉ", "Address"), "192.168.1.20:5025, GPIB0::13::INSTR, COM3", asks=role),
        Field(f"{at}.driver", Words("Loại", "Type"), needed=needed, options={n: driver_title(n) for n in names}),
        Field(f"{at}.timeout", Words("Thời gian chờ trả lời", "Time allowed for a reply"), "3 s", rare=True),
        Field(f"{at}.accept_model", Words("Chấp nhận kiểu máy tương thích", "Accept a compatible model"), rare=True),
    ]
    if role == "meter":
        fields += [
            Field(f"{at}.channel", Words("Kênh", "Channel"), "1"),
            Field(
                f"{at}.mount_resistance",
                Words("Điện trở nhiệt điện trở", "Thermistor's resistance"),
                "200 ohm",
                rare=True,
            ),
            Field(
                f"{at}.compensation_dmm.resource",
                Words("432A: địa chỉ DMM thứ hai", "432A: second DMM's address"),
                rare=True,
            ),
        ]
    return fields


def laboratory() -> list[Group]:
    pattern = Words(
        "{year} là năm, {n:03} là số thứ tự có ba chữ số.", "{year} is the year, and {n:03} a count of three digits."
    )
    lab = [
        Field("laboratory.name", Words("Tên phòng thí nghiệm", "Name, in Vietnamese"), needed=True),
        Field("laboratory.english_name", Words("Tên tiếng Anh", "Name, in English")),
        Field("laboratory.address", Words("Địa chỉ", "Address")),
        Field("laboratory.logo", Words("Logo (PNG, JPEG, SVG)", "Logo (PNG, JPEG, SVG)"), file="upload"),
        Field("laboratory.registration", Words("Số đăng ký", "Registration")),
        Field("laboratory.designation", Words("Quyết định chỉ định", "Designation")),
        Field("laboratory.accreditation", Words("Số công nhận", "Accreditation"), "VILAS 000"),
    ]
    numbers = [
        Field(
            "laboratory.record_numbers", Words("Mẫu số biên bản", "Record numbers"), "BB-{year}-{n:03}", hint=pattern
        ),
        Field(
            "laboratory.certificate_numbers",
            Words("Mẫu số giấy chứng nhận", "Certificate numbers"),
            "GCN-{year}-{n:03}",
        ),
    ]
    return [
        Group(Words("Bàn đo", "Bench"), [Field("name", Words("Tên bàn đo", "Name of the bench"), needed=True)]),
        Group(Words("Phòng thí nghiệm", "Laboratory"), lab),
        Group(Words("Đánh số", "Numbering"), numbers),
    ]


def _residuals(band: int | None) -> Group:
    at = "vna.residuals" if band is None else f"vna.residuals.{band}"
    hint = Words("Theo tài liệu của bộ hiệu chuẩn.", "From the calibration kit's data sheet.")
    fields = [
        Field(f"{at}.directivity", Words("Độ định hướng", "Directivity"), "0.004", not band, hint),
        Field(f"{at}.tracking", Words("Độ bám", "Tracking"), "0.003", not band),
        Field(f"{at}.source_match", Words("Phối hợp nguồn", "Source match"), "0.01", not band),
    ]
    title = Words("Sai số dư của VNA sau hiệu chuẩn", "The VNA's residual errors, after its calibration")
    if band is None:
        return Group(title, fields)
    edge = Field(f"{at}.up_to", Words("Đến tần số", "Up to"), "2 GHz", not band)
    return Group(words("{title}: dải {n}", "{title}: band {n}", title=title, n=band + 1), [edge, *fields])


def instruments(described: Mapping[str, list[str]], bands: int) -> list[Group]:
    libraries = {
        "@py": Words("Có sẵn (LAN, cổng nối tiếp)", "Built in (LAN, serial ports)"),
        "@ivi": Words("VISA của hãng đã cài (GPIB, USB)", "An installed maker's VISA (GPIB, USB)"),
    }
    library = Field(
        "visa_library", Words("Cách kết nối mọi thiết bị", "How all instruments are reached"), options=libraries
    )
    return [
        Group(Words("Máy tạo sóng", "Generator"), [*_instrument("generator", "generator", described), library]),
        Group(
            Words("Máy đo công suất để đọc DUT", "The meter that DUTs are read on"),
            _instrument("dut_meter", "meter", described, False),
        ),
        Group(Words("Máy phân tích mạng (VNA)", "Network analyser (VNA)"), _instrument("vna", "vna", described)),
        *map(_residuals, range(bands) if bands else [None]),
        Group(
            Words("Nhiệt ẩm kế, nếu nối với máy tính", "Hygrometer, if it is connected"),
            _instrument("hygrometer", "hygrometer", described, False),
        ),
    ]


def standard(described: Mapping[str, list[str]]) -> list[Group]:
    kinds = {
        "terminating": Words("Hấp thụ: thay chỗ DUT", "Terminating: takes the DUT's place"),
        "feedthrough": Words("Truyền qua: nằm trên tuyến", "Feedthrough: stays in the line"),
    }
    corrections = {
        "held": Words("Giữ ở 50 MHz", "Held at 50 MHz"),
        "applied": Words("Áp dụng theo tần số", "Applied at each frequency"),
    }
    in_db = {"response": Words("10·lg K", "10·lg K"), "correction": Words("−10·lg K", "−10·lg K")}
    sides = {"above": Words("Phía trên K", "Above K"), "below": Words("Phía dưới K", "Below K")}
    as_certified = Words("Như khi nó được hiệu chuẩn.", "As it was when it was certified.")
    sensor = [
        Field("model", _MODEL, needed=True),
        Field("serial", _SERIAL, needed=True),
        Field("max_power", _MAX_POWER, "300 mW", True),
        Field("kind", Words("Loại chuẩn", "Kind"), options=kinds),
        Field(
            "correction",
            Words("Bảng hiệu chính có sẵn, nếu có", "Its built-in table, if it has one"),
            options=corrections,
            hint=as_certified,
        ),
        Field("reference_cal_factor", Words("Hệ số tham chiếu", "Reference cal factor"), "100 %"),
        Field(
            "offset",
            Words("Suy hao riêng mà máy đo không biết", "Own attenuator, unknown to its meter"),
            "30 dB",
            rare=True,
        ),
    ]
    heads = Words(
        "Chép cả dòng tiêu đề có đơn vị: tần số, hệ số hiệu chuẩn, độ KĐBĐ, và hệ số phản xạ hoặc SWR.",
        "Copy the heads with their units too: frequency, cal factor, uncertainty, and reflection or SWR.",
    )
    example = "Frequency (MHz)\tCal factor (%)\tUncertainty (%)\tReflection\n50\t100.0\t0.7\t0.011"
    certificate = [
        Field("certificate.number", _CERTIFICATE, needed=True),
        Field("certificate.valid_until", _VALID, "2030-12-31", True),
        Field("certificate.coverage_factor", Words("Hệ số phủ k", "Coverage factor k"), "2", True),
        Field("certificate.issued_by", _ISSUER),
        Field(
            "certificate.levels",
            Words("Bảng đúng cho công suất từ", "The table holds for powers from"),
            "1 mW|1 mW",
            span=POWER,
        ),
        Field(
            "certificate.table",
            Words("Bảng hệ số hiệu chuẩn", "Table of cal factors"),
            example,
            True,
            heads,
            file="paste",
        ),
        Field("certificate.table.sheet", Words("Trang tính", "Sheet"), rare=True),
        Field("certificate.table.range", Words("Vùng ô", "Range of cells"), "B5:F20", rare=True),
        Field(
            "certificate.table.factor_in_db",
            Words("Hệ số tính bằng dB là", "A factor in dB is"),
            options=in_db,
            rare=True,
        ),
        Field(
            "certificate.table.uncertainty_in_db",
            Words("Độ KĐBĐ tính bằng dB là", "An uncertainty in dB lies"),
            options=sides,
            rare=True,
        ),
        Field(
            "certificate.table.reflection",
            Words("Hệ số phản xạ, nếu bảng không có", "Reflection, if the table has none"),
            "0.03",
            rare=True,
        ),
    ]
    budget = [
        Field("linearity", Words("Độ phi tuyến", "Linearity"), "0.5 %", hint=_HALF_WIDTH),
        Field("drift", Words("Độ trôi giữa hai lần hiệu chuẩn", "Drift between calibrations"), "0.2 %"),
        Field("meter_accuracy", Words("Độ chính xác của máy đo", "Its meter's accuracy"), "0.5 %", hint=_HALF_WIDTH),
        Field(
            "reference_uncertainty",
            Words("Độ KĐBĐ của nguồn 50 MHz (k = 2)", "U of the 50 MHz reference (k = 2)"),
            "0.6 %",
        ),
        Field("zero", Words("Sai số điểm không", "Zero set and drift"), "50 nW", hint=_HALF_WIDTH),
    ]
    return [
        Group(Words("Đầu đo chuẩn", "Sensor"), sensor),
        Group(Words("Máy đo của nó", "Its meter"), _instrument("meter", "meter", described)),
        Group(Words("Giấy chứng nhận", "Certificate"), certificate),
        Group(Words("Các thành phần khác của độ KĐBĐ", "What else adds to its uncertainty"), budget),
    ]


DRAWINGS = {
    "plain": Words("Trực tiếp", "Plain"),
    "monitor": Words("Có đầu đo giám sát", "With a monitor"),
    "padded": Words("Chuẩn sau bộ suy giảm", "Standard behind a pad"),
    "watts": Words("Công suất lớn", "For watts"),
    "feedthrough": Words("Chuẩn truyền qua", "Feedthrough standard"),
}


def path(described: Mapping[str, list[str]], standards: Mapping[str, Words]) -> list[Group]:
    gain = Words(
        "Từ máy tạo sóng đến cổng đo. Nếu chưa biết, để trống: khi chạy thử bàn đo sẽ đo.",
        "From the generator to the test port. If you do not know it, leave it empty: trying the bench measures it.",
    )
    drive = Words("Mức cao nhất mà đầu vào bộ khuếch đại chịu được.", "The most that an amplifier's input takes.")
    source = Words(
        "Một độ lớn, hoặc tệp .s1p đo tại cổng đo. Có giám sát: tệp .s3p của bộ ghép.",
        "A magnitude, or an .s1p file measured at the test port. With a monitor: the coupler's .s3p file.",
    )
    own = [
        Field("name", Words("Tên tuyến", "Name"), needed=True),
        Field("standard", Words("Chuẩn", "Standard"), needed=True, options=standards),
        Field("instructions", Words("Lời nhắc khi lắp tuyến", "Your words for setting it up")),
        Field("cmc", Words("CMC, nếu được công nhận", "CMC, if accredited"), "1.5 %"),
        Field("frequencies", Words("Tần số từ", "Frequencies from"), "100 kHz|1 GHz", span=FREQUENCY),
        Field("levels", Words("Mức công suất từ", "Levels from"), "1 mW|100 mW", True, span=POWER),
        Field("gain", Words("Độ lợi cao nhất", "Highest gain"), "-3 dB", hint=gain),
        Field("max_drive", Words("Mức kích tối đa", "Highest drive"), "0 dBm", hint=drive),
        Field("settling", Words("Thời gian chờ ổn định", "Time to settle"), "2 s", rare=True),
    ]
    monitor = [
        *_instrument("monitor.meter", "meter", described),
        Field("monitor.coupling", Words("Hệ số ghép", "Coupling"), "-30 dB", True),
        Field("monitor.max_power", _MAX_POWER, "300 mW", True),
        Field("monitor.model", _MODEL),
        Field("monitor.serial", _SERIAL),
    ]
    pad = [
        Field(
            "standard.pad",
            Words("Bảng suy hao hoặc tệp .s2p", "Table of attenuation, or .s2p file"),
            "Frequency (MHz)\tAttenuation (dB)\tUncertainty (dB)\tSWR in\tSWR out",
            True,
            file="paste",
        ),
        Field(
            "standard.pad_uncertainty",
            Words("Độ KĐBĐ (k = 2), nếu bảng không có", "U (k = 2), if the table has none"),
            "1 %",
        ),
        Field("standard.pad_power_coefficient", Words("Hệ số công suất", "Power coefficient"), "0.0001 dB/dB/W"),
    ]
    reflection = Field(
        "source_reflection", Words("Hệ số phản xạ nguồn", "Source reflection"), "0.03", True, source, file="number"
    )
    return [
        Group(Words("Tuyến đo", "Path"), own),
        Group(Words("Cổng đo", "Test port"), [reflection], ("plain", "monitor", "padded", "watts")),
        Group(Words("Đầu đo giám sát", "Monitor"), monitor, ("monitor", "watts")),
        Group(Words("Bộ suy giảm trước chuẩn", "Pad before the standard"), pad, ("padded", "watts")),
    ]


def equipment() -> list[Group]:
    links = {
        "vna": Words("VNA hoặc bộ hiệu chuẩn", "The VNA or its kit"),
        "pad": Words("Bộ suy giảm", "A pad"),
        "adapter": Words("Đầu chuyển", "An adapter"),
        "other": Words("Khác", "Other"),
    }
    fields = [
        Field("name", Words("Tên", "Name"), needed=True),
        Field("role", Words("Là", "It is"), options=links),
        Field("model", _MODEL),
        Field("serial", _SERIAL),
        Field("certificate", _CERTIFICATE),
        Field("valid_until", _VALID, "2030-12-31", True),
        Field("issued_by", _ISSUER),
    ]
    return [Group(Words("Thiết bị có giấy chứng nhận", "An item with a certificate"), fields)]
