"""What the register lets `issue` do: which number is free, and which certificate a new one may replace."""

from pathlib import Path

from harness.archive.commit import commit
from harness.archive.folder import changing
from harness.archive.numbers import holders
from harness.archive.past_runs import PastRun
from harness.archive.register import Certificate, Register, Reservation
from harness.archive.standing import certificates_of, run_id, unjournalled
from harness.archive.verify import verified
from harness.commands.entries import files_after
from harness.errors import InputError, Refusal, refusal
from harness.journal.events import Issued, of_kind
from harness.result.result import Result
from harness.system.console import quoted, say
from harness.words import name_key, same_name, words


def no_certificate(vi: str, en: str, **values: object) -> Refusal:
    return refusal(f"Không cấp giấy chứng nhận: {vi}", f"No certificate: {en}", **values)


def require_free(number: str, register: Register, runs: list[PastRun], result: Result) -> None:
    key, run = name_key(number), run_id(result.events)
    taken: list[Certificate | Reservation] = [
        *register.of_kind(Certificate),
        *(each for each in register.of_kind(Reservation) if each.run != run),
    ]
    spellings = {each for each in {each.number for each in taken} if name_key(each) == key}
    if entry := next((each for each in taken if each.number in spellings), None):
        raise no_certificate(
            "số {number} đã được dùng trong {path}. Hãy chọn số khác.",
            "the number {number} is already used, in {path}. Choose another.",
            number=number,
            path=next(iter(holders(entry.number, runs)), register.reports / entry.folder),
        )


def require_not_restored(replaces: str | None, register: Register, runs: list[PastRun], result: Result) -> None:
    """A copy that lies beside its issued original only earns a warning."""
    if not (issued := certificates_of(register, result.events)):
        return
    last, own = issued[-1], {each.number for each in of_kind(result.events, Issued)}
    if last.number not in own and last.number != replaces and not holders(last.number, runs):
        raise no_certificate(
            "theo sổ, lần chạy này đã được cấp số {number} ngày {day}, và thư mục này cũ hơn sổ. Hãy khôi phục bản mới "
            'hơn. Nếu không còn, hãy cấp số mới với --replaces "{number}".',
            "this run was already issued as {number} on {day}, and this folder is behind the register. Restore a later "
            'copy. If there is none, issue it under a new number with --replaces "{number}".',
            number=last.number,
            day=last.day,
        )


def replaceable(number: str, register: Register, result: Result) -> str:
    """The number as its own certificate spells it."""
    dut, key, certificates = result.job.dut, name_key(number), register.of_kind(Certificate)
    if not (named := [each for each in certificates if name_key(each.number) == key]):
        raise no_certificate(
            "sổ không có giấy số {number} để thay thế. Hãy xem các số bằng: dlvn355 register",
            "the register has no certificate {number} to replace. To see the numbers, run: dlvn355 register",
            number=number,
        )
    own = [each for each in named if same_name(each.serial, dut.serial) and same_name(each.model, dut.model)]
    if not own:
        raise no_certificate(
            "giấy số {number} là của đầu đo khác: {model}, {serial}. Hãy kiểm tra --replaces.",
            "certificate {number} is another sensor's: {model}, {serial}. Check --replaces.",
            number=number,
            model=named[0].model or "?",
            serial=named[0].serial or "?",
        )
    return own[0].number


def require_not_replaced(number: str, register: Register) -> None:
    for each in register.of_kind(Certificate):
        if each.replaces and same_name(each.replaces, number):
            raise no_certificate(
                'giấy số {number} đã được thay thế bởi số {later}. Để thay thế giấy đó, hãy ghi --replaces "{later}".',
                'certificate {number} is already replaced by {later}. To replace that one, give --replaces "{later}".',
                number=number,
                later=each.number,
            )


def is_later(number: str | None, own: str, register: Register, result: Result) -> bool:
    """Whether this same run was issued as `number` after `own`, which a restored folder does not know."""
    numbers = [each.number for each in certificates_of(register, result.events)]
    return own in numbers and number in numbers[numbers.index(own) + 1 :]


def tell_the_replaced(folders: list[Path], register: Register) -> None:
    """The register already knows, so a folder that cannot be written to now only stays behind it."""
    for folder in folders:
        try:
            with changing(folder, "dlvn355 issue"):
                saved, result = verified(folder)
                if lacking := unjournalled(register, result.events):
                    commit(folder, files_after(saved, result, *lacking))
        except (Refusal, InputError):
            say(
                words(
                    "CẢNH BÁO: sổ đã ghi việc thay thế, nhưng thư mục cũ thì chưa. Hãy chạy: dlvn355 rebuild {run}",
                    "WARNING: the register shows the replacement, but the old certificate's folder does not. "
                    "Run: dlvn355 rebuild {run}",
                    run=quoted(folder),
                )
            )
