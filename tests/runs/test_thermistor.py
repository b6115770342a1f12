"""A thermistor mount as the standard, against the simulator's hidden truth."""

import math

import pytest
from GTC import uncertainty, ureal, value

from harness.calibration.start import new_run
from tests.rig import serving, small_lab
from tests.support import Lab, events_of, result_of

METER = "paths__0__standard__meter"
BRIDGES = {
    "type_iv_bridge": {"resource": "dmm"},
    "hp_432a": {"resource": "dmm", "compensation_dmm": {"resource": "second"}},
}


def on_a_bridge(folder, driver="type_iv_bridge", example="thermistor", **simulation):
    meter = {"driver": driver, "mount_resistance": "200 Ω", **BRIDGES[driver]}
    return small_lab(folder, example, **simulation).set("bench.yaml", **{METER: meter})


def published_power(volts, ohms):
    """Larsen's equation for the type IV bridge, and that of the 432A's manual."""
    off, on = volts["off"], volts["on"]
    if "compensation" in volts:
        return (2 * volts["compensation"] * (on - off) + off**2 - on**2) / (4 * ohms)
    return (off - on) * (off + on) / ohms


@pytest.mark.parametrize("example", ["thermistor", "feedthrough"])
@pytest.mark.parametrize("driver", BRIDGES)
def test_k_is_true_and_each_reading_can_be_recomputed(tmp_path, driver, example):
    with serving(on_a_bridge(tmp_path, driver, example, lag="1 %").set(plan__levels=["1 mW", "10 mW"])) as rig:
        folder = rig.run().folder
        assert result_of(folder)["verdict"] == "pass"
        assert rig.worst_error(result_of(folder)) < 5e-4
        assert not rig.overdriven()
    readings = [each for each in events_of(folder, "reading") if each["sensor"] == "standard"]
    assert len(readings) >= 16
    recomputed = [published_power(each["volts"], each["ohms"]) for each in readings]
    assert [each["watts"] for each in readings] == pytest.approx(recomputed, abs=1e-14)


@pytest.mark.parametrize("example", ["thermistor", "feedthrough"])
def test_a_drifting_zero_is_in_u(tmp_path, example):
    lab = on_a_bridge(tmp_path, example=example, mount_drift="0.6 uW").set(plan__levels=["1 mW"])
    with serving(lab) as rig:
        points = result_of(rig.run().folder)["cal_factors"]
        assert len(points) == 2
        for point in points:
            error = abs(point["k"] / rig.world.dut.true_k(point["frequency_hz"]) - 1)
            own = [line["u"] for line in point["budget"] if line["source"] in ("noise", "ratio")]
            assert 1e-3 < error < 2 * math.hypot(*own)


@pytest.mark.parametrize("driver", BRIDGES)
@pytest.mark.parametrize(
    ("truth", "said"),
    [({"ohms": 100}, "mount_resistance"), ({"ohms": 400}, "mount_resistance"), ({"bias": 1e-4}, "balance")],
)
def test_a_wrong_working_point_stops_the_run_before_the_mount_gets_rf(tmp_path, driver, truth, said):
    with serving(on_a_bridge(tmp_path, driver)) as rig:
        mount = rig.world.sensors["T-001"]
        mount.spec = mount.spec._replace(**truth)
        assert said in rig.run().stop.words.en
        assert mount.peak_power == 0


@pytest.mark.parametrize(("volts", "said"), [(9.9e37, "overloaded"), (0.01, "out of balance"), (12, "negative")])
def test_a_voltage_that_goes_wrong_under_rf_stops_the_run(tmp_path, volts, said):
    with serving(on_a_bridge(tmp_path)) as rig:
        dmm = rig.simulator.twins["DMM"]
        sound = dmm.volts
        dmm.volts = lambda: volts if rig.world.incident(dmm.mount) > 5e-3 else sound()
        assert said in rig.run().stop.words.en
        assert not rig.world.rf_on


@pytest.mark.parametrize(
    ("keys", "said"),
    [
        ({f"{METER}__mount_resistance": None}, "needs 'mount_resistance'"),
        ({f"{METER}__mount_resistance": "210 ohm"}, "200 Ω ± 1 %"),
        ({f"{METER}__driver": "hp_432a"}, "needs 'compensation_dmm'"),
        ({f"{METER}__driver": "keysight_epm"}, "no use for 'mount_resistance'"),
        ({"paths__0__standard__max_power": "300 mW"}, "more than its bias"),
        ({"paths__0__standard__max_power": "5 mW"}, "above its 'max_power'"),
        ({"paths__0__standard__kind": "feedthrough", "paths__0__source_reflection": None}, "An efficiency does not"),
    ],
)
def test_bad_keys(tmp_path, keys, said):
    assert said in Lab(tmp_path, "thermistor").set("bench.yaml", **keys).complaint()


def test_a_mount_is_not_said_to_rest_on_a_50_mhz_reference(tmp_path, dlvn355):
    said = str(dlvn355("check", Lab(tmp_path, "thermistor").job))
    assert "sensor's 50 MHz reference" in said
    assert "standard's 50 MHz reference" not in said


def certified(tmp_path, heads, cells):
    lab = Lab(tmp_path, "thermistor").write("certificate.csv", f"{heads}\n10,{cells}\n6000,{cells}\n")
    factors = new_run(lab.job).inputs.job.paths[0].standard.certificate.table.factors
    return factors.k[0], factors.expanded_uncertainty[0]


@pytest.mark.parametrize(
    ("heads", "cells", "u_rho"),
    [
        ("Frequency (MHz),Effective efficiency (%),Uncertainty (%),Reflection", "98,0.5,0.2", 0),
        ("Tần số (MHz),Hiệu suất hiệu dụng (%),Độ KĐBĐ (%),Hệ số phản xạ,Độ KĐBĐ", "98,0.5,0.2,0.01", 0.01),
        ("f (MHz),Γ,U(Γ),η,U(η) (fraction)", "0.2,0.01,0.98,0.005", 0.01),
        ("Frequency (MHz),ηe (%),U (%),k,SWR", "98,0.5,2,1.5", 0),
    ],
)
def test_k_from_an_efficiency_agrees_with_gtc(tmp_path, heads, cells, u_rho):
    k = ureal(0.98, 0.005 / 2) * (1 - ureal(0.2, u_rho / 2) ** 2)
    assert certified(tmp_path, heads, cells) == pytest.approx((value(k), 2 * uncertainty(k)))


def test_k_wins_over_an_efficiency(tmp_path):
    heads = "Frequency (MHz),Effective efficiency (%),U (%),Cal factor (%),U (%),Reflection"
    assert certified(tmp_path, heads, "98,0.5,95,0.7,0.2") == pytest.approx((0.95, 0.007))
