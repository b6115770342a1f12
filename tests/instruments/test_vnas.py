"""Transcripts. Identities and correction states are those that real instruments were reported to give.

So are the replies to confirmed queries. The other replies are from memory.
"""

import pytest

from harness.errors import WrongSetup
from harness.instruments.keysight_ena import KeysightEna
from harness.instruments.keysight_pna import KeysightPna
from harness.instruments.rs_znb import RsZnb
from tests.instruments.transcript import playing

OFF = "OUTP 0\nOUTP? => 0"
ON = "OUTP 1\nOUTP? => 1"
FOUND = """
    *CLS
    OUTP? => 1
    SOUR1:POW? => 0
    SENS1:BAND? => 70000
    SENS1:SWE:TYPE? => LIN
    SENS1:AVER? => 1
    SENS1:CORR:STAT? => +1
"""
CHANNEL = "SOUR1:POW -10.00\nSOUR1:POW? => -1.0E+01\nSENS1:BAND 100\nSENS1:AVER OFF\nSENS1:AVER? => 0"
SEGMENTED = "SENS1:SWE:TYPE SEGM\nSENS1:SWE:TYPE? => SEGM"
ONE_LEVEL = "SENS1:SEGM:POW:CONT OFF\nSENS1:SEGM:POW:CONT? => 0"
PLAIN = "SENS1:CORR:EXT:STAT? => 0\nCALC1:FSIM:STAT? => 0\nCALC1:CORR:EDEL:TIME? => +0E0\nCALC1:CORR:OFFS:PHAS? => +0E0"
BACK = "*CLS\nOUTP 0\nSOUR1:POW 0\nSENS1:BAND 70000\nSENS1:AVER 1"
WIDE = "+1.0E+005,+8.0E+009"
STIMULUS = "+1.00000000000E+005,+6.00000000000E+009"
DATA = "+1.0E-002,-2.0E-002,+3.0E-002,+4.0E-002"

