"""`dlvn355 amend`: corrects an administrative field. The old value stays in the journal and the record."""

from pathlib import Path

from harness.archive.commit import commit
from harness.archive.folder import changing
from harness.archive.verify import verified
from harness.commands.entries import files_after, typed
from harness.errors import refusal
from harness.job.model.administrative import AMENDABLE
from harness.journal.events import Amended, Change, Issued, last_of
from harness.system.console import say
from harness.words import words


def _values(changes: list[str]) -> dict[str, str]:
    values = {}
    for change in changes:
        field, equals, value = (part.strip() for part in change.partition("="))
        if not equals or field not in AMENDABLE or field in values:
            raise refusal(
                "Không sửa được '{field}'. Hãy ghi MỤC=GIÁ TRỊ, mỗi mục một lần, với một trong: {fields}. "
                "Số đọc, kết quả, ngày, kiểu và số sê-ri thì cần một lần chạy mới.",
                "'{field}' cannot be amended. Write FIELD=VALUE, each field once, with one of: {fields}. "
                "A reading, a result, the date, the model or the serial needs a new run.",
                field=field[:80],
                fields=", ".join(AMENDABLE),
            )
        values[field] = typed(field, value)
    return values


def apply(folder: Path, by: str, reason: str, changes: list[str]) -> tuple[list[Change], Issued | None]:
    """What changed, and the certificate that still shows the old values."""
    by, reason, values = typed("--by", by), typed("--reason", reason), _values(changes)
    with changing(folder, "dlvn355 amend"):
        saved, result = verified(folder)
        old = result.fields
        made = [Change(field=field, old=old[field], new=new) for field, new in values.items() if new != old[field]]
        if not made:
            raise refusal("Giá trị đã như vậy: không có gì để sửa.", "That is its value already: nothing to amend.")
        commit(folder, files_after(saved, result, Amended(by=by, reason=reason, changes=made)))
    return made, last_of(result.events, Issued)


def run(folder: Path, by: str, reason: str, changes: list[str]) -> None:
    made, issue = apply(folder, by, reason, changes)
    for change in made:
        print(f"{change['field']}: {change['old'] or '—'} -> {change['new']}")
    if issue:
        reminder = words(
            "Giấy chứng nhận {number} vẫn ghi giá trị cũ. Hãy cấp bản thay thế với số mới: dlvn355 issue",
            "Certificate {number} still shows the old value. Issue its replacement with a new number: dlvn355 issue",
            number=issue.number,
        )
        say(reminder)
