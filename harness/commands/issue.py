"""`dlvn355 issue`: the certificate and the label."""

import datetime
from pathlib import Path

from harness.archive import hindsight, manifest, names
from harness.archive.commit import commit
from harness.archive.folder import SavedRun, changing
from harness.archive.numbers import Used, used_numbers
from harness.archive.past_runs import PastRun, read_runs, same_name
from harness.archive.verify import verified
from harness.commands.entries import files_after, typed
from harness.console import say
from harness.documents.certificate import certificate_and_label
from harness.documents.issue import Issue
from harness.errors import Refusal, cannot_read
from harness.journal.chain import read_journal
from harness.journal.events import MEASURING, Amended, Answered, Event, Issued, of_kind
from harness.locks import locked
from harness.metrology.verdict import Verdict
from harness.patience import bytes_of
from harness.result.remarks.points import implausible_factors
from harness.result.result import Result
from harness.words import Words, words

_LONGEST_NUMBER = 60  # it must fit each page's foot, and the label


def _refusal(vi: str, en: str, **values: object) -> Refusal:
    return Refusal(words(f"Không cấp giấy chứng nhận: {vi}", f"No certificate: {en}", **values))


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
        why = Words(" ".join(each.vi for each in result.reasons), " ".join(each.en for each in result.reasons))
        raise _refusal(
            "kết luận là '{verdict}'. {why}", "the verdict is '{verdict}'. {why}", verdict=result.verdict, why=why
        )
    if result.needs_reason and not reason:
        raise _refusal(
            "{why} Hãy kiểm tra cách đấu nối và 'offset', rồi đo lại. Nếu K đúng, người duyệt nêu lý do bằng --reason.",
            "{why} Check the set-up and 'offset', and measure again. "
            "If K is right, the approver says why with --reason.",
            why=implausible_factors(result.figures),
        )
    if warning := hindsight.warning(run, result):
        say(warning)
    return run, result


def _specimen(folder: Path, issue: Issue) -> list[str]:
    """It uses no number, and leaves the journal alone."""
    _, result = _passed(folder, issue.reason)
    papers = certificate_and_label(result, issue)
    files = [name if result.simulated else f"specimen-{name}" for name in names.PAPERS]
    commit(folder, dict(zip(files, papers, strict=True)))
    return files


def _next_issue(result: Result, issue: Issue) -> Issue:
    if result.date > issue.date:
        raise _refusal(
            "ngày thực hiện {day} chưa đến. Hãy kiểm tra 'date' của công việc và đồng hồ máy tính.",
            "the day of work, {day}, lies in the future. Check the job's 'date', and this computer's clock.",
            day=result.date,
        )
    if not (issued := of_kind(result.events, Issued)):
        return issue
    if not (amendments := of_kind(result.events[issued[-1].n :], Amended)):
        raise _refusal(
            "đã cấp với số {number}, và chưa sửa đổi gì từ đó. Để sửa, hãy dùng: dlvn355 amend",
            "it is already issued as {number}, and not amended since. To correct it, use: dlvn355 amend",
            number=issued[-1].number,
        )
    changes = (f"{', '.join(change['field'] for change in each.changes)}: {each.reason}" for each in amendments)
    return issue._replace(replaces=issued[-1].number, changes=tuple(changes))


def _warn_of_copies(run: SavedRun, used: list[Used]) -> None:
    own = {issue.number for issue in of_kind(run.journal.events, Issued)}
    first_line = run.journal.whole.partition(b"\n")[0]
    for other in used:
        if other.first_line == first_line and other.number not in own:
            say(
                words(
                    "CẢNH BÁO: một bản sao của lần chạy này đã được cấp số {number}, trong {path}.",
                    "WARNING: a copy of this run was issued as {number}, in {path}.",
                    number=other.number,
                    path=other.folder,
                )
            )


def _superseded(folder: Path, place: int, number: str) -> dict[str, bytes]:
    try:
        return {names.superseded(place, number, name): bytes_of(folder / name) for name in names.PAPERS}
    except OSError as error:
        raise cannot_read(error, folder) from None


def _last_time(events: list[Event], kinds: tuple[type[Event], ...]) -> float:
    last = next((event for event in reversed(events) if isinstance(event, kinds)), events[0])
    return datetime.datetime.fromisoformat(last.time).timestamp()


def _came_after(failed: PastRun, result: Result) -> bool:
    """Within a day, by when the work was done: paperwork or a cross-check may have come at any time."""
    if failed.date != result.date:
        return failed.date > result.date
    try:
        events = read_journal(failed.folder / names.JOURNAL).events
        return _last_time(events, (*MEASURING, Answered)) >= _last_time(result.events, MEASURING)
    except (OSError, Refusal, IndexError, ValueError):
        return True  # it may have


def _warn(result: Result, reports: Path) -> None:
    for other in read_runs(reports, result.job.dut.serial)[0]:
        if other.verdict == Verdict.FAIL and not other.simulated and _came_after(other, result):
            print(
                words("CẢNH BÁO: số sê-ri này không đạt sau đó", "WARNING: this serial has since failed"), other.folder
            )
    if result.due and result.due < datetime.date.today():
        overdue = words(
            "CẢNH BÁO: hạn hiệu chuẩn lại, {due}, đã qua. Đầu đo cần được hiệu chuẩn lại.",
            "WARNING: the due date, {due}, has already passed. The sensor needs a new calibration.",
            due=result.due,
        )
        say(overdue)


def _certificate(folder: Path, issue: Issue) -> list[str]:
    run, result = _passed(folder, issue.reason)
    if result.simulated:
        raise _refusal(
            "lần chạy này là mô phỏng. Để xem bản mẫu, hãy thêm --specimen.",
            "this run is simulated. To see a specimen, add --specimen.",
        )
    issue, number, reports = _next_issue(result, issue), issue.number, folder.resolve().parent
    with locked(reports / names.NUMBERS_LOCK, reports, "dlvn355 issue", wait=30):
        used = list(used_numbers(reports))
        if holder := next((each.folder for each in used if same_name(each.number) == same_name(number)), None):
            raise _refusal(
                "số {number} đã được dùng trong {path}. Hãy chọn số khác.",
                "the number {number} is already used, in {path}. Choose another.",
                number=number,
                path=holder,
            )
        _warn_of_copies(run, used)
        files = dict(zip(names.PAPERS, certificate_and_label(result, issue), strict=True))
        hashes = {name: manifest.digest(data) for name, data in files.items()}
        if issue.replaces:
            files |= _superseded(folder, len(of_kind(result.events, Issued)), issue.replaces)
        issued = Issued(
            number=number,
            approver=issue.approver,
            replaces=issue.replaces,
            papers=hashes,
            reason=issue.reason,
            title=issue.title,
            stamp=issue.stamp,
        )
        commit(folder, files | files_after(run, result, issued))
    _warn(result, reports)
    return list(names.PAPERS)


def run(
    folder: Path | None,
    number: str | None,
    approver: str | None,
    specimen: bool,
    reason: str | None = None,
    title: str | None = None,
    stamp: str | None = None,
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
    with changing(folder, "dlvn355 issue"):
        files = (_specimen if specimen else _certificate)(folder, issue)
    for paper, name in zip((Words("Giấy chứng nhận", "Certificate"), Words("Tem", "Label")), files, strict=True):
        print(f"{paper}: {folder / name}")
