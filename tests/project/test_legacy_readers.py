"""Runs whose tables an earlier release misread keep their own numbers, whatever today's reader makes of them."""

import pytest

from harness.archive.verify import verified
from harness.formats import files, grid
from harness.result.result_json import as_data
from tests.support import ROOT, figures, result_of

MISREAD = ["struck-row", "hidden-columns", "before-after", "second-header-order", "zero-formulas", "unsaved-formulas"]


@pytest.mark.parametrize("name", [*(f"format-2/{name}" for name in MISREAD), "format-1/failed", "format-1/monitored"])
def test_an_old_run_needs_nothing_of_todays_table_reader(monkeypatch, name):
    text = files.InputFile.text
    monkeypatch.setattr(files.InputFile, "text", lambda file: "" if file.name.endswith(".csv") else text(file))
    monkeypatch.setattr(grid, "is_workbook", None)
    folder = ROOT / "tests" / "data" / name
    _, result = verified(folder)
    assert figures(as_data(result)) == pytest.approx(figures(result_of(folder)), rel=1e-9)
