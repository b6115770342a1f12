"""`dlvn355 review`: journals who has reviewed a finished run. No figure changes."""

from pathlib import Path

from harness.archive.commit import commit
from harness.archive.folder import changing
from harness.archive.verify import verified
from harness.commands.entries import files_after, typed
from harness.errors import refusal
from harness.journal.events import Issued, Reviewed, last_of
from harness.system.console import quoted, say
from harness.words import Words, same_name, words

_OWN_WORK = Words(
    "CẢNH BÁO: người soát lại cũng là người thực hiện.", "WARNING: the reviewer is also the person who measured."
)


def apply(folder: Path, by: str) -> list[Words]:
    """Returns what the reviewer should be told."""
    by = typed("--by", by)
    with changing(folder, "dlvn355 review"):
        saved, result = verified(folder)
        if not result.is_final:
            raise refusal(
                "Lần chạy chưa kết thúc, nên chưa soát lại được. Hãy chạy: pytest cases/ --resume {run}",
                "The run is unfinished, so it cannot be reviewed. Run: pytest cases/ --resume {run}",
                run=quoted(folder),
            )
        commit(folder, files_after(saved, result, Reviewed(by=by)))
    said = [words("Đã ghi người soát lại: {by}.", "The review by {by} is recorded.", by=by)]
    if same_name(by, result.fields["record.operator"] or ""):
        said.append(_OWN_WORK)
    if issued := last_of(result.events, Issued):
        said.append(
            words(
                "Giấy chứng nhận {number} đã cấp trước đó, và không thay đổi.",
                "Certificate {number} was issued before this, and stays as it is.",
                number=issued.number,
            )
        )
    return said


def run(folder: Path, by: str) -> None:
    say(*apply(folder, by))
