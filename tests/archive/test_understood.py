"""A run rests on its tables as they were understood, whatever becomes of the readers."""

import dataclasses
import json
import shutil

import numpy as np
import pytest

from harness.archive import understood
from harness.archive.folder import open_run
from harness.calibration.start import resumed_run
from harness.errors import Fault, InputError, Place, Refusal
from harness.formats.files import InputFile
from harness.job.data import networks, stored_form, tables
from harness.job.data.dcc_table import levels_in
from harness.job.data.table_keys import TableKeys
from harness.job.load import load_job
from harness.words import Words
from tests.support import EXAMPLES, ROOT, Lab, calibrate, events_of, figures, result_of

CERTIFICATE = "understood/certificate.csv.certificate.json"


@pytest.fixture(scope="module")
def finished(tmp_path_factory):
    return Lab(tmp_path_factory.mktemp("understood")).run()


@pytest.fixture
def run(finished, tmp_path):
    return shutil.copytree(finished, tmp_path / "reports" / "run")


def break_readers(monkeypatch, error=None):
    def refuse(*_):
        raise error or InputError([Fault(Place("a table"), Words("không", "never again"))])

    monkeypatch.setattr(tables, "table_in", refuse)
    monkeypatch.setattr(networks, "read_touchstone", refuse)


def spelt_out(value):
    """Each field, to its last bit, so that one which is not stored shows."""
    if dataclasses.is_dataclass(value) and not isinstance(value, InputFile):
        return type(value), {each.name: spelt_out(getattr(value, each.name)) for each in dataclasses.fields(value)}
    if isinstance(value, dict):
        return [(key, spelt_out(each)) for key, each in value.items()]
    if isinstance(value, np.ndarray):
        return repr(value.tolist())
    if isinstance(value, list | tuple):
        return type(value), list(map(spelt_out, value))
    return value


def assert_comes_back(held):
    assert spelt_out(stored_form.from_bytes(held.file, stored_form.as_bytes(held))) == spelt_out(held)


@pytest.mark.parametrize("job", sorted(EXAMPLES.glob("*/job.yaml")), ids=lambda job: job.parent.name)
def test_each_examples_tables_come_back_exactly(job):
    data = [each for each in load_job(job, ()).data if not isinstance(each.held, InputFile)]
    assert data
    for each in data:
        assert each.reader in understood.ROLES
        assert_comes_back(each.held)


@pytest.mark.parametrize(
    ("reader", "name", "text"),
    [
        (tables.read_dut_reflection, "r.csv", "Frequency (GHz),Reflection,Phase (deg)\n1,0.1,\n1,0.11,\n2,NaN,3\n"),
        (tables.read_dut_reflection, "r.s1p", "! Correction: Off\n# GHz S RI R 50\n1 0 0\n2 nan nan\n3 0 0\n"),
        (networks.read_two_port, "a.s2p", "# GHz S RI R 50\n1 0 0 .5 .1 .5 .1 0 0\n2 nan 0 .5 .1 .5 .1 0 0\n"),
        (
            tables.read_readings,
            "p.csv",
            "Frequency (GHz),Standard (mW),DUT (mW),Standard monitor (mW),DUT monitor (mW),Source drift (%)\n"
            "1,1.001,0.98,0.1,0.1001,0.02\n1,1.002,0.981,0.1,0.1002,0.02\n",
        ),
    ],
)
def test_flaws_unknown_phases_and_monitors_come_back(tmp_path, reader, name, text):
    assert_comes_back(reader(InputFile(tmp_path / name, name, text.encode())))


def test_a_digital_certificate_comes_back():
    path = ROOT / "tests" / "data" / "format-2" / "issued" / "certificate.xml"
    file = InputFile(path, path.name, path.read_bytes())
    held = tables.read_certificate(file, TableKeys.model_construct(file="", level=levels_in(file)[0]))
    assert held.certified
    assert_comes_back(held)


