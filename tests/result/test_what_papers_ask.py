"""What the papers ask of a result, besides its figures."""

from harness.journal import events as e
from harness.result.result import Result
from tests.result.journals import begun, plain_job


def test_only_amendments_after_the_last_certificate_wait_for_another():
    issue = e.Issued(number="1", approver="C", replaces=None)
    first, second = (e.Amended(by="B", reason=reason, changes=[]) for reason in ("first", "second"))
    for paperwork, waiting in (
        ([first], []),
        ([issue, first, issue], []),
        ([first, issue, second], ["second"]),
    ):
        result = Result(plain_job(), begun().add(*paperwork))
        assert [each.reason for each in result.amendments_since_issue] == waiting


def test_the_fingerprint_is_the_last_hash_before_the_paperwork_in_groups():
    events = begun().add(e.Concluded(hash="0123456789abcdef"), e.Amended(by="B", reason="R", changes=[], hash="f"))
    assert Result(plain_job(), events).fingerprint == "01234567-89abcdef"


def test_coverage_is_limited_once_there_is_a_factor_whose_u_leaves_something_out():
    assert not Result(plain_job(), begun().gates()).coverage_is_limited
    assert Result(plain_job(), begun().gates().measure()).coverage_is_limited


def test_the_last_review_names_the_reviewer():
    result = Result(plain_job(), begun().add(e.Reviewed(by="first"), e.Reviewed(by="second")))
    assert (result.review.by, result.fields["record.reviewer"]) == ("second", "second")
