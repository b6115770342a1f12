"""Plans in parts on a bench of several bands, from the first question to the exported tables."""

import json
import math
import shutil

import pytest
import yaml

from harness.calibration.duration import effort
from harness.calibration.start import new_run
from tests.rig import Person, serving
from tests.support import EXAMPLES, Lab, events_of, figures, record_of, result_of, simulated_lab

BANDED = EXAMPLES / "banded"
QUIET = {"noise": "0.002 %", "errors": "no"}
UNIT = {"serial": "S-030", "offset": "30 dB", "max_power": "40 W"}


def by_point(result):
    return {(each["frequency_hz"], each["level_w"]): each for each in result["cal_factors"]}


def banded(folder):
    return Lab(folder, BANDED)


def real_bench(folder, *parts, **simulation):
    lab = simulated_lab(folder, "real-bench", **(QUIET | simulation))
    plan = [{"frequencies": frequencies, "levels": levels} for frequencies, levels in parts]
    return lab.set(plan__parts=plan, plan__readings=2, plan__sweeps=1) if parts else lab


def with_a_unit(lab):
    """Amplifier B's standard becomes one that was certified together with its attenuator."""
    bench = yaml.safe_load(lab.read("bench.yaml"))
    standard = bench["paths"][3]["standard"]
    del standard["pad"]
    standard |= UNIT
    return lab.write("bench.yaml", yaml.safe_dump(bench))


def as_recorded(lab, run):
    recorded = {"readings": str(run / "readings.csv"), "reflection": str(run / "reflection.csv")}
    answers = yaml.safe_load((BANDED / "job.yaml").read_bytes())["answers"]
    return lab.set(simulation=None, record__date="2026-03-02", recorded=recorded, answers=answers).result()


class Scribe(Person):
    """Keeps the words of each question."""

    def __init__(self, simulator):
        super().__init__(simulator)
        self.lines = []

    def ask(self, question, text, facts):
        self.lines.append((question, text.en))
        return super().ask(question, text, facts)


@pytest.fixture(scope="module")
def recorded(tmp_path_factory):
    lab = banded(tmp_path_factory.mktemp("banded"))
    return lab.run()


def test_the_recorded_example_gives_its_expected_result(recorded):
    found, expected = result_of(recorded), json.loads((BANDED / "expected.json").read_bytes())
    assert found["verdict"] == "pass"
    assert [each["swr"] for each in found["swr"]] == pytest.approx([each["swr"] for each in expected["swr"]], rel=1e-6)
    for key in ("k", "expanded_uncertainty"):
        values = {point: each[key] for point, each in by_point(found).items()}
        assert values == pytest.approx({point: each[key] for point, each in by_point(expected).items()}, rel=1e-6)


def test_each_level_has_a_table_of_its_own_frequencies(recorded):
    tables = {path.name: path.read_text().splitlines()[1:] for path in recorded.glob("factors*.csv")}
    assert sorted(sorted(float(row.split(",")[0]) for row in rows) for rows in tables.values()) == [
        [1, 1000, 6000],
        [300, 4000],
        [1000],
    ]


def test_a_relative_factor_across_paths_is_the_quotient_with_the_lines_of_both(tmp_path, recorded):
    parts = [{"frequencies": ["1 MHz", "6 GHz"], "levels": ["10 mW"]}]
    relative = by_point(banded(tmp_path).set(plan={"parts": parts, "reference_frequency": "1 GHz"}).result())
    absolute = by_point(result_of(recorded))
    point, reference = absolute[6e9, 0.01], absolute[1e9, 0.01]
    k = point["k"] / reference["k"]
    u = k * math.hypot(*(each["expanded_uncertainty"] / each["k"] for each in (point, reference)))
    assert (relative[6e9, 0.01]["k"], relative[6e9, 0.01]["expanded_uncertainty"]) == pytest.approx((k, u), rel=1e-9)


