"""The through-line wattmeters' drivers, against written-out replies."""

import pytest

from harness.errors import WrongSetup
from harness.instruments import InstrumentError, MeterSetup, bird_5012
from harness.instruments.bird_4421 import Bird4421
from harness.instruments.bird_5012 import Bird5012
from harness.instruments.rs_nrt import RsNrt
from harness.instruments.rs_nrt2 import RsNrt2
from harness.instruments.scpi import NoValue, UnderRange, ZeroFailed
from tests.instruments.transcript import playing

SAMPLE = "T => T,0,25.0,{},0.01,0,4500,01,{},0,0,0,,{}"


@pytest.fixture(autouse=True)
def _no_waiting(monkeypatch):
    monkeypatch.setattr(bird_5012, "SAMPLE_TIME", 0)


@pytest.mark.parametrize(
    ("reply", "watts", "digit"),
    [
        ("NFC 30.1W", 30.1, 0.1),
        ("NFC.0.123W", 0.123, 0.001),
        ("NFC.987W", 0.987, 0.001),
        ("NFC 185.0mW", 0.185, 1e-4),
        ("NFC 0.250kW", 250, 1),
        ("NFC 199.9W", 199.9, 0.1),
    ],
)
def test_a_4421_gives_its_reading_and_its_last_digit(reply, watts, digit):
    with playing(Bird4421, f"FCENT => {reply}") as meter:
        assert (meter.read(), meter.last_digit) == pytest.approx((watts, digit))


def test_a_4421_on_gpib_gets_no_ent():
    with playing(Bird4421, "U2 => -4420-0000000102-\nFCRYYPYYTT1\nFC => NFC 1.002W") as meter:
        meter.link.resource = "GPIB0::6::INSTR"
        assert meter.identify().model == "4421"
        meter.configure(MeterSetup())
        assert meter.read() == 1.002


@pytest.mark.parametrize(
    ("driver", "script", "error"),
    [
        (Bird4421, "FCENT => UFC .000W", UnderRange),
        (Bird4421, "FCENT => OFC 199.9W\nFCENT => OFC 199.9W", NoValue),
        (Bird4421, "FCENT => 199.9W", NoValue),
        (Bird4421, "FCENT => NRC 1.002W", NoValue),
        (Bird5012, SAMPLE.format(0, "09", "ACK"), UnderRange),
        (Bird5012, SAMPLE.format(150, "09", "NAK"), NoValue),
        (Bird5012, SAMPLE.format(30, "06", "ACK"), NoValue),
        (Bird5012, "T => NAK", NoValue),
        *(
            (RsNrt2, f"TRIG:IMM\n*OPC? => 1\nSENS1:DATA? => {data},0\nSTAT:QUES:COND? => {status}", error)
            for data, status, error in (("-9.9E37", 0, UnderRange), ("9.9E37", 0, NoValue), (120, 8, InstrumentError))
        ),
    ],
)
def test_a_reading_out_of_range_or_of_another_kind_is_no_number(driver, script, error):
    with playing(driver, script) as meter, pytest.raises(InstrumentError) as raised:
        meter.port, meter.timeout = 1, 1
        meter.read()
    assert raised.type is error


@pytest.mark.parametrize(("reply", "cause"), [("Z,01,NAK", "failed"), ("Z,02,NAK", "sees RF"), ("NAK", "failed")])
def test_a_5012_is_given_more_than_a_minute_to_zero_and_may_fail(reply, cause):
    with playing(Bird5012, f"Z => {reply}") as meter, pytest.raises(ZeroFailed, match=cause):
        meter.zero()
    assert meter.link.last_timeout > 90


@pytest.mark.parametrize("driver", [RsNrt, RsNrt2])
def test_a_plane_that_cannot_be_set_stops_the_run(driver):
    script = '*CLS\n*RST\n*OPC? => 1\nINP1:PORT:POS SOUR\nSYST:ERR? => -113,"Undefined header"'
    with playing(driver, script) as meter, pytest.raises(InstrumentError, match="reference plane"):
        meter.configure(MeterSetup())


@pytest.mark.parametrize(("driver", "script"), [(Bird4421, "U2ENT => M5065"), (Bird5012, "I => M5065\n" * 3)])
def test_a_bird_driver_refuses_a_wrong_kind(driver, script):
    with playing(driver, script) as meter, pytest.raises(WrongSetup, match=r"M5065.*a wrong kind"):
        meter.identify()
