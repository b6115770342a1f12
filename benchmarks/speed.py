"""Each benchmark yields rows: what was measured, its figure, its limit, and the unit."""

import contextlib
import copy
import io
import random
import shutil
import statistics
import time
import tracemalloc
from datetime import datetime
from pathlib import Path
from unittest import mock
from urllib.request import urlopen

import docx
from GTC import type_a, uncertainty
from lxml import etree

from benchmarks.many_runs import many_runs, very_many_runs
from benchmarks.measure import cost, median, seconds_a_call
from harness.archive import manifest
from harness.bench.sweeps.power_sweep import PowerSweep
from harness.commands import fill
from harness.metrology import monte_carlo
from harness.metrology.cal_factor import cal_factor
from tests.metrology.test_against_gtc import Drawn
from tests.panel.driver import Technician, chromium, make_workspace, running_panel
from tests.rig import serving
from tests.support import DEMO, DLVN355, EXAMPLES, PYTEST, ROOT, Lab, calibrate, events_of, result_of, simulated_lab

REPEATS = 5


def recorded_job(folder, points):
    """That many frequencies at 1 mW, each with 3 connections of 5 readings."""
    rng, kilohertz = random.Random(1), [round(6e6 * (n + 1) / points) for n in range(points)]
    rows = (
        f"{f},1,{n},{rng.gauss(1, 3e-4):.6f},{rng.gauss(0.98, 3e-4):.6f}\n" for f in kilohertz for n in (1, 2, 3) * 5
    )
    lab = Lab(folder).write(
        "readings.csv", "Frequency (kHz),Level (mW),Connection,Standard (mW),DUT (mW)\n" + "".join(rows)
    )
    return lab.set(plan={"frequencies": [f"{f} kHz" for f in kilohertz], "levels": ["1 mW"]})


def _calibration(lab):
    return cost([*PYTEST, "cases/", "--job", lab.job, "--reports", lab.reports])


def demo(folder):
    run = median([cost([*PYTEST, "cases/", "--reports", folder]) for _ in range(REPEATS)])
    yield "The demo", run.seconds, 10, "s"
    yield "Its peak memory", run.mebibytes, 200, "MiB"
    issue = [*DLVN355, "issue", calibrate(DEMO, folder).folder, "--specimen"]
    yield "`dlvn355 issue`, the demo", median([cost(issue) for _ in range(REPEATS)]).seconds, 3, "s"


def large_job(folder):
    lab, tests = recorded_job(folder, 700), 3 * 700 + 10
    empty = f"import pytest\n@pytest.mark.parametrize('n', range({tests}))\ndef test_empty(n): pass\n"
    (folder / "test_empty.py").write_text(empty, encoding="utf-8")
    bare = [*PYTEST, "test_empty.py", "--html=bare.html", "--self-contained-html"]
    ours, theirs = map(median, zip(*((_calibration(lab), cost(bare, folder)) for _ in range(REPEATS)), strict=True))
    yield f"700 recorded points over {tests} empty tests under pytest-html", ours.seconds / theirs.seconds, 2.5, "×"
    yield "Their peak memory", ours.mebibytes, 200, "MiB"
    small, large = (_calibration(recorded_job(folder / str(n), n)) for n in (70, 7000))
    for points, each in ((70, small), (700, ours), (7000, large)):
        yield f"{points} recorded points, time", each.seconds, None, "s"
        yield f"{points} recorded points, peak memory", each.mebibytes, None, "MiB"


def thousand_runs(lab, reports):
    first = calibrate(lab.job, reports).folder
    for number in range(999):
        result = shutil.copytree(first, reports / str(number)) / "result.json"
        result.write_bytes(result.read_bytes().replace(b"012345", b"%d" % (number % 200)))
        (result.parent / manifest.NAME).write_bytes(manifest.as_bytes(manifest.hashes_on_disk(result.parent)))


def commands(folder):
    for title, arguments, limit in (("--help", [], 0.3), ("check", [EXAMPLES / "live" / "job.yaml"], 1.5)):
        yield (
            f"`dlvn355 {title}`",
            median([cost([*DLVN355, title, *arguments]) for _ in range(REPEATS)]).seconds,
            limit,
            "s",
        )
    lab = Lab(folder)
    thousand_runs(lab, lab.reports)
    for title, arguments in (("history", []), ("history SERIAL", ["7"])):
        history = [*DLVN355, "history", *arguments, "--reports", lab.reports]
        yield f"`dlvn355 {title}`, 1000 runs", median([cost(history) for _ in range(REPEATS)]).seconds, 2, "s"


def panel(folder):
    workspace = make_workspace(folder / "lab")
    thousand_runs(Lab(folder), workspace / "reports")
    first, delays = [], []
    for _ in range(REPEATS):
        start = time.perf_counter()
        with running_panel(workspace) as (_, address), urlopen(address) as page:
            assert b"/1000" in page.read()
            first.append(time.perf_counter() - start)
    yield "The panel's first page, 1000 runs", statistics.median(first), 2, "s"
    with running_panel(workspace) as (_, address), chromium() as browser:
        person = Technician(browser, address)
        person.press("Rehearse")
        for _ in range(3):  # the opening questions, which no measurement separates
            key = person.question()
            start = time.perf_counter()
            person.answer(key)
            person.page.wait_for_function(
                "k => document.querySelector(`#main form[data-key]:not([data-key='${k}'])`)", arg=key
            )
            delays.append(time.perf_counter() - start)
    yield "From an answer to the next question on screen, the slowest of 3", max(delays), 0.2, "s"


