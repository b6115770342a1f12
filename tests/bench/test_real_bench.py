"""Benches with a data sheet's noise and steps pass unquestioned, and slips that hide in them never give a wrong K."""

import math

import pytest

from harness.archive.verify import verified
from harness.sim import physics, world
from tests.commands.test_commission import commission
from tests.rig import in_bands, serving, small_lab
from tests.support import Lab, events_of, figures, record_of, result_of, simulated_lab

NOISY = {"dut_noise": "110 uW", "standard_noise": "0.11 uW"}  # an 8481B, and an 8481A


def watts_lab(folder, levels=("30 W",), *, monitor=True, connections=2, readings=3, **simulation):
    lab = simulated_lab(folder, "high-power", **simulation)
    lab.set(
        plan={
            "frequencies": ["50 MHz", "1 GHz", "6 GHz"],
            "levels": list(levels),
            "connections": connections,
            "readings": readings,
            "sweeps": 1,
        }
    ).set("bench.yaml", paths__1__extra_uncertainties=None)
    return lab if monitor else lab.set("bench.yaml", paths__1__monitor=None, paths__1__source_reflection="0.01")


def passes_unquestioned(rig):
    run = rig.run()
    result = result_of(run.folder)
    assert (run.stop, result["verdict"]) == (None, "pass")
    assert "remeasure" not in rig.person.asked
    assert rig.person.asked.count("connect.dut.test") == 1 + len(run.job.paths) * run.job.plan.connections
    assert not rig.overdriven()
    assert all(rig.holds_the_truth(result))
    return run.folder, result


def sources(result):
    return {line["source"] for each in result["cal_factors"] for line in each["budget"]}


@pytest.mark.parametrize("seed", [1, 3])  # for 95 % of seeds, U holds the truth at a point
@pytest.mark.parametrize(("level", "needed"), [("1 mW", 1024), ("10 mW", 4 * (151 / 50) ** 2)])
def test_a_30_w_sensor_with_its_data_sheets_noise(tmp_path, level, needed, seed):
    """`needed` brings its 151 µW with four averages down to 0.5 % of the level, or is all that the meter has."""
    with serving(watts_lab(tmp_path, [level], readings=5, seed=seed, **NOISY)) as rig:
        passes_unquestioned(rig)
        assert rig.world.dut.averaged <= 1.5 * needed * 3 * 2 * 5


def test_the_saved_readings_of_a_noisy_run_reproduce_its_u(tmp_path):
    with serving(small_lab(tmp_path, **NOISY).set(plan__levels=["1 mW"])) as rig:
        folder, result = passes_unquestioned(rig)
    assert "noise" in sources(result)
    recorded = {"readings": str(folder / "readings.csv"), "reflection": str(folder / "reflection.csv")}
    again = Lab(tmp_path / "again").set(recorded=recorded, plan__frequencies=["50 MHz", "6 GHz"], plan__levels=["1 mW"])
    assert figures(again.result()) == pytest.approx(figures(result), rel=1e-9)


@pytest.mark.parametrize("seed", [1, 2, 3])
@pytest.mark.parametrize(("noise", "averages"), [("110 uW", 4), ("400 uW", "auto"), ("5 mW", "auto")])
def test_nobody_is_blamed_for_noise_that_averaging_cannot_remove(tmp_path, noise, averages, seed):
    lab = watts_lab(tmp_path, ["1 mW"], seed=seed, dut_noise=noise).set(dut__meter__averages=averages)
    with serving(lab) as rig:
        run = rig.run()
        result = result_of(run.folder)
        assert "remeasure" not in rig.person.asked
        if result["verdict"] == "pass":
            assert all(rig.holds_the_truth(result))
        else:
            assert result["verdict"] in ("invalid", "incomplete")
            assert "noise" in str(run.stop or verified(run.folder)[1].reasons)


