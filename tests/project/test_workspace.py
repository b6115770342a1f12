import json
import re

import jsonschema
import pytest
import yaml

from harness.errors import InputError
from harness.job.load import json_schema, load_job
from tests.rig import serving, small_lab
from tests.support import DEMO, EXAMPLES, PYTEST, ROOT, contents, execute, record_of, result_of
from tests.warm import COLD

FIXTURES = ROOT / "fixtures"
OWN_CASE = """
def test_own(generator, vna, dut, standard, job):
    assert generator.highest == 20
    assert vna.model == "E5071C"
    assert dut.spec.serial == job.dut.serial
    assert list(standard) == ["direct-low", "direct-high", "amplifier-a", "amplifier-b"]
"""


def test_a_workspace_runs_and_the_record_names_its_changed_cases(tmp_path, dlvn355):
    workspace = tmp_path / "phòng đo"
    assert dlvn355("init", workspace)[0] == 0
    (workspace / "cases" / "test_own.py").write_text(OWN_CASE, encoding="utf-8")
    legacy = {"PYTHONIOENCODING": "cp1252", "LC_ALL": "C", "PYTHONCOERCECLOCALE": "0", "PYTHONUTF8": "0"}
    code, output = execute([*PYTEST, "cases/"], cwd=workspace, **legacy)
    assert code == 0, output
    (folder,) = (workspace / "reports").iterdir()
    assert "differ from the installed release&#39;s: cases/test_own.py." in record_of(folder)


def test_cases_that_assert_nothing_cannot_make_a_pass(lab, tmp_path, dlvn355):
    dlvn355("init", tmp_path / "w")
    for case in (tmp_path / "w" / "cases").iterdir():
        case.write_bytes(case.read_bytes().replace(b"assert ", b"_ = "))
    lab.edit("bench.yaml", "source.s1p", "0.7").pytest(cwd=tmp_path / "w")
    assert result_of(lab.only_run)["verdict"] == "invalid"


def test_a_labs_own_failed_test_holds_back_the_pass_until_it_passes(lab, tmp_path, dlvn355):
    dlvn355("init", tmp_path / "w")
    own = "import os\ndef test_gauge(job):\n assert os.environ['GAUGE'] == 'good'\n"
    (tmp_path / "w" / "cases" / "test_own.py").write_text(own, encoding="utf-8")
    assert lab.pytest(cwd=tmp_path / "w", GAUGE="bad")[0] == 1
    assert result_of(lab.only_run)["verdict"] == "incomplete"
    assert "test_own.py::test_gauge" in record_of(lab.only_run)
    assert lab.resume(cwd=tmp_path / "w", GAUGE="good")[0] == 0
    assert result_of(lab.only_run)["verdict"] == "pass"


def test_init_overwrites_nothing(tmp_path, dlvn355):
    dlvn355("init", tmp_path)
    (tmp_path / "conftest.py").write_bytes(b"mine")
    before = contents(tmp_path)
    (tmp_path / "cases" / "test_9_verdict.py").unlink()
    assert "conftest.py" in dlvn355("init", tmp_path)[1]
    assert contents(tmp_path) == before


def test_another_projects_pytest_is_left_alone(tmp_path):
    test = "import sys\ndef test_alone(pytestconfig):\n assert 'harness' not in sys.modules\n"
    (tmp_path / "test_other.py").write_text(test, encoding="utf-8")
    assert execute(PYTEST, cwd=tmp_path, **COLD)[0] == 0


def test_jobs_that_share_an_instrument_take_turns_on_one_worker(tmp_path):
    answers = yaml.safe_load((EXAMPLES / "recorded" / "job.yaml").read_bytes())["answers"]
    with serving(
        small_lab(tmp_path).set("bench.yaml", hygrometer={"driver": "fluke_1620a", "resource": "room"})
    ) as rig:
        recorded = {
            key: str(EXAMPLES / "recorded" / name)
            for key, name in (("readings", "readings.csv"), ("reflection", "dut.s1p"))
        }
        rig.lab.set(recorded=recorded, answers=answers, record__date="2026-03-02", answers__temperature=None)
        code, output = rig.lab.pytest("--job", rig.lab.job, "-n", "2", "-v")
    assert code == 0, output
    assert len(list(rig.lab.reports.iterdir())) == 2
    assert ("[gw0] [" in output) != ("[gw1] [" in output)


def test_the_shipped_schema_is_current():
    shipped = json.loads((FIXTURES / "job.schema.json").read_bytes())
    assert shipped == json.loads(json.dumps(json_schema())), "run scripts/write_schema.py"


@pytest.mark.parametrize("path", [*FIXTURES.glob("jobs/*.yaml"), *EXAMPLES.glob("*/job.yaml")], ids=str)
def test_the_schema_takes_each_shipped_job_and_no_unknown_key(path):
    job, validator = yaml.load(path.read_bytes(), yaml.BaseLoader), jsonschema.Draft202012Validator(json_schema())
    validator.validate(job)
    job["record"]["custmer"] = "x"
    assert not validator.is_valid(job)


@pytest.mark.parametrize("path", sorted(FIXTURES.glob("sensors/*.yaml")), ids=lambda path: path.stem)
def test_a_profile_loads_or_asks_for_each_missing_figure(lab, path):
    text = "\n".join(line.partition("#")[0] for line in path.read_text(encoding="utf-8").splitlines())
    (model,) = re.findall(r"^models: \[?([^]\n]*)", text, re.M)
    lab.set(dut__sensor=str(path), plan__frequencies=["1 MHz" if "8482A" in model else "50 MHz"])
    lab.set(dut__model=model.replace("ASK", "PS-1"))
    if "ASK" in text:
        complaint = lab.complaint()
        assert (complaint.count("Replace ASK"), complaint.count(f"{path.name}:")) == (1, text.count("ASK"))
    else:
        assert lab.result()["verdict"] == "pass"


@pytest.mark.parametrize("path", sorted(FIXTURES.glob("plans/*.yaml")), ids=lambda path: path.stem)
def test_each_plan_fits_the_demo_bench(tmp_path, path):
    job = yaml.safe_load(DEMO.read_text(encoding="utf-8").replace("../", f"{FIXTURES}/")) | {"plan": str(path)}
    (tmp_path / "job.yaml").write_text(yaml.safe_dump(job), encoding="utf-8")
    assert load_job(tmp_path / "job.yaml").job.plan.frequencies[-1] == 6e9


def test_the_template_lacks_only_its_asks():
    with pytest.raises(InputError) as raised:
        load_job(FIXTURES / "jobs" / "template.yaml")
    assert all("Replace ASK" in fault.message.en for fault in raised.value.faults)
    places = [fault.place for fault in raised.value.faults]
    assert str(raised.value).count("Replace ASK") == len({place.file for place in places})
    assert {str(place) for place in places} <= set(str(raised.value).splitlines())


def test_a_calibration_imports_no_library_of_the_papers_or_the_panel(tmp_path):
    code, output = execute([*PYTEST, "cases/", "--reports", tmp_path, "-s"], PYTHONPROFILEIMPORTTIME="1")
    imported = {line.rpartition("|")[2].strip().partition(".")[0] for line in output.splitlines()}
    assert code == 0 and "xlsxwriter" in imported
    assert not imported & {"docx", "docxtpl", "lxml", "pyhanko", "typst", "flask", "waitress"}
