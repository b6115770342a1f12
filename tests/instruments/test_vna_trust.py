"""A VNA is not taken at its word. The drivers speak to the twins directly, so that no test waits."""

import pytest

from harness.bench.simulation import bench_spec
from harness.calibration.start import new_run
from harness.errors import WrongSetup
from harness.instruments import Link, LinkLost
from harness.instruments.keysight_ena import KeysightEna
from harness.instruments.keysight_pna import KeysightPna
from harness.instruments.rs_znb import RsZnb
from harness.sim.vnas import Ena, Pna, Znb
from harness.sim.world import World
from harness.words import Words
from tests.instruments.other_models import E5062A, Zva
from tests.rig import small_lab

PLAN = [50e6, 1.234e9, 6e9]
DRIVERS = {Ena: KeysightEna, E5062A: KeysightEna, Pna: KeysightPna, Znb: RsZnb, Zva: RsZnb}
each_vna = pytest.mark.parametrize("kind", [Ena, Pna, Znb])


class Wire(Link):
    def __init__(self, twin):
        super().__init__("vna", "wire", "", 1, print)
        self.twin, self.sent, self.cut_at = twin, [], None

    def write(self, command):
        self.sent.append(command)
        if len(self.sent) == self.cut_at:
            raise KeyboardInterrupt
        return self.twin.respond(command)

    def query(self, command, timeout=None):
        if (reply := self.write(command)) is None:
            raise LinkLost(Words("silent", "silent"))
        return reply


@pytest.fixture(scope="module")
def bench(tmp_path_factory):
    spec = bench_spec(new_run(small_lab(tmp_path_factory.mktemp("vna")).job).inputs.job)

    def make(kind, *faults):
        world = World(spec)
        for fault in faults:
            world.faults.add(fault)
        world.connect("dut", "vna")
        twin = kind(world, "vna")
        vna = DRIVERS[kind](Wire(twin))
        vna.identify()
        return vna, twin

    return make


def panel(twin):
    settings = {header: twin.get(header) for header in twin.defaults if header != "SENS:SEGM:POW:CONT"}
    return settings, twin.stimulus(), dict(getattr(twin, "traces", {})), getattr(twin, "selected", "")


def finds_the_truth(vna, twin):
    return vna.sweep() == pytest.approx([twin.world.dut.true_reflection(f) for f in PLAN], abs=1e-4)


@each_vna
@pytest.mark.parametrize(
    ("fault", "message"),
    [
        ("narrow_calibration", "no correction at 6 GHz.*10 MHz ... 3 GHz"),
        ("response_calibration", "full one-port"),
        ("port_extension", "port extension"),
        ("vna_fixture", "fixture"),
        ("vna_offset", "offset"),
        ("uncalibrated_vna", "no correction"),
    ],
)
def test_what_would_give_a_wrong_swr_is_refused(bench, kind, fault, message):
    vna, twin = bench(kind, fault)
    twin.settings["SENS:CORR:STAT", 1] = str(int(twin.corrected()))
    found = panel(twin)
    with pytest.raises(WrongSetup, match=message):
        vna.configure(PLAN, -10, 100)
    vna.release()
    assert panel(twin) == found


@each_vna
@pytest.mark.parametrize("faults", [(), ("sparse_firmware",)])
def test_a_sound_vna_is_used_marked_and_handed_back(bench, kind, faults):
    vna, twin = bench(kind, *faults)
    twin.respond("OUTP 1")
    found = panel(twin)
    for _ in range(2):  # the second time, the sweep is ours and no longer the calibration's
        state = vna.configure(PLAN, -10, 100)
        assert not twin.is_on("OUTP")
        assert finds_the_truth(vna, twin)
        assert not twin.is_on("OUTP")
        assert vna.interpolated == [1.234e9]
    assert ("offset" in state.partition("not checked")[2] or "method" in state) == bool(faults)
    vna.release()
    assert panel(twin) == found


@each_vna
def test_it_is_handed_back_wherever_the_work_is_cut(bench, kind):
    for step in range(2, 200, 3):
        vna, twin = bench(kind)
        twin.segments = [(1e7, 1e9, 12), (2e9, 8e9, 4)]
        twin.calibrate()
        found, vna.link.cut_at = panel(twin), step
        try:
            vna.configure(PLAN, -10, 100)
            vna.sweep()
        except KeyboardInterrupt:
            pass
        vna.link.cut_at = None
        vna.release()
        assert panel(twin) == found, step