ENA = f"""
    *IDN? => Agilent Technologies,E5071B,JP1KK00288,A.09.10
    {FOUND}
    FORM:DATA? => REAL
    CALC1:PAR1:DEF? => S21
    TRIG:SOUR? => INT
    INIT1:CONT? => 1
    {OFF}
    FORM:DATA ASC
    CALC1:PAR1:DEF S11
    CALC1:PAR1:DEF? => S11
    CALC1:PAR1:SEL
    INIT1:CONT OFF
    INIT1:CONT? => 0
    TRIG:SOUR BUS
    TRIG:SOUR? => BUS
    SENS1:FREQ:DATA? => {WIDE}
    SENS1:SEGM:DATA? => 5,0,0,0,0,0,1,1E5,1E6,2
    {PLAIN}
    {CHANNEL}
    SENS1:FREQ:DATA? => {WIDE}
    SENS1:SEGM:DATA 5,0,0,0,0,0,2,100000,100000,1,6000000000,6000000000,1
    {SEGMENTED}
    SENS1:FREQ:DATA? => {STIMULUS}
    SENS1:CORR:STAT? => 1
    SENS1:CORR:TYPE1? => SOLT2,1,2,0,0
    {ON}
    INIT1
    TRIG:SING
    *OPC? => +1
    CALC1:TRAC1:DATA:SDAT? => {DATA}
    SENS1:FREQ:DATA? => {STIMULUS}
    SENS1:CORR:STAT? => 1
    {OFF}
    {PLAIN}
    SENS1:CORR:TYPE1? => SOLT2,1,2,0,0
    {BACK}
    SENS1:SEGM:DATA 5,0,0,0,0,0,1,1E5,1E6,2
    SENS1:SWE:TYPE LIN
    SENS1:FREQ:DATA? => {WIDE}
    SENS1:CORR:STAT? => 1
    CALC1:PAR1:DEF S21
    TRIG:SOUR INT
    INIT1:CONT 1
    FORM:DATA REAL
    OUTP 1
"""
PNA = f"""
    *IDN? => Agilent Technologies,N5245A,MY52451750,A.10.49.08
    {FOUND}
    FORM? => REAL,+64
    SENS1:SEGM:POW:CONT? => 1
    TRIG:SOUR? => MAN
    SENS1:SWE:MODE? => HOLD
    {OFF}
    FORM ASC,0
    CALC1:PAR:SEL? => "CH1_S11_1"
    CALC1:PAR:CAT:EXT? => "CH1_S11_1,S21"
    CALC1:PAR:EXT 'dlvn355_S11',S11
    CALC1:PAR:SEL 'dlvn355_S11'
    TRIG:SOUR IMM
    TRIG:SOUR? => IMM
    SENS1:X? => {WIDE}
    SENS1:CORR:CSET:STIM? => {WIDE}
    {PLAIN}
    CALC1:OFFS:MAGN? => +0E0
    CALC1:OFFS:MAGN:SLOP? => +0E0
    CALC1:OFFS:PHAS? => +0E0
    {CHANNEL}
    SENS1:X? => {WIDE}
    SENS1:SEGM:LIST SSTOP,2,1,1,100000,100000,1,1,6000000000,6000000000
    {SEGMENTED}
    SENS1:X? => {STIMULUS}
    {ONE_LEVEL}
    CALC1:CORR:IND? => INT
    SENS1:CORR:STAT? => 1
    CALC1:CORR:TYPE? => "Full 1 Port(1)"
    SENS1:CORR:CSET:ACT? NAME => "CalSet_1"
    {ON}
    SENS1:SWE:MODE SING
    *OPC? => +1
    CALC1:DATA? SDATA => {DATA}
    SENS1:X? => {STIMULUS}
    CALC1:CORR:IND? => INT
    SENS1:CORR:STAT? => 1
    {OFF}
    {PLAIN}
    CALC1:OFFS:MAGN? => +0E0
    CALC1:OFFS:MAGN:SLOP? => +0E0
    CALC1:OFFS:PHAS? => +0E0
    CALC1:CORR:TYPE? => "Full 1 Port(1)"
    {BACK}
    SENS1:SWE:TYPE LIN
    SENS1:X? => {WIDE}
    SENS1:CORR:STAT? => 0
    SENS1:CORR:STAT +1
    CALC1:PAR:DEL 'dlvn355_S11'
    CALC1:PAR:SEL 'CH1_S11_1'
    SENS1:SEGM:POW:CONT 1
    TRIG:SOUR MAN
    SENS1:SWE:MODE HOLD
    FORM REAL,+64
    OUTP 1
"""
ZNB = f"""
    *IDN? => Rohde-Schwarz,ZNB8-4Port,1311601044102961,2.82
    {FOUND}
    FORM? => ASC,0
    SENS1:SEGM:POW:CONT? => 0
    TRIG:SOUR? => EXT
    INIT1:CONT? => 1
    {OFF}
    FORM ASC
    CALC1:PAR:SEL? => 'Trc1'
    CALC1:PAR:SDEF 'Trc355','S11'
    CALC1:PAR:SEL 'Trc355'
    INIT1:CONT OFF
    INIT1:CONT? => 0
    TRIG:SOUR IMM
    TRIG:SOUR? => IMM
    CALC1:DATA:STIM? => {WIDE}
    SENS1:CORR:STIM? => {WIDE}
    SENS1:CORR:OFFS1:STAT? => 0
    CALC1:TRAN:VNET:SEND:DEEM1? => 0
    CALC1:TRAN:VNET:SEND:EMB1? => 0
    {CHANNEL}
    CALC1:DATA:STIM? => {WIDE}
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
    {SEGMENTED}
    CALC1:DATA:STIM? => {STIMULUS}
    {ONE_LEVEL}
    SENS1:CORR:SST? => 'CAI'
    SENS1:CORR:DATA:PAR1? TYPE => FOP
    SENS1:CORR:DATE? => '03/20/26'
    {ON}
    INIT1:IMM
    *OPC? => 1
    CALC1:DATA? SDAT => {DATA}
    CALC1:DATA:STIM? => {STIMULUS}
    SENS1:CORR:SST? => 'CAI'
    {OFF}
    SENS1:CORR:OFFS1:STAT? => 0
    CALC1:TRAN:VNET:SEND:DEEM1? => 0
    CALC1:TRAN:VNET:SEND:EMB1? => 0
    SENS1:CORR:DATA:PAR1? TYPE => FOP
    {BACK}
    SENS1:SWE:TYPE LIN
    CALC1:DATA:STIM? => {WIDE}
    SENS1:CORR:STAT? => 1
    CALC1:PAR:DEL 'Trc355'
    CALC1:PAR:SEL 'Trc1'
    SENS1:SEGM:POW:CONT 0
    TRIG:SOUR EXT
    INIT1:CONT 1
    FORM ASC,0
    OUTP 1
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
        assert configured(vna).startswith(state)
        assert vna.sweep() == [0.01 - 0.02j, 0.03 + 0.04j]
        vna.release()


@pytest.mark.parametrize(
    ("driver", "script", "good", "bad", "message"),
    [
        (KeysightEna, ENA, "CORR:STAT? => 1", "CORR:STAT? => 0", "no correction"),
        (KeysightEna, ENA, "SOLT2,1,2,0,0", "SOLT1,2,0,0,0", "full one-port or better on port 1"),
        (KeysightPna, PNA, "IND? => INT", "IND? => NONE\nSENS1:CORR:STAT? => 1", "no correction"),
        (RsZnb, ZNB, "'CAI'", "'CAL OFF'", "no correction"),
        (RsZnb, ZNB, "'CAI'", "'Ca?'", "no correction"),
        (KeysightEna, ENA, STIMULUS, "+3.0E+005,+6.0E+009", "cannot reach a planned frequency: 100 kHz"),
    ],
    ids=["ena", "port 2", "pna", "znb", "zva", "from 300 kHz"],
)
def test_a_vna_that_cannot_do_the_plan_says_so(driver, script, good, bad, message):
    with playing(driver, script.partition(good)[0] + bad) as vna, pytest.raises(WrongSetup, match=message):
        configured(vna)
