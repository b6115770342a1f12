import itertools
import math
import random

import pytest

from harness.errors import WrongSetup
from tests import fault_trial
from tests.bench.test_hidden_truth import with_drivers
from tests.rig import serving, small_lab
from tests.support import events_of, result_of, simulated_lab

_STEPS = {"live": 1340, "high-power": 1940}  # a little under each job's count of commands


def _sample():
    """`benchmarks/fault_sweep.py` tries every step."""
    rng = random.Random(355)
    pairs = zip(itertools.cycle(_STEPS), fault_trial.TROUBLES)
    return [(example, trouble, rng.randrange(1, _STEPS[example])) for example, trouble in pairs]


@pytest.mark.parametrize(("example", "trouble", "step"), _sample())
@pytest.mark.thorough
def test_a_fault_at_any_step_breaks_no_promise(tmp_path, example, trouble, step):
    ended = fault_trial.trial(tmp_path, trouble, step, example)
    if trouble in ("late_reply", "closed_connection"):
        assert ended == "finished"
    if trouble in ("interrupt", "link_down", "unlevelled"):
        assert ended == "stopped"


@pytest.mark.parametrize(
    ("name", "key", "whose"),
    [
        ("job.yaml", "dut__sensor__max_power", "The DUT could get 33 W"),
        ("bench.yaml", "paths__1__standard__max_power", "The standard could get"),
        ("bench.yaml", "paths__1__monitor__max_power", "The monitor could get"),
    ],
)
def test_a_plan_that_could_overdrive_a_sensor_never_starts(tmp_path, name, key, whose):
    lab = small_lab(tmp_path, "high-power").set(name, **{key: "31 W" if "dut" in key else "25 mW"})
    assert whose in lab.complaint()


@pytest.mark.parametrize(("example", "watts"), [("live", 0.01), ("high-power", 30)])
def test_levelling_comes_from_below_to_within_0_2_db(tmp_path, example, watts):
    lab = simulated_lab(tmp_path, example).set(plan__levels=[f"{watts} W"], plan__connections=1, plan__readings=2)
    with serving(lab) as rig:
        folder = rig.run().folder
        events = events_of(folder)
        assert all(
            abs(10 * math.log10(peak / watts)) < 0.2
            for f, peak in rig.world.peak_at_port.items()
            if f != 50e6 or example == "live"
        )
        settings = {"standard": [], "dut": []}
        for point in events_of(folder, "point"):
            settings[point["sensor"]].append({events[numbers[0] - 1]["generator_dbm"] for numbers in point["readings"]})
        assert settings["dut"] == settings["standard"] != []


def test_n_connections_cost_2n_matings_and_one_for_clause_7_2(tmp_path):
    with serving(small_lab(tmp_path).set(plan__connections=3, plan__levels=["1 mW", "10 mW"])) as rig:
        rig.run()
        assert rig.world.test_port_matings == 7


@pytest.mark.parametrize("fault", ["loose_cable", "dead_sensor", "no_pad", "wrong_sensor"])
def test_a_reading_that_does_not_follow_stops_the_run_far_below_the_level(tmp_path, fault):
    with serving(small_lab(tmp_path, "high-power")) as rig:
        settings = []
        rig.person.answers["connect.dut.vna"] = lambda: (
            rig.world.connect("dut", "vna") or rig.world.faults.add(fault) or ""
        )
        rig.world.faults.on_step = lambda _: (
            rig.world.rf_on and fault in rig.world.faults and settings.append(rig.world.dbm)
        )
        stopped = rig.run()
        assert "Stopped:" in str(stopped.stop)
        assert max(settings) + 47 < 30  # dBm at the test port, where the level is 44.8
        assert not rig.overdriven()
        assert result_of(stopped.folder)["verdict"] == "incomplete"


def test_a_standard_that_sees_less_than_the_monitor_stops_the_levelling(tmp_path, monkeypatch):
    with serving(small_lab(tmp_path, "high-power")) as rig:
        monkeypatch.setattr(rig.world.sensors["S-001"], "true_k", lambda *_: 0.6)
        assert "the monitor sees more power" in str(rig.run().stop)
        assert max(rig.world.peak_at_port.values()) < 30


def test_a_compressing_amplifier_reaches_a_level_close_to_max_power(tmp_path, monkeypatch):
    monkeypatch.setattr("harness.sim.physics.compressed", lambda watts: watts / (1 + (watts / 45) ** 2) ** 0.5)
    with serving(small_lab(tmp_path, "high-power").set(dut__sensor__max_power="34 W")) as rig:
        assert rig.worst_error(result_of(rig.run().folder)) < 5e-4
        assert 29 < rig.world.dut.peak_power < 33


