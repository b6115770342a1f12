"""A run's checks across keys, as far as they can be made with no DUT and no plan."""

from collections.abc import Sequence

from harness.bench.preflight import BEFORE_THE_GAIN_IS_KNOWN
from harness.formats.schema import BROKEN, Loading
from harness.job.checks.consistency import CHECKS
from harness.job.checks.plausibility import PLAUSIBLE
from harness.job.model.bench import BenchFile, RfPath
from harness.job.model.instruments import MANUAL, GeneratorSettings, MeterSettings, VnaSettings
from harness.job.model.job import Dut, Job
from harness.job.model.standard import Standard


def check_bench(bench: BenchFile, loading: Loading) -> None:
    """A check ends where it meets what is BROKEN, which here stands for what is not known yet."""
    meter = bench.dut_meter or MeterSettings.model_construct(driver=MANUAL, origin={})
    dut = Dut.model_construct(model="", serial="", sensor=BROKEN, meter=meter)
    job = Job.model_construct(record=BROKEN, dut=dut, plan=BROKEN, bench=bench)
    vars(job)["paths"] = list(bench.paths)
    for check in (*CHECKS, *PLAUSIBLE, *BEFORE_THE_GAIN_IS_KNOWN):
        with loading.check():
            check(job, loading)


def check_paths(paths: Sequence[RfPath], loading: Loading) -> None:
    """On their own, so that the rest of the bench need not be there yet."""
    generator = GeneratorSettings.model_construct(driver=MANUAL)
    vna = VnaSettings.model_construct(driver="keysight_ena", resource="VNA", residuals=BROKEN)
    bench = BenchFile.model_construct(name="", laboratory=BROKEN, generator=generator, vna=vna, paths=tuple(paths))
    check_bench(bench, loading)


def check_standard(standard: Standard, loading: Loading) -> None:
    source = None if standard.is_feedthrough else 0.0
    check_paths([RfPath.model_construct(name="", levels=BROKEN, standard=standard, source_reflection=source)], loading)