def _seconds_in_sweeps(run):
    """From each mating to the last point that follows it."""
    spent, since = 0.0, None
    for event in events_of(run):
        now = datetime.fromisoformat(event["time"]).timestamp()
        if event["event"] == "point":
            spent += now - since
        if event["event"] in ("mated", "point"):
            since = now
    return spent


def panel_sweeps(folder):
    workspace = make_workspace(folder / "lab")
    lab = simulated_lab(folder, reading_time="50 ms").set(plan__levels=["1 mW"])
    shutil.copytree(lab.folder, workspace / "jobs" / "one")
    with running_panel(workspace) as (_, address), chromium() as browser:
        person = Technician(browser, address)
        person.page.goto(f"{person.home}jobs/one")
        person.press("Start")
        person.work()
    _calibration(lab)
    (run,) = (workspace / "reports").glob("2*")
    yield (
        "Sweeps from the panel over the terminal's",
        _seconds_in_sweeps(run) / _seconds_in_sweeps(lab.only_run),
        1.03,
        "×",
    )


def budget(folder):
    point = Drawn(random.Random(1), 3)
    comparison = point.comparison()
    ours = seconds_a_call(lambda: cal_factor(comparison), 2000)
    theirs = seconds_a_call(lambda: uncertainty(point.all_but_the_ratio() * type_a.estimate(point.ratios())), 500)
    yield "One point's budget over the same in GTC", ours / theirs, 1, "×"
    factor = cal_factor(comparison)
    yield "10⁶ Monte Carlo draws", seconds_a_call(lambda: monte_carlo.coverage_interval(factor, 1), 1), 0.2, "s"
    tracemalloc.start()
    monte_carlo.coverage_interval(factor, 1)
    yield "Their memory", tracemalloc.get_traced_memory()[1] / 2**20, None, "MiB"
    tracemalloc.stop()


def _sweep_time(lab):
    spent, run = [], PowerSweep.run

    def timed(sweep):
        start = time.perf_counter()
        run(sweep)
        spent.append(time.perf_counter() - start)

    with mock.patch.object(PowerSweep, "run", timed), serving(lab) as rig:
        assert result_of(rig.run().folder)["verdict"] == "pass"
    return spent[0]


def sweeps(folder):
    """18 points, 3 connections and 5 readings of each sensor, on meters that take 50 ms a reading."""
    frequencies = [f"{f} MHz" for f in (10, 50, 300, 1000, 2000, 3000, 4000, 5000, 6000)]
    for path, example, levels, readings, limit in (
        ("a plain path", "live", ["1 mW", "10 mW"], 540, 1.15),
        ("an amplifier and a monitor", "high-power", ["1 W", "30 W"], 540, 1.15),
        ("a feedthrough", "feedthrough", ["1 mW", "10 mW"], 270, 1.25),
    ):
        for lag in ("0 %", "1 %"):
            lab = simulated_lab(folder / example / lag, example, reading_time="50 ms", lag=lag)
            spent = _sweep_time(lab.set(plan={"frequencies": frequencies, "levels": levels}))
            most = limit if lag == "0 %" else None  # a sensor that lags takes the readings that it needs to settle
            yield f"Sweeps over one meter's planned readings: {path}, lag {lag}", spent / (readings * 0.05), most, "×"


def word_form(folder):
    """A table of plain text, repeated; then the same with a field and a condition in every fifth row."""
    run, page = Lab(folder).run(), ROOT / "tests" / "data" / "word-forms" / "page.docx"
    _fill_time(run, Path(shutil.copy(page, folder)))  # the first fill pays for imports
    for kind, tags in (("text", ""), ("tags", "{% if verdict.passed %}{{ dut.serial }}{% endif %}")):
        seconds = []
        for size in (500_000, 4_000_000):
            document = docx.Document(page)
            for row in document.tables[0].rows[::5]:
                row.cells[-1].text = tags
            table = document.tables[0]._tbl
            for _ in range(size // len(etree.tostring(table))):
                table.addnext(copy.deepcopy(table))
            document.save(form := folder / "form.docx")
            seconds.append(min(_fill_time(run, form) for _ in range(3)))
        yield f"A Word form of 4 MB over one of 0.5 MB, CPU time: {kind}", seconds[1] / seconds[0], 12, "×"


def _fill_time(run, form):
    start = time.process_time()
    with contextlib.redirect_stdout(io.StringIO()):
        fill.run(run, form, form.with_name("out.docx"))
    return time.process_time() - start


_ALL = (demo, large_job, commands, panel, many_runs, very_many_runs, panel_sweeps, budget, sweeps, word_form)
BENCHMARKS = {each.__name__: each for each in _ALL}
