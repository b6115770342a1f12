"""Daily work in a large reports folder, over the same in a small one. It is CPU time, which Windows does not give."""

import json
import os
import shutil
import statistics
import subprocess
import time
from functools import partial
from urllib.request import urlopen

from harness.archive import manifest, names
from harness.archive.run_folders import SETTLED_AFTER
from harness.journal.chain import LINK, chained
from tests.panel.client import Client
from tests.panel.driver import make_workspace, running_panel
from tests.support import DLVN355, PYTEST, ROOT, Lab, environment

_FEW = 30
_SERIAL, _NUMBER = b"SERIAL-0", b"NUMBER-0"


def _execute(*command):
    variables = environment(PYTHONDONTWRITEBYTECODE="")
    subprocess.run([*map(str, command)], cwd=ROOT, env=variables, check=True, capture_output=True)


def _cpu_seconds(work):
    before = os.times()
    work()
    after = os.times()
    return after.children_user + after.children_system - before.children_user - before.children_system


def _chained_anew(journal):
    last, lines = b"", []
    for line in journal.splitlines():
        body = line.rpartition(LINK)[0]
        last = chained(last, body)
        lines.append(body + LINK + last + b'"}\n')
    return b"".join(lines)


def _issued_run(folder):
    run = Lab(folder).set(dut__serial=_SERIAL.decode()).run()
    _execute(*DLVN355, "issue", run, "--number", _NUMBER.decode(), "--approver", "An")
    return run


def _fill(reports, model, count):
    """Issued runs of distinct sensors, filed in ten subfolders. Their inputs are links, and they have no papers."""
    hashes = manifest.hashes_on_disk(model)
    texts = {name: (model / name).read_bytes() for name in (names.RESULT, names.JOURNAL)}
    started = json.loads(texts[names.JOURNAL].partition(b"\n")[0])["time"]
    for n in range(count):
        run = reports / str(2015 + n % 10) / f"20150101-{n:06}"
        shutil.copytree(model / names.INPUTS, run / names.INPUTS, copy_function=os.link)
        own = {name: text.replace(_SERIAL, b"S%d" % n).replace(_NUMBER, b"N%d" % n) for name, text in texts.items()}
        earlier = f"2015-01-01T00:00:00.{n:06}+00:00"  # a run is known by its journal's first line
        own[names.JOURNAL] = _chained_anew(own[names.JOURNAL].replace(started.encode(), earlier.encode(), 1))
        own[manifest.NAME] = manifest.as_bytes(hashes | {name: manifest.digest(data) for name, data in own.items()})
        for name, data in own.items():
            (run / name).write_bytes(data)


class _Archive:
    """A workspace with that many runs, and the work that is timed in it."""

    def __init__(self, folder, model, count):
        self.workspace, self.lab = make_workspace(folder / "workspace"), Lab(folder)
        self.reports = self.workspace / "reports"
        _fill(self.reports, model, count)

    def new_run(self):
        _execute(*PYTEST, "cases/", f"--job={self.lab.job}", f"--reports={self.reports}")

    def issue(self):
        run = max(self.reports.glob("*_*"))
        _execute(*DLVN355, "issue", run, "--number", run.name, "--approver", "An")

    def history(self):
        _execute(*DLVN355, "history", "S7", "--reports", self.reports)

    def first_page(self):
        with running_panel(self.workspace) as (_, address), urlopen(address) as page:
            assert b"/runs/" in page.read()

    def page_again(self):
        client = Client(self.workspace)
        client.get("")
        start = time.process_time()
        assert client.get("").status_code == 200
        return time.process_time() - start


_WORK = {
    "A new run": _Archive.new_run,
    "`dlvn355 issue`": _Archive.issue,
    "`dlvn355 history SERIAL`": _Archive.history,
    "The panel, from its start to its front page": _Archive.first_page,
}


def _against_few(folder, count, repeats, most, page_limit):
    model = _issued_run(folder / "model")
    few, many = (_Archive(folder / str(n), model, n) for n in (_FEW, count))
    time.sleep(SETTLED_AFTER)
    few.history()
    yield f"The first `history SERIAL`, which indexes {count} runs", _cpu_seconds(many.history), None, "s"
    for each in (few, many):
        each.new_run()
    few.issue()
    yield f"The first `issue`, with {count} runs that the register lacks", _cpu_seconds(many.issue), None, "s"
    spent = {(title, each): [] for title in _WORK for each in (few, many)}
    for _ in range(repeats):
        for (title, each), times in spent.items():
            times.append(_cpu_seconds(partial(_WORK[title], each)))
    for title in _WORK:
        small, large = (statistics.median(spent[title, each]) for each in (few, many))
        yield f"{title}, {count} runs ({large:.2f} s) over {_FEW} ({small:.2f} s)", large / small, most, "×"
    for each, n, limit in ((few, _FEW, None), (many, count, page_limit)):
        yield f"The front page of a running panel, {n} runs", each.page_again(), limit, "s"


def many_runs(folder):
    return _against_few(folder, 3000, repeats=5, most=1.5, page_limit=0.5)


def very_many_runs(folder):
    return _against_few(folder, 30_000, repeats=1, most=None, page_limit=None)
