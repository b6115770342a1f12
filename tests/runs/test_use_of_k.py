"""A customer follows each paper's instructions to the letter, and must find the power that the sensor was given."""

import datetime
import io
import re
from xml.etree import ElementTree

import pytest

from harness.archive.verify import verified
from harness.documents.certificate.dcc import certificate_xml
from harness.documents.certificate.issue import Issue
from harness.documents.certificate.pdf import certificate_and_label
from harness.documents.certificate.sticker import sticker
from harness.documents.forms.fields import form_fields
from tests.runs.test_documents import pages_of
from tests.support import Lab, record_of, text_of

pytestmark = pytest.mark.thorough
ISSUE = Issue("GCN-1", "C", datetime.date(2026, 3, 3))
TRUE_POWER = 0.01  # W, at 6 GHz
NUMBER = r"(\d+(?:[.,]\d+)?)"
UNITS = {"W": 1, "mW": 1e-3, "µW": 1e-6, "μW": 1e-6}
MODES = {
    "absolute": ("recorded", {}),
    "relative": ("recorded", {"plan__reference_frequency": "1 GHz"}),
    "held": ("recorded", {"dut__correction": "held"}),
    "applied": ("recorded", {"dut__correction": "applied"}),
    "reference factor": ("recorded", {"dut__reference_cal_factor": "96 %"}),
    "offset and adapter": ("full-budget", {}),
    "all at once": ("full-budget", {"plan__reference_frequency": "1 GHz", "dut__correction": "held"}),
}


def number(text):
    return float(text.replace(",", "."))


class Sensor:
    """The customer's sensor and meter. Set as in the calibration, it reads as an absolute run of the same data says."""

    def __init__(self, absolute, keys):
        (k,) = (each["k"] for each in absolute["cal_factors"] if (each["frequency_hz"], each["level_w"]) == (6e9, 0.01))
        self.response = k / 10 ** ((absolute["offset_db"] or 0) / 10)
        self.reference = 96 if "dut__reference_cal_factor" in keys else 100
        self.correction = keys.get("dut__correction")

    def read(self, reference, correction):
        return TRUE_POWER * self.response * reference / self.reference * (1 if correction == self.correction else 1.1)


def follow(text, listed_k, sensor):
    steps = re.search(r"To find the incident power, (.*?)For example", text)[1]
    settings = {"frequency at 50 MHz": "held", "enter the signal's frequency": "applied", "cal factor to 100 %": None}
    (correction,) = (value for phrase, value in settings.items() if phrase in steps)
    power = sensor.read(number(re.search(rf"with a factor of {NUMBER} %", steps)[1]), correction)
    if offset := re.search(rf"add {NUMBER} dB .*? multiplies it by {NUMBER}", steps):
        assert 10 ** (number(offset[1]) / 10) == pytest.approx(number(offset[2]))
        power *= number(offset[2])
    power /= listed_k / 100 if "by K/100" in steps else listed_k
    if "and by the absolute factor" in steps:
        power /= number(re.search(rf"{NUMBER} at 10 mW", steps)[1])
    return power


def check_example(text):
    reading, unit, sums, answer, its_unit = re.search(rf"gives {NUMBER} (\w+) (.*?) = {NUMBER} (\w+)", text).groups()
    power = number(reading) * UNITS[unit]
    for sign, figure in re.findall(rf"([×/]) {NUMBER}", sums):
        power *= number(figure) ** (1 if sign == "×" else -1)
    assert power == pytest.approx(number(answer) * UNITS[its_unit], rel=5e-4)


def from_xml(xml):
    root = ElementTree.fromstring(xml)
    (table,) = (each for each in root.iterfind(".//{*}result") if "K at 10 mW" in "".join(each.itertext()))
    factors = table.findall(".//{*}valueXMLList")[1].text.split()
    return " ".join(root.itertext()), float(factors[-1])


def from_print(text):
    return text, number(re.search(rf"Level 10 mW.*? 6000 {NUMBER}", text)[1])


@pytest.fixture(scope="module")
def absolute(tmp_path_factory):
    return {name: Lab(tmp_path_factory.mktemp(name), name).result() for name in ("recorded", "full-budget")}


@pytest.mark.parametrize("mode", MODES)
def test_each_paper_leads_to_the_true_power(tmp_path, absolute, mode):
    example, keys = MODES[mode]
    folder = Lab(tmp_path, example).set(**keys).run()
    result, sensor = verified(folder)[1], Sensor(absolute[example], keys)
    xml, form = certificate_xml(result, ISSUE), form_fields(result)
    (row,) = (each for each in form["cal_factors"] if (each["frequency"], each["level"]) == ("6000", "10 mW"))
    papers = {
        "pdf": from_print(" ".join(pages_of(io.BytesIO(certificate_and_label(result, ISSUE, xml)[0])))),
        "record": from_print(text_of(record_of(folder))),
        "xml": from_xml(xml),
        "word": (" ".join(each["en"] for each in form["statements"]), number(row["value"])),
    }
    for paper, (text, k) in papers.items():
        assert follow(text, k, sensor) == pytest.approx(TRUE_POWER, rel=1.2e-3), paper
        check_example(text)
        assert ("only for a sensor with no built-in table" in text) == (sensor.correction is None), paper
        assert ("own connector, with no adapter" in text) == (example == "full-budget"), paper
    assert "K/100" not in xml.decode()

    (face,) = pages_of(io.BytesIO(sticker(result, ISSUE)))
    levels = re.findall(r"\d+ m?W", re.search(r"MHz ((?:\d+ m?W )+)", face)[1])
    k = number(face.partition(" 6000 ")[2].split()[levels.index("10 mW")])
    times, relative = re.search(r"P = reading(?: × (\d+))? / \(K/100\)( / K₀)?", face).groups()
    power = sensor.read(sensor.reference, sensor.correction) * number(times or "1") / (k / 100)
    power /= number(re.search(rf"{NUMBER} ± {NUMBER} \(10 mW\)", face)[1]) if relative else 1
    assert power == pytest.approx(TRUE_POWER, rel=1.2e-3)
    assert ("96 %" in face, "held at 50 MHz" in face) == (sensor.reference == 96, sensor.correction == "held")
