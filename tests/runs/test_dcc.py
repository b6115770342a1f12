import datetime
import re
import sys
from dataclasses import astuple
from types import SimpleNamespace
from xml.etree import ElementTree

import numpy as np
import pytest

from harness.archive.verify import verified
from harness.calibration.start import new_run
from harness.documents import display
from harness.documents.certificate.dcc import certificate_xml
from harness.documents.certificate.issue import Issue
from harness.documents.record import tables
from harness.formats.files import InputFile
from harness.job.data.dcc_terms import NAMESPACES
from harness.job.data.table_keys import TableKeys
from harness.job.data.tables import read_certificate
from harness.journal.events import Amended
from harness.metrology.rounding import rounded
from harness.plugin.summary import outcome
from harness.result.remarks import Remark
from harness.result.result import Result
from harness.words import Words
from tests.support import ROOT, Lab, execute

SCHEMAS = ROOT.parent / "shared" / "dcc"
TYPED = "{{ 7*7 }} & <w:br/>"
AMENDED = Amended(by="B", reason=TYPED, changes=[{"field": "dut.year", "old": None, "new": "2020"}])
ISSUE = Issue("HC-1", TYPED, datetime.date(2026, 3, 3), "HC-0", (AMENDED,), False, TYPED, TYPED, TYPED)
STANDARD = "paths__0__standard__"


@pytest.fixture(scope="module")
def results(tmp_path_factory):
    def run(example, **keys):
        return verified(Lab(tmp_path_factory.mktemp("dcc"), example).set(**keys).run())[1]

    plain = run("recorded", record__customer=TYPED)
    limited = Result(plain.job, plain.events)
    limited.remarks = [Remark(Words("Hạn chế.", "Limited."), for_customer=True, limits_coverage=True)]
    full = run("full-budget", dut__correction="applied", plan__reference_frequency="10 MHz")
    return {"plain": plain, "limited": limited, "full": full, "no phase": run("ea-4-02-s6")}


@pytest.fixture(params=["plain", "limited", "full", "no phase"])
def result(request, results):
    return results[request.param]


def tree(result, issue=ISSUE):
    return ElementTree.fromstring(certificate_xml(result, issue))


def texts(parent, path):
    return [each.text for each in parent.findall(path, NAMESPACES)]


def column(table, term, tag="valueXMLList"):
    return [
        float(x) for text in texts(table, f".//dcc:quantity[@refType='dlvn355_{term}']//si:{tag}") for x in text.split()
    ]


def printed(root, term, scale):
    for table in root.findall(f".//dcc:result[@refType='dlvn355_{term}']", NAMESPACES):
        u = column(table, term, "valueExpandedMUXMLList") or column(table, "expandedUncertainty")
        for f, value, each in zip(column(table, "frequency"), column(table, term), u, strict=True):
            yield display.megahertz(f), *map(display.comma, rounded(value * scale, each * scale))


def test_each_figure_is_the_records(result):
    root = tree(result)
    factors = [row for table in display.factor_tables(result) for row in table.rows]
    for term, scale, rows in (("calibrationFactor", 100, factors), ("swr", 1, display.swr_rows(result))):
        assert list(printed(root, term, scale)) == [(r.frequency.split()[0], r.value, r.uncertainty) for r in rows]
    assert texts(root, ".//dcc:conformityXMLList")[0].split() == ["fail" if r.flagged else "pass" for r in rows]
    said = texts(root, ".//dcc:declaration/dcc:content")
    assert all((remark.text.vi in said) == remark.for_customer for remark in result.remarks)


def test_it_passes_the_schemas(result):
    etree = pytest.importorskip("lxml.etree")
    if not SCHEMAS.is_dir():
        pytest.skip("PTB's schemas are not beside the repository")

    class Local(etree.Resolver):
        def resolve(self, url, _, context):
            return self.resolve_filename(str(SCHEMAS / url.rpartition("/")[2]), context)

    parser = etree.XMLParser(no_network=True)
    parser.resolvers.add(Local())
    schema = etree.XMLSchema(etree.parse(str(SCHEMAS / "dcc.xsd"), parser))
    for issue in (ISSUE, Issue("SPECIMEN", "—", ISSUE.date, specimen=True)):
        schema.assertValid(etree.fromstring(certificate_xml(result, issue)))


def test_users_text_stays_text(results):
    root = tree(results["plain"])
    assert sum((each.text or "").endswith(TYPED) for each in root.iter()) == 7
    assert texts(root, ".//dcc:replacedUniqueIdentifier") == ["HC-0"]
    assert {"VD-STD-7", "S-001", "012345"} <= set(texts(root, ".//dcc:value"))
    assert texts(root, ".//*[@refType='basic_temperature']//si:value") == ["23.4", "23.4"]


