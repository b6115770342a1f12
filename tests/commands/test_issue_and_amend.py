import pathlib

import pytest

from tests.rig import small_lab
from tests.runs.test_documents import pages_of
from tests.support import QuietDesk, calibrate, contents, events_of, record_of, result_of, text_of

SIGNED = ("--approver", "Người duyệt C", "--number")
AMENDMENT = ("--by", "Kỹ thuật viên B", "--reason", "Sai tên")


def refusal(dlvn355, command, folder, *arguments):
    before = contents(folder.parent)
    code, output = dlvn355(command, folder, *arguments)
    assert code
    assert contents(folder.parent) == before
    return output


@pytest.mark.parametrize(
    ("change", "reason"),
    [
        ({"answers__intact": "no"}, "'fail'. Clause 7.1"),
        ({"answers__humidity": "90 %"}, "'invalid'. Clause 5"),
        ({"answers__intact": None}, "'incomplete'"),
    ],
)
@pytest.mark.parametrize("specimen", [(), ("--specimen",)])
def test_only_a_pass_is_issued(lab, dlvn355, change, reason, specimen):
    assert reason in refusal(dlvn355, "issue", lab.set(**change).run(), *SIGNED, "1", *specimen)


def test_a_day_of_work_that_has_not_come_is_refused(lab, dlvn355):
    folder = lab.edit("bench.yaml", "2026-11-30", "2099-12-31").set(record__date="2098-01-01").run()
    assert "in the future" in refusal(dlvn355, "issue", folder, *SIGNED, "1")


def test_issuing_an_old_pass_warns_of_a_later_failure(lab, dlvn355):
    passed, failed = lab.run(), lab.set(record__date="2026-04-02", answers__intact="no").run()
    assert f"has since failed {failed}" in dlvn355("issue", passed, *SIGNED, "1")[1]


def test_an_altered_run_is_refused(lab, dlvn355):
    folder = lab.run()
    (folder / "readings.csv").write_bytes(b"")
    assert "readings.csv was changed" in refusal(dlvn355, "issue", folder, *SIGNED, "1")
    assert "readings.csv was changed" in refusal(dlvn355, "amend", folder, *AMENDMENT, "record.customer=X")


def test_a_simulated_run_gives_only_a_specimen(tmp_path, dlvn355, monkeypatch):
    folder = small_lab(tmp_path).run()
    assert "simulated" in refusal(dlvn355, "issue", folder, *SIGNED, "1")
    monkeypatch.chdir(tmp_path)
    assert dlvn355("issue", "--specimen")[0] == 0
    assert all("SPECIMEN" in page for name in ("certificate", "label") for page in pages_of(folder / f"{name}.pdf"))
    assert dlvn355("verify", folder)[0] == 0


def test_a_specimen_of_a_real_run_uses_up_nothing(lab, dlvn355):
    folder = lab.run()
    assert dlvn355("issue", folder, *SIGNED, "1", "--specimen")[0] == 0
    assert dlvn355("issue", folder, *SIGNED, "1")[0] == 0
    assert "SPECIMEN" not in "".join(pages_of(folder / "certificate.pdf"))


def test_a_run_and_a_number_are_issued_once(lab, dlvn355):
    first, second = lab.run(), lab.run()
    assert dlvn355("issue", first, *SIGNED, "GCN 1")[0] == 0
    assert "already issued as GCN 1" in refusal(dlvn355, "issue", first, *SIGNED, "GCN 2")
    assert first.name in refusal(dlvn355, "issue", second, *SIGNED, " gcn  1")
    assert "--number is missing" in refusal(dlvn355, "issue", second, *SIGNED, " ")


def test_an_amendment_shows_both_values_and_its_certificate_cites_the_first(lab, dlvn355):
    folder = lab.run()
    dlvn355("issue", folder, *SIGNED, "GCN-1")
    before = contents(folder)
    assert dlvn355("amend", folder, *AMENDMENT, "record.customer=Công ty Mới", "dut.year=2020")[0] == 0
    assert (folder / "journal.jsonl").read_bytes().startswith(before["journal.jsonl"])
    assert "Kỹ thuật viên B Cơ sở sử dụng Customer Công ty Ví dụ Công ty Mới Sai tên" in text_of(record_of(folder))
    assert dlvn355("verify", folder)[0] == 0
    assert "already used" in refusal(dlvn355, "issue", folder, *SIGNED, "GCN-1")

    assert dlvn355("issue", folder, *SIGNED, "GCN-2")[0] == 0
    cover = pages_of(folder / "certificate.pdf")[0]
    assert "Replaces certificate no. GCN-1" in cover
    assert "Công ty Mới" in cover
    assert contents(folder)["superseded/1-GCN-1-certificate.pdf"] == before["certificate.pdf"]
    assert result_of(folder)["certificates"] == ["GCN-1", "GCN-2"]
    assert dlvn355("verify", folder)[0] == 0


@pytest.mark.parametrize(
    "change",
    [
        "record.date=2026-01-01",
        "dut.serial=1",
        "answers.humidity=5 %",
        "verdict=pass",
        "record.customer",
        "record.customer=",
        "dut.year=2019",
    ],
)
def test_only_a_real_change_of_an_administrative_field_is_taken(lab, dlvn355, change):
    assert refusal(dlvn355, "amend", lab.run(), *AMENDMENT, change)


@pytest.mark.parametrize("held", ["results.xlsx", "record.html", "SHA256SUMS", "journal.jsonl"])
def test_a_file_held_open_gives_a_clear_message_and_changes_nothing(lab, dlvn355, monkeypatch, short_waits, held):
    folder, replace = lab.run(), pathlib.Path.replace

    def as_on_windows(source, target):
        if target == folder / held:
            raise PermissionError(13, "Permission denied")
        return replace(source, target)

    monkeypatch.setattr(pathlib.Path, "replace", as_on_windows)
    assert f"{held}: Permission denied. Close the file" in refusal(dlvn355, "issue", folder, *SIGNED, "1")


def test_an_unfinished_run_can_be_amended_and_then_resumed(lab, dlvn355):
    class Present(QuietDesk):
        def ask(self, *_):
            return "y"

    folder = lab.set(answers__operates=None).run()
    assert dlvn355("amend", folder, *AMENDMENT, "record.customer=X")[0] == 0
    calibrate(folder, desk=Present())
    assert (result_of(folder)["verdict"], result_of(folder)["record"]["customer"]) == ("pass", "X")
    assert len(events_of(folder, "start")) == 2


def test_issue_warns_of_readings_that_served_another_serial(lab, dlvn355):
    lab.run()
    assert "another sensor" not in dlvn355("issue", lab.run(), "--specimen")[1]
    code, output = dlvn355("issue", lab.set(dut__serial="777").run(), "--number", "1", "--approver", "C")
    assert code == 0 and "readings.csv has already served another sensor, 012345" in output
