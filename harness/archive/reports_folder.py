"""The reports folder that a run belongs to, however deep the lab has filed it."""

from collections.abc import Callable
from pathlib import Path

from harness.archive import names


def _is_a_workspaces(folder: Path) -> bool:
    return folder.name.lower() == "reports" and (Path(folder.parent / "cases").is_dir() or folder.parent == Path.cwd())


def reports_folder_of(run: Path) -> Path:
    """The nearest above it that holds the register. An older folder has none, and is known by other signs."""
    run = run.resolve()
    signs: tuple[Callable[[Path], bool], ...] = (
        lambda folder: Path(folder / names.REGISTER).is_file(),
        _is_a_workspaces,
        lambda folder: Path(folder / names.NUMBERS_LOCK).is_file(),
    )
    return next((folder for sign in signs for folder in run.parents if sign(folder)), run.parent)


def reports_folder_at(folder: Path) -> Path:
    """A year's folder that is named in place of the reports folder must not get a register of its own."""
    if (folder / names.REGISTER).is_file():
        return folder
    above = reports_folder_of(folder)
    return above if (above / names.REGISTER).is_file() or _is_a_workspaces(above) else folder