@pytest.mark.parametrize("fault", ["port_extension", "response_calibration"])
def test_a_change_after_the_set_up_spoils_the_sweep(bench, fault):
    vna, twin = bench(Ena)
    vna.configure(PLAN, -10, 100)
    twin.world.faults.add(fault)
    with pytest.raises(WrongSetup):
        vna.sweep()
    assert not twin.is_on("OUTP")


def test_segments_whose_own_levels_were_lost_stay_at_the_channels_power(bench):
    vna, twin = bench(Pna)
    vna.configure(PLAN, -10, 100)
    vna.release()
    assert not twin.is_on("SENS:SEGM:POW:CONT")


def test_an_ena_that_is_calibrated_anew_during_a_question_is_checked_anew(bench):
    vna, twin = bench(Ena)
    vna.configure(PLAN, -10, 100)
    twin.segments = [(1e7, 3e9, 11)]
    twin.calibrate()
    with pytest.raises(WrongSetup, match="no correction at 6 GHz"):
        vna.configure(PLAN, -10, 100)


@pytest.mark.parametrize(
    ("kind", "faults", "dbm", "differs"),
    [
        (Pna, ["linear_calibration"], -10, "sweep type LIN → SEGM"),
        (Pna, [], -30, "power 0 dBm → -30 dBm"),
        (Zva, [], -10, "IF bandwidth 70 kHz → 100 Hz"),
    ],
)
def test_a_voided_calibration_names_what_differs_and_prepare_cures_it(bench, kind, faults, dbm, differs):
    vna, twin = bench(kind, *faults)
    with pytest.raises(WrongSetup, match=f"{differs}.*dlvn355 prepare"):
        vna.configure(PLAN, dbm, 100)
    vna.release()
    assert twin.corrected()
    vna.prepare(PLAN, dbm, 100)
    twin.calibrate()
    vna.link.sent.clear()
    vna.configure(PLAN, dbm, 100)
    assert finds_the_truth(vna, twin)
    assert not vna.interpolated
    assert not [command for command in vna.link.sent if "SEGM:DEL" in command or "SEGM:LIST" in command]


def test_prepare_does_not_make_an_enas_narrow_calibration_look_wide(bench):
    vna, _ = bench(Ena, "narrow_calibration")
    vna.prepare(PLAN, -10, 100)
    with pytest.raises(WrongSetup, match="no correction"):
        vna.configure(PLAN, -10, 100)


@pytest.mark.parametrize(("kind", "name"), [(Ena, "SOLT1"), (Pna, "CalSet_355"), (Znb, "03/20/26")])
def test_the_calibration_is_named(bench, kind, name):
    assert name in bench(kind)[0].configure(PLAN, -10, 100)


@each_vna
def test_a_plan_longer_than_one_sweep(bench, kind):
    vna, twin = bench(kind)
    plan = [1e8 + 1e7 * n for n in range(230)]
    assert len(vna.prepare(plan, -10, 100)) == 200
    twin.calibrate()
    vna.configure(plan, -10, 100)
    assert (len(vna.sweep()), len(vna.interpolated)) == (230, 30)


@pytest.mark.parametrize("lacks", [(), ("CALC:DATA:SDAT",)])
@pytest.mark.parametrize("dbm", [0, -10, -45])
def test_an_e5062a_gets_the_power_range_that_it_needs(bench, dbm, lacks):
    vna, twin = bench(E5062A)
    twin.lacks, found = lacks, panel(twin)
    assert ("power range" in vna.configure(PLAN, dbm, 100)) == (dbm < -5)
    assert finds_the_truth(vna, twin)
    vna.release()
    assert panel(twin) == found


def test_an_e5062a_that_was_prepared_keeps_its_power_range(bench):
    vna, twin = bench(E5062A)
    vna.prepare(PLAN, -10, 100)
    twin.calibrate()
    assert twin.get("SOUR:POW:ATT") == "10"
    assert "power range" not in vna.configure(PLAN, -10, 100)


def test_an_e5062a_without_the_range_extension_names_its_lowest_power(bench):
    vna, twin = bench(E5062A)
    twin.lacks = ("SOUR:POW:ATT",)
    with pytest.raises(WrongSetup, match=r"-5 dBm.*'power'"):
        vna.configure(PLAN, -10, 100)
    vna.configure(PLAN, -5, 100)
    assert finds_the_truth(vna, twin)


@pytest.mark.parametrize("part", ["MAGN", "MAGN:SLOP", "PHAS"])
def test_an_offset_on_a_pnas_trace_is_refused(bench, part):
    vna, twin = bench(Pna)
    twin._commands[f"CALC:MEAS:OFFS:{part}?"] = lambda n, _: "+3.0E+000"
    with pytest.raises(WrongSetup, match="offset"):
        vna.configure(PLAN, -10, 100)
