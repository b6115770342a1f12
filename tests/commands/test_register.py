"""A number stays spent whatever befalls its folder, and a certificate's end shows everywhere."""

import errno
import json
import os
import shutil
from itertools import count

import openpyxl
import pytest

from harness.archive import names, numbers
from harness.archive.register import Certificate, Register, Withdrawal
from harness.cli import main
from harness.commands import issue
from tests.panel.client import Client
from tests.support import ROOT, Lab, contents, events_of

WHY = ("--by", "Đào", "--reason", "wrong pad")


@pytest.fixture(scope="module")
def stock(tmp_path_factory):
    lab = Lab(tmp_path_factory.mktemp("stock")).set(plan__frequencies=["50 MHz"], plan__levels=["1 mW"])
    lab.set(record__customer="=1+1")
    return {"a": lab.run(), "again": lab.run(), "other": lab.set(dut__serial="777").run()}


@pytest.fixture(autouse=True)
def reports(stock, tmp_path, monkeypatch):
    monkeypatch.setattr("harness.documents.bundle.workbook", lambda *_: b"")
    monkeypatch.setattr(issue, "certificate_and_label", lambda *_: (b"", b""))
    monkeypatch.setattr(issue, "sticker", lambda *_: b"")
    monkeypatch.chdir(tmp_path)
    for name, folder in stock.items():
        shutil.copytree(folder, tmp_path / "reports" / name)
    return tmp_path / "reports"


@pytest.fixture
def do(capsys):
    def run(*arguments, code=0):
        capsys.readouterr()
        ended, output = main([str(each) for each in arguments]), "".join(capsys.readouterr())
        assert code in (None, ended), output
        return output

    return run


@pytest.fixture
def give(do):
    return lambda run, number, *more, code=0: do(
        "issue", f"reports/{run}", "--number", number, "--approver", "C", *more, code=code
    )


def states(listing):
    ends = ("valid", "expired", "replaced", "withdrawn")
    return {line.split()[0]: line.split()[-1] for line in listing.splitlines() if line.endswith(ends)}


def restore(backup, folder):
    shutil.rmtree(folder)
    shutil.copytree(backup, folder)


@pytest.mark.parametrize("fate", ["zipped", "moved"])
def test_a_number_outlives_its_folder(reports, give, do, fate):
    give("a", "GCN-7")
    if fate == "zipped":
        shutil.make_archive(reports / "a", "zip", reports / "a")
        shutil.rmtree(reports / "a")
    else:
        for name in ("a", "other"):
            shutil.move(reports / name, reports / "old" / name / "2025" / "03" / name)
    for run in ("again", "old/other/2025/03/other")[: 1 + (fate == "moved")]:
        assert "already used" in give(run, "gcn \u2013 7", code=1)
    assert list(states(do("register"))) == ["GCN-7"]


def test_a_restored_run_is_issued_only_as_a_replacement(stock, reports, give, do):
    give("a", "N1")
    restore(stock["a"], reports / "a")
    for command in ("verify", "rebuild"):
        assert "behind the register. The run was issued as N1" in do(command, "reports/a")
    assert "already used" in give("a", "N1", code=1)
    assert "already issued as N1" in give("a", "N2", code=1)
    give("a", "N2", "--replaces", "n1")
    assert states(do("register"))["N1"] == "replaced"


def test_a_withdrawal_shows_everywhere_and_survives_a_restore(reports, tmp_path, give, do):
    assert "nothing to withdraw" in do("withdraw", "reports/a", *WHY, code=1)
    give("a", "N1")
    backup = shutil.copytree(reports / "a", tmp_path / "backup")
    do("withdraw", "reports/a", *WHY)
    assert "WITHDRAWN" in do("withdraw", "reports/a", *WHY, code=1)
    assert "WITHDRAWN" in give("a", "N2", code=1)
    assert "already used" in give("other", "N1", code=1)
    for name in ("again", "other"):
        shutil.rmtree(reports / name)
    form = next((ROOT / "harness").rglob("certificate.docx"), None) or next(ROOT.rglob("certificate.docx"))
    for is_behind in (False, True):
        for command in (
            ["history"],
            ["history", "012345"],
            ["verify", "reports/a"],
            ["fill", "reports/a", form, "o.docx"],
        ):
            assert "WITHDRAWN" in do(*command)
        assert all(b"WITHDRAWN" in Client(tmp_path).get(page).data for page in ("", "runs/a"))
        assert ("behind the register" in do("verify", "reports/a")) == is_behind
        assert ("behind the register" in do("rebuild", "reports/a")) == is_behind
        old, new = (json.loads((each / names.RESULT).read_bytes()) for each in (backup, reports / "a"))
        assert new == old | {"ended_certificates": {"N1": "withdrawn"}}
        assert "wrong pad" in (reports / "a" / names.RECORD).read_text(encoding="utf-8")
        assert states(do("register")) == {"N1": "withdrawn"}
        restore(backup, reports / "a")


