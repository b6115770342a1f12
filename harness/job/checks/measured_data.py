"""Checks that refuse data which are well formed, but are no measurement of what the job takes them for."""

from harness.formats.schema import Loading
from harness.job.checks.consistency import Check
from harness.job.data.files import DataFile
from harness.job.model.job import Job
from harness.words import Words

_MEASURE = Words("Hãy đo và lưu lại.", "Measure it, and save it again.")
_OR_IDEAL = Words(
    "Hãy đo lại; với nguồn lý tưởng, hãy ghi 'source_reflection: 0'.",
    "Measure it; for an ideal source, write 'source_reflection: 0'.",
)


def _measured(data: object, cure: Words, loading: Loading) -> None:
    if not isinstance(data, DataFile):
        return
    loading.faults += data.doubts
    if data.correction_was_off:
        loading.fault(
            data.file.place(),
            "Tệp ghi rằng hiệu chỉnh của VNA đang tắt. Hãy hiệu chuẩn VNA, bật hiệu chỉnh và đo lại.",
            "The file says that the VNA's correction was off. Calibrate the VNA, turn it on, and measure again.",
        )
    if data.zero_reflections:
        loading.fault(
            data.file.place(),
            "{term} bằng 0 tại mọi tần số, tức là chưa được đo. {cure}",
            "{term} is zero at every frequency, so nothing was measured. {cure}",
            term=data.zero_reflections[-1],
            cure=cure,
        )


def _dut_files(job: Job, loading: Loading) -> None:
    with loading.check():
        _measured(job.recorded_reflection, _MEASURE, loading)
    _measured(job.dut.adapter, _MEASURE, loading)


def _path_files(job: Job, loading: Loading) -> None:
    for path in job.paths:
        _measured(path.source_reflection, _OR_IDEAL, loading)
        with loading.check():
            _measured(path.standard.pad, _MEASURE, loading)
            _measured(path.standard.certificate.table, _MEASURE, loading)


MEASURED: tuple[Check, ...] = (_dut_files, _path_files)
