"""The types of the values in job files."""

from collections.abc import Callable
from datetime import date
from enum import StrEnum
from typing import Annotated

from harness.formats import bounds
from harness.formats import quantities as kinds
from harness.formats.schema import Loading, Read, one, one_of, scalar, several, text
from harness.formats.yaml_tree import Items, Node
from harness.job.model.number_pattern import checked_pattern


class Correction(StrEnum):
    """What happens to a sensor's built-in table."""

    HELD = "held"  # the meter stays at 50 MHz
    APPLIED = "applied"  # the meter follows the generator


def whole_number(lowest: int, highest: int) -> Callable[[str], int]:
    def parse(typed: str) -> int:
        if not lowest <= (number := int(kinds.COUNT(typed))) <= highest:
            raise kinds.bad_value(
                "Hãy ghi một số nguyên từ {low} đến {high}.",
                "Give a whole number from {low} to {high}.",
                low=lowest,
                high=highest,
            )
        return number

    return parse


def _names(node: Node, _: Loading) -> tuple[str, ...]:
    return tuple(text(scalar(item)) for item in (node if isinstance(node, Items) else [node]))


Name = Annotated[str, one(text)]
NumberPattern = Annotated[str, one(lambda written: checked_pattern(text(written)))]
Names = Annotated[tuple[str, ...], Read(_names, {"type": ["array", "string", "number"]})]
YesNo = Annotated[bool, one(kinds.yes_or_no)]
Day = Annotated[date, one(kinds.day)]
Number = Annotated[float, one(kinds.NUMBER)]
Count = Annotated[int, one(whole_number(0, 2**32))]
Repeats = Annotated[int, one(whole_number(1, bounds.REPEATS))]
Hertz = Annotated[float, one(kinds.FREQUENCY)]
Watts = Annotated[float, one(kinds.POWER)]
WattsOrZero = Annotated[float, one(kinds.POWER_BOUND)]
Decibels = Annotated[float, one(kinds.GAIN)]
Seconds = Annotated[float, one(kinds.delay)]
Relative = Annotated[float, one(kinds.RELATIVE)]
Magnitude = Annotated[float, one(kinds.SMALL_REFLECTION)]
Factor = Annotated[float, one(kinds.CAL_FACTOR)]
FrequencySpan = Annotated[tuple[float, float], several(kinds.FREQUENCY, span=True)]
LevelSpan = Annotated[tuple[float, float], several(kinds.POWER, span=True)]
CorrectionChoice = Annotated[Correction, one_of({each.value: each for each in Correction})]
