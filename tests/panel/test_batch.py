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


def asks_for(page, key):
    return bool(re.search(rf'<div class="field[^>]*>\s*<label for="{key}"', page.text))


@pytest.mark.parametrize("points", ["", "1 mW @ 50 MHz"])
def test_an_8482a_is_asked_once_for_its_higher_bands(client, workspace, points):
    page = client.post("receive", FIRST | {"dut.model": "8482A", "plan.points": points})
    assert "higher SWR bands" in beside(page, "figure.swr") and asks_for(page, "figure.swr") and "ASK" not in page.text
    form = as_filled(page)
    form |= {"figure.swr": form["figure.swr"] + "\n2 GHz: 1.1\n4.2 GHz: 1.3", "figure.source": "Sheet 2"}
    shutil.rmtree(workspace / "jobs")
    assert client.post("receive", form).status_code == 200
    assert client.post("receive", FIRST | {"dut.model": "8482A", "dut.serial": "2"}).status_code == 200
    first, second = jobs(workspace)
    assert 5e7 in first.plan.frequencies and max(second.plan.frequencies) >= 4e9
    assert [band.upper for band in second.dut.sensor.swr] == [1.6, 1.2, 1.1, 1.3]


def test_an_8482a_needs_no_more_bands_for_points_within_the_librarys(client):
    assert client.post("receive", FIRST | {"dut.model": "8482A", "plan.points": "1 mW @ 1 MHz"}).status_code == 200


def test_the_top_of_the_range_asks_what_the_model_survives(client, workspace):
    page = client.post("receive", FIRST | {"plan.points": "100 mW @ 1 GHz"})
    assert "survives" in beside(page, "figure.max_power") and asks_for(page, "figure.max_power")
    shutil.rmtree(workspace / "jobs")
    assert client.post("receive", as_filled(page) | {"figure.max_power": "300 mW"}).status_code == 200
    assert jobs(workspace)[0].dut.max_power == 0.3


@pytest.mark.parametrize(
    ("typed", "key", "said"),
    [
        ({"plan.points": "10 W @ 1 GHz"}, "plan.points", "range (1 µW ... 100 mW)"),
        ({"plan.points": "1 mW @ 8 GHz"}, "plan.points", "Remove it from the points"),
        (dict.fromkeys(("dut.load.model", "dut.load.serial", "dut.load.max_power"), "5 W"), "dut.load.model", "Empty"),
        (FIGURES | {"dut.model": "PS-9", "figure.kind": "through-line"}, "dut.load.model", "Fill in the load"),
    ],
)
def test_a_refusal_is_in_the_forms_own_terms(client, typed, key, said):
    page = client.post("receive", FIRST | typed)
    assert said in beside(page, key)
    assert not beside(page, "figure.max_power")
    assert not re.search(r"ASK|dut\.sensor\.|beyond_scope|'load'", html.unescape(page.text))


@pytest.mark.thorough
def test_the_benchs_hand_read_meter_asks_nothing_of_the_second_sensor(client, workspace):
    bench = shutil.copytree(EXAMPLES / "live", workspace / "benches" / "own") / "bench.yaml"
    bench.write_text(bench.read_text("utf-8") + "dut_meter: {driver: manual}\n", "utf-8")
    page = client.post("receive", FIRST | {"bench": "benches/own/bench.yaml"})
    assert ">keysight_epm<" not in page.text
    assert client.post("receive", as_filled(page) | {"dut.serial": "2"}).status_code == 200
    assert [job.dut.meter.driver for job in jobs(workspace)] == ["manual", "manual"]
