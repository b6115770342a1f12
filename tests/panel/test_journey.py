"""From an empty workspace to a signed certificate, in a browser, with no file edited and no command typed."""

import json
import re
import socket
import threading
from unittest import mock

import pytest
from playwright.sync_api import expect
from werkzeug.serving import make_server

from harness.bench.simulation import Simulator, bench_spec
from harness.calibration.start import new_run
from harness.panel.app import application
from harness.panel.state import Panel
from harness.sim.operator import SimulatedOperator
from harness.workspace import shipped
from tests.commands.test_signing import NAME, PASSWORD, key_file
from tests.panel.driver import Technician
from tests.support import result_of

CERTIFICATES = shipped() / "fixtures/standards/demo"
BANDS = {"low": ("10 MHz", "1 GHz"), "high": ("1 GHz", "6 GHz")}


def the_real_bench(folder):
    """What stands in the room. The panel never sees this file."""
    paths = [
        {"name": name, "frequencies": band, "levels": ["1 mW", "100 mW"], "gain": "-3 dB", "source_reflection": 0.03}
        | {"standard": str(CERTIFICATES / f"{name}.yaml")}
        for name, band in BANDS.items()
    ]
    residuals = {"directivity": 0.004, "tracking": 0.003, "source_match": 0.01}
    job = {
        "record": {"number": "1", "customer": "A", "operator": "B"},
        "dut": {"model": "DEMO-PS30", "serial": "0042", "sensor": str(shipped() / "fixtures/sensors/demo.yaml")}
        | {"meter": {"driver": "keysight_epm", "resource": "SIM::meter", "channel": 2}},
        "plan": {"frequencies": ["50 MHz", "4 GHz"], "levels": ["1 mW"]},
        "bench": {"name": "room", "laboratory": {"name": "room"}, "paths": paths}
        | {"generator": {"driver": "keysight_mxg", "resource": "SIM::generator"}}
        | {"vna": {"driver": "keysight_ena", "resource": "SIM::vna", "residuals": residuals}},
        "simulation": {"noise": "0.002 %"},
    }
    (folder / "room.yaml").write_text(json.dumps(job), encoding="utf-8")
    return bench_spec(new_run(folder / "room.yaml").inputs.job)


class Newcomer(Technician):
    def __init__(self, browser, address, panel, simulator):
        super().__init__(browser, address)
        self.page.set_default_timeout(20_000)
        self.panel, self.simulator, self.hands = panel, simulator, SimulatedOperator(simulator)

    def follow(self, title):
        self.page.get_by_role("link", name=re.compile(title)).first.click()
        self.page.wait_for_load_state()

    def type(self, values):
        for key, value in values.items():
            self.page.fill(f'[name="{key}"]', value)

    def find(self, key, instrument):
        port = self.simulator.resources[f"SIM::{instrument}"].split("::")[2]
        self.type({f"{key}.resource": f"127.0.0.1:{port}"})
        self.page.click(f'[data-address="{key}.resource"]')
        self.page.wait_for_selector(f'[id="{key}.resource-said"].good')

    def save(self):
        self.press("Save")
        self.page.wait_for_selector("h1:has-text('Set-up:')")

    def attend(self, until):
        """Does at the bench what each question asks, until that shows."""
        for _ in range(60):
            key = self.page.wait_for_selector(f"#main form:has(fieldset:enabled), {until}").get_attribute("data-key")
            if key is None:
                return
            if key.startswith(("connect", "path")):
                self.hands.answer(key, self.panel.child.question.facts)
            self.answer(key)
        pytest.fail("the questions do not end")


@pytest.fixture
def person(browser, workspace, tmp_path):
    panel = Panel(workspace.resolve())
    with (
        mock.patch("harness.sim.scpi.SIGNATURE", "A.01.00"),  # so the twins count as real
        Simulator(the_real_bench(tmp_path)) as simulator,
        socket.create_server(("127.0.0.1", 0)) as listener,
    ):
        port = listener.getsockname()[1]
        server = make_server("127.0.0.1", port, application(panel, "token", port), threaded=True, fd=listener.fileno())
        threading.Thread(target=server.serve_forever, daemon=True).start()
        try:
            yield Newcomer(browser, f"http://127.0.0.1:{port}/token/", panel, simulator)
        finally:
            if panel.child:
                panel.child.stop()
                panel.child.wait(30)
            server.shutdown()