def test_clause_4_judges_each_standard_only_where_it_serves(tmp_path):
    lab = banded(tmp_path)
    head, *rows = lab.read("high.csv").splitlines()

    def poor_at(megahertz):
        cells = [row.split(",") for row in rows]
        assert any(row[0] == megahertz for row in cells)
        lines = [",".join([*row[:2], "9" if row[0] == megahertz else row[2], *row[3:]]) for row in cells]
        lab.reports = lab.reports.with_name(megahertz)  # two tables under one number would be taken for a slip
        return lab.write("high.csv", "\n".join([head, *lines])).result()["verdict"]

    assert (poor_at("1000"), poor_at("6000")) == ("pass", "invalid")


def test_the_paths_cover_table_2_only_together(tmp_path, recorded):
    assert "covers the plan, but less" in record_of(recorded)
    lab = (
        banded(tmp_path).edit("bench.yaml", "[1 GHz, 6 GHz]", "[1 GHz, 18 GHz]").edit("bench.yaml", "10 MHz", "100 kHz")
    )
    for name in ("high.csv", "unit.csv"):
        last = lab.read(name).splitlines()[-1]
        if not last.startswith("18000"):
            lab.write(name, f"{lab.read(name)}18000,{last.partition(',')[2]}\n")
    assert "covers the plan, but less" not in record_of(lab.run())


def test_check_says_which_path_serves_which_points(dlvn355):
    code, output = dlvn355("check", EXAMPLES / "real-bench" / "job.yaml")
    assert code == 0
    for line in ("10 mW @ 4 GHz; 6 GHz (direct-high", "1 W; 10 W @ 1 GHz (amplifier-a", "30 W @ 6 GHz (amplifier-b"):
        assert line in output


@pytest.mark.thorough
def test_the_real_bench_passes_with_few_cable_moves(tmp_path):
    lab = real_bench(tmp_path)
    with serving(lab) as rig:
        rig.person = Scribe(rig.simulator)
        run = rig.run().folder
    result, lines = result_of(run), rig.person.lines
    assert (result["verdict"], len(result["cal_factors"]), len(result["swr"])) == ("pass", 11, 6)
    assert all(rig.holds_the_truth(result))
    assert (rig.overdriven(), rig.overdriven_amplifiers(), rig.person.asked_with_rf_on) == ([], [], [])
    names = ["direct-low", "amplifier-a", "amplifier-b", "direct-high"]
    assert [[name for name in names if name in text] for id_, text in lines if id_ == "path"] == [[n] for n in names]
    first, second = (text for question, text in lines if question.endswith(".meter"))
    assert ("S-002" in first, "S-001" in second) == (True, True)
    matings = [id_ for id_, _ in lines if id_.startswith("connect.") and not id_.endswith(".meter")]
    assert len(matings) == effort(new_run(lab.job).inputs.job).matings
    assert figures(as_recorded(lab, run)) == pytest.approx(figures(result), rel=1e-12)


def test_a_relative_plan_measures_each_point_on_its_own_path(tmp_path):
    lab = real_bench(tmp_path, (["10 MHz", "6 GHz"], ["10 mW"])).set(plan__reference_frequency="50 MHz")
    with serving(lab) as rig:
        run = rig.run().folder
    measured = [each["frequency_hz"] for each in events_of(run, "point") if each["sensor"] == "dut"]
    assert sorted(measured) == [1e7, 1e7, 5e7, 5e7, 6e9, 6e9]
    truth = rig.world.dut.true_k
    for (frequency, _), each in by_point(result_of(run)).items():
        assert abs(each["k"] - truth(frequency) / truth(5e7)) < each["expanded_uncertainty"] / 2


