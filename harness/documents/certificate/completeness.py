"""The items of ISO/IEC 17025:2017, 7.8.2.1 that a certificate would lack. The job demands the others."""

from harness.documents.certificate.issue import Issue
from harness.documents.display import NONE
from harness.result.result import Result
from harness.words import Words, words


def missing_items(result: Result, issue: Issue) -> list[Words]:
    """Each names its letter in the clause, and the key or option that supplies it. This is for the lab."""
    given = {
        **result.fields,
        "laboratory.address": result.job.bench.laboratory.address,
        "--approver": issue.specimen or issue.approver != NONE,
    }
    items = (
        ("b", "laboratory.address", Words("địa chỉ phòng thí nghiệm", "the laboratory's address")),
        ("c", "record.location", Words("địa điểm thực hiện", "the place of work")),
        ("e", "record.customer_address", Words("địa chỉ của khách hàng", "the customer's address")),
        ("g", "dut.name", Words("tên đối tượng hiệu chuẩn", "the item's description")),
        ("o", "--approver", Words("tên người duyệt", "the approver's name")),
    )
    return [
        words("{what} (7.8.2.1 {letter}; {key})", "{what} (7.8.2.1 {letter}; {key})", what=what, letter=letter, key=key)
        for letter, key, what in items
        if not given[key]
    ]
