"""The manual's commands run, its snippets load, and its lists are whole."""

import re
import shlex
import tomllib

import pytest

import harness.instruments
import harness.procedure
from harness.cli import _parser
from harness.instruments.registry import _BUILT_IN
from harness.job.load import json_schema
from harness.job.model.administrative import AMENDABLE
from harness.journal import events
from harness.result.selection import MARKERS
from harness.sim.faults import KINDS
from tests.rig import serving, small_lab
from tests.support import PYTEST, ROOT, execute, result_of

PAGES = {
    path.relative_to(ROOT).as_posix(): path.read_text(encoding="utf-8")
    for path in (*ROOT.glob("*.md"), *ROOT.glob("docs/*.md"))
}


def blocks(page):
    return re.findall(r"```(\w+)\n(.*?)```", PAGES[page], re.DOTALL)


def save_snippets(page, folder):
    """A snippet's first line names its file."""
    for _, text in blocks(page):
        if name := re.match(r"# (\S+\.\w+)\n", text):
            (folder / name[1]).write_text(text, encoding="utf-8")


@pytest.mark.parametrize("page", ["README.md", "README.vi.md", "docs/first-calibration.md"])
def test_a_new_user_can_follow(page, tmp_path, monkeypatch, dlvn355):
    monkeypatch.chdir(tmp_path)
    workspace, folder = tmp_path / "lab", None
    for line in "".join(text for language, text in blocks(page) if language == "sh").splitlines():
        program, *arguments = [folder if word == "RUN" else word for word in shlex.split(line, comments=True)]
        if program == "cd":
            monkeypatch.chdir(*arguments)
            save_snippets(page, workspace)
            continue
        code, output = dlvn355(*arguments) if program == "dlvn355" else execute([*PYTEST, *arguments], cwd=workspace)
        assert code == 0, f"{line}\n{output}"
        folder = max(workspace.glob("reports/*/"), default=None)
    assert "GCN-001" in result_of(folder)["certificates"]


def test_the_notebook_example(capsys):
    (text,) = [text for _, text in blocks("docs/python.md") if "harness.metrology" in text]
    exec(text, {})
    k = 0.994 * (0.9822 / 0.9941 + 0.9825 / 0.9938 + 0.9821 / 0.9943) / 3
    assert capsys.readouterr().out == f"{k * 100:.2f} ± 0.96 %\n"
    assert f"# {k * 100:.2f} ± 0.96 %" in text


def test_each_public_name_of_the_metrology_is_listed():
    for module in (ROOT / "harness" / "metrology").glob("[a-z]*.py"):
        names = re.findall(
            r"^(?:def |class )?([A-Za-z]\w+)(?:\(|:$| = )", module.read_text(encoding="utf-8"), re.MULTILINE
        )
        assert [name for name in (module.stem, *names) if f"`{name}`" not in PAGES["docs/python.md"]] == []


def test_each_command_in_the_text_is_a_real_one():
    commands = re.findall(r"`dlvn355 ([a-z]+ [^`]+)`", "".join(PAGES.values()))
    assert len(commands) > 10
    for command in commands:
        _parser().parse_args(shlex.split(command))


def test_a_labs_own_driver_and_case(tmp_path, dlvn355):
    workspace = tmp_path / "lab"
    dlvn355("init", workspace)
    save_snippets("docs/python.md", workspace)
    save_snippets("docs/drivers.md", workspace)
    ((group, names),) = tomllib.loads(dict(blocks("docs/drivers.md"))["toml"])["project"]["entry-points"].items()
    (installed := workspace / "my_lab-1.dist-info").mkdir()
    (installed / "METADATA").write_text("Name: my_lab\nVersion: 1\n", encoding="utf-8")
    (installed / "entry_points.txt").write_text(
        f"[{group}]\nmy_generator = {names['my_generator']}\n", encoding="utf-8"
    )
    with serving(small_lab(tmp_path)) as rig:
        rig.lab.edit("bench.yaml", "keysight_mxg", "my_generator")
        child = rig.start_pytest("-v", cwd=workspace)
        output = rig.attend(child)
        assert child.returncode == 0, output
        assert output.count("within_our_own_limit") == 2
        assert rig.worst_error(result_of(rig.lab.only_run)) < 5e-4


SCHEMA = json_schema()


@pytest.mark.parametrize(
    ("page", "names"),
    [
        ("files", {key for section in (SCHEMA, *SCHEMA["$defs"].values()) for key in section["properties"]}),
        ("commands", MARKERS),
        ("certificates", AMENDABLE),
        ("bench", KINDS),
        ("run-folder", events.KINDS),
        ("drivers", _BUILT_IN),
        ("python", {*harness.procedure.__all__, *harness.instruments.__all__}),
    ],
    ids=lambda value: value if isinstance(value, str) else "",
)
def test_a_page_names_them_all(page, names):
    assert [name for name in names if f"`{name}`" not in PAGES[f"docs/{page}.md"]] == []


@pytest.mark.parametrize("page", PAGES)
def test_links_and_named_tests_exist(page):
    links = [(ROOT / page).parent / link for link in re.findall(r"\]\(([^)#]+)", PAGES[page])]
    paths = [ROOT / path for path in re.findall(r"`((?:tests|scripts|fixtures)/[^` ]*)`", PAGES[page])]
    assert [path for path in links + paths if not path.exists()] == []