def test_the_stored_form_is_as_documented(tmp_path):
    text = b"Frequency (MHz),Cal factor (%),Uncertainty (%),Reflection\n50,99.5,1.25,0.02\n"
    data = json.loads(stored_form.as_bytes(tables.read_certificate(InputFile(tmp_path / "c.csv", "c.csv", text))))
    assert (data["frequency_hz"], data["k"], data["expanded_uncertainty"]) == ([50e6], [0.995], [0.0125])
    assert data["reflection"] == {"magnitude": [0.02], "phase_rad": [None]}


@pytest.mark.parametrize(("error", "said"), [(None, "never again"), (KeyError(), "cannot be read (KeyError)")])
def test_a_broken_reader_costs_only_a_warning(run, dlvn355, monkeypatch, error, said):
    before = result_of(run)
    code, output = dlvn355("verify", run)
    assert (code, "WARNING" in output) == (0, False)
    break_readers(monkeypatch, error)
    (run / "result.json").unlink()
    assert dlvn355("rebuild", run)[0] == 0
    assert dlvn355("amend", run, "--by", "B", "--reason", "R", "record.customer=X")[0] == 0
    assert error or dlvn355("issue", run, "--specimen")[0] == 0
    code, output = dlvn355("verify", run)
    assert (code, "WARNING" in output, said in output) == (0, True, True)
    assert figures(result_of(run)) == figures(before)


@pytest.mark.parametrize(("factor", "warns"), [(1.01, True), (1 + 2e-16, False)])
def test_a_reader_that_finds_other_numbers(run, dlvn355, monkeypatch, factor, warns):
    factors_of = tables.factors_of
    monkeypatch.setattr(tables, "factors_of", lambda *given: factors_of(*given) * factor)
    code, output = dlvn355("verify", run)
    assert (code, "certificate.csv would be understood otherwise" in output) == (0, warns)


@pytest.mark.parametrize("harm", [lambda path: path.write_bytes(path.read_bytes() + b" "), lambda path: path.unlink()])
def test_a_changed_understanding_is_a_changed_input(run, dlvn355, harm):
    harm(run / CERTIFICATE)
    for command in ("verify", "rebuild"):
        code, output = dlvn355(command, run)
        assert (code != 0, CERTIFICATE in output, "backup" in output) == (True, True, True)
    (run / "SHA256SUMS").unlink()
    with pytest.raises(Refusal, match="was altered"):
        open_run(run)


def test_a_run_is_resumed_with_no_reader(tmp_path, monkeypatch):
    lab = Lab(tmp_path)
    folder = lab.run()
    before, journal = result_of(folder), folder / "journal.jsonl"
    journal.write_bytes(journal.read_bytes().splitlines(keepends=True)[0])
    (folder / "SHA256SUMS").unlink()
    break_readers(monkeypatch)
    assert resumed_run(folder, lab.job).mended is None
    assert figures(result_of(calibrate(folder).folder)) == figures(before)
    assert [bool(each.get("understood")) for each in events_of(folder, "start")] == [True, False]


def test_an_old_run_stores_its_tables_when_it_is_resumed(tmp_path, dlvn355, monkeypatch):
    folder = shutil.copytree(ROOT / "tests" / "data" / "format-2" / "failed", tmp_path / "run")
    journal = folder / "journal.jsonl"
    journal.write_bytes(journal.read_bytes().splitlines(keepends=True)[0])
    (folder / "SHA256SUMS").unlink()
    calibrate(folder)
    assert [bool(each.get("understood")) for each in events_of(folder, "start")] == [False, True]
    break_readers(monkeypatch)
    assert dlvn355("verify", folder)[0] == 0


def test_one_file_that_is_read_in_two_ways(tmp_path, dlvn355):
    lab = Lab(tmp_path).write("both.csv", "Frequency (MHz),Reflection,Reflection\n0.1,0.01,0.03\n6000,0.01,0.03\n")
    lab.set(recorded__reflection={"file": "both.csv", "columns": {"B": "ignore"}})
    lab.set("bench.yaml", paths__0__source_reflection={"file": "both.csv", "columns": {"C": "ignore"}})
    job = open_run(lab.run()).inputs.job
    assert job.recorded_reflection.curve.magnitudes.tolist() == [0.03, 0.03]
    assert job.paths[0].source_reflection.curve.magnitudes.tolist() == [0.01, 0.01]
