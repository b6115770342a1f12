"""What a customer reads on the certificate and the label, and what a reviewer finds behind the record."""

import datetime
import hashlib
import io
import re

import pytest
from pypdf import PdfReader

from harness.archive.verify import verified
from harness.documents.certificate.completeness import missing_items
from harness.documents.certificate.issue import Issue
from harness.documents.certificate.pdf import certificate_and_label
from harness.documents.record import raw_data
from harness.job.model.job import QUESTIONS
from harness.journal.events import Amended
from harness.result.remarks.subjects import SUBJECTS
from tests.runs.test_documents import pages_of
from tests.support import Lab, record_of, text_of

ISSUE = Issue("GCN-2", "Người duyệt C", datetime.date(2026, 3, 3), title="Trưởng phòng", stamp="T-77")
XML = "<a>Đầu đo</a>".encode()


@pytest.fixture(scope="module")
def folder(tmp_path_factory):
    lab = Lab(tmp_path_factory.mktemp("papers"), "full-budget")
    lab.set(dut__sensor__swr__1__upper="1.11", dut__correction="held")
    standing = {"registration": "ĐK 1", "designation": "QĐ 2", "accreditation": "VILAS 3"}
    lab.set("bench.yaml", equipment__0__issued_by="Viện X", **{f"laboratory__{k}": v for k, v in standing.items()})
    return lab.run()


@pytest.fixture(scope="module")
def papers(folder):
    changes = [{"field": field, "old": "a", "new": "b"} for field in ("record.customer", "dut.name")]
    issue = ISSUE._replace(replaces="GCN-1", amendments=(Amended(by="B", reason="gõ nhầm: xin lỗi", changes=changes),))
    return certificate_and_label(verified(folder)[1], issue, XML)


def test_the_first_page_says_what_was_calibrated_and_by_whom(papers):
    cover = pages_of(io.BytesIO(papers[0]))[0]
    for fact in ("10 MHz to 6 GHz; 10 mW to 30 W (9 points)", "beyond its maker's limit at 6 GHz"):
        assert fact in cover
    for fact in ("ĐK 1", "QĐ 2", "VILAS 3", "Trưởng phòng", "T-77"):
        assert fact in cover


def test_the_certificate_is_traceable_and_holds_no_key(papers):
    text = " ".join(pages_of(io.BytesIO(papers[0])))
    for fact in ("K-002 VD-KIT-3 Viện X 30/09/2026", "(SI)", "K là tỉ số giữa", "Customer, Item: gõ nhầm: xin lỗi"):
        assert fact in text
    assert "would correct twice), add 30 dB to the reading" in text
    assert not re.search(r"DUT|\w_\w|correction: |record\.\w|dut\.", text)
    assert set(SUBJECTS) == set(QUESTIONS)


def test_the_xml_is_embedded_as_pdf_a_3(papers):
    assert PdfReader(io.BytesIO(papers[0])).attachments["certificate.xml"] == [XML]
    assert b"<pdfaid:part>3<" in papers[0]


def test_the_label_keeps_its_size_and_its_whole_number(folder, papers):
    long = certificate_and_label(verified(folder)[1], ISSUE._replace(number="W" * 60, specimen=True), XML)
    for label, number in ((papers[1], "GCN-2"), (long[1], "W" * 60)):
        (page,) = PdfReader(io.BytesIO(label)).pages
        assert [round(side / 72 * 25.4) for side in page.mediabox[2:]] == [45, 28]
        assert all(fact in "".join(page.extract_text().split()) for fact in (number, "T-77", "02/03/2027"))


def test_missing_items_are_named_with_their_keys(lab):
    whole = verified(lab.set(record__customer_address="Huế").run())[1]
    assert missing_items(whole, ISSUE) == []
    lab.set(record__customer_address=None, record__location=None).set("bench.yaml", laboratory__address=None)
    assert [each.en for each in missing_items(verified(lab.run())[1], ISSUE)] == [
        "the laboratory's address (7.8.2.1 b; laboratory.address)",
        "the place of work (7.8.2.1 c; record.location)",
        "the customer's address (7.8.2.1 e; record.customer_address)",
    ]


def test_the_record_keeps_notes_with_their_tables(folder):
    record = record_of(folder)
    tables = [text_of(each) for each in re.findall(r"<table.*?</table>", record, re.DOTALL)]
    assert "Beyond its limit" in tables[0]
    assert ["CMC" in each for each in tables[1:4]] == [True, False, False]
    assert "K<sub>Std</sub>" in record
    assert "u<sub>c</sub>" in record
    assert not re.search(r"DUT|warm_up|\d\d/\d\d/\d{4} \d\d:\d\d", text_of(record))


def test_the_record_prints_every_reading(folder):
    record, saved = record_of(folder), (folder / "readings.csv").read_bytes()
    assert hashlib.sha256(saved).hexdigest() in record
    table = re.search(r'class="dense raw".*?</table>', record, re.DOTALL)[0]
    cells = [cell for row in table.split("<tr>")[2:] for cell in re.findall(r"<td>(.*?)</td>", row, re.DOTALL)[3:]]
    printed = [float(each.replace(",", ".")) for each in re.findall(r"[\d,]+", " ".join(cells))]
    powers = [float(each) for row in saved.decode().splitlines()[1:] for each in row.split(",")[3:7] if each]
    assert sorted(printed) == pytest.approx(sorted(powers), rel=1e-6)


def test_too_many_readings_are_folded_and_not_printed(lab, monkeypatch):
    monkeypatch.setattr(raw_data, "_MOST_READINGS", 5)
    folder = lab.run()
    assert f"<pre>{(folder / 'readings.csv').read_text(encoding='utf-8')}</pre></details>" in record_of(folder)