def test_a_new_run_replaces_only_its_own_sensors_certificate_and_only_once(reports, give, do):
    give("a", "N1", "--stamp", "T-1")
    assert "no certificate N9" in give("again", "N2", "--replaces", "N9", code=1)
    assert "another sensor's" in give("other", "N2", "--replaces", "N1", code=1)
    assert "stamp number t-1 is already used" in give("again", "N2", "--replaces", "n1", "--stamp", "t-1")
    assert ">N1</dcc:replacedUniqueIdentifier>" in (reports / "again" / names.CERTIFICATE_XML).read_text("utf-8")
    assert events_of(reports / "a", "replaced")[0]["successor"] == "N2"
    assert "N1 was REPLACED by certificate N2" in do("verify", "reports/a")
    do("amend", "reports/a", *WHY, "dut.year=2018")
    assert "already replaced by N2" in give("a", "N3", code=1)
    do("register", "--out", "list.xlsx")
    row = openpyxl.load_workbook("list.xlsx").active[2]
    assert [row[0].value, row[2].value, row[2].data_type, row[6].value] == ["N1", "=1+1", "s", "replaced"]


@pytest.mark.parametrize("first_seen_by", ["register", "history"])
def test_older_releases_numbers_enter_when_first_seen(reports, give, do, first_seen_by):
    for n, stored in enumerate(("format-1/reissued", "format-2/issued")):  # the second comes after the register
        old = shutil.copytree(ROOT / "tests" / "data" / stored, reports / "2025" / "old")
        used, before = [each["number"] for each in events_of(old, "issue")], contents(old)
        assert "WARNING" not in do(first_seen_by)
        assert contents(old) == before
        shutil.rmtree(old)
        assert len(Register(reports).of_kind(Certificate)) == 2 + n
        assert all("already used" in give("a", number, code=1) for number in used)


@pytest.mark.parametrize("damage", [lambda data: data[:-60], lambda data: data.replace(b"N1", b"N8"), None])
def test_a_damaged_register_frees_no_number_and_stops_no_work(reports, give, do, damage):
    give("a", "N1")
    path = reports / names.REGISTER
    path.write_bytes(damage(path.read_bytes())) if damage else path.unlink()
    output = give("other", "N1", code=1)
    assert "already used" in output
    assert "from a backup" in output
    give("other", "N2")
    do("register", "--mend")
    assert "WARNING" not in do("register")


def test_a_read_only_register_stops_an_issue_cleanly_and_can_be_listed(reports, give, do, monkeypatch):
    give("a", "N1")
    before, real = contents(reports), type(reports).open

    def read_only(path, mode="r", *more, **options):
        if path.name == names.REGISTER and "a" in mode:
            raise PermissionError(errno.EACCES, "Permission denied")
        return real(path, mode, *more, **options)

    monkeypatch.setattr(type(reports), "open", read_only)
    monkeypatch.setattr("harness.system.file_retry.SECONDS", 0)
    assert "check that you may write there" in give("other", "N2", code=1)
    assert list(states(do("register"))) == ["N1"]
    assert contents(reports) == before


def test_issue_reads_no_journal_that_the_register_knows(give, monkeypatch):
    give("a", "N1")
    monkeypatch.setattr(numbers, "shown_by", lambda folder, _: pytest.fail(f"read {folder}"))
    give("other", "N2")


