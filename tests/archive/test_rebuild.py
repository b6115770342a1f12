import os
import shutil

import pytest

from harness.cli import main
from tests.support import Lab, calibrate, contents, events_of, figures, record_of, result_of

ISSUE = ("--approver", "C", "--number")


@pytest.fixture(scope="module")
def reissued_once(tmp_path_factory):
    folder = Lab(tmp_path_factory.mktemp("reissued")).run()
    amend = ("amend", "--by", "B", "--reason", "R", "record.customer=X")
    for command, *arguments in (("issue", *ISSUE, "1"), amend, ("issue", *ISSUE, "2")):
        assert main([command, str(folder), *arguments]) == 0
    return folder


@pytest.fixture
def reissued(reissued_once, tmp_path):
    return shutil.copytree(reissued_once.parent, tmp_path / "reports") / reissued_once.name


def test_a_saved_workbook_and_a_printed_record_no_longer_block_the_certificate(lab, dlvn355):
    lab.pytest()
    folder = lab.only_run
    before, fingerprint = result_of(folder), dlvn355("verify", folder)[1].splitlines()[2]
    mine = {"results.xlsx": b"saved", "record.pdf": b"printed", "inputs/notes/a.txt": b"noted"}
    (folder / "inputs" / "notes").mkdir()
    for name, data in mine.items():
        (folder / name).write_bytes(data)
    (folder / "readings.csv").unlink()
    for command in (["verify"], ["issue", *ISSUE, "1"], ["amend", "--by", "B", "--reason", "R", "dut.year=1"]):
        assert f"dlvn355 rebuild {folder}" in dlvn355(command[0], folder, *command[1:])[1]

    assert dlvn355("rebuild", folder)[0] == 0
    assert contents(folder / "set-aside" / "1") == mine
    (event,) = events_of(folder, "rebuild")
    assert (set(event["set_aside"]), event["missing"]) == (set(mine), ["readings.csv"])
    assert result_of(folder) == before
    assert "record.pdf" in record_of(folder)
    assert b"pytest-html" in contents(folder)["record.html"]
    (folder / "set-aside" / "1" / "results.xlsx").write_bytes(b"saved again")
    assert fingerprint in dlvn355("verify", folder)[1]
    assert dlvn355("issue", folder, *ISSUE, "1")[0] == 0


def test_each_file_is_mended_or_refused(reissued, dlvn355):
    truth = figures(result_of(reissued))
    for name in contents(reissued):
        original = name.startswith(("inputs/", "understood/", "superseded/")) or name.endswith(
            (".jsonl", ".pdf", ".xml")
        )
        for damage in (lambda path: path.write_bytes(b"x" + path.read_bytes()), lambda path: path.unlink()):
            if not (reissued / name).exists():  # the log, which nothing can make again
                continue
            data = (reissued / name).read_bytes()
            damage(reissued / name)
            damaged = contents(reissued)
            code, output = dlvn355("rebuild", reissued)
            if original:
                assert (code, name in output, contents(reissued)) == (1, True, damaged)
                (reissued / name).write_bytes(data)
            assert dlvn355("verify", reissued)[0] == 0, (name, output)
            assert figures(result_of(reissued)) == truth


@pytest.mark.parametrize("gone", [[], ["SHA256SUMS"], ["SHA256SUMS", "result.json"]])
@pytest.mark.parametrize("lines", [1, 2, 3, 4])
@pytest.mark.thorough
def test_a_journal_that_lost_its_last_lines_is_never_sealed(reissued, dlvn355, gone, lines):
    journal = reissued / "journal.jsonl"
    journal.write_bytes(b"".join(journal.read_bytes().splitlines(keepends=True)[:-lines]))
    for name in gone:
        (reissued / name).unlink()
    assert dlvn355("rebuild", reissued)[0] == 1


def test_a_changed_paper_is_not_sealed_when_the_manifest_is_gone_too(reissued, dlvn355):
    (reissued / "SHA256SUMS").unlink()
    (reissued / "certificate.pdf").write_bytes(b"forged")
    assert "certificate.pdf was changed" in dlvn355("rebuild", reissued)[1]


def test_an_intact_run_is_left_alone(reissued, dlvn355):
    before = contents(reissued)
    assert dlvn355("rebuild", reissued)[0] == 0
    assert contents(reissued) == before


@pytest.mark.skipif(os.name == "nt", reason="a link needs a privilege")
def test_a_link_is_set_aside_and_never_followed(lab, dlvn355):
    folder, other = lab.run(), lab.run()
    before = contents(other)
    (folder / "previous").symlink_to(other)
    (folder / "here").symlink_to(".")
    assert dlvn355("rebuild", folder)[0] == dlvn355("verify", folder)[0] == 0
    assert contents(other) == before


def test_a_folder_in_a_derived_files_place(lab, dlvn355):
    folder = lab.run()
    (folder / "results.xlsx").unlink()
    (folder / "results.xlsx").mkdir()
    (folder / "results.xlsx" / "mine").touch()
    assert dlvn355("rebuild", folder)[0] == dlvn355("verify", folder)[0] == 0


def test_a_resume_keeps_a_persons_files_aside_too(lab, dlvn355):
    folder = lab.set(answers__operates=None).run()
    mine = {"results.xlsx": b"saved", "notes.txt": b"noted"}
    for name, data in mine.items():
        (folder / name).write_bytes(data)
    calibrate(folder)
    assert contents(folder / "set-aside" / "1") == mine
    assert set(events_of(folder, "rebuild")[0]["set_aside"]) == set(mine)
    assert dlvn355("verify", folder)[0] == 0
