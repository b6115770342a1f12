"""`frequencies: certificate`, which can be worked out only when the whole job is read."""

from harness.formats.schema import BROKEN, Loading
from harness.job.data.files import CertificateTable
from harness.job.model.job import Job, in_scope
from harness.job.model.plan_values import FROM_CERTIFICATE
from harness.limits import holds
from harness.metrology.phasor import bracket


def _lists(table: CertificateTable, frequency: float) -> bool:
    return table.covers(frequency) and not bracket(table.frequencies, frequency).interpolated


def _certified(job: Job) -> tuple[float, ...]:
    first = (next((path for path in job.bench.paths if holds(path.levels, level)), None) for level in job.plan.levels)
    tables = [path.standard.certificate.table for path in first if path]
    return tuple(
        frequency
        for frequency in (tables[0].frequencies.tolist() if tables else [])
        if holds(job.dut.sensor.frequencies, frequency)
        and (job.plan.beyond_scope or in_scope(frequency))
        and all(_lists(table, frequency) for table in tables[1:])
    )


def with_its_frequencies(job: Job, loading: Loading) -> Job:
    if job.plan is BROKEN or job.plan.frequencies is not FROM_CERTIFICATE:
        return job
    frequencies = BROKEN
    with loading.check():
        if found := _certified(job):
            frequencies = found
        else:
            loading.fault(
                job.plan.place("frequencies"),
                "Không tần số nào có trong giấy chứng nhận của mọi chuẩn được dùng, mà lại thuộc dải của DUT và "
                "mục 1. Hãy liệt kê các tần số.",
                "No frequency is on the certificate of every standard in use, and within the DUT's range and "
                "clause 1. List the frequencies.",
            )
    return job.model_copy(update={"plan": job.plan.model_copy(update={"frequencies": frequencies})})
