"""A reports folder on a share, on an ordinary PC, and after a crash."""

import json
import os
import pathlib
import shlex
import shutil
import subprocess
import tempfile

import pytest

from harness.archive import commit
from harness.errors import BenchFault, Refusal
from harness.journal.chain import Journal, read_journal
from harness.journal.events import Concluded
from harness.system import locks
from harness.system.console import quoted, quoted_for_windows
from tests.race import race
from tests.rig import serving, small_lab
from tests.support import ROOT, calibrate, contents, events_of, warm_python

ISSUE = ("--number", "1", "--approver", "C")
AMEND = ("--by", "B", "--reason", "R", "record.customer=X")
as_root = pytest.mark.skipif(os.name == "nt" or os.geteuid() != 0, reason="only root can become another account")


@pytest.mark.thorough
def test_each_pair_of_writers_races(tmp_path):
    assert race(tmp_path, 1) == 54


def test_a_live_run_is_in_use_for_every_pc(tmp_path, dlvn355, monkeypatch, short_waits):
    with serving(small_lab(tmp_path)) as rig:
        child = rig.start_pytest()
        rig.attend(child, until="connect.standard.test")
        monkeypatch.setattr(locks, "folder_of_this_pc", lambda *_: tmp_path)
        folder = rig.lab.only_run
        before = contents(folder)
        for arguments in (["verify"], ["rebuild"], ["amend", *AMEND], ["issue", *ISSUE]):
            code, output = dlvn355(arguments[0], folder, *arguments[1:])
            assert (code, "is in use, held by" in output, f"pid {child.pid}" in output) == (1, True, True)
        assert "in use" in dlvn355("history", "--reports", folder.parent)[1]
        with pytest.raises(Refusal, match="is in use"):
            calibrate(folder)
        assert contents(folder) == before
        child.communicate(timeout=60)


def killed_after(name, *arguments):
    """As soon as that file is in its place."""
    crash = (
        "import os, pathlib, sys; from harness.cli import main; replace = pathlib.Path.replace;"
        f"pathlib.Path.replace = lambda a, b: (replace(a, b), b.name == {name!r} and os._exit(9));"
        "main(sys.argv[1:])"
    )
    return warm_python(crash, *arguments)[0] == 9


@pytest.mark.parametrize("moved", ["result.json", "certificate.pdf", "SHA256SUMS", "journal.jsonl"])
def test_a_writer_that_is_killed_has_done_all_or_nothing(lab, dlvn355, moved):
    folder, issued = lab.run(), moved == "journal.jsonl"
    before = contents(folder)
    assert killed_after(moved, "issue", folder, *ISSUE)
    crashed = contents(lab.reports)
    code, output = dlvn355("verify", folder)
    assert (code, "dlvn355 rebuild" in output) == ((0, False) if issued else (1, True))
    assert contents(lab.reports) == crashed
    assert dlvn355("rebuild", folder)[0] == dlvn355("verify", folder)[0] == 0
    assert len(events_of(folder, "issue")) == issued == (folder / "certificate.pdf").exists()
    assert issued or contents(folder) == before


def test_a_stale_staging_folder_undoes_no_later_work(lab, dlvn355, tmp_path):
    folder = lab.run()
    assert killed_after("SHA256SUMS", "issue", folder, *ISSUE)
    shutil.copytree(folder / ".staging", tmp_path / "synced")
    assert dlvn355("issue", folder, "--number", "2", "--approver", "C")[0] == 0
    later = contents(folder)
    shutil.copytree(tmp_path / "synced", folder / ".staging")
    dlvn355("rebuild", folder)
    assert contents(folder)["journal.jsonl"].startswith(later["journal.jsonl"])
    assert contents(folder)["certificate.pdf"] == later["certificate.pdf"]
    assert dlvn355("verify", folder)[0] == 0


