"""The front page, and a run afterwards: its verdict, its papers, and what may still be done with it."""

from collections.abc import Callable
from functools import partial, reduce
from pathlib import Path

from flask import Blueprint, abort, redirect, render_template, request, send_file, url_for
from flask.typing import ResponseReturnValue

from harness.archive import later_rules, names
from harness.archive.folder import read_undisturbed
from harness.archive.standing import standing
from harness.archive.verify import verified
from harness.commands import amend, issue
from harness.errors import Refusal
from harness.job.model.administrative import AMENDABLE
from harness.journal.events import Issued, SittingBegun, Stopped, last_of, of_kind
from harness.panel import today
from harness.panel.bench_pages import start_run
from harness.panel.intake import job_of
from harness.panel.plots import plots
from harness.panel.state import entry, panel
from harness.result.endings import last_ending
from harness.system.console import collected_messages
from harness.words import Words

pages = Blueprint("runs", __name__)
_INSIDE = "|"  # no name on Windows holds it
_PAPERS = (names.CERTIFICATE, names.LABEL, names.STICKER, names.CERTIFICATE_XML)
_SERVED = (names.RECORD, *_PAPERS, *(f"specimen-{name}" for name in _PAPERS), names.WORKBOOK)
# The record is one file with its own styles and scripts. It may fetch and send nothing.
_RECORD_POLICY = (
    "default-src 'none'; style-src 'unsafe-inline'; script-src 'unsafe-inline'; img-src data:; font-src data:"
)


@pages.get("/")
def front() -> ResponseReturnValue:
    return today.page()


def _folder(name: str) -> Path:
    return reduce(entry, name.split(_INSIDE), panel().reports)


@pages.app_template_global()
def run_name(folder: Path) -> str:
    """A run's place in the reports folder, as one part of an address."""
    reports = panel().reports
    return _INSIDE.join(folder.relative_to(reports if folder.is_relative_to(reports) else reports.resolve()).parts)


def _page(folder: Path, said: list[Words]) -> ResponseReturnValue:
    child = panel().child
    if child and child.folder == folder and panel().is_busy:
        return redirect(url_for("page.bench.show"))
    log = child.log if child and child.folder == folder else ""
    try:
        saved, result = read_undisturbed(folder, partial(verified, folder))
    except Refusal as error:
        return render_template("trouble.html", texts=[*said, error.words], resumable=run_name(folder), log=log)
    events, issued = result.events, last_of(result.events, Issued)
    known, about_register = standing(folder, events)
    return render_template(
        "run.html",
        name=run_name(folder),
        result=result,
        amendable=AMENDABLE,
        job_name=None if result.is_final else job_of(panel().workspace, folder),
        said=[*said, *about_register, *filter(None, [later_rules.warning(saved, result)])],
        stops=[each.words for each in of_kind(events[of_kind(events, SittingBegun)[-1].n :], Stopped)],
        issued=issued,
        ended=last_ending(known),
        stands=issued and not result.amendments_since_issue,
        files=[name for name in _SERVED if (folder / name).is_file()],
        plots=plots(folder, result.figures),
    )


@pages.get("/runs/<name>")
def show(name: str) -> ResponseReturnValue:
    return _page(_folder(name), [])


@pages.get("/runs/<name>/<file>")
def paper(name: str, file: str) -> ResponseReturnValue:
    if file not in _SERVED:
        abort(404)
    response = send_file(entry(_folder(name), file), as_attachment=file.endswith((".xml", ".xlsx")))
    if file == names.RECORD:
        response.headers["Content-Security-Policy"] = _RECORD_POLICY
    return response


def _paperwork(folder: Path, command: Callable[[], object]) -> ResponseReturnValue:
    with panel().one_at_a_time, collected_messages() as said:
        try:
            command()
        except Refusal as refusal:
            said.append(refusal.words)
    if said or request.form["action"] == "specimen":  # what was typed stays, for the next try or the real issue
        return _page(folder, said)
    return redirect(url_for(".show", name=run_name(folder)), 303)


@pages.post("/runs/<name>")
def act(name: str) -> ResponseReturnValue:
    folder, form = _folder(name), request.form
    if form["action"] == "resume":
        return start_run(f"--resume={folder}")
    if form["action"] == "amend":
        field = form["field"] if form["field"] in AMENDABLE else ""
        return _paperwork(folder, partial(amend.apply, folder, form["by"], form["why"], [f"{field}={form['value']}"]))
    given = {key: form.get(key, "").strip() or None for key in ("number", "approver", "reason", "title", "stamp")}
    return _paperwork(folder, partial(issue.run, folder, specimen=form["action"] != "issue", **given))