def test_a_standard_that_was_certified_with_its_attenuator(tmp_path):
    lab = with_a_unit(real_bench(tmp_path, (["6 GHz"], ["1 W", "30 W"])))
    with serving(lab) as rig:
        rig.person = Scribe(rig.simulator)
        run = rig.run().folder
    result = result_of(run)
    assert (result["verdict"], rig.overdriven(), rig.holds_the_truth(result)) == ("pass", [], [True, True])
    assert rig.world.peak_at_port[6e9] == pytest.approx(30, rel=0.06)
    first, second = (text for question, text in rig.person.lines if question == "connect.standard.test")
    assert ("REFIT its own 30 dB attenuator" in first, "ITS OWN ATTENUATOR" in second) == (True, True)
    assert figures(as_recorded(lab, run)) == pytest.approx(figures(result), rel=1e-12)


@pytest.mark.parametrize("monitor", [True, False])
def test_such_a_standard_survives_without_its_attenuator(tmp_path, monitor):
    lab = with_a_unit(real_bench(tmp_path, (["6 GHz"], ["30 W"]), faults=[{"kind": "no_pad"}]))
    with serving(lab if monitor else lab.set("bench.yaml", paths__3__monitor=None)) as rig:
        sitting = rig.run()
    assert (bool(sitting.stop), result_of(sitting.folder)["verdict"]) == (True, "incomplete")
    assert 0 < rig.world.sensors["S-030"].peak_power < 40e-3


def test_a_feedthrough_standard_may_have_an_offset(tmp_path):
    lab = simulated_lab(tmp_path, "feedthrough", **QUIET).set(plan__connections=2, plan__readings=2)
    with serving(lab.set("bench.yaml", paths__0__standard__offset="20 dB")) as rig:
        sitting = rig.run()
    assert sitting.stop is None
    assert all(rig.holds_the_truth(result_of(sitting.folder)))


@pytest.mark.thorough
def test_a_run_is_selected_by_level_and_resumed_on_a_mended_bench(tmp_path, dlvn355):
    lab = real_bench(tmp_path, (["50 MHz", "6 GHz"], ["10 mW"]), (["6 GHz"], ["30 W"]))
    code, output = lab.pytest("-m", "cal_factor", "-k", "30W")
    assert list(by_point(result_of(lab.only_run))) == [(6e9, 30)], output
    lab.edit("bench.yaml", "max_drive: -5 dBm", "max_drive: -6 dBm").edit("bench.yaml", "Amplifier B,", "The new B,")
    code, output = lab.resume("--job", lab.job)
    assert (code, result_of(lab.only_run)["verdict"]) == (0, "pass"), output
    assert [each["path"] for each in events_of(lab.only_run, "connection")].count("amplifier-b") == 2
    assert dlvn355("verify", lab.only_run)[0] == 0


def test_history_compares_the_points_that_two_plans_share(tmp_path, recorded, dlvn355):
    lab = banded(tmp_path).set(record__date="2026-09-02", plan={"frequencies": ["4 GHz"], "levels": ["30 W"]})
    shutil.copytree(recorded, lab.reports / recorded.name)
    lab.run()
    code, output = dlvn355("history", "030030", "--reports", lab.reports)
    (row,) = (line.split() for line in output.splitlines() if line.startswith("2026-03-02  2026-09-02"))
    assert (code, row[2:6], row[-1]) == (0, ["4", "GHz", "30", "W"], "+0.00")


@pytest.mark.parametrize("frequency", ["1 MHz", "6 GHz"])
@pytest.mark.parametrize(("noise", "verdict"), [(8, "invalid"), (0, "fail")])
def test_noise_at_the_reference_is_no_fault_of_the_dut(tmp_path, frequency, noise, verdict):
    rows = [f"{f},10,{n},9.9,9.8,\n" for f in (1, 6000) for n in (1, 2)]
    rows += [f"1000,10,{n},9.9,{dut},{noise}\n" for n, dut in ((1, 9), (2, 10.6))]
    heads = "Frequency (MHz),Level (mW),Connection,Standard (mW),DUT (mW),Noise line (%)\n"
    lab = banded(tmp_path).write("readings.csv", heads + "".join(rows))
    plan = {"frequencies": [frequency], "levels": ["10 mW"], "reference_frequency": "1 GHz"}
    assert lab.set(plan=plan).result()["verdict"] == verdict
