"""Wall time and peak memory of a command, or the time of a call."""

import os
import statistics
import subprocess
import sys
import time
from typing import NamedTuple

from tests.support import ROOT, environment


class Cost(NamedTuple):
    seconds: float
    mebibytes: float  # NaN on Windows


# A child's peak starts from its parent's size, so a small process starts the command and reports on it.
_LAUNCHER = """
import subprocess, sys, time
start = time.perf_counter()
code = subprocess.call(sys.argv[1:], stdout=subprocess.DEVNULL)
seconds, peak = time.perf_counter() - start, "nan"
if sys.platform != "win32":
    import resource
    peak = resource.getrusage(resource.RUSAGE_CHILDREN).ru_maxrss / (2**20 if sys.platform == "darwin" else 2**10)
print(seconds, peak)
sys.exit(code)
"""


def cost(command, cwd=ROOT):
    arguments = [sys.executable, "-c", _LAUNCHER, *map(os.fspath, command)]
    return Cost(
        *map(float, subprocess.check_output(arguments, cwd=cwd, env=environment(PYTHONDONTWRITEBYTECODE="")).split())
    )


def median(costs):
    return Cost(*map(statistics.median, zip(*costs, strict=True)))


def seconds_a_call(function, calls):
    def batch():
        start = time.perf_counter()
        for _ in range(calls):
            function()
        return (time.perf_counter() - start) / calls

    return statistics.median(batch() for _ in range(5))