@pytest.mark.parametrize("journal_moved", [False, True])
def test_the_first_releases_unfinished_write_is_settled(lab, dlvn355, tmp_path, journal_moved):
    folder = lab.run()
    old = contents(folder)
    dlvn355("amend", folder, *AMEND)
    new, staging = contents(folder), folder.with_name(f".{folder.name}.staging")
    plan = ["results.xlsx", "result.json", "record.html", "journal.jsonl", "SHA256SUMS"]
    for name in plan:
        commit.write_durably(staging / "old" / name, old[name])
    for name in plan[4 if journal_moved else 3 :]:
        commit.write_durably(staging / "new" / name, new[name])
        (folder / name).write_bytes(old[name])
    (staging / "plan.json").write_text(json.dumps(plan), encoding="utf-8")
    assert dlvn355("rebuild", folder)[0] == 0
    assert contents(folder) == (new if journal_moved else old)
    assert not staging.exists()


def test_a_journal_that_another_program_wrote_to_is_not_written_over(lab):
    path = lab.run() / "journal.jsonl"
    ours, theirs = Journal(path, read_journal(path)), Journal(path, read_journal(path))
    theirs.note(Concluded())
    written = path.read_bytes()
    with pytest.raises(BenchFault, match="another program"):
        ours.note(Concluded())
    assert path.read_bytes() == written


def test_opening_a_torn_journal_takes_nothing_from_it(lab):
    path = lab.run() / "journal.jsonl"
    path.write_bytes(torn := path.read_bytes() + b'{"n": 99, "ti')
    Journal(path, read_journal(path)).close()
    assert path.read_bytes() == torn


def as_nobody(code):
    """The imports come first, as that account may not read this Python."""
    first = "from harness.system import locks; from harness.cli import main"
    more = "import harness.commands.verify, harness.commands.history, harness.documents.drift"
    more += ", getpass, locale, os, pathlib, pwd, sys"
    return warm_python(f"{first}; {more}; {code}")


@as_root
def test_readers_work_where_they_may_not_write(lab):
    with tempfile.TemporaryDirectory() as name:
        reports = shutil.copytree(lab.run().parent, pathlib.Path(name, "reports"))
        pathlib.Path(name).chmod(0o755)
        (run,) = reports.iterdir()
        before = contents(reports)
        commands = f"main(['verify', '{run}']) or main(['history', '012345', '--reports', '{reports}'])"
        first = f"{commands}; [each.unlink() for each in pathlib.Path('{reports}').glob('*.html')]"
        code, output = as_nobody(
            f"{first}; import harness.system.file_retry as w; w.SECONDS = 0; os.setuid(65534); sys.exit({commands})"
        )
        assert code == 0, output
        assert contents(reports) == before


@as_root
def test_a_lock_left_by_another_account_blocks_nobody():
    with tempfile.TemporaryDirectory() as name:
        pathlib.Path(name).chmod(0o1777)
        (left := pathlib.Path(name, "left.lock")).touch(0o644)
        take = f"os.setuid(65534); lock = locks.locked(pathlib.Path('{left}'), 'it', 'test'); lock.__enter__()"
        assert as_nobody(take) == (0, "")
        with locks.locked(left, "it", "a live run"):
            assert "a live run" in as_nobody(take)[1]


def test_a_drives_root_has_no_name():
    assert not commit.was_cut_short(pathlib.Path(ROOT.anchor))


@pytest.fixture
def scanner(monkeypatch):
    """Holds each named file for its first few openings."""
    held, real = {}, pathlib.Path.open

    def open_unless_held(path, *arguments, **options):
        if held.get(path.name, 0) > 0:
            held[path.name] -= 1
            raise PermissionError(13, "Permission denied", str(path))
        return real(path, *arguments, **options)

    monkeypatch.setattr(pathlib.Path, "open", open_unless_held)
    return held


@pytest.mark.parametrize("name", ["journal.jsonl", "result.json", "SHA256SUMS", "record.html", "job.yaml"])
def test_a_held_file_is_tried_again_and_never_called_altered(lab, dlvn355, scanner, short_waits, name):
    folder = lab.run()
    commands = (["verify", folder], ["history", "--reports", lab.reports], ["amend", folder, *AMEND])
    for arguments in commands:
        scanner[name] = 2
        code, output = dlvn355(*arguments)
        assert (code, "Skipped" in output) == (0, False), output
    scanner[name] = 1000
    assert "Cannot read" in dlvn355(*commands[0])[1]
    assert not any("altered" in dlvn355(*arguments)[1] for arguments in commands)


