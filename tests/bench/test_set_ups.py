"""Live feedthrough standards, adapters and a DUT's own attenuator, against the hidden truth."""

import threading

import pytest

from harness.bench.station.sensors import LiveSensor
from tests import fault_trial
from tests.rig import serving, small_lab
from tests.support import EXAMPLES, Lab, events_of, figures, result_of

ADAPTER = {"dut__adapter": str(EXAMPLES / "full-budget" / "adapter.s2p"), "dut__adapter_uncertainty": "0.4 %"}


def texts_asked(rig):
    texts, ask = [], rig.person.ask
    rig.person.ask = lambda question, text, facts: texts.append(f"[{question}] {text.en}") or ask(question, text, facts)
    return texts


@pytest.mark.parametrize(
    ("example", "dut"),
    [
        ("feedthrough", {}),
        ("feedthrough", ADAPTER),
        ("live", ADAPTER),
        ("high-power", ADAPTER | {"dut__offset": "30 dB"}),
    ],
)
def test_with_no_noise_k_is_found_to_1e_6(tmp_path, example, dut):
    with serving(small_lab(tmp_path, example, noise="0 %").set(**dut)) as rig:
        assert rig.worst_error(result_of(rig.run().folder)) < 1e-6
        assert not rig.overdriven()


def test_with_a_feedthrough_only_the_dut_is_mated_and_the_saved_readings_reproduce(tmp_path, dlvn355):
    lab = small_lab(tmp_path, "feedthrough", drift="-0.4 dB").set(plan__connections=3)
    with serving(lab) as rig:
        folder = rig.run().folder
        result = result_of(folder)
        assert [each for each in rig.person.asked if each.endswith(".test")] == ["connect.dut.test"] * 4
        assert rig.worst_error(result) < 5e-4
        assert 0.0095 < rig.world.peak_at_port[6e9] < 0.0105
        asked = sum(question.startswith("connect.") for question in rig.person.asked)
        assert f" {asked}\n" in dlvn355("check", lab.job)[1].partition("Matings")[2]
    recorded = {"readings": str(folder / "readings.csv"), "reflection": str(folder / "reflection.csv")}
    again = Lab(tmp_path / "again", "feedthrough").set(
        recorded=recorded, plan={"frequencies": ["50 MHz", "6 GHz"], "levels": ["10 mW"]}
    )
    assert figures(again.result()) == pytest.approx(figures(result), rel=1e-9)


@pytest.mark.parametrize("mating", [2, 3, 4])
def test_a_bad_mating_on_a_feedthrough(tmp_path, mating):
    with serving(small_lab(tmp_path, "feedthrough").set(plan__connections=3)) as rig:
        rig.slip_at(mating, "bad_mating")
        rig.person.answers["remeasure"] = "y"
        assert rig.worst_error(result_of(rig.run().folder)) < 5e-4


@pytest.mark.parametrize(
    "trouble", ["interrupt", "late_reply", "dead_sensor", "stuck_sensor", "loose_cable", "sentinel"]
)
@pytest.mark.thorough
def test_a_fault_on_a_feedthrough_breaks_no_promise(tmp_path, trouble):
    assert fault_trial.trial(tmp_path, trouble, 1200, "feedthrough") != "refused"


def test_a_feedthroughs_own_sensor_is_guarded(tmp_path):
    lab = small_lab(tmp_path, "feedthrough").set("bench.yaml", paths__0__standard__max_power="10 mW")
    assert "The standard could get" in lab.complaint()


@pytest.mark.parametrize("example", ["feedthrough", "high-power"])
def test_two_meters_are_read_at_the_same_time(tmp_path, monkeypatch, example):
    both, read = threading.Barrier(2, timeout=10), LiveSensor.read

    def meeting(sensor, frequency, averages=None):
        if rig.world.test_port_matings > 1 and rig.world.rf_on:
            both.wait()
        return read(sensor, frequency, averages)

    monkeypatch.setattr(LiveSensor, "read", meeting)
    with serving(small_lab(tmp_path, example)) as rig:
        assert result_of(rig.run().folder)["verdict"] == "pass"


def test_the_prompts_name_the_adapter_and_the_attenuator(tmp_path):
    with serving(small_lab(tmp_path, "high-power").set(**ADAPTER, dut__offset="30 dB")) as rig:
        texts = texts_asked(rig)
        rig.run()
    reference, test, vna = [text for text in texts if text.startswith("[connect.dut")][:3]
    assert "no pad or attenuator" in reference
    assert "ADAPTER (adapter.s2p); first REFIT its own 30 dB attenuator" in test
    assert "WITHOUT the adapter" in vna


def test_an_attenuator_that_is_not_refitted_is_caught_before_it_harms_the_bare_sensor(tmp_path):
    lab = small_lab(tmp_path, "high-power", faults=[{"kind": "attenuator_off"}]).set(dut__offset="30 dB")
    with serving(lab) as rig:
        stopped = rig.run()
        assert "attenuator missing" in str(stopped.stop)
        assert rig.world.dut.peak_power < 36e-3
        assert not events_of(stopped.folder, "point")
