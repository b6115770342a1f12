"""The administrative fields of a record: text that names a calibration, and enters no figure.

A new one is a row here, and a key of `Record` or `Dut` in `job.py`. Each row is then in `result.json`, the workbook
and the fields of Word forms.
"""

from collections.abc import Mapping
from typing import Literal, NamedTuple

from harness.words import Words

View = Literal["panel", "record", "certificate"]
Prefill = Literal["nothing", "last job", "last calibration"]


class Field(NamedTuple):
    """One administrative field.

    `prefill` is where the panel's form takes its first value from; with None, the form does not ask for it.
    `line_on` names the views that add a line for it to their list. Elsewhere it shows only where a template places it.
    """

    title: Words
    prefill: Prefill | None
    is_amendable: bool = True
    line_on: tuple[View, ...] = ()
    other_titles: Mapping[View, Words] = {}

    def title_on(self, view: View) -> Words:
        return self.other_titles.get(view, self.title)


FIELDS = {
    # These two decide what was calibrated.
    "dut.model": Field(Words("Kiểu", "Model"), "last calibration", is_amendable=False),
    "dut.serial": Field(Words("Số sê-ri", "Serial"), "nothing", is_amendable=False),
    "record.number": Field(
        Words("Số biên bản", "Record number"), "nothing", other_titles={"panel": Words("Biên bản số", "Record number")}
    ),
    "record.customer": Field(
        Words("Cơ sở sử dụng", "Customer"), "last calibration", other_titles={"panel": Words("Khách hàng", "Customer")}
    ),
    "record.customer_address": Field(
        Words("Địa chỉ cơ sở sử dụng", "Customer's address"),
        "last calibration",
        other_titles={"panel": Words("Địa chỉ khách hàng", "Customer's address")},
    ),
    "record.operator": Field(Words("Người thực hiện", "Calibrated by"), "last job"),
    "record.reviewer": Field(Words("Người soát lại", "Reviewed by"), "last job", line_on=("panel",)),
    "record.location": Field(
        Words("Địa điểm thực hiện", "Place of work"),
        "last job",
        line_on=("record", "certificate"),
        other_titles={"record": Words("Địa điểm thực hiện", "Place")},
    ),
    "dut.name": Field(
        Words("Tên đối tượng", "Item"), None, other_titles={"panel": Words("Tên phương tiện đo", "Item")}
    ),
    "dut.manufacturer": Field(
        Words("Nơi sản xuất", "Manufacturer"),
        "last calibration",
        other_titles={"panel": Words("Cơ sở sản xuất", "Manufacturer")},
    ),
    "dut.year": Field(Words("Năm sản xuất", "Year made"), "last calibration"),
}
AMENDABLE = tuple(key for key, field in FIELDS.items() if field.is_amendable)


def lines_on(view: View) -> dict[str, Words]:
    """By key, the title of each field that this view adds a line for."""
    return {key: field.title_on(view) for key, field in FIELDS.items() if view in field.line_on}


def prefilled_from(source: Prefill) -> list[str]:
    return [key for key, field in FIELDS.items() if field.prefill == source]
