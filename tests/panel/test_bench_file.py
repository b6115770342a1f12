"""The panel changes a bench's files as an engineer would, and keeps what the engineer wrote."""

import difflib
import shutil

import pytest

from harness.errors import Refusal
from harness.panel.bench_file import BenchEdit
from harness.workspace import shipped

DEMO, ANCHORED = "benches/demo/bench.yaml", "examples/real-bench/bench.yaml"
CERTIFICATE = ("paths", 0, "standard", "certificate")


@pytest.fixture
def fixtures(tmp_path):
    for folder in ("benches", "standards", "examples/real-bench"):
        shutil.copytree(shipped() / "fixtures" / folder, tmp_path / folder)
    return tmp_path


def changed_lines(fixtures, name):
    before, after = ((root / name).read_text("utf-8").splitlines() for root in (shipped() / "fixtures", fixtures))
    return [line for line in difflib.ndiff(before, after) if line[0] in "+-"]


def saved(fixtures, name, changes):
    edit = BenchEdit(fixtures / name)
    for keys, value in changes.items():
        edit.set(keys, value)
    edit.save()
    bench, faults = BenchEdit(fixtures / name).checked()
    assert not faults
    return bench


@pytest.mark.parametrize("name", [DEMO, ANCHORED])
def test_only_the_changed_line_changes(fixtures, name):
    saved(fixtures, name, {("paths", 2, "gain"): "51 dB"})
    assert changed_lines(fixtures, name) == ["-     gain: 50 dB", "+     gain: 51 dB"]


def test_a_key_is_followed_into_its_own_file(fixtures):
    saved(fixtures, DEMO, {("paths", 0, "standard", "serial"): "007"})
    assert changed_lines(fixtures, "standards/demo/low.yaml") == ["- serial: S-001", "+ serial: 007"]
    assert not changed_lines(fixtures, DEMO)


@pytest.mark.parametrize("text", ["012345", "no", "null", "HC #12", "a: b", "*x", "1,5", "[x]", "?", "a?b", "<<", "x:"])
def test_text_stays_text(fixtures, text):
    bench = saved(fixtures, ANCHORED, {("name",): text, (*CERTIFICATE, "number"): text})
    assert bench.name == bench.paths[0].standard.certificate.number == text


def test_a_shared_standard_changes_for_all_and_a_shared_monitor_for_one(fixtures):
    changes = {("paths", 2, "standard", "serial"): "9", ("paths", 2, "monitor", "coupling"): "-41 dB"}
    paths = saved(fixtures, ANCHORED, changes).paths
    assert [path.standard.serial for path in paths] == ["9", "S-001", "9", "S-001"]
    assert [path.monitor.coupling for path in paths[2:]] == [-41, -40]


def test_the_comments_below_a_removed_key_stay(fixtures):
    saved(fixtures, ANCHORED, {("vna", "timeout"): "5 s"})
    edit = BenchEdit(fixtures / "benches/template.yaml")
    edit.set(("laboratory", "address"), None)
    edit.set(("paths", 0, "levels"), None)
    edit.save()
    assert changed_lines(fixtures, ANCHORED) == ["+   timeout: 5 s"]
    assert changed_lines(fixtures, "benches/template.yaml") == ["-   address: ASK", "-     levels: [1 mW, 100 mW]"]


def test_a_new_table_is_checked_before_it_is_written_and_overwrites_nothing(fixtures):
    old = fixtures / "standards/demo/low.csv"
    table = old.read_bytes()
    edit = BenchEdit(fixtures / DEMO)
    edit.attach((*CERTIFICATE, "table"), "low.csv", b"no table")
    assert "low-2.csv" in edit.checked()[1][0].place.file
    assert not old.with_name("low-2.csv").exists()
    edit.save()
    assert (old.read_bytes(), old.with_name("low-2.csv").read_bytes()) == (table, b"no table")


def test_a_change_by_someone_else_is_not_overwritten(fixtures):
    edit = BenchEdit(fixtures / DEMO)
    edit.set(("name",), "Mine")
    saved(fixtures, DEMO, {("name",): "Theirs"})
    with pytest.raises(Refusal):
        edit.save()
    assert BenchEdit(fixtures / DEMO).get(("name",)) == "Theirs"
