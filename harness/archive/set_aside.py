"""A person's changed or added files are moved out of the seal, and never written over."""

from collections.abc import Iterable, Iterator
from contextlib import ExitStack, contextmanager, suppress
from itertools import count
from pathlib import Path

from harness.archive import names, seal
from harness.archive.commit import move
from harness.errors import cannot_write
from harness.journal.events import Event
from harness.system import interrupts


def foreign(found: dict[str, str], sealed: dict[str, str], events: list[Event]) -> dict[str, str]:
    """The files that the seal does not vouch for. The log is the run's only copy, so it stays."""
    own = {names.JOURNAL, names.LOG, *seal.originals(events)}
    return {name: digest for name, digest in sorted(found.items()) if name not in own and sealed.get(name) != digest}


def _move_and_tidy(source: Path, target: Path, run: Path) -> None:
    move(source, target)
    with suppress(OSError):
        for parent in source.relative_to(run).parents[:-1]:
            (run / parent).rmdir()  # fails at the first that holds anything


def _put_back(source: Path, target: Path, run: Path) -> None:
    with suppress(OSError):
        _move_and_tidy(source, target, run)


@contextmanager
def setting_aside(run: Path, files: Iterable[str]) -> Iterator[Path]:
    """Gives the folder that they went to. If the block fails, they come back."""
    places = (run / names.SET_ASIDE / str(number) for number in count(1))
    aside = next(place for place in places if not place.exists())
    with interrupts.Shield(), ExitStack() as on_failure:
        for name in files:
            try:
                _move_and_tidy(run / name, aside / name, run)
            except OSError as error:
                raise cannot_write(error, error.filename or run / name) from None
            on_failure.callback(_put_back, aside / name, run / name, run)
        yield aside
        on_failure.pop_all()
