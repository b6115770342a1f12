"""Two processes, each with a lock folder of its own as if on two PCs, that write to one reports folder at once."""

import contextlib
import io
import multiprocessing
import random
import shutil
import time
from collections import Counter
from concurrent.futures import ProcessPoolExecutor
from itertools import combinations_with_replacement
from unittest import mock

from harness.archive.register import Certificate, Register, Withdrawal
from harness.archive.verify import verified
from harness.cli import main
from harness.errors import Refusal
from harness.system import locks
from tests.support import Lab, QuietDesk, calibrate, events_of

WRITERS = ("issue", "issue the twin", "specimen", "amend", "rebuild", "resume", "withdraw", "replace", "register")
PAIRS = [*combinations_with_replacement(WRITERS, 2), *((each, "verify") for each in WRITERS)]
_EVENTS = {
    "withdraw": "withdraw",
    "replace": "issue",
    "issue": "issue",
    "issue the twin": "issue",
    "amend": "amend",
    "rebuild": "rebuild",
    "resume": "start",
}


class _Present(QuietDesk):
    def ask(self, question, text, facts):
        return "y"


def _act(command, reports, who, at):
    """Whether the command says that it did its work, and what it printed."""
    mock.patch.object(locks, "folder_of_this_pc", lambda *_: reports.parent / who).start()
    run = reports / {"issue the twin": "twin", "replace": "twin", "withdraw": "old"}.get(command, "run")
    arguments = {
        "specimen": ["issue", run, "--specimen"],
        "amend": ["amend", run, "--by", who, "--reason", "R", f"record.customer={who}"],
        "rebuild": ["rebuild", run],
        "withdraw": ["withdraw", run, "--by", who, "--reason", "R"],
        "replace": ["issue", run, "--number", "N-1", "--approver", who, "--replaces", "N-0"],
        "register": ["register", "--reports", reports],
        "verify": ["verify", run],
    }.get(command, ["issue", run, "--number", "N-1", "--approver", who])
    time.sleep(max(0, at - time.time()))
    if command == "resume":
        try:
            return calibrate(run, desk=_Present()).stop is None, ""
        except Refusal as refusal:
            return False, str(refusal)
    output = io.StringIO()
    with contextlib.redirect_stdout(output), contextlib.redirect_stderr(output):
        code = main([str(each) for each in arguments])
    return code == 0 and "nothing to rebuild" not in output.getvalue(), output.getvalue()


def _check_register(reports, runs, added, shown):
    """Its chain holds, and it has each issue and withdrawal once."""
    register = Register(reports)
    assert not register.damaged, shown
    for kind in (Certificate, Withdrawal) if register.entries else ():
        journalled = sorted(event["number"] for run in runs for event in events_of(run, kind.kind))
        assert sorted(each.number for each in register.of_kind(kind)) == journalled, shown
    assert register.entries or not added["issue"] + added["withdraw"], shown
    assert added["replaced"] <= sum(bool(each.replaces) for each in register.of_kind(Certificate)), shown


def race(folder, rounds):
    """Returns the number of races. Raises AssertionError if an event is lost or a number is used twice."""
    lab, rng = Lab(folder).set(plan__frequencies=["50 MHz"]), random.Random(8)
    old = lab.run()  # each race meets it as new to the register
    with contextlib.redirect_stdout(io.StringIO()):
        assert main(["issue", str(old), "--number", "N-0", "--approver", "C"]) == 0
    finished, unfinished = lab.run(), lab.set(answers__operates=None).run()
    reports = folder / "share"
    with ProcessPoolExecutor(2, multiprocessing.get_context("spawn")) as pool:
        for pair in PAIRS * rounds:
            shutil.rmtree(reports, ignore_errors=True)
            runs = [shutil.copytree(unfinished if "resume" in pair else finished, reports / "run")]
            runs.append(shutil.copytree(finished, reports / "twin"))
            runs.append(shutil.copytree(old, reports / "old"))
            if "rebuild" in pair and "verify" not in pair:
                (runs[0] / "record.pdf").write_bytes(b"%PDF")
            before = [events_of(run) for run in runs]
            now = time.time() + 0.01
            acts = [
                pool.submit(_act, command, reports, who, now + rng.uniform(0, 0.03))
                for command, who in zip(pair, "AB", strict=True)
            ]
            ends = [act.result() for act in acts]
            added = Counter()
            for run, earlier in zip(runs, before, strict=True):
                assert events_of(run)[: len(earlier)] == earlier, (pair, ends)
                added.update(event["event"] for event in events_of(run)[len(earlier) :])
                verified(run)
            claimed = Counter(_EVENTS.get(command) for command, (done, _) in zip(pair, ends, strict=True) if done)
            if pair == ("rebuild", "resume"):  # a resume that comes first sets the file aside itself
                claimed["rebuild"] = 1
            assert all(added[kind] == claimed[kind] for kind in _EVENTS.values()), (pair, ends)
            assert added["issue"] <= 1, (pair, ends)
            _check_register(reports, runs, added, (pair, ends))
            assert ends[1][0] if pair[1] == "verify" else any(done for done, _ in ends), (pair, ends)
    return len(PAIRS) * rounds
