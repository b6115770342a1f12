"""Transcripts. Identities, number formats and error texts are those that real instruments were reported to give."""

import pytest

from harness.errors import WrongSetup
from harness.instruments import InstrumentError, MeterSetup, SensorInfo
from harness.instruments.fluke_1620a import Fluke1620a
from harness.instruments.keysight_epm import KeysightEpm
from harness.instruments.keysight_u2000 import KeysightU2000
from harness.instruments.rs_nrp import RsNrp
from tests.instruments.transcript import playing

EPM = """
    *IDN? => Agilent Technologies,E4419B,MY45103686,A2.09.01
    *CLS
    *RST
    *OPC? => +1
    {sensor}
    CALC2:MATH "(SENS2)"
    CALC2:MATH? => "(SENS2)"
    UNIT2:POW W
    UNIT2:POW? => W
    INIT2:CONT OFF
    INIT2:CONT? => 0
    TRIG2:SOUR IMM
    TRIG2:SOUR? => IMM
    TRIG2:DEL:AUTO ON
    TRIG2:DEL:AUTO? => 1
    SENS2:AVER:STAT ON
    SENS2:AVER:STAT? => 1
    SENS2:AVER:COUN:AUTO OFF
    SENS2:AVER:COUN:AUTO? => 0
    SENS2:AVER:COUN 1024
    SENS2:AVER:COUN? => +1024
    SENS2:AVER:SDET OFF
    SYST:ERR? => -113,"Undefined header"
    SENS2:CORR:CSET1:STAT OFF
    SENS2:CORR:CSET1:STAT? => 0
    SENS2:CORR:CSET2:STAT OFF
    SENS2:CORR:CSET2:STAT? => 0
    SENS2:CORR:GAIN2:STAT OFF
    SENS2:CORR:GAIN2:STAT? => 0
    SENS2:CORR:DCYC:STAT OFF
    SENS2:CORR:DCYC:STAT? => 0
    CALC2:GAIN:STAT OFF
    CALC2:GAIN:STAT? => 0
    CALC2:REL:STAT OFF
    CALC2:REL:STAT? => 0
    OUTP:ROSC OFF
    OUTP:ROSC? => 0
    {factor}
    SENS2:FREQ 50000000
    SENS2:FREQ? => +5.00000000E+007
"""
FULL_FACTOR = "SENS2:CORR:CFAC 100\nSENS2:CORR:CFAC? => +1.00000000E+002"
EPM_8481A = EPM.format(sensor="SERV:SENS2:TYPE? => A", factor=FULL_FACTOR)
N8482A = """
    SERV:SENS2:TYPE? => N8482A
    SENS2:CORR:CFAC? => (silence)
    SYST:ERR? => -241,"Hardware missing"
    SERV:SENS2:SNUM? => MY51520008
"""
NRP = """
    *IDN? => ROHDE&SCHWARZ,{model},101033,03.50.25102101
    {clear}
    *RST
    {done}
    SENS:FUNC "POW:AVG"
    TRIG:SOUR IMM
    SENS:AVER:TCON REP
    SENS:AVER:STAT ON
    SENS:AVER:STAT? => {on}
    UNIT:POW W
    UNIT:POW? => W
    INIT:CONT OFF
    INIT:CONT? => {off}
    SENS:AVER:COUN:AUTO OFF
    SENS:AVER:COUN:AUTO? => {off}
    SENS:CORR:OFFS:STAT OFF
    SENS:CORR:OFFS:STAT? => {off}
    SENS:CORR:DCYC:STAT OFF
    SENS:CORR:DCYC:STAT? => {off}
    SENS:SGAM:CORR:STAT OFF
    SENS:SGAM:CORR:STAT? => {off}
    SENS:CORR:SPD:STAT? => {after_reset}
    {probe}
    SENS:CORR:SPD:STAT {attenuator}
    SENS:CORR:SPD:STAT? => {attenuator_state}
    SENS:AVER:COUN 4
    SENS:AVER:COUN? => 4
    SENS:FREQ 50000000
    SENS:FREQ? => 5.000000E+07
    {zero}
    STAT:QUES:CAL:COND? => 0
    INIT:IMM
    {done}
    {status} => {measuring}
    {status} => 0
    FETC? => 9.981E-04,0,0
    STAT:QUES:POW:COND? => 0
"""


def configured(meter, *setup):
    meter.identify()
    return meter.configure(MeterSetup(*setup))


def test_epm_with_an_8481a():
    work = f"""
        CAL2:ZERO:AUTO ONCE
        *OPC? => +1
        STAT:QUES:CAL:COND? => +0
        CAL2:RCF 98.7
        CAL2:RCF? => +9.87000000E+001
        CAL2:AUTO ONCE
        *OPC? => +1
        STAT:QUES:CAL:COND? => +0
        {FULL_FACTOR}
        READ2? => +9.98623935E-004
    """
    with playing(KeysightEpm, EPM_8481A + work) as meter:
        assert configured(meter, 2, 1024) == SensorInfo("8480 (A)", needs_reference=True)
        meter.zero()
        meter.calibrate(0.987)
        assert meter.read() == 9.98623935e-4
        assert meter.link.last_timeout > 51  # what 1024 averages take


def test_epm_with_an_eeprom_sensor():
    with playing(KeysightEpm, EPM.format(sensor=N8482A, factor="")) as meter:
        assert configured(meter, 2, 1024) == SensorInfo("N8482A", "MY51520008", has_table=True, needs_reference=True)