@pytest.mark.parametrize(("nothing", "watts"), [("0.000 W", 0.05), ("0.0 W", 5)])
def test_a_hand_read_zero_stops_as_soon_as_the_display_could_show_more(tmp_path, nothing, watts):
    with serving(small_lab(tmp_path, "high-power").set(dut__meter={"driver": "manual"})) as rig:
        rig.person.answers["read.dut"] = nothing
        assert "does not follow" in str(rig.run().stop)
        assert rig.world.dut.peak_power < watts


def test_a_gain_that_is_stated_too_low_is_caught_before_it_harms(tmp_path):
    with serving(small_lab(tmp_path, "high-power")) as rig:
        rig.lab.edit("bench.yaml", "47 dB", "37 dB")
        assert "higher than the path's 'gain' allows" in str(rig.run().stop)
        assert not rig.overdriven()


def test_a_sensor_with_another_serial_stops_the_run_before_any_question(tmp_path):
    with serving(with_drivers(tmp_path, meter="rs_nrp")) as rig:
        rig.lab.set(dut__serial="999")
        stop = rig.run().stop
        assert isinstance(stop, WrongSetup)
        assert "serial is 012345" in str(stop)
        assert not rig.person.asked
        assert not rig.world.rf_on


def test_a_standard_with_a_table_must_state_its_correction(tmp_path):
    lab = with_drivers(tmp_path, meter="rs_nrp").set("bench.yaml", paths__0__standard__correction=None)
    assert "State 'correction: held'" in lab.complaint()


@pytest.mark.parametrize("vna", ["keysight_ena", "keysight_pna", "rs_znb"])
@pytest.mark.parametrize(
    ("fault", "message"), [("vna_from_300_khz", "100 kHz"), ("narrow_calibration", "no correction")]
)
def test_a_vna_that_cannot_do_the_plan_says_so_before_any_work(tmp_path, vna, fault, message):
    lab = with_drivers(tmp_path, vna=vna, faults=[{"kind": fault}]).set(plan__frequencies=["100 kHz", "1 GHz"])
    with serving(lab) as rig:
        assert message in str(rig.run().stop)
        assert not rig.person.asked


def test_a_lost_generator_is_named_with_its_last_command_and_an_alarm(tmp_path):
    with serving(small_lab(tmp_path)) as rig:
        generator = next(iter(rig.simulator.twins))
        rig.world.faults.on_step = lambda step: (
            step > 300 and rig.world.rf_on and rig.simulator.unreachable.add(generator)
        )
        stopped = rig.run()
        assert "generator keysight_mxg" in str(stopped.stop)
        assert "last command:" in str(stopped.stop)
        assert any("RF MAY STILL BE ON" in line for line in rig.person.said)


def test_an_exception_in_a_sweep_leaves_rf_off(tmp_path, monkeypatch):
    monkeypatch.setattr("harness.bench.sweeps.levelling.Leveller.level", lambda *_: 1 / (not rig.world.rf_on))
    with serving(small_lab(tmp_path)) as rig:
        with pytest.raises(ZeroDivisionError):
            rig.run()
        assert not rig.world.rf_on


def test_scattered_readings_are_raised_at_once_and_the_first_ones_kept(tmp_path):
    with serving(small_lab(tmp_path, faults=[{"kind": "noisy_dut"}])) as rig:

        def tighten_the_connector():
            assert rig.world.dut.port == "test"
            rig.world.faults.strikes("noisy_dut")
            return "y"

        rig.person.answers["remeasure"] = tighten_the_connector
        rig.world.random.seed(3)
        folder = rig.run().folder
        assert rig.person.asked.count("remeasure") == 1
        assert events_of(folder, "superseded")[0]["readings"]
        assert rig.worst_error(result_of(folder)) < 5e-4


def test_an_implausible_factor_is_raised_and_if_accepted_is_stated(tmp_path, monkeypatch):
    with serving(small_lab(tmp_path)) as rig:
        monkeypatch.setattr(rig.world.dut, "true_k", lambda *_: 0.45)
        result = result_of(rig.run().folder)
        assert "remeasure" in rig.person.asked
        assert result["verdict"] == "pass"
        assert any("usually means a wrong set-up" in remark for remark in result["remarks"])


def test_a_full_disk_stops_with_rf_off_and_is_no_failed_dut(tmp_path, monkeypatch):
    def full(descriptor):
        if rig.world.rf_on and rig.world.test_port_matings == 3:
            raise OSError(28, "No space left on device")

    with serving(small_lab(tmp_path)) as rig:
        with monkeypatch.context() as patch:
            patch.setattr("os.fsync", full)
            stopped = rig.run()
        assert "No space left" in str(stopped.stop)
        assert not rig.world.rf_on
        assert result_of(stopped.folder)["verdict"] == "incomplete"
        assert rig.worst_error(result_of(rig.run(stopped.folder).folder)) < 5e-4
