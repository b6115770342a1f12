"""Whole runs against the simulator's hidden K."""

import pytest

from tests.rig import serving, small_lab
from tests.support import EXAMPLES, calibrate, events_of, record_of, result_of, simulated_lab


def errors(calibration):
    """Each point's error and its U."""
    truth = calibration.session.simulator.world.dut.true_k
    points = result_of(calibration.folder)["cal_factors"]
    return [(abs(each["k"] - truth(each["frequency_hz"])), each["expanded_uncertainty"]) for each in points]


def coverage(folder, runs, by_hand):
    """How many points hold the truth within K ± U, and of how many. Each point has its own error of the standard."""
    found, megahertz = [], range(100, 6001, 100)
    for seed in range(runs):
        example, level = ("high-power", "30 W") if seed % 4 == 0 else ("live", "1 mW")
        lab = simulated_lab(folder / str(seed), example, seed=seed)
        rows = "".join(f"{f},{100 - f / 2000},{0.8 + f / 10000},{0.01 + f / 2e5},{-f / 20}\n" for f in megahertz)
        lab.write("certificate.csv", lab.read("certificate.csv").partition("\n")[0] + "\n" + rows)
        lab.set(plan={"frequencies": [f"{f} MHz" for f in megahertz], "levels": [level], "readings": 1, "sweeps": 1})
        if by_hand:  # the simulated operator is quicker than a socket
            lab.edit("job.yaml", "keysight_epm", "manual").edit("bench.yaml", "keysight_epm", "manual")
            lab.edit("bench.yaml", "keysight_mxg", "manual")
        found += errors(calibrate(lab.job, lab.reports))
    return sum(error <= uncertainty for error, uncertainty in found), len(found)


@pytest.mark.parametrize("example", ["live", "high-power"])
def test_with_no_noise_k_is_found_to_1e_6(tmp_path, example):
    lab = simulated_lab(tmp_path, example, noise="0 %", errors="no").set(plan__connections=1, plan__readings=2)
    lab.set("bench.yaml", paths__0__source_reflection=str(EXAMPLES / "live" / "source.s1p"))  # a known phase
    found = errors(calibrate(lab.job, lab.reports))
    assert len(found) >= 9
    assert max(error for error, _ in found) < 1e-6


@pytest.mark.thorough
def test_k_plus_minus_u_holds_the_truth_95_percent_of_the_time(tmp_path):
    held, points = coverage(tmp_path, 17, by_hand=True)
    assert points >= 1000
    assert held / points >= 0.95 - 2 * (0.95 * 0.05 / points) ** 0.5
    assert held / points < 0.995  # an inflated U would be no better


def with_drivers(folder, generator="keysight_mxg", meter="keysight_epm", vna="keysight_ena", **simulation):
    lab = small_lab(folder, **simulation).set(dut__meter__driver=meter)
    lab.set("bench.yaml", generator__driver=generator, vna__driver=vna, paths__0__standard__meter__driver=meter)
    if meter != "keysight_epm" or "sensor_type" in simulation:
        lab.set("bench.yaml", paths__0__standard__correction="held")
    if meter != "keysight_epm":
        lab.set(dut__meter={"driver": meter, "resource": "dut"})
    return lab


DRIVERS = [
    {},
    {"sensor_type": "N8482A"},
    {"generator": "rs_smb", "meter": "rs_nrp", "vna": "rs_znb"},
    {"meter": "keysight_u2000", "vna": "keysight_pna"},
    {"meter": "manual"},
    {"generator": "manual"},
]


@pytest.mark.parametrize("faults", [[], [{"kind": "sparse_firmware"}]], ids=["", "unconfirmed commands refused"])
@pytest.mark.parametrize("drivers", DRIVERS, ids=lambda drivers: "-".join(drivers.values()))
@pytest.mark.thorough
@pytest.mark.over_sockets
def test_each_driver_finds_k_from_a_bad_starting_state(tmp_path, drivers, faults):
    with serving(with_drivers(tmp_path, faults=faults, **drivers), timeout="0.4 s") as rig:
        assert rig.world.rf_on or drivers.get("generator") == "manual"
        result = result_of(rig.run().folder)
        assert (result["verdict"], result["simulated"]) == ("pass", False)
        assert rig.worst_error(result) < 5e-4
        assert not rig.world.rf_on
        assert not rig.person.asked_with_rf_on
        assert all(getattr(twin, "calibrated", True) for twin in rig.simulator.twins.values())
        by_hand = {line["source"] for line in result["cal_factors"][0]["budget"]} >= {"resolution"}
        assert by_hand == (drivers.get("meter") == "manual")


