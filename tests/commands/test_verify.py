import shutil

import pytest

from harness.archive import manifest
from harness.errors import Refusal
from tests.support import calibrate, contents


@pytest.fixture
def issued(lab, dlvn355):
    folder = lab.run()
    dlvn355("issue", folder, "--number", "1", "--approver", "C")
    return folder


def test_each_file_is_named_when_it_is_changed_or_removed(issued, dlvn355):
    files = contents(issued)
    assert len(files) >= 18
    for name, data in files.items():
        (issued / name).write_bytes(data[:20] + bytes([data[20] ^ 1]) + data[21:] if data else b"x")
        assert f"{name} was changed" in dlvn355("verify", issued)[1]
        (issued / name).unlink()
        code, output = dlvn355("verify", issued)
        assert code
        assert f"{name} was removed" in output
        (issued / name).write_bytes(data)
    assert dlvn355("verify", issued)[0] == 0


def test_an_added_file_is_named_but_not_a_file_managers_litter(issued, dlvn355):
    (issued / "Thumbs.db").touch()
    (issued / "~$results.xlsx").touch()
    assert dlvn355("verify", issued)[0] == 0
    (issued / "inputs" / "notes.txt").touch()
    assert "inputs/notes.txt was added" in dlvn355("verify", issued)[1]


@pytest.mark.parametrize(
    ("name", "old", "new", "message"),
    [
        ("result.json", b'"k": 0.99', b'"k": 0.98', "differs from the recomputed result, at cal_factors[0].k"),
        ("result.json", b'"due": "2027', b'"due": "2028', "at due"),
        ("journal.jsonl", b"23.4", b"23.5", "line 3 was altered"),
        ("inputs/readings.csv", b"0.99485", b"0.99486", "readings.csv was altered"),
    ],
)
def test_new_hashes_do_not_hide_a_change(issued, dlvn355, name, old, new, message):
    (issued / name).write_bytes((issued / name).read_bytes().replace(old, new, 1))
    (issued / manifest.NAME).write_bytes(manifest.as_bytes(manifest.hashes_on_disk(issued)))
    code, output = dlvn355("verify", issued)
    assert code
    assert message in output


def test_a_moved_or_zipped_run_passes_without_its_originals(lab, issued, dlvn355, tmp_path):
    shutil.rmtree(lab.folder)
    moved = issued.rename(tmp_path / "lưu trữ 2026")
    assert dlvn355("verify", moved)[0] == 0
    assert dlvn355("verify", shutil.make_archive(tmp_path / "flat", "zip", moved))[0] == 0
    assert dlvn355("verify", shutil.make_archive(tmp_path / "nested", "zip", tmp_path, moved.name))[0] == 0
    (moved / "label.pdf").unlink()
    assert "label.pdf was removed" in dlvn355("verify", shutil.make_archive(tmp_path / "less", "zip", moved))[1]


@pytest.mark.parametrize("name", ["missing", "job", "job/job.yaml", "bad.zip"])
def test_what_is_no_run_is_refused(lab, dlvn355, tmp_path, name):
    (tmp_path / "bad.zip").write_bytes(b"PK")
    code, output = dlvn355("verify", tmp_path / name)
    assert code == 1
    assert "is not a run folder" in output or "Cannot unpack" in output


def test_a_resume_cannot_seal_over_a_changed_input(lab):
    folder = lab.set(answers__operates=None).run()
    with (folder / "inputs" / "certificate.csv").open("a", encoding="utf-8") as file:
        file.write("\n")
    with pytest.raises(Refusal, match=r"certificate\.csv was altered"):
        calibrate(folder)
