"""The server behind `warm.Popen`. It ends with its input, so it never outlives the tests."""

import atexit
import gc
import importlib
import io
import json
import os
import runpy
import select
import socket
import subprocess
import sys
import tempfile
from contextlib import redirect_stderr, redirect_stdout, suppress
from pathlib import Path

import pytest

from harness.instruments import registry
from tests import warm
from tests.direct import direct_links
from tests.support import PYTEST, ROOT, Lab

_IMPORTED_LATE = ("pyvisa", "pyvisa_py", "harness.bench.simulation", "harness.archive.verify", "xdist.dsession")
_exit_codes = []


def _warm_up():
    path = sys.path.copy()
    with tempfile.TemporaryDirectory() as folder, redirect_stdout(io.StringIO()), redirect_stderr(io.StringIO()):
        lab = Lab(Path(folder))
        # pytest warns of a plugin that it did not import itself.
        pytest.main([*PYTEST[3:], str(ROOT / "cases"), f"--job={lab.job}", "--collect-only", "--capture=no"])
        lab.run()  # compiles the record's templates
    for name in _IMPORTED_LATE:
        importlib.import_module(name)
    sys.path[:] = path
    for name in [name for name in sys.modules if name.startswith(("conftest", "test_"))]:
        del sys.modules[name]  # a child may have a workspace of its own
    registry._added.cache_clear()  # or drivers of its own
    gc.collect()
    gc.freeze()  # or each child's collections would copy every page


def _exit_early():
    """After threads and exit handlers. Python's own clearing of its modules would copy every page too."""
    if _exit_codes and isinstance(_exit_codes[0], int):
        sys.stdout.flush()
        sys.stderr.flush()
        os._exit(_exit_codes[0])


def _next_request(listener):
    """Returns only in a child. Its parent stays behind, to pass on the exit code."""
    while sys.stdin not in select.select([listener, sys.stdin], [], [])[0]:
        with listener.accept()[0] as line:
            if os.fork():
                with suppress(ChildProcessError):
                    while os.waitpid(-1, os.WNOHANG)[0]:
                        pass
                continue
            try:
                for number, stream in enumerate(socket.recv_fds(line, 1, 3)[1]):
                    os.dup2(stream, number)
                    os.close(stream)
                with line.makefile("rb") as text:
                    request = json.loads(text.readline())
                pid = os.fork()
            except BaseException:
                os._exit(1)
            if not pid:
                return request
            os.closerange(0, 3)
            with suppress(OSError):
                line.sendall(b"%12d" % pid)
                line.sendall(b"%12d" % os.waitstatus_to_exitcode(os.waitpid(pid, 0)[1]))
            os._exit(0)
    sys.exit()


def _run(arguments, cwd, variables, new_session):
    """As `python` would with those arguments."""
    if new_session:
        os.setsid()
    os.chdir(cwd)
    os.environ.clear()
    os.environ.update(variables)
    warm.servers_variables = variables  # as good as the same, or this child would have started cold
    flag = arguments.pop(0) if arguments[0] in ("-u", "-P") else ""
    sys.stdout.reconfigure(line_buffering=flag == "-u" or sys.stdout.isatty())
    sys.path[:1] = variables.get("PYTHONPATH", "").split(os.pathsep) if flag == "-P" else [cwd]
    option, program, *rest = arguments
    sys.argv = [option, *rest]
    if option == "-m":
        if not hasattr(sys.modules.get(program), "__path__"):
            sys.modules.pop(program, None)  # or runpy would warn
        runpy.run_module(program, run_name="__main__", alter_sys=True)
    else:
        exec(program, {"__name__": "__main__"})


if __name__ == "__main__":
    atexit.register(_exit_early)  # first, so that it runs last
    _warm_up()
    warm.is_allowed, warm.address = True, sys.argv[1]
    subprocess.Popen = warm.Popen  # for a child's own children, such as xdist's workers
    with socket.create_server(warm.address, family=socket.AF_UNIX) as served:
        print("ready", flush=True)
        asked = _next_request(served)
    try:
        with direct_links():
            sys.exit(_run(*asked))
    except SystemExit as end:
        _exit_codes.append(end.code or 0)
        raise
