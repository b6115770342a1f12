"""Real pytest in a child process, with a person on its pipes, and real signals."""

import os
import re
import signal
import time

import pytest

from harness import interrupts
from harness.archive.verify import verified
from tests.rig import serving, small_lab
from tests.support import events_of, record_of, result_of

posix_only = pytest.mark.skipif(os.name == "nt", reason="Windows cannot send this to a child")


@pytest.fixture
def rig(tmp_path):
    with serving(small_lab(tmp_path)) as served:
        yield served


def during_the_second_connection(rig, act):
    """Once, while RF is on. The instrument that is spoken to waits, so the child cannot run ahead."""

    def on_step(_):
        if rig.world.rf_on and rig.world.test_port_matings == 5:
            rig.world.faults.on_step = lambda _: None
            act()

    rig.world.faults.on_step = on_step


def test_a_whole_run_on_a_pipe_with_a_legacy_code_page_and_a_slip(rig):
    slips = iter(["warm", "23,4°C", "23.6"])
    rig.person.answers |= {"temperature": lambda: next(slips), "intact": "Có", "condensation": "Không"}
    child = rig.start_pytest(PYTHONIOENCODING="cp437", LC_ALL="C", PYTHONCOERCECLOCALE="0", PYTHONUTF8="0")
    output = rig.attend(child)
    assert child.returncode == 0, output
    assert rig.person.asked[:8] == ["temperature"] * 2 + [
        "humidity",
        "condensation",
        "cleaned",
        "warm_up",
        "intact",
        "markings",
    ]
    assert rig.person.asked[-3:] == ["temperature", "humidity", "condensation"]
    assert not rig.person.asked_with_rf_on
    assert re.search(r"\[temperature\] Nhiet do ph.ng\? / Room temperature\?", output)
    assert re.search(r"8/8 .* mW .* left 0:00:00", output)
    assert rig.worst_error(result_of(rig.lab.only_run)) < 5e-4
    assert "23,4 … 23,6 °C" in record_of(rig.lab.only_run)
    assert "E4419B" in record_of(rig.lab.only_run)


@posix_only
@pytest.mark.parametrize("name", ["SIGINT", "SIGTERM", "SIGHUP"])
def test_a_signal_even_when_repeated_leaves_rf_off_and_a_record(rig, name):
    child = rig.start_pytest()

    def insist():
        for _ in range(3):
            child.send_signal(getattr(signal, name))
            time.sleep(0.02)

    during_the_second_connection(rig, insist)
    output = rig.attend(child)
    assert child.returncode == 2, output
    assert not rig.world.rf_on
    assert result_of(rig.lab.only_run)["verdict"] == "incomplete"
    assert f"pytest cases/ --resume {rig.lab.only_run}" in output
    assert "Traceback" not in output


@posix_only
def test_after_sigkill_a_resume_redoes_only_the_cut_connection(rig):
    child = rig.start_pytest()
    during_the_second_connection(rig, child.kill)
    rig.attend(child)
    folder, before = rig.lab.only_run, events_of(rig.lab.only_run)
    assert rig.world.rf_on  # nothing can help that
    with (folder / "journal.jsonl").open("ab") as journal:
        journal.write(b'{"n": 99, "time": "2026-')
    rig.lab.job.unlink()
    rig.person.asked.clear()

    child = rig.start_pytest("--resume", folder)
    output = rig.attend(child)
    assert child.returncode == 0, output
    assert not rig.person.asked_with_rf_on
    assert [each for each in rig.person.asked if each.endswith(("test", "vna"))] == [
        "connect.standard.test",
        "connect.dut.test",
    ]
    assert rig.person.asked.count("temperature") == 2
    events = events_of(folder)
    assert events[: len(before)] == before
    cut = [event for event in before if event["event"] == "connection"][-1]["n"]
    assert (
        events_of(folder, "superseded")[0]["readings"]
        == [e["n"] for e in before[cut:] if e["event"] == "reading"]
        != []
    )
    assert rig.worst_error(result_of(folder)) < 5e-4
    assert verified(folder)[1].verdict == "pass"


def test_a_closed_output_leaves_rf_off(rig):
    child = rig.start_pytest()
    rig.attend(child, until="connect.standard.test")
    child.stdout.close()
    rig.world.connect("standard", "test")
    child.stdin.write(b"\n")
    assert child.wait(60)
    child.stdin.close()
    assert not rig.world.rf_on
    assert result_of(rig.lab.only_run)["verdict"] == "incomplete"


def test_a_second_run_is_told_who_holds_the_bench_and_end_of_input_interrupts(rig, dlvn355):
    child = rig.start_pytest()
    rig.attend(child, until="humidity")
    steps = rig.world.faults.step
    code, output = rig.lab.pytest()
    assert code == 4
    assert "is in use, held by" in output
    assert "job VD-2026-003" in output
    assert "is in use" in dlvn355("check", rig.lab.job, "--connect")[1]
    assert rig.world.faults.step == steps

    output = child.communicate(timeout=60)[0].decode()
    assert child.returncode == 2
    assert "End of input" in output
    assert [each["question"] for each in events_of(rig.lab.only_run, "answer")] == ["temperature"]


def test_a_subset_measures_only_itself_and_a_resume_the_rest(rig):
    child = rig.start_pytest("-m", "cal_factor", "-k", "6GHz")
    output = rig.attend(child)
    folder = rig.lab.only_run
    assert (child.returncode, result_of(folder)["verdict"]) == (0, "incomplete"), output
    assert {event["frequency_hz"] for event in events_of(folder, "reading")} == {6e9}
    assert all(question.startswith("connect") for question in rig.person.asked)
    rig.run(folder)
    assert result_of(folder)["verdict"] == "pass"
    assert [event["frequency_hz"] for event in events_of(folder, "point")] == [6e9] * 4 + [50e6] * 4


def test_a_wrong_instrument_is_bad_input(rig):
    rig.lab.edit("bench.yaml", "keysight_ena", "rs_znb")
    code, output = rig.lab.pytest()
    assert code == 4
    assert "a wrong kind" in output
    assert not rig.world.rf_on


def test_a_job_that_needs_a_person_is_refused_under_xdist(rig):
    code, output = rig.lab.pytest("-n", "2")
    assert code == 4
    assert "needs a person" in output
    assert rig.world.faults.step == 0


def test_windows_console_events_switch_rf_off_from_their_own_thread(rig):
    def ctrl_break():
        rig.simulator.twins[next(iter(rig.simulator.twins))].respond("OUTP ON")
        interrupts.on_console_event(1)
        seen.append(rig.world.rf_on)
        return "y"

    seen = []
    rig.person.answers["cleaned"] = ctrl_break
    assert isinstance(rig.run().stop, KeyboardInterrupt)
    assert seen == [False]
