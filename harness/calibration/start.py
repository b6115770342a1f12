"""Where a sitting starts from: a job file, or the folder of an unfinished run."""

from pathlib import Path
from typing import NamedTuple

from harness.archive import manifest, names, seal
from harness.archive.folder import SavedRun, changing, open_run, saved_inputs
from harness.bench.preflight import PREFLIGHT
from harness.errors import Refusal, cannot_read
from harness.job.load import Inputs, load_job
from harness.journal.events import BenchMended, Issued, of_kind
from harness.patience import bytes_of
from harness.result.result import Result
from harness.result.rules import TODAY, Rules
from harness.words import words


class Start(NamedTuple):
    inputs: Inputs
    rules: Rules
    folder: Path | None = None  # of the run that is resumed
    last_event: str = ""  # its hash, when the run was found fit to resume
    mended: BenchMended | None = None  # what this resume changes


def new_run(job_file: Path) -> Start:
    return Start(load_job(job_file, (*TODAY.checks, *PREFLIGHT)), TODAY)


def resumed_run(folder: Path, *, only_cross_check: bool = False) -> Start:
    """A finished run stays as it is, except that a cross-check may be added until it is issued."""
    with changing(folder, "pytest"):
        run = open_run(folder)
        sealed = _is_sealed(run)
    result = Result(run.inputs.job, run.journal.events)
    handed_out = of_kind(result.events, Issued) or (folder / names.CERTIFICATE).exists()
    finished = result.is_final and sealed and not run.journal.torn
    if (handed_out and result.is_final) or (finished and not only_cross_check):
        raise Refusal(
            words(
                "{path} đã kết thúc với kết luận '{verdict}': không còn gì để tiếp tục. Hãy bắt đầu lần chạy mới.",
                "{path} is already finished, with the verdict '{verdict}': nothing to resume. Start a new run.",
                path=folder,
                verdict=result.verdict,
            )
        )
    rules = result.rules if finished else TODAY
    return Start(saved_inputs(folder, run.journal, rules, PREFLIGHT), rules, folder.resolve(), result.events[-1].hash)


def _is_sealed(run: SavedRun) -> bool:
    """A resume seals the folder anew, so it must not pass over a journal that has lost its last lines."""
    path = run.folder / manifest.NAME
    try:
        sealed = manifest.parse(bytes_of(path)) if path.exists() else None
    except OSError as error:
        raise cannot_read(error, path) from None
    if sealed and sealed.get(names.JOURNAL) != manifest.digest(run.journal.whole):
        raise seal.altered(run.folder, {names.JOURNAL: seal.CHANGED}, mendable=False)
    return path.exists()
