"""Where a sitting starts from: a job file, or the folder of an unfinished run."""

from pathlib import Path
from typing import NamedTuple

from harness.archive import manifest, names
from harness.archive.folder import open_run
from harness.bench.preflight import PREFLIGHT
from harness.errors import Refusal
from harness.job.load import Inputs, load_job
from harness.journal.events import Issued, of_kind
from harness.result.result import Result
from harness.words import words


class Start(NamedTuple):
    inputs: Inputs
    folder: Path | None = None  # of the run that is resumed


def new_run(job_file: Path) -> Start:
    return Start(load_job(job_file, PREFLIGHT))


def resumed_run(folder: Path, *, only_cross_check: bool = False) -> Start:
    """A finished run stays as it is, except that a cross-check may be added until it is issued."""
    run = open_run(folder, PREFLIGHT)
    result = Result(run.inputs.job, run.journal.events)
    handed_out = of_kind(result.events, Issued) or (folder / names.CERTIFICATE).exists()
    finished = result.is_final and (folder / manifest.NAME).exists() and not run.journal.torn
    if handed_out or (finished and not only_cross_check):
        raise Refusal(
            words(
                "{path} đã kết thúc với kết luận '{verdict}': không còn gì để tiếp tục. Hãy bắt đầu lần chạy mới.",
                "{path} is already finished, with the verdict '{verdict}': nothing to resume. Start a new run.",
                path=folder,
                verdict=result.verdict,
            )
        )
    return Start(run.inputs, folder.resolve())
