"""The demo: two standards, two amplifiers and a plan in parts, from the hidden truth to each paper."""

import re
from xml.etree import ElementTree

import docx
import openpyxl
import pytest

from harness.documents.standards import points_on
from harness.job.data.dcc_terms import NAMESPACES
from harness.job.load import load_job
from tests.runs.test_documents import assert_in_order, pages_of, shown
from tests.support import DEMO, ROOT, Lab, calibrate, record_of, result_of, text_of

MEGAHERTZ = {
    1e-3: [0.1, 50],
    10e-3: [0.1, 50, 1000, 6000],
    1: [0.1, 1, 10, 50, 300, 1000, 2000, 4000, 6000],
    30: [0.1, 50, 1000, 6000],
}
TABLE = ", behind an attenuator (a table, with no phases)"
SERVED = [
    "100 kHz to 50 MHz at 1 mW; 100 kHz to 1 GHz at 10 mW",
    "100 kHz to 1 GHz at 1 W to 30 W" + TABLE,
    "6 GHz at 10 mW",
    "2 GHz to 6 GHz at 1 W; 6 GHz at 30 W" + TABLE,
]


def check_the_truth(calibration, points):
    world = calibration.session.simulator.world
    assert all(abs(p["k"] - world.dut.true_k(p["frequency_hz"])) <= p["expanded_uncertainty"] for p in points)
    assert max(world.peak_at_port.values()) < 33
    assert all(sensor.peak_power <= sensor.spec.max_power for sensor in world.sensors.values())


def check_the_xml(file, points):
    root = ElementTree.parse(file).getroot()
    for level, table in zip(MEGAHERTZ, root.iterfind(".//dcc:result//dcc:list", NAMESPACES), strict=False):
        columns = table.findall(".//si:valueXMLList", NAMESPACES)[:2]
        frequencies, k = ([*map(float, each.text.split())] for each in columns)
        assert frequencies == [f * 1e6 for f in MEGAHERTZ[level]]
        assert k == pytest.approx([p["k"] for p in points if p["level_w"] == level])
    uses = root.iterfind(".//dcc:measuringEquipment/dcc:description/dcc:content[@lang='en']", NAMESPACES)
    assert [each.text for each in uses] == [". ".join(SERVED[:2]), ". ".join(SERVED[2:])]


def test_the_demo_holds_the_truth_and_each_paper_holds_just_its_points(tmp_path, dlvn355):
    calibration = calibrate(DEMO, tmp_path)
    folder, result = calibration.folder, result_of(calibration.folder)
    points = sorted(result["cal_factors"], key=lambda point: point["level_w"])
    assert (result["verdict"], len(result["equipment"])) == ("pass", 2)
    assert "leaves out" not in str(result["remarks"])
    assert all(path.standard.certificate.valid_until.year > 2050 for path in calibration.job.paths)
    check_the_truth(calibration, points)
    paths = [["direct-low", "direct-high"], ["amplifier-a", "amplifier-b"]]
    planned = [(f * 1e6, level, paths[level > 0.1][f > 1000]) for level, each in MEGAHERTZ.items() for f in each]
    assert [(p["frequency_hz"], p["level_w"], p["path"]) for p in points] == planned

    assert dlvn355("issue", folder, "--specimen")[0] == 0
    assert dlvn355("fill", folder, ROOT / "fixtures" / "forms" / "record.docx", tmp_path / "out.docx")[0] == 0
    record, form = record_of(folder), docx.Document(tmp_path / "out.docx")
    certificate, lines = " ".join(pages_of(folder / "certificate.pdf")), " ".join(p.text for p in form.paragraphs)
    cells = " ".join(cell.text.strip() for table in form.tables for row in table.rows for cell in row.cells)
    for paper in (text_of(record), certificate, cells):
        assert_in_order([shown(p["k"] * 100, p["expanded_uncertainty"] * 100) for p in points], paper)
    assert "<td>—</td>" not in record.split('class="annex"')[0] and "—" not in cells
    assert "not every frequency at every level" in certificate and "SIMULATED" in lines
    tables = "".join(re.findall(r"<table.*?</table>", record, re.DOTALL))
    assert [len(re.findall("DEMO-CERT-1", each)) for each in (tables, lines)] == [1, 1]

    book = openpyxl.load_workbook(folder / "results.xlsx")
    for paper in (text_of(record), certificate, lines, str(list(book["Summary"].values))):
        assert_in_order(["S-001", *SERVED[:2], "S-002", *SERVED[2:]], paper)
    assert [row[-2:] for row in list(book["Cal factors"].values)[1:]] == [
        (p["path"], "S-002" if p["frequency_hz"] > 1e9 else "S-001") for p in result["cal_factors"]
    ]
    check_the_xml(folder / "certificate.xml", points)


def test_a_band_never_reaches_over_another_paths_points(tmp_path):
    lab = Lab(tmp_path, "real-bench").set("bench.yaml", paths__0__frequencies=["50 MHz", "50 MHz"])
    lab.set("bench.yaml", paths__1__frequencies=["100 kHz", "6 GHz"], paths__1__standard__certificate__table="low.csv")
    lab.set(plan={"frequencies": ["1 MHz", "10 MHz", "50 MHz", "1 GHz"], "levels": ["10 mW"]})
    job = load_job(lab.job).job
    assert [points_on(job, path).en for path in job.paths] == ["50 MHz at 10 mW", "1 MHz to 10 MHz, 1 GHz at 10 mW"]


def test_the_record_states_a_standards_offset(lab):
    record = text_of(record_of(lab.set("bench.yaml", paths__0__standard__offset="0.01 dB").run()))
    assert "certified with its own attenuator (offset 0.01 dB)" in record
    assert "R includes the standard's offset" in record
