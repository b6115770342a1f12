"""A console that takes no output, as after Ctrl-S or a click under Windows' QuickEdit, must not hold up a page."""

import http.client
import os
import subprocess
import sys
import threading
from contextlib import closing
from urllib.parse import urlencode, urlsplit

from tests.support import calibrate, environment, result_of

# The panel, with a front page that has a bug. Flask logs that, and waitress has something to log too.
PANEL = """
import logging
from harness import cli
from harness.panel import today

def bug(*_):
    logging.getLogger("waitress").error("a socket error")
    raise RuntimeError("a bug")

today.read_runs = bug
cli.main(["panel", "--no-browser"])
"""


def status_of(address, path, form=None):
    headers = {"Origin": f"http://{address.netloc}", "Content-Type": "application/x-www-form-urlencoded"}
    with closing(http.client.HTTPConnection(address.netloc, timeout=20)) as connection:
        connection.request("POST" if form else "GET", f"{address.path}en/{path}", form and urlencode(form), headers)
        return connection.getresponse().status


def fill(pipe):
    """With more than any pipe holds, so that other writers wait until it is read."""
    with os.fdopen(pipe, "wb") as stream:
        stream.write(bytes(2**21))


def test_the_panel_answers_while_its_console_is_paused_and_prints_it_all_later(lab, workspace):
    run = calibrate(lab.job, workspace / "reports").folder
    reading, writing = os.pipe()
    command, pipes = [sys.executable, "-c", PANEL], {"stdout": writing, "stderr": writing}
    with (
        os.fdopen(reading, "rb") as console,
        subprocess.Popen(command, cwd=workspace, env=environment(), **pipes) as panel,
    ):
        try:
            address = urlsplit(console.readline().decode().strip())
            threading.Thread(target=fill, args=(writing,), daemon=True).start()
            form = {"action": "issue", "number": "GCN-7", "approver": "C"}
            assert status_of(address, f"runs/{run.name}", form) == 200  # with a warning, which is also printed
            assert status_of(address, "") == 500
            assert result_of(run)["certificates"] == ["GCN-7"]
            panel.terminate()
            printed = console.read().replace(b"\0", b"").decode()
        finally:
            panel.kill()
    if sys.platform != "win32":  # there, terminate() leaves no time to print
        assert all(text in printed for text in ("certificate lacks", "label.pdf", "a socket error", "Error: a bug"))
