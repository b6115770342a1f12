"""Writes the Word forms that a workspace starts from: python scripts/write_forms.py"""

from pathlib import Path
from typing import Any

import docx
from docx.enum.text import WD_ALIGN_PARAGRAPH
from docx.oxml import OxmlElement
from docx.oxml.ns import qn
from docx.shared import Mm, Pt

FORMS = Path(__file__).resolve().parent.parent / "fixtures" / "forms"
FREQUENCY = ("Tần số (MHz)\nFrequency", "{{ row.frequency }}")
COUNT = ("TT\nNo.", "{{ loop.index }}")


class Form:
    def __init__(self, title: str, number: str) -> None:
        self.document: Any = docx.Document()
        self.document.core_properties.author = self.document.core_properties.comments = ""
        section, style = self.document.sections[0], self.document.styles["Normal"]
        section.page_width, section.page_height = Mm(210), Mm(297)
        section.left_margin = section.right_margin = section.top_margin = section.bottom_margin = Mm(20)
        style.font.name, style.font.size = "Times New Roman", Pt(11)
        style.paragraph_format.space_after, style.paragraph_format.line_spacing = Pt(3), 1
        foot = section.footer.paragraphs[0]
        foot.text = f"Số / No. {number}     Trang / Page "
        for after, name in (("/", "PAGE"), ("", "NUMPAGES")):
            foot._p.append(OxmlElement("w:fldSimple", {qn("w:instr"): name}))
            foot.add_run(after)
        self.line("{{ laboratory.name }}", bold=True, centre=True)
        self.line("{{ laboratory.address }}", centre=True)
        self.line(title, bold=True, centre=True).runs[0].font.size = Pt(16)
        self.line(f"Số / No. {number}", centre=True)

    def line(self, text: str, *, bold: bool = False, centre: bool = False) -> Any:
        paragraph = self.document.add_paragraph()
        paragraph.add_run(text).bold = bold
        paragraph.alignment = WD_ALIGN_PARAGRAPH.CENTER if centre else None
        if bold:
            paragraph.paragraph_format.keep_with_next, paragraph.paragraph_format.space_before = True, Pt(8)
        return paragraph

    def lines(self, *texts: str) -> None:
        for text in texts:
            self.line(text)

    def each(self, rows: str, text: str = "{{ row }}") -> None:
        self.lines(f"{{%p for row in {rows} %}}", text, "{%p endfor %}")

    def table(self, rows: str, *columns: tuple[str, str]) -> None:
        table = self.document.add_table(4, len(columns), style="Table Grid")
        table.rows[0]._tr.get_or_add_trPr().append(OxmlElement("w:tblHeader"))
        table.rows[2]._tr.get_or_add_trPr().append(OxmlElement("w:cantSplit"))
        table.cell(1, 0).text, table.cell(3, 0).text = f"{{%tr for row in {rows} %}}", "{%tr endfor %}"
        for place, texts in enumerate(columns):
            for row, text in zip((0, 2), texts, strict=True):
                paragraph = table.cell(row, place).paragraphs[0]
                paragraph.alignment, paragraph.paragraph_format.keep_with_next = WD_ALIGN_PARAGRAPH.CENTER, row == 0
                paragraph.add_run(text).bold = row == 0

    def item(self) -> None:
        self.lines(
            "Tên chuẩn/phương tiện đo / Item: {{ dut.name }}",
            "Kiểu / Model: {{ dut.model }}     Số / Serial: {{ dut.serial }}",
            "Cơ sở sản xuất / Manufacturer: {{ dut.manufacturer }}     Năm sản xuất / Year made: {{ dut.year }}",
            "Đặc trưng kỹ thuật / Characteristics: {{ dut.characteristics }}",
            "Cơ sở sử dụng / Customer: {{ record.customer }}"
            "{% if record.customer_address %}, {{ record.customer_address }}{% endif %}",
            "Phương pháp thực hiện / Method: {{ method }}",
            "Nhiệt độ / Temperature: {{ record.temperature }}     Độ ẩm / Humidity: {{ record.humidity }}",
            "Người thực hiện / Calibrated by: {{ record.operator }}     Ngày thực hiện / Date: {{ record.date }}",
            "Địa điểm thực hiện / Place: {{ record.location }}",
            "Chuẩn, thiết bị chính được sử dụng / Standards and main equipment:",
        )
        proof = "số / serial {{ row.serial }}; {{ row.certificate }}; hiệu lực đến / valid until {{ row.valid_until }}"
        self.each("standards", "– {{ row.model }} ({{ row.path }}), " + proof + ". {{ row.served }}")
        self.each("equipment", "– {{ row.name }} {{ row.model }}, " + proof)

    def results(self) -> None:
        self.line("KẾT QUẢ HIỆU CHUẨN / CALIBRATION RESULTS", bold=True, centre=True)
        self.lines(
            "1. Kiểm tra bên ngoài / Visual inspection: {{ visual }}",
            "2. Kiểm tra kỹ thuật / Technical inspection: {{ technical }}",
            "3. Kiểm tra đo lường / Metrological inspection",
        )
        self.line("3.1 Xác định hệ số sóng đứng / Standing wave ratio", bold=True)
        self.table(
            "swr",
            COUNT,
            FREQUENCY,
            ("Giá trị danh nghĩa\nNominal", "{{ row.nominal }}"),
            ("Giới hạn dưới\nLower limit", "{{ row.lower }}"),
            ("Giới hạn trên\nUpper limit", "{{ row.upper }}"),
            ("Kết quả đo\nMeasured", "{{ row.value }} {{ row.mark }}"),
            ("Độ KĐBĐ\nU (k = 2)", "{{ row.uncertainty }}"),
        )
        self.line("3.2 Xác định hệ số hiệu chuẩn / Calibration factor", bold=True)
        self.each("factor_conditions")
        self.line("{%p for table in levels %}")
        self.line("Mức công suất / Level: {{ table.level }}", bold=True)
        self.table(
            "table.rows",
            COUNT,
            FREQUENCY,
            ("Hệ số hiệu chuẩn (%)\nCalibration factor", "{{ row.value }}"),
            ("Độ KĐBĐ (%) (k = 2)\nExpanded uncertainty", "{{ row.uncertainty }} {{ row.mark }}"),
        )
        self.line("{%p endfor %}")
        self.each("table_notes")

    def close(self, name: str, *signers: str) -> None:
        self.line("Mã nhận dạng số liệu / Fingerprint: {{ record.fingerprint }}").paragraph_format.keep_with_next = True
        table = self.document.add_table(1, len(signers))
        table.rows[0]._tr.get_or_add_trPr().append(OxmlElement("w:cantSplit"))
        for cell, text in zip(table.rows[0].cells, signers, strict=True):
            cell.text = text
            cell.paragraphs[0].alignment = WD_ALIGN_PARAGRAPH.CENTER
        FORMS.mkdir(exist_ok=True)
        self.document.save(str(FORMS / name))


