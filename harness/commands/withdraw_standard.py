"""`dlvn355 withdraw --standard`: condemns a standard or a piece of equipment, and lists whom to call."""

from pathlib import Path

from harness.archive.condemned import Recall, condemn, has_served
from harness.archive.past_runs import PastRun
from harness.errors import refusal
from harness.formats import quantities
from harness.system.console import print_table, say
from harness.words import Words, words

_HEADS = [
    ("Khách hàng", "Giấy chứng nhận", "Đầu đo", "Ngày", "Thư mục"),
    ("Customer", "Certificate", "Sensor", "Date", "Folder"),
]


def _row(number: str, run: PastRun) -> list[str]:
    return [run.customer, number, f"{run.model} {run.serial}", str(run.date), str(run.folder)]


def _section(title: Words, rows: list[list[str]]) -> None:
    if rows:
        print()
        say(title)
        print_table([*_HEADS, *sorted(rows)])


def _show(found: Recall) -> None:
    if not found.issued:
        say(Words("Không thấy giấy chứng nhận nào còn dựa vào nó.", "No standing certificate is seen to rely on it."))
    _section(
        Words(
            "Hãy gọi các khách hàng sau. Mỗi giấy vẫn còn giá trị đến khi được thu hồi bằng: dlvn355 withdraw RUN",
            "Call these customers. Each certificate stands until you withdraw it with: dlvn355 withdraw RUN",
        ),
        [_row(*each) for each in found.issued],
    )
    _section(
        Words("Các lần chạy sau không còn được cấp giấy. Hãy đo lại.", "These can no longer be issued. Measure again."),
        [_row("-", run) for run in found.not_issued],
    )
    _section(
        Words(
            "Không đọc được thư mục của các giấy sau. Hãy tự kiểm tra chúng có dựa vào nó không.",
            "The folders of these certificates cannot be read. Check for yourself whether they relied on it.",
        ),
        [[e.customer, e.number, f"{e.model} {e.serial}", str(e.day), e.folder] for e in found.out_of_reach],
    )
    if found.recertified:
        say(
            words(
                "CẢNH BÁO: {n} lần chạy dùng nó theo một giấy chứng nhận có 'valid_from' muộn hơn, và lệnh cấm dừng ở "
                "giấy đó. Nếu chúng cũng đáng ngờ, hãy chạy lại lệnh này với --since là ngày 'valid_from' đó.",
                "WARNING: {n} runs used it under a certificate with a later 'valid_from', at which the ban ends. "
                "If they are in doubt too, give this command again with that 'valid_from' as --since.",
                n=len(found.recertified),
            )
        )
    for folder, why in found.damaged.items():
        say(words("Chưa xét {path}: {why}", "Not looked at: {path}: {why}", path=folder, why=why))


def run(standard: str, since: str, by: str, reason: str, reports: Path) -> None:
    try:
        day = quantities.day(since)
    except quantities.BadValue as error:
        raise refusal("--since: {why}", "--since: {why}", why=error.words) from None
    found = condemn(reports, standard, day, by, reason)
    say(words("{serial} bị cấm dùng từ {day}.", "{serial} is condemned since {day}.", serial=standard, day=day))
    if not has_served(reports, standard):
        say(
            words(
                "CẢNH BÁO: không lần chạy nào trong {path} đã dùng {serial}. Hãy kiểm tra số sê-ri và --reports.",
                "WARNING: no run in {path} has used {serial}. Check the serial, and --reports.",
                path=reports,
                serial=standard,
            )
        )
    _show(found)
