"""The terms beyond clause 8, and what the papers say of them."""

import csv

import openpyxl
import pytest

from harness.archive.verify import verified
from harness.result.result import Result
from tests.runs.test_documents import pages_of
from tests.support import Lab, record_of, result_of, text_of

SIGNED = ("--approver", "C", "--number", "1")
METERS = ("meter_accuracy", "reference_uncertainty")
KIT = {"name": "Kit #1 <b>", "serial": "007", "certificate": "KIT-9", "valid_until": "2026-03-02"}


@pytest.fixture
def full(tmp_path):
    stated = {f"paths__{n}__standard__{key}": "0.01 %" for key in METERS for n in (0, 1)}
    return Lab(tmp_path, "full-budget").set("bench.yaml", **stated)


@pytest.fixture
def papers(dlvn355):
    """The text of a run's record and certificate."""

    def read(folder):
        code, output = dlvn355("issue", folder, *SIGNED)
        assert code == 0, output
        return text_of(record_of(folder)), " ".join(pages_of(folder / "certificate.pdf"))

    return read


def sheet(folder, name):
    return list(openpyxl.load_workbook(folder / "results.xlsx", data_only=True)[name].values)


def keep_rows(lab, name, wanted):
    head, *rows = lab.read(name).splitlines()
    return lab.write(name, "\n".join([head, *(row for row in rows if wanted(row.split(",")))]))


def test_the_whole_budget_reaches_every_paper(full, papers):
    assert full.pytest("--cross-check", "-k", "not monte_carlo or 10MHz-10mW")[0] == 0
    result, (record, certificate) = result_of(full.only_run), papers(full.only_run)
    for each in result["cal_factors"]:
        assert each["k"] == pytest.approx(
            each["k_standard"] * each["ratio"] * each["mismatch"] * each["adapter_factor"]
        )
    first = result["cal_factors"][0]
    assert [each["raised_to_cmc"] for each in result["cal_factors"]] == [True] + [False] * 8
    low, high = first["monte_carlo_interval"]
    assert (high - low) / 2 == pytest.approx(first["computed_uncertainty"], rel=0.05)
    assert (result["offset_db"], result["adapter"]) == (30, "adapter.s2p")
    assert [each["serial"] for each in result["equipment"]] == ["K-002", "P-003"]
    for text in ("Nominal offset 30 dB", "adapter.s2p", "10 §", "the CMC is stated as U", "VD-KIT-3", "VD-PAD-4"):
        assert (text in record, text in certificate) == (True, True), text
    computed = f"{first['computed_uncertainty'] * 100:.3f}".replace(".", ",")
    for text in ("K Std · R · M · A", computed, "Linearity of the standard", "the interval uses the computed U"):
        assert text in record
    row = sheet(full.only_run, "Cal factors")[1]
    assert row[-5:-2] == pytest.approx((first["adapter_factor"], first["computed_uncertainty"] * 100, True))
    assert "Heating of the pad" in str(sheet(full.only_run, "Budgets")[0])
    assert "VD-PAD-4" in str(sheet(full.only_run, "Summary"))


def test_a_whole_budget_claims_its_coverage(full, papers, dlvn355):
    assert "leaves out" not in dlvn355("check", full.job)[1]
    _, certificate = papers(full.set("bench.yaml", paths__0__standard__drift="1 %").run())
    assert ("about 95 %" in certificate, "leaves out" in certificate) == (True, False)


def _unstated(*keys):
    return lambda lab: lab.set("bench.yaml", **{f"paths__1__standard__{key}": None for key in keys})


@pytest.mark.parametrize(
    ("change", "said"),
    [
        (_unstated("linearity", "certificate__levels"), "U leaves out the standard's non-linearity at 1 W; 30 W"),
        (_unstated("drift"), "U leaves out the standard's drift"),
        (_unstated("pad_power_coefficient"), "U leaves out the heating of the standard's attenuator at 30 W"),
        (lambda lab: keep_rows(lab, "readings.csv", lambda row: row[2] == "1"), "a single connection"),
        (lambda lab: keep_rows(lab, "certificate.csv", lambda row: row[0] != "10"), "a factor of three apart"),
    ],
)
def test_what_u_leaves_out_is_said_everywhere(full, papers, dlvn355, change, said):
    check = " ".join(dlvn355("check", change(full).job)[1].split())
    record, certificate = papers(full.run())
    assert [said in text for text in (check, record, certificate)] == [True] * 3
    assert check.count("leaves out") == 1
    assert "about 95 %" not in certificate


def test_an_unseen_drift_of_the_source_reaches_the_customer(full):
    result = verified(full.run())[1]
    result = Result(result.job, result.events)  # its remarks are not yet made
    result.figures.measurements.drift_unseen.add(result.job.plan.points[0])
    (remark,) = [each for each in result.remarks if "could not be seen" in each.text.en]
    assert remark.for_customer
    assert remark.limits_coverage


