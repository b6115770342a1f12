"""What `issue`, `amend` and `rebuild` share: typed text, and one more event in a sealed run."""

from collections.abc import Callable
from functools import partial
from pathlib import Path

from harness.archive import names
from harness.archive.folder import SavedRun
from harness.documents.bundle import all_documents
from harness.documents.record.page import plain_page, with_new_body
from harness.errors import cannot_read, refusal
from harness.formats.quantities import BadValue
from harness.formats.schema import text
from harness.journal.chain import entry
from harness.journal.events import Event
from harness.result.result import Result
from harness.system.file_retry import bytes_of


def typed(option: str, value: str | None) -> str:
    try:
        if line := text(value or ""):
            return line
    except BadValue as error:
        raise refusal("{option}: {why}", "{option}: {why}", option=option, why=error.words) from None
    raise refusal("Thiếu {option}. Hãy ghi giá trị.", "{option} is missing or empty. Give it.", option=option)


def _page_around(record: Path) -> Callable[[str], str]:
    """pytest-html's list of tests is kept where there is a record to take it from."""
    try:
        return partial(with_new_body, bytes_of(record).decode())
    except FileNotFoundError:
        return plain_page
    except OSError as error:
        raise cannot_read(error, record) from None


def files_after(run: SavedRun, result: Result, *paperwork: Event) -> dict[str, bytes]:
    """The journal with the events at its end, and the documents that follow from them."""
    events, journal = list(run.journal.events), run.journal.whole
    for each in paperwork:
        event, line = entry(events, each)
        events.append(event)
        journal += line
    later = Result(result.job, events, result.figures)
    return {**all_documents(later, _page_around(run.folder / names.RECORD)), names.JOURNAL: journal}
