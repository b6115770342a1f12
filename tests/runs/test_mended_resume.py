import pytest

from harness.archive.verify import verified
from harness.calibration.sitting import Sitting
from harness.calibration.start import new_run, resumed_run
from harness.errors import InputError, Refusal
from harness.result.selection import Selection
from tests.rig import small_lab
from tests.support import QuietDesk, contents, events_of


def sit(start, reports=None):
    sitting = Sitting(start, Selection.everything(start.inputs.job), QuietDesk(), reports)
    sitting.finish()
    return sitting.folder


@pytest.fixture
def begun(tmp_path):
    lab = small_lab(tmp_path)
    sit(new_run(lab.job), lab.reports)
    return lab


def test_mends_are_journalled_and_outlast_their_sitting(begun):
    folder, inputs = begun.only_run, contents(begun.only_run / "inputs")
    assert resumed_run(folder, begun.job).mended is None
    begun.set("bench.yaml", paths__0__gain="-2 dB")
    start = resumed_run(folder, begun.job)
    assert start.mended.changes == [{"key": "bench.paths[0].gain", "old": -3, "new": -2}]
    assert start.inputs.job.paths[0].gain == start.inputs.job.path_of[50e6, 0.01].gain == -2
    sit(start)
    begun.set("bench.yaml", paths__0__settling="1 ms", visa_library="@ivi", vna__resource="new")
    sit(resumed_run(folder, begun.set(dut__meter__timeout="5 s").job))
    assert {change["key"] for change in events_of(folder, "mended")[1]["changes"]} == {
        "bench.paths[0].settling",
        "bench.visa_library",
        "bench.vna.resource",
        "dut.meter.timeout",
    }
    plain = resumed_run(folder)
    job = plain.inputs.job
    assert (plain.mended, job.paths[0].gain, job.bench.vna.resource, job.dut.meter.timeout) == (None, -2, "new", 5)
    assert contents(folder / "inputs") == inputs


def test_every_other_change_is_named(begun):
    before = contents(begun.reports)
    begun.set(plan__readings=4, dut__serial="9", record__customer="X", answers={"intact": "yes"})
    begun.set("bench.yaml", paths__0__gain_spread="20 dB", paths__0__gain="-2 dB")
    begun.write("certificate.csv", begun.read("certificate.csv") + "\n")
    with pytest.raises(InputError) as raised:
        resumed_run(begun.only_run, begun.job)
    message = str(raised.value)
    for key in ("plan.readings", "dut.serial", "answers", "bench.paths[0].gain_spread"):
        assert f"'{key}' differs" in message
    assert "'bench.paths[0].standard.certificate.table' differs" in message
    assert "dlvn355 amend" in message
    assert len(raised.value.faults) == 6
    assert contents(begun.reports) == before


def test_the_given_job_must_pass_the_preflight(begun):
    with pytest.raises(InputError, match="needs 'gain'"):
        resumed_run(begun.only_run, begun.set("bench.yaml", paths__0__gain=None).job)


def test_a_finished_run_takes_no_mend(lab):
    folder = lab.run()
    with pytest.raises(Refusal, match="already finished"):
        resumed_run(folder, lab.set("bench.yaml", paths__0__gain="1 dB").job, only_cross_check=True)


def test_from_the_command_line(begun):
    begun.set("bench.yaml", paths__0__gain="-2 dB")
    code, output = begun.resume("--job", begun.job, "--job", begun.job)
    assert code == 4
    assert "one --job" in output
    code, output = begun.resume("--job", begun.job)
    assert code == 0, output
    assert len(events_of(begun.only_run, "mended")) == 1
    assert verified(begun.only_run)[1].verdict == "pass"
