"""`dlvn355 history`: due dates, one sensor's drift, or the runs that relied on a standard."""

import datetime
from pathlib import Path

from harness.archive.due import SOON, by_sensor, due_of, expiring
from harness.archive.past_runs import PastRun, read_runs
from harness.archive.reports_folder import require_reports_folder
from harness.archive.standing import as_registered, out_of_reach
from harness.commands.saved_page import save_page
from harness.errors import refusal
from harness.result.endings import STATES
from harness.system.console import print_table
from harness.words import Words, safe_name, same_name, words

_SIMULATED = "MÔ PHỎNG / SIMULATED"
_OVERDUE = "QUÁ HẠN / OVERDUE"
_GONE = "CHỈ CÒN TRONG SỔ / ONLY IN THE REGISTER"
_MAY_HAVE = "không rõ chuẩn / standards unknown"
_RUN_HEADS = [
    ("Ngày", "Date"),
    ("Biên bản", "Record"),
    ("Kiểu", "Model"),
    ("Số", "Serial"),
    ("Kết luận", "Verdict"),
    ("Hạn", "Due"),
    ("Giấy CN", "Certificate"),
    ("Khách hàng", "Customer"),
    ("Thư mục", "Folder"),
]


def _print(heads: list[tuple[str, str]], rows: list[list[str]]) -> None:
    print_table([*zip(*heads, strict=True), *rows])


def _run_row(run: PastRun, reports: Path) -> list[str]:
    verdict = f"{run.verdict} ({_SIMULATED})" if run.simulated else run.verdict
    due, ended = str(run.due) if run.counts else "-", dict(run.ended)
    certificates = ", ".join(f"{n} ({STATES[ended[n]]})" if n in ended else n for n in run.certificates) or "-"
    place = str(run.folder.relative_to(reports))
    return [str(run.date), run.number, run.model, run.serial, verdict, due, certificates, run.customer, place]


def _due_row(runs: list[PastRun], gone: set[int], today: datetime.date) -> tuple[datetime.date, list[str]]:
    real = [run for run in runs if not run.simulated]
    last = (real or runs)[-1]
    due = due_of(runs)
    state = _SIMULATED if not real else _OVERDUE if due and due < today else ""
    if last.void:
        state = f"{last.certificates[-1]}: {STATES[last.void]}  {state}"
    if id(last) in gone:
        state = f"{state}  {_GONE}".strip()
    return due or datetime.date.max, [last.serial, last.model, str(last.date), last.verdict, str(due or "-"), state]


def _falling_due(runs: list[PastRun], due_rows: list[tuple[datetime.date, list[str]]], today: datetime.date) -> None:
    rows = [
        [str(due), "Đầu đo / sensor", model, serial, "-", ""]
        for due, (serial, model, *_) in due_rows
        if today <= due <= today + SOON
    ]
    for each in expiring(runs, today):
        names = [text or "-" for text in (each.model, each.serial, each.certificate)]
        state = _OVERDUE if each.valid_until < today else ""
        rows.append([str(each.valid_until), each.name or "Chuẩn / standard", *names, state])
    if rows:
        print()
        print(words("Đến hạn trong {n} ngày tới", "Due in the next {n} days", n=SOON.days))
        heads = [("Hạn", "Due"), ("Đối tượng", "Item"), ("Kiểu", "Model"), ("Số", "Serial"), ("Giấy CN", "Certificate")]
        _print([*heads, ("", "")], sorted(rows))


def _due_dates(runs: list[PastRun], gone: list[PastRun]) -> None:
    heads = [("Số", "Serial"), ("Kiểu", "Model"), ("Lần cuối", "Last run"), ("Kết luận", "Verdict"), ("Hạn", "Due")]
    today = datetime.date.today()
    sensors, marked = by_sensor(sorted([*gone, *runs], key=lambda run: run.date)), set(map(id, gone))
    due_rows = sorted(_due_row(each, marked, today) for each in sensors)
    _print([*heads, ("", "")], [row for _, row in due_rows])
    _falling_due(runs, due_rows, today)


def _drift(runs: list[PastRun], reports: Path) -> None:
    from harness.documents import drift  # the other two views need no numpy and no templates

    sensors = by_sensor(runs)
    rows = [row for each in sensors for row in drift.rows(each)]
    if rows:
        print()
        _print(drift.HEADS, rows)
    page, serial = drift.page(sensors, _RUN_HEADS, [_run_row(run, reports) for run in runs]), runs[-1].serial
    path = save_page(page, reports / f"history-{safe_name(serial)}.html")
    print(f"\n{Words('Đồ thị', 'Plot')}: {path}")


def run(serial: str | None, standard: str | None, reports: Path) -> None:
    require_reports_folder(reports)
    runs, damaged = read_runs(reports, serial)
    runs = as_registered(runs, reports)
    for folder, why in damaged.items():
        print(f"{Words('Bỏ qua', 'Skipped')} {folder.relative_to(reports)}: {why}")
    gone = out_of_reach(runs, reports, serial)
    if standard is not None:
        gone = [(run, used) for run, used in gone if not used or any(same_name(each, standard) for each in used)]
        runs = [run for run in runs if any(each.is_called(standard) for each in run.references)]
    if serial is None and standard is None:
        _due_dates(runs, [run for run, _ in gone])
        return
    if not runs and not gone:
        wanted = ", ".join(filter(None, (serial, standard)))
        raise refusal("{p} không có lần chạy nào với '{x}'.", "{p} holds no run with '{x}'.", p=reports, x=wanted)
    rows = [_run_row(run, reports) for run in runs]
    for each, used in gone:
        *cells, place = _run_row(each, reports)
        rows.append([*cells, f"{place}  {_GONE}" + (f" ({_MAY_HAVE})" if standard and not used else "")])
    _print(_RUN_HEADS, sorted(rows, key=lambda row: row[0]))
    if standard is None and runs:
        _drift(runs, reports)
