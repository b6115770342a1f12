"""`dlvn355 verify`: whether a run folder, or a .zip of one, is as the software left it."""

import tempfile
import zipfile
import zlib
from functools import partial
from pathlib import Path

from harness.archive import later_rules, manifest, names
from harness.archive.folder import SavedRun, read_undisturbed
from harness.archive.standing import standing
from harness.archive.verify import verified
from harness.commands import signatures
from harness.documents import wording
from harness.errors import Refusal, refusal
from harness.formats.bounds import MIB
from harness.journal.events import Issued, of_kind
from harness.result.endings import endings
from harness.result.result import Result
from harness.system.console import print_table, say
from harness.words import Words, words

_MOST_BYTES = 1024 * MIB
_MOST_FILES = 10_000


def _read(folder: Path) -> tuple[SavedRun, Result, list[Words]]:
    saved, result = verified(folder)
    return saved, result, signatures.report(folder, result.events)


def _verify(folder: Path, kept_at: Path) -> None:
    saved, result, about_signatures = read_undisturbed(folder, partial(_read, folder))
    events, about_register = standing(kept_at, result.events)
    verdict = str(wording.VERDICTS[result.verdict])
    if result.simulated:
        verdict += f"; {wording.SIMULATED}"
    rows = [
        ("Biên bản / Record", f"{result.fields['record.number']}: {result.job.dut.model}, {result.job.dut.serial}"),
        ("Kết luận / Verdict", verdict),
        *(("Giấy chứng nhận / Certificate", issue.number) for issue in of_kind(result.events, Issued)),
        ("Mã nhận dạng / Fingerprint", result.fingerprint),
    ]
    print_table(rows)
    print(
        Words(
            "Mọi tệp còn nguyên vẹn, và kết quả tính lại khớp.",
            "Verified: each file is intact, and the result recomputes.",
        )
    )
    say(*(each.words for each in endings(events).values()), *about_register, *about_signatures)
    if (folder / names.SET_ASIDE).is_dir():
        print(words("{name}/ không được kiểm tra.", "{name}/ is not checked.", name=names.SET_ASIDE))
    if warning := later_rules.warning(saved, result):
        say(warning)


def _unpack(archive: Path, folder: Path) -> None:
    try:
        with zipfile.ZipFile(archive) as zipped:
            parts = zipped.infolist()
            if len(parts) > _MOST_FILES or sum(part.file_size for part in parts) > _MOST_BYTES:
                raise ValueError(f"over {_MOST_FILES} files or {_MOST_BYTES // MIB} MiB")
            for part in parts:
                part.filename = part.filename.replace("\\", "/")  # as PowerShell 5 writes them
                zipped.extract(part, folder)
    except (OSError, ValueError, RuntimeError, EOFError, zipfile.BadZipFile, zlib.error) as error:
        raise refusal(
            "Không giải nén được {path}: {why}. Hãy tự giải nén, rồi kiểm tra thư mục.",
            "Cannot unpack {path}: {why}. Unpack it yourself, then verify the folder.",
            path=archive,
            why=error,
        ) from None


def run(folder: Path) -> None:
    if not (folder.is_file() and folder.suffix.lower() == ".zip"):
        _verify(folder, folder)
        return
    with tempfile.TemporaryDirectory() as name:
        root = Path(name, "zip")
        _unpack(folder, root)
        runs = {path.parent for sign in (names.JOURNAL, manifest.NAME) for path in root.rglob(sign)}
        try:
            for each in sorted(runs) or [root]:
                _verify(each, folder)
        except Refusal as error:
            message = (text.replace(str(root), str(folder)) for text in (error.words.vi, error.words.en))
            raise Refusal(Words(*message)) from None