def test_noise_that_does_not_fall_costs_no_long_averaging(tmp_path, monkeypatch):
    monkeypatch.setattr(physics, "noise_multiplier", lambda _: 1)
    with serving(watts_lab(tmp_path, ["1 mW"], dut_noise="60 uW")) as rig:
        passes_unquestioned(rig)
        assert rig.world.dut.averaged / rig.world.dut.readings < 16


def test_clause_7_2_takes_a_level_that_is_clear_of_the_noise(tmp_path):
    with serving(watts_lab(tmp_path, ["1 mW", "30 mW"], **NOISY)) as rig:
        folder, _ = passes_unquestioned(rig)
    trial = events_of(folder)[: events_of(folder, "steady")[0]["n"]]
    assert [event["watts"] for event in trial if event["event"] == "reading"][-1] > 0.012


@pytest.mark.parametrize("jump", [0.15, -0.15, 0.3])
@pytest.mark.parametrize("switch", [13.1, 13.2, 13.3, 13.4])
def test_a_generator_whose_level_jumps_where_its_attenuator_switches(tmp_path, jump, switch):
    with serving(small_lab(tmp_path).set(plan__frequencies=["50 MHz"])) as rig:
        habits = rig.world.spec.habits._replace(attenuator_step_db=jump, attenuator_switch_dbm=switch)
        object.__setattr__(rig.world.spec, "habits", habits)
        folder, result = passes_unquestioned(rig)
        assert rig.worst_error(result) < 5e-4
    events = events_of(folder)
    for point in events_of(folder, "point")[::2]:
        assert abs(10 * math.log10(events[point["readings"][0][0] - 1]["watts"] / 0.01)) < 0.22


@pytest.mark.parametrize("noise", ["0 %", "0.03 %"])
@pytest.mark.parametrize("step", ["0.01 dB", "0.001 dB"])
def test_a_meter_that_answers_in_steps_of_a_db(tmp_path, step, noise):
    frequencies = [f"{f} MHz" for f in range(50, 170, 10)]
    with serving(small_lab(tmp_path, reply_step=step, noise=noise).set(plan__frequencies=frequencies)) as rig:
        _, result = passes_unquestioned(rig)
    lines = [line["u"] for line in result["cal_factors"][-1]["budget"] if line["source"] == "resolution"]
    assert lines == pytest.approx([0.0665 * float(step.split()[0])] * 2, rel=0.01)


@pytest.mark.parametrize("step", ["0 dB", "0.01 dB"])
@pytest.mark.parametrize("mating", [2, 3, 5])
def test_a_frozen_sensor_is_still_caught(tmp_path, step, mating):
    lab = small_lab(tmp_path, reply_step=step).set(plan__frequencies=["50 MHz", "60 MHz", "70 MHz"])
    with serving(lab) as rig:
        rig.world.faults.on_step = lambda _: (
            rig.world.test_port_matings == mating
            and rig.world.frequency == 60e6
            and rig.world.faults.add("stuck_sensor")
        )
        stopped = rig.run()
        assert ("Stopped:" in str(stopped.stop), result_of(stopped.folder)["verdict"]) == (True, "incomplete")


@pytest.mark.parametrize(("monitor", "max_power"), [(True, "33.5 W"), (False, "36 W")])
def test_a_dut_whose_own_attenuator_has_less_loss_than_its_name(tmp_path, monitor, max_power):
    lab = watts_lab(tmp_path, monitor=monitor, dut_attenuator_error="-0.5 dB")
    with serving(lab.set(dut__offset="30 dB", dut__sensor__max_power=max_power)) as rig:
        passes_unquestioned(rig)


@pytest.mark.parametrize("coupling", ["-40 dB", "-50 dB"])
def test_a_monitor_that_cannot_see_the_first_signal(tmp_path, coupling):
    lab = watts_lab(tmp_path, ["1 W", "30 W"], **NOISY)
    with serving(lab.set("bench.yaml", paths__1__source_reflection=0.01, paths__1__monitor__coupling=coupling)) as rig:
        passes_unquestioned(rig)
        assert rig.person.asked.count("connect.monitor.test") == 1


