import json
import os
import shutil
import sqlite3
from concurrent.futures import ThreadPoolExecutor
from contextlib import closing
from pathlib import Path

import pytest

from harness.archive import manifest
from harness.archive.past_runs import read_runs
from tests.support import Lab, result_of


@pytest.fixture(scope="module")
def sealed(tmp_path_factory):
    return Lab(tmp_path_factory.mktemp("sealed")).run()


@pytest.fixture
def cache(tmp_path, monkeypatch):
    monkeypatch.setenv("DLVN355_CACHE", str(tmp_path / "cache"))
    monkeypatch.setattr("harness.archive.run_folders.SETTLED_AFTER", 0)
    return tmp_path / "cache"


@pytest.fixture
def reports(tmp_path, sealed, cache):
    """Two runs, which the cache already holds."""
    for name in ("a", "2025/03/b"):
        shutil.copytree(sealed, tmp_path / "reports" / name)
    read_runs(tmp_path / "reports")
    return tmp_path / "reports"


@pytest.fixture
def opened(monkeypatch):
    """The runs whose files are read from now on."""
    folders, read = set(), Path.read_bytes
    monkeypatch.setattr(Path, "read_bytes", lambda path: folders.add(path.parent.name) or read(path))
    return folders


def listed(reports):
    runs, damaged = read_runs(reports)
    return [[path.relative_to(reports).as_posix() for path in each] for each in ([run.folder for run in runs], damaged)]


def test_the_cache_gives_the_result_without_reading_a_run(reports, sealed, opened):
    runs, _ = read_runs(reports, " 012345")
    assert (len(runs), opened) == (2, set())
    result = result_of(sealed)
    assert runs[1].customer == result["record"]["customer"]
    assert len(runs[1].factors) == len(result["cal_factors"])
    assert dict(runs[1].factors) == {
        (each["frequency_hz"], each["level_w"]): (each["k"], each["expanded_uncertainty"])
        for each in result["cal_factors"]
    }


def test_runs_that_are_added_moved_and_deleted(reports, sealed):
    shutil.copytree(sealed, reports / "c")
    (reports / "a").rename(reports / "2025" / "a")
    shutil.rmtree(reports / "2025" / "03")
    assert listed(reports) == [["2025/a", "c"], []]


def test_a_change_from_another_pc_shows_and_so_does_a_restored_backup(reports, sealed, dlvn355, monkeypatch):
    run = reports / "2025/03/b"
    with monkeypatch.context() as other_pc:
        other_pc.setenv("DLVN355_CACHE", str(reports.parent / "other"))
        assert dlvn355("amend", run, "--by", "An", "--reason", "slip", "record.customer=Mới")[0] == 0
        assert dlvn355("issue", run, "--number", "GCN-7", "--approver", "Bình")[0] == 0
    changed = read_runs(reports)[0][1]
    assert (changed.customer, changed.certificates) == ("Mới", ["GCN-7"])
    shutil.copytree(sealed, run, dirs_exist_ok=True)  # in place, with the old times
    restored = read_runs(reports)[0][1]
    assert (restored.customer, restored.certificates) == (result_of(sealed)["record"]["customer"], [])


@pytest.mark.parametrize("name", ["result.json", "journal.jsonl", "SHA256SUMS", "inputs"])
def test_a_lost_file_shows(reports, name):
    (reports / "a" / name).rename(reports.parent / name)
    assert listed(reports) == [["2025/03/b"], ["a"]]


@pytest.mark.skipif(os.name == "nt", reason="Windows keeps no time of change apart from the one that can be set")
def test_an_edit_that_keeps_the_size_and_the_time_shows(reports):
    path = reports / "a" / "result.json"
    before = path.stat()
    while path.stat().st_ctime_ns == before.st_ctime_ns:
        path.write_bytes(path.read_bytes().replace(b"012345", b"012346"))
        os.utime(path, ns=(before.st_atime_ns, before.st_mtime_ns))
    assert listed(reports) == [["2025/03/b"], ["a"]]


def test_a_run_that_has_just_changed_is_read_each_time(reports, opened, monkeypatch):
    monkeypatch.setattr("harness.archive.run_folders.SETTLED_AFTER", 3600)
    read_runs(reports)
    assert opened == {"a", "b"}


