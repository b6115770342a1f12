"""`dlvn355 history`: due dates, one sensor's drift, or the runs that relied on a standard."""

import datetime
import os
import tempfile
from collections import defaultdict
from contextlib import suppress
from pathlib import Path

from harness.archive.past_runs import PastRun, Reference, read_runs, same_name
from harness.console import print_table
from harness.errors import Refusal, cannot_write
from harness.patience import patiently
from harness.words import Words, safe_name, words

_SIMULATED = "MÔ PHỎNG / SIMULATED"
_OVERDUE = "QUÁ HẠN / OVERDUE"
_SOON = datetime.timedelta(days=60)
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


def _run_row(run: PastRun) -> list[str]:
    verdict = f"{run.verdict} ({_SIMULATED})" if run.simulated else run.verdict
    due, certificates = str(run.due) if run.counts else "-", ", ".join(run.certificates) or "-"
    return [str(run.date), run.number, run.model, run.serial, verdict, due, certificates, run.customer, run.folder.name]


def _by_sensor(runs: list[PastRun]) -> list[list[PastRun]]:
    """Two makers may use one serial."""
    sensors = defaultdict(list)
    for run in runs:
        sensors[same_name(run.model), same_name(run.serial)].append(run)
    return list(sensors.values())


def _standing(runs: list[PastRun], today: datetime.date) -> tuple[datetime.date, list[str]]:
    """An invalid or incomplete run leaves the old mark in place; a failed one removes it."""
    real = [run for run in runs if not run.simulated]
    last = (real or runs)[-1]
    due = next((run.due for run in reversed(real) if run.verdict in ("pass", "fail")), None)
    state = _SIMULATED if not real else _OVERDUE if due and due < today else ""
    return due or datetime.date.max, [last.serial, last.model, str(last.date), last.verdict, str(due or "-"), state]


def _latest_certificates(runs: list[PastRun]) -> list[Reference]:
    """One for each of the lab's standards and pieces of equipment."""
    latest = {}
    known = {each for run in runs if not run.simulated for each in run.references}
    for each in sorted(known, key=lambda each: (each.valid_until, each)):
        latest[same_name(each.model), same_name(each.serial or each.name)] = each
    return list(latest.values())


def _falling_due(runs: list[PastRun], standings: list[tuple[datetime.date, list[str]]], today: datetime.date) -> None:
    """A certificate that lapsed long ago is left out: its item is no longer in use."""
    rows = [
        [str(due), "Đầu đo / sensor", model, serial, "-", ""]
        for due, (serial, model, *_) in standings
        if today <= due <= today + _SOON
    ]
    for each in _latest_certificates(runs):
        if abs(each.valid_until - today) <= _SOON:
            names = [text or "-" for text in (each.model, each.serial, each.certificate)]
            state = _OVERDUE if each.valid_until < today else ""
            rows.append([str(each.valid_until), each.name or "Chuẩn / standard", *names, state])
    if rows:
        print()
        print(words("Đến hạn trong {n} ngày tới", "Due in the next {n} days", n=_SOON.days))
        heads = [("Hạn", "Due"), ("Đối tượng", "Item"), ("Kiểu", "Model"), ("Số", "Serial"), ("Giấy CN", "Certificate")]
        _print([*heads, ("", "")], sorted(rows))


def _due_dates(runs: list[PastRun]) -> None:
    heads = [("Số", "Serial"), ("Kiểu", "Model"), ("Lần cuối", "Last run"), ("Kết luận", "Verdict"), ("Hạn", "Due")]
    today = datetime.date.today()
    standings = sorted(_standing(each, today) for each in _by_sensor(runs))
    _print([*heads, ("", "")], [row for _, row in standings])
    _falling_due(runs, standings, today)


def _drift(runs: list[PastRun], reports: Path) -> None:
    from harness.documents import drift  # the other two views need no numpy and no templates

    sensors = _by_sensor(runs)
    rows = [row for each in sensors for row in drift.rows(each)]
    if rows:
        print()
        _print(drift.HEADS, rows)
    page, serial = drift.page(sensors, _RUN_HEADS, [_run_row(run) for run in runs]), runs[-1].serial
    name = f"history-{safe_name(serial)}.html"
    try:
        path = _save(page, reports / name)
    except OSError:  # an archive on read-only media
        try:
            path = _save(page, Path(tempfile.mkdtemp(prefix="dlvn355-"), name))
        except OSError as error:
            raise cannot_write(error, reports / name) from None
    print(f"\n{Words('Đồ thị', 'Plot')}: {path}")


def _save(page: str, path: Path) -> Path:
    unfinished = path.with_name(f".{path.name}.{os.urandom(4).hex()}")  # another PC may be writing the same page
    try:
        unfinished.write_text(page, encoding="utf-8")
        patiently(lambda: unfinished.replace(path))
    finally:
        with suppress(OSError):
            unfinished.unlink()
    return path


def run(serial: str | None, standard: str | None, reports: Path) -> None:
    if not reports.is_dir():
        raise Refusal(
            words("Không có thư mục {p}. Hãy dùng --reports.", "There is no folder {p}. Use --reports.", p=reports)
        )
    runs, damaged = read_runs(reports, serial)
    for folder, why in damaged.items():
        print(f"{Words('Bỏ qua', 'Skipped')} {folder.name}: {why}")
    if standard is not None:
        runs = [run for run in runs if any(each.is_called(standard) for each in run.references)]
    if serial is None and standard is None:
        _due_dates(runs)
        return
    if not runs:
        wanted = ", ".join(filter(None, (serial, standard)))
        raise Refusal(
            words("{p} không có lần chạy nào với '{x}'.", "{p} holds no run with '{x}'.", p=reports, x=wanted)
        )
    _print(_RUN_HEADS, [_run_row(run) for run in runs])
    if standard is None:
        _drift(runs, reports)