@pytest.mark.parametrize("monitor", [True, False])
@pytest.mark.parametrize(("floor", "stated"), [("100 mW", "1 mW"), ("300 mW", "300 mW")])
def test_a_dut_that_reads_0_below_its_range(tmp_path, monitor, floor, stated):
    lab = watts_lab(tmp_path, ["1 W", "30 W"], monitor=monitor, dut_floor=floor)
    with serving(lab.set(dut__sensor__levels=[stated, "30 W"])) as rig:
        passes_unquestioned(rig)


def test_the_bare_standard_in_the_place_of_such_a_dut_survives(tmp_path):
    lab = watts_lab(tmp_path, ["10 W"], dut_floor="1 W", faults=[{"kind": "wrong_sensor"}, {"kind": "no_pad"}])
    with serving(lab.set(dut__sensor__levels=["1 W", "30 W"])) as rig:
        assert "wrong sensor" in str(rig.run().stop)
        assert not rig.overdriven()


@pytest.mark.parametrize("monitor", [True, False])
def test_an_amplifier_whose_gain_rises_with_the_level(tmp_path, monitor):
    with serving(watts_lab(tmp_path, ["1 W", "30 W"], monitor=monitor, gain_expansion="4 dB")) as rig:
        passes_unquestioned(rig)
        assert max(rig.world.peak_at_port.values()) < 33


@pytest.mark.parametrize("sensor_type", ["A", "N8482A"])
def test_one_channel_serves_both_sensors(tmp_path, sensor_type):
    lab = small_lab(tmp_path, sensor_type=sensor_type).set(dut__meter__channel=1)
    with serving(lab.set("bench.yaml", paths__0__standard__correction="held")) as rig:
        _, result = passes_unquestioned(rig)
        assert rig.worst_error(result) < 5e-4
    turn = ["connect.{}.meter", "connect.{}.reference", "connect.{}.test"]
    moves = [each for each in rig.person.asked if each.startswith("connect") and each != "connect.dut.vna"]
    assert moves == [step.format(role) for role in ["dut", *["standard", "dut"] * 2] for step in turn]


def test_a_sensor_that_was_not_put_on_the_cable_is_asked_for_again(tmp_path):
    lab = small_lab(tmp_path, sensor_type="N8482A").set(dut__meter__channel=1)
    with serving(lab.set("bench.yaml", paths__0__standard__correction="held")) as rig:
        rig.person.answers["connect.standard.meter"] = lambda: rig.person.answers.pop("connect.standard.meter") and ""
        assert rig.worst_error(passes_unquestioned(rig)[1]) < 5e-4
        assert rig.person.asked.count("connect.standard.meter") == 3


def test_a_monitor_cannot_take_turns(tmp_path):
    lab = watts_lab(tmp_path).set("bench.yaml", paths__1__monitor__meter__resource="meter")
    assert "cannot take turns" in lab.complaint()


@pytest.mark.parametrize(("slip", "mating"), [("twin_dut", 5), ("other_pad", 4)])
def test_an_outvoted_connection_that_was_the_true_one_stays_within_u(tmp_path, slip, mating, monkeypatch):
    with serving(watts_lab(tmp_path, ["1 W"], errors="no")) as rig:
        true_k = 0.95 if slip == "twin_dut" else 1.05
        monkeypatch.setattr(rig.world.dut, "true_k", lambda *_: true_k)
        texts, ask, connect = [], rig.person.ask, rig.world.connect

        def for_good(role, port, path=""):
            if rig.world.test_port_matings + 1 >= mating and role == ("dut" if slip == "twin_dut" else "standard"):
                rig.world.faults.add(slip)
            connect(role, port, path)

        rig.world.connect, rig.person.answers["remeasure"] = for_good, "y"
        rig.person.ask = lambda question, text, facts: texts.append(text.en) or ask(question, text, facts)
        folder = rig.run().folder
        result = result_of(folder)
        assert "A dropped connection (see the remarks) is not in K" in record_of(folder)
        assert result["verdict"] == "pass"
        assert rig.worst_error(result) > 0.025
        assert all(rig.holds_the_truth(result))
    assert any("READ THE SERIAL" in text for text in texts)
    assert any("Connection 1 on the path 'amplifier' was dropped" in remark for remark in result["remarks"])


