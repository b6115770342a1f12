"""Several sensors of one customer, with the profile, the plan and the numbers worked out."""

import datetime
import html
import re
import shutil

import pytest

from harness.calibration.start import new_run
from tests.panel.client import beside
from tests.panel.driver import CHOICES
from tests.support import EXAMPLES

FIRST = {"dut.serial": "1", "dut.model": "8481A", "record.customer": "Ví dụ", "record.operator": "An", "then": "next"}
FIRST["bench"] = CHOICES["bench"]
FIGURES = {
    "figure.lowest_frequency": "10 MHz",
    "figure.highest_frequency": "3 GHz",
    "figure.lowest_level": "1 mW",
    "figure.highest_level": "2 W",
    "figure.swr": "1 GHz: 1,1\r\n2 GHz: 1.2",
    "figure.source": "Sheet 1",
}


def jobs(workspace):
    return [new_run(each).inputs.job for each in sorted(workspace.glob("jobs/*/job.yaml"))]


def as_filled(page):
    """What a browser would send."""
    found = re.findall(r'<input [^>]*?name="([^"]+)"[^>]*? value="([^"]*)"', page.text)
    found += re.findall(r'<textarea [^>]*?name="([^"]+)"[^>]*>([^<]*)', page.text)
    for name, options in re.findall(r'<select [^>]*?name="([^"]+)"(.*?)</select>', page.text, re.S):
        found += [(name, value) for value in re.findall(r'value="([^"]*)" selected', options)]
    return {name: html.unescape(value) for name, value in found} | {"then": "next"}


def test_the_second_sensor_takes_its_serial_and_a_start(client, workspace):
    page = client.post("receive", as_filled(client.post("receive", FIRST)) | {"dut.serial": "2"})
    first, second = jobs(workspace)
    year = datetime.date.today().year
    assert (first.record.number, second.record.number) == (f"BB-{year}-001", f"BB-{year}-002")
    assert (second.record.customer, second.dut.serial, second.plan.points) == ("Ví dụ", "2", first.plan.points)
    assert first.plan.levels == (0.001, 0.01) and first.plan.frequencies[0] == 1e7 and first.plan.frequencies[-1] == 6e9
    client.post(re.findall(r'action="/token/en/(jobs/[^"]+)"', page.text)[-1])
    assert client.panel.job_name.endswith("_2")


def test_a_sensor_that_is_added_twice_is_pointed_out(client):
    assert "already waits" not in client.post("receive", FIRST).text
    assert "1 already waits in the queue" in client.post("receive", FIRST).text


def test_another_model_in_the_batch_gets_its_own_plan(client, workspace):
    form = as_filled(client.post("receive", FIRST | {"dut.model": "DEMO-PS30"}))
    assert client.post("receive", form | {"dut.serial": "2", "dut.model": "8481A"}).status_code == 200
    assert [max(each.plan.levels) for each in jobs(workspace)] == [30, 0.01]


def test_an_8481a_gets_neither_another_profile_nor_30_w(client, workspace):
    demo = workspace / CHOICES["dut.sensor"]
    demo.write_text(re.sub("models:.*", "", demo.read_text("utf-8")), "utf-8")  # as in an old workspace
    page = client.post("receive", FIRST | {"dut.sensor": CHOICES["dut.sensor"]})
    assert "not this model's profile" in html.unescape(beside(page, "dut.sensor"))
    assert 'name="digest"' not in client.get(f"jobs/{next(workspace.glob('jobs/*')).name}").text
    assert "30 W" in beside(client.post("receive", FIRST | {"plan.points": "30 W @ 1 GHz"}), "plan.points")
    assert "30 W" in beside(client.post("receive", FIRST | {"plan": "fixtures/plans/full-range.yaml"}), "plan")
    assert beside(client.post("receive", FIRST | {"plan.points": "1 GHz"}), "plan.points")


def test_lacking_figures_are_asked_for_once_and_can_be_mended(client, workspace):
    form = FIRST | {"dut.model": "PS-9"}
    page = client.post("receive", form | FIGURES | {"figure.swr": "1.2", "figure.highest_level": "1 uW"})
    assert "a colon" in beside(page, "figure.swr") and "above the lowest" in beside(page, "figure.highest_level")
    shutil.rmtree(workspace / "jobs")
    page = client.post("receive", form | FIGURES)
    assert client.post("receive", form | {"dut.serial": "2"}).status_code == 200
    assert {(max(job.plan.levels), max(job.plan.frequencies)) for job in jobs(workspace)} == {(1, 2e9)}
    client.post("receive", as_filled(page) | {"dut.serial": "3", "figure.max_power": "3 W"})
    assert jobs(workspace)[-1].dut.max_power == 3


def test_a_figure_from_the_last_sensors_label_is_asked_for_and_not_copied(client):
    form = as_filled(client.post("receive", FIRST | {"dut.reference_cal_factor": "98 %"}))
    assert "its label" in beside(client.post("receive", form | {"dut.serial": "2"}), "dut.reference_cal_factor")


@pytest.mark.thorough
def test_the_bench_gives_the_meter_and_the_pattern(client, workspace):
    bench = shutil.copytree(EXAMPLES / "live", workspace / "benches" / "own") / "bench.yaml"
    text = bench.read_text("utf-8").replace("laboratory:\n", "laboratory:\n  record_numbers: 'R{n:02}'\n")
    meter = "dut_meter: {driver: keysight_epm, resource: 'TCPIP::127.0.0.1::9::SOCKET', timeout: 7 s}\n"
    bench.write_text(text + meter, "utf-8")
    client.post("receive", as_filled(client.get("receive")) | {k: v for k, v in FIRST.items() if k != "bench"})
    (job,) = jobs(workspace)
    assert (job.record.number, job.dut.meter.timeout) == ("R01", 7)
