"""The certificate and the label."""

from dataclasses import asdict
from typing import Any

from harness import __version__
from harness.documents import display, level_table, wording
from harness.documents.certificate.issue import Issue
from harness.documents.certificate.typesetting import short, typeset
from harness.documents.standards import services, use_on
from harness.documents.traceability import traceability
from harness.documents.use_of_k import how_to_use
from harness.job.data.files import image_type
from harness.job.model.administrative import lines_on
from harness.job.model.job import in_scope
from harness.result.result import Result
from harness.words import Words


def _reference_row(reference: display.Reference) -> list[Any]:
    name, until = reference.name, reference.valid_until
    texts = (reference.model, reference.serial, reference.certificate, reference.issued_by)
    title = name if isinstance(name, Words) else Words(name, "")
    return [asdict(title), *(text or display.NONE for text in texts), display.day(until)]


def _notes(rows: list[display.SwrRow] | list[display.FactorRow]) -> list[dict[str, str]]:
    return [asdict(note) for note in display.table_notes(rows)]


def _data(result: Result, issue: Issue) -> dict[str, Any]:
    job, lab = result.job, result.job.bench.laboratory
    if not (result.due and result.worst):
        raise ValueError("only a pass is certified")
    standards = dict.fromkeys((p.standard.model, p.standard.serial, p.standard.certificate.number) for p in job.paths)
    swr, remarks = display.swr_rows(result), [remark for remark in result.remarks if remark.for_customer]
    return {
        **issue._asdict(),
        "date": display.day(issue.date),
        "amendments": [asdict(display.amendment(each)) for each in issue.amendments],
        "credentials": [{**asdict(title), "text": text} for title, text in display.credentials(result)],
        "range": asdict(display.calibrated_range(result)),
        "meter": display.meter(result),
        "how_to_use": asdict(how_to_use(result)),
        "reviewed": result.review is not None,
        "beside_verdict": [{**asdict(each.text), "warns": each.warns} for each in remarks if each.changes_use],
        "swr_source": asdict(display.swr_source(result)),
        "scope": asdict(wording.SCOPE),
        "simulated": result.simulated,
        "lab": {"name": lab.name, "english": lab.english_name, "address": lab.address},
        "logo": f"logo.{image_type(lab.logo)}" if lab.logo else None,
        "fields": {key: value or display.NONE for key, value in result.fields.items()},
        "field_lines": {key: asdict(title) for key, title in lines_on("certificate").items()},
        "customer": ", ".join(
            filter(None, (result.fields["record.customer"], result.fields["record.customer_address"]))
        ),
        "characteristics": asdict(display.characteristics(result)),
        "method": asdict(wording.METHOD),
        "standards": list(standards),
        "references": [_reference_row(each) for each in display.references(result)],
        "served": [
            [standard.model, standard.serial, [asdict(use_on(job, path)) for path in paths]]
            for standard, paths in services(job)
        ],
        "traceability": [asdict(each) for each in traceability(job)],
        "beside_k": [asdict(each) for each in display.factor_conditions(result)],
        "definition": asdict(display.definition(result)),
        "coverage": asdict(display.coverage(result)),
        "reason_title": asdict(wording.REASON),
        "temperature": display.condition(result, "temperature", "°C"),
        "humidity": display.condition(result, "humidity", "%RH"),
        "days": display.days(result),
        "due": display.day(result.due),
        "worst": display.in_decibels(result, result.worst),
        "swr": [row._asdict() for row in swr],
        "swr_notes": _notes(swr),
        "factors": [
            {"level": level, "rows": rows, "notes": _notes(rows)} for level, rows in display.factor_tables(result)
        ],
        "levels": {
            "title": asdict(level_table.TITLE),
            "heads": [asdict(each) for each in level_table.HEADS],
            "rows": [row._asdict() for row in level_table.level_rows(result)],
            "note": asdict(level_table.level_note(result)),
        },
        "plotted": len(job.plan.frequencies) > 1,
        "beyond_scope": not all(in_scope(*point) for point in job.plan.points),
        "remarks": [asdict(remark.text) for remark in remarks if not remark.changes_use],
        "fingerprint": result.fingerprint,
        "software": __version__,
        "label": {
            "lab": short(lab.name, 96),
            "item": short(job.dut.model, 40),
            "serial": short(job.dut.serial, 40),
            "stamp": short(issue.stamp or "", 40),
        },
    }


def certificate_and_label(result: Result, issue: Issue, xml: bytes) -> tuple[bytes, bytes]:
    """`xml` is embedded in the certificate, which only PDF/A-3 allows."""
    data = _data(result, issue)
    files = {"factors.svg": display.factor_plot(result).encode(), "certificate.xml": xml}
    if logo := result.job.bench.laboratory.logo:
        files[data["logo"]] = logo.data
    return typeset("certificate.typ", data, "a-3b", files), typeset("label.typ", data, "a-2b")
