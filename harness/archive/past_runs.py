"""The runs in a reports folder, read from their `result.json` with no database."""

import datetime
import json
import unicodedata
from pathlib import Path
from typing import NamedTuple

from harness.archive import manifest
from harness.archive.names import INPUTS, JOURNAL, RESULT
from harness.words import Words

Factors = dict[tuple[float, float], tuple[float, float]]  # K and U by frequency and level

_NOT_SEALED = Words("chưa kết thúc, hoặc thiếu tệp", "unfinished, or a file is missing")
_ALTERED = Words(f"{RESULT} bị hỏng hoặc bị sửa", f"{RESULT} is damaged or altered")


def same_name(text: str) -> str:
    """For comparing serials and numbers as people type them."""
    return unicodedata.normalize("NFC", " ".join(text.split())).casefold()


class PastRun(NamedTuple):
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
    standards: list[tuple[str, str]]  # serial and certificate number
    meaning: tuple[float | None, bool]  # K of two runs compares only if this is equal
    factors: Factors

    @property
    def counts(self) -> bool:
        """Whether it is a calibration."""
        return self.verdict == "pass" and not self.simulated


def meaning(reference_frequency: float | None, correction: str | None) -> tuple[float | None, bool]:
    return reference_frequency, correction == "applied"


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
        [(each["serial"], each["certificate"]) for each in result["standards"]],
        meaning(result["reference_frequency_hz"], result["correction"]),
        {(each["frequency_hz"], each["level_w"]): (each["k"], each["expanded_uncertainty"]) for each in points},
    )


def folders_in(reports: Path) -> list[Path]:
    try:
        return sorted(each for each in reports.iterdir() if each.is_dir() and not each.name.startswith("."))
    except OSError:
        return []


def read_runs(reports: Path, serial: str | None = None) -> tuple[list[PastRun], dict[Path, Words]]:
    """The sound runs, oldest first, and the damaged folders with what is wrong."""
    runs, damaged = [], {}
    for folder in folders_in(reports):
        try:
            data, sums = (folder / RESULT).read_bytes(), (folder / manifest.NAME).read_bytes()
            if f"{manifest.digest(data)}  {RESULT}\n".encode() not in sums:
                raise ValueError
            if not (folder / JOURNAL).is_file() or not (folder / INPUTS).is_dir():
                raise FileNotFoundError
            run = _past_run(folder, data)
            if serial is None or same_name(run.serial) == same_name(serial):
                runs.append(run)
        except OSError:
            damaged[folder] = _NOT_SEALED
        except (ValueError, KeyError, TypeError):
            damaged[folder] = _ALTERED
    return sorted(runs, key=lambda run: run.date), damaged


def certificate_numbers(reports: Path) -> dict[str, Path]:
    """From the journals, so that a damaged result hides no number."""
    used: dict[str, Path] = {}
    for folder in folders_in(reports):
        try:
            journal = (folder / JOURNAL).read_bytes()
            lines = journal.splitlines() if b'"event": "issue"' in journal else []
            used |= {same_name(json.loads(line)["number"]): folder for line in lines if b'"event": "issue"' in line}
        except (OSError, ValueError, KeyError):
            continue
    return used
