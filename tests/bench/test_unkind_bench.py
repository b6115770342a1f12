"""Drift, lag, meddling and slips of the hand: K ± U holds the truth, or there is no pass."""

from collections import Counter

import pytest

from harness.errors import WrongSetup
from harness.sim import physics
from tests import unkind_trial
from tests.bench.test_hidden_truth import with_drivers
from tests.rig import serving, small_lab
from tests.support import Lab, calibrate, events_of, figures, result_of


def three_connections(folder, example="live", **simulation):
    return small_lab(folder, example, **simulation).set(plan__connections=3, plan__readings=3)


def settings_of(folder):
    return [event["generator_dbm"] for event in events_of(folder, "reading")]


@pytest.mark.parametrize("connections", [1, 2, 3])
@pytest.mark.parametrize("drift", ["-0.1 dB", "0.03 dB"])
def test_a_drift_with_no_monitor_is_corrected_and_the_saved_readings_reproduce_it(tmp_path, drift, connections):
    with serving(small_lab(tmp_path, drift=drift).set(plan__connections=connections)) as rig:
        folder = rig.run().folder
        result = result_of(folder)
        assert (result["verdict"], rig.person.asked.count("remeasure")) == ("pass", 0)
        assert rig.worst_error(result) < 5e-4
        assert all("source_drift" in [line["source"] for line in each["budget"]] for each in result["cal_factors"])
    recorded = {"readings": str(folder / "readings.csv"), "reflection": str(folder / "reflection.csv")}
    again = Lab(tmp_path / "again").set(
        recorded=recorded, plan__frequencies=["50 MHz", "6 GHz"], plan__levels=["10 mW"]
    )
    assert figures(again.result()) == pytest.approx(figures(result), rel=1e-9)


@pytest.mark.parametrize("again", ["y", "n"])
@pytest.mark.parametrize("connections", [1, 2, 3])
@pytest.mark.parametrize("drift", ["-0.5 dB", "-1 dB"])
def test_a_large_drift_stops_as_the_benchs_fault_until_it_is_mended(tmp_path, drift, connections, again):
    with serving(small_lab(tmp_path, drift=drift).set(plan__connections=connections)) as rig:
        rig.person.answers["remeasure"] = again
        stopped = rig.run()
        assert "drift" in str(stopped.stop)
        assert result_of(stopped.folder)["verdict"] == "incomplete"
        rig.world.gain_change_db = 0
        assert result_of(rig.run(stopped.folder).folder)["verdict"] == "incomplete"
        object.__setattr__(rig.world.spec, "habits", rig.world.spec.habits._replace(drift_db=0))
        rig.world.gain_change_db = 0
        assert rig.worst_error(result_of(rig.run(stopped.folder).folder)) < 5e-4


def test_ctrl_c_at_the_question_does_not_hide_a_large_drift(tmp_path):
    def leave():
        raise KeyboardInterrupt

    with serving(small_lab(tmp_path, drift="-0.5 dB")) as rig:
        rig.person.answers["remeasure"] = leave
        folder = rig.run().folder
        assert result_of(rig.run(folder).folder)["verdict"] == "incomplete"


def test_a_monitor_takes_the_amplifiers_drift_out(tmp_path):
    with serving(three_connections(tmp_path, "high-power", drift="-0.3 dB")) as rig:
        result = result_of(rig.run().folder)
        assert (result["verdict"], "remeasure" in rig.person.asked) == ("pass", False)
        assert rig.worst_error(result) < 5e-4


@pytest.mark.parametrize("lag", ["0.1 %", "1 %", "10 %", "50 %"])
@pytest.mark.parametrize(("example", "levels"), [("live", ["1 mW", "30 mW"]), ("high-power", ["1 W", "30 W"])])
def test_only_settled_readings_count(tmp_path, example, levels, lag):
    with serving(small_lab(tmp_path, example, lag=lag).set(plan__levels=levels)) as rig:
        run = rig.run()
        result = result_of(run.folder)
        assert (run.stop, "remeasure" in rig.person.asked) == (None, False)
        assert rig.worst_error(result) < 3e-4
        assert max(rig.world.peak_at_port.values()) < 1.1 * result["cal_factors"][-1]["level_w"]


