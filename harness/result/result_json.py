"""`result.json`: unrounded, in SI units. It holds no clock time, so equal work gives an equal file."""

import json
import math
from typing import Any

from harness.job.data.files import Point
from harness.job.model.job import in_scope
from harness.journal.events import Issued, SittingBegun, of_kind
from harness.metrology.cal_factor import CalFactor
from harness.result.clauses import NUMBERS
from harness.result.endings import endings
from harness.result.remarks import dut_setup
from harness.result.result import Result

FORMAT = 1  # of this file, which only ever gains keys

# What `dlvn355 verify` recomputes and compares. The wording of remarks may change between releases.
DECISIVE = (
    "format",
    "verdict",
    "simulated",
    "due",
    "date",
    "record",
    "dut",
    "standards",
    "swr",
    "cal_factors",
)


def finite(value: float) -> float | None:
    return value if math.isfinite(value) else None


def _cal_factor(result: Result, point: Point, factor: CalFactor) -> dict[str, Any]:
    budget = [
        {"source": line.source, "u": line.uncertainty}
        | ({"name": line.name} if line.name else {})
        | ({"at_reference": True} if line.at_reference else {})
        for line in factor.lines
    ]
    check = result.cross_checks.get(point)
    return {
        "frequency_hz": point.frequency,
        "level_w": point.level,
        "path": result.job.path_of[point].name,
        "k": factor.k,
        "mismatch": factor.mismatch,
        "expanded_uncertainty": factor.expanded_uncertainty,
        "expanded_uncertainty_db": finite(factor.expanded_uncertainty_db),
        "k_standard": factor.k_standard,
        "ratio": factor.ratio,
        "adapter_factor": factor.adapter_factor,
        "computed_uncertainty": factor.computed_uncertainty,
        "raised_to_cmc": factor.raised_to_cmc,
        "degrees_of_freedom": finite(factor.degrees_of_freedom),
        "interpolated": factor.interpolated,
        "beyond_scope": not in_scope(*point),
        "budget": budget,
    } | ({"monte_carlo_interval": check.interval} if check else {})


def _absolute(result: Result, point: Point, factor: CalFactor) -> dict[str, Any]:
    """The cross-check at this point is the relative factor's."""
    return {key: value for key, value in _cal_factor(result, point, factor).items() if key != "monte_carlo_interval"}


def as_data(result: Result) -> dict[str, Any]:
    job, figures = result.job, result.figures
    return {
        "format": FORMAT,
        "rules": result.rules.version,
        "verdict": result.verdict,
        "simulated": result.simulated,
        "due": result.due.isoformat() if result.due else None,
        "date": result.date.isoformat(),
        "software": of_kind(result.events, SittingBegun)[-1].software,
        "record": result.fields_of("record"),
        "dut": result.fields_of("dut"),
        "reference_frequency_hz": job.plan.reference_frequency,
        "correction": dut_setup(job, result.events).correction,
        "offset_db": job.dut.offset,
        "adapter": job.dut.adapter_name,
        "load": job.dut.load.title if job.dut.load else None,
        "clauses": {NUMBERS[marker]: finding.met for marker, finding in result.findings.items()},
        "certificates": [event.number for event in of_kind(result.events, Issued)],
        "ended_certificates": {number: ending.state for number, ending in endings(result.events).items()},
        "standards": [
            {
                "path": path.name,
                "model": path.standard.model,
                "serial": path.standard.serial,
                "certificate": path.standard.certificate.number,
                "valid_until": path.standard.certificate.valid_until.isoformat(),
            }
            for path in job.paths
        ],
        "equipment": [
            {
                "name": each.name,
                "model": each.model,
                "serial": each.serial,
                "certificate": each.certificate,
                "issued_by": each.issued_by,
                "valid_until": each.valid_until.isoformat(),
            }
            for each in job.equipment
        ],
        "remarks": [str(remark.text) for remark in result.remarks],
        "swr": [
            {
                "frequency_hz": frequency,
                "swr": swr.value,
                "expanded_uncertainty": swr.expanded_uncertainty,
                "within_limits": swr.within_limits,
                "lower_limit": swr.limits.lower,
                "upper_limit": swr.limits.upper,
                "interpolated": swr.interpolated,
                "beyond_scope": not in_scope(frequency),
            }
            for frequency, swr in figures.swr.items()
        ],
        "cal_factors": [_cal_factor(result, point, factor) for point, factor in figures.cal_factors.items()],
        "absolute_at_reference": [_absolute(result, *each) for each in sorted(figures.at_reference.items())],
        "levels": [
            {
                "frequency_hz": each.point.frequency,
                "level_w": each.point.level,
                "lowest_level_w": each.lowest.level,
                "difference": each.difference,
                "allowed": each.allowed,
                "exceeded": each.exceeded,
            }
            for each in result.levels
        ],
    }


def as_bytes(result: Result) -> bytes:
    """One point a line."""
    dump = json.JSONEncoder(ensure_ascii=False, allow_nan=False).encode

    def member(key: str, value: object) -> str:
        if isinstance(value, list) and value:
            return f" {dump(key)}: [\n  " + ",\n  ".join(map(dump, value)) + "\n ]"
        return f" {dump(key)}: {dump(value)}"

    return ("{\n" + ",\n".join(member(*each) for each in as_data(result).items()) + "\n}\n").encode()


def difference(saved: Any, fresh: Any, place: str = "") -> str | None:
    """Where a saved result first departs from a recomputed one. Computers differ in the last digits."""
    if isinstance(saved, dict) and isinstance(fresh, dict):
        keys = saved if place else DECISIVE
        pairs = [(saved.get(key), fresh.get(key), f"{place}.{key}") for key in keys]
    elif isinstance(saved, list) and isinstance(fresh, list) and len(saved) == len(fresh):
        pairs = [(a, b, f"{place}[{index}]") for index, (a, b) in enumerate(zip(saved, fresh, strict=True))]
    else:
        close = (
            isinstance(saved, float)
            and isinstance(fresh, float)
            and math.isclose(saved, fresh, rel_tol=1e-9, abs_tol=1e-13)
        )
        return None if close or saved == fresh else place.lstrip(".") or "?"
    return next(filter(None, (difference(*pair) for pair in pairs)), None)
