"""Figures as a data sheet writes them."""

import pytest

from harness.errors import InputError
from harness.job.load import load_job
from harness.result.rules import FIRST, SECOND


def bench_with(lab, **values):
    return load_job(lab.set("bench.yaml", **values).job).job.bench


@pytest.mark.parametrize(
    ("typed", "linear"),
    [("0.03 dB", 0.00346), ("±0,03 dB", 0.00346), ("-0.03 dB", 0.00346), ("-50 dB", 0.00316), ("0.003", 0.003)],
)
def test_tracking_in_db_is_a_ripple_or_a_level(lab, typed, linear):
    assert bench_with(lab, vna__residuals__tracking=typed).vna.residuals.tracking == pytest.approx(linear, abs=5e-6)


@pytest.mark.parametrize(
    ("key", "typed"),
    [("tracking", "3 dB"), ("tracking", "0.997"), ("directivity", "0.03 dB"), ("source_match", "0.1 dB")],
)
def test_a_residual_that_reads_as_nearly_total_is_refused(lab, key, typed):
    with pytest.raises(InputError, match="out of range"):
        bench_with(lab, **{f"vna__residuals__{key}": typed})


@pytest.mark.parametrize("rules", [FIRST, SECOND])
def test_a_stored_run_keeps_its_reading(lab, rules):
    lab.set("bench.yaml", vna__residuals__tracking="0.03 dB", vna__residuals__directivity="0.03 dB")
    residuals = load_job(lab.job, rules.checks, None, rules.readers).job.bench.vna.residuals
    assert [residuals.tracking, residuals.directivity] == pytest.approx([0.99655] * 2, abs=1e-5)


@pytest.mark.parametrize("mark", ["±", "± ", "+/-", "+-", "≤ ", "<"])
def test_a_bound_may_have_its_sign(lab, mark):
    dut = load_job(lab.set(dut__meter_accuracy=f"{mark}0,5 %", dut__sensor__zero=f"{mark}50 nW").job).job.dut
    assert (dut.meter_accuracy, dut.sensor.zero) == (0.005, 50e-9)


def test_a_value_that_is_no_bound_may_not(lab):
    with pytest.raises(InputError, match="±300 mW"):
        load_job(lab.set(dut__sensor__max_power="±300 mW").job)
