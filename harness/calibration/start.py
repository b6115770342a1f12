"""Where a sitting starts from: a job file, or the folder of an unfinished run."""

from pathlib import Path
from typing import NamedTuple

from harness.archive import manifest, names, seal, understood
from harness.archive.folder import SavedRun, changing, open_run, saved_inputs
from harness.bench.preflight import PREFLIGHT, WITH_ANY_KNOWN_GAIN
from harness.errors import Fault, InputError, Refusal
from harness.job import resume_changes
from harness.job.checks.new_run import NEW_RUN
from harness.job.load import Inputs, load_job, rechecked
from harness.job.model.administrative import AMENDABLE
from harness.job.model.job import Job
from harness.journal.events import BenchMended, Issued, Mend, SittingBegun, of_kind
from harness.result.result import Result
from harness.result.rules import TODAY, Rules
from harness.words import Words, words


class Start(NamedTuple):
    """The inputs and the rules with which a sitting begins."""

    inputs: Inputs
    rules: Rules
    folder: Path | None = None  # of the run that is resumed
    last_event: str = ""  # its hash, when the run was found fit to resume
    mended: BenchMended | None = None  # what this resume changes
    sitting: int = 1


def new_run(job_file: Path) -> Start:
    return Start(load_job(job_file, (*TODAY.checks, *PREFLIGHT, *NEW_RUN)), TODAY)


def job_to_be_run(job_file: Path) -> Job:
    """Checked as for a new run, except that a path may still lack its gain."""
    return load_job(job_file, (*TODAY.checks, *WITH_ANY_KNOWN_GAIN, *NEW_RUN)).job


def resumed_run(folder: Path, job_file: Path | None = None, *, only_cross_check: bool = False) -> Start:
    """A finished run stays as it is, except that a cross-check may be added until it is issued.

    `job_file` is the run's job with its bench mended. The mends of earlier sittings hold without it.
    """
    with changing(folder, "pytest"):
        run = open_run(folder)
        sealed = _is_sealed(run)
    result = Result(run.inputs.job, run.journal.events)
    handed_out = of_kind(result.events, Issued) or (folder / names.CERTIFICATE).exists()
    finished = result.is_final and sealed and not run.journal.torn
    if (handed_out and result.is_final) or (finished and (job_file or not only_cross_check)):
        raise Refusal(
            words(
                "{path} đã kết thúc với kết luận '{verdict}': không còn gì để tiếp tục. Hãy bắt đầu lần chạy mới.",
                "{path} is already finished, with the verdict '{verdict}': nothing to resume. Start a new run.",
                path=folder,
                verdict=result.verdict,
            )
        )
    rules = result.rules if finished else TODAY
    saved = saved_inputs(folder, run.journal, rules)
    mends = [mend for event in of_kind(result.events, BenchMended) for mend in event.changes]
    readers = understood.readers(folder, result.events)
    given = load_job(job_file, (*TODAY.checks, *PREFLIGHT), None, readers).job if job_file else None
    changes = _changes(_with(saved.job, mends), given, folder) if given else []
    inputs = rechecked(saved._replace(job=_with(saved.job, mends + changes)), PREFLIGHT)
    mended = BenchMended(changes=changes) if changes else None
    return Start(
        inputs, rules, folder.resolve(), result.events[-1].hash, mended, len(of_kind(result.events, SittingBegun)) + 1
    )


def _with(job: Job, mends: list[Mend]) -> Job:
    return resume_changes.with_changes(job, ((mend["key"], mend["new"]) for mend in mends))


def _changes(saved: Job, given: Job, folder: Path) -> list[Mend]:
    found = list(resume_changes.differences(saved, given))
    if faults := [Fault(each.place, _not_mendable(each.key, folder)) for each in found if not each.is_allowed]:
        raise InputError(faults)
    return [Mend(key=each.key, old=each.old, new=each.new) for each in found]


def _not_mendable(key: str, folder: Path) -> Words:
    if key in AMENDABLE:
        other_way = Words("rồi sửa bằng: dlvn355 amend", "and correct it with: dlvn355 amend")
    else:
        other_way = Words("hoặc bắt đầu lần chạy mới.", "or start a new run.")
    return words(
        "'{key}' khác với bản mà lần chạy đã lưu, mà --resume chỉ cho đổi {keys}. Hãy để lại như trong {path}, {other}",
        "'{key}' differs from the run's saved job, and --resume may change only {keys}. "
        "Put it back as in {path}, {other}",
        key=key,
        keys=", ".join(resume_changes.CHANGEABLE),
        path=folder / names.INPUTS,
        other=other_way,
    )


def _is_sealed(run: SavedRun) -> bool:
    """A resume seals the folder anew, so it must not pass over a journal that has lost its last lines."""
    sealed = seal.sealed_hashes(run.folder)
    if sealed and sealed.get(names.JOURNAL) != manifest.digest(run.journal.whole):
        raise seal.altered(run.folder, {names.JOURNAL: seal.CHANGED}, can_rebuild=False)
    return (run.folder / manifest.NAME).exists()
