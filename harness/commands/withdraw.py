"""`dlvn355 withdraw`: takes a certificate back. Its number stays spent."""

import importlib
from pathlib import Path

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
        condemn = importlib.import_module("harness.commands.withdraw_standard").run
        standard, since = typed("--standard", standard), typed("--since", since)
        condemn(standard=standard, since=since, by=by, reason=reason, reports=reports or Path("reports"))
        return
    raise refusal("Hãy ghi hoặc RUN, hoặc --standard cùng với --since.", "Give either RUN, or --standard with --since.")