@pytest.mark.parametrize(
    ("exchange", "message"),
    [
        ("READ2? => +9.91E+37", "no value"),
        ("READ2? => -9.9E37", "no value"),
        ('READ2? => (silence)\nSYST:ERR? => -213,"Init ignored"', r"-213.*last command: READ2\?"),
        ('READ2? => +1.0E-003\nSYST:ERR? => -231,"Data questionable"', "-231"),
    ],
)
def test_epm_stops_on_a_reading_that_is_none(exchange, message):
    with playing(KeysightEpm, EPM_8481A + exchange) as meter:
        configured(meter, 2, 1024)
        with pytest.raises(InstrumentError, match=message):
            meter.read()


@pytest.mark.parametrize("error", ["", 'SYST:ERR? => -241,"Hardware missing"'])
def test_epm_stops_on_a_table_that_stays_on(error):
    script = EPM_8481A.partition("SENS2:CORR:CSET2:STAT? => 0")[0] + f"{error}\nSENS2:CORR:CSET2:STAT? => 1"
    with playing(KeysightEpm, script) as meter, pytest.raises(InstrumentError, match="reads back as 1"):
        configured(meter, 2, 1024)


def test_a_one_channel_epm_has_no_second_channel():
    script = "*IDN? => Agilent Technologies,E4418B,MY45103686,A2.09.01"
    with playing(KeysightEpm, script) as meter, pytest.raises(WrongSetup, match="no channel 2"):
        configured(meter, 2)


def test_u2000():
    script = """
        *IDN? => Agilent Technologies,U2001A,MY53150007,A1.03.05
        *CLS
        *RST
        *OPC? => 1
        INIT:CONT 0
        INIT:CONT? => 0
        TRIG:SOUR IMM
        TRIG:SOUR? => IMM
        UNIT:POW W
        UNIT:POW? => W
        FORM ASC
        SENS:AVER:COUN:AUTO 0
        SENS:AVER:COUN:AUTO? => 0
        SENS:AVER:COUN 4
        SENS:AVER:COUN? => +4
        SENS:CORR:GAIN2:STAT 0
        SENS:CORR:GAIN2:STAT? => 0
        SENS:CORR:DCYC:STAT 0
        SENS:CORR:DCYC:STAT? => 0
        SENS:CORR:CSET2:STAT 0
        SENS:CORR:CSET2:STAT? => 0
        CALC:GAIN:STAT 0
        SYST:ERR? => -113,"Undefined header"
        CALC:REL:STAT 0
        SYST:ERR? => -113,"Undefined header"
        SENS:CORR:SPD:STAT 0
        SYST:ERR? => -113,"Undefined header"
        SENS:CORR:SGAM:STAT 0
        SYST:ERR? => -113,"Undefined header"
        SENS:FREQ 50000000
        SENS:FREQ? => +5.00000000E+07
        CAL:ZERO:TYPE EXT
        CAL:ZERO:TYPE? => EXT
        CAL:ALL;*OPC? => 1
        INIT:IMM
        FETC? => +1.00210000E-03
    """
    with playing(KeysightU2000, script) as meter:
        assert configured(meter) == SensorInfo("U2001A", "MY53150007", has_table=True)
        meter.zero()
        assert meter.read() == 1.0021e-3


@pytest.mark.parametrize(
    ("model", "off", "padded", "own_attenuator"),
    [
        ("NRP40T", 0, False, False),
        ("NRP-Z11", 1, False, False),
        ("NRP18S-25", 0, False, True),
        ("NRP18S-25", 0, True, False),
    ],
)
def test_nrp(model, off, padded, own_attenuator):
    attenuator = {"attenuator": "ON" if own_attenuator else "OFF", "attenuator_state": off + own_attenuator}
    status, measuring = ("STAT:OPER:COND?", 16) if "-Z" in model else ("STAT:OPER:MEAS:COND?", 2)
    stored = model == "NRP18S-25"
    attenuator["after_reset"] = off + stored
    attenuator["probe"] = "" if stored else 'SENS:CORR:SPD:STAT ON\nSYST:ERR? => -221,"Settings conflict"'
    common = {"clear": "*CLS", "done": "*OPC? => 1", "zero": "CAL:ZERO:AUTO ONCE;*OPC? => 1"}
    if "-Z" in model:
        common = {"clear": "", "done": "", "zero": "CAL:ZERO:AUTO ONCE"}
    script = NRP.format(**common, model=model, off=off, on=off + 1, status=status, measuring=measuring, **attenuator)
    with playing(RsNrp, script) as meter:
        assert configured(meter, 1, 4, padded) == SensorInfo(
            model, "101033", True, False, own_attenuator, stores_attenuator=stored
        )
        meter.zero()
        assert meter.read() == 9.981e-4


DEWK = "*IDN? => HART,1620,A63,1.10\nUNIT:TEMP C\nUNIT:TEMP? => C\nMEAS? 1 => "


@pytest.mark.parametrize(
    ("reply", "room"), [("25.576,29.30", (25.576, 29.3)), ("1,1,25.629,C,29.32,%,2003,9,16,11,2,38", (25.629, 29.32))]
)
def test_hygrometer(reply, room):
    with playing(Fluke1620a, DEWK + reply) as hygrometer:
        hygrometer.identify()
        assert hygrometer.read_room(1) == room


def test_hygrometer_with_no_sensor():
    with playing(Fluke1620a, DEWK + "0,0") as hygrometer, pytest.raises(InstrumentError, match="is there a sensor"):
        hygrometer.identify()
        hygrometer.read_room(1)
