"""Taking a sensor in: the form, and the plan that is shown before the start."""

from collections.abc import Mapping, Sequence
from contextlib import suppress
from pathlib import Path
from typing import Any, NamedTuple

from flask import Blueprint, abort, redirect, render_template, request, url_for
from flask.typing import ResponseReturnValue

from harness.archive.folder import new_folder
from harness.archive.index import one_look
from harness.calibration.start import new_run
from harness.commands import check
from harness.errors import Fault, InputError, Refusal, writing
from harness.formats import bounds
from harness.instruments.registry import drivers_for
from harness.instruments.roles import PowerMeter
from harness.job.library import lookup
from harness.job.model.instruments import MANUAL
from harness.job.model.job import Job
from harness.panel import batch, figures, intake, queue
from harness.panel.bench_pages import start_run
from harness.panel.catalogue import choices
from harness.panel.last_run import LastRun, doubts, last_run
from harness.panel.setup.fields import driver_title
from harness.panel.state import entry, panel
from harness.words import Words, same_name, words

pages = Blueprint("intake", __name__)
_EMPTY = Words("Hãy điền mục này.", "Fill this in.")
_NO_POINT = Words(
    "Bàn đo này không có điểm nào phù hợp với kiểu này. Hãy chọn bàn đo khác, hoặc tự ghi các điểm.",
    "This bench has no point that suits this model. Choose another bench, or give the points yourself.",
)
_BY_HAND = Words(
    "Công việc này được viết tay, nên mẫu này có thể làm mất một phần của nó. Hãy nhờ người viết sửa, hoặc nhận lại.",
    "This job was written by hand, and the form could lose a part of it. Ask its author, or receive the sensor anew.",
)
_FILLED = Words("các mục điền sẵn", "the filled-in fields")
_SAVED = Words("các tệp đã lưu", "any saved uploads")


def _job_folder(name: str) -> Path:
    return entry(panel().workspace / intake.JOBS, name)


def _drivers() -> list[str]:
    """Ours, and the lab's descriptions as a job names them."""
    described = (f"../../{each}" for each in choices(panel().workspace)["driver"])
    return [*drivers_for(PowerMeter), MANUAL, *described]


def _of_the_model(values: intake.Values, *, with_max_power: bool = False) -> dict[str, Any]:
    """What the form shows for the model in hand: the plan that is proposed, and the figures to ask for."""
    workspace, points = panel().workspace, ""
    with suppress(InputError):  # it is shown when the form is sent
        points = batch.proposed_points(workspace, values)
    model = values.get("dut.model", "")
    known = lookup.look_up(model, workspace) if model and "dut.sensor" not in values else None
    asked = figures.asked(known, with_max_power=with_max_power) if known else {}
    lacks = bool(known and (known.missing or figures.has_too_few_bands(known)))
    return {"points": points, "figures": asked, "lacks": lacks, "model": model}


def _last_of_the_batch() -> intake.Values:
    return intake.values_of(_job_folder(after)) if (after := request.values.get("after")) else {}


def _form(
    values: intake.Values,
    mistakes: Mapping[str, Sequence[Words | Fault]],
    name: str | None,
    first_serial: str = "",
    **more: Any,
) -> str:
    workspace, about = panel().workspace, _of_the_model(values, with_max_power="figure.max_power" in mistakes)
    typed = {key: request.form[key] for key in about["figures"] if key in request.form}
    return render_template(
        "intake.html",
        values={intake.POINTS: about["points"]} | about["figures"] | typed | values,
        mistakes=mistakes,
        name=name,
        about=about,
        after=request.values.get("after", ""),
        from_the_label=batch.on_its_label(_last_of_the_batch(), values),
        next_number=batch.record_number(workspace, values),
        models=lookup.models(workspace),
        choices=choices(workspace),
        drivers={each: driver_title(each.rpartition("/")[2]) for each in _drivers()},
        most=bounds.FILE_BYTES,
        first_serial=first_serial,
        of_the_sensor=[key for key in (*intake.OF_THE_SENSOR, *intake.UPLOADS) if key not in intake.PLAN],
        of_the_model=batch.OF_THE_MODEL,
        **more,
    )


def _to_change(name: str) -> Path:
    if not intake.is_from_the_form(folder := _job_folder(name)):
        raise Refusal(_BY_HAND)
    return folder


class Shown(NamedTuple):
    """A sound job, with all that a person must see before it starts."""

    job: Job
    doubts: list[Words]
    warnings: list[Words]
    digest: str


def _shown(folder: Path) -> Shown:
    inputs = new_run(folder / intake.JOB).inputs
    with one_look():
        doubted = [*doubts(panel().workspace, inputs.job), *batch.twins(panel().workspace, folder, inputs.job)]
    warnings = list(check.warnings(inputs.job))
    return Shown(inputs.job, doubted, warnings, intake.digest(inputs, doubted + warnings))


@pages.app_template_global()
def the_queue() -> queue.Queue:
    return queue.queue(panel().workspace)


