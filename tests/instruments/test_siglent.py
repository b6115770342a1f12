"""The shipped description, on a twin whose reset leaves the last user's settings."""

from typing import ClassVar
from unittest import mock

import pytest

from harness.bench.simulation import bench_spec
from harness.calibration.start import new_run
from harness.instruments import InstrumentError
from harness.instruments.described import DescribedLink
from harness.instruments.recipe import Recipe
from harness.sim.scpi import Twin
from harness.sim.world import World
from tests.rig import small_lab
from tests.support import ROOT

LEFT_ON = ("POW:OFFS", "CORR:FLAT", "MOD", "SWE:STAT")


class Ssg(Twin):
    identity = "Siglent Technologies,SSG3032X,{serial},{firmware}"
    defaults: ClassVar[dict[str, str]] = {**dict.fromkeys(LEFT_ON, "1"), "FREQ": "1E9", "POW": "-110", "OUTP": "0"}

    def commands(self):
        return {"*ESR?": lambda n, _: str(32 * bool(self.errors and self.errors.pop()))}


@pytest.fixture
def ssg(tmp_path):
    lab = small_lab(tmp_path).set("bench.yaml", generator__driver=str(ROOT / "fixtures/drivers/siglent-ssg.yaml"))
    job = new_run(lab.set(simulation=None).job).inputs.job
    twin, link = Ssg(World(bench_spec(job)), "generator"), DescribedLink("generator", "wire", "", 1, print)
    link.write = link.query = mock.Mock(side_effect=lambda command, timeout=None: twin.respond(command))
    generator = Recipe("", job.bench.generator.description).build(link)
    generator.identify()
    generator.configure()
    return generator, twin


def test_it_does_not_trust_the_reset(ssg):
    assert [ssg[1].get(header) for header in LEFT_ON] == ["0"] * 4


def test_an_error_stops_it(ssg):
    generator, twin = ssg
    twin.queue(-240, "Hardware error")
    with pytest.raises(InstrumentError, match="32"):
        generator.set_level(-10)
