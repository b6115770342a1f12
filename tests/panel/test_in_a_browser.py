"""The panel as a technician meets it. RF is read from the simulator, which outlives the run and the panel."""

import shutil
import time
from dataclasses import replace

import pypdf
import pytest
from playwright.sync_api import expect

from tests.panel.driver import CHOICES, SENSOR, Technician, running_panel
from tests.rig import serving, small_lab
from tests.support import calibrate, events_of, figures, result_of


def only(folder):
    (entry,) = (each for each in folder.iterdir() if each.is_dir())
    return entry


def wait_until(condition):
    deadline = time.monotonic() + 30
    while not condition():
        assert time.monotonic() < deadline
        time.sleep(0.02)


def test_from_the_form_to_a_specimen_with_the_terminals_figures(browser, workspace, tmp_path):
    customer = "<b>A</b> & {{ 7*7 }}: #1 'x'"
    with running_panel(workspace) as (_, address):
        person = Technician(browser, address)
        page = person.page
        person.take_in(SENSOR | {"record.customer": customer})
        person.press("Check")
        expect(page.locator("main")).to_contain_text("Estimated duration")
        person.press("Start")

        person.work(until="cleaned")
        page.keyboard.press("Enter")  # it inspects nothing
        page.reload()
        assert person.question() == "cleaned"
        page.fill('[name="warm_up"]', "75 min")
        page.get_by_role("button", name="Cleaned, intact, legible").dblclick(delay=60)

        person.work(until="connect.dut.vna")
        second = Technician(browser, address)
        second.page.goto(page.url)
        assert second.question() == "connect.dut.vna"
        second.page.close()
        page.get_by_role("button", name="Done").click()
        page.wait_for_selector('form[data-key^="connect.standard."]')
        page.keyboard.press("Enter")  # the second half of a double press
        assert person.question().startswith("connect.")
        assert events_of(only(workspace / "reports"), "mated")[-1]["port"] == "vna"

        person.work(until="connect.standard.test")
        person.answer("connect")
        person.work(until="connect.standard.test")
        expect(page.locator("#status")).to_contain_text("RF off")
        expect(page.locator("#status")).to_contain_text("2/2 direct")
        expect(page.locator("#plots circle")).to_have_count(4)  # K after one connection, and SWR
        person.work()
        expect(page.locator("h1")).to_contain_text("PASS")
        expect(page.locator("main")).to_contain_text(customer)
        person.press("specimen")
        link = page.get_by_role("link", name="Certificate (specimen)").get_attribute("href")
        assert page.request.get(address.rsplit("/", 2)[0] + link).body().startswith(b"%PDF")
        assert person.errors == []

    run = only(workspace / "reports")
    assert "SPECIMEN" in pypdf.PdfReader(run / "certificate.pdf").pages[0].extract_text()
    assert result_of(run)["record"]["customer"] == customer
    at_the_terminal = calibrate(only(workspace / "jobs") / "job.yaml", tmp_path / "terminal").folder
    assert figures(result_of(run)) == pytest.approx(figures(result_of(at_the_terminal)), rel=1e-12)


@pytest.mark.parametrize("end", ["stop", pytest.param("kill", marks=pytest.mark.thorough)])
def test_stop_or_the_panels_death_switches_rf_off_and_leaves_a_run_that_resumes(browser, workspace, tmp_path, end):
    lab = small_lab(tmp_path, reading_time="50 ms").set(
        plan__readings=10, plan__frequencies=["50 MHz"], plan__connections=1
    )
    with serving(lab) as rig:
        answers = {"temperature": "23 °C", "humidity": "50 %", "condensation": "no", "warm_up": "75 min"}
        lab.set(answers=answers | dict.fromkeys(("cleaned", "intact", "markings", "operates"), "yes"))
        shutil.copytree(lab.folder, workspace / "jobs" / "one")

        def hands(key):
            rig.person.ask(key, None, {"path": "direct"})

        with running_panel(workspace) as (process, address):
            person = Technician(browser, address)
            person.page.goto(f"{person.home}jobs/one")
            person.press("Start")
            person.work("connect.standard.test", hands)
            hands("connect.standard.test")
            person.answer("connect")
            person.page.wait_for_selector(".rf.on")
            wait_until(lambda: rig.world.rf_on)
            if end == "stop":
                person.press("Stop")
                expect(person.page.locator("h1")).to_contain_text("INCOMPLETE", timeout=30_000)
            else:
                process.kill()
                expect(person.page.locator("#lost")).to_be_visible()
            run = only(workspace / "reports")
            wait_until(lambda: (run / "SHA256SUMS").exists() and not (run / ".lock").exists())
            assert not rig.world.rf_on
            assert result_of(run)["verdict"] == "incomplete"
        rig.world.spec = replace(rig.world.spec, reading_time=0.0)  # it was slow only to be caught with RF on

        with running_panel(workspace) as (_, address):
            person = Technician(browser, address)
            person.page.get_by_role("link", name="VD-2026-003").first.click()
            person.press("Resume")
            person.page.wait_for_url("**/bench")
            person.work(hands=hands)
        assert result_of(run)["verdict"] == "pass" and rig.worst_error(result_of(run)) < 0.01
        assert rig.person.asked_with_rf_on == []


def test_a_serial_that_was_here_fills_the_form_and_another_empties_it(browser, workspace):
    with running_panel(workspace) as (_, address):
        person = Technician(browser, address, "vi")
        person.take_in()
        person.press("Kiểm tra")
        calibrate(only(workspace / "jobs") / "job.yaml", workspace / "reports")
        person.take_in({"dut.serial": "0042"}, {})
        person.page.keyboard.press("Tab")
        expect(person.page.locator("#last")).to_contain_text("ĐẠT")
        expect(person.page.locator('[name="plan"]')).to_have_value(CHOICES["plan"])
        expect(person.page.locator('[name="record.customer"]')).to_have_value("Ví dụ")
        person.page.fill('[name="dut.serial"]', "0043")
        person.page.keyboard.press("Tab")
        expect(person.page.locator('[name="record.customer"]')).to_have_value("")

        person.take_in({"dut.serial": "0042", "record.operator": " "}, {})
        expect(person.page.locator('[name="record.customer"]')).to_have_value("Ví dụ")
        person.press("Kiểm tra")
        expect(person.page.locator("#last")).to_contain_text("ĐẠT")  # on the form that came back with its mistake
        person.page.fill('[name="dut.serial"]', "0043")
        person.page.keyboard.press("Tab")
        expect(person.page.locator('[name="dut.sensor"]')).to_have_value("")

        person.take_in(SENSOR | {"dut.serial": "N6"})
        person.page.fill('[name="dut.serial"]', "N7")
        person.page.keyboard.press("Tab")
        expect(person.page.locator("#filled_for")).to_have_value("N7")
        person.press("Kiểm tra")
        expect(person.page.locator(".doubts")).to_contain_text("N6")
