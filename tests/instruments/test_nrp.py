"""NRP sensors with an attenuator, and the older NRP-Z, in whole runs."""

from contextlib import closing, contextmanager
from unittest import mock

import pytest

from harness.errors import WrongSetup
from harness.instruments import Link, MeterSetup
from harness.instruments.rs_nrp import RsNrp
from harness.sim.meters import Nrp
from harness.sim.server import TWINS
from tests.bench.test_real_bench import watts_lab
from tests.commands.test_commission import commission
from tests.instruments.other_models import NrpZ
from tests.instruments.transcript import playing
from tests.rig import serving
from tests.support import result_of


def nrp(model, *, stored=0, fitted=0, starts_on=False):
    base = NrpZ if "-Z" in model else Nrp
    habits = {
        "identity": f"ROHDE&SCHWARZ,{model},{{serial}},{{firmware}}",
        "defaults": base.defaults | {"SENS:CORR:SPD:STAT": str(int(starts_on))},
        "stored_db": stored,
        "fitted_db": fitted,
    }
    return type("Fitted", (base,), habits)


@contextmanager
def one_watt_on(folder, standard, *, pad=False, stated=None):
    """No monitor, and so wide a `gain_spread` that it hides 10 dB. The standard bears 3 W, unless it has the pad."""
    lab = watts_lab(folder, ["1 W"], monitor=False, connections=1, readings=2, noise="0.002 %", errors="no")
    lab.set(plan__frequencies=["50 MHz", "6 GHz"], dut__meter={"driver": "keysight_epm", "resource": "dut"})
    meter = {"driver": "rs_nrp", "resource": "std"} | ({"attenuator_correction": stated} if stated else {})
    keys = {"meter": meter, "correction": "held"}
    keys |= {} if pad else {"pad": None, "pad_uncertainty": None, "max_power": "3 W"}
    lab.set("bench.yaml", paths__1__gain_spread="15 dB", **{f"paths__1__standard__{k}": v for k, v in keys.items()})
    with mock.patch.dict(TWINS, rs_nrp=standard), serving(lab) as rig:
        yield rig


@pytest.mark.thorough
@pytest.mark.parametrize(
    ("standard", "job"),
    [
        (nrp("NRP18T", stored=10, fitted=10, starts_on=True), {}),
        (nrp("NRP-Z92", stored=10, fitted=10, starts_on=True), {}),
        (nrp("NRP-Z22", stored=10), {}),
        (nrp("NRP-Z21"), {}),
        (nrp("NRP18S-10", stored=10, starts_on=True), {"pad": True}),
        (nrp("NRP18T", stored=10, fitted=10), {"stated": "on"}),
        (nrp("NRP-Z22", stored=10, starts_on=True), {"stated": "off"}),
        (nrp("NRP18S-10", stored=10, fitted=10, starts_on=True), {"pad": True, "stated": "on"}),
    ],
)
def test_a_sound_bench_gives_the_true_k(tmp_path, standard, job):
    with one_watt_on(tmp_path, standard, **job) as rig:
        run = rig.run()
        assert not run.stop
        assert rig.worst_error(result_of(run.folder)) < 5e-3  # the source's phase is unknown
        assert max(rig.world.peak_at_port.values()) < 1.2


@pytest.mark.parametrize(
    ("standard", "job", "cure"),
    [
        (nrp("NRP18T", stored=10, fitted=10), {}, "attenuator_correction: on"),
        (nrp("NRP18S-10", stored=10, fitted=10, starts_on=True), {"pad": True}, "attenuator_correction: on"),
        (nrp("NRP-Z22", stored=10, starts_on=True), {}, "attenuator_correction: off"),
        (nrp("NRP18T", fitted=10), {"stated": "on"}, "holds no attenuator"),
    ],
)
def test_a_correction_that_does_not_fit_stops_before_any_harm(tmp_path, standard, job, cure):
    with one_watt_on(tmp_path, standard, **job) as rig:
        assert cure in str(rig.run().stop)
        assert max(rig.world.peak_at_port.values(), default=0) < 1
        assert not rig.world.rf_on


@pytest.mark.parametrize(
    ("standard", "job"),
    [
        (nrp("NRP18T", stored=1, fitted=1), {}),
        (nrp("NRP18T", stored=1, starts_on=True), {}),
        (nrp("NRP18T", stored=4.9, fitted=4.9), {}),
        (nrp("NRP18T", stored=10, fitted=10), {"stated": "off"}),
    ],
)
def test_a_small_or_misstated_attenuator_gives_no_pass_and_no_overdrive(tmp_path, standard, job):
    with one_watt_on(tmp_path, standard, **job) as rig:
        assert "attenuator_correction" in str(rig.run().stop)
        assert max(rig.world.peak_at_port.values()) <= 3


def test_commissioning_measures_no_gain_through_an_attenuator_that_may_be_hidden(tmp_path):
    """Such a gain would be 10 dB too low, and would then vouch for the standard in every run."""
    with one_watt_on(tmp_path, nrp("NRP18T", stored=10, fitted=10)) as rig:
        _, found = commission(rig)
        assert "attenuator_correction" in str(found["troubles"])
        assert max(rig.world.peak_at_port.values(), default=0) < 1


def test_an_nrp_z_may_zero_for_longer_than_the_time_out(tmp_path):
    slow = type("Slow", (nrp("NRP-Z21"),), {"zero_time": 0.3})
    with one_watt_on(tmp_path, slow) as rig:
        resource = rig.simulator.resources[rig.world.spec.paths[0].standard.instrument]
        with closing(Link("meter", resource, "@py", 0.15, print)) as link:
            meter = RsNrp(link)
            meter.identify()
            meter.configure(MeterSetup())
            meter.zero()
            assert abs(meter.read()) < 1e-8
            assert (link.openings, link.timeout) == (1, 0.15)


@pytest.mark.parametrize("accepted", ["", "NRP2"])
def test_a_base_unit_is_sent_to_its_description(accepted):
    with playing(RsNrp, "*IDN? => Rohde&Schwarz,NRP2,102345,07.11") as meter:
        meter.accepted_model = accepted
        with pytest.raises(WrongSetup, match=r"fixtures/drivers/rs-nrp2\.yaml") as refusal:
            meter.identify()
    assert "accept_model" not in str(refusal.value)


@pytest.mark.parametrize("library", ["@py", "@ivi"])
def test_an_nrp_z_address_names_its_software(library):
    with mock.patch("pyvisa.ResourceManager") as manager, pytest.raises(Exception, match="NRP Toolkit"):
        manager().open_resource.side_effect = ValueError("Invalid resource reference specified. Parsing error.")
        Link("meter", "RSNRP::0x0013::100001::INSTR", library, 1, print).query("*IDN?")
