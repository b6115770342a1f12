"""Run folders as a release wrote them. They are never made again: a later release must open them as they are."""

import shutil

import pytest

from tests.support import PYTEST, ROOT, execute, figures, result_of


@pytest.fixture
def stored(tmp_path):
    return shutil.copytree(ROOT / "tests" / "data" / "format-1", tmp_path / "reports")


@pytest.mark.parametrize("name", ["reissued", "simulated", "interrupted", "monitored", "failed", "far-from-level"])
def test_verify_amend_and_history(stored, dlvn355, name):
    before = result_of(stored / name)
    assert dlvn355("verify", stored / name)[0] == 0
    assert dlvn355("amend", stored / name, "--by", "B", "--reason", "R", "record.customer=X")[0] == 0
    assert dlvn355("verify", stored / name)[0] == 0
    code, output = dlvn355("history", result_of(stored / name)["dut"]["serial"], "--reports", stored)
    assert (code, name in output, f"Skipped {name}" in output) == (0, True, False)
    after = result_of(stored / name)
    assert figures(after) == pytest.approx(figures(before), rel=1e-9)
    assert (after["verdict"], after["due"], after["format"]) == (before["verdict"], before["due"], 1)


def test_issue(stored, dlvn355):
    assert dlvn355("issue", stored / "simulated", "--specimen")[0] == 0
    dlvn355("amend", stored / "reissued", "--by", "B", "--reason", "R", "record.customer=X")
    assert "already used" in dlvn355("issue", stored / "reissued", "--number", "GCN-1", "--approver", "C")[1]
    assert dlvn355("issue", stored / "reissued", "--number", "GCN-3", "--approver", "C")[0] == 0


@pytest.mark.parametrize("name", ["interrupted", "killed"])
def test_resume(stored, name):
    journal = (stored / name / "journal.jsonl").read_bytes()
    code, output = execute([*PYTEST, "cases/", "--resume", stored / name])
    assert (code, result_of(stored / name)["verdict"]) == (0, "pass"), output
    assert (stored / name / "journal.jsonl").read_bytes().startswith(journal)


def test_the_first_releases_workspace_runs_unchanged(tmp_path, dlvn355):
    dlvn355("init", tmp_path)
    shutil.rmtree(tmp_path / "cases")
    shutil.copytree(ROOT / "tests" / "data" / "workspace-1", tmp_path, dirs_exist_ok=True)
    code, output = execute([*PYTEST, "cases/", "--cross-check", "-k", "not monte_carlo or 6GHz-30W"], cwd=tmp_path)
    assert (code, "Verdict: ĐẠT / pass" in output) == (0, True), output
