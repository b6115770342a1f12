"""The panel's guards and forms, with no browser."""

import datetime
import io
import re
import shutil

import pytest

from harness.formats import bounds
from tests.panel.client import HOST, Client, beside
from tests.panel.driver import ANSWERS, CHOICES, SENSOR
from tests.rig import serving, small_lab
from tests.support import EXAMPLES, calibrate, contents, events_of, result_of, text_of


@pytest.fixture
def run(lab, workspace):
    return calibrate(lab.job, workspace / "reports").folder


def test_a_request_needs_the_token_the_host_and_to_change_anything_the_origin(client):
    assert client.get("").status_code == 200
    for path in ("/", "/tokem/en/", "/static/panel.css", "/tõken/en/"):
        assert client.app.test_client().get(path, base_url=HOST).status_code == 403
    assert client.get("", base_url="http://elsewhere.example:8355").status_code == 403
    for headers in ({}, {"Origin": "null"}, {"Origin": "http://127.0.0.1:1"}):
        assert client.post("rehearse", headers=headers).status_code == 403
    assert client.panel.child is None


def test_no_get_changes_anything(client, workspace, run):
    job = client.post("new", SENSOR | CHOICES).request.path.rpartition("/")[2]
    before = contents(workspace)
    for rule in client.app.url_map.iter_rules():
        path = rule.rule.partition("language>/")[2].replace("<file>", "record.html")
        reply = client.get(path.replace("<name>", job if "jobs" in path else run.name) + "?action=resume&serial=1")
        assert reply.status_code < 500
    assert contents(workspace) == before and client.panel.child is None


def test_only_a_runs_own_papers_are_served(client, workspace, run, tmp_path):
    assert client.get(f"runs/{run.name}/record.html").data == (run / "record.html").read_bytes()
    (outside := tmp_path / "outside").mkdir()
    (outside / "record.html").write_text("private", encoding="utf-8")
    (workspace / "reports" / "link").symlink_to(outside)
    (run / "label.pdf").symlink_to(outside / "record.html")
    for path in ("link/record.html", f"{run.name}/label.pdf", f"{run.name}/journal.jsonl", "%2e%2e/record.html"):
        assert client.get(f"runs/{path}").status_code == 404


def test_mistakes_stand_beside_their_fields_and_what_was_typed_stays(client, workspace):
    (workspace / "fixtures/sensors/unfilled.yaml").write_text("models: [DEMO-PS30]\nlinearity: ASK\n", "utf-8")
    page = client.post(
        "new", SENSOR | CHOICES | {"dut.offset": "thirty", "dut.sensor": "fixtures/sensors/unfilled.yaml"}
    )
    assert page.status_code == 422 and 'value="thirty"' in page.text
    assert "thirty" in beside(page, "dut.offset")
    assert "unfilled.yaml:2: linearity: Not filled in" in beside(page, "dut.sensor")
    assert beside(page, "dut.model") == ""
    page = client.post("new", SENSOR | CHOICES | {"record.customer": " ", "bench": "../../elsewhere.yaml"})
    assert beside(page, "record.customer") == beside(page, "bench") == "✘ Fill this in."


def test_uploads_are_shown_as_understood_kept_over_a_mistake_and_limited(client, workspace):
    example = EXAMPLES / "recorded"
    shutil.copytree(example, workspace / "benches" / "own")
    (workspace / "fixtures/plans/small.yaml").write_text("frequencies: [1 GHz]\nlevels: [1 mW]\n", encoding="utf-8")
    form = SENSOR | CHOICES | {"bench": "benches/own/bench.yaml"}

    def files(readings):
        return {
            "recorded.readings.file": (io.BytesIO(readings), "../số đọc.csv"),
            "recorded.reflection.file": (io.BytesIO((example / "dut.s1p").read_bytes()), "dut.s1p"),
        }

    page = client.post("new", form | files((example / "readings.csv").read_bytes()) | {"record.date": "soon"})
    assert "soon" in beside(page, "record.date")
    kept = dict(re.findall(r'type="checkbox" name="(.*?)" value="(.*?)"', page.text))
    action = re.search(r'action="/token/en/(jobs/.*?)"', page.text)[1]
    assert "rows, understood as" in client.post(action, form | kept | {"record.date": "02/03/2026"}).text
    large = client.post("new", form | files(b" " * (bounds.FILE_BYTES + 1)))
    assert "Too large" in beside(large, "recorded.readings")
    assert client.post("new", form | files(b" " * 3 * bounds.FILE_BYTES)).status_code == 413


