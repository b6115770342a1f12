"""Python children that are forked from a server which has done the imports: they are most of a child's time.

Such a child is a real process, with its own arguments, variables, folder, streams, signals and exit code.
It cannot show what a run imports, so a test of that passes `**COLD`. Outside Linux, every child starts cold.
"""

import atexit
import json
import os
import select
import socket
import subprocess
import sys
import tempfile
import threading
from pathlib import Path

ROOT = Path(__file__).resolve().parent.parent
COLD = {"PYTHON_COLD_START": "1"}
# numpy's idle threads would spin at the start of each child.
USUAL = {"PYTHONIOENCODING": "utf-8", "OPENBLAS_NUM_THREADS": "1"}
PIPES = {"stdin": subprocess.PIPE, "stdout": subprocess.PIPE, "stderr": subprocess.STDOUT}
_READ_AT_START = ("PYTHON", "LC_", "LANG", "TZ", "TMP", "TEMP", "HOME", "COVERAGE")
_KNOWN_OPTIONS = {"cwd", "env", "stdin", "stdout", "stderr", "bufsize", "encoding", "start_new_session"}
servers_variables = {name: value for name, value in os.environ.items() if not name.startswith("PYTEST_")} | USUAL
_Cold = subprocess.Popen
_starting = threading.Lock()
is_allowed = False  # only for tests: a benchmark measures the real start
address = None  # of the server, once it runs


def _can_fork(command, cwd, variables):
    options = [word for word in command[1:3] if word not in ("-u", "-P")]
    changed = {name for name, _ in variables.items() ^ servers_variables.items() if name.startswith(_READ_AT_START)}
    may_change = {"PYTHONPATH"} if command[1:2] == ["-P"] else set()  # a run gives its watchdog its own path
    has_another_harness = cwd != ROOT and (cwd / "harness").exists()
    return (
        is_allowed
        and command[0] == sys.executable
        and options[:1] in (["-m"], ["-c"])
        and changed <= may_change
        and not has_another_harness
    )


def _start_server():
    folder = tempfile.TemporaryDirectory()
    path = str(Path(folder.name, "socket"))
    process = _Cold([sys.executable, "-m", "tests.warm_server", path], cwd=ROOT, env=servers_variables, **PIPES)
    said = process.stdout.readline()
    assert said == b"ready\n", (said + process.communicate()[0]).decode()
    atexit.register(folder.cleanup)
    atexit.register(process.communicate)
    return path


def server():
    """Its address. The first call starts it."""
    global address
    with _starting:
        address = address or _start_server()
    return address


class Popen(_Cold):
    """Forks `python -m` and `python -c`. It starts cold any other command, or one whose variables change Python."""

    _line = None  # the server writes the child's pid here, and later its exit code

    def __init__(self, args, **options):
        self._options = options
        super().__init__(args, **options)

    def _execute_child(self, args, *rest):
        command, cwd = [str(word) for word in args], Path(self._options.get("cwd") or ".").resolve()
        variables = dict(self._options.get("env") or os.environ)
        if not (self._options.keys() <= _KNOWN_OPTIONS and _can_fork(command, cwd, variables)):
            return super()._execute_child(args, *rest)
        pipes = rest[9:15]  # both ends of each stream, as Popen has just made them
        streams = [own if given == -1 else given for own, given in enumerate((pipes[0], pipes[3], pipes[5]))]
        request = [command[1:], str(cwd), variables, self._options.get("start_new_session", False)]
        self._line, self._ending = socket.socket(socket.AF_UNIX), threading.Lock()
        self._line.connect(server())
        socket.send_fds(self._line, [b"+"], streams)
        self._line.sendall(json.dumps(request).encode() + b"\n")
        self._close_pipe_fds(*pipes)
        self.pid = self._number()

    def _number(self):
        return int(self._line.recv(12, socket.MSG_WAITALL))

    def poll(self):
        if not self._line:
            return super().poll()
        with self._ending:
            if self.returncode is None and select.select([self._line], [], [], 0)[0]:
                self.returncode = self._number()
        return self.returncode

    def wait(self, timeout=None):
        if not self._line:
            return super().wait(timeout)
        select.select([self._line], [], [], timeout if timeout is None else max(timeout, 0))
        if self.poll() is None:
            raise subprocess.TimeoutExpired(self.args, timeout)
        return self.returncode

    def __del__(self):
        if self._line:
            self._line.close()
        super().__del__()