def test_few_degrees_of_freedom_withdraw_the_claim(full, papers):
    _, certificate = papers(full.edit("readings.csv", "0.00962777", "0.0105").run())
    assert ("Few degrees" in certificate, "about 95 %" in certificate) == (True, False)


def test_a_stated_zero_is_recorded(lab):
    zeros = {f"paths__0__standard__{key}": "0 %" for key in ("drift", "linearity", *METERS)}
    result = lab.set("bench.yaml", **zeros).result()
    assert {"source": "drift", "u": 0} in result["cal_factors"][0]["budget"]
    assert str(result["remarks"]).count(" as 0 at ") == 4
    assert "leaves out the standard's" not in str(result["remarks"])


def test_a_feedthrough_standard_is_a_named_difference(tmp_path, papers):
    assert all("differs from clause 7.3.2" in text for text in papers(Lab(tmp_path, "feedthrough").run()))


def test_a_relative_plan_defines_k_and_prints_the_absolute_one(lab, papers):
    absolute = [each for each in lab.result()["cal_factors"] if each["frequency_hz"] == 50e6]
    folder = lab.set(plan__reference_frequency="50 MHz").run()
    assert result_of(folder)["absolute_at_reference"] == absolute
    record, certificate = papers(folder)
    for each, level in zip(absolute, ("1 mW", "10 mW"), strict=True):
        shown = f"({each['k'] * 100:.2f} ± {each['expanded_uncertainty'] * 100:.2f}) % at {level}"
        assert (shown in record, shown in certificate) == (True, True)
    assert ("K is relative" in certificate, "K is indicated" in certificate) == (True, False)


def test_a_relative_plan_does_not_hide_an_implausible_k(full, dlvn355):
    code, output = full.set(dut__offset=None, plan__reference_frequency="10 MHz").pytest(
        "-k", "not 6GHz or swr or not plausible"
    )
    assert (code, "test_cal_factor_is_plausible[10MHz-10mW]" in output) == (1, True), output
    assert "usually means a wrong set-up" in str(result_of(full.only_run)["remarks"])


def test_a_standard_that_is_not_linear_at_100_mw(lab):
    keep_rows(lab, "readings.csv", lambda row: False).set(plan={"frequencies": ["50 MHz"], "levels": ["100 mW"]})
    lab.write("readings.csv", lab.read("readings.csv") + "".join(f"\n50,100,{n},97,98" for n in (1, 2, 3)))
    assert "leaves out the standard's non-linearity" in str(lab.result()["remarks"])
    assert "no 'linearity'" in lab.set("bench.yaml", paths__0__standard__certificate__levels=["1 mW"] * 2).complaint()
    (point,) = lab.set("bench.yaml", paths__0__standard__linearity="3 %").result()["cal_factors"]
    assert 0.03 < point["k"] - 0.98 < point["expanded_uncertainty"]


def test_a_pad_that_heats_at_30_w(full):
    truth = full.result()["cal_factors"][2]["k"]
    rows = [row.split(",") for row in full.read("readings.csv").splitlines()]
    for row in (row for row in rows if row[1] == "30000"):
        row[3] = str(float(row[3]) * 0.97)
    point = full.write("readings.csv", "\n".join(map(",".join, rows))).result()["cal_factors"][2]
    assert 0.03 < point["k"] - truth < point["expanded_uncertainty"]


def test_bands_count_only_where_they_hold(lab):
    before = lab.result()
    usual = {"directivity": "0.004", "tracking": "0.003", "source_match": "0.01"}
    after = lab.set(
        "bench.yaml",
        vna__residuals=[usual | {"up_to": "6 GHz", "directivity": "0.02"}, usual | {"up_to": "1 GHz"}],
        paths__0__extra_uncertainties=[
            {"name": "X", "standard_uncertainty": "1 %", "frequencies": ["4 GHz", "6 GHz"], "levels": ["5 mW", "1 W"]}
        ],
        paths__0__cmc=[
            {"expanded_uncertainty": "3 %", "frequencies": ["100 kHz", "1 MHz"]},
            {"expanded_uncertainty": "4 %", "frequencies": ["1 MHz", "1 MHz"]},
        ],
    ).result()
    for old, new in zip(before["swr"], after["swr"], strict=True):
        assert (old == new) == (new["frequency_hz"] <= 1e9)
    for each in after["cal_factors"]:
        frequency = each["frequency_hz"]
        assert ("X" in str(each["budget"])) == (frequency >= 4e9 and each["level_w"] == 0.01)
        floor = {1e5: 0.03, 1e6: 0.04}.get(frequency, 0) * each["k"]
        assert each["expanded_uncertainty"] == pytest.approx(floor or each["computed_uncertainty"])


