import json
import signal

import pytest

from harness.bench.session import BenchSession
from harness.commands.commission import commissioned
from harness.job.load import load_job
from harness.sim import physics
from harness.sim.vnas import VnaTwin
from harness.system import interrupts
from tests.bench.test_hidden_truth import with_drivers
from tests.commands.replay import replay
from tests.rig import serving, small_lab
from tests.support import DEMO, DLVN355, ROOT, contents, execute, result_of


def commission(rig, keep_gain=False):
    if not keep_gain:
        rig.lab.set(
            "bench.yaml", **{f"paths__{n}__gain": None for n in range(len(load_job(rig.lab.job).job.bench.paths))}
        )
    (folder := rig.lab.reports / "commission").mkdir(parents=True)
    with interrupts.handled(), BenchSession(load_job(rig.lab.job).job, rig.person, "test") as session:
        commissioned(session, folder)
    return folder, json.loads((folder / "commission.json").read_bytes())


@pytest.mark.parametrize(
    ("example", "gain", "level"), [("live", -3, 0.01), ("high-power", 47, 30), ("feedthrough", -6, 0.01)]
)
def test_the_gain_is_found_from_below_and_its_lines_serve_a_run(tmp_path, example, gain, level):
    with serving(small_lab(tmp_path, example, noise="0.03 %", errors="yes", lag="1 %")) as rig:
        _, found = commission(rig)
        (path,) = found["paths"]
        assert found["ok"], found["troubles"]
        for each in path["gains"]:
            assert each["gain_db"] == pytest.approx(gain - physics.loss_db(each["frequency_hz"]), abs=0.1)
        assert path["gain_db"] == pytest.approx(gain - physics.loss_db(50e6), abs=0.1)
        assert path["settling_s"] > 0
        assert max(rig.world.peak_at_port.values(), default=0) < level
        assert not rig.world.rf_on
        index = int(example == "high-power")
        lines = dict(line.split(": ") for line in path["lines"])
        rig.lab.set("bench.yaml", **{f"paths__{index}__{key}": value for key, value in lines.items()})
        assert result_of(rig.run().folder)["verdict"] == "pass"


def test_planted_faults_are_all_named_in_one_pass(tmp_path, monkeypatch):
    with serving(small_lab(tmp_path, faults=[{"kind": "uncalibrated_vna"}]), timeout="0.4 s") as rig:
        generator, meter = (
            next(t for t in rig.simulator.twins.values() if name in t.identity) for name in ("N5183", "E4419")
        )
        for twin, headers in ((generator, {"POW:MODE"}), (meter, {"TRIG:DEL:AUTO", "OUTP:ROSC"})):
            execute_ = twin.execute

            def refusing(header, suffix, argument, headers=headers, execute_=execute_):
                return execute_("NONSENSE" if header in headers else header, suffix, argument)

            twin.execute = refusing
        _, found = commission(rig)
        assert not found["ok"]
        assert not rig.world.rf_on
    commands = {each["command"]: each for each in found["troubles"]}
    assert {"POW:MODE FIX", "TRIG1:DEL:AUTO ON", "OUTP:ROSC OFF"} <= commands.keys()
    assert "-113" in commands["OUTP:ROSC OFF"]["reply"]
    assert "does not know this command" in commands["OUTP:ROSC OFF"]["cure"]
    assert any(each["subject"] == "vna" for each in found["troubles"])


@pytest.mark.parametrize("fault", ["dead_sensor", "stuck_sensor", "wrong_sensor", "no_pad", "unlevelled"])
def test_a_bad_set_up_is_named_and_never_passes_the_level(tmp_path, fault):
    with serving(small_lab(tmp_path, "high-power", faults=[{"kind": fault}]).set(plan__levels=["1 W"])) as rig:
        _, found = commission(rig)
        assert not found["ok"]
        assert max(rig.world.peak_at_port.values(), default=0) <= 1
        assert not rig.overdriven()
        assert not rig.world.rf_on


def test_a_gain_that_is_stated_too_low_is_a_trouble(tmp_path):
    with serving(small_lab(tmp_path)) as rig:
        rig.lab.edit("bench.yaml", "-3 dB", "-9 dB")
        assert "but 'gain' says -9 dB" in str(commission(rig, keep_gain=True)[1]["troubles"])


