"""`check`, `commission` and `sim` with a bench file, and with a bench whose gain is not known yet."""

import json
import math

import pytest

from harness.bench.simulation import bench_spec
from harness.calibration.start import job_to_be_run, new_run
from harness.commissioning.coverage import coverage_of
from harness.commissioning.trial import load_trial
from harness.errors import InputError
from harness.job.bench_alone import load_bench
from tests.rig import serving, small_lab
from tests.support import ROOT, Lab

DEMO = ROOT / "fixtures/benches/demo/bench.yaml"


@pytest.fixture
def live(tmp_path):
    return Lab(tmp_path, "live")


def bench_of(lab):
    return lab.job.with_name("bench.yaml")


def gaps(lab):
    return [gap.en for gap in coverage_of(load_bench(bench_of(lab)).job.bench).gaps]


def test_check_shows_what_a_bench_covers(live, dlvn355):
    code, text = dlvn355("check", bench_of(live))[:2]
    assert code == 0
    assert "GAP: 100 kHz ... 6 GHz at 1 W; 10 W; 30 W: No path" in text
    assert "The bench is valid" in text


def test_check_names_the_line_of_a_benchs_fault(live):
    live.edit("bench.yaml", "keysight_ena", "keysight_enna")
    with pytest.raises(InputError, match=r"(?s)bench\.yaml.*keysight_enna"):
        load_trial(bench_of(live))


@pytest.mark.parametrize(
    ("old", "new", "gap"),
    [
        (
            "    gain:",
            "    frequencies: [100 kHz, 2 GHz]\n    gain:",
            "2 GHz ... 6 GHz at 1 mW; 10 mW; 100 mW: No path",
        ),
        ("300 mW", "50 mW", "at 100 mW: direct: The power is too much"),
        ("    gain:", "    max_drive: 15 dBm\n    gain:", "at 100 mW: direct: The amplifier"),
        ("table:", "levels: [1 mW, 1 mW], table:", "at 10 mW; 100 mW: direct: The standard is not certified"),
        ("source.s1p", "0.45", "U is beyond 0.5 dB"),
    ],
)
def test_each_cause_of_a_gap(live, old, new, gap):
    assert not any(gap in each for each in gaps(live))
    live.edit("bench.yaml", old, new)
    assert any(gap in each for each in gaps(live))


def test_the_u_to_expect_agrees_with_a_sum_by_hand(live):
    live.edit("bench.yaml", "source.s1p", "0.05")
    live.write(
        "certificate.csv", "Frequency (MHz),Cal factor (%),Uncertainty (%),Reflection\n10,99,1,0.02\n100,98,1,0.02\n"
    )
    coverage = coverage_of(load_bench(bench_of(live)).job.bench)
    (cell,) = [cell for cell in coverage.rows[0.001] if not cell.gap]
    mismatch = [math.sqrt(2) * 0.05 * reflection for reflection in (0.02, 0.2 / 2.2)]
    assert cell.band == (1e7, 1e8)
    assert cell.uncertainty_db == pytest.approx(-10 * math.log10(1 - 2 * math.hypot(0.5 / 98, *mismatch)), rel=1e-3)


def test_without_its_gain_a_job_is_checked_but_not_run(live, dlvn355):
    live.edit("bench.yaml", "gain: -3 dB", "")
    for file in (live.job, bench_of(live)):
        code, text = dlvn355("check", file)[:2]
        assert (code, "has no 'gain' yet" in text) == (0, True)
    assert bench_spec(job_to_be_run(live.job)).paths
    with pytest.raises(InputError, match="needs 'gain'"):
        new_run(live.job)


@pytest.mark.parametrize("file", ["job.yaml", "bench.yaml"])
def test_sim_serves_a_bench_without_its_gain(live, dlvn355, monkeypatch, file):
    def ctrl_c(_):
        raise KeyboardInterrupt

    live.edit("bench.yaml", "gain: -3 dB", "")
    monkeypatch.setattr("harness.commands.sim.time", type("Clock", (), {"sleep": ctrl_c}))
    code, text = dlvn355("sim", "--job", live.job.with_name(file), "--free-ports")[:2]
    assert (code, "dlvn355 commission" in text, "Never use it on a real bench" in text) == (0, True, True)


def test_only_a_bench_with_no_real_address_is_simulated(tmp_path):
    assert load_trial(DEMO).job.simulation
    with serving(small_lab(tmp_path)) as rig:
        assert not load_trial(bench_of(rig.lab)).job.simulation


@pytest.mark.thorough
def test_commission_takes_a_bench_by_itself(tmp_path, dlvn355):
    assert dlvn355("commission", DEMO, "--reports", tmp_path)[0] == 0
    found = json.loads(next(tmp_path.glob("*/commission.json")).read_bytes())
    assert "dut" not in found["instruments"]
    gains = {path["name"]: path["gain_db"] for path in found["paths"]}
    assert gains == pytest.approx({"direct-low": -3, "direct-high": -3, "amplifier-a": 50, "amplifier-b": 53}, abs=1.5)
    assert [path["name"] for path in found["paths"] if path["notes"]] == ["direct-low", "direct-high"]
