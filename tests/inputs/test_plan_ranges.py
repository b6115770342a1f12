"""A plan's ranges, and the certificate's own frequencies."""

import jsonschema
import pytest
import yaml

from harness.commands.sim import _rewritten
from harness.job import resume_changes
from harness.job.load import json_schema, load_job


def steps(start, end, step):
    return {"from": start, "to": end, "step": step}


def plan_of(lab):
    return load_job(lab.job, ()).job.plan


def test_ranges_and_values_together(lab):
    ranges = ["50 MHz", steps("0.1 GHz", "0.3 GHz", "0.1 GHz"), steps("300 MHz", "2.3 GHz", "1 GHz")]
    plan = plan_of(lab.set(plan__frequencies=ranges, plan__levels=steps("0 dBm", "10 mW", "5 dB")))
    assert plan.frequencies == (5e7, 1e8, 2e8, 3e8, 1.3e9, 2.3e9)
    assert plan.levels == plan_of(lab.set(plan__levels=["1 mW", "5 dBm", "10 mW"])).levels
    jsonschema.validate(yaml.safe_load(lab.read("job.yaml")), json_schema())


@pytest.mark.parametrize(
    ("given", "cause"),
    [
        (steps("1 Hz", "6 GHz", "1 Hz"), "Too large"),
        ([steps("1 MHz", "16 MHz", "1 kHz")] * 2, "Too large"),
        (steps("1 GHz", "2 GHz", "300 MHz"), "whole number of steps"),
        (steps("2 GHz", "1 GHz", "1 GHz"), "whole number of steps"),
        (steps("1 GHz", "2 GHz", "0 Hz"), "plan.frequencies.step"),
        ({"from": "1 GHz", "to": "2 GHz"}, "'from', 'to' and 'step'"),
    ],
)
def test_a_bad_range(lab, given, cause):
    assert cause in lab.set(plan__frequencies=given).complaint()


def test_the_certificates_own(lab):
    rows = "".join(f"{f},99,1,0.01\n" for f in (0.001, 50, 1000, 4000, 18000))
    lab.write("certificate.csv", "Frequency (MHz),Cal factor (%),Uncertainty (%),Reflection\n" + rows)
    lab.set(plan__frequencies="certificate", dut__sensor__frequencies=["1 kHz", "2 GHz"])
    assert plan_of(lab).frequencies == (5e7, 1e9)
    assert plan_of(lab.set(plan__beyond_scope="yes")).frequencies == (1e3, 5e7, 1e9)
    assert "List the frequencies" in lab.set(dut__sensor__frequencies=["2 GHz", "3 GHz"]).complaint()
    assert "List the frequencies" not in lab.write("certificate.csv", "?").complaint()


@pytest.mark.parametrize("given", ["certificate", steps("1 GHz", "4 GHz", "3 GHz"), [steps("1 GHz", "2 GHz", "1 GHz")]])
def test_a_rehearsal_and_a_resume_keep_the_plan(lab, given):
    job = load_job(lab.set(plan__frequencies=given).job, ()).job
    again = load_job(lab.write("job.yaml", yaml.safe_dump(_rewritten(job, None, {}))).job, ()).job
    assert again.plan.frequencies == job.plan.frequencies
    assert not list(resume_changes.differences(resume_changes.with_changes(job, []), again))
