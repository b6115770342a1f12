"""The runs in a reports folder, read from their `result.json` with no database."""

import datetime
import json
from collections.abc import Iterator
from pathlib import Path
from typing import NamedTuple

from harness.archive import manifest
from harness.archive.names import COMMISSION, INPUTS, JOURNAL, LOCK, RESULT
from harness.system.file_retry import FileRetry
from harness.system.locks import holder_of
from harness.words import Words, same_name, words

Factors = dict[tuple[float, float], tuple[float, float]]  # K and U by frequency and level

_NOT_SEALED = Words("chưa kết thúc, hoặc thiếu tệp", "unfinished, or a file is missing")
_ALTERED = Words(
    f"{RESULT} bị hỏng hoặc bị sửa; xem dlvn355 rebuild", f"{RESULT} is damaged or altered; see dlvn355 rebuild"
)


class Reference(NamedTuple):
    """A standard or a piece of equipment that a run relied on. What the job did not give is empty."""

    name: str  # a standard has none
    model: str
    serial: str
    certificate: str
    valid_until: datetime.date

    def is_called(self, name: str) -> bool:
        return any(each and same_name(each, name) for each in (self.serial, self.certificate))


class Meaning(NamedTuple):
    """The settings that a run's K holds for. K of two runs compares only if they are equal."""

    reference_frequency: float | None
    correction_applied: bool
    offset: float


class PastRun(NamedTuple):
    """What a sealed run's `result.json` says of it."""

    folder: Path
    date: datetime.date
    due: datetime.date | None
    verdict: str
    simulated: bool
    number: str
    customer: str
    model: str
    serial: str
    certificates: list[str]
    references: list[Reference]
    meaning: Meaning
    factors: Factors

    @property
    def counts(self) -> bool:
        """Whether it is a calibration."""
        return self.verdict == "pass" and not self.simulated


def meaning(reference_frequency: float | None, correction: str | None, offset: float | None = None) -> Meaning:
    return Meaning(reference_frequency, correction == "applied", offset or 0.0)


def _reference(stored: dict[str, str]) -> Reference:
    name, model, serial, certificate = (stored.get(key) or "" for key in ("name", "model", "serial", "certificate"))
    return Reference(name, model, serial, certificate, datetime.date.fromisoformat(stored["valid_until"]))


def _past_run(folder: Path, data: bytes) -> PastRun:
    result = json.loads(data)
    points = result["cal_factors"]
    return PastRun(
        folder,
        datetime.date.fromisoformat(result["date"]),
        datetime.date.fromisoformat(result["due"]) if result["due"] else None,
        result["verdict"],
        result["simulated"],
        result["record"]["number"],
        result["record"]["customer"],
        result["dut"]["model"],
        result["dut"]["serial"],
        result["certificates"],
        [_reference(each) for each in (*result["standards"], *result.get("equipment", ()))],
        meaning(result["reference_frequency_hz"], result["correction"], result.get("offset_db")),
        {(each["frequency_hz"], each["level_w"]): (each["k"], each["expanded_uncertainty"]) for each in points},
    )


def folders_in(reports: Path) -> list[Path]:
    try:
        return sorted(
            each
            for each in reports.iterdir()
            if each.is_dir() and not each.name.startswith(".") and each.name not in manifest.AT_A_DRIVES_ROOT
        )
    except OSError:
        return []


def run_folders(reports: Path, seen: set[Path] | None = None) -> Iterator[Path]:
    """At any depth. A folder that links lead to is visited once."""
    seen = {reports.resolve()} if seen is None else seen
    for folder in sorted(folders_in(reports), key=Path.is_symlink):
        if (real := folder.resolve()) not in seen:
            seen.add(real)
            if any(Path(folder / name).exists() for name in (JOURNAL, RESULT, manifest.NAME, INPUTS, COMMISSION)):
                yield folder
            else:
                yield from run_folders(folder, seen)


def _sealed_run(folder: Path, retry: FileRetry) -> PastRun:
    data, sums = (retry((folder / name).read_bytes) for name in (RESULT, manifest.NAME))
    if f"{manifest.digest(data)}  {RESULT}\n".encode() not in sums:
        raise ValueError
    if not (folder / JOURNAL).is_file() or not (folder / INPUTS).is_dir():
        raise FileNotFoundError
    return _past_run(folder, data)


def _trouble(folder: Path, error: Exception) -> Words:
    if holder := holder_of(folder / LOCK):
        return words("đang được dùng bởi {holder}", "in use, held by {holder}", holder=holder)
    if isinstance(error, FileNotFoundError):
        return _NOT_SEALED
    if isinstance(error, OSError):
        return words("lúc này không đọc được ({why})", "cannot be read now ({why})", why=error.strerror)
    return _ALTERED


def read_runs(reports: Path, serial: str | None = None) -> tuple[list[PastRun], dict[Path, Words]]:
    """The sound runs, oldest first, and the other folders with what is wrong."""
    runs, damaged, retry = [], {}, FileRetry()
    for folder in run_folders(reports):
        for _ in range(2):  # a writer may have finished in between
            try:
                run = _sealed_run(folder, retry)
            except (OSError, ValueError, KeyError, TypeError) as error:
                if (folder / COMMISSION).exists():
                    break
                damaged[folder] = _trouble(folder, error)
                continue
            damaged.pop(folder, None)
            if serial is None or same_name(run.serial, serial):
                runs.append(run)
            break
    return sorted(runs, key=lambda run: run.date), damaged