@pytest.mark.thorough
@pytest.mark.skipif(not hasattr(os, "fork"), reason="it kills a forked child")
@pytest.mark.parametrize("fault", ["kill", "full disk"])
@pytest.mark.parametrize("kind", [Certificate, Withdrawal])
def test_a_kill_or_a_full_disk_at_each_write_loses_nothing(reports, tmp_path, give, do, fault, kind):
    give("other", "N0")
    if kind is Withdrawal:
        give("a", "N1")
    options = ("--number", "N1", "--approver", "C") if kind is Certificate else WHY
    command, start = [kind.kind, "reports/a", *options], shutil.copytree(reports, tmp_path / "start")
    for step in count():
        restore(start, reports)
        if not (child := os.fork()):
            calls = count()

            def write(_, calls=calls, step=step):
                if next(calls) == step:
                    if fault == "kill":
                        os._exit(9)
                    raise OSError(errno.ENOSPC, "No space left on device")

            try:
                os.fsync = write
                main(command)
                os._exit(0 if next(calls) <= step else 9)
            finally:
                os._exit(70)
        code = os.waitstatus_to_exitcode(os.waitpid(child, 0)[1])
        assert code in (0, 9)
        if events_of(reports / "a", kind.kind):
            assert kind is Withdrawal or b'"N1"' in (reports / names.REGISTER).read_bytes()
        else:
            do(*command)
        assert list(states(do("register"))) == ["N0", "N1"]
        register = Register(reports)
        assert [each.number for each in register.of_kind(kind)].count("N1") == 1
        assert (register.damaged, len(events_of(reports / "a", kind.kind))) == ([], 1)
        if code == 0:
            break
    assert step > 5


def test_a_standard_whose_own_certificate_is_withdrawn_serves_no_more(tmp_path, dlvn355):
    own = Lab(tmp_path / "own").set(dut__serial="S-001")
    own.reports = tmp_path / "reports"
    own.set("bench.yaml", paths__0__standard__serial="S-000", paths__0__standard__certificate__number="VMI-1")
    assert dlvn355("issue", first := own.run(), "--number", "VD - STD - 7", "--approver", "C")[0] == 0
    later = (lab := Lab(tmp_path)).run()
    assert dlvn355("withdraw", first, "--by", "B", "--reason", "Wrong pad")[0] == 0
    assert "Wrong pad" in dlvn355("issue", later, "--number", "2", "--approver", "C")[1]
    assert "Wrong pad" in dlvn355("check", lab.job, "--reports", lab.reports)[1]


def standard_of(run):
    return json.loads((run / names.RESULT).read_bytes())["standards"][0]["serial"]


def test_a_register_that_is_filed_with_its_runs_still_counts(reports, give, do):
    give("a", "G1")
    do("withdraw", "reports/a", *WHY)
    shutil.rmtree(reports / "a")
    reports.rename("2026")
    reports.mkdir()
    shutil.move("2026", reports)
    shutil.move(reports / "2026/other", reports)
    assert "G1" in give("other", "G1", code=1)
    give("other", "G2")
    assert "G2" in give("2026/again", "G2", code=1)
    do("withdraw", "--standard", standard_of(reports / "other"), "--since", "2020-01-01", *WHY, code=None)
    assert "condemned" in give("2026/again", "G3", code=1)
    shutil.rmtree(reports / "2026")
    assert states(do("register")) == {"G1": "withdrawn", "G2": "valid"}


def test_a_run_beside_the_reports_folder_uses_its_register(reports, give, do):
    give("a", "G1")
    for name in ("cases", "archive"):
        (reports.parent / name).mkdir()
    shutil.move(reports / "other", "archive")
    assert "G1" in give("../archive/other", "G1", code=1)
    give("../archive/other", "G2")
    do("history", "--reports", "archive")
    assert "G2" in give("again", "G2", code=1)
    assert not (reports.parent / "archive" / names.REGISTER).exists()


def test_a_run_that_is_gone_is_still_recalled_and_due(reports, give, do):
    give("other", "G1")
    standard = standard_of(reports / "other")
    due = json.loads((reports / "other" / names.RESULT).read_bytes())["due"]
    shutil.rmtree(reports / "other")
    assert "G1" in do("history", "--standard", standard)
    assert "G1" not in do("history", "--standard", "another", code=1)
    assert "G1" in do("history", "777")
    assert any(line.startswith("777") and due in line for line in do("history").splitlines())
