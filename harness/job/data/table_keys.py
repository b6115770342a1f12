"""How a job names a table: by its path, or by a mapping that also says how to read it."""

from collections.abc import Callable
from enum import StrEnum
from functools import partial
from typing import Annotated

from harness.formats import bounds, sheet
from harness.formats.layout import Directions
from harness.formats.quantities import bad_value
from harness.formats.schema import BROKEN, Loading, Read, Section, one, one_of, scalar, text
from harness.formats.sheet import Area
from harness.formats.yaml_tree import Keys, Node
from harness.job.model.fields import Magnitude, Name, Watts


class FactorInDb(StrEnum):
    """The sign convention of a calibration factor in dB."""

    RESPONSE = "response"  # 10·log10(K)
    CORRECTION = "correction"  # −10·log10(K)


class UncertaintyInDb(StrEnum):
    """Which side of K an uncertainty in dB was computed for."""

    ABOVE = "above"  # 10·log10(1 + U/K)
    BELOW = "below"  # −10·log10(1 − U/K)


def _area(typed: str) -> Area:
    area = sheet.area(typed.replace("$", "").strip())
    if area is None or area.top > area.bottom or not area.left <= area.right < bounds.COLUMNS:
        raise bad_value(
            "Hãy viết một vùng như B5:F20, trong 100 cột đầu.",
            "Write a range such as B5:F20, within the first 100 columns.",
        )
    return area


def _heads(node: Node, _: Loading) -> dict[str, str]:
    if not isinstance(node, Keys) or len(node) > bounds.COLUMNS:
        raise bad_value(
            "Hãy ghi từng cặp, như 'B: Frequency (MHz)', hoặc 'tiêu đề của bạn: ignore'.",
            "Give pairs, such as 'B: Frequency (MHz)', or 'your own head: ignore'.",
        )
    return {text(key): text(scalar(value)) for key, value in node.items()}


class TableKeys(Section):
    """A table's file, and how to read it."""

    file: Name
    sheet: Name | None = None
    range: Annotated[Area, one(_area)] | None = None
    columns: Annotated[dict[str, str], Read(_heads, {"type": "object"})] | None = None
    factor_in_db: Annotated[FactorInDb, one_of({each.value: each for each in FactorInDb})] | None = None
    uncertainty_in_db: Annotated[UncertaintyInDb, one_of({each.value: each for each in UncertaintyInDb})] | None = None
    reflection: Magnitude | None = None
    level: Watts | None = None  # which of a digital certificate's tables

    @property
    def directions(self) -> Directions:
        return Directions(self.sheet, self.range, self.columns or {})


NO_KEYS = TableKeys.model_construct(file="")


def read_named(node: Node, loading: Loading, reader: Callable[..., object]) -> object:
    if not isinstance(node, Keys):
        return loading.data(scalar(node), reader)
    before = len(loading.faults)
    keys = TableKeys.model_validate(node, context=loading)
    if len(loading.faults) > before:
        return BROKEN
    reference = next(value for key, value in node.items() if key == "file")
    return loading.data(scalar(reference), reader, keys)


def table_of(reader: Callable[..., object]) -> Read:
    return Read(partial(read_named, reader=reader), {"type": ["string", "object"]})
