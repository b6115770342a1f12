"""Questions that share a screen, figures that come filled in, and answers that are taken back."""

import re
import shutil

import pytest

from harness.panel import screens
from tests.panel.client import beside
from tests.rig import serving, small_lab
from tests.support import events_of, result_of, text_of

ROOM = {"temperature": "23,4", "humidity": "48", "sound": "1"}
CHECKS = {"warm_up": "75 min", "sound": "1"}


def give(client, key, form):
    question = client.question()
    assert question.key == key
    return client.post("bench/answer", {"ticket": question.ticket} | form)


def shown(client):
    client.question()
    return client.get("bench/state").json["main"]


def filled(client):
    return dict(re.findall(r'<input name="(\w+)" value="(.*?)"', shown(client)))


def answers(client, kind="answer"):
    return [(each["question"], each["value"]) for each in events_of(client.panel.child.folder, kind)]


def test_two_screens_give_seven_answers_and_fill_in_the_next_sensors_figures(client):
    client.post("rehearse")
    assert filled(client) == {"temperature": "", "humidity": ""} and "y/n" not in shown(client)
    assert give(client, "temperature", {"temperature": "<b>", "humidity": "48"}).status_code == 422
    page = type("Page", (), {"text": shown(client)})
    assert "<b>" not in page.text and beside(page, "temperature") and not beside(page, "humidity")
    assert beside(page, "condensation") == "✘ Answer this." and answers(client) == []
    give(client, "temperature", ROOM)
    give(client, "cleaned", CHECKS)
    assert client.question().key.startswith(("connect", "path"))
    room = [("temperature", 23.4), ("humidity", 48), ("condensation", False)]
    assert answers(client) == [*room, ("cleaned", True), ("warm_up", 4500), ("intact", True), ("markings", True)]
    client.post("bench/stop")
    client.panel.child.wait(30)

    client.post("rehearse")
    assert filled(client) == {"temperature": "23,4", "humidity": "48"} and answers(client) == []
    give(client, "temperature", ROOM)
    assert filled(client) == {"warm_up": "75 min"} and "checked" not in shown(client)


def test_a_mistaken_no_is_confirmed_and_a_mistaken_yes_is_taken_back(client):
    client.post("rehearse")
    assert "Take back" not in shown(client)
    give(client, "temperature", ROOM)
    give(client, "cleaned", CHECKS | {"intact": "n"})
    assert "y:" not in shown(client)
    give(client, "confirm", {"answer": "n"})
    give(client, "intact", {"sound": "1"})
    assert "Take back" in shown(client)
    give(client, client.question().key, {"answer": "<"})
    give(client, "cleaned", CHECKS | {"markings": "n"})
    give(client, "confirm", {"answer": "y"})
    client.panel.child.wait(30)
    folder = client.panel.child.folder
    assert result_of(folder)["verdict"] == "fail" and not events_of(folder, "mated")
    assert answers(client, "answer_withdrawn")[-1] == ("markings", True)


def test_a_room_that_was_taken_back_is_not_in_the_result(client):
    client.post("rehearse")
    give(client, "temperature", ROOM | {"temperature": "25,87"})
    give(client, "cleaned", {"answer": "<"})
    give(client, "temperature", ROOM)
    assert client.question().key == "cleaned"
    client.post("bench/stop")
    client.panel.child.wait(30)
    assert ("temperature", 25.87) in answers(client, "answer_withdrawn")
    for name in ("result.json", "record.html"):
        assert not re.search("25[.,]87", text_of((client.panel.child.folder / name).read_text("utf-8"))), name


def test_figures_are_proposed_only_while_recent_and_at_their_own_bench(monkeypatch):
    last, bench = screens.LastAnswers(), ("A", False)

    def at(minutes):
        monkeypatch.setattr(screens, "time", type("Clock", (), {"time": lambda: minutes * 60}))
        return {key: each.text for key, each in last.proposals(bench).items()}

    at(0)
    last.keep(bench, {"temperature": "32", "humidity": "50", "warm_up": "1 h", "intact": "y"}, closes_a_run=False)
    assert at(20) == {"humidity": "50", "warm_up": "80 min"}
    assert last.proposals(("A", True)) == last.proposals(("B", False)) == at(120) == {}
    last.keep(bench, {"humidity": "51"}, closes_a_run=True)
    assert at(130) == {"humidity": "51", "warm_up": "190 min"}
    at(1000)
    last.keep(bench, {"humidity": "52"}, closes_a_run=False)
    assert at(1001) == {"humidity": "52"}


@pytest.mark.thorough
def test_a_generator_that_is_switched_off_raises_no_alarm(client, workspace, tmp_path):
    with serving(small_lab(tmp_path), timeout="0.2 s") as rig:
        shutil.copytree(rig.lab.folder, workspace / "jobs" / "one")
    client.panel.start("--job=jobs/one/job.yaml", "one")
    client.panel.child.wait(60)
    page = text_of(client.get("bench").text)
    assert "RF MAY" not in page and "Switch it on" in page and "Resume the run" in page and "TCPIP" not in page


@pytest.mark.thorough
def test_the_second_sensor_takes_four_presses_besides_its_connections(client, workspace, tmp_path):
    shutil.copytree(small_lab(tmp_path).set(plan__frequencies=["50 MHz"]).folder, workspace / "jobs" / "one")
    for typed in (ROOM | CHECKS, {"sound": "1"}):
        client.panel.start("--job=jobs/one/job.yaml", "one")
        child, pressed = client.panel.child, []
        while True:
            with child.changed:
                assert child.changed.wait_for(lambda child=child: child.question or child.has_ended, 30)
            if child.has_ended:
                break
            key, fields = child.question.key, filled(client)
            pressed += [key] if "screen" in child.question.facts else []
            assert give(client, key, fields | typed if fields else {"answer": "y"}).status_code == 204
        assert result_of(child.folder)["verdict"] == "pass"
    assert pressed == ["temperature", "cleaned", "operates", "temperature"]
