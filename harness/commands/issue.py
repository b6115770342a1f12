"""`dlvn355 issue`: the certificate, the label and the sticker."""

import datetime
from contextlib import AbstractContextManager, nullcontext
from pathlib import Path
from typing import TYPE_CHECKING, NamedTuple

from harness.archive import later_rules, manifest, names, seal
from harness.archive.clock import require_a_sound_clock
from harness.archive.commit import commit
from harness.archive.condemned import require_no_ban
from harness.archive.folder import SavedRun, changing, require_run
from harness.archive.numbers import used_numbers
from harness.archive.past_runs import read_runs
from harness.archive.register import Register
from harness.archive.reports_folder import reports_folder_of
from harness.archive.verify import verified
from harness.commands import issue_warnings
from harness.commands.entries import files_after, typed
from harness.documents.certificate.dcc import certificate_xml
from harness.documents.certificate.issue import Issue
from harness.documents.certificate.pdf import certificate_and_label
from harness.documents.certificate.sticker import sticker
from harness.errors import Refusal, reading, refusal
from harness.journal.events import Issued, Signatory, issues_as_signed, last_of
from harness.metrology.verdict import Verdict
from harness.result.result import Result
from harness.signing import extra
from harness.system.console import say
from harness.system.file_retry import bytes_of
from harness.system.locks import locked
from harness.words import Words, joined, same_name

if TYPE_CHECKING:
    from harness.signing.key import Key

_LONGEST_NUMBER = 60  # it must fit each page's foot, and the label
_TITLES = {
    names.CERTIFICATE: Words("Giấy chứng nhận", "Certificate"),
    names.CERTIFICATE_XML: Words("Giấy chứng nhận số", "Digital certificate"),
    names.LABEL: Words("Tem", "Label"),
    names.STICKER: Words("Nhãn hệ số", "Sticker"),
}
_NO_LONGER_SIGNED = Words(
    "CẢNH BÁO: giấy bị thay thế có chữ ký số, còn giấy này thì không, vì không có --sign.",
    "WARNING: the replaced certificate was signed, and this one is not, as --sign was not given.",
)


class _Written(NamedTuple):
    files: dict[str, str]  # where each paper went, by its own name
    signer: Signatory | None


def _refusal(vi: str, en: str, **values: object) -> Refusal:
    return refusal(f"Không cấp giấy chứng nhận: {vi}", f"No certificate: {en}", **values)


def _last_demo() -> Path:
    runs, _ = read_runs(Path("reports"))
    if demos := [run.folder for run in runs if run.simulated and run.verdict == Verdict.PASS]:
        return demos[-1]
    raise _refusal(
        "chưa có bản demo trong reports/. Hãy chạy: pytest cases/", "reports/ holds no demo. Run: pytest cases/"
    )


def _passed(folder: Path, reason: str | None) -> tuple[SavedRun, Result]:
    run, result = verified(folder)
    if result.verdict is not Verdict.PASS:
        why = joined(result.reasons, " ")
        raise _refusal(
            "kết luận là '{verdict}'. {why}", "the verdict is '{verdict}'. {why}", verdict=result.verdict, why=why
        )
    if result.needs_reason and not reason:
        raise _refusal(
            "{why} Hãy kiểm tra cách đấu nối và 'offset', rồi đo lại. Nếu K đúng, người duyệt nêu lý do bằng --reason.",
            "{why} Check the set-up and 'offset', and measure again. "
            "If K is right, the approver says why with --reason.",
            why=joined(result.doubts, " "),
        )
    if warning := later_rules.warning(run, result):
        say(warning)
    say(*issue_warnings.reused_data(result, folder.resolve().parent))
    return run, result


def _papers(result: Result, issue: Issue) -> dict[str, bytes]:
    """All that is handed out, by file name."""
    xml = certificate_xml(result, issue)
    certificate, label = certificate_and_label(result, issue, xml)
    return {
        names.CERTIFICATE: certificate,
        names.LABEL: label,
        names.STICKER: sticker(result, issue),
        names.CERTIFICATE_XML: xml,
    }


def _unlocked(key: str | None) -> AbstractContextManager["Key | None"]:
    if key is None:
        return nullcontext()
    if not key:  # as from an unset variable; it must not issue unsigned
        raise _refusal("--sign trống. Hãy ghi tệp khóa.", "--sign is empty. Name the key.")
    if not extra.is_installed(for_token=key.startswith(extra.TOKEN)):
        raise _refusal("--sign cần pyHanko. {cure}", "--sign needs pyHanko. {cure}", cure=extra.INSTALL)
    from harness.signing.key import unlocked

    return unlocked(key)


def _signed(papers: dict[str, bytes], key: "Key | None") -> tuple[dict[str, bytes], Signatory | None]:
    if key is None:
        return papers, None
    pdf, signature = key.sign(papers[names.CERTIFICATE])
    if signature.warning:
        say(signature.warning)
    return papers | {names.CERTIFICATE: pdf}, signature.signatory


