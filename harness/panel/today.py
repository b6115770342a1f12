"""The front page: what waits to be done, what falls due, and the latest runs."""

import datetime

from flask import render_template, request

from harness.archive.due import SOON, by_sensor, due_of, expiring
from harness.archive.index import one_look
from harness.archive.past_runs import PastRun, read_runs
from harness.archive.standing import as_registered
from harness.panel.catalogue import choices, is_simulated
from harness.panel.queue import queue
from harness.panel.search import matches
from harness.panel.state import panel
from harness.result.endings import STATES

_LATEST = 15
_LISTED = 100


def _due(runs: list[PastRun], today: datetime.date) -> list[tuple[datetime.date, PastRun]]:
    """Nearest to today first, so that sensors which never came back do not hide the others."""
    dues, soon = ((due_of(each), each[-1]) for each in by_sensor(runs)), today + SOON
    return sorted(((day, run) for day, run in dues if day and day <= soon), key=lambda each: abs(each[0] - today))


def _has_own_bench() -> bool:
    workspace = panel().workspace
    return not all(is_simulated(workspace / each) for each in choices(workspace)["bench"])


@one_look()  # the queue asks about the same folders
def page() -> str:
    runs, unfinished = read_runs(panel().reports)
    runs = as_registered(runs, panel().reports)
    today, wanted = datetime.date.today(), request.args.get("find", "").strip()
    found = [run for run in runs if matches(wanted, run.serial, run.model, run.number, run.customer, *run.certificates)]
    due, waiting = _due(runs, today), queue(panel().workspace, runs)
    queued = {each.folder for each in waiting.items}
    return render_template(
        "front.html",
        today=today,
        wanted=wanted,
        is_new=all(run.simulated for run in runs) and not _has_own_bench(),
        runs=sorted(found, key=lambda run: run.folder.name, reverse=True)[: _LISTED if wanted else _LATEST],
        found=len(found),
        states=STATES,
        waiting=waiting,
        damaged={folder: why for folder, why in unfinished.items() if folder not in queued},
        due=due[:_LISTED],
        more_due=len(due[_LISTED:]),
        expiring=expiring(runs, today),
    )
