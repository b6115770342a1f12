"""Recorded data that an earlier run ascribed to another sensor, as after a job was copied and only half changed."""

from collections.abc import Iterator
from contextlib import suppress

from harness.archive import manifest
from harness.archive.past_runs import PastRun
from harness.job.model.job import Job
from harness.words import Words, same_name, words


def reused_files(job: Job, runs: list[PastRun]) -> Iterator[Words]:
    """Only warnings: one workbook may hold several sensors, and a serial may have been mistyped."""
    tables = (job.recorded_readings, job.recorded_reflection)
    files = {manifest.digest(table.file.data).encode(): table.file.name for table in tables if table}
    for run in reversed(runs):
        if not files or same_name(run.serial, job.dut.serial):
            continue
        with suppress(OSError):
            sealed = (run.folder / manifest.NAME).read_bytes()
            for digest in [each for each in files if each in sealed]:
                yield words(
                    "CẢNH BÁO: {file} đã được dùng cho một đầu đo khác, {serial}, trong {run}. "
                    "Hãy kiểm tra đó có đúng là số liệu của đầu đo này không.",
                    "WARNING: {file} has already served another sensor, {serial}, in {run}. "
                    "Check that these are this sensor's data.",
                    file=files.pop(digest),
                    serial=run.serial,
                    run=run.folder.name,
                )
