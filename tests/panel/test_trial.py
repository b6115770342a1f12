"""The coverage chart, and `prepare` and `commission` from the panel."""

import re

import pytest

from harness.job.bench_alone import load_bench
from tests.support import text_of

BENCH = "fixtures/benches/demo/bench.yaml"
PAGE = f"trial/of/{BENCH}"


def edit(workspace, old, new):
    text = (workspace / BENCH).read_text(encoding="utf-8")
    assert old in text
    (workspace / BENCH).write_text(text.replace(old, new), encoding="utf-8")


def attended(client, command):
    """The page that follows, and the questions that were asked."""
    client.post(PAGE, {"command": command})
    child, asked = client.panel.child, []
    while True:
        with child.changed:
            assert child.changed.wait_for(lambda: child.question or child.has_ended, 60), child.log
        if child.has_ended:
            return client.get("bench"), asked
        asked.append(child.question.key)
        assert client.get("bench/state").status_code == 200
        client.post("bench/answer", {"ticket": child.question.ticket, "answer": ""})


def test_the_chart_shows_u_and_gaps_and_starts_nothing(client, workspace):
    edit(workspace, "[100 mW, 30 W]", "[100 mW, 10 W]")
    edit(workspace, "name: direct-low", "name: <i>low</i>")
    page = client.get("setup", query_string={"bench": BENCH}).text
    assert client.get(f"{PAGE}?command=commission").status_code == 405
    assert "100 kHz ... 6 GHz at 30 W: No path serves there." in text_of(page)
    assert (page.count('class="gap"'), page.count(" dB</b>")) == (6, 30)
    assert "<i>" not in page
    assert client.panel.child is None


def test_an_unfinished_bench_has_no_chart_and_does_not_start(client, workspace):
    edit(workspace, "gain: 50 dB", "gain: ASK")
    assert 'class="coverage"' not in client.get("setup", query_string={"bench": BENCH}).text
    assert client.post(PAGE, {"command": "commission"}).status_code == 409
    assert client.panel.child is None


def test_only_its_own_benches_and_commands(client):
    assert client.post("trial/of/fixtures/jobs/demo.yaml", {"command": "prepare"}).status_code == 404
    assert client.post(PAGE, {"command": "init"}).status_code == 400
    assert client.post("trial/findings", {"report": ""}).status_code == 409


@pytest.mark.thorough
def test_findings_are_applied_with_one_click(client, workspace):
    edit(workspace, "    gain: -3 dB\n", "")
    edit(workspace, "    gain: 50 dB\n", "")
    assert "Loaded into the VNA" in attended(client, "prepare")[0].text
    page, asked = attended(client, "commission")
    assert "Every step works" in page.text, client.panel.child.log
    assert not any("dut" in key for key in asked)
    assert client.panel.child.status["rf"] == "off"
    form = {
        "report": re.search(r'name="report" value="(.*?)"', page.text)[1],
        "path": re.findall(r'name="path" value="([^"]*)" checked', page.text),
    }
    edit(workspace, "Demo bench", "Changed bench")
    assert client.post("trial/findings", form).status_code == 409
    edit(workspace, "Changed bench", "Demo bench")
    assert client.post("trial/findings", form).text.count("Applied") == 4
    gains = [path.gain for path in load_bench(workspace / BENCH).job.bench.paths]
    assert gains == pytest.approx([0, 0, 49.8, 53], abs=1.5)  # the simulator's
    assert "# the most that the amplifier's input takes" in (workspace / BENCH).read_text(encoding="utf-8")


@pytest.mark.thorough
def test_stop_leaves_rf_off_and_nothing_to_apply(client):
    client.post(PAGE, {"command": "commission"})
    client.question()
    assert client.post(PAGE, {"command": "prepare"}).status_code == 409
    client.post("bench/stop")
    client.panel.child.wait(30)
    assert "nothing to apply" in client.get("bench").text
    assert client.panel.child.status["rf"] == "off"
    assert client.post("trial/findings", {"report": ""}).status_code == 409
