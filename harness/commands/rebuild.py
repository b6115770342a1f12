"""`dlvn355 rebuild`: makes the derived files again, and keeps a person's changed or added files aside."""

from contextlib import ExitStack, suppress
from itertools import count
from pathlib import Path

from harness import interrupts
from harness.archive import manifest, names, seal
from harness.archive.commit import commit, move
from harness.archive.folder import changing
from harness.archive.verify import Inspection, inspect
from harness.commands.entries import files_after
from harness.console import say
from harness.errors import cannot_write
from harness.journal.events import Rebuilt
from harness.locks import this_account
from harness.words import Words


def _suspects(inspection: Inspection) -> list[str]:
    """With no manifest, any file may be a person's own. The log is the run's only copy, so it stays."""
    if manifest.NAME not in inspection.problems:
        return [name for name in inspection.problems if name in inspection.found]
    proven = {names.JOURNAL, names.LOG, *seal.originals(inspection.run.journal.events)}
    return sorted(inspection.found.keys() - proven)


def _put_back(source: Path, target: Path) -> None:
    with suppress(OSError):
        move(source, target)
        for parent in source.parents:
            parent.rmdir()  # fails at the first that holds anything


def _rebuild(folder: Path, inspection: Inspection, aside: Path) -> Rebuilt:
    rebuilt = Rebuilt(
        by=this_account(),
        set_aside={name: inspection.found[name] for name in _suspects(inspection)},
        missing=[name for name in inspection.problems if not (folder / name).exists()],
    )
    with interrupts.Shield(), ExitStack() as on_failure:
        for name in rebuilt.set_aside:
            try:
                move(folder / name, aside / name)
            except OSError as error:
                raise cannot_write(error, folder / name) from None
            on_failure.callback(_put_back, aside / name, folder / name)
        commit(folder, files_after(inspection.run, inspection.result, rebuilt))
        on_failure.pop_all()
    return rebuilt


def run(folder: Path) -> None:
    with changing(folder, "dlvn355 rebuild"):
        inspection = inspect(folder)
        if not inspection.problems:
            say(Words("Mọi tệp còn nguyên vẹn: không cần tạo lại.", "Each file is intact: nothing to rebuild."))
            return
        places = (folder / names.SET_ASIDE / str(number) for number in count(1))
        aside = next(place for place in places if not place.exists())
        rebuilt = _rebuild(folder, inspection, aside)
    for name in rebuilt.set_aside:
        print(f"{Words('Đã cất riêng', 'Kept aside')}: {aside / name}")
    for name in [*rebuilt.set_aside, *rebuilt.missing]:
        if inspection.problems.get(name, seal.ADDED) is not seal.ADDED and not (folder / name).exists():
            print(f"{Words('Không thể tạo lại', 'Cannot be made again')}: {name}")
    say(
        Words(
            "Đã tạo lại các tệp dẫn xuất, và ghi vào nhật ký.",
            "The derived files are rebuilt, and the journal says so.",
        )
    )
