import pytest

from harness.result import rules
from tests.commands.test_issue_and_amend import refusal
from tests.runs.test_documents import pages_of
from tests.support import Lab, events_of, record_of, result_of, text_of

SIGNED = ("--approver", "C", "--number", "1")
REASON = "Khách hàng yêu cầu #K <b>thô</b>"


@pytest.fixture
def unknown_attenuator(tmp_path):
    return Lab(tmp_path, "full-budget").set(dut__offset=None)


@pytest.mark.parametrize("reference", [None, "10 MHz"])
@pytest.mark.parametrize("specimen", [(), ("--specimen",)])
def test_an_implausible_k_needs_a_reason(unknown_attenuator, dlvn355, specimen, reference):
    folder = unknown_attenuator.set(plan__reference_frequency=reference).run()
    assert "only with the approver's reason" in text_of(record_of(folder))
    assert "--reason" in refusal(dlvn355, "issue", folder, *SIGNED, *specimen)
    assert "--reason" in refusal(dlvn355, "issue", folder, *SIGNED, *specimen, "--reason", " ")
    assert dlvn355("issue", folder, *SIGNED, *specimen, "--reason", REASON)[0] == dlvn355("verify", folder)[0] == 0
    assert REASON in " ".join(pages_of(folder / ("specimen-certificate.pdf" if specimen else "certificate.pdf")))
    assert [each["reason"] for each in events_of(folder, "issue")] == ([] if specimen else [REASON])
    assert (REASON in text_of(record_of(folder))) == (not specimen)


def test_a_run_under_the_first_rules_issues_with_a_warning(unknown_attenuator, dlvn355, monkeypatch):
    with monkeypatch.context() as earlier:
        earlier.setattr("harness.calibration.start.TODAY", rules.FIRST)
        folder = unknown_attenuator.run()
    assert result_of(folder)["rules"] == 1
    code, output = dlvn355("issue", folder, *SIGNED)
    assert (code, "would demand the approver's reason" in " ".join(output.split())) == (0, True)
    assert "reason" not in events_of(folder, "issue")[0]