def test_the_verdict_uses_the_cmc(lab):
    assert lab.set("bench.yaml", paths__0__cmc="12 %").result()["verdict"] == "invalid"


def test_a_certificates_level_column_is_used_or_refused(lab):
    head, *rows = lab.read("certificate.csv").splitlines()
    lab.write("certificate.csv", "\n".join([f"{head},Level (mW)", *(f"{row},1" for row in rows), ""]))
    assert "no 'linearity'" in lab.complaint()
    for each in lab.set("bench.yaml", paths__0__standard__linearity="1 %").result()["cal_factors"]:
        assert ("linearity" in str(each["budget"])) == (each["level_w"] == 0.01)
    assert "lies outside" in lab.set("bench.yaml", paths__0__standard__certificate__levels=["2 mW", "5 mW"]).complaint()
    assert "several levels" in lab.edit("certificate.csv", f"{rows[0]},1", f"{rows[0]},10").complaint()


@pytest.mark.parametrize(
    ("change", "verdict"),
    [
        ({"paths__0__standard__linearity": "6 %"}, "invalid"),
        ({"paths__0__standard__drift": "6 %"}, "invalid"),
        ({"paths__1__standard__pad_power_coefficient": "0.0003 dB/dB/W"}, "invalid"),
        ({"equipment": [KIT]}, "pass"),
        ({"equipment": [KIT | {"valid_until": "2026-03-01"}]}, "invalid"),
        ({"paths__1__equipment": [KIT | {"valid_until": "2026-03-01"}]}, "invalid"),
    ],
)
def test_clause_4_judges_the_whole_system(full, dlvn355, change, verdict):
    result = full.set("bench.yaml", **change).result()
    assert (result["verdict"], result["clauses"]["4"]) == (verdict, verdict == "pass")
    assert ("clause 4 will fail" in dlvn355("check", full.job)[1]) == (verdict == "invalid")


def test_only_equipment_in_use_counts_and_its_name_stays_text(full, papers):
    full.set("bench.yaml", equipment=[KIT], paths__0__equipment=[KIT], paths__1__equipment__0__valid_until="2020-01-01")
    folder = full.set(plan__levels=["10 mW"]).run()
    assert [each["serial"] for each in result_of(folder)["equipment"]] == ["007"]
    assert all(KIT["name"] in text for text in papers(folder))


def test_a_dut_that_was_read_at_another_level_than_the_standard(tmp_path):
    lab = Lab(tmp_path, "full-budget")
    head, *rows = (line.split(",") for line in lab.read("readings.csv").splitlines())
    for row in (row for row in rows if row[1] == "30000"):
        row[4], row[6] = (str(float(row[column]) / 30) for column in (4, 6))
    assert (
        "monitor columns differ by 14.8 dB"
        in lab.write("readings.csv", "\n".join(map(",".join, [head, *rows]))).complaint()
    )


def test_a_line_that_holds_only_at_the_reference_is_named(lab):
    line = {"name": "x", "standard_uncertainty": "3 %", "frequencies": ["1 GHz", "1 GHz"]}
    lab.set(plan__reference_frequency="1 GHz").set("bench.yaml", paths__0__extra_uncertainties=[line])
    assert "are larger, at the reference frequency" in str(lab.result()["remarks"])


def test_copied_readings_and_equipment_with_no_certificate_are_named(lab):
    head, *rows = (line.split(",") for line in lab.read("readings.csv").splitlines())
    lab.write("readings.csv", "\n".join(map(",".join, [head, *([*row[:4], row[3]] for row in rows)])))
    remarks = str(lab.set("bench.yaml", equipment=[{"name": "VNA", "valid_until": "2099-01-01"}]).result()["remarks"])
    assert "as when readings are copied" in remarks
    assert "No certificate is named for: VNA" in remarks


def test_a_feedthrough_serves_at_its_tables_own_level(tmp_path):
    lab = Lab(tmp_path, "feedthrough").set(plan__levels=["1 mW"])
    head, *rows = lab.read("certificate.csv").splitlines()
    assert (
        lab.write("certificate.csv", "\n".join([f"{head},Level (mW)", *(f"{row},1" for row in rows)])).result()[
            "verdict"
        ]
        == "pass"
    )


def test_the_workbook_holds_each_raw_row_of_the_tables(lab):
    folder = lab.run()
    book = openpyxl.load_workbook(folder / "results.xlsx", read_only=True)  # this mode trusts a sheet's stated size
    for name in ("Readings", "Reflection"):
        heads, *lines = csv.reader((folder / f"{name.lower()}.csv").read_text(encoding="utf-8-sig").splitlines())
        top, *rows = book[name].values
        assert [head.split(" / ")[1] for head in top] == heads and len(rows) == len(lines) > 0
        for row, line in zip(rows, lines, strict=True):
            assert list(row) == pytest.approx([float(cell) if cell else None for cell in line], rel=1e-14)
    book.close()
