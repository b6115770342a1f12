"""How a run folder differs from what was sealed, and whether a rebuild can mend that."""

from collections.abc import Iterator
from pathlib import Path
from typing import NamedTuple

from harness.archive import manifest, names
from harness.archive.folder import tied_files
from harness.errors import Refusal, reading
from harness.journal.events import Event, Issued, issues_as_signed
from harness.system.console import quoted
from harness.system.file_retry import bytes_of
from harness.words import Words, joined, words

CHANGED = Words("đã bị sửa", "was changed")
REMOVED = Words("đã bị xóa", "was removed")
ADDED = Words("được thêm vào", "was added")
UNSEALED = Words(
    "đã bị xóa, hoặc lần chạy chưa kết thúc (incomplete; xem --resume)",
    "was removed, or the run is incomplete (see --resume)",
)
_LINE_ENDS = Words(
    "đã bị sửa: chỉ khác ký tự xuống dòng, như git làm với core.autocrlf",
    "was changed: only in its line ends, as git does with core.autocrlf",
)


class Seal(NamedTuple):
    """The hashes in a folder's manifest, those of its files now, and how they differ."""

    sealed: dict[str, str] | None  # None if the manifest is missing or changed
    found: dict[str, str]
    problems: dict[str, Words]


def sealed_hashes(folder: Path) -> dict[str, str] | None:
    path = folder / manifest.NAME
    with reading(path):
        return manifest.parse(bytes_of(path)) if path.exists() else None


def examine(folder: Path) -> Seal:
    found, path = manifest.hashes_on_disk(folder), folder / manifest.NAME
    if not path.is_file():
        return Seal(None, found, {manifest.NAME: UNSEALED})
    data = bytes_of(path)
    if (sealed := manifest.parse(data)) is None:
        converted = manifest.parse(data.replace(b"\r\n", b"\n")) is not None
        return Seal(None, found, {manifest.NAME: _LINE_ENDS if converted else CHANGED})
    return Seal(sealed, found, differences(sealed, found))


def differences(expected: dict[str, str], found: dict[str, str]) -> dict[str, Words]:
    problems = {}
    for name in sorted(expected.keys() | found.keys()):
        if name not in found:
            problems[name] = REMOVED
        elif name not in expected:
            problems[name] = ADDED
        elif expected[name] != found[name]:
            problems[name] = CHANGED
    return problems


def papers_of(issue: Issued) -> list[str]:
    return list(issue.papers or names.FORMAT_1_PAPERS)


def issued_papers(events: list[Event]) -> Iterator[tuple[Issued, str, str]]:
    """Each paper's issue, its own name, and where it is kept now."""
    issues = issues_as_signed(events)
    for place, issue in enumerate(issues, 1):
        for paper in papers_of(issue):
            yield issue, paper, paper if place == len(issues) else names.superseded(place, issue.number, paper)


def originals(events: list[Event]) -> dict[str, str | None]:
    """The inputs and the issued papers, which nothing can make again. Each has its hash, if the journal holds it."""
    files: dict[str, str | None] = {**tied_files(events)}
    for issue, paper, kept in issued_papers(events):
        files[kept] = issue.papers[paper] if issue.papers else None
    return files


def altered(folder: Path, problems: dict[str, Words], *, can_rebuild: bool) -> Refusal:
    if can_rebuild:
        cure = words(
            "Để tạo lại các tệp dẫn xuất và cất riêng tệp của bạn, hãy chạy: dlvn355 rebuild {run}",
            "To make the derived files again, and keep yours aside, run: dlvn355 rebuild {run}",
            run=quoted(folder),
        )
    else:
        cure = Words(
            "Hãy khôi phục từ bản sao lưu. dlvn355 rebuild không sửa nhật ký, dữ liệu vào hay giấy đã cấp.",
            "Restore it from a backup. dlvn355 rebuild never mends a journal, an input or an issued paper.",
        )
    heading = words("{path} không còn nguyên vẹn:", "{path} is altered:", path=folder)
    lines = (words("  {name} {why}", "  {name} {why}", name=name, why=why) for name, why in problems.items())
    return Refusal(joined([heading, *lines, cure], "\n"))
