"""The VNA through whole runs, and `dlvn355 prepare`."""

import pytest

from harness.archive.verify import verified
from harness.commands import prepare
from harness.errors import Refusal
from harness.sim.vnas import VnaTwin
from tests.rig import serving, small_lab
from tests.support import record_of, result_of


def vna_of(rig):
    return next(twin for twin in rig.simulator.twins.values() if isinstance(twin, VnaTwin))


def test_interpolation_is_marked_and_the_output_is_off_at_each_mating(tmp_path):
    with serving(small_lab(tmp_path, faults=[{"kind": "linear_calibration"}])) as rig:
        twin, connect, output = vna_of(rig), rig.world.connect, []
        twin.respond("OUTP 1")
        rig.world.connect = lambda *where: output.append(twin.is_on("OUTP")) or connect(*where)
        folder = rig.run().folder
        result = result_of(folder)
        assert (result["verdict"], [each["interpolated"] for each in result["swr"]]) == ("pass", [True, True])
        assert "The VNA's correction is interpolated (†) at 50 MHz; 6 GHz" in str(result["remarks"])
        assert "SOLT1" in record_of(folder)
        assert set(output) == {False}
        assert (twin.is_on("OUTP"), twin.get("SENS:SWE:TYPE"), twin.get("SOUR:POW")) == (True, "LIN", "0")
        verified(folder)


def test_after_prepare_and_a_calibration_no_point_is_marked(tmp_path, capsys):
    with serving(small_lab(tmp_path, faults=[{"kind": "narrow_calibration"}])) as rig:
        twin = vna_of(rig)
        prepare.run(rig.lab.job)
        assert "calibrate port 1" in capsys.readouterr().out
        assert (twin.stimulus(), twin.get("SOUR:POW"), twin.get("SENS:BAND")) == ([50e6, 6e9], "-10.00", "100")
        assert (twin.get("OUTP"), twin.get("TRIG:SOUR"), twin.get("INIT:CONT")) == ("1", "INT", "1")
        twin.calibrate()
        result = result_of(rig.run().folder)
        assert (result["verdict"], [each["interpolated"] for each in result["swr"]]) == ("pass", [False, False])


def test_in_a_rehearsal_prepare_leaves_the_vna_calibrated(tmp_path, capsys, monkeypatch):
    with serving(small_lab(tmp_path)) as rig:
        twin = vna_of(rig)
        prepare.run(rig.lab.job)
        assert not twin.corrected()  # the rig passes for a real bench
        monkeypatch.setattr("harness.bench.station.links.SIMULATOR_SIGNATURE", twin.respond("*IDN?").split(",")[-1])
        prepare.run(rig.lab.job)
        assert "calibrated for you" in capsys.readouterr().out
        assert (twin.corrected(), twin.interpolates()) == (True, False)


def test_a_prepare_that_fails_hands_the_vna_back(tmp_path):
    lab = small_lab(tmp_path, faults=[{"kind": "vna_from_300_khz"}]).set(plan__frequencies=["100 kHz", "1 GHz"])
    with serving(lab) as rig:
        found = vna_of(rig).stimulus()
        with pytest.raises(Refusal, match="cannot reach a planned frequency: 100 kHz"):
            prepare.run(lab.job)
        assert (vna_of(rig).stimulus(), vna_of(rig).corrected()) == (found, True)


def test_prepare_refuses_a_job_with_no_live_vna(lab):
    with pytest.raises(Refusal, match="uses no VNA"):
        prepare.run(lab.job)


def test_a_power_that_would_harm_the_dut_is_not_switched_back_on(tmp_path):
    with serving(small_lab(tmp_path).set(dut__sensor__max_power="50 mW")) as rig:
        vna_of(rig).respond("SOUR:POW 20;OUTP 1")
        rig.person.answers["intact"] = "n"
        rig.run()
        assert not vna_of(rig).is_on("OUTP")
        assert "output is left off" in str(rig.person.said)
