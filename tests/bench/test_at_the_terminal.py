"""Real pytest in a child process, with a person on its pipes, and real signals."""

import os
import re
import signal
import threading
import time

import pytest

from harness.archive.verify import verified
from harness.bench.session import BenchSession
from harness.calibration.sitting import Sitting
from harness.calibration.start import new_run
from harness.errors import Refusal
from harness.result.selection import Selection
from harness.system import interrupts
from harness.system.locks import on_this_pc
from tests.rig import serving, small_lab
from tests.support import events_of, procedure, record_of, result_of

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


def goes_off(rig):
    deadline = time.monotonic() + 30
    while rig.world.rf_on and time.monotonic() < deadline:
        time.sleep(0.02)
    return not rig.world.rf_on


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
    assert "Connection 2 of 2. Connect the STANDARD" in output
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
    assert "RF is off" in output


@posix_only
def test_after_sigkill_a_resume_redoes_only_the_cut_connection(rig):
    child = rig.start_pytest()
    during_the_second_connection(rig, child.kill)
    rig.attend(child)
    folder, before = rig.lab.only_run, events_of(rig.lab.only_run)
    assert goes_off(rig)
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


def test_a_subset_on_a_pipe_is_only_a_look_and_a_resume_measures_it_again(rig):
    child = rig.start_pytest("-m", "cal_factor", "-k", "6GHz")
    output = rig.attend(child)
    folder = rig.lab.only_run
    assert (child.returncode, result_of(folder)["verdict"]) == (0, "incomplete"), output
    assert {event["frequency_hz"] for event in events_of(folder, "reading")} == {6e9}
    assert all(question.startswith("connect") for question in rig.person.asked)
    rig.run(folder)
    assert result_of(folder)["verdict"] == "pass"
    assert [event["frequency_hz"] for event in events_of(folder, "point")] == [6e9] * 4 + [50e6, 6e9] * 4
    assert len(events_of(folder, "superseded")) == 3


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


@posix_only
def test_a_suspended_run_loses_its_rf_and_measures_that_point_again(rig):
    child, seen = rig.start_pytest(), []

    def wake():
        seen.append(goes_off(rig))
        child.send_signal(signal.SIGCONT)

    def suspend():
        child.send_signal(signal.SIGSTOP)
        threading.Thread(target=wake).start()

    during_the_second_connection(rig, suspend)
    output = rig.attend(child)
    assert (child.returncode, seen) == (0, [True]), output
    assert events_of(rig.lab.only_run, "superseded")
    assert rig.worst_error(result_of(rig.lab.only_run)) < 5e-4
    assert verified(rig.lab.only_run)[1].verdict == "pass"


def test_a_long_wait_that_is_meant_keeps_its_rf(tmp_path, monkeypatch):
    monkeypatch.setattr("harness.bench.protection.watchdog._STALL", 0.3)
    with serving(small_lab(tmp_path).set(dut__meter={"driver": "manual"}), watchdog=True) as rig:

        def slowly():
            del rig.person.answers["read.dut"]
            time.sleep(2.2)
            return f"{rig.world.response(rig.world.dut):.5e} W"

        rig.person.answers["read.dut"] = slowly
        assert not events_of(rig.run().folder, "superseded")


@posix_only
def test_the_watchdog_holds_the_bench_until_rf_is_off(rig):
    child, generator = rig.start_pytest(), next(iter(rig.simulator.twins))
    during_the_second_connection(rig, lambda: (rig.simulator.unreachable.add(generator), child.kill()))
    rig.attend(child)
    address = rig.simulator.resources[generator].replace("TCPIP0", "TCPIP")
    with pytest.raises(Refusal, match="the watchdog"), on_this_pc(f"guardian of {address}", address, "test"):
        pass
    assert rig.world.rf_on
    rig.simulator.unreachable.clear()
    with BenchSession(new_run(rig.lab.job).inputs.job, rig.person, "test"):
        assert not rig.world.rf_on


def test_no_rf_goes_on_without_a_watchdog(tmp_path, monkeypatch):
    monkeypatch.setattr("harness.bench.protection.watchdog_process.__name__", "missing")
    with serving(small_lab(tmp_path), watchdog=True) as rig:
        stopped = rig.run()
    assert "guards RF is not running" in str(stopped.stop)
    assert not events_of(stopped.folder, "reading")


def opening_precedes_the_readings(folder):
    events = events_of(folder)
    sitting = events[events_of(folder, "start")[-1]["n"] :]
    first = next(index for index, event in enumerate(sitting) if event["event"] in ("reading", "reflection"))
    return {"temperature", "humidity", "condensation", "warm_up"} <= {
        event.get("question") for event in sitting[:first]
    }


def test_a_resume_that_leaves_out_clauses_5_and_6_still_asks_them_first(rig):
    child = rig.start_pytest()
    rig.attend(child, until="connect.standard.test")
    child.communicate(timeout=60)
    output = rig.attend(rig.start_pytest("--resume", rig.lab.only_run, "-m", "cal_factor or uncertainty or verdict"))
    assert result_of(rig.lab.only_run)["verdict"] == "pass", output
    assert opening_precedes_the_readings(rig.lab.only_run)


def test_the_verdict_itself_refuses_readings_that_came_before_the_opening_answers(rig):
    start = new_run(rig.lab.job)
    sitting = Sitting(start, Selection.everything(start.inputs.job), rig.person, rig.lab.reports)
    calibration = sitting.open_bench()
    calibration.try_dut().require_steady()
    calibration.sweep_reflection()
    calibration.sweep_power()
    procedure(calibration)
    result = sitting.finish()
    assert (result.verdict, result.missing) == ("incomplete", ["5"])
    rig.run(sitting.folder)
    assert result_of(sitting.folder)["verdict"] == "pass"
    assert opening_precedes_the_readings(sitting.folder)


def test_a_changed_address_must_lead_to_the_same_instrument(rig):
    child = rig.start_pytest()
    rig.attend(child, until="connect.standard.test")
    child.communicate(timeout=60)
    resource = next(iter(rig.simulator.resources.values()))
    rig.lab.edit("bench.yaml", resource, resource.replace("127.0.0.1", "localhost"))
    generator = next(iter(rig.simulator.twins.values()))
    generator.serial = "OTHER"
    assert "but this run used" in rig.attend(rig.start_pytest("--resume", rig.lab.only_run, "--job", rig.lab.job))
    generator.serial = "SIM00355"
    rig.run(rig.lab.only_run)
    assert result_of(rig.lab.only_run)["verdict"] == "pass"
    assert "bench.generator.resource was changed" in record_of(rig.lab.only_run)
