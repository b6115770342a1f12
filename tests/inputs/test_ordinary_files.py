"""Tables as labs lay them out give the clean result, or a refusal that names the cause."""

import json
import shutil

import pytest

from tests.runs.test_examples import assert_holds
from tests.support import ROOT, Lab

FILES = ROOT / "tests" / "data" / "ordinary-files"
EXPECTED = json.loads((FILES / "expected.json").read_bytes())
CAUSES = {
    "citi": ".s1p",
    "correction-off": "correction",
    "empty-trace": "nothing was measured",
    "time-sweep": "time",
    "decibels": "sign of a factor in dB",
    "one-sigma": "head says k = 1",
    "thousands": "'1.000' is out of order",
    "hidden-row": "Row 8 is hidden",
    "wrong-unit": "17 dB below",
    "monitor-heads": "monitor columns",
}


def base_lab(folder):
    lab = Lab(folder)
    shutil.rmtree(lab.folder)
    shutil.copytree(FILES / "base", lab.folder)
    return lab


@pytest.mark.parametrize("name", EXPECTED["cases"])
def test_each_file(tmp_path, name):
    kind, role, _ = name.split(".")
    lab = base_lab(tmp_path).write(name, (FILES / "cases" / name).read_bytes())
    lab.edit("job.yaml", f"{role}.s1p" if role == "reflection" else f"{role}.csv", name)
    if kind in CAUSES:
        assert any(each.startswith("refused") for each in EXPECTED["cases"][name])
        assert CAUSES[kind].lower() in lab.complaint().lower()
    else:
        assert_holds(EXPECTED["results"][EXPECTED["cases"][name][0]], lab.result())
