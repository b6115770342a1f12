"""What only the start of a new run refuses. A stored run is never judged by these: they may look outside its folder."""

from harness.formats.schema import Loading
from harness.job.checks import Check
from harness.job.credibility import plain
from harness.job.job_file import Job


def _not_its_own_standard(job: Job, loading: Loading) -> None:
    dut = plain(job.dut.model), plain(job.dut.serial)
    if any((plain(path.standard.model), plain(path.standard.serial)) == dut for path in job.paths):
        loading.fault(
            job.dut.place("serial"),
            "DUT trùng kiểu và số sê-ri với chuẩn, mà không thể hiệu chuẩn một đầu đo bằng chính nó. "
            "Hãy sửa 'serial', hoặc dùng chuẩn khác.",
            "The DUT has the standard's model and serial, and a sensor cannot be calibrated against itself. "
            "Mend 'serial', or use another standard.",
        )


FRESH_START: tuple[Check, ...] = (_not_its_own_standard,)
