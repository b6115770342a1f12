"""Whole runs with each supplied description, on a twin that has the instrument's habits."""

import re
import shutil
from contextlib import ExitStack, contextmanager

import pytest

from harness.bench.station.addresses import address
from harness.calibration.start import new_run
from harness.sim.described import DESCRIBED_TWINS
from tests.instruments.vxi11 import over_vxi11
from tests.rig import serving, small_lab
from tests.support import ROOT, QuietDesk, calibrate, result_of

SUPPLIED = ROOT / "fixtures" / "drivers"
WITH_TABLE = ("anritsu-ml2437a.yaml", "rs-nrp2.yaml", "rs-nrvd.yaml")


def lab_with(folder, name):
    lab = small_lab(folder)
    shutil.copy(SUPPLIED / name, lab.folder)
    quick = re.sub("(serial_poll: [0-9]+|until: '[^']*')", r"\1, every: 0.001 s", lab.read(name))
    lab.write(name, quick.replace("0.5 s", "0.001 s"))
    if "siglent" in name:
        return lab.set("bench.yaml", generator__driver=name).set(
            plan__frequencies=["50 MHz", "3 GHz"], plan__levels=["1 mW"]
        )
    lab.set(dut__meter__driver=name).set("bench.yaml", paths__0__standard__meter__driver=name)
    if name in WITH_TABLE:
        lab.set(dut__correction="applied").set("bench.yaml", paths__0__standard__correction="held")
    if "437b" in name:
        lab.set(dut__meter__channel=1, dut__meter__resource="TCPIP0::127.0.0.1::5028::SOCKET")
    return lab


@contextmanager
def on_a_bus(lab):
    """The meters are behind VXI-11, which has a serial poll and a device clear. Yields the rig, and the DUT's meter."""
    duts = address(new_run(lab.job).inputs.job.dut.meter)
    with serving(lab) as rig, ExitStack() as stack:
        for name, twin in rig.simulator.twins.items():
            if hasattr(twin, "sensors"):
                bus = stack.enter_context(over_vxi11(twin, rig.simulator.lock))
                for file in ("job.yaml", "bench.yaml"):
                    lab.write(file, lab.read(file).replace(rig.simulator.resources[name], bus.resource))
        yield rig, rig.simulator.twins[duts]


def test_each_supplied_description_has_a_twin():
    assert {path.name for path in SUPPLIED.glob("*.yaml")} == set(DESCRIBED_TWINS)


@pytest.mark.parametrize("name", DESCRIBED_TWINS)
def test_a_whole_run_finds_the_hidden_k(tmp_path, name):
    with on_a_bus(lab_with(tmp_path, name)) as (rig, _):
        run = rig.run()
        assert run.stop is None
        assert result_of(run.folder)["verdict"] == "pass"
        assert rig.worst_error(result_of(run.folder), tuned=name in WITH_TABLE) < 5e-4
        assert not rig.world.rf_on


def test_a_simulated_job_can_use_one(tmp_path):
    lab = lab_with(tmp_path, "hp-438a.yaml")
    assert result_of(calibrate(lab.job, lab.reports, QuietDesk()).folder)["verdict"] == "pass"


def test_without_its_serial_poll_a_437b_aborts_its_zero(tmp_path):
    lab = lab_with(tmp_path, "hp-437b.yaml")
    lab.write("hp-437b.yaml", re.sub(".*serial_poll.*\n", "", lab.read("hp-437b.yaml")))
    with on_a_bus(lab) as (rig, meter):
        rig.run()
        assert meter.aborted
        assert meter.calibration[1] != 1


def test_a_sensor_that_is_not_on_the_reference_is_asked_for_again(tmp_path):
    with on_a_bus(lab_with(tmp_path, "hp-438a.yaml")) as (rig, meter):
        rig.person.answers["connect.dut.reference"] = lambda: rig.person.answers.clear() or ""
        assert rig.worst_error(result_of(rig.run().folder)) < 5e-4
        assert rig.person.asked.count("connect.dut.reference") == 2
        assert not meter.aborted


def test_an_nrp2_keeps_its_attenuators_corrections(tmp_path):
    with on_a_bus(lab_with(tmp_path, "rs-nrp2.yaml")) as (rig, meter):
        meter.fit_attenuator(1)
        meter.fit_attenuator(2)
        folder = rig.run().folder
        assert rig.worst_error(result_of(folder), tuned=True) < 5e-4
        assert re.search(r'"own_attenuator": ?true', (folder / "journal.jsonl").read_text(encoding="utf-8"))


def test_a_correction_that_goes_off_stops_the_run(tmp_path):
    with on_a_bus(lab_with(tmp_path, "rs-nrp2.yaml")) as (rig, meter):
        meter.fit_attenuator(1)
        rig.person.answers["connect.standard.test"] = lambda: (
            meter.reset() or rig.world.connect("standard", "test") or ""
        )
        assert "has gone off" in str(rig.run().stop)
        assert not rig.world.rf_on


@pytest.mark.parametrize(("offset", "stated"), [(0.0, None), (2e-5, None), (2e-5, "30 uW")])
def test_a_meter_with_no_zero_may_have_only_the_offset_that_is_stated(tmp_path, offset, stated):
    lab = lab_with(tmp_path, "rs-nrp2.yaml")
    lab.write("rs-nrp2.yaml", re.sub("(?s)\nzero:.*\ntune:", "\ntune:", lab.read("rs-nrp2.yaml")))
    with on_a_bus(lab.set(dut__sensor__zero=stated) if stated else lab) as (rig, meter):
        meter.offsets = {1: 0.0, 2: offset}
        run = rig.run()
        assert '"event": "zero"' not in (run.folder / "journal.jsonl").read_text(encoding="utf-8")
        if offset and not stated:
            assert "Zero it by hand" in str(run.stop)
        else:
            assert rig.worst_error(result_of(run.folder), tuned=True) < 5e-4 + offset / 9e-3
