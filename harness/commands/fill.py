"""`dlvn355 fill`: a verified run in the lab's own Word form."""

from functools import partial
from pathlib import Path

from harness.archive import later_rules, names
from harness.archive.folder import read_undisturbed
from harness.archive.verify import verified
from harness.documents import wording
from harness.documents.forms.word_form import filled
from harness.errors import Place, bad_input, writing
from harness.formats.files import Files
from harness.system.console import say
from harness.words import Words


def _require_free(out: Path, form: Path) -> None:
    place = Place(str(out))
    if out.suffix.lower() != ".docx":
        raise bad_input(place, "Hãy đặt tên tệp có đuôi .docx.", "Give it a name that ends in .docx.")
    if out.exists() and out.samefile(form):
        raise bad_input(place, "Đây là biểu mẫu. Hãy chọn tên khác.", "This is the form itself. Choose another name.")
    if any((parent / names.JOURNAL).exists() for parent in out.resolve().parents):
        raise bad_input(
            place,
            "Thư mục của lần chạy đã được niêm phong. Hãy lưu ra ngoài thư mục đó.",
            "A run's folder is sealed. Save this outside it.",
        )


def run(folder: Path, form: Path, out: Path) -> None:
    source = Files().open(form, Place(str(form)))
    _require_free(out, form)
    saved, result = read_undisturbed(folder, partial(verified, folder))
    document = filled(source, result)
    with writing(out):
        out.write_bytes(document)
    if warning := later_rules.warning(saved, result):
        say(warning)
    print(Words("Kết luận", "Verdict"), wording.VERDICTS[result.verdict], sep=": ")
    print(Words("Đã điền", "Filled"), out, sep=": ")
