"""The register's page, and the standards': renewing a certificate, and condemning."""

import io
import re
import shutil

import openpyxl
import pytest

from harness.job.load import load_job
from tests.panel.client import beside
from tests.support import calibrate, contents, text_of

pytestmark = pytest.mark.thorough
NEW = {"action": "compare", "number": "VD/8", "valid_from": "1/1/2026", "valid_until": "31/12/2099"}
NEW |= {"coverage_factor": "2"}


@pytest.fixture
def own(lab, workspace):
    """The recorded example as the workspace's own bench."""
    return shutil.copytree(lab.job.parent, workspace / "benches" / "own")


def issued(client, job, number):
    run = calibrate(job, client.panel.reports).folder
    client.post(f"runs/{run.name}", {"action": "issue", "approver": "Bình", "number": number})
    return run


def address(client):
    return re.search(r'href="/token/en/(standards/\w+)">EXAMPLE-STD1', client.get("standards").text)[1]


def test_the_register_finds_without_accents_and_a_ban_names_whom_to_call(client, lab, own):
    assert "No certificate has been issued" in client.get("register").text
    first = issued(client, lab.set(record__customer="Viện Đo lường <b>").job, "G-1")
    issued(client, lab.set(record__customer="Công ty Khác").job, "G-2")
    client.post(f"runs/{first.name}", {"action": "withdraw", "withdrawn_by": "B", "withdrawn_why": "slip"})
    for query, numbers in (("find=luong+vien+do", ["G-1"]), ("state=withdrawn", ["G-1"]), ("", ["G-2", "G-1"])):
        page = client.get(f"register?{query}").text
        assert re.findall(r">(G-\d)</a>", page) == numbers and "&lt;b&gt;" in page
    sheet = openpyxl.load_workbook(io.BytesIO(client.get("register.xlsx?find=khac").data)).active
    assert [row[0].value for row in sheet.rows][1:] == ["G-2"]

    assert "Runs that used it (2)" in client.get(address(client)).text
    ban = {"serial": "S-001", "since": "1/1/2020", "by": "B", "reason": "dropped"}
    assert beside(client.post("condemned", ban | {"since": "soon"}), "since")
    to_call = text_of(client.post("condemned", ban).text).partition("Call these customers")[2]
    assert "Công ty Khác G-2" in to_call and "G-1" not in to_call
    assert ">Condemned<" in client.get("standards").text


def test_a_renewal_is_set_beside_the_last_certificate_before_it_is_saved(client, own, workspace):
    path, old, before = address(client), (own / "certificate.csv").read_text("utf-8"), contents(workspace)
    assert "very factors" in beside(client.post(path, NEW | {"table": old}), "reason")
    assert "notice bad" in client.post(path, NEW | {"table": "nonsense"}).text
    page = client.post(path, NEW | {"table": old.replace(",", "\t").replace("99.44", "97.44")}).text
    assert "-1.57 !" in page  # 2 / hypot(0.9, 0.9)
    save = {"action": "save", "ticket": re.search(r'name="ticket" value="(\w+)"', page)[1]}
    assert "out of date" in client.post(path, save | {"ticket": "0", "checked": "yes"}).text
    assert "against the paper" in beside(client.post(path, save), "checked") and contents(workspace) == before
    assert "Certificate VD/8" in text_of(client.post(path, save | {"checked": "yes"}).text)
    standard = load_job(own / "job.yaml").job.paths[0].standard
    assert standard.at(1e9).k == pytest.approx(0.9744) and standard.certificate.valid_until.year == 2099
    assert (own / "certificate.csv").read_text("utf-8") == old and "# its" in (own / "bench.yaml").read_text("utf-8")


def test_a_standard_is_renewed_on_every_path_that_shares_it(client, workspace):
    listed = re.findall(r'href="/token/en/(standards/\w+)"', client.get("standards").text)
    table = b"Frequency (MHz),Cal factor (%),Uncertainty (%),Reflection\n0.1,99,1,0.01\n6000,97,1,0.02\n"
    for number, path in enumerate(listed):
        page = client.post(path, NEW | {"number": f"N-{number}", "table_file": (io.BytesIO(table), "t.csv")}).text
        ticket = re.search(r'name="ticket" value="(\w+)"', page)[1]
        assert client.post(path, {"action": "save", "ticket": ticket, "checked": "yes"}).status_code == 200
    assert listed and client.get("standards").text.count("31/12/2099") == len(listed)
