import os
import re
import shutil
from types import SimpleNamespace

import pytest

from harness.bench.session import RfState
from harness.calibration.start import new_run
from harness.plugin.summary import outcome
from harness.words import Words
from tests.support import PYTEST, ROOT, events_of, execute

CACHING = ["-m", "pytest", "-p", "no:hypothesispytest"]


@pytest.fixture
def workspace(tmp_path):
    """With the previous release's cases."""
    return shutil.copytree(ROOT / "tests" / "data" / "workspace-1", tmp_path / "workspace")


@pytest.mark.parametrize("options", [(), ("--assert=plain",), ("-n", "1")])
def test_a_failed_case_prints_its_sentence(lab, workspace, options):
    code, output = lab.set(answers__temperature="32 °C").pytest(*options, cwd=workspace)
    assert code == 1
    assert "\nNhiệt độ: đo được 32 °C, cho phép 20 °C ... 26 °C\nTemperature: measured 32 °C, allowed" in output
    assert "26 °C.\nClause 5: Temperature: measured 32 °C" in output
    assert not re.search(r"Words\(|Room\(|Limit\(|assert ", output)


def test_a_long_sentence_is_whole_and_a_labs_own_test_keeps_pytests_report(lab, workspace):
    own = "import pytest\n@pytest.mark.standards\ndef test_ours(job):\n    assert 1 + 1 == 3, 'ours'\n"
    (workspace / "cases" / "test_ours.py").write_text(own, encoding="utf-8")
    with (workspace / "cases" / "test_4_standards.py").open("a", encoding="utf-8") as case:
        case.write("def test_added(job):\n    assert 2 + 2 == 5, 'added'\n")
    lab.set("bench.yaml", paths__0__standard__certificate__number="N" * 300).set(record__date="2026-12-01")
    output = lab.pytest("-m", "standards", cwd=workspace)[1]
    assert f"\nThe standard's certificate {'N' * 300} is valid until" in output
    assert "assert (1 + 1) == 3" in output
    assert "assert (2 + 2) == 5" in output


@pytest.mark.parametrize("plugin", ["html", "metadata", "python", "setupplan"])
def test_a_needed_plugin_that_is_disabled_is_named(lab, plugin):
    code, output = lab.pytest("-p", f"no:{plugin}")
    assert code == 4
    assert f"Leave out -p no:{plugin}" in output
    assert not lab.reports.exists()


@pytest.mark.parametrize("options", [("--ff",), ("--nf",), ("--ff", "-n", "1")])
def test_the_procedures_order_holds(lab, workspace, options):
    cache = workspace / ".pytest_cache" / "v" / "cache"
    cache.mkdir(parents=True)
    (workspace / "pytest.ini").touch()
    failed = '{"cases/test_9_verdict.py::test_sensor_may_be_certified": true}'
    (cache / "lastfailed").write_text(failed, encoding="utf-8")
    for age, case in enumerate(sorted(workspace.glob("cases/*.py"))):
        os.utime(case, (1e9 + age, 1e9 + age))
    command = [PYTEST[0], *CACHING, "cases/", "--job", lab.job, "--reports", lab.reports, *options]
    code, output = execute(command, cwd=workspace)
    kinds = [event["event"] for event in events_of(lab.only_run)]
    assert (code, kinds[1], kinds[-1]) == (0, "standards", "conclusion"), output


@pytest.mark.parametrize(
    ("stopped", "rf", "said"), [*((True, each, each is RfState.OFF) for each in RfState), (False, RfState.OFF, False)]
)
def test_rf_is_said_to_be_off_only_if_it_was_read_back(lab, stopped, rf, said):
    sitting = SimpleNamespace(folder=lab.folder, session=SimpleNamespace(rf=rf))
    lines = outcome(0, new_run(lab.job).inputs.job, sitting, None, [Words("a", "b")] * stopped, 0)["lines"]
    assert ("  RF đã tắt / RF is off" in lines) == said
