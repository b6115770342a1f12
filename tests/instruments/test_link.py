import pytest

from harness.instruments import Link, LinkLost
from tests.rig import serving, small_lab


@pytest.mark.parametrize("fault", ["late_reply", "closed_connection"])
def test_after_a_lost_reply_the_next_query_gets_its_own(tmp_path, fault):
    with serving(small_lab(tmp_path)) as rig:
        link = Link("generator", next(iter(rig.simulator.resources.values())), "@py", 0.3, print)
        link.identity = link.query("*IDN?")
        rig.world.faults.add(fault)
        with pytest.raises(LinkLost, match=r"generator .* last command: FREQ\?"):
            link.query("FREQ?")
        assert float(link.query("POW?")) == -30
        link.close()