def set_the_bench_up(person):
    person.follow("^Set-up$")
    person.follow("Set up a new bench")
    person.type({"name": "Bàn 1", "laboratory.name": "Phòng đo", "laboratory.address": "Hà Nội"})
    person.type({"laboratory.record_numbers": "BB-{n:03}", "laboratory.certificate_numbers": "GCN-{n:03}"})
    person.save()
    person.follow("Add the instruments")
    for key, instrument in (("generator", "GENERATOR"), ("dut_meter", "METER"), ("vna", "VNA")):
        person.find(key, instrument)
    person.type({"dut_meter.channel": "2", "vna.residuals.directivity": "0,004"})
    person.type({"vna.residuals.tracking": "0,003", "vna.residuals.source_match": "0,01"})
    person.save()
    for number, (name, (lowest, highest)) in enumerate(BANDS.items(), 1):
        person.follow("Add a standard")
        person.type({"model": "STD", "serial": f"S-00{number}", "max_power": "300 mW", "meter_accuracy": "0,5 %"})
        person.type({"certificate.number": f"C-{number}", "certificate.valid_until": "2099-12-31"})
        from_excel = (CERTIFICATES / f"{name}.csv").read_text("utf-8").replace(",", "\t").replace(".", ",")
        person.type({"certificate.table": from_excel})
        person.find("meter", "METER")
        person.save()
        person.follow("Add a path")
        person.page.select_option('[name="standard"]', f"STD (S-00{number})")
        person.type({"name": name, "frequencies": lowest, "frequencies.to": highest, "source_reflection": "0,03"})
        person.type({"levels": "1 mW", "levels.to": "10 mW"})
        person.save()
    person.press("Try the bench")
    person.attend(until="h1:has-text('What the trial found')")
    person.press("Apply to the bench")
    person.page.wait_for_selector(".badge:has-text('Applied')")


@pytest.mark.thorough
@pytest.mark.over_sockets
@pytest.mark.filterwarnings("ignore:DSA is deprecated")
def test_from_an_empty_workspace_to_a_signed_certificate(person, workspace, tmp_path):
    page, world = person.page, person.simulator.world
    set_the_bench_up(person)

    person.follow("^Receive$")
    person.type({"dut.serial": "0042", "dut.model": "DEMO-PS30", "record.customer": "Ví dụ", "record.operator": "An"})
    page.select_option('[name="bench"]', label="Ban-1")
    expect(page.locator('[name="plan.points"]')).to_have_value(re.compile("10 MHz.*6 GHz"), timeout=20_000)
    page.click("summary:has-text('Repeats')")
    person.type({"plan.points": "1 mW @ 50 MHz; 4 GHz", "plan.connections": "2", "plan.readings": "2"})
    person.press("show the plan")
    person.press("^Start$")
    person.attend(until="h1 .verdict")

    person.type({"reviewer": "Bình"})
    person.press("I have reviewed it")
    page.wait_for_selector("text=Reviewed by")
    page.click("summary:has-text('Sign it as it is issued')")
    page.set_input_files('[name="key_file"]', key_file(tmp_path / "key.p12"))
    person.type({"approver": "Cường", "password": PASSWORD})
    person.press("^Issue$")
    assert re.search(f"GCN-001.*{NAME}", page.wait_for_selector(".notice:has-text('is issued')").inner_text())

    (certificate,) = workspace.glob("reports/**/certificate.pdf")
    result = result_of(certificate.parent)
    assert b"/ByteRange" in certificate.read_bytes()
    assert (result["verdict"], [each["path"] for each in result["cal_factors"]]) == ("pass", ["low", "high"])
    for each in result["cal_factors"]:
        assert abs(each["k"] - world.true_factor(each["frequency_hz"], 1e-3)) <= each["expanded_uncertainty"]
    assert not world.rf_on and not person.errors
