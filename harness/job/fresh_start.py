"""What only the start of a new run refuses. A stored run is never judged by these: they may look outside its folder."""

import datetime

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


def _calibrated_by_then(job: Job, loading: Loading) -> None:
    day = job.record.date or datetime.date.today()
    if not job.recorded_readings:
        day = min(day, datetime.date.today())
    for certificate in (path.standard.certificate for path in job.paths):
        if (said := certificate.table.certified) and day < said.calibrated:
            loading.fault(
                certificate.place("table"),
                "Theo {file}, đến {calibrated} chuẩn mới được hiệu chuẩn, mà ngày thực hiện là {day}. "
                "Hãy sửa ngày, hoặc dùng giấy chứng nhận có hiệu lực vào ngày đó.",
                "By {file}, the standard was calibrated only on {calibrated}, and the day of work is {day}. "
                "Mend the date, or use the certificate that held on that day.",
                file=certificate.table.file.path,
                calibrated=said.calibrated,
                day=day,
            )


FRESH_START: tuple[Check, ...] = (_not_its_own_standard, _calibrated_by_then)
