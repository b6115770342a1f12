"""What a VNA or a simulator saved, but never measured; and rows that no plan uses."""

import pytest

from harness.calibration.start import new_run
from harness.errors import InputError
from harness.formats.files import InputFile
from harness.formats.vna_files import refuse_other_vna_format, says_correction_was_off
from harness.job.load import load_job
from harness.result.rules import FIRST
from tests.support import Lab, figures, simulated_lab

ROWS = "0.1 0.02 -30\n1000 0.04 -80\n6000 0.05 -130\n"
GOOD = "# MHz S MA R 50\n" + ROWS
CITI = "CITIFILE A.01.00\nNAME DATA\nVAR FREQ MAG 1\nDATA S[1,1] RI\nBEGIN\n0.017,-0.01\nEND\n"


@pytest.mark.parametrize("name", ["dut.s1p", "source.s1p"])
@pytest.mark.parametrize(
    ("text", "cause"),
    [
        ("!Correction: S11(Off)\n" + GOOD, "correction was off"),
        ("!Correction: S22(Off)\n!S1P File: Measurement: S22:\n" + GOOD, "correction was off"),
        ("# MHz S MA R 50\n0.1 0 0\n6000 0 0\n", "nothing was measured"),
        ("# MHz S RI R 75\n0.1 0 0\n6000 0 0\n", "nothing was measured"),
        ("# s S dB R 50\n0 -34 27\n1 -34 27\n6 -34 27\n", "first column is time"),
        ("! time[s] re:S11 im:S11\n" + GOOD, "first column is time"),
        ("!Data is not renormalized\n" + GOOD, "not normalised"),
        (GOOD + "! Port Impedance124.5 0.1\n", "not normalised"),
    ],
)
def test_it_is_refused_today_and_read_under_the_first_rules(lab, name, text, cause):
    complaint = lab.write(name, text).complaint()
    assert name in complaint and cause in complaint
    load_job(lab.job, FIRST.checks, legacy_readers=FIRST.readers)


def test_a_power_sweep(lab):
    assert "first column is power" in lab.write("dut.s1p", "# dBm S MA R 50\n-10 .1 0\n0 .1 0\n").complaint()


@pytest.mark.parametrize(
    ("line", "off"),
    [
        ("!Freq\tS11:NONE(--)", True),
        ("!Freq S11:SOLT1(OFF)", True),
        ("! Frequency S11: Re/Im [--]", True),
        ("! Cal State: Off", True),
        ("!CORRECTION OFF", True),
        ("! Error correction = disabled", True),
        ("! Uncalibrated data", True),
        ("! S11 uncorrected", True),
        ("! Chưa hiệu chuẩn", True),
        ("!Freq S11:SOLT1(ON) S21:NONE(--)", False),
        ("!Correction: S11(ON U)", False),
        ("!Correction: S11(Offset short)", False),
        ("! Power correction: off", False),
        ("! Calibration: offset shorts", False),
    ],
)
def test_makers_comments(line, off):
    assert says_correction_was_off([line]) is off


def test_only_the_terms_in_use_count(lab):
    head = "!Correction: S11(Full 1 Port(1))\n!S21(Off)\n!S12(Off)\n!S22(Off)\n! Port Impedance 50 0 50 0\n"
    lab.write("dut.s2p", head + "# MHz S MA R 50\n" + ROWS.replace("\n", " 0 0 0 0 0 0\n"))
    new_run(lab.set(recorded__reflection="dut.s2p").job)


def test_a_table_of_zeros_for_the_source(lab):
    lab.write("source.csv", "Frequency (MHz),Reflection\n0.1,0\n6000,0\n").edit("bench.yaml", ".s1p", ".csv")
    assert "'source_reflection: 0'" in lab.complaint()


@pytest.mark.parametrize("name", ["pad.s2p", "adapter.s2p"])
def test_a_two_port_with_no_s22(tmp_path, name):
    rows = "".join(f"{f} .01 0 .03 0 .03 0 0 0\n" for f in (0.1, 6000))
    assert "S22 is zero" in Lab(tmp_path, "full-budget").write(name, "# MHz S MA R 50\n" + rows).complaint()


def test_flawed_rows_refuse_only_a_plan_that_needs_them(lab):
    clean = figures(lab.write("dut.s1p", GOOD).result())
    assert figures(lab.write("dut.s1p", GOOD + "7000 .06 170\n7000 .061 171\n8000 nan nan\n").result()) == clean
    assert "dut.s1p:5" in lab.write("dut.s1p", GOOD + "3000 nan nan\n").complaint()
    assert "two different values" in lab.write("dut.s1p", GOOD + "1000 .05 0\n").complaint()


def test_the_simulator_passes_over_flawed_rows(tmp_path):
    lab = simulated_lab(tmp_path)
    assert lab.write("source.s1p", GOOD + "0.01 nan nan\n9000 nan nan\n").result()["verdict"] == "pass"


@pytest.mark.parametrize(
    ("name", "text"), [("d.cti", CITI), ("d.txt", CITI), ("d.dat", "! a\nBEGIN ACDATA\n"), ("d.ZNX", "\0\1")]
)
def test_other_formats(tmp_path, name, text):
    with pytest.raises(InputError, match=r"\.s1p"):
        refuse_other_vna_format(InputFile(tmp_path / name, name, text.encode()))


def test_citi_under_a_touchstone_name(lab):
    assert "CITI" in lab.write("dut.s1p", CITI).complaint()