@pytest.mark.parametrize("levels", [["10 W"], ["1 W", "30 W"]])
@pytest.mark.parametrize("readings", [8, 30, 100])
@pytest.mark.parametrize("warm_up", [-0.13, 0.13, -0.6])
def test_an_amplifier_that_warms_whenever_rf_goes_on_biases_no_k(tmp_path, warm_up, readings, levels):
    with serving(watts_lab(tmp_path, levels, monitor=False, readings=5, errors="no")) as rig:
        habits = rig.world.spec.habits._replace(warm_up_db=warm_up, warm_up_readings=readings)
        object.__setattr__(rig.world.spec, "habits", habits)
        result = result_of(rig.run().folder)
        assert not rig.overdriven()
        if result["verdict"] != "pass":
            assert (result["verdict"], warm_up) == ("incomplete", -0.6)
        else:
            assert rig.worst_error(result) < 3e-3


@pytest.mark.parametrize("noise", [{}, NOISY], ids=["quiet", "noisy"])
def test_a_monitor_on_the_reflected_arm(tmp_path, noise):
    with serving(watts_lab(tmp_path, ["1 W"], faults=[{"kind": "reflected_arm"}], **noise)) as rig:
        assert "FORWARD arm" in str(rig.run().stop)


def test_a_drift_is_not_carried_into_the_next_sitting(tmp_path):
    with serving(small_lab(tmp_path, drift="0.06 dB").set(plan__connections=3)) as rig:

        def leave_before_the_third():
            if rig.world.test_port_matings == 5:
                raise KeyboardInterrupt
            return rig.person.hands.answer("connect.standard.test", {"path": "direct"})

        rig.person.answers["connect.standard.test"] = leave_before_the_third
        folder = rig.run().folder
        rig.person.answers.clear()
        object.__setattr__(rig.world.spec, "habits", rig.world.spec.habits._replace(drift_db=0))
        assert rig.worst_error(result_of(rig.run(folder).folder)) < 5e-4


def test_check_says_what_averaging_may_cost(tmp_path, dlvn355):
    """Three points, two connections and three readings, at 1024 averages of 50 ms: 15 minutes."""
    output = dlvn355("check", watts_lab(tmp_path, ["1 mW", "30 W"]).job)[1]
    assert "up to 16 min more" in output
    assert "(1 mW: 1024)" in output


@pytest.mark.parametrize("levels", [["1 W", "30 W"], ["100.1 mW", "30 W"], ["30 W"]])
def test_the_gain_that_commission_prints_serves_an_amplifier_whose_gain_rises(tmp_path, levels):
    with serving(watts_lab(tmp_path, levels, gain_expansion="4 dB", **NOISY)) as rig:
        _, found = commission(rig)
        assert found["ok"], found["troubles"]
        lines = dict(line.split(": ") for line in found["paths"][0]["lines"])
        rig.lab.set("bench.yaml", **{f"paths__1__{key}": value for key, value in lines.items()})
        rig.person.asked.clear()
        passes_unquestioned(rig)
        assert max(rig.world.peak_at_port.values()) < 33


def banded(folder, **simulation):
    return in_bands(watts_lab(folder, ["10 mW", "30 W"], **simulation))


