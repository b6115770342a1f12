"""One trial of the fault sweep: a fault at one step of a small job, then a mended bench and a resume."""

import re
import signal
from unittest import mock

from harness.archive.verify import verified
from harness.bench.session import RfState
from harness.errors import WrongSetup
from harness.sim.faults import KINDS, Faults
from tests.dialects import serving_described
from tests.rig import serving, small_lab
from tests.support import events_of, result_of

INTERRUPT = "interrupt"
# A look-alike moves K, and only U can answer for it. tests/bench/test_real_bench.py tries those.
TROUBLES = (INTERRUPT, *(kind for kind in KINDS if kind not in ("twin_dut", "other_pad")))
TOLERANCE = 5e-4


def _serving(folder, example, **options):
    """`described` is the live example, on instruments that only descriptions can drive."""
    if example == "described":
        return serving_described(small_lab(folder), **options)
    return serving(small_lab(folder, example), **options)


def count_steps(folder, example="live"):
    with _serving(folder, example) as rig:
        rig.run()
        return rig.world.faults.step


def _readings_logged(folder):
    """The replies to READ? that reached the harness and passed the meter's own error check."""
    log = [line.split(" ", 3) for line in (folder / "instruments.log").read_text(encoding="utf-8").splitlines()]
    lines = [line[3] for line in sorted(log, key=lambda line: line[1])]  # link by link, as two meters are read at once
    exchanges = zip(lines, lines[1:], lines[2:], lines[3:], strict=False)
    return [
        b
        for a, b, c, d in exchanges
        if a.startswith(("> READ", "> PWR?")) and b[0] == "<" and ("No error" in d or d == "< 0") and "ERR" in c
        if "E+37" not in b  # the code for no value is no reading
    ]


def trial(folder, trouble, step, example="live"):
    """Returns how the first sitting ended. Raises AssertionError if a promise was broken."""
    quick_zero = mock.patch("harness.instruments.keysight_epm.ZERO_TIME", 0.4)  # a lost reply would wait a minute
    with _serving(folder, example, timeout="0.4 s") as rig, quick_zero:
        world = rig.world
        if trouble == INTERRUPT:
            world.faults.on_step = lambda now: now == step and signal.raise_signal(signal.SIGINT)
        else:
            world.faults.add(trouble, step)
        rig.person.answers["remeasure"], rig.person.is_attended = "y", True
        first = rig.run()
        world.faults.on_step = lambda now: None

        generator = next(name for name, driver in world.spec.instruments.items() if driver == "keysight_mxg")
        if world.rf_on:
            log = (first.folder / "instruments.log").read_text("utf-8")
            never_met = trouble == INTERRUPT and "OUTP" not in log and "> RF" not in log
            assert first.session.rf is RfState.MAY_BE_ON or not re.search(r"> (OUTP|RF) (ON|1)", log)
            assert generator in rig.simulator.unreachable or never_met, "RF was left on"
            assert first.session.rf in (RfState.MAY_BE_ON, RfState.NOT_REACHED), "RF is on, and nobody was told"
        assert not rig.person.asked_with_rf_on
        assert not rig.overdriven()
        journalled = [event["watts"] for event in events_of(first.folder, "reading")]
        journalled += [watts for event in events_of(first.folder, "noise") for watts in event["watts"]]
        assert len(_readings_logged(first.folder)) - len(journalled) <= (2 if trouble == INTERRUPT else 0), (
            "a reading was lost"
        )
        verdict = result_of(first.folder)["verdict"]
        assert verdict in ("pass", "incomplete"), "a bench fault was blamed on the DUT"

        if verdict == "incomplete":
            before = events_of(first.folder)
            world.faults = Faults([])
            rig.simulator.unreachable.clear()
            second = rig.run(first.folder)
            assert second.stop is None, second.stop
            assert events_of(first.folder)[: len(before)] == before
        result = result_of(first.folder)
        assert result["verdict"] == "pass"
        if trouble == "noisy_dut":  # by chance a noisy reading may lie within `scatter_limit`, and then it enters U
            assert all(rig.holds_the_truth(result)), "a false pass"
        else:
            assert rig.worst_error(result) < TOLERANCE, "a false pass"
        assert not rig.overdriven()
        verified(first.folder)
        return "refused" if isinstance(first.stop, WrongSetup) else "stopped" if first.stop else "finished"
