"""The digital certificate: PTB's DCC 3.3.0, in both languages. The schema fixes the order of the elements."""

from collections.abc import Iterator
from xml.etree.ElementTree import Element, indent, tostring

from harness import __version__
from harness.documents import display, wording
from harness.documents.certificate.dcc_elements import element, identification, leaf, quantity, text
from harness.documents.certificate.dcc_results import results
from harness.documents.certificate.issue import Issue
from harness.documents.traceability import traceability
from harness.documents.use_of_k import how_to_use
from harness.job.data.dcc_terms import DECIBEL, HERTZ, NAMESPACES, ONE, Term
from harness.job.model.administrative import lines_on
from harness.journal.events import standing_answers
from harness.result.remarks.meaning import dut_setup
from harness.result.result import Result
from harness.words import Words, hertz, words

_SPECIMEN = Words("MẪU, KHÔNG CÓ GIÁ TRỊ", "SPECIMEN, NOT VALID")
_SERIAL = Words("Số sê-ri", "Serial number")
_VALID_UNTIL = Words("Hiệu lực đến", "Valid until")
_ROOM = (
    ("temperature", Words("Nhiệt độ", "Temperature"), "basic_temperature", r"\degreecelsius"),
    ("humidity", Words("Độ ẩm tương đối", "Relative humidity"), "basic_humidityRelative", r"\percent"),
)


def _software(tag: str) -> Element:
    return element(tag, element("software", text("name", "dlvn355"), leaf("release", f"v{__version__}")))


def _vocabularies() -> Element:
    known = (
        (Words("Thuật ngữ chung", "Common terms"), "basic", "https://digilab.ptb.de/dkd/refType/vocab/"),
        (Words("Thuật ngữ riêng của dlvn355", "Terms private to dlvn355"), "dlvn355", "urn:example:dlvn355"),
    )
    definitions = (
        element("refTypeDefinition", text("name", name), leaf("namespace", namespace), leaf("link", link))
        for name, namespace, link in known
    )
    return element("refTypeDefinitions", *definitions)


def _core(result: Result, issue: Issue) -> Element:
    numbers = (
        (Words("Biên bản số", "Record"), result.fields["record.number"]),
        (Words("Số tem hiệu chuẩn", "Calibration stamp"), issue.stamp),
        (Words("Mã nhận dạng số liệu", "Fingerprint of the run"), result.fingerprint),
    )
    core = element(
        "coreData",
        leaf("countryCodeISO3166_1", "VN"),
        leaf("usedLangCodeISO639_1", "vi"),
        leaf("usedLangCodeISO639_1", "en"),
        leaf("mandatoryLangCodeISO639_1", "vi"),
        leaf("uniqueIdentifier", issue.number),
        element("identifications", *(identification("calibrationLaboratory", *each) for each in numbers)),
        leaf("beginPerformanceDate", result.days[0]),
        leaf("endPerformanceDate", result.date),
        # A place of work is free text, which a statement gives.
        leaf("performanceLocation", "other" if result.fields["record.location"] else "laboratory"),
        leaf("issueDate", issue.date),
    )
    if issue.replaces:
        replaced = leaf("replacedUniqueIdentifier", issue.replaces)
        core.append(element("reportAmendedSubstituted", leaf("typeOfChange", "substituted"), replaced))
    return core


def _item(result: Result) -> Element:
    dut, maker = result.job.dut, result.fields["dut.manufacturer"]
    return element(
        "item",
        text("name", result.fields["dut.name"] or dut.model),
        element("manufacturer", text("name", maker)) if maker else None,
        leaf("model", dut.model),
        element(
            "identifications",
            identification("manufacturer", _SERIAL, dut.serial, Term.SERIAL),
            identification("manufacturer", Words("Năm sản xuất", "Year made"), result.fields["dut.year"]),
        ),
    )


def _location(address: str | None) -> Element:
    return element("location", text("further", address or Words("Không nêu", "Not stated")))


def _contact(tag: str, name: Words | str, address: str | None) -> Element:
    return element(tag, text("name", name), _location(address))


def _people(result: Result, issue: Issue) -> Element:
    def person(name: str, duty: Words, *more: Element | None) -> Element:
        return element("respPerson", element("person", text("name", name)), text("description", duty), *more)

    title = leaf("role", issue.title) if issue.title else None
    return element(
        "respPersons",
        person(issue.approver, Words("Người duyệt", "Approved by"), title, leaf("mainSigner", "true")),
        person(result.fields["record.operator"] or "", Words("Người thực hiện", "Calibrated by")),
        person(result.fields["record.reviewer"] or "", Words("Người soát lại", "Reviewed by"))
        if result.review
        else None,
    )


def _marks(result: Result, issue: Issue) -> dict[Term, Words]:
    marks = ((issue.specimen, Term.SPECIMEN, _SPECIMEN), (result.simulated, Term.SIMULATED, wording.SIMULATED))
    return {term: mark for applies, term, mark in marks if applies}


def _meaning(result: Result) -> Iterator[Words]:
    yield display.INDICATED_OVER_INCIDENT
    if frequency := result.job.plan.reference_frequency:
        yield words(
            "K là hệ số tương đối: tỉ số này được chia cho giá trị của nó tại {f}, ở cùng mức công suất.",
            "K is relative: that ratio is divided by its value at {f} and the same level.",
            f=hertz(frequency),
        )
    yield words(
        "U là độ không đảm bảo đo mở rộng với hệ số phủ k = 2, cùng đơn vị với giá trị đo. {coverage}",
        "U is the expanded uncertainty for k = 2, in the unit of its value. {coverage}",
        coverage=Words("Mức tin cậy bị hạn chế như nêu trong ghi chú.", "Its coverage is limited as the remarks say.")
        if result.coverage_is_limited
        else Words("Mức tin cậy xấp xỉ 95 %.", "Its coverage is about 95 %."),
    )