def test_each_path_is_set_up_once_with_the_generator_at_its_lowest(tmp_path):
    with serving(banded(tmp_path, **NOISY)) as rig:
        ask, seen = rig.person.ask, []

        def watching(question, text, facts):
            if question == "path":
                seen.append((facts["path"], rig.world.rf_on, rig.world.dbm))
            return ask(question, text, facts)

        rig.person.ask = watching
        passes_unquestioned(rig)
        assert not rig.overdriven_amplifiers()
    assert seen == [(name, False, -110) for name in ("direct_low", "amplifier_low", "amplifier_high", "direct_high")]
    assert rig.person.asked.count("connect.standard.meter") == 2


@pytest.mark.parametrize("act", ["run", "commission"])
@pytest.mark.parametrize("trouble", [None, "dead_sensor"])
@pytest.mark.parametrize(("asked", "cabled"), [(0, 2), (0, 3), (1, 2), (1, 3), (2, 3), (3, 2)])
def test_the_wrong_path_harms_no_sensor_and_no_amplifier(tmp_path, asked, cabled, trouble, act):
    """With no signal, the generator may as well feed an amplifier while the sensor sits on another port."""
    with serving(banded(tmp_path).set(plan__levels=["30 mW", "30 W"])) as rig:
        paths, ask = rig.world.spec.paths, rig.person.ask

        def miscabling(question, text, facts):
            if question == "path" and facts["path"] == paths[asked].name:
                rig.world.wrong_path = paths[cabled]
                rig.world.faults.add(trouble)
            return ask(question, text, facts)

        rig.person.ask = miscabling
        assert rig.run().stop if act == "run" else not commission(rig, keep_gain=True)[1]["ok"]
        assert not rig.overdriven_amplifiers()
        assert trouble or not rig.overdriven()


def test_the_standard_proves_the_path_for_a_dut_that_cannot_see_a_weak_signal(tmp_path):
    lab = banded(tmp_path, dut_floor="20 mW").set(plan__levels=["30 mW"], plan__frequencies=["50 MHz"])
    with serving(lab.set(dut__sensor__levels=["20 mW", "30 W"])) as rig:
        assert all(rig.holds_the_truth(result_of(rig.run().folder)))
    matings = [question.split(".")[1] for question in rig.person.asked if question.endswith(".test")]
    assert matings == ["dut", "standard", "dut", *["standard", "dut"] * 2]


@pytest.mark.parametrize(("max_drive", "verdict"), [("-2.1 dBm", "pass"), ("-2.9 dBm", "incomplete")])
def test_an_amplifier_that_falls_short_at_its_highest_input(tmp_path, max_drive, verdict):
    """At 50 MHz it needs -1.7 dBm for 30 W."""
    lab = watts_lab(tmp_path).set(plan__frequencies=["50 MHz"])
    with serving(lab) as rig:
        lab.set("bench.yaml", paths__1__max_drive=max_drive, paths__1__gain="48 dB")
        run = rig.run()
        result = result_of(run.folder)
        assert result["verdict"] == verdict
        assert rig.world.peak_drive["amplifier"] <= float(max_drive.split()[0])
    assert "above its 'max_drive'" in str(run.stop) if run.stop else "less than the planned level" in str(result)


def test_commission_goes_through_the_bands(tmp_path):
    with serving(banded(tmp_path, **NOISY)) as rig:
        _, found = commission(rig)
        assert found["ok"], found["troubles"]
        assert not rig.overdriven_amplifiers()
    measured = {path["name"]: [each["frequency_hz"] for each in path["gains"]] for path in found["paths"]}
    assert (measured["amplifier_low"], measured["direct_high"]) == ([50e6, 1e9], [6e9])


def test_a_dut_that_reads_low_survives_the_loss_of_the_ports_pad(tmp_path, monkeypatch):
    monkeypatch.setattr(world, "_PORT_PAD_DB", 5.8)
    with serving(watts_lab(tmp_path, ["10 W"], errors="no")) as rig:
        monkeypatch.setattr(rig.world.dut, "true_k", lambda *_: 0.72)
        rig.slip_at(2, "pad_comes_off")
        assert rig.run().stop
        assert not rig.overdriven()