def test_no_probability_stands_beside_a_remark_that_denies_it(result):
    xml = certificate_xml(result, ISSUE).decode()
    claimed = not any(remark.limits_coverage for remark in result.remarks)
    assert ("coverageProbability" in xml) == ("coverage is about 95 %" in xml) == claimed


def test_it_reads_back_as_the_csv_does(result, tmp_path):
    xml = InputFile(tmp_path / "c.xml", "c.xml", certificate_xml(result, ISSUE))
    for level, sheet in tables.new_factors(result).items():
        csv = read_certificate(InputFile(tmp_path / "c.csv", "c.csv", tables.as_csv(sheet, simulated=False)))
        read = read_certificate(xml, TableKeys.model_construct(file="", level=level))
        assert (read.level, read.coverage_factor, read.simulated) == (level, 2, False)
        ours, theirs = (
            [t.factors.k, t.factors.expanded_uncertainty, *astuple(t.factors.reflection)] for t in (read, csv)
        )
        np.testing.assert_array_equal(ours, theirs)


def next_job(lab, result, issue=ISSUE, **keys):
    certificate = {"number": "hc-1", "valid_until": str(result.due), "coverage_factor": 2}
    certificate["table"] = {"file": "c.xml", "level": "10 dBm"}
    dut = result.job.dut
    standard = {"model": dut.model, "serial": dut.serial, "linearity": "0.1 %", "certificate": certificate} | keys
    lab.write("c.xml", certificate_xml(result, issue)).set(dut__serial="another")
    return lab.set("bench.yaml", **{STANDARD + key: value for key, value in standard.items()})


@pytest.mark.parametrize("mark", [None, "SPECIMEN", "SIMULATED"])
def test_it_serves_the_next_job_and_keeps_its_mark(lab, results, mark):
    result = Result(results["plain"].job, results["plain"].events)
    result.simulated = mark == "SIMULATED"
    next_job(lab, result, ISSUE._replace(specimen=mark == "SPECIMEN"))
    assert set(re.findall("SPECIMEN|SIMULATED", lab.read("c.xml"))) == {mark} - {None}
    following = verified(lab.run())[1]
    assert (following.verdict, following.simulated) == ("pass", bool(mark))


@pytest.mark.parametrize(
    ("key", "value", "said"),
    [
        ("serial", "12345", "'serial: 012345'"),
        ("model", "OTHER", "'model: EXAMPLE-PS1'"),
        ("certificate__number", "HC-2", "'number: HC-1'"),
        ("certificate__valid_until", "2030-01-01", "'valid_until: 2027-"),
        ("certificate__coverage_factor", "1", "k = 2"),
        ("correction", "applied", "'correction: held'"),
        ("reference_cal_factor", "98 %", "'reference_cal_factor: 100 %'"),
        ("kind", "feedthrough", "terminating sensor"),
        ("linearity", None, "no 'linearity'"),
        ("certificate__table", "c.xml", "levels 1 mW; 10 mW"),
        ("certificate__table__level", "5 mW", "levels 1 mW; 10 mW"),
        ("certificate__table__level", "much", "much"),
        ("certificate__table__sheet", "1", "'sheet' does not apply"),
        ("certificate__table__file", "certificate.csv", "only a digital certificate"),
    ],
)
def test_a_job_that_contradicts_it_is_refused(lab, results, key, value, said):
    assert said in next_job(lab, results["plain"]).set("bench.yaml", **{STANDARD + key: value}).complaint()


def test_what_k_means_must_fit(lab, results):
    complaint = next_job(lab, results["full"]).complaint()
    assert all(each in complaint for each in ("relative to 10 MHz", "'offset: 30 dB'", "'correction: applied'"))
    complaint = next_job(lab, results["full"], correction="applied").set(plan__reference_frequency="10 MHz").complaint()
    assert not any(each in complaint for each in ("relative to", "'correction"))


def test_a_sensor_that_was_calibrated_with_its_attenuator_serves_as_one_unit(lab, results):
    """A DUT that reads as such a standard does gets that standard's factors, apart from the mismatch."""
    unit = results["full"]
    next_job(lab, unit, correction="applied", offset="30 dB", max_power="40 W")
    rows = "".join(f"{f},10,{reading},{reading}\n" for f in (10, 1000) for reading in (0.01, 0.01001))
    lab.write("readings.csv", f"Frequency (MHz),Level (mW),Standard (mW),DUT (mW)\n{rows}")
    lab.write("dut.csv", "Frequency (MHz),Reflection\n10,0.02\n1000,0.02\n").set(recorded__reflection="dut.csv")
    plan = {"frequencies": ["1 GHz"], "levels": ["10 mW"], "reference_frequency": "10 MHz"}
    (found,) = lab.set(plan=plan, dut__offset="30 dB").result()["cal_factors"]
    assert found["k"] / found["mismatch"] == pytest.approx(unit.figures.cal_factors[1e9, 0.01].k)


