"""Transcripts. Identities, number formats and error texts are those that real instruments were reported to give."""

import math

import pytest

from harness.errors import WrongSetup
from harness.instruments import InstrumentError
from harness.instruments.keysight_mxg import KeysightMxg
from harness.instruments.registry import _BUILT_IN, driver_class
from harness.instruments.rs_smb import RsSmb
from tests.instruments.transcript import playing


def use(generator):
    generator.identify()
    limits = generator.configure()
    generator.set_frequency(2.45e9)
    generator.set_level(-3.01)
    generator.switch_on()
    generator.check()
    return limits


def test_mxg():
    script = """
        *IDN? => Agilent Technologies, E4438C, MY45090927, C.05.85
        *CLS
        *RST
        *OPC? => 1
        OUTP:STAT OFF
        OUTP:STAT? => 0
        FREQ:MODE CW
        POW:MODE FIX
        UNIT:POW DBM
        UNIT:POW? => DBM
        OUTP:MOD:STAT OFF
        SYST:ERR? => -241,"Hardware missing"
        OUTP:MOD:STAT? => (silence)
        SYST:ERR? => -241,"Hardware missing"
        POW:OFFS 0
        POW:OFFS? => +0.00000000E+000
        POW:REF:STAT OFF
        POW:REF:STAT? => 0
        FREQ:OFFS:STAT OFF
        FREQ:OFFS:STAT? => 0
        FREQ:REF:STAT OFF
        FREQ:REF:STAT? => 0
        FREQ:MULT 1
        FREQ:MULT? => +1
        CORR OFF
        CORR? => 0
        POW:ALC ON
        POW:ALC? => 1
        POW:ALC:SOUR INT
        POW:ALC:SOUR? => INT
        POW:ATT:AUTO ON
        POW:ATT:AUTO? => 1
        POW:AMPL? MAX => +2.00000000E+001
        POW:USER:ENAB? => (silence)
        SYST:ERR? => -113,"Undefined header"
        POW:AMPL? MIN => -1.36000000E+002
        FREQ 2450000000
        FREQ? => +2.4500000000000E+09
        POW -3.01
        POW? => -3.02000000E+000
        OUTP:STAT ON
        OUTP:STAT? => 1
        *OPC? => 1
        STAT:QUES:POW:COND? => +0
        STAT:QUES:FREQ:COND? => +0
    """
    with playing(KeysightMxg, script) as generator:
        assert use(generator) == (-136, 20)


def test_smb_reports_the_cap_that_its_level_query_hides():
    script = """
        *IDN? => Rohde&Schwarz,SMB100A,1406.6000k02/101623,3.1.19.15-3.20.390.24
        *CLS
        *RST
        *OPC? => 1
        OUTP OFF
        OUTP? => 0
        SOUR:FREQ:MODE CW
        SOUR:POW:MODE CW
        UNIT:POW DBM
        UNIT:POW? => DBM
        SOUR:POW:OFFS 0
        SOUR:POW:OFFS? => 0
        SOUR:MOD:ALL:STAT OFF
        SOUR:MOD:ALL:STAT? => 0
        POW:WIGN OFF
        POW:WIGN? => 0
        POW:ATT:RFOF:MODE UNCH
        SYST:ERR? => -113,"Undefined header"
        SOUR:POW:LIM? => 5
        SOUR:FREQ:CW 2450000000
        SOUR:FREQ:CW? => 2450000000
        SOUR:POW:POW -3.01
        POW? => -3.01
        OUTP ON
        OUTP? => 1
        *OPC? => 1
        SYST:ERR:STAT? => 0,"No error"
        OUTP:PROT:TRIP? => 0
    """
    with playing(RsSmb, script) as generator:
        assert use(generator) == (-math.inf, 5)


@pytest.mark.parametrize(
    ("script", "step", "message"),
    [
        (
            'POW 40.00\nSYST:ERR? => -222,"Data out of range;value clipped to upper limit."',
            lambda generator: generator.set_level(40),
            "clipped",
        ),
        ("FREQ 7000000000\nFREQ? => +3.0E+09", lambda generator: generator.set_frequency(7e9), "reads back"),
        ("*OPC? => 1\nSTAT:QUES:POW:COND? => +2", KeysightMxg.check, "unlevelled"),
        ("OUTP:STAT OFF\nOUTP:STAT? => 1", KeysightMxg.switch_off, "reads back as 1"),
    ],
)
def test_mxg_stops(script, step, message):
    with playing(KeysightMxg, script) as generator, pytest.raises(InstrumentError, match=message):
        step(generator)


@pytest.mark.parametrize(
    ("driver", "model"),
    [
        (RsSmb, "SMW200A"),
        *((KeysightMxg, model) for model in ("ESG-D4000B", "ESG-4000B", "ESG-1000B")),
        *((KeysightMxg, model) for model in ("E8241A", "E8244A", "E8251A", "E8254A")),
    ],
)
def test_the_kin_are_accepted(driver, model):
    with playing(driver, f"*IDN? => Maker, {model}, 1, 1.0") as generator:
        assert generator.identify().model == model


@pytest.mark.parametrize("name", [name for name in _BUILT_IN if not name.startswith("bird")])  # no *IDN? there
def test_every_driver_refuses_a_wrong_kind_and_sends_it_nothing_more(name):
    script = "*IDN? => CMT, M5065, 23047001, 25.3.1/2"
    with playing(driver_class(name), script) as driver, pytest.raises(WrongSetup, match=r"M5065.*a wrong kind"):
        driver.identify()
