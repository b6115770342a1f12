"""At the bench: the question that waits, the answer to it, and Stop."""

from flask import Blueprint, abort, redirect, render_template, request, url_for
from flask.typing import ResponseReturnValue

from harness.errors import InputError, Refusal
from harness.formats import bounds
from harness.operator.questions import WORDING
from harness.panel import screens
from harness.panel.child import Child, Question
from harness.panel.plots import plots
from harness.panel.state import panel
from harness.words import Words
from harness.workspace import DEMO_JOB, shipped

pages = Blueprint("bench", __name__)
_LONGEST_WAIT = 5.0  # s
_SILENT_GENERATOR = Words(
    "Máy tạo sóng không trả lời. Hãy bật nguồn, kiểm tra cáp nối tới máy tính, rồi tiếp tục lần chạy. "
    "Nếu vẫn vậy, hãy kiểm tra địa chỉ của nó trong bàn đo.",
    "The generator does not answer. Switch it on, check its cable to this PC, then resume the run. "
    "If that does not help, check its address in the bench.",
)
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
    if panel().trial:
        return redirect(url_for("page.trial.findings"))
    if child.folder and child.status.get("generator_is_silent"):
        return render_template("trouble.html", texts=[_SILENT_GENERATOR], resumable=child.folder.name)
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
            "main": _asked(child, question),
        }


def _bench_of(child: Child, question: Question) -> screens.Bench:
    return question.facts["bench"], child.status.get("simulated", False)


def _asked(child: Child, question: Question | None) -> str:
    if not (question and _shares_a_screen(question)):
        return render_template("question.html", child=child, question=question)
    rows = [(key, WORDING[key][0], screens.sound_answer(key)) for key in question.facts["screen"]]
    proposals = panel().last_answers.proposals(_bench_of(child, question))
    return render_template("screen.html", child=child, question=question, rows=rows, proposals=proposals)


def _shares_a_screen(question: Question) -> bool:
    """A lone yes or no has its two buttons."""
    keys = question.facts.get("screen", [])
    return len(keys) > 1 or not all(map(screens.sound_answer, keys))


@pages.get("/bench/plots")
def so_far() -> ResponseReturnValue:
    try:
        return "".join(plots(folder)) if (folder := _child().folder) else ""
    except (OSError, Refusal, InputError):  # the run is writing; the page asks again
        return "", 503


@pages.post("/bench/answer")
def answer() -> ResponseReturnValue:
    child, ticket = _child(), request.form["ticket"]
    question = child.question
    if not question or question.ticket != ticket:
        return "", 409
    if "answer" in request.form or not _shares_a_screen(question):
        return "", 204 if child.answer(ticket, request.form.get("answer", "")[: bounds.TEXT_LENGTH]) else 409
    typed = screens.typed_on(question.facts["screen"], request.form)
    mistakes = screens.mistakes_in(typed)
    with child.changed:
        if not child.answer_screen(question, typed, mistakes):
            return "", 422 if mistakes else 409
        panel().last_answers.keep(_bench_of(child, question), typed, closes_a_run=question.facts["moment"] == "end")
    return "", 204


@pages.post("/bench/stop")
def stop() -> ResponseReturnValue:
    _child().stop()
    return redirect(url_for("page.bench.show"), 303)


@pages.post("/bench/switched-off")
def switched_off() -> ResponseReturnValue:
    panel().clear_alarm()
    return redirect(url_for("page.runs.front"), 303)
