"""Each sensor stands in the queue once, at the stage that it has reached."""

from harness.commands import issue, review
from harness.panel.queue import queue
from tests.panel.driver import CHOICES, SENSOR
from tests.support import calibrate


def stages(workspace):
    return [(each.serial, each.stage) for each in queue(workspace).items]


def test_a_saved_job_waits_until_it_is_run_or_removed(client, workspace):
    for serial in ("1", "2"):
        client.post("new", SENSOR | CHOICES | {"dut.serial": serial, "record.number": serial})
    assert stages(workspace) == [("1", "received"), ("2", "received")]
    first, second = sorted((workspace / "jobs").iterdir())
    calibrate(first / "job.yaml", workspace / "reports")
    assert stages(workspace) == [("2", "received"), ("1", "measured")]
    assert client.post(f"jobs/{first.name}/remove").status_code == 404
    assert client.get(f"jobs/{second.name}/remove").status_code == 200 and second.exists()
    client.post(f"jobs/{second.name}/remove")
    assert stages(workspace) == [("1", "measured")]


def test_a_run_is_measured_then_reviewed_and_leaves_once_issued_long_ago(workspace, lab):
    run = calibrate(lab.job, workspace / "reports").folder
    assert stages(workspace) == [("012345", "measured")]
    review.run(run, by="Bình")
    assert stages(workspace) == [("012345", "reviewed")]
    issue.run(run, number="G-1", approver="B", specimen=False)
    assert stages(workspace) == []
