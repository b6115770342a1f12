"""What `issue` and `amend` share: typed text, and one more event in a sealed run."""

from functools import partial

from harness.archive import names
from harness.archive.folder import SavedRun
from harness.documents.bundle import all_documents
from harness.documents.record import with_new_body
from harness.errors import Refusal
from harness.formats.quantities import BadValue
from harness.formats.schema import text
from harness.journal.chain import entry
from harness.journal.events import Event
from harness.result.result import Result
from harness.words import words


def typed(option: str, value: str | None) -> str:
    try:
        if line := text(value or ""):
            return line
    except BadValue as error:
        raise Refusal(words("{option}: {why}", "{option}: {why}", option=option, why=error.words)) from None
    raise Refusal(words("Thiếu {option}. Hãy ghi giá trị.", "{option} is missing or empty. Give it.", option=option))


def files_after(run: SavedRun, result: Result, paperwork: Event) -> dict[str, bytes]:
    """The journal with the event at its end, and the documents that follow from it."""
    event, line = entry(run.journal.events, paperwork)
    page = (run.folder / names.RECORD).read_text(encoding="utf-8")
    later = Result(result.job, [*run.journal.events, event], result.figures)
    return {**all_documents(later, partial(with_new_body, page)), names.JOURNAL: run.journal.whole + line}
