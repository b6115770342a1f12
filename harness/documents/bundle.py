"""Every file that follows from a result."""

from collections.abc import Callable

from harness.archive import names
from harness.documents.record import tables
from harness.documents.record.page import record_body
from harness.documents.record.workbook import workbook
from harness.result import result_json
from harness.result.result import Result
from harness.words import slug, watts


def all_documents(result: Result, page: Callable[[str], str]) -> dict[str, bytes]:
    """`page` puts the record into a whole HTML page."""
    readings, reflection = tables.readings(result), tables.reflection(result)
    sheets = {names.READINGS: readings, names.REFLECTION: reflection}
    kind = "relative-factors" if result.job.plan.reference_frequency else "factors"
    sheets |= {f"{kind}-{slug(watts(level))}.csv": sheet for level, sheet in tables.new_factors(result).items()}
    files = {name: tables.as_csv(sheet, simulated=result.simulated) for name, sheet in sheets.items() if sheet.rows}
    return {
        **files,
        names.WORKBOOK: workbook(result, readings, reflection),
        names.RESULT: result_json.as_bytes(result),
        names.RECORD: page(record_body(result, files)).encode("utf-8", "replace"),
    }
