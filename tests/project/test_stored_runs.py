"""Run folders as a release wrote them. They are never made again: a later release must open them as they are."""

import shutil

import pytest

from tests.support import PYTEST, ROOT, execute, result_of


@pytest.fixture
def stored(tmp_path):
    return shutil.copytree(ROOT / "tests" / "data" / "format-1", tmp_path / "reports")


@pytest.mark.parametrize("name", ["reissued", "simulated", "interrupted"])
def test_verify_amend_and_history(stored, dlvn355, name):
    assert dlvn355("verify", stored / name)[0] == 0
    assert dlvn355("amend", stored / name, "--by", "B", "--reason", "R", "record.customer=X")[0] == 0
    assert dlvn355("verify", stored / name)[0] == 0
    code, output = dlvn355("history", result_of(stored / name)["dut"]["serial"], "--reports", stored)
    assert (code, name in output, "Skipped" in output) == (0, True, False)


def test_issue(stored, dlvn355):
    assert dlvn355("issue", stored / "simulated", "--specimen")[0] == 0
    dlvn355("amend", stored / "reissued", "--by", "B", "--reason", "R", "record.customer=X")
    assert "already used" in dlvn355("issue", stored / "reissued", "--number", "GCN-1", "--approver", "C")[1]
    assert dlvn355("issue", stored / "reissued", "--number", "GCN-3", "--approver", "C")[0] == 0


def test_resume(stored):
    code, output = execute([*PYTEST, "cases/", "--resume", stored / "interrupted"])
    assert (code, result_of(stored / "interrupted")["verdict"]) == (0, "pass"), output
