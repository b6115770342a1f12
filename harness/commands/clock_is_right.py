"""`dlvn355 clock-is-right`: a person vouches for this PC's clock against records that are dated later."""

from pathlib import Path

from harness.archive.clock import excuse_later_records
from harness.archive.reports_folder import require_reports_folder
from harness.commands.entries import typed
from harness.system.console import say
from harness.words import Words, words


def run(by: str, reports: Path) -> None:
    require_reports_folder(reports)
    excused = excuse_later_records(reports, typed("--by", by))
    for each in excused:
        time = f"{each.time:%d/%m/%Y %H:%M}"
        say(words("Thời điểm sai: {t}, {p}", "Wrongly dated: {t}, {p}", t=time, p=each.place))
    if not excused:
        say(Words("Không có hồ sơ nào muộn hơn đồng hồ máy này.", "No record is later than this PC's clock."))