def test_start_runs_only_the_plan_that_was_shown(client, workspace):
    page = client.post("new", SENSOR | CHOICES)
    digest = re.search(r'name="digest" value="(\w+)"', page.text)[1]
    (workspace / CHOICES["plan"]).write_text("frequencies: [1 GHz]\nlevels: [30 W]\n", encoding="utf-8")
    again = client.post(page.request.path.removeprefix("/token/en/"), {"digest": digest})
    assert "was not started" in again.text and client.panel.child is None


def test_an_answer_counts_once_and_only_for_its_own_question(client):
    client.post("rehearse")
    assert client.post("rehearse").status_code == 409
    first = client.question()
    replies = [
        client.post("bench/answer", {"ticket": t, "answer": "23\n55"}) for t in ("1", first.ticket, first.ticket)
    ]
    assert [reply.status_code for reply in replies] == [409, 204, 409]
    assert client.question().key == "temperature"  # two lines are one bad answer
    assert client.post("bench/answer", {"ticket": first.ticket, "answer": "23"}).status_code == 409
    assert events_of(client.panel.child.folder, "answer") == []


def test_each_drawing_shows_what_its_question_demands(client):
    client.post("rehearse")
    pages = {}
    while ("connect.standard.test", "amplifier-a") not in pages:
        question, page = client.question(), client.get("bench/state").json["main"]
        assert (">PAD<" in page) == ("BEHIND ITS PAD" in question.text.en)
        pages[question.key, question.facts.get("path")] = page
        client.post("bench/answer", {"ticket": question.ticket, "answer": ANSWERS.get(question.key, "y")})
    assert ">PAD<" in page
    path, meter = pages["path", "amplifier-a"], pages["connect.standard.meter", "direct-low"]
    assert "Amplifier A, coupler A.</mark>" in path and ">100 kHz – 1 GHz<" in path
    assert "<mark>" not in pages["path", "direct-low"]
    assert "S-001" in meter and 'class="cable"' in meter
    assert all("Done" in each and 'class="banner"' in each and 'name="answer"' not in each for each in (path, meter))


def test_a_plan_in_parts_is_offered_and_shown_by_its_bands(client):
    plan = "fixtures/plans/in-parts.yaml"
    assert f'value="{plan}"' in client.get("new").text
    page = client.post("new", SENSOR | CHOICES | {"plan": plan}).text
    assert "10 W; 30 W @ 6 GHz (amplifier-b: DEMO-STD2, S-002)" in page


def test_a_run_that_dies_with_rf_on_raises_the_alarm_on_every_page(client):
    client.post("rehearse")
    client.question()
    client.panel.child.status["rf"] = "on"
    client.panel.child._process.kill()
    client.panel.child.wait(30)
    assert "RF MAY STILL BE ON" in client.get("").text


def test_issue_amend_and_issue_again(client, run):
    path, issue = f"runs/{run.name}", {"action": "issue", "approver": "B", "number": "G-1"}
    assert 'value="G-1"' in client.post(path, issue | {"action": "specimen"}).text
    assert "G-1 is issued" in text_of(client.post(path, issue).text)
    assert "already issued as G-1" in client.post(path, issue).text  # from a second tab
    amendment = {"action": "amend", "field": "record.customer", "value": "a=<i>", "by": "B", "why": "slip"}
    assert client.post(path, amendment).text.count("Issue its replacement") == 1
    assert "a=&lt;i&gt;" in client.post(path, issue | {"number": "G-2"}).text
    assert result_of(run)["certificates"] == ["G-1", "G-2"]


def test_a_failed_run_shows_why_and_an_altered_one_no_verdict(client, lab, workspace):
    run = calibrate(lab.set(answers__intact="no").job, workspace / "reports").folder
    page = text_of(client.get(f"runs/{run.name}").text)
    assert "✘ FAIL" in page and "damaged" in page and "Issue the certificate" not in page
    (run / "result.json").write_bytes((run / "result.json").read_bytes().replace(b'"fail"', b'"pass"'))
    assert "PASS" not in client.get(f"runs/{run.name}").text + client.get("").text