@pytest.mark.parametrize("slip", ["generator_preset", "meter_preset"])
@pytest.mark.parametrize(
    "drivers", [{}, {"generator": "rs_smb", "meter": "rs_nrp"}, {"generator": "manual"}, {"dut": "manual"}], ids=str
)
def test_an_instrument_that_is_preset_during_any_question_is_set_up_again(tmp_path, drivers, slip):
    lab = with_drivers(tmp_path, **{key: name for key, name in drivers.items() if key != "dut"})
    lab.set(plan__frequencies=["50 MHz"], **({"dut__meter": {"driver": "manual"}} if "dut" in drivers else {}))
    with serving(lab) as rig:
        ask = rig.person.ask

        def meddled_with(question, text, facts):
            if not question.startswith("read.") or len(rig.person.asked) % 7 == 0:
                rig.world.faults.add(slip)
            return ask(question, text, facts)

        rig.person.ask = meddled_with
        result = result_of(rig.run().folder)
        assert result["verdict"] == "pass"
        assert rig.worst_error(result) < 5e-4


def test_a_generator_that_is_retuned_in_mid_sweep(tmp_path):
    with serving(small_lab(tmp_path).set(plan__frequencies=["50 MHz"], plan__readings=5)) as rig:
        steps = iter(range(10**6))
        generator = next(iter(rig.simulator.twins.values()))
        rig.world.faults.on_step = lambda _: (
            rig.world.test_port_matings == 3
            and rig.world.rf_on
            and next(steps) == 24
            and generator.respond("FREQ 60E6")
        )
        folder = rig.run().folder
        assert events_of(folder, "superseded")
        assert rig.worst_error(result_of(folder)) < 1e-4


@pytest.mark.parametrize(("example", "level"), [("live", "30 mW"), ("high-power", "30 W"), ("high-power", "10 W")])
def test_a_pad_that_comes_off_overdrives_nothing(tmp_path, example, level):
    lab = small_lab(tmp_path, example, faults=[{"kind": "pad_comes_off"}]).set(plan__levels=[level])
    with serving(lab.set(dut__sensor__max_power="90 mW") if example == "live" else lab) as rig:
        stopped = rig.run()
        assert "pad" in str(stopped.stop)
        assert not rig.overdriven()
        assert result_of(stopped.folder)["verdict"] == "incomplete"


@pytest.mark.parametrize("generator", ["keysight_mxg", "rs_smb"])
def test_a_generator_that_cannot_go_low_enough_is_refused_before_rf(tmp_path, generator):
    lab = small_lab(tmp_path, "high-power", lowest_level="-20 dBm", faults=[{"kind": "no_pad"}])
    with serving(lab.set("bench.yaml", generator__driver=generator)) as rig:
        stopped = rig.run()
        assert isinstance(stopped.stop, WrongSetup)
        assert "attenuator after the generator" in str(stopped.stop)
        assert not settings_of(stopped.folder)


@pytest.mark.parametrize("generator", ["keysight_mxg", "rs_smb"])
def test_a_floor_that_is_harmless_is_no_obstacle(tmp_path, generator):
    with serving(with_drivers(tmp_path, generator, lowest_level="-5 dBm")) as rig:
        assert rig.worst_error(result_of(rig.run().folder)) < 5e-4


@pytest.mark.parametrize("mating", range(2, 8))
@pytest.mark.parametrize(("example", "level"), [("live", "10 mW"), ("high-power", "10 W")])
def test_a_bad_mating_is_raised_and_measured_again(tmp_path, example, level, mating):
    with serving(three_connections(tmp_path, example).set(plan__levels=[level])) as rig:
        rig.slip_at(mating, "bad_mating")
        rig.person.answers["remeasure"] = "y"
        folder = rig.run().folder
        result = result_of(folder)
        assert (result["verdict"], rig.person.asked.count("remeasure")) == ("pass", 1)
        after = rig.person.asked[rig.person.asked.index("remeasure") + 1]
        assert after == ("connect.dut.test" if mating % 2 else "connect.standard.test")
        assert rig.worst_error(result) < 5e-4
        assert events_of(folder, "superseded")[0]["readings"]


