"""At the bench: the question that waits, the answer to it, and Stop."""

from flask import Blueprint, abort, redirect, render_template, request, url_for
from flask.typing import ResponseReturnValue

from harness.errors import InputError, Refusal
from harness.formats import bounds
from harness.panel.child import Child
from harness.panel.plots import plots
from harness.panel.state import panel
from harness.words import Words
from harness.workspace import DEMO_JOB, shipped

pages = Blueprint("bench", __name__)
_LONGEST_WAIT = 5.0  # s
_STOPPED_AT_ONCE = Words("Đã dừng trước khi bắt đầu đo.", "It was stopped before it began to measure.")


def start_run(argument: str, job_name: str | None = None) -> ResponseReturnValue:
    panel().start(argument, job_name)
    return redirect(url_for("page.bench.show"), 303)


def _child() -> Child:
    return panel().child or abort(404)


@pages.post("/rehearse")
def rehearse() -> ResponseReturnValue:
    """The shipped demo, as a lab may have pointed its own copy at real instruments."""
    return start_run(f"--job={shipped() / DEMO_JOB}")


@pages.get("/bench")
def show() -> ResponseReturnValue:
    child = panel().child
    if not child:
        return redirect(url_for("page.runs.front"))
    if not child.has_ended:
        return render_template("bench.html")
    if child.folder:
        return redirect(url_for("page.runs.show", name=child.folder.name))
    texts, log = ([_STOPPED_AT_ONCE], "") if child.is_stopping else ([], child.log)
    return render_template("trouble.html", texts=texts, log=log, job_name=panel().job_name)


@pages.get("/bench/state")
def state() -> ResponseReturnValue:
    """Waits for something newer than the page has."""
    child, seen = _child(), request.args.get("after", type=int)
    with child.changed:
        child.changed.wait_for(lambda: child.version != seen or child.has_ended, _LONGEST_WAIT)
        question = child.question
        return {
            "version": child.version,
            "ended": child.has_ended,
            "rf": child.status["rf"],
            "ticket": question and question.ticket,
            "status": render_template("status.html", child=child),
            "main": render_template("question.html", child=child, question=question),
        }


@pages.get("/bench/plots")
def so_far() -> ResponseReturnValue:
    try:
        return "".join(plots(folder)) if (folder := _child().folder) else ""
    except (OSError, Refusal, InputError):  # the run is writing; the page asks again
        return "", 503


@pages.post("/bench/answer")
def answer() -> ResponseReturnValue:
    taken = _child().answer(request.form["ticket"], request.form.get("answer", "")[: bounds.TEXT_LENGTH])
    return "", 204 if taken else 409


@pages.post("/bench/stop")
def stop() -> ResponseReturnValue:
    _child().stop()
    return redirect(url_for("page.bench.show"), 303)


@pages.post("/bench/switched-off")
def switched_off() -> ResponseReturnValue:
    panel().clear_alarm()
    return redirect(url_for("page.runs.front"), 303)