def _specimen(folder: Path, issue: Issue, key: "Key | None") -> _Written:
    """It uses no number, and leaves the journal alone."""
    _, result = _passed(folder, issue.reason)
    papers, signer = _signed(_papers(result, issue), key)
    prefix = "" if result.simulated else "specimen-"
    commit(folder, {prefix + name: data for name, data in papers.items()})
    say(*issue_warnings.omissions(result, issue))
    return _Written({name: prefix + name for name in papers}, signer)


def _next_issue(result: Result, issue: Issue) -> Issue:
    if result.date > issue.date:
        raise _refusal(
            "ngày thực hiện {day} chưa đến. Hãy kiểm tra 'date' của công việc và đồng hồ máy tính.",
            "the day of work, {day}, lies in the future. Check the job's 'date', and this computer's clock.",
            day=result.date,
        )
    if not (issued := last_of(result.events, Issued)):
        return issue
    if not (amendments := result.amendments_since_issue):
        raise _refusal(
            "đã cấp với số {number}, và chưa sửa đổi gì từ đó. Để sửa, hãy dùng: dlvn355 amend",
            "it is already issued as {number}, and not amended since. To correct it, use: dlvn355 amend",
            number=issued.number,
        )
    return issue._replace(replaces=issued.number, amendments=tuple(amendments))


def _superseded(folder: Path, issues: list[Issued]) -> dict[str, bytes]:
    place, last = len(issues), issues[-1]
    with reading(folder):
        return {names.superseded(place, last.number, name): bytes_of(folder / name) for name in seal.papers_of(last)}


def _certificate(folder: Path, issue: Issue, key: "Key | None") -> _Written:
    run, result = _passed(folder, issue.reason)
    if result.simulated:
        raise _refusal(
            "lần chạy này là mô phỏng. Để xem bản mẫu, hãy thêm --specimen.",
            "this run is simulated. To see a specimen, add --specimen.",
        )
    issue, number, reports = _next_issue(result, issue), issue.number, folder.resolve().parent
    with locked(reports / names.NUMBERS_LOCK, reports, "dlvn355 issue", wait=30):
        require_no_ban(result, Register(reports_folder_of(folder)))
        used = list(used_numbers(reports))
        if holder := next((each.folder for each in used if same_name(each.number, number)), None):
            raise _refusal(
                "số {number} đã được dùng trong {path}. Hãy chọn số khác.",
                "the number {number} is already used, in {path}. Choose another.",
                number=number,
                path=holder,
            )
        say(*issue_warnings.issued_copies(run, used))
        files, signer = _signed(_papers(result, issue), key)
        hashes = {name: manifest.digest(data) for name, data in files.items()}
        if earlier := issues_as_signed(result.events):
            files |= _superseded(folder, earlier)
        issued = Issued(
            number=number,
            approver=issue.approver,
            replaces=issue.replaces,
            papers=hashes,
            reason=issue.reason,
            title=issue.title,
            stamp=issue.stamp,
            signer=signer,
        )
        commit(folder, files | files_after(run, result, issued))
    if earlier and earlier[-1].signer and not signer:
        say(_NO_LONGER_SIGNED)
    say(*issue_warnings.omissions(result, issue))
    say(*issue_warnings.later_events(result, reports))
    return _Written({name: name for name in hashes}, signer)


def run(
    folder: Path | None,
    number: str | None,
    approver: str | None,
    specimen: bool,
    reason: str | None = None,
    title: str | None = None,
    stamp: str | None = None,
    sign: str | None = None,
) -> None:
    if specimen:
        folder, number, approver = folder or _last_demo(), number or "SPECIMEN", approver or "—"
    if folder is None:
        raise _refusal("hãy ghi thư mục của lần chạy (RUN).", "name the run's folder (RUN).")
    number, approver = typed("--number", number), typed("--approver", approver)
    if len(number) > _LONGEST_NUMBER:
        raise _refusal("--number dài hơn {n} ký tự.", "--number is longer than {n} characters.", n=_LONGEST_NUMBER)
    options = {"--reason": reason, "--title": title, "--stamp": stamp}
    reason, title, stamp = (None if text is None else typed(option, text) for option, text in options.items())
    issue = Issue(number, approver, datetime.date.today(), specimen=specimen, reason=reason, title=title, stamp=stamp)
    require_run(folder)
    if not specimen and (warning := require_a_sound_clock(reports_folder_of(folder))):
        say(warning)
    # The password comes first, so that no lock waits for a person.
    with _unlocked(sign) as key, changing(folder, "dlvn355 issue"):
        files, signer = (_specimen if specimen else _certificate)(folder, issue, key)
    for paper, name in files.items():
        print(f"{_TITLES[paper]}: {folder / name}")
    if signer:
        print(f"{Words('Người ký số', 'Signed by')}: {signer['name']}")
