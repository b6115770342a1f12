"""Taking a sensor in: the form, and the plan that is shown before the start."""

from pathlib import Path

from flask import Blueprint, abort, redirect, render_template, request, url_for
from flask.typing import ResponseReturnValue

from harness.archive.folder import new_folder
from harness.calibration.start import new_run
from harness.commands import check
from harness.errors import InputError, writing
from harness.formats import bounds
from harness.instruments.registry import drivers_for
from harness.instruments.roles import PowerMeter
from harness.job.model.instruments import MANUAL
from harness.panel import intake, queue
from harness.panel.bench_pages import start_run
from harness.panel.catalogue import choices
from harness.panel.last_run import LastRun, doubts, last_run
from harness.panel.state import entry, panel
from harness.words import Words, same_name, words

pages = Blueprint("intake", __name__)
_EMPTY = Words("Hãy điền mục này.", "Fill this in.")
_FILLED = Words("các mục điền sẵn", "the filled-in fields")
_SAVED = Words("các tệp đã lưu", "any saved uploads")


def with_places(error: InputError) -> list[Words]:
    return [words("{at}: {why}", "{at}: {why}", at=each.place, why=each.message) for each in error.faults[:20]]


def _job_folder(name: str) -> Path:
    return entry(panel().workspace / intake.JOBS, name)


def _drivers() -> list[str]:
    """Ours, and the lab's descriptions as a job names them."""
    described = (f"../../{each}" for each in choices(panel().workspace)["driver"])
    return [*drivers_for(PowerMeter), MANUAL, *described]


def _form(values: intake.Values, mistakes: dict[str, list[Words]], name: str | None, first_serial: str = "") -> str:
    offered = choices(panel().workspace)
    return render_template(
        "intake.html",
        values=values,
        mistakes=mistakes,
        name=name,
        choices=offered,
        drivers=_drivers(),
        most=bounds.FILE_BYTES,
        first_serial=first_serial,
        of_the_sensor=(*intake.OF_THE_SENSOR, *intake.UPLOADS),
    )


@pages.app_template_global()
def the_queue() -> queue.Queue:
    return queue.queue(panel().workspace)


@pages.get("/receive")
def receive() -> ResponseReturnValue:
    return form()


def _waiting(name: str) -> queue.Item:
    is_running = panel().is_busy and panel().job_name == name
    waiting = (each for each in queue.received(panel().workspace) if each.folder.name == name and not is_running)
    return next(waiting, None) or abort(404)


@pages.get("/jobs/<name>/remove")
def removal(name: str) -> ResponseReturnValue:
    return render_template("removal.html", item=_waiting(name))


@pages.post("/jobs/<name>/remove")
def remove(name: str) -> ResponseReturnValue:
    """It is only moved aside, as it may hold the one copy of an upload."""
    with panel().one_at_a_time, writing(folder := _waiting(name).folder):
        folder.rename(new_folder(folder.parent / intake.REMOVED) / name)
    return redirect(url_for("page.runs.front"), 303)


@pages.get("/new")
@pages.get("/jobs/<name>/edit")
def form(name: str | None = None) -> ResponseReturnValue:
    if name:
        return _form(intake.values_of(_job_folder(name)), {}, name)
    return _form(intake.from_last_job(panel().workspace) | {"dut.serial": request.args.get("serial", "")}, {}, None)


@pages.get("/known")
def known() -> ResponseReturnValue:
    if not (last := last_run(panel().workspace, request.args["serial"])):
        return {"values": {}, "last": ""}
    return {"values": last.values, "last": render_template("last_run.html", run=last.run, job=last.job)}


def _is_replaced(serial: str) -> bool:
    return bool(serial) and not same_name(serial, request.form.get("dut.serial", ""))


def _another_sensor(former: str) -> LastRun | None:
    """The last run of the serial that the form held before, if it now holds another."""
    return last_run(panel().workspace, former) if _is_replaced(former) else None


def _withdrawn(what: Words, last: LastRun) -> Words:
    return words(
        "Số sê-ri đã đổi, nên {what} của {serial} không được dùng nữa. Hãy điền cho đầu đo này.",
        "The serial has changed, so {what} that came from {serial} are not used. Give this sensor's.",
        what=what,
        serial=last.run.serial,
    )


def _typed(name: str | None) -> intake.Values:
    """A file is named only by a choice that was offered, or by an upload that this job already holds."""
    values = {key: text for key in intake.KEYS if (text := request.form.get(key, "").strip())}
    offered, held = choices(panel().workspace), intake.values_of(_job_folder(name)) if name else {}
    allowed = {key: offered[kind] for key, kind in intake.CHOSEN.items()} | {"dut.meter.driver": _drivers()}
    allowed |= {key: [held.get(key, "")] for key in intake.UPLOADS}
    return {key: text for key, text in values.items() if key not in allowed or text in allowed[key]}


@pages.post("/new")
@pages.post("/jobs/<name>/edit")
def save(name: str | None = None) -> ResponseReturnValue:
    saved_for = intake.values_of(_job_folder(name)).get("dut.serial", "") if name else ""
    filled_for = request.form.get("filled_for", "")
    # A slip of the finger and another sensor look alike, so what was typed stays, and the plan says so.
    first_serial = next(filter(_is_replaced, (request.form.get("first_serial", ""), saved_for, filled_for)), "")
    if owner := _another_sensor(saved_for):
        name = None  # that sensor keeps its job, and its uploads
    workspace, values = panel().workspace, _typed(name)
    if former := _another_sensor(filled_for):  # sent before the page could empty them
        values = dict(values.items() - former.values.items())
    files = {key: request.files.get(f"{key}.file") for key in intake.UPLOADS}
    uploads = {key: intake.Upload(file.filename, file.read()) for key, file in files.items() if file and file.filename}
    titles = (values.get(key, "new") for key in ("record.number", "dut.serial"))
    folder = _job_folder(name) if name else new_folder(workspace / intake.JOBS, *titles)
    intake.save(workspace, folder, values, uploads)
    values |= {key: text for key, text in intake.values_of(folder).items() if key in intake.UPLOADS}
    mistakes = {key: [_EMPTY] for key in intake.required(workspace, values) if key not in values}
    if notices := [_withdrawn(what, last) for what, last in ((_FILLED, former), (_SAVED, owner)) if last]:
        mistakes[""] = notices
    if not mistakes:
        try:
            new_run(folder / intake.JOB)
        except InputError as error:
            mistakes = intake.mistakes(workspace, folder, values, error.faults[:30])
    if mistakes:
        return _form(values, mistakes, folder.name, first_serial), 422
    return redirect(url_for(".plan", name=folder.name, first_serial=first_serial or None), 303)


@pages.get("/jobs/<name>")
def plan(name: str) -> ResponseReturnValue:
    inputs = new_run(_job_folder(name) / intake.JOB).inputs
    doubted = doubts(panel().workspace, inputs.job)
    return render_template(
        "plan.html", name=name, job=inputs.job, check=check, doubts=doubted, digest=intake.digest(inputs)
    )


@pages.post("/jobs/<name>")
def start(name: str) -> ResponseReturnValue:
    job = _job_folder(name) / intake.JOB
    if request.form["digest"] != intake.digest(new_run(job).inputs):
        return redirect(url_for(".plan", name=name, changed=1), 303)
    return start_run(f"--job={job}", name)
