from contextlib import closing, contextmanager, suppress
from importlib.util import find_spec
from unittest import mock

import pytest
import pyvisa

from harness.errors import WrongSetup
from harness.instruments import Link, LinkLost
from tests.instruments.vxi11 import listening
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


@contextmanager
def answered_with(*replies, termination="\n", hang_up=False):
    def serve(connection):
        with suppress(OSError), connection:
            for reply in replies:
                connection.recv(100)
                connection.sendall(reply)
            if not hang_up:
                connection.recv(100)

    with (
        listening(serve) as port,
        closing(Link("meter", f"TCPIP::127.0.0.1::{port}::SOCKET", "@py", 0.3, print)) as link,
    ):
        link.termination = termination
        yield link


@pytest.mark.parametrize(
    ("reply", "termination", "message"),
    [
        (b"A,B,1,2\r", "\n", r"'A,B,1,2\\r'.*with LF.*'terminator: CR'"),
        (b"A,B,1,2\r", "\r\n", r"'A,B,1,2\\r'.*with CRLF.*'terminator: CR'"),
        (b"A,B,1,2\n", "\r", r"'A,B,1,2\\n'.*with CR.*'terminator: LF'"),
        (b"\xfe\x00", "\n", r"'\\xfe\\x00'.*'terminator' \(LF, CR or CRLF\)"),
    ],
)
def test_a_wrong_terminator_is_no_dead_cable(reply, termination, message):
    with answered_with(reply, termination=termination) as link, pytest.raises(WrongSetup, match=message):
        link.query("*IDN?")


@pytest.mark.filterwarnings("error")
@pytest.mark.parametrize(("end", "termination"), [("\r\n", "\n"), ("\r\n", "\r"), ("\r\n", "\r\n"), ("\n", "\r\n")])
def test_a_terminator_that_is_near_enough_serves(end, termination):
    with answered_with(*(f"{n}{end}".encode() for n in "123"), termination=termination) as link:
        assert [link.query("N?") for _ in "123"] == ["1", "2", "3"]


def test_a_reply_that_is_cut_short_is_a_lost_link():
    with answered_with(b"1\n", b"+9.9") as link:
        link.query("N?")
        with pytest.raises(LinkLost):
            link.query("READ?")
    with answered_with(b"A,B", hang_up=True) as link, pytest.raises(LinkLost, match="closed"):
        link.query("*IDN?")


def test_silence_from_the_start_may_be_the_terminator_too():
    with answered_with(b"") as link, pytest.raises(LinkLost, match=r"cable.*'terminator'"):
        link.query("*IDN?")


@pytest.mark.parametrize(
    ("resource", "library", "modules", "cure"),
    [
        ("USB::0x0AAD::0x0001::1::INSTR", "@py", ["usb"], "pip install pyusb libusb-package"),
        ("GPIB0::13::INSTR", "@py", ["gpib", "gpib_ctypes"], "pip install gpib-ctypes"),
        ("GPIB0::13::INSTR", "@nothing", [], "NI-VISA.*'visa_library'"),
        ("GPIB0::13::INSTR", "no-such-folder/visa64.dll", [], "NI-VISA.*'visa_library'"),
    ],
)
def test_a_missing_part_is_named(resource, library, modules, cure):
    if any(map(find_spec, modules)):
        pytest.skip("it is installed, so a real bus would be opened")
    with pytest.raises(WrongSetup, match=cure):
        Link("meter", resource, library, 1, print).query("*IDN?")


@pytest.mark.parametrize(
    ("error", "kind", "cure"),
    [
        (ValueError("PyUSB does not seem to be properly installed.\n"), WrongSetup, "pip install libusb-package"),
        (ValueError("gpib_ctypes is installed but could not locate the gpib library.\n"), WrongSetup, "NI-488.2"),
        (pyvisa.VisaIOError(pyvisa.constants.VI_ERROR_LIBRARY_NFOUND), WrongSetup, "NI-488.2"),
        (ValueError("Please install PySerial (>=3.0) to use this resource type."), WrongSetup, "pip install pyserial"),
        (ValueError("No device found."), LinkLost, "cable"),
    ],
)
def test_half_an_installation_is_named(error, kind, cure):
    with mock.patch("pyvisa.ResourceManager") as manager, pytest.raises(kind, match=cure):
        manager().open_resource.side_effect = error
        Link("meter", "mocked", "@py", 1, print).query("*IDN?")


def test_a_usb_write_gets_the_time_out_too():
    with mock.patch("pyvisa.ResourceManager") as manager:
        session = manager().open_resource()
        Link("meter", "USB::mocked", "@py", 7, print).write("*CLS")
    assert session.visalib.sessions[session.session].interface.usb_dev.default_timeout == 7000
