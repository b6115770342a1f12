"""The reports folder that a run belongs to, wherever the lab has filed it."""

from collections.abc import Sequence
from itertools import takewhile
from pathlib import Path

from harness.archive import names
from harness.errors import refusal


def _is_a_workspace(folder: Path) -> bool:
    return (folder / "cases").is_dir()


def _is_a_workspaces(folder: Path) -> bool:
    return folder.name.lower() == "reports" and (_is_a_workspace(folder.parent) or folder.parent == Path.cwd())


def _ruling(folders: Sequence[Path]) -> Path | None:
    """`folders` lead upwards. The outermost rules, as a register may have been filed away with its runs."""
    within = list(takewhile(lambda folder: not _is_a_workspace(folder), folders))
    found = [each for each in folders if _is_a_workspaces(each)]
    if found := found or [each for each in within if (each / names.REGISTER).is_file()]:
        return found[-1]
    beyond = folders[len(within) :]
    if beyond and (beyond[0] / "reports").is_dir() and not _with_a_lock(within):
        return (beyond[0] / "reports").resolve()
    return next((each for each in beyond if (each / names.REGISTER).is_file()), None)


def _with_a_lock(folders: Sequence[Path]) -> Path | None:
    """An older release's reports folder has no register, and is known by this."""
    return next((each for each in folders if (each / names.NUMBERS_LOCK).is_file()), None)


def known_reports_folder_of(run: Path) -> Path | None:
    above = list(run.resolve().parents)
    return _ruling(above) or _with_a_lock(above)


def reports_folder_of(run: Path) -> Path:
    return known_reports_folder_of(run) or run.resolve().parent


def reports_folder_at(folder: Path) -> Path:
    """A year's folder or an archive that is named in place of the reports folder must not get a register of its own."""
    real = folder.resolve()
    ruling = _ruling([real, *real.parents])
    return ruling if ruling and ruling != real else folder


def require_reports_folder(reports: Path) -> None:
    if not reports.is_dir():
        raise refusal("Không có thư mục {p}. Hãy dùng --reports.", "There is no folder {p}. Use --reports.", p=reports)