@pytest.mark.parametrize("mating", [2, 4, 6])
def test_a_standard_that_is_mated_a_little_badly_is_found_too(tmp_path, mating, monkeypatch):
    monkeypatch.setattr("harness.sim.world._BAD_MATING", 0.95)
    with serving(three_connections(tmp_path)) as rig:
        rig.slip_at(mating, "bad_mating")
        rig.person.answers["remeasure"] = "y"
        result = result_of(rig.run().folder)
        assert result["verdict"] == "pass"
        assert all(rig.holds_the_truth(result))
        assert rig.worst_error(result) < 0.01


@pytest.mark.parametrize("slip", ["not_moved", "mixed_up"])
@pytest.mark.parametrize("mating", [1, 2, 3])
def test_a_sensor_that_is_not_on_the_port_is_asked_for_again(tmp_path, slip, mating):
    with serving(small_lab(tmp_path)) as rig:
        rig.slip_at(mating, slip)
        result = result_of(rig.run().folder)
        assert (result["verdict"], rig.matings) == ("pass", 6)
        assert rig.worst_error(result) < 5e-4


@pytest.mark.parametrize("question", ["connect.monitor.test", "connect.standard.reference"])
def test_so_is_a_monitor_and_a_sensor_for_the_reference(tmp_path, question):
    with serving(small_lab(tmp_path, "high-power")) as rig:
        rig.person.answers[question] = lambda: rig.person.answers.pop(question) and ""
        assert rig.worst_error(result_of(rig.run().folder)) < 5e-4
        assert rig.person.asked.count(question) == 2


def test_swapped_channels_are_named_first(tmp_path):
    with serving(small_lab(tmp_path, faults=[{"kind": "wrong_sensor"}])) as rig:
        stop = str(rig.run().stop)
        assert stop.index("wrong sensor") < stop.index("swapped") < stop.index("cable")
        assert "gain_spread" not in stop


@pytest.mark.parametrize("nth", range(1, 9))
def test_a_hand_read_value_in_the_wrong_unit_is_asked_again(tmp_path, nth):
    with serving(small_lab(tmp_path).set(dut__meter={"driver": "manual"})) as rig:
        count = iter(range(1, 10**6))
        rig.person.answers["read.dut"] = lambda: (
            f"{rig.world.response(rig.world.dut):.5e} {('mW', 'kW')[nth % 2] if next(count) == nth else 'W'}"
        )
        result = result_of(rig.run().folder)
        assert (result["verdict"], rig.world.test_port_matings) == ("pass", 4)
        assert rig.worst_error(result) < 5e-4


@pytest.mark.parametrize("first", range(0, 20, 10))
@pytest.mark.thorough
def test_a_sample_of_the_benchmarks_benches(tmp_path, first):
    total = sum((unkind_trial.trial(tmp_path / str(seed), seed) for seed in range(first, first + 10)), Counter())
    assert total["held"] >= 0.85 * total["points"] > 0
    assert not total["troubled"]


@pytest.mark.parametrize("question", ["temperature", "intact", "operates"])
def test_a_mistyped_answer_and_a_double_enter_cost_seconds(tmp_path, question):
    with serving(small_lab(tmp_path)) as rig:
        terminal, see = unkind_trial.WatchedTerminal(rig), rig.person.hands.see

        def slipping(asked, facts):
            rig.world.faults.add("typed_ahead")
            if asked == question and rig.person.asked.count(asked) == (2 if asked == "temperature" else 1):
                rig.world.faults.add("mistyped")
            see(asked, facts)

        rig.person.hands.see = slipping
        folder = calibrate(rig.lab.job, rig.lab.reports, terminal).folder
        assert (result_of(folder)["verdict"], rig.world.test_port_matings) == ("pass", 5)
        assert [event["question"] for event in events_of(folder, "answer_withdrawn")] == [question]