def test_nothing_inside_a_run_counts_and_a_stray_file_hides_no_run(reports, sealed):
    shutil.copytree(sealed, reports / "a" / "set-aside" / "copy")
    (reports / "2025" / manifest.NAME).touch()
    assert listed(reports) == [["a", "2025/03/b"], []]


@pytest.mark.skipif(os.name == "nt", reason="links need a privilege")
def test_links_give_each_run_once(reports, sealed):
    shutil.copytree(sealed, reports.parent / "disk" / "c")
    shutil.copytree(sealed, reports.parent / "not-ours")
    links = {"2025/up": ".", "2025/out": "..", "0": "2025", "1": "a", "self": "self", "old": "../disk", "x": "gone"}
    for name, target in links.items():
        (reports / name).symlink_to(reports / target)
    assert listed(reports) == [["a", "2025/03/b", "old/c"], []]


@pytest.mark.parametrize(
    "damage",
    [
        lambda data: b"no database" * 100,
        lambda data: data[: len(data) // 2],
        lambda data: data[:200] + bytes(len(data) - 200),
        lambda data: data.replace(b"012345", b"912345"),
        lambda data: data.replace(b"checksum", b"checksun"),
    ],
)
def test_a_damaged_cache_mends_itself(reports, cache, opened, damage):
    (file,) = cache.iterdir()
    file.write_bytes(damage(file.read_bytes()))
    assert [run.serial for run in read_runs(reports)[0]] == ["012345"] * 2
    opened.clear()
    assert (listed(reports), opened) == ([["a", "2025/03/b"], []], set())


def test_a_cache_that_cannot_be_written_costs_only_time(reports, monkeypatch):
    monkeypatch.setenv("DLVN355_CACHE", str(reports / "a" / "result.json" / "cache"))
    assert listed(reports) == [["a", "2025/03/b"], []]


def test_a_cache_that_another_holds_is_left_alone(reports, cache, monkeypatch):
    monkeypatch.setattr("harness.archive.index_cache._WAIT", 0)
    (file,) = cache.iterdir()
    with closing(sqlite3.connect(file)) as other:
        other.execute("BEGIN EXCLUSIVE")
        assert listed(reports) == [["a", "2025/03/b"], []]
    assert file.exists()


def test_several_may_build_the_cache_at_once(reports, cache):
    shutil.rmtree(cache)
    with ThreadPoolExecutor(4) as pool:
        assert list(pool.map(listed, [reports] * 8)) == [[["a", "2025/03/b"], []]] * 8


def test_only_a_long_reading_shows_progress(reports, cache, dlvn355, monkeypatch):
    monkeypatch.setattr("harness.archive.index._BATCH", 1)
    shutil.rmtree(cache)
    assert "Reading the runs: 1/2" in dlvn355("history", "--reports", reports)[1]
    assert "Reading" not in dlvn355("history", "--reports", reports)[1]


def test_a_filed_run_stays_in_the_recall_and_the_drift_check(lab, dlvn355):
    old = lab.set(record__date="2025-03-02").run()
    (lab.reports / "2025").mkdir()
    old.rename(lab.reports / "2025" / old.name)
    assert str(Path("2025", old.name)) in dlvn355("history", "--standard", "S-001", "--reports", lab.reports)[1]
    new = lab.set(record__date="2026-03-02").edit("certificate.csv", "\n0.1,99.97", "\n0.1,97.97")
    new = new.edit("bench.yaml", "VD-STD-7", "VD-STD-8").run()
    assert "drift beyond En = 1" in json.dumps(result_of(new)["remarks"])


def test_issue_reads_no_other_run_and_a_damaged_result_hides_no_number(reports, sealed, dlvn355, opened, monkeypatch):
    for check in ("require_a_sound_clock", "require_no_mended_rows"):  # these read the newest few
        monkeypatch.setattr(f"harness.commands.issue.{check}", lambda *_: ())

    def issue(run, number):
        return dlvn355("issue", reports / run, "--number", number, "--approver", "Bình")

    (reports / "2025/03/b").rename(reports / "b")
    assert issue("b", "GCN-7")[0] == 0
    filed = (reports / "b").rename(reports / "2025/03/b")
    assert "already used" in issue("a", "GCN-7")[1]
    opened.clear()
    assert "already used" in issue("a", "GCN-7")[1]
    assert "b" not in opened
    (reports / "register.jsonl").write_bytes(b"")
    (filed / "result.json").write_bytes(b"{")
    assert "already used" in issue("a", "GCN-7")[1]
