"""A fault finds its field, and its like, by what it is about and not by what it says."""

import shutil

import pytest

from harness.errors import Place
from harness.formats.cells import Cells, Column, typed
from harness.formats.quantities import POWER
from harness.words import Words
from tests.panel.client import beside
from tests.panel.driver import CHOICES, SENSOR
from tests.support import EXAMPLES


@pytest.mark.parametrize(
    ("more", "field"), [({}, "dut.meter.driver"), ({"dut.meter.driver": "keysight_epm"}, "dut.meter.resource")]
)
def test_a_missing_key_is_shown_beside_its_field_in_any_wording(client, workspace, monkeypatch, more, field):
    monkeypatch.setattr("harness.formats.schema.words", lambda *_, **__: Words("Khác.", "Reworded."))
    shutil.copytree(EXAMPLES / "live", workspace / "benches" / "live")
    page = client.post("new", SENSOR | CHOICES | {"bench": "benches/live/bench.yaml"} | more)
    assert "Reworded." in beside(page, field)


def test_cells_with_one_cause_give_one_fault_whatever_their_text():
    faults, texts = [], ["it's", "n/a", "-1", "-2"]
    typed(Cells(Place("readings.csv"), "mW", [2, 3, 4, 5], texts), Column("DUT", POWER), None, faults)
    assert [fault.place.line for fault in faults] == [2, 4]
