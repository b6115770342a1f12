"""The file that says that RF may be on."""

import os
import sys
from pathlib import Path
from unittest.mock import Mock

import pytest

from harness.bench.protection import rf_marker
from harness.bench.protection.rf_marker import RF_NOT_CONFIRMED, RfMarker
from harness.errors import BenchFault
from harness.system.locks import holder_on_this_pc
from tests.protection.rf_off.fakes import left_behind


def held_by_a_scanner(monkeypatch, method, times):
    """As on Windows, where a new file cannot be touched for a moment."""
    real, refusals = getattr(Path, method), iter(range(times, 0, -1))

    def held(path, *arguments, **options):
        if path.suffix == ".rf" and next(refusals, 0):
            raise PermissionError(13, "in use", str(path))
        return real(path, *arguments, **options)

    monkeypatch.setattr(Path, method, held)


def test_with_no_marker_there_is_no_alarm():
    assert (rf_marker.alarm(), rf_marker.terminal_alarm()) == (None, None)


def test_the_alarm_names_each_generator_once_and_the_terminal_adds_the_cure():
    for generator in ("GPIB::19", "Bàn 2 (manual)", "GPIB::19"):
        left_behind(generator)
    assert rf_marker.alarm().en == f"{RF_NOT_CONFIRMED.en}\nGenerator: Bàn 2 (manual), GPIB::19"
    assert rf_marker.terminal_alarm().en.startswith(rf_marker.alarm().en)
    assert rf_marker.terminal_alarm().en.endswith("dlvn355 rf-seen-off")


def test_a_marker_alarms_only_once_its_session_has_gone():
    marker = RfMarker("GPIB::19")
    with marker.answered_for():
        marker.set()
        assert rf_marker.alarm() is None
        assert holder_on_this_pc(marker.path.name).endswith(", RF")
        rf_marker.seen_off()
    assert "GPIB::19" in rf_marker.alarm().en


def test_markers_lie_where_a_restart_keeps_them_unless_another_folder_is_named(tmp_path, monkeypatch):
    assert left_behind("A").path.parent == tmp_path / "dlvn355-rf"
    monkeypatch.setenv("DLVN355_RF_MARKERS", str(tmp_path / "other"))
    assert left_behind("A").path.parent == tmp_path / "other"


def test_a_marker_is_on_the_disk_before_rf_goes_on(monkeypatch):
    marker, synced = RfMarker("GPIB::19"), []
    monkeypatch.setattr(os, "fsync", lambda file: synced.append(os.fstat(file).st_size))
    marker.set()
    assert synced == [len("GPIB::19")]


def test_a_disk_that_cannot_sync_is_no_obstacle(monkeypatch):
    monkeypatch.setattr(os, "fsync", Mock(side_effect=OSError))
    assert left_behind("A").path.exists()


@pytest.mark.skipif(sys.platform == "win32", reason="Windows has no umask")
def test_every_account_can_read_a_marker():
    usual = os.umask(0o077)
    try:
        marker = left_behind("A")
    finally:
        os.umask(usual)
    assert marker.path.stat().st_mode & 0o777 == 0o644


def test_a_name_or_a_file_that_is_damaged_still_alarms():
    left_behind("A\udcff")
    left_behind("B").path.write_bytes(b"B\xff")
    assert rf_marker.alarm().en.endswith("A?, B\ufffd")


def test_a_marker_that_cannot_be_read_hides_no_other(monkeypatch):
    left_behind("A"), left_behind("A")
    held_by_a_scanner(monkeypatch, "read_bytes", times=1)
    assert rf_marker.alarm()


def test_a_folder_that_cannot_be_listed_stops_no_command(monkeypatch):
    monkeypatch.setattr(Path, "glob", Mock(side_effect=OSError))
    assert rf_marker.alarm() is None


def test_rf_off_clears_the_earlier_markers_of_that_generator_only():
    left_behind("A"), left_behind("B")
    assert (RfMarker("A").was_left_set, RfMarker("C").was_left_set) == (True, False)
    marker = RfMarker("A")
    with marker.answered_for():
        marker.set()
        marker.clear()
    assert rf_marker.alarm().en.endswith("Generator: B")


def test_a_person_ends_every_alarm():
    left_behind("A"), left_behind("B")
    rf_marker.seen_off()
    assert rf_marker.alarm() is None


def test_a_marker_that_the_watchdog_has_just_removed_is_no_error():
    marker = left_behind("A")
    marker.path.unlink()
    rf_marker.remove(marker.path)
    assert rf_marker.alarm() is None


def test_a_marker_that_cannot_be_removed_is_told_to_a_person_but_stops_no_run(monkeypatch):
    marker = left_behind("A")
    held_by_a_scanner(monkeypatch, "unlink", times=99)
    marker.clear()
    with pytest.raises(BenchFault, match=f"Cannot write .*{marker.path.name}: in use"):
        rf_marker.seen_off()


def test_a_marker_that_cannot_be_written_is_an_error(monkeypatch):
    marker = RfMarker("A")
    held_by_a_scanner(monkeypatch, "open", times=99)
    with pytest.raises(BenchFault, match=f"Cannot write .*{marker.path.name}: in use"):
        marker.set()
