"""`issue` takes only a run that is as the software left it. Each refusal names the file and the cure."""

import shutil

import pytest

from harness.archive import manifest, verify
from harness.errors import InputError, Refusal
from tests.support import ROOT

SUMS, JOURNAL, RESULT, RECORD = "SHA256SUMS", "journal.jsonl", "result.json", "record.html"
REBUILD, BACKUP, RESUME = "run: dlvn355 rebuild", "Restore it from a backup", "If the run was cut short"


@pytest.fixture
def folder(tmp_path):
    """It was issued, amended and issued again."""
    return shutil.copytree(ROOT / "tests" / "data" / "format-1" / "reissued", tmp_path / "run")


def write(name, data=b"x"):
    def edit(folder):
        (folder / name).parent.mkdir(exist_ok=True)
        (folder / name).write_bytes(data)

    return edit


def change(name, how):
    return lambda folder: (folder / name).write_bytes(how((folder / name).read_bytes()))


def remove(name):
    return lambda folder: (folder / name).unlink()


def new_sums(folder):
    (folder / SUMS).write_bytes(manifest.as_bytes(manifest.hashes_on_disk(folder)))


torn = change(JOURNAL, lambda data: data + b'{"n": ')
last_event_gone = change(JOURNAL, lambda data: b"".join(data.splitlines(keepends=True)[:-1]))
other_verdict = change(RESULT, lambda data: data.replace(b'"pass"', b'"fail"'))
cut_short = write(".staging/plan.json")


def refusal(folder):
    with pytest.raises(Refusal) as raised:
        verify.verified(folder)
    return raised.value.words.en


def test_an_untouched_run_is_taken(folder):
    run, result = verify.verified(folder)
    assert (run.folder, result.verdict) == (folder, "pass")
    assert verify.inspect(folder).found == manifest.parse((folder / SUMS).read_bytes())


@pytest.mark.parametrize(
    ("edits", "what", "cure"),
    [
        ([write("readings.csv")], "readings.csv was changed", REBUILD),
        ([write("label.pdf")], "label.pdf was changed", BACKUP),
        ([remove("label.pdf"), new_sums], "label.pdf was removed", BACKUP),
        ([last_event_gone], "journal.jsonl was changed", BACKUP),
        ([torn, new_sums], "journal.jsonl was changed", BACKUP),
        ([remove(JOURNAL)], "journal.jsonl was removed\nRestore", BACKUP),
        ([write(JOURNAL, b"x\nx")], "journal.jsonl was changed\nRestore", BACKUP),
        ([write(JOURNAL, b"x\nx"), new_sums], "line 1 was altered", BACKUP),
        ([write(JOURNAL, b"x\nx"), write(SUMS)], "\n  - ", "line 1 was altered"),
        ([remove(JOURNAL), write(SUMS)], "SHA256SUMS was changed\nRestore", BACKUP),
        ([other_verdict, new_sums], "result.json differs from the recomputed result, at verdict", REBUILD),
        ([write(RESULT), new_sums], "result.json was changed", REBUILD),
        ([remove(RESULT), new_sums], "result.json was removed", REBUILD),
        ([cut_short, write("readings.csv")], "A command was cut short", REBUILD),
    ],
)
def test_an_altered_run_is_refused(folder, edits, what, cure):
    for edit in edits:
        edit(folder)
    why = refusal(folder)
    assert str(folder) in why and what in why and cure in why


def test_without_its_sums_a_paper_of_format_1_cannot_be_proven(folder):
    """That format's journal holds no hash of a paper."""
    (folder / SUMS).unlink()
    assert "label.pdf was changed" in refusal(folder)


@pytest.mark.parametrize(
    ("edit", "cure"),
    [
        (write("readings.csv"), REBUILD),
        (cut_short, REBUILD),
        (torn, RESUME),
        (other_verdict, RESUME),
        (remove(RECORD), RESUME),
        (write(RECORD), RESUME),
        (change(RESULT, lambda data: data.replace(b'"certificates": [', b'"certificates": ["1"')), RESUME),
    ],
)
def test_without_its_sums_only_the_record_and_the_result_can_show_that_the_journal_is_whole(tmp_path, edit, cure):
    folder = shutil.copytree(ROOT / "tests" / "data" / "format-1" / "far-from-level", tmp_path / "run")
    (folder / SUMS).unlink()
    edit(folder)
    why = refusal(folder)
    assert str(folder) in why and "SHA256SUMS was removed" in why and cure in why


def test_inputs_that_no_longer_load_do_not_hide_that_the_sums_are_gone(folder, monkeypatch):
    def open_run(_):
        raise InputError([])

    monkeypatch.setattr(verify, "open_run", open_run)
    (folder / SUMS).unlink()
    assert "SHA256SUMS was removed" in refusal(folder)


def test_a_folder_that_is_no_run_or_cannot_be_read_is_refused(folder, monkeypatch):
    def unreadable(path):
        raise OSError(5, "Input/output error")

    assert refusal(folder.parent).startswith(f"{folder.parent} is not a run folder")
    monkeypatch.setattr(verify, "bytes_of", unreadable)
    assert f"{folder}: Input/output error" in refusal(folder)