OPERATOR = "\nNgười thực hiện / Calibrated by\n\n\n\n{{ record.operator }}"


def record() -> None:
    form = Form("BIÊN BẢN HIỆU CHUẨN\nCALIBRATION RECORD", "{{ record.number }}")
    form.item()
    form.results()
    form.line("Kết luận / Conclusion: {{ verdict }}", bold=True)
    form.line(
        '{{ "☒" if verdict.passed else "☐" }} Đạt / Pass     {{ "☒" if verdict.failed else "☐" }} Không đạt / Fail'
    )
    form.each("conclusion")
    form.each("remarks")
    form.close("record.docx", "\nNgười soát lại / Reviewed by\n\n\n\n{{ record.reviewer }}", OPERATOR)


def certificate() -> None:
    form = Form("GIẤY CHỨNG NHẬN HIỆU CHUẨN\nCALIBRATION CERTIFICATE", "{{ certificate.number }}")

    def where_given(title: str, field: str) -> None:
        form.lines(f"{{%p if {field} %}}", f"{title}: {{{{ {field} }}}}", "{%p endif %}")

    where_given("Thay thế giấy chứng nhận số / Replaces", "certificate.replaces")
    where_given("Đăng ký / Registration", "laboratory.registration")
    where_given("Chỉ định / Designation", "laboratory.designation")
    where_given("Công nhận / Accreditation", "laboratory.accreditation")
    form.item()
    form.line("Phạm vi đã hiệu chuẩn / Range calibrated: {{ calibrated_range }}")
    where_given("Máy đo dùng với đầu đo / The sensor's meter", "dut.meter")
    where_given("Số tem / Stamp", "certificate.stamp")
    form.line("Ngày cấp / Issued: {{ certificate.date }}     Hiệu lực đến / Valid until: {{ certificate.valid_until }}")
    form.results()
    form.line("Kết luận / Conclusion: {{ verdict }}", bold=True)
    form.each("conclusion")
    form.each("remarks if row.changes_use")
    form.each("statements")
    form.each("remarks if row.for_customer and not row.changes_use")
    where_given("Lý do người duyệt chấp nhận kết quả / The approver's reason", "certificate.reason")
    approver = "\nNgười duyệt / Approved by\n{{ certificate.title }}\n\n\n{{ certificate.approver }}"
    form.close("certificate.docx", OPERATOR, approver)


if __name__ == "__main__":
    record()
    certificate()