@pages.get("/receive")
def receive() -> ResponseReturnValue:
    """`after` is the job that was just added: its batch goes on."""
    if not (last := _last_of_the_batch()):
        return form()
    alike = [each for each in queue.received(panel().workspace) if each.customer == last.get("record.customer")]
    added = None
    with suppress(InputError):
        added = _shown(_job_folder(request.args["after"]))
    return _form(batch.next_values(last), {}, None, queued=alike, added=added, check=check)


@pages.get("/proposal")
def proposal() -> ResponseReturnValue:
    return _of_the_model(_typed(None))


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
        return _form(intake.values_of(_to_change(name)), {}, name)
    return _form(batch.first_values(panel().workspace) | {"dut.serial": request.args.get("serial", "")}, {}, None)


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
    values = {key: text for key in intake.KEYS if (text := request.values.get(key, "").replace("\r\n", "\n").strip())}
    offered, held = choices(panel().workspace), intake.values_of(_job_folder(name)) if name else {}
    allowed = {key: offered[kind] for key, kind in intake.CHOSEN.items()} | {"dut.meter.driver": _drivers()}
    allowed |= {key: [held.get(key, "")] for key in intake.UPLOADS}
    return {key: text for key, text in values.items() if key not in allowed or text in allowed[key]}


def _complete(values: intake.Values, folder: Path) -> intake.Mistakes:
    """Adds the plan, unless the person has made their own. Returns what stands in its way."""
    workspace = panel().workspace
    if "dut.model" not in values or "bench" not in values:
        return {}
    if "dut.sensor" not in values and (lacking := figures.keep(workspace, values["dut.model"], request.form)):
        return dict(lacking)
    if "plan" in values or values.get(intake.POINTS, "").split() not in ([], request.form.get("proposed", "").split()):
        return {}
    values.pop(intake.POINTS, None)
    if "dut.sensor" not in values and figures.has_too_few_bands(lookup.look_up(values["dut.model"], workspace)):
        return {"figure.swr": [figures.CURES["swr"]]}  # or the proposal would leave out most of its range
    try:
        points = batch.proposed_points(workspace, values)
    except InputError as error:
        return intake.mistakes(workspace, folder, values, error.faults[:30])
    values |= {intake.POINTS: points} if points else {}
    return {} if points else {intake.POINTS: [_NO_POINT]}


@pages.post("/receive")
@pages.post("/new")
@pages.post("/jobs/<name>/edit")
def save(name: str | None = None) -> ResponseReturnValue:
    saved_for = intake.values_of(_to_change(name)).get("dut.serial", "") if name else ""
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
    with panel().one_at_a_time:
        if "record.number" not in values and (number := batch.record_number(workspace, values)):
            values["record.number"] = number
        titles = (values.get(key, "new") for key in ("record.number", "dut.serial"))
        of_the_batch = batch.mistakes(workspace, _last_of_the_batch(), values)
        folder = _job_folder(name) if name else new_folder(workspace / intake.JOBS, *titles)
        mistakes = _complete(values, folder) | of_the_batch
        intake.save(workspace, folder, values, uploads)
    values |= {key: text for key, text in intake.values_of(folder).items() if key in intake.UPLOADS}
    mistakes |= {key: [_EMPTY] for key in intake.required(workspace, values) if key not in values}
    if notices := [_withdrawn(what, last) for what, last in ((_FILLED, former), (_SAVED, owner)) if last]:
        mistakes[""] = notices
    if not mistakes:
        try:
            shown = _shown(folder)
        except InputError as error:
            mistakes = intake.mistakes(workspace, folder, values, error.faults[:30])
    if mistakes:
        return _form(values, mistakes, folder.name, first_serial), 422
    with writing(folder):
        (folder / intake.SHOWN).write_text(shown.digest, encoding="ascii")  # either page now shows it
    if request.form.get("then") == "next" and not first_serial:
        return redirect(url_for(".receive", after=folder.name), 303)
    return redirect(url_for(".plan", name=folder.name, first_serial=first_serial or None), 303)


@pages.get("/jobs/<name>")
def plan(name: str) -> ResponseReturnValue:
    folder = _job_folder(name)
    try:
        shown = _shown(folder)
    except InputError as error:
        if not intake.is_from_the_form(folder):
            raise
        workspace, values = panel().workspace, intake.values_of(folder)
        empty = {key: [_EMPTY] for key in intake.required(workspace, values) if key not in values}
        return _form(values, empty or intake.mistakes(workspace, folder, values, error.faults[:30]), name)
    if intake.is_from_the_form(folder) and not (folder / intake.SHOWN).exists():  # the form itself refused it
        values = intake.values_of(folder)
        if refused := batch.mistakes(panel().workspace, {}, values):
            return _form(values, refused, name)
    return render_template("plan.html", name=name, job=shown.job, check=check, shown=shown)


@pages.post("/jobs/<name>")
def start(name: str) -> ResponseReturnValue:
    """From the queue there is no digest, and the one that was kept when the job was saved stands in."""
    folder = _job_folder(name)
    with suppress(InputError, OSError):
        seen = request.form.get("digest") or (folder / intake.SHOWN).read_text("ascii", "replace")
        if seen == _shown(folder).digest:
            return start_run(f"--job={folder / intake.JOB}", name)
    return redirect(url_for(".plan", name=name, changed=1), 303)
