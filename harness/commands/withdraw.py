"""`dlvn355 withdraw`: takes a certificate back. Its number stays spent."""

from pathlib import Path

from harness.commands import withdraw_standard
from harness.commands.entries import typed
from harness.errors import refusal


def run(
    folder: Path | None,
    by: str,
    reason: str,
    standard: str | None = None,
    since: str | None = None,
    reports: Path | None = None,
) -> None:
    by, reason = typed("--by", by), typed("--reason", reason)
    if folder is None and standard is not None:
        standard, since = typed("--standard", standard), typed("--since", since)
        withdraw_standard.run(standard, since, by, reason, reports or Path("reports"))
        return
    raise refusal("Hãy ghi hoặc RUN, hoặc --standard cùng với --since.", "Give either RUN, or --standard with --since.")