def test_an_interruption_leaves_rf_off_and_a_folder(tmp_path):
    with serving(small_lab(tmp_path)) as rig:
        rig.world.faults.on_step = lambda _: (
            rig.world.test_port_matings and rig.world.rf_on and signal.raise_signal(signal.SIGINT)
        )
        with pytest.raises(KeyboardInterrupt):
            commission(rig)
        assert not rig.world.rf_on
        assert not json.loads((rig.lab.reports / "commission" / "commission.json").read_bytes())["ok"]


@pytest.mark.parametrize("drivers", [{}, {"generator": "rs_smb", "meter": "rs_nrp", "vna": "rs_znb"}], ids=str)
def test_the_folder_holds_no_customer_and_its_transcripts_replay(tmp_path, drivers):
    with serving(with_drivers(tmp_path, **drivers)) as rig:
        folder, found = commission(rig)
    assert found["ok"], found["troubles"]
    everything = b"".join(contents(folder).values()).decode()
    assert not any(text in everything for text in ("Công ty", "VD-2026", ",012345", "DUT 012345", "EXAMPLE-PS1"))
    transcripts = json.loads((folder / "transcripts.json").read_bytes())
    assert all(replay(each) for each in transcripts)
    transcripts[0]["exchanges"][1][0] = "OTHER"
    with pytest.raises(ValueError, match="the driver sends"):
        replay(transcripts[0])


def test_the_stored_transcripts_still_replay():
    folder = ROOT / "tests" / "data" / "transcripts"
    steps = [replay(each) for path in folder.glob("*.json") for each in json.loads(path.read_bytes())]
    assert min(steps) > 0


def test_the_command_on_the_demo(tmp_path, dlvn355):
    code, output = execute([*DLVN355, "commission", DEMO, "--reports", tmp_path])
    assert (code, "    gain: -3.2 dB" in output) == (0, True), output
    assert next(tmp_path.glob("*/commission.html")).read_text(encoding="utf-8").count("<svg") == 2 * 4  # paths
    assert "Skipped" not in dlvn355("history", "--reports", tmp_path)[1]


def unmonitored(folder):
    lab = small_lab(folder, "high-power").set(plan__levels=["1 W"])
    return lab.set("bench.yaml", paths__1__monitor=None, paths__1__source_reflection=0.01)


def attended(monkeypatch, rig, answer, is_attended=True):
    monkeypatch.setattr(type(rig.person), "is_attended", is_attended, raising=False)
    rig.person.answers["confirm.gain"] = answer


@pytest.mark.parametrize(("answer", "is_attended"), [("n", True), ("y", False)])
def test_a_stale_gain_is_not_trusted_blind(tmp_path, monkeypatch, answer, is_attended):
    with serving(unmonitored(tmp_path)) as rig:
        rig.lab.set("bench.yaml", paths__1__gain="20 dB")
        attended(monkeypatch, rig, answer, is_attended)
        rig.person.answers["connect.standard.test"] = "ok"  # and nothing is mated
        levels = []
        rig.world.faults.on_step = lambda _: rig.world.rf_on and levels.append(rig.world.dbm)
        assert not commission(rig, keep_gain=True)[1]["ok"]
        assert max(levels) + 47 <= 30
        assert rig.person.asked.count("confirm.gain") == is_attended
        assert not rig.person.asked_with_rf_on


def test_a_path_with_little_gain_is_told_a_cure_that_works(tmp_path, monkeypatch):
    with serving(small_lab(tmp_path).set(plan__levels=["1 mW"])) as rig:
        rig.lab.set("bench.yaml", paths__0__levels=["1 mW", "3 W"])
        assert "state a rough 'gain'" in str(commission(rig)[1]["troubles"])
        (rig.lab.reports / "commission").rename(tmp_path / "first")
        rig.lab.set("bench.yaml", paths__0__gain="-3 dB")
        attended(monkeypatch, rig, "y")
        _, found = commission(rig, keep_gain=True)
        assert found["ok"], found["troubles"]
        assert rig.person.asked.count("confirm.gain") == 1
        assert not rig.person.asked_with_rf_on


