"""Whether the last run that used the generator could not confirm RF off, which a new panel must still show."""

from contextlib import suppress
from pathlib import Path

from harness.archive import names
from harness.archive.past_runs import folders_in
from harness.bench.station.links import RF_NOT_CONFIRMED
from harness.errors import Refusal
from harness.journal.chain import read_journal
from harness.journal.events import InstrumentMet, SittingBegun, Stopped, last_of, of_kind

_LOOKED_AT = 10  # runs, so that the panel opens quickly


def _written(journal: Path) -> float:
    try:
        return journal.stat().st_mtime
    except OSError:
        return 0


def rf_may_be_on(reports: Path) -> bool:
    journals = sorted((folder / names.JOURNAL for folder in folders_in(reports)), key=_written, reverse=True)
    for journal in journals[:_LOOKED_AT]:
        with suppress(OSError, Refusal):
            events = read_journal(journal).events
            sitting = events[begun.n :] if (begun := last_of(events, SittingBegun)) else []
            met = of_kind(sitting, InstrumentMet)
            if any(each.simulated for each in met):
                continue
            if any(stop.words == RF_NOT_CONFIRMED for stop in of_kind(sitting, Stopped)):
                return True
            if any(each.role == "generator" for each in met):
                return False
    return False
