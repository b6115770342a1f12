"""What is tried before the gain is known: a job, or a bench by itself over all that it covers."""

from collections import defaultdict
from collections.abc import Sequence
from pathlib import Path

from harness.bench.preflight import BEFORE_THE_GAIN_IS_KNOWN
from harness.bench.station.addresses import instruments_of
from harness.commissioning.coverage import Coverage, coverage_of
from harness.errors import Fault, InputError
from harness.job.bench_alone import is_bench_file, job_around, load_bench
from harness.job.checks.absolute_power import tables_are_absolute
from harness.job.checks.consistency import Check
from harness.job.data.files import Point
from harness.job.load import Inputs, load_job, rechecked
from harness.job.model.job import Job, Simulation
from harness.result.rules import TODAY
from harness.words import Words, words

_COVERS_NOTHING = Words(
    "Bàn đo này không đo được điểm nào trong phạm vi của mục 1.",
    "This bench can measure no point within the scope of clause 1.",
)


def _points(coverage: Coverage) -> list[Point]:
    """Each frequency of each path, at the lowest and the highest level that it serves there."""
    levels = defaultdict(list)
    for cell in coverage.cells:
        for point in cell.points:
            levels[id(cell.path), point.frequency].append(point.level)
    return [Point(frequency, end(these)) for (_, frequency), these in levels.items() for end in (min, max)]


def bench_trial(inputs: Inputs, coverage: Coverage, more_checks: Sequence[Check] = ()) -> Inputs:
    """It is simulated only if no instrument has a real address."""
    bench = coverage.bench
    if not (points := _points(coverage)):
        raise InputError(Fault(bench.place("paths"), text) for text in (_COVERS_NOTHING, *coverage.gaps))
    job = job_around(bench, points)
    said = (path.standard.certificate.table.certified for path in bench.paths)
    if reference := next((each.reference_frequency for each in said if each and each.reference_frequency), None):
        job = job_around(bench, points).model_copy(
            update={"plan": job.plan.model_copy(update={"reference_frequency": reference})}
        )
    if {str(each.resource).startswith("SIM::") for each in instruments_of(job)} == {True}:
        job = job.model_copy(update={"simulation": Simulation.model_construct(origin=bench.origin)})
    checks = [check for check in TODAY.checks if check is not tables_are_absolute]  # a plan may be relative
    return rechecked(inputs._replace(job=job), (*checks, *BEFORE_THE_GAIN_IS_KNOWN, *more_checks))


def load_trial(file: Path) -> Inputs:
    """A job comes without its `answers`, so that the hygrometer is checked, locked and simulated like the rest."""
    if is_bench_file(file):
        inputs = load_bench(file)
        return bench_trial(inputs, coverage_of(inputs.job.bench))
    inputs = load_job(file, TODAY.checks)
    unanswered = inputs._replace(job=inputs.job.model_copy(update={"answers": None}))
    return rechecked(unanswered, BEFORE_THE_GAIN_IS_KNOWN)


def unknown_gains(job: Job) -> list[Words]:
    return [
        words(
            "Tuyến '{p}' chưa có 'gain', nên chưa đo đầu đo nào trên nó được. dlvn355 commission sẽ đo nó.",
            "The path '{p}' has no 'gain' yet, so no run can start on it. dlvn355 commission measures it.",
            p=path.name,
        )
        for path in ([] if job.recorded_readings else job.paths)
        if path.gain is None
    ]