def from_mating(rig, first, change):
    """A lasting change of the bench, from that mating on."""
    connect = rig.world.connect

    def changing(role, port, path=""):
        connect(role, port, path)
        if rig.world.test_port_matings == first and port == "test":
            change()

    rig.world.connect = changing


@pytest.mark.parametrize("levels", [["1 W", "30 W"], ["30 W"]])
@pytest.mark.parametrize(("rise", "mating"), [(1, 3), (2, 3), (2, 5)])
def test_a_gain_that_rises_at_one_frequency_overdrives_nothing(tmp_path, monkeypatch, levels, rise, mating):
    def sloped():
        monkeypatch.setattr(physics, "loss_db", lambda f: 3 - rise * f / 6e9)

    monkeypatch.setattr(physics, "loss_db", lambda _: 3)
    with serving(small_lab(tmp_path, "high-power").set(plan__levels=levels)) as rig:
        from_mating(rig, mating, sloped)
        assert "max_power" in str(rig.run().stop)
        assert not rig.overdriven()


@pytest.mark.parametrize("example", ["live", "high-power"])
@pytest.mark.parametrize(
    ("serial", "factor"), [("S-001", 0.9), ("S-001", 1.12), ("dut", 0.9), ("S-001", 0.96), ("dut", 0.96)]
)
@pytest.mark.parametrize("mating", [4, 6])
@pytest.mark.thorough
def test_a_sensor_that_changes_for_good_never_outvotes_the_sound_connections(tmp_path, example, serial, factor, mating):
    with serving(
        three_connections(tmp_path, example).set(plan__levels=["10 mW" if example == "live" else "1 W"])
    ) as rig:
        sensor, sound = rig.world.sensors.get(serial, rig.world.dut), rig.world.dut.true_k
        true_k = sensor.true_k
        from_mating(rig, mating, lambda: setattr(sensor, "true_k", lambda *arguments: true_k(*arguments) * factor))
        rig.person.answers["remeasure"] = "y"
        result = result_of(rig.run().folder)
        held = [
            abs(each["k"] - sound(each["frequency_hz"])) <= each["expanded_uncertainty"]
            for each in result["cal_factors"]
        ]
        assert result["verdict"] == "incomplete" or (result["verdict"] == "pass" and all(held))


def test_one_step_of_the_source_costs_one_question(tmp_path):
    with serving(three_connections(tmp_path)) as rig:
        from_mating(rig, 3, lambda: setattr(rig.world, "gain_change_db", -0.15))
        rig.person.answers["remeasure"] = "y"
        result = result_of(rig.run().folder)
        assert (result["verdict"], rig.person.asked.count("remeasure")) == ("pass", 1)
        assert all(rig.holds_the_truth(result))


@pytest.mark.parametrize(("example", "mating"), [("high-power", 3), ("feedthrough", 2)])
def test_a_lone_connection_is_held_against_clause_7_2(tmp_path, example, mating):
    with serving(small_lab(tmp_path, example).set(plan__connections=1)) as rig:
        rig.slip_at(mating, "bad_mating")
        rig.person.answers["remeasure"] = "y"
        assert rig.worst_error(result_of(rig.run().folder)) < 5e-4


def test_a_slow_tail_is_waited_out(tmp_path):
    with serving(small_lab(tmp_path, noise="0.03 %").set(plan__readings=5)) as rig:
        response, slow = rig.world.response, [0.0]

        def with_a_tail(sensor):
            watts = response(sensor)
            if sensor is not rig.world.dut:
                return watts
            slow[0] = watts + 0.97 * (slow[0] - watts)
            return 0.98 * watts + 0.02 * slow[0]

        rig.world.response = with_a_tail
        rig.world.faults.on_step = lambda _: rig.world.rf_on or slow.__setitem__(0, 0.0)
        assert rig.worst_error(result_of(rig.run().folder)) < 2e-3
