"""Our reader against scikit-rf."""

import numpy as np
import pytest
import skrf
from skrf.io.touchstone import Touchstone

from harness.errors import InputError
from harness.formats.files import InputFile
from harness.formats.touchstone import read_touchstone
from harness.job.data.networks import read_two_port
from harness.job.data.tables import read_source
from tests.support import ROOT

PUBLIC = [path for path in (ROOT.parent / "shared" / "touchstone").glob("*") if path.suffix not in (".md", ".txt")]


def file(path, text=None):
    return InputFile(path, path.name, path.read_bytes() if text is None else text.encode())


def network(ports):
    rng = np.random.default_rng(ports)
    s = rng.uniform(-0.3, 0.3, (3, ports, ports)) + 1j * rng.uniform(-0.3, 0.3, (3, ports, ports))
    return skrf.Network(frequency=skrf.Frequency(1, 3, 3, "GHz"), s=s, z0=50, name="n")


@pytest.mark.parametrize("ports", [1, 2, 3])
@pytest.mark.parametrize(
    ("form", "unit", "ohms", "version"),
    [("ri", "Hz", 50, "1.0"), ("ma", "kHz", 75, "1.0"), ("db", "MHz", 50, "2.0"), ("ri", "GHz", 25, "2.0")],
)
def test_every_form(tmp_path, ports, form, unit, ohms, version):
    saved = network(ports)
    saved.frequency.unit = unit
    text = saved.write_touchstone(return_string=True, form=form, r_ref=ohms, version=version)
    for spelling in (text, text.upper(), text.replace(" ", "\t").replace("\n", " ! note\r\n")):
        read = read_touchstone(file(tmp_path / f"n.S{ports}P", spelling))
        assert read.frequencies == pytest.approx([1e9, 2e9, 3e9])
        assert read.s == pytest.approx(network(ports).s)


def test_wrapped_lines(tmp_path):
    read = read_touchstone(file(tmp_path / "n.s2p", "# mhz s ri r 50\n10 .1 0 .2 0\n  .3 0\n .4 0\n"))
    assert read.s.tolist() == [[[0.1, 0.3], [0.2, 0.4]]]


@pytest.mark.skipif(not PUBLIC, reason="the public files are not beside this checkout")
@pytest.mark.parametrize("path", PUBLIC, ids=lambda path: path.name)
def test_files_of_real_instruments(path):
    theirs, ours = Touchstone(path), read_touchstone(file(path))
    assert ours.frequencies == pytest.approx(theirs.f)
    assert ours.s == pytest.approx(skrf.network.renormalize_s(theirs.s, theirs.z0, 50), abs=1e-6)


@pytest.mark.parametrize(
    ("reader", "name", "data"),
    [
        (read_two_port, "p.s2p", "RI\n1 .01 0 .03 0 0 0 0 0"),
        (read_two_port, "p.s2p", "DB\n1 -40 0 -30 0 0 0 0 0"),
        (read_source, "c.s3p", "RI\n1 .01 0 0 0 0 0\n.9 0 0 0 0 0\n.03 0 0 0 0 0"),
    ],
)
def test_a_one_path_file_is_refused(tmp_path, reader, name, data):
    with pytest.raises(InputError, match="one-path VNA"):
        reader(file(tmp_path / name, f"# GHz S {data}\n"))


@pytest.mark.parametrize("data", ["# GHz Z RI\n1 0 0", "# GHz S RI\n1 0", "# GHz S RI\n1 nan 0", "1 0 0", ""])
def test_a_malformed_file_is_named(tmp_path, data):
    with pytest.raises(InputError, match=r"(?s)d\.s1p.*Not valid Touchstone"):
        read_touchstone(file(tmp_path / "d.s1p", data))
