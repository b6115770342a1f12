"""A bench file by itself. The checks and the session need a job, so one is put around it."""

from collections import defaultdict
from collections.abc import Iterable
from contextlib import suppress
from pathlib import Path

from harness.errors import InputError, Place
from harness.formats.files import Files
from harness.formats.schema import Loading, mapping_in
from harness.job.checks.consistency import OF_THE_BENCH, size
from harness.job.data.files import Point
from harness.job.load import Inputs, rechecked
from harness.job.model.bench import BenchFile
from harness.job.model.instruments import MANUAL, MeterSettings
from harness.job.model.job import Dut, Job, Profile, Record, SwrBand
from harness.job.model.plan import Part, Plan
from harness.limits import SCOPE_FREQUENCY, SCOPE_LEVEL

TYPICAL_SWR = 1.2


class BenchAlone(Job):
    """A job with no customer. Its DUT only stands in for one, and is never connected."""


def is_bench_file(path: Path) -> bool:
    """Whatever cannot be read is left for a job's loader to report."""
    loading = Loading(Files())
    with suppress(InputError):
        keys = set(map(str, mapping_in(loading.files.open(path, Place(str(path))), loading)))
        return bool(keys & {"paths", "vna", "laboratory"}) and not keys & {"bench", "dut", "record", "plan"}
    return False


def job_around(bench: BenchFile, points: Iterable[Point]) -> BenchAlone:
    origin = bench.origin
    by_level = defaultdict(list)
    for frequency, level in sorted(set(points)):
        by_level[level].append(frequency)
    plan = Plan.model_construct(
        origin=origin,
        frequencies=tuple(sorted({f for each in by_level.values() for f in each})),
        levels=tuple(sorted(by_level)),
        parts=tuple(
            Part.model_construct(origin=origin, frequencies=tuple(frequencies), levels=(level,))
            for level, frequencies in by_level.items()
        ),
    )
    profile = Profile.model_construct(
        origin=origin,
        frequencies=(SCOPE_FREQUENCY.lower, SCOPE_FREQUENCY.upper),
        levels=(SCOPE_LEVEL.lower, SCOPE_LEVEL.upper),
        max_power=2 * SCOPE_LEVEL.upper,
        swr=(SwrBand.model_construct(origin=origin, up_to=SCOPE_FREQUENCY.upper, upper=TYPICAL_SWR),),
    )
    meter = MeterSettings.model_construct(origin=origin, driver=MANUAL)
    return BenchAlone.model_construct(
        origin=origin,
        record=Record.model_construct(origin=origin, number="", customer="", operator=""),
        dut=Dut.model_construct(origin=origin, model="", serial="", sensor=profile, meter=meter),
        plan=plan,
        bench=bench,
    )


def load_bench(path: Path) -> Inputs:
    """With no point planned. Raises InputError with every fault that needs no plan to be found."""
    loading = Loading(Files())
    try:
        root = mapping_in(loading.files.open(path, Place(str(path))), loading)
        job = job_around(BenchFile.model_validate(root, context=loading), ())
        with loading.check():
            size(job, loading)
    except InputError as error:
        raise InputError(loading.faults + error.faults) from None
    if loading.faults:
        raise InputError(loading.faults)
    return rechecked(Inputs(job, loading.files), OF_THE_BENCH)