def _statements(result: Result, issue: Issue) -> Iterator[Element]:
    for term, mark in _marks(result, issue).items():
        yield element("statement", text("declaration", mark), ref=term)
    yield element("statement", text("name", _VALID_UNTIL), leaf("date", result.due), ref=Term.DUE)
    for key, title in lines_on("certificate").items():
        if value := result.fields[key]:
            stated = _location(value) if key == "record.location" else text("declaration", value)
            yield element("statement", text("name", title), stated)
    yield element(
        "statement", text("declaration", wording.DECISION), leaf("conformity", "pass"), ref="basic_conformity"
    )
    use = how_to_use(result, k_in_percent=False)
    for each in (*_meaning(result), use, display.swr_source(result), wording.SCOPE, *traceability(result.job)):
        yield element("statement", text("declaration", each))
    named: list[tuple[Words, Words | str | None]] = [
        (Words("Máy đo dùng với đầu đo", "The sensor's meter"), display.meter(result)),
        *display.credentials(result),
        *((Words("Ghi chú", "Remark"), remark.text) for remark in result.remarks if remark.for_customer),
        (wording.REASON, issue.reason),
        *((Words("Sửa đổi", "Amended"), display.amendment(each)) for each in issue.amendments),
    ]
    for name, content in named:
        if content:
            yield element("statement", text("name", name), text("declaration", content))


def _device(device: display.Reference) -> Element:
    # Not `dcc:certificate`, which demands a hash of a paper that we do not have.
    identifications = element(
        "identifications",
        identification("manufacturer", _SERIAL, device.serial),
        identification("other", Words("Giấy chứng nhận", "Certificate"), device.certificate),
        identification("other", Words("Nơi cấp", "Issued by"), device.issued_by),
        identification("other", _VALID_UNTIL, device.valid_until.isoformat()),
    )
    return element(
        "measuringEquipment",
        text("name", device.name),
        text("description", device.use) if device.use else None,
        leaf("model", device.model) if device.model else None,
        identifications,
    )


def _conditions(result: Result) -> Iterator[Element]:
    """The room, and each setting without which K means nothing."""

    def condition(name: Words, ref: str, *data: Element) -> Element:
        return element("influenceCondition", text("name", name), element("data", *data), ref=ref)

    for question, name, ref, unit in _ROOM:
        if values := [each.value for each in standing_answers(result.events) if each.question == question]:
            lowest = quantity(Words("Thấp nhất", "Lowest"), None, min(values), unit)
            yield condition(name, ref, lowest, quantity(Words("Cao nhất", "Highest"), None, max(values), unit))
    job, setup = result.job, dut_setup(result.job, result.events)
    for name, term, value, unit in (
        (
            Words("Tần số tham chiếu", "Reference frequency"),
            Term.REFERENCE_FREQUENCY,
            job.plan.reference_frequency,
            HERTZ,
        ),
        (Words("Giá trị bù danh nghĩa", "Nominal offset"), Term.OFFSET, job.dut.offset, DECIBEL),
        (Words("Hệ số tham chiếu", "Reference cal factor"), Term.REFERENCE_FACTOR, setup.reference_cal_factor, ONE),
    ):
        if value:
            yield condition(name, term, quantity(name, term, value, unit))
    if setup.correction:
        state = element("quantity", leaf("charsXMLList", setup.correction), ref=Term.CORRECTION)
        yield condition(Words("Bảng hiệu chỉnh bên trong", "Built-in table"), Term.CORRECTION, state)


def certificate_xml(result: Result, issue: Issue) -> bytes:
    if not result.due:
        raise ValueError("only a pass is certified")
    lab, marks = result.job.bench.laboratory, _marks(result, issue)
    lab_name = Words(lab.name, lab.english_name) if lab.english_name else lab.name
    administrative = element(
        "administrativeData",
        _software("dccSoftware"),
        _vocabularies(),
        _core(result, issue),
        element("items", _item(result)),
        element("calibrationLaboratory", _contact("contact", lab_name, lab.address)),
        _people(result, issue),
        _contact("customer", result.fields["record.customer"] or "", result.fields["record.customer_address"]),
        element("statements", *_statements(result, issue)),
    )
    title = Words("Kết quả hiệu chuẩn", "Calibration results")
    for mark in marks.values():  # for a viewer that shows only the results
        title = words("{mark}: {title}", "{mark}: {title}", mark=mark, title=title)
    measurement = element(
        "measurementResult",
        text("name", title),
        element("usedMethods", element("usedMethod", text("name", wording.METHOD), leaf("norm", "ĐLVN 355:2021"))),
        _software("usedSoftware"),
        element("measuringEquipments", *map(_device, display.references(result))),
        element("influenceConditions", *_conditions(result)),
        results(result),
    )
    root = element("digitalCalibrationCertificate", administrative, element("measurementResults", measurement))
    root.attrib = {
        **{f"xmlns:{prefix}": name for prefix, name in NAMESPACES.items()},
        "xmlns:xsi": "http://www.w3.org/2001/XMLSchema-instance",
        "xsi:schemaLocation": "https://ptb.de/dcc https://ptb.de/dcc/v3.3.0/dcc.xsd",
        "schemaVersion": "3.3.0",
    }
    indent(root)
    return f'<?xml version="1.0" encoding="UTF-8"?>\n{tostring(root, encoding="unicode")}\n'.encode()
