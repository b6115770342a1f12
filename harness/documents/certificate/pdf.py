"""The certificate and the label, as PDF/A through Typst. Users' text travels as JSON, never as markup."""

import json
import shutil
import tempfile
import textwrap
from dataclasses import asdict
from pathlib import Path
from typing import Any

import typst

from harness import __version__
from harness.documents import display, wording
from harness.documents.certificate.issue import Issue
from harness.documents.pages import TEMPLATES
from harness.documents.standards import services, use_on
from harness.errors import cannot_write, refusal
from harness.job.data.files import image_type
from harness.job.model.administrative import lines_on
from harness.job.model.job import in_scope
from harness.result.remarks.points import swr_beyond_limits
from harness.result.result import Result
from harness.words import Words


def _short(text: str, longest: int) -> str:
    return text if len(text) <= longest else text[: longest - 1] + "…"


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
    swr, beyond = display.swr_rows(result), swr_beyond_limits(result.figures)
    return {
        **issue._asdict(),
        "date": display.day(issue.date),
        "amendments": [asdict(display.amendment(each)) for each in issue.amendments],
        "credentials": [{**asdict(title), "text": text} for title, text in display.credentials(result)],
        "range": asdict(display.calibrated_range(result)),
        "meter": display.meter(result),
        "how_to_use": asdict(display.how_to_use(result)),
        "swr_beyond": asdict(beyond) if beyond else None,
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
        "has_equipment": bool(job.equipment),
        "beside_k": [asdict(each) for each in display.factor_conditions(result)],
        "definition": asdict(display.definition(result)),
        "coverage": asdict(display.coverage(result)),
        "reason_title": asdict(wording.REASON),
        "temperature": display.condition(result, "temperature", "°C"),
        "humidity": display.condition(result, "humidity", "%RH"),
        "days": display.days(result),
        "due": display.day(result.due),
        "worst": display.in_decibels(result.figures.cal_factors[result.worst].expanded_uncertainty_db),
        "swr": [row._asdict() for row in swr],
        "swr_notes": _notes(swr),
        "factors": [
            {"level": level, "rows": rows, "notes": _notes(rows)} for level, rows in display.factor_tables(result)
        ],
        "plotted": len(job.plan.frequencies) > 1,
        "beyond_scope": not all(in_scope(*point) for point in job.plan.points),
        "remarks": [asdict(remark.text) for remark in result.remarks if remark.for_customer],
        "fingerprint": result.fingerprint,
        "software": __version__,
        "label": {
            "lab": _short(lab.name, 96),
            "item": _short(job.dut.model, 40),
            "serial": _short(job.dut.serial, 40),
            "stamp": _short(issue.stamp or "", 40),
        },
    }


def _compile(folder: Path, template: str, data: dict[str, Any], standard: str) -> bytes:
    options: dict[str, Any] = {
        "sys_inputs": {"data": json.dumps(data)},
        "pdf_standards": [standard],
        "format": "pdf",
    }
    try:
        pdf = typst.compile(str(folder / template), ignore_system_fonts=True, **options)
    except typst.TypstError:
        try:  # PDF/A forbids a missing letter. This computer's own fonts may have it.
            pdf = typst.compile(str(folder / template), **options)
        except typst.TypstError as error:
            raise refusal(
                "Không tạo được PDF: {why}. Hãy kiểm tra logo và các ký tự lạ trong tên.",
                "The PDF cannot be made: {why}. Check the logo, and any unusual letter in a name.",
                why=textwrap.shorten(str(error), 300),
            ) from None
    if not isinstance(pdf, bytes):
        raise TypeError("Typst returned no PDF")
    return pdf


def certificate_and_label(result: Result, issue: Issue, xml: bytes) -> tuple[bytes, bytes]:
    """`xml` is embedded in the certificate, which only PDF/A-3 allows."""
    data = _data(result, issue)
    try:
        with tempfile.TemporaryDirectory() as name:
            folder = Path(name)
            for template in TEMPLATES.glob("*.typ"):
                shutil.copyfile(template, folder / template.name)
            (folder / "factors.svg").write_text(display.factor_plot(result), encoding="utf-8")
            if logo := result.job.bench.laboratory.logo:
                (folder / data["logo"]).write_bytes(logo.data)
            (folder / "certificate.xml").write_bytes(xml)
            return _compile(folder, "certificate.typ", data, "a-3b"), _compile(folder, "label.typ", data, "a-2b")
    except OSError as error:
        raise cannot_write(error, tempfile.gettempdir()) from None
