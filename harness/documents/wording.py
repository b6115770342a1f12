"""Wording that several documents share."""

from harness.job.model.administrative import FIELDS
from harness.metrology.budget import Distribution, Line, Source
from harness.metrology.verdict import Verdict
from harness.result.line_titles import ROLES as ROLES
from harness.result.line_titles import line_title as line_title
from harness.words import Words

METHOD = Words("ĐLVN 355:2021 Đầu đo công suất cao tần - Quy trình hiệu chuẩn", "Power sensor - Calibration procedure")
SIMULATED = Words("MÔ PHỎNG - KHÔNG PHẢI HIỆU CHUẨN", "SIMULATED - NOT A CALIBRATION")
REASON = Words("Lý do người duyệt chấp nhận kết quả:", "The approver's reason for accepting the result:")
VERDICTS = {
    Verdict.PASS: Words("ĐẠT", "pass"),
    Verdict.FAIL: Words("KHÔNG ĐẠT", "fail"),
    Verdict.INVALID: Words("KHÔNG HỢP LỆ", "invalid"),
    Verdict.INCOMPLETE: Words("CHƯA HOÀN THÀNH", "incomplete"),
}
CONSEQUENCES = {
    Verdict.PASS: Words("U ≤ 0,5 dB tại mọi điểm.", "U ≤ 0.5 dB at every point."),
    Verdict.FAIL: Words(
        "Không cấp chứng chỉ hiệu chuẩn. Xóa dấu hiệu chuẩn cũ (nếu có).",
        "No certificate. Remove the old calibration mark, if there is one.",
    ),
    Verdict.INVALID: Words(
        "Phòng thí nghiệm chưa đáp ứng yêu cầu: không kết luận về đầu đo; giữ nguyên dấu hiệu chuẩn cũ.",
        "The laboratory did not meet a demand: no statement is made about the sensor, and its old mark stays.",
    ),
    Verdict.INCOMPLETE: Words("Không cấp chứng chỉ hiệu chuẩn.", "No certificate."),
}
DECISION = Words(
    "Theo mục 9 của ĐLVN 355:2021, đầu đo được cấp chứng chỉ khi U ≤ 0,5 dB tại mọi điểm. Hệ số sóng đứng được so "
    "trực tiếp với giới hạn của nhà sản xuất, không có dải bảo vệ, và không ảnh hưởng đến quyết định.",
    "By clause 9 of ĐLVN 355:2021 a sensor is certified when U ≤ 0.5 dB at every point. The SWR is compared with "
    "its maker's limits with no guard band, and does not affect the decision.",
)
SCOPE = Words(
    "Kết quả chỉ áp dụng cho đối tượng nêu trên tại thời điểm hiệu chuẩn. Không thực hiện điều chỉnh đối tượng.",
    "The results relate only to this item at the time of calibration. The item was not adjusted.",
)
DISTRIBUTIONS = {
    Distribution.NORMAL: Words("Chuẩn", "normal"),
    Distribution.RECTANGULAR: Words("Chữ nhật", "rectangular"),
    Distribution.TRIANGULAR: Words("Tam giác", "triangular"),
    Distribution.U_SHAPED: Words("Chữ U", "U-shaped"),
}


def line_type(line: Line) -> str:
    return "A" if line.source is Source.RATIO else "B"


def field_title(key: str) -> Words:
    """A later release may have amended a field that this one does not know."""
    return FIELDS[key].title if key in FIELDS else Words(key, key)
