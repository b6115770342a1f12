"""The run page: from the review to a signed certificate, and what may follow."""

import datetime
import io
import re
import zipfile
from pathlib import Path

import pytest

from tests.commands.test_signing import NAME, PASSWORD, key_file
from tests.panel.client import beside
from tests.panel.driver import CHOICES, SENSOR
from tests.support import calibrate, contents, events_of, result_of, text_of

pytestmark = pytest.mark.thorough
ISSUE = {"action": "issue", "approver": "Bình", "title": "Trưởng phòng", "number": "G-1"}


@pytest.fixture
def run(lab, workspace):
    return calibrate(lab.job, workspace / "reports").folder


def value(page, field):
    return re.search(rf'name="{field}"[^>]* value="(.*?)"', page.text)[1]


def scale_the_duts_readings(lab, factor):
    readings = lab.job.with_name("readings.csv")
    head, *rows = readings.read_text("utf-8").splitlines()
    column = next(n for n, each in enumerate(head.split(",")) if each.lower().startswith("dut"))
    cells = [row.split(",") for row in rows]
    for row in cells:
        row[column] = str(float(row[column]) * factor)
    readings.write_text("\n".join([head, *map(",".join, cells)]), "utf-8")


def test_an_unusual_k_is_issued_only_with_a_reason_and_omissions_show_beforehand(client, lab, workspace):
    scale_the_duts_readings(lab, 0.45)
    run = calibrate(lab.job, workspace / "reports").folder
    page = client.get(path := f"runs/{run.name}").text
    assert "PASS, WITH WARNINGS" in page and 'name="reason"' in page and "lacks an item" in page
    assert "No certificate" in client.post(path, ISSUE).text
    assert "lacks an item" in client.post(path, ISSUE | {"reason": "its own pad"}).text
    assert result_of(run)["certificates"] == ["G-1"]


def test_a_drift_stands_above_the_verdict_and_the_next_issue_is_filled_in(client, lab, workspace, run):
    path, year = f"runs/{run.name}", datetime.date.today().year
    page = client.get(path)
    assert "✔ PASS" in page.text and "Judge these" not in page.text and 'name="reason"' not in page.text
    assert beside(client.post(path, {"action": "review", "reviewer": " "}), "reviewer") == "✘ Fill this in."
    assert "Reviewed by: Chi" in text_of(client.post(path, {"action": "review", "reviewer": "Chi"}).text)
    client.post(path, ISSUE | {"number": value(page, "number")})

    later = calibrate(lab.set(dut__offset="0 dB").job, workspace / "reports").folder
    page = client.get(f"runs/{later.name}")
    filled = [value(page, field) for field in ("number", "approver", "title")]
    assert filled == [f"HC-{year}-002", "Bình", "Trưởng phòng"] and "Beside the last calibration" in page.text
    client.post(f"runs/{later.name}", ISSUE | {"replaces": f"HC-{year}-001"})
    assert "REPLACED by certificate G-1" in client.get(path).text

    scale_the_duts_readings(lab, 0.9)
    drifted = text_of(client.get(f"runs/{calibrate(lab.job, workspace / 'reports').folder.name}").text)
    assert drifted.index("K shows a drift") < drifted.index("PASS, WITH WARNINGS") and "✔ PASS" not in drifted


@pytest.mark.parametrize("at_issue", [True, False])
def test_signing_keeps_no_password_and_a_forgotten_file_issues_nothing(client, workspace, run, tmp_path, at_issue):
    path, key = f"runs/{run.name}", Path(key_file(tmp_path / "k.p12")).read_bytes()
    if not at_issue:
        client.post(path, ISSUE)
    form, before = (ISSUE if at_issue else {"action": "sign"}) | {"password": PASSWORD}, contents(run)
    wrong = client.post(path, form | {"password": "mistyped", "key_file": (io.BytesIO(key), "k.p12")}).text
    assert "password is wrong" in wrong and "mistyped" not in wrong
    assert "choose either a key file" in client.post(path, form).text and contents(run) == before
    page = client.post(path, form | {"key_file": (io.BytesIO(key), "k.p12")}).text
    assert "Signed by" in page and NAME in page and b"/ByteRange" in (run / "certificate.pdf").read_bytes()
    assert not any(PASSWORD.encode() in each.read_bytes() for each in workspace.rglob("*") if each.is_file())


def test_a_word_form_a_comparison_and_a_withdrawal(client, run):
    path = f"runs/{run.name}"
    link = re.search(r'href="/token/en/([^"]*record.docx)"', client.get(path).text)[1]
    assert b"012345" in zipfile.ZipFile(io.BytesIO(client.get(link).data)).read("word/document.xml")
    assert client.get(f"{path}/word?form=conftest.py").status_code == 404
    point = result_of(run)["cal_factors"][0]
    for shift, conclusion in ((0, "They agree"), (10, "They DISAGREE")):
        table = (
            f"Frequency (Hz)\tCal factor (%)\tUncertainty (%)\n{point['frequency_hz']}\t{point['k'] * 100 + shift}\t1"
        )
        assert conclusion in client.post(path, {"action": "compare", "table": table}).text
    assert "the pasted table" in client.post(path, {"action": "compare", "table": "nonsense"}).text
    client.post(path, ISSUE)
    page = client.post(path, {"action": "withdraw", "withdrawn_by": "Bình", "withdrawn_why": "<b>pad"}).text
    assert "WITHDRAWN" in page and "&lt;b&gt;pad" in page and 'value="sign"' not in page


def test_a_stopped_run_goes_on_with_the_bench_as_it_is_now(client, workspace):
    page = client.post("new", SENSOR | CHOICES)
    client.post(page.request.path.removeprefix("/token/en/"), {"digest": value(page, "digest")})
    client.question()
    client.post("bench/stop")
    client.panel.child.wait(30)
    run, bench = client.panel.child.folder, workspace / CHOICES["bench"]
    assert 'value="mend"' not in client.get(f"runs/{run.name}").text
    bench.write_text(bench.read_text("utf-8").replace("SIM::generator}", "SIM::generator, timeout: 9 s}"), "utf-8")
    assert 'value="mend"' in client.get(f"runs/{run.name}").text
    client.post(f"runs/{run.name}", {"action": "mend"})
    client.question()
    assert events_of(run, "mended")[0]["changes"][0]["key"] == "bench.generator.timeout"
