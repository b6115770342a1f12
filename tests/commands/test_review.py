import pytest
from pypdf import PdfReader

from harness.words import same_name
from tests.support import Lab, events_of, figures, record_of, result_of


def test_the_papers_name_the_reviewer_and_no_figure_changes(lab, dlvn355):
    run = lab.run()
    before, fingerprint = result_of(run), events_of(run)[-1]["hash"][:8]
    assert dlvn355("review", run, "--by", "Lê <b>Soát")[0] == 0
    assert (figures(result_of(run)), result_of(run)["record"]["reviewer"]) == (figures(before), "Lê <b>Soát")
    assert "Lê &lt;b&gt;Soát" in record_of(run)
    code, output = dlvn355("issue", run, "--number", "1", "--approver", "C")
    assert (code, "the same person" in output) == (0, False)
    assert "Lê <b>Soát" in PdfReader(run / "certificate.pdf").pages[0].extract_text()
    assert fingerprint in dlvn355("verify", run)[1]


def test_an_unfinished_run_cannot_be_reviewed(tmp_path, dlvn355):
    run = Lab(tmp_path).set(answers__operates=None).run()
    code, output = dlvn355("review", run, "--by", "B")
    assert (code, "unfinished" in output, events_of(run, "review")) == (1, True, [])


def test_one_person_in_several_roles_is_warned(lab, dlvn355):
    run = lab.set(record__operator="An").run()
    assert "also the person who measured" in dlvn355("review", run, "--by", "an")[1]
    code, output = dlvn355("issue", run, "--number", "1", "--approver", "AN")
    assert (code, "the same person, AN, measured, reviewed and approved" in output) == (0, True)


@pytest.mark.parametrize(
    "other", ["gcn-7đ", "GCN - 7Đ", "GCN–7Đ", "GCN‑7Ð", "ＧＣＮ－７Đ", "GCN−7\u00a0ð", "G\u200bCN—7Đ"]
)
def test_spellings_of_one_number(other):
    assert same_name("GCN-7Đ", other)


@pytest.mark.parametrize("other", ["GCN7Đ", "GCN-7D", "GCN-07Đ", "GCN/7Đ"])
def test_other_numbers(other):
    assert not same_name("GCN-7Đ", other)
