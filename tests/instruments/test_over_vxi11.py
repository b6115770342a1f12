"""The drivers against twins with the habits that the sources report, on a bus where a write can time out."""

from contextlib import ExitStack, closing, contextmanager

import pytest

from harness.bench.simulation import bench_spec
from harness.calibration.start import new_run
from harness.instruments import Link, LinkLost, MeterSetup
from harness.instruments.keysight_epm import KeysightEpm
from harness.instruments.keysight_u2000 import KeysightU2000
from harness.instruments.rs_nrp import RsNrp
from harness.instruments.rs_smb import RsSmb
from harness.sim.generators import Smb
from harness.sim.meters import U2000, Epm, Nrp
from harness.sim.world import World
from tests.bench.test_hidden_truth import with_drivers
from tests.instruments.other_models import U2000X
from tests.instruments.vxi11 import over_vxi11
from tests.rig import serving
from tests.support import result_of


@pytest.fixture(scope="module")
def spec(tmp_path_factory):
    return bench_spec(new_run(with_drivers(tmp_path_factory.mktemp("lab"), meter="rs_nrp").job).inputs.job)


@pytest.fixture
def twin_of(spec):
    return lambda kind: kind(World(spec), spec.dut.instrument)


@contextmanager
def driving(driver, twin, **bus):
    with over_vxi11(twin, **bus) as device, closing(Link("it", device.resource, "@py", 0.15, print)) as link:
        yield driver(link), device


def ready(meter):
    meter.identify()
    meter.configure(MeterSetup(1, 1))
    meter.zero()


def error_of_a_reading(meter, world):
    world.connect("dut", "test")
    world.rf_on, world.frequency, world.dbm = True, 50e6, 0
    return abs(meter.read() / (world.incident(world.dut) * world.dut.true_k(50e6)) - 1)


@pytest.mark.parametrize(
    "drivers",
    [{}, {"generator": "rs_smb", "meter": "rs_nrp", "vna": "rs_znb"}],
    ids=["keysight", "rs"],
)
def test_a_whole_calibration(tmp_path, drivers):
    with serving(with_drivers(tmp_path, **drivers)) as rig, ExitStack() as servers:
        devices = []
        for name, twin in rig.simulator.twins.items():
            devices.append(servers.enter_context(over_vxi11(twin, rig.simulator.lock)))
            for file in ("job.yaml", "bench.yaml"):
                rig.lab.write(file, rig.lab.read(file).replace(rig.simulator.resources[name], devices[-1].resource))
        result = result_of(rig.run().folder)
        assert result["verdict"] == "pass"
        assert rig.worst_error(result) < 5e-4
        assert not rig.world.rf_on
        assert all(device.write_timeouts for device in devices)


def test_a_write_does_not_inherit_the_last_reads_time_out(twin_of):
    with driving(RsSmb, twin_of(Smb)) as (generator, device):
        generator.link.query("FREQ?", 60)
        generator.link.write("OUTP OFF")
        generator.link.query("POW?", 0.05)
        generator.link.write("*CLS")
        assert device.write_timeouts == {"FREQ?": 60, "OUTP OFF": 0.15, "POW?": 0.15, "*CLS": 0.15}


@pytest.mark.parametrize(
    ("driver", "kind", "longest_write"), [(KeysightEpm, Epm, 60), (RsNrp, Nrp, 0.1), (KeysightU2000, U2000, 0.1)]
)
def test_a_zero_that_holds_writes_off_is_waited_for(twin_of, driver, kind, longest_write):
    twin = twin_of(kind)
    twin.zero_time = 0.25
    with driving(driver, twin, longest_write=longest_write) as (meter, _):
        ready(meter)
        assert twin.offsets[1] == 0


def test_a_bus_with_no_clear_gets_back_in_step(twin_of):
    twin = twin_of(Smb)
    with driving(RsSmb, twin) as (generator, device):
        generator.identify()
        twin.busy = 60
        with pytest.raises(LinkLost):
            generator.link.query("FREQ?")
        device.free_at = 0
        assert float(generator.link.query("POW?")) == -30


@pytest.mark.parametrize("sparse", [False, True])
@pytest.mark.parametrize(("driver", "kind"), [(RsNrp, Nrp), (KeysightU2000, U2000), (KeysightU2000, U2000X)])
def test_a_sensor_reads_true(twin_of, driver, kind, sparse):
    twin = twin_of(kind)
    twin.on_usb = kind is U2000
    if sparse:
        twin.world.faults.add("sparse_firmware")
    with driving(driver, twin) as (meter, _):
        ready(meter)
        assert error_of_a_reading(meter, twin.world) < 5e-4


def test_an_epm_gets_time_to_change_its_language(twin_of):
    twin = twin_of(Epm)
    twin.settings["SYST:LANG", 1] = "HP437B"
    with driving(KeysightEpm, twin) as (meter, _):
        assert meter.identify().model == "E4419B"


def test_an_smb_keeps_its_match_with_rf_off(twin_of):
    twin = twin_of(Smb)
    with driving(RsSmb, twin) as (generator, _):
        generator.identify()
        generator.configure()
    assert not twin.world.rf_on
    assert not twin.fully_attenuated
