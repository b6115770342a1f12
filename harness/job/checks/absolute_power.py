"""Whether the standards can give the absolute factors that the plan asks for."""

from harness.formats.schema import Loading
from harness.job.model.job import Job
from harness.job.model.references import expected_references, without_absolute_power


def tables_are_absolute(job: Job, loading: Loading) -> None:
    if loading.faults:  # the readings may lack a point
        return
    paths = without_absolute_power(job, expected_references(job))
    for certificate in {path.standard.serial: path.standard.certificate for path in paths}.values():
        with loading.check():
            loading.fault(
                certificate.place("table"),
                "{file} có một dòng với U = 0, nên các hệ số của nó là tương đối và không cho biết công suất tuyệt "
                "đối. Hãy ghi 'reference_uncertainty' của chuẩn, hoặc 'reference_frequency' của kế hoạch.",
                "{file} has a row with U = 0, so its factors are relative and say nothing of absolute power. "
                "State the standard's 'reference_uncertainty', or the plan's 'reference_frequency'.",
                file=certificate.table.file.path,
            )
