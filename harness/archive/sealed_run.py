"""What a sealed run's `result.json` says of it, and the short form in which the index keeps that."""

import datetime
import json
from collections.abc import Iterator, Mapping
from functools import cached_property, lru_cache
from pathlib import Path
from typing import NamedTuple

from harness.words import name_key, same_name

Point = tuple[float, float]  # frequency and level
Factors = Mapping[Point, tuple[float, float]]  # K and U

# The keys that `past_run` reads, and of a part the keys within it. A change here starts a new cache.
KEPT = {
    **dict.fromkeys(("date", "due", "verdict", "simulated", "certificates", "ended_certificates"), ()),
    **dict.fromkeys(("reference_frequency_hz", "correction", "offset_db"), ()),
    "record": ("number", "customer"),
    "dut": ("model", "serial"),
}
_OF_A_REFERENCE = ("name", "model", "serial", "certificate", "valid_until")
_OF_A_POINT = ("frequency_hz", "level_w", "k", "expanded_uncertainty")


def bare_serial(serial: str) -> str:
    """Without punctuation. Too loose alone, but enough beside a certificate's number."""
    return "".join(filter(str.isalnum, name_key(serial)))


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
    ended: tuple[tuple[str, str], ...] = ()  # each certificate that is withdrawn or replaced, and which

    @property
    def void(self) -> str | None:
        """Whether its last certificate is "withdrawn" or "replaced"."""
        return dict(self.ended).get(self.certificates[-1]) if self.ended and self.certificates else None

    @property
    def counts(self) -> bool:
        """Whether it is a calibration."""
        return self.verdict == "pass" and not self.simulated and not self.void


def meaning(reference_frequency: float | None, correction: str | None, offset: float | None = None) -> Meaning:
    return Meaning(reference_frequency, correction == "applied", offset or 0.0)


class _StoredFactors(Factors):
    """Decoded on first use, as a list of runs needs none of them."""

    def __init__(self, stored: bytes) -> None:
        self._stored = stored

    @cached_property
    def _decoded(self) -> Factors:
        return {(frequency, level): (k, u) for frequency, level, k, u in json.loads(self._stored)}

    def __getitem__(self, point: Point) -> tuple[float, float]:
        return self._decoded[point]

    def __iter__(self) -> Iterator[Point]:
        return iter(self._decoded)

    def __len__(self) -> int:
        return self._stored.count(b"[") - 1


@lru_cache(maxsize=1024)
def _reference(name: str, model: str, serial: str, certificate: str, valid_until: str) -> Reference:
    return Reference(name, model, serial, certificate, datetime.date.fromisoformat(valid_until))


def summary_of(data: bytes) -> tuple[bytes, bytes]:
    """Of a `result.json`: one line for the run, and one for its factors."""
    result = json.loads(data)
    kept = {
        key: {each: result[key][each] for each in within} if within else result[key]
        for key, within in KEPT.items()
        if key in result
    }
    references = (*result["standards"], *result.get("equipment", ()))
    kept["references"] = [[each.get(key) or "" for key in _OF_A_REFERENCE] for each in references]
    factors = [[each[key] for key in _OF_A_POINT] for each in result["cal_factors"]]
    return json.dumps(kept).encode(), json.dumps(factors).encode()


def past_run(folder: Path, summary: bytes, factors: bytes) -> PastRun:
    result = json.loads(summary.decode())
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
        [_reference(*each) for each in result["references"]],
        meaning(result["reference_frequency_hz"], result["correction"], result.get("offset_db")),
        _StoredFactors(factors),
        tuple(result.get("ended_certificates", {}).items()),
    )
