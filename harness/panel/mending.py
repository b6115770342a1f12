"""How the bench of an unfinished run has changed since the run began."""

from pathlib import Path
from typing import NamedTuple

from harness.errors import InputError
from harness.job.load import load_job
from harness.job.resume_changes import Difference, differences, with_changes
from harness.journal.events import BenchMended, of_kind
from harness.panel import intake
from harness.result.result import Result


class Mending(NamedTuple):
    """A run's own job file, and where it now differs from what the run holds."""

    job: Path
    changes: list[Difference]

    @property
    def is_allowed(self) -> bool:
        return all(each.is_allowed for each in self.changes)


def job_file(workspace: Path, folder: Path) -> Path | None:
    name = intake.job_of(workspace, folder)
    return workspace / intake.JOBS / name / intake.JOB if name else None


def mending(workspace: Path, folder: Path, result: Result) -> Mending | None:
    if result.is_final or not (path := job_file(workspace, folder)):
        return None
    try:
        now = load_job(path, checks=()).job
    except InputError:
        return None
    mends = ((mend["key"], mend["new"]) for each in of_kind(result.events, BenchMended) for mend in each.changes)
    changes = list(differences(with_changes(result.job, mends), now))
    return Mending(path, changes) if changes else None
