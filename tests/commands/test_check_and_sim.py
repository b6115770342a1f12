import re
import shlex
import subprocess

import pytest

from tests import warm
from tests.rig import SMALL_PLAN, serving, small_lab
from tests.support import DEMO, DLVN355, EXAMPLES, PYTEST, Lab, environment, execute, result_of


def test_check_shows_the_plan_and_opens_nothing(dlvn355, monkeypatch):
    monkeypatch.delattr("harness.instruments.link.Link._open")
    code, output = dlvn355("check", EXAMPLES / "live" / "job.yaml")
    assert code == 0
    assert re.search(r"Points +18\n", output)
    assert re.search(r"duration +\d+ min", output)


def test_check_counts_the_matings_that_a_run_asks_for(tmp_path, dlvn355):
    with serving(small_lab(tmp_path, "high-power")) as rig:
        rig.run()
        asked = sum(question.startswith("connect.") for question in rig.person.asked)
        assert re.search(rf"Matings +{asked}\n", dlvn355("check", rig.lab.job)[1])


def test_check_warns_of_an_expired_standard_and_refuses_bad_input(lab, dlvn355):
    code, output = dlvn355("check", lab.set(record__date="2026-12-01").job)
    assert (code, "clause 4 will fail" in output) == (0, True)
    assert dlvn355("check", lab.set(plan__levels=["1"]).job)[0] == 4


def test_connect_identifies_each_instrument_and_switches_rf_off(tmp_path, dlvn355):
    with serving(small_lab(tmp_path)) as rig:
        code, output = dlvn355("check", rig.lab.job, "--connect")
        assert code == 0
        assert all(model in output for model in ("N5183A", "E4419B", "E5071C"))
        assert not rig.world.rf_on
        rig.simulator.unreachable.update(list(rig.simulator.twins)[1:])
        code, output = dlvn355("check", rig.lab.job, "--connect")
        assert (code, output.count("does not answer")) == (1, 2)


def test_connect_on_the_demo(dlvn355):
    assert dlvn355("check", DEMO, "--connect")[1].count("dlvn355-simulator") == 4


def test_a_person_rehearses_a_real_job_and_the_run_is_simulated(tmp_path):
    lab = Lab(tmp_path, "live").set(plan=SMALL_PLAN)
    command = [*DLVN355, "sim", "--job", str(lab.job), "--free-ports", "--fault", "closed_connection@300"]
    with warm.Popen(command, env=environment(), stdout=subprocess.PIPE, encoding="utf-8") as server:
        try:
            line = next(line for line in server.stdout if "pytest cases/" in line)
            job = shlex.split(line.replace("\\", "/"))[-1]
            room = "23\n50\nn\n"
            keys = f"{room}y\n1 h\ny\ny\n\n\ny\n" + "\n" * 6 + room
            code, output = execute([*PYTEST, "cases/", "--job", job, "--reports", lab.reports], keys=keys)
        finally:
            server.terminate()
    assert code == 0, output
    assert (result_of(lab.only_run)["verdict"], result_of(lab.only_run)["simulated"]) == ("pass", True)
    assert b"::5025::" not in (lab.only_run / "instruments.log").read_bytes()


@pytest.mark.parametrize(
    ("arguments", "message"),
    [(["--fault", "gremlin"], "late_reply"), (["--job", EXAMPLES / "recorded" / "job.yaml"], "Only a live job")],
)
def test_sim_refuses(dlvn355, arguments, message):
    code, output = dlvn355("sim", *arguments)
    assert (code, message in output) == (1, True)
