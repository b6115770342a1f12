import pytest

from harness.archive.reports_folder import reports_folder_of


@pytest.mark.parametrize(
    ("files", "expected"),
    [
        ([], "reports/2025/03"),
        (["reports/2025/.numbers.lock"], "reports/2025"),
        (["reports/2025/.numbers.lock", "cases/test.py"], "reports"),
        (["register.jsonl", "reports/2025/register.jsonl", "cases/test.py"], "reports/2025"),
    ],
)
def test_a_filed_run_finds_its_reports_folder(tmp_path, files, expected):
    for name in files:
        (tmp_path / name).parent.mkdir(parents=True, exist_ok=True)
        (tmp_path / name).touch()
    assert reports_folder_of(tmp_path / "reports/2025/03/run") == tmp_path / expected
