"""What only the start of a new run refuses. A stored run is never judged by these: they may look outside its folder."""

import datetime
import glob
from contextlib import suppress
from pathlib import Path

from harness.errors import InputError, Place
from harness.formats.files import Files
from harness.formats.schema import Loading
from harness.job.checks.consistency import Check
from harness.job.data.files import Certified
from harness.job.model.job import Job
from harness.words import safe_name, same_name

_SUPERSEDED = "superseded"  # in a run folder


def _not_its_own_standard(job: Job, loading: Loading) -> None:
    standards = (path.standard for path in job.paths)
    if any(same_name(each.model, job.dut.model) and same_name(each.serial, job.dut.serial) for each in standards):
        loading.fault(
            job.dut.place("serial"),
            "DUT trùng kiểu và số sê-ri với chuẩn, mà không thể hiệu chuẩn một đầu đo bằng chính nó. "
            "Hãy sửa 'serial', hoặc dùng chuẩn khác.",
            "The DUT has the standard's model and serial, and a sensor cannot be calibrated against itself. "
            "Mend 'serial', or use another standard.",
        )


def _calibrated_by_then(job: Job, loading: Loading) -> None:
    day = job.recorded_day or datetime.date.today()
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


def _run_that_replaced(file: Path, said: Certified, job_file: Path) -> Path | None:
    """A copy cannot say that it was replaced, so the run folders nearby are asked."""
    from harness.job.data.dcc_table import certified_in  # only a job with an XML loads the parser

    if file.parent.name == _SUPERSEDED:
        return file.parent.parent
    kept = f"{_SUPERSEDED}/*-{glob.escape(safe_name(said.number))}-certificate.xml"
    places = [(file.parent, kept), (file.parent, f"*/{kept}")]
    places += [(each / "reports", f"*/{kept}") for each in dict.fromkeys((file.parent, job_file.parent, Path.cwd()))]
    for folder, pattern in places:
        with suppress(OSError):
            for old in folder.glob(pattern):
                with suppress(InputError):
                    if certified_in(Files().open(old, Place(str(old)))) == said:
                        return old.parent.parent
    return None


def _not_replaced(job: Job, loading: Loading) -> None:
    for certificate in (path.standard.certificate for path in job.paths):
        said, file = certificate.table.certified, certificate.table.file.path
        if said and (run := _run_that_replaced(file.resolve(), said, loading.files.all[0].path)):
            loading.fault(
                certificate.place("table"),
                "Giấy chứng nhận {number} trong {file} đã bị thay thế. "
                "Hãy dùng certificate.xml hiện hành trong {run}, và ghi số của nó vào 'number'.",
                "The certificate {number} in {file} was replaced. "
                "Use the current certificate.xml in {run}, and give its 'number'.",
                number=said.number,
                file=file,
                run=run,
            )


NEW_RUN: tuple[Check, ...] = (_not_its_own_standard, _calibrated_by_then, _not_replaced)