def test_with_the_table_applied_k_is_the_residual_factor(tmp_path):
    lab = with_drivers(tmp_path, meter="rs_nrp").set(dut__correction="applied")
    with serving(lab.set("bench.yaml", paths__0__standard__correction="applied")) as rig:
        folder = rig.run().folder
        assert rig.worst_error(result_of(folder), tuned=True) < 5e-4 < rig.worst_error(result_of(folder))
        assert "built-in table was applied" in record_of(folder)


def test_one_tuned_standard_serves_two_paths(tmp_path):
    lab = small_lab(tmp_path, "high-power", sensor_type="N8482A").set(plan__levels=["10 mW", "30 W"])
    lab.set("bench.yaml", paths__0__standard__correction="applied", paths__1__standard__correction="applied")
    with serving(lab.set("bench.yaml", paths__0__source_reflection="0")) as rig:
        assert rig.worst_error(result_of(rig.run().folder)) < 5e-4


def test_a_meter_that_someone_touches_between_matings_is_set_up_again(tmp_path):
    def touch_it():
        next(twin for twin in rig.simulator.twins.values() if "E4419" in twin.identity).respond("SENS2:CORR:CFAC 90")
        rig.world.connect("dut", "vna")
        return "y"

    with serving(small_lab(tmp_path)) as rig:
        rig.person.answers["connect.dut.vna"] = touch_it
        assert rig.worst_error(result_of(rig.run().folder)) < 5e-4


def test_a_wattmeter_with_a_coarse_display(tmp_path):
    lab = small_lab(tmp_path, "high-power").set(dut__meter={"driver": "manual"}, plan__levels=["3 W", "30 W"])
    with serving(lab) as rig:
        rig.person.answers["read.dut"] = lambda: f"{rig.world.response(rig.world.dut):.1f} W"
        result = result_of(rig.run().folder)
        assert result["verdict"] == "pass"
        assert rig.worst_error(result) < 0.05 / 2.7
        assert not rig.overdriven()


def test_k_scales_with_the_reference_cal_factor(tmp_path):
    with serving(small_lab(tmp_path).set(dut__reference_cal_factor="98 %")) as rig:
        folder = rig.run().folder
        assert result_of(folder)["cal_factors"][0]["k"] == pytest.approx(0.98 * rig.world.dut.true_k(50e6), rel=5e-4)
        assert "98 %" in record_of(folder)


def test_relative_factors_measure_a_reference_that_the_plan_leaves_out(tmp_path):
    with serving(small_lab(tmp_path).set(plan__frequencies=["6 GHz"], plan__reference_frequency="50 MHz")) as rig:
        (point,) = result_of(rig.run().folder)["cal_factors"]
        assert point["k"] == pytest.approx(rig.world.dut.true_k(6e9) / rig.world.dut.true_k(50e6), rel=5e-4)


def test_a_hygrometer_takes_the_conditions_at_both_ends(tmp_path):
    lab = small_lab(tmp_path).set("bench.yaml", hygrometer={"driver": "fluke_1620a", "resource": "room"})
    with serving(lab) as rig:
        answers = [
            (a["value"], a["moment"]) for a in events_of(rig.run().folder, "answer") if a["source"] == "hygrometer"
        ]
        assert answers == [(23.1, "start"), (48.5, "start"), (23.1, "end"), (48.5, "end")]
        assert "temperature" not in rig.person.asked


def test_a_standards_reference_cal_factor_counts_once(tmp_path):
    lab = small_lab(tmp_path).set("bench.yaml", paths__0__standard__reference_cal_factor="98 %")
    header, *rows = (line for line in lab.read("certificate.csv").splitlines() if not line.startswith("#"))
    rows = [",".join([row.split(",")[0], "98", *row.split(",")[2:]]) for row in rows]
    lab.write("certificate.csv", "\n".join([header, *rows]))
    with serving(lab) as rig:
        assert rig.worst_error(result_of(rig.run().folder)) < 5e-4
