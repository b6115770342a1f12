"""A description is checked like any other input."""

import json
import shutil

import pytest

from harness.calibration.start import new_run
from harness.instruments.described import matched
from harness.job.descriptions.model import Step
from harness.job.load import description_schema
from tests.dialects import described
from tests.support import EXAMPLES, ROOT, Lab


@pytest.fixture
def lab(tmp_path):
    lab = described(Lab(tmp_path, "live")).set(plan__levels=["1 mW"])
    shutil.copy(EXAMPLES / "described" / "generator.yaml", lab.folder)
    return lab


@pytest.mark.parametrize(
    ("place", "old", "new", "said"),
    [
        ("meter.yaml:4", "role: meter", "role: vna", "role: meter"),
        ("meter.yaml:5", "CRLF", "NUL", "not a choice"),
        ("meter.yaml:15", "zero:", "zeros:", "Use: zero"),
        ("meter.yaml:11", '"CH {channel}"', "{pause: 11 min}", "at most 10 min"),
        ("meter.yaml:11", '"CH {channel}"', "{puase: 1 s}", "Use: pause"),
        ("meter.yaml:11", '"CH {channel}"', "{poll: ST}", "'until' is missing"),
        ("meter.yaml:11", '"CH {channel}"', "{poll: ST, until: '(0+)+1'}", "hang"),
        ("meter.yaml:11", '"CH {channel}"', "{serial_poll: 256}", "from 1 to 255"),
        ("meter.yaml:11", '"CH {channel}"', "{serial_poll: 2, fails: 10}", "share a bit"),
        ("meter.yaml:11", '"CH {channel}"', "{query: I, expect: A, lines: 0}", "from 1 to 20"),
        ("meter.yaml:11", '"CH {channel}"', "{query: I, expect: A, over_range: B}", "Move them"),
        ("meter.yaml:11", '"CH {channel}"', "{query: I, unit: W}", "Only one step"),
        ("generator.yaml:10", '"OUTP OFF"', "{pause: 1 s}", "must be quick"),
        ("generator.yaml:10", '"OUTP OFF"', '"OUTP OFF"\n  - {pause: 3 s}', "must be quick"),
        ("generator.yaml:10", '"0|OFF"}', '"0|OFF", busy: BUSY}', "must be quick"),
        ("meter.yaml:11", "CH {channel}", "CH {channel.__class__}", "no placeholder"),
        ("meter.yaml:11", "CH {channel}", "CH {channel[0]}", "no placeholder"),
        ("meter.yaml:11", "CH {channel}", "CH {channel!r}", "no placeholder"),
        ("meter.yaml:11", "CH {channel}", "CH {dbm}", "no placeholder"),
        ("meter.yaml:11", "CH {channel}", "CH {channel:c}", "format"),
        ("meter.yaml:11", "CH {channel}", "CH {channel:{hz}}", "format"),
        ("meter.yaml:11", "CH {channel}", "CH {channel", "no partner"),
        ("meter.yaml:11", "CH {channel}", r"CH 1\nRF1", "line break"),
        ("meter.yaml:11", "CH {channel}", "CH?", "gets a reply"),
        ("meter.yaml:14", 'expect: "OFF"', 'expect: "(OFF"', "regular expression"),
        ("meter.yaml:14", 'expect: "OFF"', 'expect: "(O+)+F"', "hang"),
        ("meter.yaml:14", 'expect: "OFF"', 'expect: ".*.*.*.*.*F"', "hang"),
        ("meter.yaml:14", ', expect: "OFF"', "", "'expect' is missing"),
        ("meter.yaml:16", "30 s", "0 s", "above 0"),
        ("meter.yaml:19", "{ghz:.6f}", "1", "must send"),
        ("meter.yaml:22", "unit: dBm", "unit: MW", "units"),
        ("meter.yaml:22", ", unit: dBm", "", "has a 'unit'"),
        ("generator.yaml:5", "-60 dBm, 15 dBm", "15 dBm, -60 dBm", "lowest, highest"),
        ("generator.yaml:7", "{hz:.0f}", "{ghz:.3f}", "100 kHz would be sent as 0.000"),
        ("generator.yaml:8", "{dbm:.2f}", "{dbm:.0f}", "rounds too much"),
        ("generator.yaml:10", '  - {query: "OUTP?", expect: "0|OFF"}\n', "", "reading RF back"),
        ("generator.yaml:10", "0|OFF", "[01]", "reading RF back"),
        ("generator.yaml:11", "OUTP OFF", "POW {dbm}", "no placeholder"),
    ],
)
def test_a_fault_is_named_with_its_line(lab, place, old, new, said):
    complaint = lab.edit(place.partition(":")[0], old, new).complaint()
    assert place in complaint
    assert said in complaint


@pytest.mark.parametrize(
    ("name", "old", "new", "said"),
    [
        ("meter.yaml", "has_table: no", "has_table: yes", "correction: held"),
        ("meter.yaml", "CH {channel}", "CH 1", "selects no channel"),
        ("meter.yaml", '"OFFSET OFF"', "{serial_poll: 2}", "Use a GPIB, USB or VXI-11 address"),
        ("generator.yaml", "15 dBm", "0 dBm", "outside its 'levels'"),
        ("generator.yaml", "-60 dBm, 15 dBm", "26 dBm, 30 dBm", "cannot go down"),
        ("bench.yaml", "generator.yaml", "meter.yaml", "not this kind"),
        ("bench.yaml", "generator.yaml", "absent.yaml", "There is no file"),
        ("bench.yaml", "channel: 1", "channel: 1, terminator: CR", "the same 'terminator'"),
        ("job.yaml", "bench: bench.yaml", "bench: bench.yaml\nsimulation: {seed: 1}", "no twin"),
    ],
)
def test_a_description_must_fit_its_job(lab, name, old, new, said):
    assert said in lab.edit(name, old, new).complaint()


def test_two_spellings_name_one_meter(lab):
    assert new_run(lab.set(dut__meter__driver="./meter.yaml").job).inputs.job.dut.meter.driver == "./meter.yaml"


@pytest.mark.parametrize("path", sorted((ROOT / "fixtures" / "drivers").glob("*.yaml")), ids=lambda path: path.stem)
def test_a_shipped_description_loads(lab, path):
    text = path.read_text(encoding="utf-8")
    lab.write("meter.yaml" if "role: meter" in text else "generator.yaml", text)
    for name in ("job.yaml", "bench.yaml"):
        lab.write(name, lab.read(name).replace("5026::SOCKET", "gpib0,13::INSTR"))
    lab.set(dut__meter__channel=1)
    new_run(lab.set("bench.yaml", paths__0__standard__correction="held").job)
    assert "# UNCONFIRMED" in text


def test_a_long_reply_matches_nothing():
    assert matched(Step("Q?", 1, ".*"), "1" * 201) is None


def test_the_schema_is_current_and_its_keys_are_documented():
    schema, page = description_schema(), (ROOT / "docs" / "descriptions.md").read_text(encoding="utf-8")
    assert json.loads((ROOT / "fixtures" / "description.schema.json").read_bytes()) == schema
    sections = (*schema["oneOf"], *schema["$defs"].values())
    assert [key for section in sections for key in section["properties"] if f"`{key}`" not in page] == []