def test_a_journal_that_cannot_be_read_may_hold_the_number(lab, dlvn355, monkeypatch, short_waits):
    first, second = lab.run(), lab.run()
    dlvn355("issue", first, *ISSUE)
    real = pathlib.Path.read_bytes

    def held(path):
        if path == first / "journal.jsonl":
            raise PermissionError(13, "Permission denied", str(path))
        return real(path)

    monkeypatch.setattr(pathlib.Path, "read_bytes", held)
    assert dlvn355("issue", second, *ISSUE)[0] == 1


@pytest.mark.skipif(not shutil.which("git"), reason="needs git")
@pytest.mark.parametrize("own", [None, b"* text=auto\n"])
def test_a_workspace_survives_git_with_autocrlf(lab, dlvn355, tmp_path, own):
    (workspace := tmp_path / "w").mkdir()
    if own:
        (workspace / ".gitattributes").write_bytes(own)
    dlvn355("init", workspace)
    lab.run().rename(workspace / "reports" / "run")
    git = ["git", "-c", "core.autocrlf=true", "-c", "user.name=A", "-c", "user.email=a@example.com"]
    for arguments in (["init"], ["add", "."], ["commit", "-m", "runs"], ["clone", ".", "../clone"]):
        subprocess.run([*git, *arguments], cwd=workspace, check=True, capture_output=True)
    assert dlvn355("verify", tmp_path / "clone" / "reports" / "run")[0] == 0


@pytest.mark.parametrize(
    ("path", "pasted"),
    [
        (r"C:\lab\reports\1_A-2", r"C:\lab\reports\1_A-2"),
        (r"C:\R&D\run", r'"C:\R&D\run"'),
        (r"D:\lab(2)\run", r'"D:\lab(2)\run"'),
        (r"\\pc\c$\a;b", r'"\\pc\c$\a;b"'),
        (r"D:\$lab\it's", r"'D:\$lab\it''s'"),
    ],
)
def test_a_printed_path_can_be_pasted(path, pasted):
    assert quoted_for_windows(path) == pasted
    assert os.name == "nt" or shlex.split(quoted(pathlib.Path(path))) == [path]


def test_a_killed_issue_keeps_its_number_until_it_is_called_void(lab, dlvn355):
    first, second = lab.run(), lab.run()
    assert killed_after("SHA256SUMS", "issue", first, *ISSUE)
    assert "already used" in dlvn355("issue", second, *ISSUE)[1]
    assert "is void" in dlvn355("rebuild", first)[1]


def test_a_number_stays_used_when_its_run_is_filed_away_or_loses_its_journal(lab, dlvn355):
    first, second = lab.run(), lab.run()
    dlvn355("issue", first, *ISSUE)
    (lab.reports / "2026").mkdir()
    first = first.rename(lab.reports / "2026" / "run")
    assert "already used" in dlvn355("issue", second, *ISSUE)[1]
    (first / "journal.jsonl").unlink()
    assert "already used" in dlvn355("issue", second, *ISSUE)[1]


def test_issuing_a_copy_of_an_issued_run_warns(lab, dlvn355):
    first = lab.run()
    copy = shutil.copytree(first, lab.reports / "copy")
    assert "WARNING: a copy" not in dlvn355("issue", first, *ISSUE)[1]
    assert "a copy of this run was issued as 1" in dlvn355("issue", copy, "--number", "2", "--approver", "C")[1]


@as_root
def test_another_accounts_crash_is_cleared_and_its_closed_folder_is_not_called_altered(lab):
    with tempfile.TemporaryDirectory() as name:
        run = shutil.copytree(lab.run(), pathlib.Path(name, "run"))
        for folder in (run.parent, run):
            folder.chmod(0o777)
        assert killed_after("SHA256SUMS", "amend", run, *AMEND)
        recover = f"from harness.archive.commit import recover; os.setuid(65534); recover(pathlib.Path('{run}'))"
        assert as_nobody(recover) == (0, "")
        assert not (run / ".staging").exists()
        (run / "inputs").chmod(0o700)
        assert "Cannot read" in as_nobody(f"os.setuid(65534); main(['verify', '{run}'])")[1]