def test_a_gain_that_rests_on_the_pad_or_is_far_below_the_stated_one_is_said(tmp_path):
    with serving(unmonitored(tmp_path)) as rig:
        rig.lab.set("bench.yaml", paths__1__gain="53 dB")
        folder, found = commission(rig, keep_gain=True)
    page = (folder / "commission.html").read_text(encoding="utf-8")
    for text in ("rests on the declared", "dB BELOW"):
        assert text in page
        assert text in str(found["paths"][0]["warnings"])
    assert "All is well" not in page


def test_a_level_that_is_lost_behind_the_pad_is_named(tmp_path):
    lab = unmonitored(tmp_path).set(plan__levels=["10 mW"])
    lab.set("bench.yaml", paths__0__levels=["1 mW", "2 mW"], paths__1__levels=["5 mW", "30 W"])
    with serving(lab.set(simulation__standard_noise="20 uW")) as rig:
        assert "10 mW, is too near the standard's noise" in str(commission(rig)[1]["troubles"])


def is_measuring(rig):
    return rig.world.test_port_matings and rig.world.rf_on


def stick(rig):
    """Once it is on for the standard, the generator's output cannot be switched off."""
    twin = next(each for each in rig.simulator.twins.values() if "N5183" in each.identity)
    obey = twin.execute
    twin.execute = lambda header, suffix, argument: (
        None
        if header in ("OUTP", "OUTP:STAT") and argument in ("OFF", "0") and is_measuring(rig)
        else obey(header, suffix, argument)
    )


@pytest.mark.parametrize("is_stuck", [False, True])
def test_a_stop_names_the_report_and_says_rf_is_off_only_if_it_is(tmp_path, is_stuck):
    with serving(small_lab(tmp_path)) as rig:
        told = []
        rig.person.tell = told.append
        if is_stuck:
            stick(rig)
        rig.world.faults.on_step = lambda _: is_measuring(rig) and signal.raise_signal(signal.SIGINT)
        with pytest.raises(KeyboardInterrupt):
            commission(rig)
    assert ("RF is off" in str(told)) != is_stuck
    assert "commission.html" in str(told)


def test_a_trouble_shows_the_command_that_caused_it(tmp_path):
    with serving(small_lab(tmp_path)) as rig:
        stick(rig)
        trouble = commission(rig)[1]["troubles"][0]
    assert trouble["command"].startswith("OUTP"), trouble


def test_a_trouble_that_no_command_caused_shows_none(tmp_path, monkeypatch):
    with serving(small_lab(tmp_path)) as rig:
        monkeypatch.setattr("harness.commissioning.path_gain.LOWEST_TRIED", 20.0)
        (trouble,) = commission(rig, keep_gain=True)[1]["troubles"]
    assert "lowest level" in trouble["problem"]
    assert (trouble["command"], trouble["reply"]) == ("", "")


def test_a_refused_frequency_is_one_trouble_and_the_skipped_path_is_named(tmp_path):
    with serving(small_lab(tmp_path)) as rig:
        twin = next(each for each in rig.simulator.twins.values() if "N5183" in each.identity)
        obey = twin.execute
        twin.execute = lambda header, suffix, argument: obey(
            "NONSENSE" if header == "FREQ" and argument.startswith("6000") else header, suffix, argument
        )
        _, found = commission(rig)
    assert len(found["troubles"]) == 1
    assert "was not measured" in str(found["paths"])


def test_a_vna_that_was_found_on_is_off_until_the_end(tmp_path):
    with serving(small_lab(tmp_path)) as rig:
        vna = next(each for each in rig.simulator.twins.values() if isinstance(each, VnaTwin))
        vna.settings["OUTP", 1] = "1"
        ask, was_on = rig.person.ask, []
        rig.person.ask = lambda *question: was_on.append(vna.is_on("OUTP")) or ask(*question)
        assert commission(rig)[1]["ok"]
        assert set(was_on) == {False}
        assert vna.is_on("OUTP")


def test_the_simulated_operator_can_vouch_for_the_gain(tmp_path):
    lab = small_lab(tmp_path).set(plan__levels=["1 mW"]).set("bench.yaml", paths__0__levels=["1 mW", "3 W"])
    code, output = execute([*DLVN355, "commission", lab.job, "--reports", lab.reports])
    assert code == 0, output
