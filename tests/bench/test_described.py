"""Whole runs on instruments that only their descriptions can drive."""

import os
import time

import pytest

from harness.archive.verify import verified
from harness.calibration.start import resumed_run
from harness.errors import InputError
from harness.sim.generators import Mxg
from tests.dialects import serving_described
from tests.fault_trial import trial
from tests.rig import serving, small_lab
from tests.support import record_of, result_of, text_of


@pytest.fixture
def rig(tmp_path):
    with serving_described(small_lab(tmp_path)) as rig:
        yield rig


def test_the_hidden_k_is_found_and_the_run_needs_only_its_own_copies(rig):
    rig.world.faults.on_step = lambda step: step == 200 and rig.world.faults.add("sentinel")
    folder = rig.run().folder
    assert result_of(folder)["verdict"] == "incomplete"
    rig.lab.edit("meter.yaml", "unit: dBm", "unit: W")
    with pytest.raises(InputError, match=r"meter\.driver' differs"):
        resumed_run(folder, rig.lab.job)
    for name in ("meter.yaml", "generator.yaml"):
        (rig.lab.folder / name).unlink()
    assert rig.run(folder).stop is None
    assert rig.worst_error(result_of(folder)) < 5e-4
    assert verified(folder)[1].verdict == "pass"
    assert not rig.world.rf_on
    assert "description: generator.yaml (SHA-256 " in text_of(record_of(folder))


def test_a_table_is_applied_through_tune(tmp_path):
    lab = small_lab(tmp_path, sensor_type="E9301A").set(dut__correction="applied")
    with serving_described(lab.set("bench.yaml", paths__0__standard__correction="held")) as rig:
        lab.edit("meter.yaml", "has_table: no", "has_table: yes")
        meter = next(twin for twin in rig.simulator.twins.values() if hasattr(twin, "sensors"))
        dialect = meter.dialect  # such a sensor takes no reference factor
        meter.dialect = lambda: dialect() | {r"CAL\? (.*)": lambda _: (f"CAL{meter.channel}:AUTO ONCE", "OK")}
        assert rig.worst_error(result_of(rig.run().folder), tuned=True) < 5e-4


@pytest.mark.parametrize(
    ("trouble", "step"),
    [
        ("closed_connection", 250),
        ("late_reply", 300),
        ("queued_error", 220),
        ("interrupt", 280),
        ("meter_preset", 150),
        ("sentinel", 298),
        ("noisy_dut", 414),
    ],
)
@pytest.mark.thorough
def test_a_sample_of_the_fault_sweep(tmp_path, trouble, step):
    trial(tmp_path, trouble, step, "described")


def test_a_frequency_that_is_not_taken_names_its_step(rig):
    rig.lab.edit("generator.yaml", "{mhz:.6f}", "{ghz:.9f}")
    assert "generator.yaml:7 expects '6000000000'" in str(rig.run().stop)


@pytest.mark.skipif(os.name != "posix", reason="SIGKILL")
def test_the_watchdog_switches_off_a_killed_runs_generator(rig):
    rig.lab.edit("generator.yaml", "terminator: CR\n", "").edit("generator.yaml", "SG-9", "SG-8")
    rig.lab.set("bench.yaml", generator__terminator="CR", generator__accept_model="sg-9")
    child, killed = rig.start_pytest(), []

    def kill(_):
        if not killed and rig.world.rf_on and rig.world.test_port_matings:
            (rig.lab.folder / "generator.yaml").unlink()
            killed.append(child.kill())

    rig.world.faults.on_step = kill
    output = rig.attend(child)
    deadline = time.monotonic() + 10
    while rig.world.rf_on and time.monotonic() < deadline:
        time.sleep(0.02)
    assert killed, output
    assert not rig.world.rf_on
    assert "watchdog generator.yaml > RF0" in (rig.lab.only_run / "instruments.log").read_text(encoding="utf-8")


def test_check_connects_and_sim_declines(rig, dlvn355):
    code, output = dlvn355("check", rig.lab.job, "--connect")
    assert (code, rig.world.rf_on) == (0, False), output
    assert "generator.yaml: OTHER, SG-9" in output
    code, output = dlvn355("sim", "--job", rig.lab.job)
    assert code
    assert "no twin for a described instrument" in output


def test_a_built_in_driver_takes_a_terminator_and_an_accepted_model(tmp_path, monkeypatch, dlvn355):
    monkeypatch.setattr(Mxg, "identity", "Maker,X-77B,{serial},{firmware}")
    monkeypatch.setattr(Mxg, "termination", b"\r")
    with serving(small_lab(tmp_path)) as rig:
        rig.lab.set("bench.yaml", generator__terminator="CR", generator__accept_model="X-77")
        assert "add 'accept_model: X-77B'" in dlvn355("check", rig.lab.job, "--connect")[1]
        rig.lab.set("bench.yaml", generator__accept_model="X-77B")
        folder = rig.run().folder
        assert result_of(folder)["verdict"] == "pass"
        assert "model accepted by the laboratory: X-77B" in text_of(record_of(folder))
