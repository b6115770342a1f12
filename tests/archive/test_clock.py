import datetime

import pytest

from harness.archive import clock
from harness.errors import WrongSetup
from tests.rig import serving, small_lab
from tests.support import Lab, contents

ISSUE = ("--number", "1", "--approver", "C")


@pytest.fixture
def set_back(monkeypatch):
    def by(**how_far):
        slow = datetime.datetime.now().astimezone() - datetime.timedelta(**how_far)
        monkeypatch.setattr(clock, "_now", lambda: slow)

    return by


def test_a_slow_clock_stops_a_live_run_and_an_issue_until_someone_vouches_for_it(tmp_path, dlvn355, set_back):
    earlier = Lab(tmp_path / "earlier").edit("bench.yaml", "2026-11-30", "2099-12-31").run()
    (tmp_path / "reports" / "2025").mkdir(parents=True)
    (tmp_path / "cases").mkdir()
    earlier = earlier.rename(tmp_path / "reports" / "2025" / "filed")
    set_back(days=60)
    before = contents(earlier)
    with serving(small_lab(tmp_path)) as rig:
        with pytest.raises(WrongSetup, match="Set the PC's date"):
            rig.run()
        assert rig.person.asked == []
        code, output = dlvn355("issue", earlier, *ISSUE)
        assert (code != 0, "clock-is-right" in output, contents(earlier)) == (True, True, before)
        assert "filed" in dlvn355("clock-is-right", "--by", "B", "--reports", tmp_path / "reports")[1]
        assert rig.run().stop is None


def test_a_few_minutes_between_two_pcs_are_no_fault(lab, dlvn355, set_back):
    run = lab.run()
    set_back(minutes=5)
    assert dlvn355("issue", run, *ISSUE)[0] == 0


def test_a_rehearsal_and_recorded_readings_need_no_clock(tmp_path, set_back):
    lab = small_lab(tmp_path)
    lab.run()
    set_back(days=60)
    assert lab.result()["verdict"] == "pass"


@pytest.mark.parametrize(
    ("days_ahead", "stops"),
    [([-3, 1800], False), ([-3, 1800, 1800.1], False), ([-3, 60], True), ([-3, 400, 800], True), ([1800], True)],
)
def test_one_date_far_in_the_future_only_warns(tmp_path, monkeypatch, days_ahead, stops):
    now = datetime.datetime.now().astimezone()
    records = [clock.Dated(now + datetime.timedelta(days), tmp_path) for days in reversed(days_ahead)]
    monkeypatch.setattr(clock, "_records", lambda _: records)
    if stops:
        with pytest.raises(WrongSetup):
            clock.require_a_sound_clock(tmp_path)
    else:
        assert "taken for a mistake" in clock.require_a_sound_clock(tmp_path).en
