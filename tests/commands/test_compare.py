"""The run's own figures are those of the example's expected.json."""

import json
import math
import re

import pytest

from tests.support import EXAMPLES, Lab, contents

EXPECTED = json.loads((EXAMPLES / "recorded" / "expected.json").read_bytes())["cal_factors"]
HEAD = "Frequency (MHz),Cal factor (%),Uncertainty (%)"


@pytest.fixture(scope="module")
def run(tmp_path_factory):
    return Lab(tmp_path_factory.mktemp("absolute")).run()


@pytest.fixture(scope="module")
def relative(tmp_path_factory):
    return Lab(tmp_path_factory.mktemp("relative")).set(plan__reference_frequency="50 MHz").run()


@pytest.fixture
def compare(dlvn355, tmp_path):
    def with_table(run, *rows, head=HEAD, options=()):
        (table := tmp_path / "other.csv").write_text("\n".join([head, *rows]), encoding="utf-8")
        code, output = dlvn355("compare", run, table, *options)
        return code, [float(en) for en in re.findall(r"([+-]\d+\.\d\d)(?: !)? *$", output, re.MULTILINE)], output

    return with_table


def row(point, en, u=0.006, k=2):
    """The other certificate's row that gives this En."""
    other = point["k"] - en * math.hypot(point["expanded_uncertainty"], u)
    return f"{point['frequency_hz'] / 1e6},{other * 100:.6f},{u * 100 * k / 2},{point['level_w'] * 1e3}"


LEVELLED = f"{HEAD},Level (mW)"


@pytest.mark.parametrize(("en", "code"), [(0.5, 0), (0.999, 0), (1.001, 1), (-1.3, 1)])
def test_en_and_the_exit_code(run, compare, en, code):
    before = contents(run)
    found, errors, output = compare(run, row(EXPECTED[0], 0.25), row(EXPECTED[-1], en), head=LEVELLED)
    assert (found, errors) == (code, [0.25, round(en, 2)])
    assert (f"does not list: {len(EXPECTED) - 2}" in output, contents(run)) == (True, before)
    (page,) = run.parent.glob("compare-*.html")
    assert page.read_text(encoding="utf-8").count("<svg") == 2


@pytest.mark.parametrize(
    ("head", "options"), [(LEVELLED, ("--coverage-factor", "1")), (LEVELLED.replace("ty (%)", "ty k=1 (%)"), ())]
)
def test_the_other_u_is_brought_to_k_2(run, compare, head, options):
    assert compare(run, row(EXPECTED[0], 0.9, k=1), head=head, options=options)[:2] == (0, [0.9])


def test_a_table_with_no_level_or_another_meets_every_level(run, compare):
    levels = sum(each["frequency_hz"] == 1e9 for each in EXPECTED)
    assert len(compare(run, "1000,98,1")[1]) == levels
    _, errors, output = compare(run, "1000,98,1,77", head=LEVELLED)
    assert (len(errors), "another level" in output) == (levels, True)


@pytest.mark.parametrize(
    ("rows", "head", "options", "said"),
    [
        (["999,98,1", "1001,98,1"], HEAD, (), "nothing is interpolated"),
        (["50,100,0", "1000,98,1"], HEAD, (), "relative to 50 MHz"),
        (["1000,98,1", "1000,97,1"], HEAD, (), "Two different values"),
        (["1000,98,1"], HEAD.replace("ty (%)", "ty k=2 (%)"), ("--coverage-factor", "1"), "states a coverage factor"),
        (["1000,98,1"], HEAD, ("--coverage-factor", "0"), "from 1 to 5"),
        (["1000,-0.1,1"], HEAD.replace("or (%)", "or (dB)"), (), "--factor-in-db"),
        (["50,98,1", "1000,NaN,1"], HEAD, (), "lacks K or U"),
        (["50,98,0", "1000,97,0"], HEAD, (), "Several frequencies"),
        (["1000,98"], "Frequency (MHz),Cal factor (%)", (), "Uncertainty"),
    ],
)
def test_what_cannot_be_compared(run, compare, rows, head, options, said):
    code, _, output = compare(run, *rows, head=head, options=options)
    assert (code, said in output) == (4, True), output


def test_a_relative_run_meets_only_a_table_with_its_reference(relative, compare):
    assert compare(relative, "50,100,0", "1000,99,3")[0] == 0
    assert compare(relative, "50,90,0", "1000,89.1,2.7")[1] == compare(relative, "50,100,0", "1000,99,3")[1]
    assert compare(relative, "50,100,1", "1000,99,3")[0] == compare(relative, "50,99,1", "1000,100,0")[0] == 4


@pytest.mark.thorough
def test_a_digital_certificate_must_be_of_the_same_sensor(run, dlvn355, tmp_path):
    other = Lab(tmp_path).run()
    assert dlvn355("issue", other, "--number", "1", "--approver", "C")[0] == 0
    code, output = dlvn355("compare", run, other / "certificate.xml")
    assert (code, f"all {len(EXPECTED)} points" in output) == (0, True), output
    stranger = Lab(tmp_path / "stranger").set(dut__serial="777").run()
    assert "'serial' is 777" in dlvn355("compare", stranger, other / "certificate.xml")[1]
