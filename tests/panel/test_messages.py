"""What a technician is shown of the product's messages."""

from pathlib import Path

import pytest

from harness.errors import Fault, Place
from harness.panel.messages import for_the_panel
from harness.words import Words
from tests.panel.driver import CHOICES, SENSOR
from tests.support import text_of

WORKSPACE = Path("/home/an/phòng đo")


def shown(said):
    return for_the_panel([said], WORKSPACE)[0]


@pytest.mark.parametrize(
    ("said", "plain"),
    [
        (
            "generator (TCPIP0::127.0.0.1::5025::SOCKET) does not answer; last command: *IDN? (timeout). Check it.",
            "generator does not answer. Check it.",
        ),
        ("meter (GPIB0::13::INSTR): overload (last command: READ1?)", "meter: overload"),
        ("Another now answers at ASRL/dev/ttyS0::INSTR: 'X'.", "Another now answers at the stated address: 'X'."),
        (
            f"It was cut short in {WORKSPACE / 'reports' / 'B-1'}. Nothing is lost; run: dlvn355 rebuild x",
            "It was cut short in B-1. Nothing is lost. Show the details to your engineer.",
        ),
        (
            "It is unfinished. Run: pytest cases/ --resume x",
            "It is unfinished. An unfinished run is resumed from its page.",
        ),
        (r"Cannot write C:\lab\reports\record.html: full.", "Cannot write record.html: full."),
        ("Put it back as in benches/a/bench.yaml:12.", "Put it back as in the set-up."),
        ("It is above its 'max_power', so it MAY BE DAMAGED.", "It is above its highest power, so it MAY BE DAMAGED."),
        ("It lacks the address (7.8.2.1 e; record.customer_address).", "It lacks the address (7.8.2.1 e)."),
        ("It has no 'gain'. dlvn355 commission measures it.", "It has no gain. Try the bench, in Set-up."),
        ("To mend it, run: dlvn355 rebuild x", "To mend it. Show the details to your engineer."),
        ("Run 'dlvn355 commission JOB.yaml'.", "Try the bench, in Set-up."),
        ("Measure again? (y/n)", "Measure again?"),
    ],
)
def test_what_only_an_engineer_needs_is_folded_away(said, plain):
    assert shown(Words(said, said)).text.en == plain
    assert shown(Words(said, said)).details.en == said


@pytest.mark.parametrize(
    "said",
    ["V11/KĐ/2026/01 of 02/03/2026 ended; K is 98.1 % (at 1 GHz).", "RF MAY BE ON: switch it off. Is it the DUT?"],
)
def test_a_plain_message_stays_whole(said):
    assert shown(Words(said, said)) == (Words(said, said), None)


def test_a_tables_fault_keeps_its_line():
    fault = Fault(Place("/a/b/readings.csv", 7), Words("Không phải số.", "Not a number."))
    assert shown(fault).text == Words("readings.csv, dòng 7: Không phải số.", "readings.csv, line 7: Not a number.")


def test_a_yaml_error_is_for_the_engineer(client, workspace):
    (workspace / "jobs/a").mkdir(parents=True)
    (workspace / "jobs/a/job.yaml").write_text("dut: [<i>\n", "utf-8")
    seen, folded = client.get("jobs/a").text.split('<details class="technical">', 1)
    assert "A file of the set-up has a mistake" in seen and "yaml" not in text_of(seen).lower()
    assert "job.yaml:2: YAML syntax" in folded


def test_the_plan_folds_its_addresses_away(client):
    seen, folded = client.post("new", SENSOR | CHOICES).text.split("</dl>")
    assert "SIM::" not in seen and ".yaml" not in text_of(seen)
    assert "SIM::generator" in folded