def test_an_amplifier_that_is_cabled_between_two_matings_is_found_in_its_own_band(tmp_path):
    with serving(
        banded(tmp_path).set(plan__frequencies=["300 MHz", "1 GHz", "2 GHz"], plan__levels=["1 mW", "1 W"])
    ) as rig:
        rig.slip_at(2, "wrong_path")
        assert rig.run().stop
        assert not rig.overdriven()


def test_a_monitor_that_is_lost_in_its_noise_and_reads_a_bare_0(tmp_path):
    habits = {"reply_step": "0.01 dB", "standard_noise": "110 nW", "faults": [{"kind": "reflected_arm"}]}
    monitor = {"max_power": "300 mW", "coupling": "-30 dB", "meter": {"driver": "keysight_epm", "resource": "monitor"}}
    with serving(watts_lab(tmp_path, ["1 mW"], seed=0, **habits).set("bench.yaml", paths__0__monitor=monitor)) as rig:
        assert "the MONITOR" in str(rig.run().stop)


def test_the_reflected_arm_where_coupling_counts_a_pad_that_only_the_forward_arm_has(tmp_path, monkeypatch):
    monkeypatch.setattr(world, "_DIRECTIVITY", 0.02)
    lab = watts_lab(tmp_path, ["1 W"], faults=[{"kind": "reflected_arm"}])
    with serving(lab.set("bench.yaml", paths__1__source_reflection=0.01)) as rig:
        rig.lab.set("bench.yaml", paths__1__monitor__coupling="-39 dB")
        assert "FORWARD arm" in str(rig.run().stop)


@pytest.mark.parametrize(("floor", "level", "gain"), [("500 mW", "10 W", "50 dB"), ("100 mW", "1 W", "54 dB")])
def test_a_dut_with_a_floor_behind_less_gain_than_is_stated(tmp_path, floor, level, gain):
    with serving(watts_lab(tmp_path, [level], dut_floor=floor)) as rig:
        rig.lab.set("bench.yaml", paths__1__gain=gain)
        passes_unquestioned(rig)


@pytest.mark.parametrize("seed", [1, 2])
def test_a_monitors_zero_cancels_in_the_ratio(tmp_path, seed):
    lab = watts_lab(tmp_path, ["200 mW"], standard_noise="110 nW", seed=seed)
    with serving(lab.set("bench.yaml", paths__1__source_reflection=0.01, paths__1__monitor__coupling="-50 dB")) as rig:
        _, result = passes_unquestioned(rig)
    noise = [line for each in result["cal_factors"] for line in each["budget"] if line["source"] == "noise"]
    assert all(line["u"] < 0.006 for line in noise)


@pytest.mark.parametrize("apart", [1.019, 1.028], ids=["unasked", "kept by the operator"])
def test_connections_in_two_camps_stay_within_u(tmp_path, monkeypatch, apart):
    monkeypatch.setitem(world._LOOK_ALIKES, "dut", ("twin_dut", apart))
    with serving(small_lab(tmp_path).set(plan__connections=8)) as rig:
        connect = rig.world.connect

        def after_one_true_connection(role, port, path=""):
            if rig.world.test_port_matings >= 4 and role == "dut":
                rig.world.faults.add("twin_dut")
            connect(role, port, path)

        rig.world.connect, rig.person.answers["remeasure"] = after_one_true_connection, "n"
        result = result_of(rig.run().folder)
        assert rig.worst_error(result) > 0.015
        assert all(rig.holds_the_truth(result))
    assert any("two groups" in remark for remark in result["remarks"])


def test_the_operator_is_told_that_the_trials_scatter_is_only_noise(tmp_path):
    with serving(watts_lab(tmp_path, ["1 mW"], **NOISY)) as rig:
        rig.run()
        assert any("usual noise" in text for text in rig.person.said)
