"""A bench that the harness takes for real: served by the test, not signed as a simulator, and outliving each run."""

import copy
import re
import subprocess
from contextlib import contextmanager
from unittest import mock

import yaml

from harness.bench.protection.watchdog import Watchdog
from harness.bench.simulation import Simulator, bench_spec
from harness.calibration.start import new_run
from harness.sim.operator import SimulatedOperator
from tests import warm
from tests.support import PYTEST, ROOT, QuietDesk, calibrate, environment, simulated_lab

SMALL_PLAN = {"frequencies": ["50 MHz", "6 GHz"], "levels": ["10 mW"], "connections": 2, "readings": 2, "sweeps": 1}


class Person(QuietDesk):
    """Answers as the simulated operator would, unless `answers` says otherwise, and watches RF."""

    def __init__(self, simulator):
        super().__init__()
        self.simulator = simulator
        self.hands = SimulatedOperator(simulator)
        self.answers = {}
        self.asked = []
        self.asked_with_rf_on = []

    def ask(self, question, text, facts):
        self.asked.append(question)
        if self.simulator.world.rf_on and not question.startswith(("read.", "set.")):
            self.asked_with_rf_on.append(question)
        answer = self.answers.get(question)
        return answer() if callable(answer) else answer or self.hands.answer(question, facts)


class Rig:
    def __init__(self, lab, simulator):
        self.lab = lab
        self.simulator = simulator
        self.world = simulator.world
        self.person = Person(simulator)
        self.matings = 0

    def run(self, folder=None):
        return calibrate(folder or self.lab.job, self.lab.reports, self.person)

    def worst_error(self, result, tuned=False):
        """Of K, against the hidden truth."""
        assert result["cal_factors"]
        truth = self.world.dut.true_k
        return max(abs(each["k"] / truth(each["frequency_hz"], tuned) - 1) for each in result["cal_factors"])

    def holds_the_truth(self, result):
        """At each point."""
        truth = self.world.true_factor
        points = result["cal_factors"]
        return [
            abs(each["k"] - truth(each["frequency_hz"], each["level_w"])) <= each["expanded_uncertainty"]
            for each in points
        ]

    def slip_at(self, mating, kind):
        """That slip strikes at the mating with this number; clause 7.2's is the first."""
        connect = self.world.connect

        def counted(role, port, path=""):
            self.matings += port == "test" and role != "monitor"
            if self.matings == mating and port == "test":
                self.world.faults.add(kind)
            connect(role, port, path)

        self.world.connect = counted

    def overdriven(self):
        return [name for name, sensor in self.world.sensors.items() if sensor.peak_power > sensor.spec.max_power]

    def overdriven_amplifiers(self):
        drives = self.world.peak_drive
        return [path.name for path in self.world.spec.paths if drives.get(path.name, -200) > path.max_drive_dbm + 1e-6]

    def start_pytest(self, *arguments, cwd=ROOT, **variables):
        job = () if "--resume" in arguments else ("--job", self.lab.job, "--reports", self.lab.reports)
        command = [str(part) for part in (*PYTEST, "cases/", *job, *arguments)]
        pipes = {"stdin": subprocess.PIPE, "stdout": subprocess.PIPE, "stderr": subprocess.STDOUT}
        return warm.Popen(command, cwd=cwd, env=environment(**variables), bufsize=0, **pipes)

    def attend(self, child, until=None):
        """Answers a child's questions through its pipes. Returns its output, at its end or at the question `until`."""
        lines = []
        for line in iter(child.stdout.readline, b""):
            lines.append(line.decode(errors="replace"))
            if question := re.match(r"\[([a-z_.]+)\] ", lines[-1]):
                if question[1] == until:
                    return "".join(lines)
                path = re.search(r"path '(\w+)'", lines[-1])
                child.stdin.write(f"{self.person.ask(question[1], None, {'path': path and path[1]})}\n".encode())
        child.communicate(timeout=60)
        return "".join(lines)


class _NoWatchdog(Watchdog):
    start = arm = take_over = lambda self: None


@contextmanager
def serving(lab, timeout="3 s", watchdog=False):
    """Turns a simulated job into one that names the loopback ports of a simulator that runs here.

    A run in this process starts the watchdog's process, which costs a second, only if that is asked for.
    """
    job = new_run(lab.job).inputs.job
    with (
        mock.patch("harness.sim.scpi.SIGNATURE", "A.01.00"),
        mock.patch("harness.bench.session.Watchdog", Watchdog if watchdog else _NoWatchdog),
        Simulator(bench_spec(job)) as simulator,
    ):
        lab.set(simulation=None)
        for name in ("job.yaml", "bench.yaml"):
            lab.set(name)  # one key a line

            def moved(match):
                resource = simulator.resources.get(match[2].upper().replace("TCPIP0", "TCPIP"), "unused")
                return f"{match[1]}resource: {resource}\n{match[1]}timeout: {timeout}"

            lab.write(name, re.sub(r"( *)resource: (\S+)", moved, lab.read(name)))
        yield Rig(lab, simulator)


def small_lab(folder, example="live", **simulation):
    """Low noise and no hidden errors, so that K must come out within 0.05 %."""
    plan = SMALL_PLAN | ({"levels": ["30 W"]} if example == "high-power" else {})
    return simulated_lab(folder, example, **{"noise": "0.002 %", "errors": "no", **simulation}).set(plan=plan)


def in_bands(lab):
    """Splits both paths of the `high-power` example at 1 GHz. Each half has a standard of its own, on one channel."""
    bench = yaml.safe_load(lab.read("bench.yaml"))
    paths = []
    for path in bench["paths"]:
        for half, band, drive in (("low", ["100 kHz", "1 GHz"], "2 dBm"), ("high", ["1 GHz", "6 GHz"], "0 dBm")):
            own = {"name": f"{path['name']}_{half}", "frequencies": band}
            own["standard"] = path["standard"] | {"serial": f"S-{half}"}
            paths.append(
                copy.deepcopy(path) | own | ({"max_drive": drive, "gain": "49 dB"} if "monitor" in path else {})
            )
    return lab.set("bench.yaml", paths=copy.deepcopy(paths))
