"""Where `issue` finds the numbers that are already used."""

import pytest

from harness.archive import numbers
from harness.archive.numbers import as_it_would_be
from harness.errors import Refusal
from harness.words import name_key

START = '{"event": "start", "number": "no certificate"}'
RESULT = '{"certificates": ["R", 7]}'


def used_numbers(reports):
    return sorted(as_it_would_be(reports).entries, key=lambda each: each.folder)


def journal(*used):
    return "\n".join([START, *(f'{{"event": "issue", "number": "{number}"}}' for number in used)])


def reports_with(folder, files):
    for name, text in files.items():
        (folder / name).parent.mkdir(parents=True, exist_ok=True)
        (folder / name).write_bytes(text.encode())
    return folder


@pytest.mark.parametrize(
    ("files", "used"),
    [
        ({"a/journal.jsonl": journal(), "b/journal.jsonl": journal(1, 2)}, ["1", "2"]),
        ({"a/journal.jsonl": journal(1), "a/result.json": RESULT}, ["R", "7", "1"]),
        ({"a/journal.jsonl": journal(1)[:-1] + '\n{"event": "issue"}\n' + journal(2)}, ["2"]),
        ({"a/journal.jsonl": "", "a/result.json": RESULT}, ["R", "7"]),
        ({"a/journal.jsonl/x": "", "a/result.json": RESULT}, ["R", "7"]),
        ({"a/result.json": "{", "b/result.json": "{}", "c/result.json": "[]", "d/result.json": RESULT}, ["R", "7"]),
        ({"2026/03/a/journal.jsonl": journal(1), "old/2025/03/a/journal.jsonl": journal(2)}, ["1", "2"]),
    ],
)
def test_a_damaged_or_filed_run_still_holds_its_numbers(tmp_path, files, used):
    assert [each.number for each in used_numbers(reports_with(tmp_path, files))] == used


def test_each_number_has_its_folder_even_that_of_a_killed_issue(tmp_path):
    files = {"a/journal.jsonl": journal(1), "a/.staging/new/journal.jsonl": journal(2, 3), "b/result.json": RESULT}
    assert [each.folder + each.number for each in used_numbers(reports_with(tmp_path, files))] == [
        "a1",
        "a2",
        "a3",
        "bR",
        "b7",
    ]


def test_a_file_that_cannot_be_read_is_refused_unless_it_has_just_gone(tmp_path, monkeypatch):
    def bytes_of(path):
        if path.read_bytes() == b"trouble":
            raise error
        return path.read_bytes()

    monkeypatch.setattr(numbers, "bytes_of", bytes_of)
    reports_with(tmp_path, {"a/journal.jsonl": journal(1), "a/.staging/new/journal.jsonl": "trouble"})
    reports_with(tmp_path, {"b/journal.jsonl": "trouble", "b/result.json": RESULT})
    error = FileNotFoundError()
    assert [each.number for each in used_numbers(tmp_path)] == ["1", "R", "7"]
    error = OSError(5, "Input/output error")
    with pytest.raises(Refusal, match=r"journal\.jsonl: Input/output error"):
        list(used_numbers(tmp_path))


def test_numbers_compare_without_regard_to_case_spacing_or_the_form_of_accents():
    assert name_key(" GCN  SO\u0302\u0301 1") == "gcnsố1"
