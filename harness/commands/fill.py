"""`dlvn355 fill`: a verified run in the lab's own Word form."""

from functools import partial
from pathlib import Path

from harness.archive import later_rules
from harness.archive.folder import read_undisturbed
from harness.archive.standing import standing
from harness.archive.verify import verified
from harness.commands.saved_page import require_outside_runs
from harness.documents import wording
from harness.documents.forms.saving import save
from harness.documents.forms.word_form import filled
from harness.errors import Place, bad_input
from harness.formats.files import Files, InputFile
from harness.result.endings import last_ending
from harness.result.result import Result
from harness.system.console import say
from harness.words import Words


def _require_free(out: Path, form: Path) -> None:
    place = Place(str(out))
    if out.suffix.lower() != ".docx":
        raise bad_input(place, "Hãy đặt tên tệp có đuôi .docx.", "Give it a name that ends in .docx.")
    if out.exists() and out.samefile(form):
        raise bad_input(place, "Đây là biểu mẫu. Hãy chọn tên khác.", "This is the form itself. Choose another name.")
    require_outside_runs(out)


def filled_from(folder: Path, form: InputFile) -> tuple[bytes, Result, list[Words]]:
    saved, result = read_undisturbed(folder, partial(verified, folder))
    events, about_register = standing(folder, result.events)
    ending = last_ending(events)
    notes = [*about_register, ending and ending.words, later_rules.warning(saved, result)]
    return filled(form, Result(result.job, events, result.figures)), result, [each for each in notes if each]


def run(folder: Path, form: Path, out: Path, replace: bool = False) -> None:
    source = Files().open(form, Place(str(form)))
    _require_free(out, form)
    document, result, notes = filled_from(folder, source)
    if kept := save(document, out, source.data, replace):
        print(Words("Tệp cũ được giữ lại", "The earlier file is kept as"), kept, sep=": ")
    say(*notes)
    print(Words("Kết luận", "Verdict"), wording.VERDICTS[result.verdict], sep=": ")
    print(Words("Đã điền", "Filled"), out, sep=": ")