@pytest.mark.parametrize(
    ("old", "new", "said"),
    [
        (r"(<si:valueXMLList>)0\.\S+ ", r"\1", "8 values, but needs 9"),
        (r"(<si:valueXMLList>)0\.\S+", r"\1NaN", "'NaN' is no valid number"),
        (r"(<si:valueXMLList>)100000\.0", r"\g<1>1e6", "frequencies repeat"),
        (r"\\hertz", r"\\furlong", "The unit is"),
        (r"dlvn355_", "other_", "CSV table"),
        (r"\?>", '?><!DOCTYPE x [<!ENTITY e "text">]>', "no DOCTYPE"),
        (r"</dcc:items>", "", "cannot be read"),
        (r"UTF-8", "nonsense", "cannot be read"),
        (r"<dcc:date>", "<dcc:date>x", "no valid date"),
        pytest.param(r"</dcc:items>", "<a/>" * 200_000, "Too large", id="tags"),
    ],
)
def test_a_damaged_file_is_refused(lab, results, old, new, said):
    complaint = next_job(lab, results["plain"]).write("c.xml", re.sub(old, new, lab.read("c.xml"))).complaint()
    assert said in complaint
    assert "c.xml" in complaint


def test_check_shows_it(lab, results, dlvn355):
    code, output = dlvn355("check", next_job(lab, results["limited"]).job)
    assert (code, "@ 10 mW" in output) == (0, True)
    assert new_run(lab.job).inputs.job.paths[0].standard.certificate.table.level == 0.01


def test_other_jobs_import_no_xml_parser():
    code = "import sys, harness.job.load; sys.exit('defusedxml' in sys.modules)"
    assert execute([sys.executable, "-c", code]) == (0, "")


@pytest.mark.parametrize("encoding", ["utf-16", "utf-16-be", "utf-8-sig"])
def test_it_is_read_when_saved_again_in_another_encoding(lab, results, encoding):
    text = next_job(lab, results["plain"]).read("c.xml")
    assert new_run(lab.write("c.xml", text.encode(encoding)).job)
    assert "no DOCTYPE" in lab.write("c.xml", text.replace("?>", "?><!DOCTYPE x>").encode(encoding)).complaint()


def test_work_before_the_standard_was_calibrated_is_refused(lab, results):
    assert "calibrated only on 2026-03-02" in next_job(lab, results["plain"]).set(record__date="2026-03-01").complaint()
    assert new_run(lab.set(record__date="2026-03-02").job)


def test_a_replaced_certificate_starts_no_run_but_harms_no_stored_one(lab, results, dlvn355, tmp_path):
    first, signed = Lab(tmp_path / "first").run(), ("--approver", "C", "--number")
    first = first.rename(next_job(lab, results["plain"]).folder / "standard")
    assert dlvn355("issue", first, *signed, "HC-1")[0] == 0
    stored = lab.write("c.xml", (first / "certificate.xml").read_bytes()).run()
    assert dlvn355("amend", first, "--by", "B", "--reason", "Sai tên", "record.customer=X")[0] == 0
    assert dlvn355("issue", first, *signed, "HC-2")[0] == 0
    assert verified(stored)[1].verdict == "pass"
    assert "was replaced" in lab.write("c.xml", lab.read("c.xml").encode("utf-16")).complaint()
    (lab.folder / "reports").mkdir()
    first = first.rename(lab.folder / "reports" / "standard")
    assert "was replaced" in lab.complaint()
    first = first.rename(tmp_path / "first" / "reports" / "far")
    assert new_run(lab.job)
    (old,) = (first / "superseded").glob("*.xml")
    table = STANDARD + "certificate__table__file"
    assert "was replaced" in lab.set("bench.yaml", **{table: str(old)}).complaint()
    lab.set("bench.yaml", **{table: str(first / "certificate.xml"), STANDARD + "certificate__number": "HC-2"})
    assert new_run(lab.job)


@pytest.mark.parametrize(("u", "said"), [(0.00855, "0.037 dB (0.86 %)"), (0.0312, "0.14 dB (3.1 %)")])
def test_the_terminal_rounds_u_as_the_papers_do(results, u, said):
    real = results["plain"]
    factors = {real.worst: real.figures.cal_factors[real.worst]._replace(k=1.0, expanded_uncertainty=u)}
    figures = SimpleNamespace(cal_factors=factors)
    result = SimpleNamespace(reasons=[], simulated=False, verdict=real.verdict, worst=real.worst, figures=figures)
    assert said in outcome(0, real.job, None, result, [], 0)["lines"][-1]


def test_live_work_is_dated_today_whatever_the_record_says(results, tmp_path):
    lab = next_job(Lab(tmp_path, "live"), results["plain"]).set(record__date="2026-03-01")
    lab.set("bench.yaml", **{STANDARD + "correction": "held"})
    assert new_run(lab.job)
    assert "only on 2098-03-02" in lab.edit("c.xml", "Date>2026-03-02", "Date>2098-03-02").complaint()
