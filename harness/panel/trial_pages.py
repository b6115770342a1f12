"""A bench by itself: what it covers, `prepare` and `commission`, and the findings that go into its file."""

import json
from pathlib import Path
from typing import Any, NamedTuple

from flask import Blueprint, abort, redirect, render_template, request, url_for
from flask.typing import ResponseReturnValue

from harness.archive.names import COMMISSION
from harness.commissioning.coverage import BASIS, Coverage, coverage_of
from harness.commissioning.trial import load_trial
from harness.errors import Fault, InputError, Refusal, reading
from harness.job.bench_alone import load_bench
from harness.panel.bench_file import BenchEdit
from harness.panel.catalogue import choices
from harness.panel.child import Child
from harness.panel.state import Trial, panel
from harness.words import Words, watts

pages = Blueprint("trial", __name__)
_COMMANDS = ("prepare", "commission")
_NOTHING_TO_APPLY = Words(
    "Không có kết quả chạy thử nào để áp dụng. Hãy chạy thử lại.",
    "There are no findings to apply. Try the bench again.",
)
_CHANGED = Words(
    "Bàn đo đã bị sửa sau lần chạy thử này, nên chưa áp dụng gì. Hãy chạy thử lại.",
    "The bench was changed after this trial, so nothing was applied. Try the bench again.",
)


class Chart(NamedTuple):
    """What coverage.html shows."""

    name: str  # the bench file, from the workspace
    coverage: Coverage | None
    faults: list[Fault]
    basis: Words = BASIS


@pages.app_template_global()
def chart_of(bench_file: Path | str) -> Chart:
    path = panel().workspace / bench_file
    name = path.relative_to(panel().workspace).as_posix()
    try:
        return Chart(name, coverage_of(load_bench(path).job.bench), [])
    except InputError as error:
        return Chart(name, None, list(error.faults[:5]))


pages.add_app_template_filter(watts, "watts")


def _bench_file(name: str) -> Path:
    return panel().workspace / name if name in choices(panel().workspace)["bench"] else abort(404)


def _contents(path: Path) -> list[bytes]:
    return [file.data for file in load_bench(path).files.all]


@pages.post("/trial/of/<path:name>")
def start(name: str) -> ResponseReturnValue:
    path, command = _bench_file(name), request.form["command"]
    if command not in _COMMANDS:
        abort(400)
    contents = [file.data for file in load_trial(path).files.all]
    panel().start(str(path), trial=Trial(command, name, contents))
    return redirect(url_for("page.bench.show"), 303)


def _report(child: Child) -> dict[str, Any] | None:
    if "report" not in child.status or not (file := Path(child.status["report"], COMMISSION)).is_file():
        return None
    with reading(file):
        found: dict[str, Any] = json.loads(file.read_bytes())
    return found


@pages.get("/trial/findings")
def findings() -> ResponseReturnValue:
    child, trial = panel().child, panel().trial
    if not (child and trial and child.has_ended):
        return redirect(url_for("page.bench.show"))
    bench = load_bench(_bench_file(trial.bench)).job.bench
    stated = {path.name: {str(key): value for key, value in path.origin.items()} for path in bench.paths}
    return render_template(
        "findings.html",
        child=child,
        trial=trial,
        report=_report(child),
        report_name=Path(child.status.get("report", "")).name,
        stated=stated,
        Words=Words,
    )


@pages.post("/trial/findings")
def apply() -> ResponseReturnValue:
    """The figures come from the report. The form only says which paths, and of which report."""
    with panel().one_at_a_time:
        child, trial = panel().child, panel().trial
        if not (child and trial and child.has_ended and (report := _report(child)) and report["finished"]):
            raise Refusal(_NOTHING_TO_APPLY)
        path = _bench_file(trial.bench)
        if request.form["report"] != Path(child.status["report"]).name or _contents(path) != trial.contents:
            raise Refusal(_CHANGED)
        numbers = {each.name: number for number, each in enumerate(load_bench(path).job.bench.paths)}
        edit = BenchEdit(path)
        for found in report["paths"]:
            for key, value in found["keys"].items() if found["name"] in request.form.getlist("path") else ():
                edit.set(("paths", numbers[found["name"]], key), value)
        if faults := edit.checked()[1]:
            raise InputError(faults)
        edit.save()
        panel().trial = trial._replace(contents=_contents(path))
    return redirect(url_for("page.trial.findings"), 303)