def test_the_front_page_and_the_plot_know_earlier_runs(client, lab, workspace):
    today = datetime.date.today()
    soon = today + datetime.timedelta(days=20)
    lab.set("bench.yaml", paths__0__standard__certificate__valid_until=str(soon))
    calibrate(lab.set(record__date=str(today - datetime.timedelta(days=400))).job, workspace / "reports")
    due, standards = text_of(client.get("").text).split("Our standards")
    assert "OVERDUE EXAMPLE-PS1, 012345" in due and f"{soon:%d/%m/%Y} EXAMPLE-STD1" in standards
    later = calibrate(lab.set(record__date=str(today)).job, workspace / "reports").folder
    assert "1 mW, last " in client.get(f"runs/{later.name}").text


def test_the_alarm_outlasts_the_panel_and_a_rehearsal_until_a_person_clears_it(workspace, tmp_path):
    with serving(small_lab(tmp_path), timeout="0.4 s") as rig:
        calibrate(rig.lab.job, workspace / "reports", rig.person)
        assert "RF MAY" not in Client(workspace).get("").text
        rig.world.faults.on_step = lambda step: rig.world.rf_on and rig.world.faults.add("link_down", step)
        rig.world.rf_on = False
        calibrate(rig.lab.job, workspace / "reports", rig.person)
    client = Client(workspace)
    client.post("rehearse")
    client.question()
    client.post("bench/stop")
    client.panel.child.wait(30)
    assert "RF MAY STILL BE ON" in client.get("").text
    assert "RF MAY" not in client.post("bench/switched-off").text


def test_a_run_that_stopped_leads_back_to_its_job(client):
    page = client.post("new", SENSOR | CHOICES)
    job, digest = page.request.path.removeprefix("/token/en/"), re.search(r'name="digest" value="(\w+)"', page.text)[1]
    for wait in (lambda: None, client.question):  # before it has a folder, and after
        client.post(job, {"digest": digest})
        wait()
        client.post("bench/stop")
        client.panel.child.wait(30)
        page = client.get("bench").text
        assert f"{job}/edit" in page and "KeyboardInterrupt" not in page


def test_a_bare_address_and_an_unnamed_hand_read_meter_are_mistakes(client, workspace):
    shutil.copytree(EXAMPLES / "live", workspace / "benches" / "own")
    form = SENSOR | CHOICES | {"bench": "benches/own/bench.yaml"}
    page = client.post("new", form | {"dut.meter.driver": "keysight_epm", "dut.meter.resource": "127.0.0.1"})
    assert "TCPIP::127.0.0.1::INSTR" in beside(page, "dut.meter.resource")
    assert beside(client.post("new", form | {"dut.meter.driver": "manual"}), "dut.meter_name") == "✘ Fill this in."


def test_a_filed_run_opens_from_the_front_page(client, workspace, lab):
    run = calibrate(lab.job, workspace / "reports" / "2025" / "tháng 3").folder
    address = re.search(r'href="/token/en/(runs/[^"]+)"', client.get("").text)[1]
    assert f"{address}/record.html" in client.get(address).text
    assert client.get(f"{address}/record.html").data == (run / "record.html").read_bytes()
    assert client.get("runs/2025|..|..|cases").status_code == 404


def test_a_through_line_sensor_is_taken_in_with_its_load(client, workspace):
    profile = (workspace / CHOICES["dut.sensor"]).read_text("utf-8")
    (workspace / "fixtures/sensors/through.yaml").write_text(profile + "\nkind: through-line\n", "utf-8")
    form = SENSOR | CHOICES | {"dut.sensor": "fixtures/sensors/through.yaml"}
    assert "needs a load" in beside(client.post("new", form), "dut.load.model")
    form |= {"dut.load.model": "L50", "dut.load.serial": "L-7"}
    assert "missing" in beside(client.post("new", form), "dut.load.max_power")
    page = client.post("new", form | {"dut.load.max_power": "50 W"})
    assert page.status_code == 200 and "L50 (L-7)" in page.text
