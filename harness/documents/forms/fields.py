"""What a lab's Word form may name. Each figure is text, as the record prints it."""

from dataclasses import asdict
from typing import Any

from harness import __version__
from harness.documents import display, wording
from harness.documents.level_table import level_rows
from harness.documents.standards import services, use_of
from harness.documents.traceability import traceability
from harness.documents.use_of_k import how_to_use
from harness.journal.events import Issued, last_of
from harness.metrology.verdict import Verdict
from harness.result.clauses import NUMBERS
from harness.result.result import Result
from harness.words import figure, hertz


def _verdict(verdict: Verdict) -> dict[str, Any]:
    ticks = {
        "passed": Verdict.PASS,
        "failed": Verdict.FAIL,
        "invalid": Verdict.INVALID,
        "incomplete": Verdict.INCOMPLETE,
    }
    return asdict(wording.VERDICTS[verdict]) | {key: verdict is each for key, each in ticks.items()}


def _inspection(met: bool | None) -> dict[str, Any]:
    return asdict(display.MET[met]) | {"passed": met is True, "failed": met is False}


# All that each of these fields can ever hold: first for a pass, then for a fail.
OUTCOMES = {
    "verdict": [_verdict(each) for each in (Verdict.PASS, Verdict.FAIL, Verdict.INVALID, Verdict.INCOMPLETE)],
    **{name: [_inspection(met) for met in (True, False, None)] for name in ("visual", "technical")},
}


def _certificate(result: Result) -> dict[str, Any] | None:
    """After an amendment the last number no longer stands for what the fields say."""
    last = last_of(result.events, Issued)
    if not last or not result.due or result.amendments_since_issue:
        return None
    return {
        **{key: getattr(last, key) for key in ("number", "approver", "title", "stamp", "replaces", "reason")},
        "date": display.day(last.day),
        "valid_until": display.day(result.due),
    }


def _rows(rows: list[Any], **shared: str) -> list[dict[str, Any]]:
    return [{**row._asdict(), **shared, "mark": "*" if row.flagged else ""} for row in rows]


def _table(keys: str, rows: list[list[str]]) -> list[dict[str, str]]:
    return [dict(zip(keys.split(), row, strict=True)) for row in rows]


def _standards(result: Result) -> list[dict[str, Any]]:
    rows = _table("path model serial certificate valid_until uncertainty", display.standard_rows(result))
    uses = (asdict(use_of(result.job, each)) for each in services(result.job))
    return [{**row, "served": use} for row, use in zip(rows, uses, strict=True)]


def form_fields(result: Result) -> dict[str, Any]:
    job, lab = result.job, result.job.bench.laboratory
    swr, tables = display.swr_rows(result), display.factor_tables(result)
    levels = [(level, _rows(rows, level=level)) for level, rows in tables]
    met = {NUMBERS[marker]: finding.met for marker, finding in result.findings.items()}
    explained = (display.definition(result), how_to_use(result), display.coverage(result))
    statements = (*explained, wording.DECISION, display.swr_source(result), wording.SCOPE, *traceability(job))
    fields = {
        "record": {
            **result.fields_of("record"),
            "date": display.days(result),
            "temperature": display.condition(result, "temperature", "°C"),
            "humidity": display.condition(result, "humidity", "%RH"),
            "fingerprint": result.fingerprint,
            "software": f"dlvn355 {__version__}",
        },
        "dut": {
            **result.fields_of("dut"),
            "characteristics": asdict(display.characteristics(result)),
            "offset": figure(job.dut.offset, "dB").vi if job.dut.offset else None,
            "meter": display.meter(result),
            "adapter": job.dut.adapter_name,
            "load": job.dut.load.title if job.dut.load else None,
        },
        "laboratory": {
            key: getattr(lab, key)
            for key in ("name", "english_name", "address", "registration", "designation", "accreditation")
        },
        "calibrated_range": asdict(display.calibrated_range(result)),
        "bench": job.bench.name,
        "method": asdict(wording.METHOD),
        "reference_frequency": hertz(job.plan.reference_frequency).vi if job.plan.reference_frequency else None,
        "visual": _inspection(met["7.1"]),
        "technical": _inspection(met["7.2"]),
        "verdict": _verdict(result.verdict),
        "conclusion": [asdict(each) for each in (*result.reasons, wording.CONSEQUENCES[result.verdict])],
        "largest_uncertainty": display.in_decibels(result, result.worst),
        "factor_conditions": [asdict(each) for each in display.factor_conditions(result)],
        "statements": [asdict(each) for each in statements],
        "remarks": [
            {**asdict(each.text), "for_customer": each.for_customer, "changes_use": each.changes_use}
            for each in result.remarks
        ],
        "standards": _standards(result),
        "equipment": _table("name model serial certificate valid_until", display.equipment_rows(result)),
        "table_notes": [asdict(each) for each in display.table_notes([*swr, *(r for _, rows in tables for r in rows)])],
        "swr": _rows(swr),
        "level_changes": _rows(level_rows(result)),
        "cal_factors": [row for _, rows in levels for row in rows],
        "levels": [{"level": level, "rows": rows} for level, rows in levels],
    }
    if certificate := _certificate(result):
        fields["certificate"] = certificate
    return fields
