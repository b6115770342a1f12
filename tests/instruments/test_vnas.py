"""Transcripts. Identities and correction states are those that real instruments were reported to give."""

import pytest

from harness.errors import WrongSetup
from harness.instruments.keysight_ena import KeysightEna
from harness.instruments.keysight_pna import KeysightPna
from harness.instruments.rs_znb import RsZnb
from tests.instruments.transcript import playing

START = "*CLS\nSOUR1:POW -10.00\nSOUR1:POW? => -1.0E+01\n"
COMMON = "SENS1:BAND 100\nSENS1:AVER OFF\nSENS1:AVER? => 0\nOUTP 1"
SEGMENTED = "SENS1:SWE:TYPE SEGM\nSENS1:SWE:TYPE? => SEGM"
STIMULUS = "+1.00000000000E+005,+6.00000000000E+009"
DATA = "+1.0E-002,-2.0E-002,+3.0E-002,+4.0E-002"

ENA = f"""
    *IDN? => Agilent Technologies,E5071B,JP1KK00288,A.09.10
    {START}
    FORM:DATA ASC
    CALC1:PAR:COUN 1
    CALC1:PAR1:DEF S11
    CALC1:PAR1:DEF? => S11
    CALC1:PAR1:SEL
    INIT1:CONT OFF
    INIT1:CONT? => 0
    TRIG:SOUR BUS
    TRIG:SOUR? => BUS
    {COMMON}
    SENS1:SEGM:DATA 5,0,0,0,0,0,2,100000,100000,1,6000000000,6000000000,1
    {SEGMENTED}
    SENS1:FREQ:DATA? => {STIMULUS}
    SENS1:CORR:STAT? => 1
    INIT1
    TRIG:SING
    *OPC? => +1
    CALC1:TRAC1:DATA:SDAT? => {DATA}
    SENS1:FREQ:DATA? => {STIMULUS}
    SENS1:CORR:STAT? => 1
    TRIG:SOUR INT
    INIT1:CONT ON
"""
PNA = f"""
    *IDN? => Agilent Technologies,N5245A,MY52451750,A.10.49.08
    {START}
    FORM ASC,0
    CALC1:PAR:CAT:EXT? => "CH1_S11_1,S21"
    CALC1:PAR:EXT 'dlvn355_S11',S11
    CALC1:PAR:SEL 'dlvn355_S11'
    TRIG:SOUR IMM
    TRIG:SOUR? => IMM
    {COMMON}
    SENS1:SEGM:LIST SSTOP,2,1,1,100000,100000,1,1,6000000000,6000000000
    SENS1:SEGM:POW:CONT OFF
    SENS1:SEGM:POW:CONT? => 0
    {SEGMENTED}
    SENS1:X? => {STIMULUS}
    CALC1:CORR:IND? => INT
    SENS1:CORR:STAT? => 1
    SENS1:SWE:MODE SING
    *OPC? => +1
    CALC1:DATA? SDATA => {DATA}
    SENS1:X? => {STIMULUS}
    CALC1:CORR:IND? => INT
    SENS1:CORR:STAT? => 1
    SENS1:SWE:MODE CONT
"""
ZNB = f"""
    *IDN? => Rohde-Schwarz,ZNB8-4Port,1311601044102961,2.82
    {START}
    FORM ASC
    CALC1:PAR:MEAS 'Trc1','S11'
    CALC1:PAR:SEL 'Trc1'
    INIT1:CONT OFF
    INIT1:CONT? => 0
    {COMMON}
    SENS1:SEGM:DEL:ALL
    SENS1:SEGM1:ADD
    SENS1:SEGM1:SWE:POIN 1
    SENS1:SEGM1:FREQ:STOP 100000
    SENS1:SEGM1:FREQ:STAR 100000
    SENS1:SEGM2:ADD
    SENS1:SEGM2:SWE:POIN 1
    SENS1:SEGM2:FREQ:STOP 6000000000
    SENS1:SEGM2:FREQ:STAR 6000000000
    SYST:ERR? => -221,"Settings conflict"
    SENS1:SEGM:POW:CONT OFF
    SENS1:SEGM:POW:CONT? => 0
    {SEGMENTED}
    CALC1:DATA:STIM? => {STIMULUS}
    SENS1:CORR:SST? => 'CAI'
    INIT1:IMM
    *OPC? => 1
    CALC1:DATA? SDAT => {DATA}
    CALC1:DATA:STIM? => {STIMULUS}
    SENS1:CORR:SST? => 'CAI'
    INIT1:CONT ON
"""


def configured(vna):
    vna.identify()
    return vna.configure([100e3, 6e9], -10, 100)


@pytest.mark.parametrize(
    ("driver", "script", "state"),
    [(KeysightEna, ENA, "correction on"), (KeysightPna, PNA, "correction INT"), (RsZnb, ZNB, "correction CAI")],
    ids=["ena", "pna", "znb"],
)
def test_a_sweep_with_no_reset(driver, script, state):
    with playing(driver, script) as vna:
        assert configured(vna) == state
        assert vna.sweep() == [0.01 - 0.02j, 0.03 + 0.04j]
        vna.release()


@pytest.mark.parametrize(
    ("driver", "script", "good", "bad", "message"),
    [
        (KeysightEna, ENA, "CORR:STAT? => 1", "CORR:STAT? => 0", "no correction"),
        (KeysightPna, PNA, "IND? => INT", "IND? => NONE\nSENS1:CORR:STAT? => 1", "no correction"),
        (RsZnb, ZNB, "'CAI'", "'CAL OFF'", "no correction"),
        (RsZnb, ZNB, "'CAI'", "'Ca?'", "no correction"),
        (KeysightEna, ENA, STIMULUS, "+3.0E+005,+6.0E+009", "cannot reach a planned frequency: 100 kHz"),
    ],
    ids=["ena", "pna", "znb", "zva", "from 300 kHz"],
)
def test_a_vna_that_cannot_do_the_plan_says_so(driver, script, good, bad, message):
    with playing(driver, script.partition(good)[0] + bad) as vna, pytest.raises(WrongSetup, match=message):
        configured(vna)
