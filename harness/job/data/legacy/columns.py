"""Which head is which column, under rules 2."""

import re
from collections import Counter
from collections.abc import Callable, Mapping
from typing import NamedTuple

from harness.formats import quantities as kinds
from harness.formats.legacy.second.cells import Column
from harness.formats.legacy.second.heads import Head
from harness.formats.legacy.second.table import Use
from harness.job.data.legacy.vocabulary import VOCABULARY

FREQUENCY = Column("Frequency", kinds.FREQUENCY, written_once=True)
LEVEL = Column("Level", kinds.POWER, written_once=True)
CONNECTION = Column("Connection", kinds.COUNT, written_once=True)
REPEAT = Column("Repeat", kinds.COUNT)
STANDARD = Column("Standard", kinds.POWER)
DUT = Column("DUT", kinds.POWER)
STANDARD_MONITOR = Column("Standard monitor", kinds.POWER, may_be_blank=True)
DUT_MONITOR = Column("DUT monitor", kinds.POWER, may_be_blank=True)
RESOLUTIONS = {
    column: Column(f"{column.name} resolution", kinds.RESOLUTION, may_be_blank=True)
    for column in (STANDARD, DUT, STANDARD_MONITOR, DUT_MONITOR)
}
SOURCE_DRIFT = Column("Source drift", kinds.SIGNED_SHARE, may_be_blank=True)
NOISE_LINE = Column("Noise line", kinds.SIGNED_SHARE, may_be_blank=True)
OUTVOTED_LINE = NOISE_LINE._replace(name="Outvoted line")
OF_A_CONNECTION = (SOURCE_DRIFT, NOISE_LINE, OUTVOTED_LINE)
SAME_REFERENCE = Column("Same reference", kinds.COUNT, may_be_blank=True)
CERTIFIED_LEVEL = Column("Level", kinds.POWER, may_be_blank=True)
CAL_FACTOR = Column("Cal factor", kinds.CAL_FACTOR, may_be_nan=True)
FACTOR_IN_DB = CAL_FACTOR._replace(kind=kinds.FACTOR_IN_DB)
UNCERTAINTY = Column("Uncertainty", kinds.UNCERTAINTY, may_be_nan=True)
RELATIVE_UNCERTAINTY = UNCERTAINTY._replace(name="Relative uncertainty")
UNCERTAINTY_IN_DB = UNCERTAINTY._replace(kind=kinds.UNCERTAINTY_IN_DB)
COVERAGE = Column("Coverage factor", kinds.NUMBER, may_be_blank=True)
REFLECTION = Column("Reflection", kinds.REFLECTION, may_be_nan=True)
SWR = Column("SWR", kinds.SWR, may_be_nan=True)
RETURN_LOSS = Column("Return loss", kinds.RETURN_LOSS, may_be_nan=True)
REAL = Column("Real", kinds.COMPLEX_PART, may_be_nan=True)
IMAGINARY = Column("Imaginary", kinds.COMPLEX_PART, may_be_nan=True)
PHASE = Column("Phase", kinds.PHASE, may_be_blank=True, may_be_nan=True)

FACTORS = (CAL_FACTOR, FACTOR_IN_DB)
UNCERTAINTIES = (UNCERTAINTY, RELATIVE_UNCERTAINTY, UNCERTAINTY_IN_DB)
MAGNITUDES = (REFLECTION, REAL, RETURN_LOSS, SWR)  # in the order in which they are preferred
_IN_DB = {CAL_FACTOR: FACTOR_IN_DB, UNCERTAINTY: UNCERTAINTY_IN_DB, RELATIVE_UNCERTAINTY: UNCERTAINTY_IN_DB}


def _by_things(columns: Mapping[str, Column]) -> dict[frozenset[str], Column]:
    return {
        frozenset(each.strip().split("+")): column for things, column in columns.items() for each in things.split(",")
    }


_OF_REFLECTION = {
    "frequency": FREQUENCY,
    "reflection, magnitude, reflection+magnitude": REFLECTION,
    "swr, swr+reflection": SWR,
    "return loss, return loss+reflection, return loss+magnitude": RETURN_LOSS,
    "phase, phase+reflection, phase+swr": PHASE,
    "real, real+reflection": REAL,
    "imaginary, imaginary+reflection": IMAGINARY,
}
_SENSORS = {"standard": STANDARD, "dut": DUT, "standard+monitor": STANDARD_MONITOR, "dut+monitor": DUT_MONITOR}


class Shape(NamedTuple):
    """What one kind of table may hold."""

    columns: dict[frozenset[str], Column]
    implied: frozenset[str]  # things that a head need not say here
    repeats: bool


READINGS = Shape(
    _by_things(
        {
            "frequency": FREQUENCY,
            "level": LEVEL,
            "connection": CONNECTION,
            "repeat": REPEAT,
            "source drift": SOURCE_DRIFT,
            "noise line": NOISE_LINE,
            "outvoted line": OUTVOTED_LINE,
            "same reference": SAME_REFERENCE,
            **_SENSORS,
            **{f"{things}+resolution": RESOLUTIONS[column] for things, column in _SENSORS.items()},
        }
    ),
    frozenset({"power", "result"}),
    repeats=True,
)
CERTIFICATE = Shape(
    _by_things(
        {
            **_OF_REFLECTION,
            "level": CERTIFIED_LEVEL,
            "factor": CAL_FACTOR,
            "uncertainty+factor": UNCERTAINTY,
            "uncertainty+factor+relative": RELATIVE_UNCERTAINTY,
            "factor+relative": CAL_FACTOR,
            "coverage": COVERAGE,
        }
    ),
    frozenset({"standard", "power", "result"}),
    repeats=False,
)
DUT_REFLECTION = Shape(_by_things(_OF_REFLECTION), frozenset({"dut", "result"}), repeats=True)
SOURCE_REFLECTION = DUT_REFLECTION._replace(implied=frozenset({"source", "result"}), repeats=False)


def _with_what_its_unit_says(head: Head) -> frozenset[str]:
    things = head.things
    if head.unit in kinds.PHASE.units and things <= {"reflection", "dut", "standard", "source"}:
        return things | {"phase"}  # S11(DEG)
    if not things and not head.unknown and head.unit in kinds.FREQUENCY.units:
        return frozenset({"frequency"})
    if things == {"power"} and head.unit in kinds.POWER.units and head.number is None:
        return frozenset({"level"})
    return things


def _spelt_out(head: Head) -> Head:
    """Short ways of saying a unit, or that an uncertainty is relative."""
    things, text = head.things, head.text.lower()
    if "phase" in things and not head.unit and (text.startswith("ang:") or text.endswith("độ")):
        return head._replace(unit="deg")
    if "relative uncertainty" in things:
        return head._replace(things=things - {"relative uncertainty"} | {"relative", "uncertainty"})
    if "uncertainty" not in things:
        return head
    if "per cent of" in things:
        return head._replace(things=things - {"per cent of", "power"} | {"relative"}, unit="%")
    if re.search(r"/\s*(k|cf)\b", text):
        return head._replace(things=things | {"relative"})
    return head._replace(number=None) if head.number == 95 else head


def _numbered(heads: list[Head], has_figures: Callable[[int], bool]) -> list[Head]:
    """Repeats of the readings that nobody numbered: the same heads again, or one head over several columns."""
    spread = list(heads)
    for position in range(1, len(heads)):
        if not heads[position].text and has_figures(position):
            spread[position] = spread[position - 1]
    for candidate in (spread, heads):
        counts = Counter(head for head in candidate if head.things & {"standard", "dut"} and head.number is None)
        if len(counts) > 1 and len(set(counts.values())) == 1 and min(counts.values()) > 1:
            return [
                head._replace(number=candidate[: position + 1].count(head)) if head in counts else heads[position]
                for position, head in enumerate(candidate)
            ]
    return heads


def _in_context(heads: list[Head]) -> list[Head]:
    """Some heads mean something only by their neighbours."""
    heads = [_spelt_out(head._replace(things=_with_what_its_unit_says(head))) for head in heads]
    has_factor = any(head.things == {"factor"} and head.text != "k" for head in heads)
    lone_uncertainty = sum(not head.things.isdisjoint({"uncertainty", "k=1"}) for head in heads) == 1
    subject, placed = Head("", frozenset(), (), "", None, None), []
    for head, following in zip(heads, [*heads[1:], subject], strict=False):
        things, coverage = head.things, head.coverage
        if "k=1" in things or is_a_small_u(head, heads):
            things, coverage = things - {"k=1"} | {"uncertainty"}, coverage or 1.0
        if head.text == "k" and has_factor:
            things = frozenset({"coverage"})
        elif things == {"result"} and any({"swr", "limit"} <= each.things for each in heads):
            things = frozenset({"swr"})  # as in the procedure's own form
        elif things - {"power"} == {"monitor"} and subject.things & {"standard", "dut"}:
            things, head = things | subject.things, head._replace(number=head.number or subject.number)
        elif things - {"relative", "standard"} == {"uncertainty"}:
            amid_the_reflection = "reflection" in subject.things and "phase" in following.things
            of_its_neighbour = not lone_uncertainty or amid_the_reflection or (head.unit and head.unit == subject.unit)
            things |= subject.things if of_its_neighbour else {"factor"}
        placed.append(head._replace(things=things, coverage=coverage))
        if things.isdisjoint({"uncertainty", "monitor", "coverage"}):
            subject = placed[-1]
    return placed


def is_a_small_u(head: Head, heads: list[Head]) -> bool:
    """Among heads with capitals, that was meant: a standard uncertainty."""
    is_u = "uncertainty" in head.things and head.text[0] == "u" and not head.text[1:2].isalpha()
    return is_u and any(each.text[:1].isupper() for each in heads if each is not head)


class Columns:
    """The meaning of one kind of table."""

    vocabulary = VOCABULARY

    def __init__(self, shape: Shape) -> None:
        self._shape = shape

    def _column(self, head: Head, but: frozenset[str] = frozenset()) -> Column | None:
        things = head.things - self._shape.implied - but
        if head.number is not None and len(things) > 1:
            things -= {"repeat", "connection"}  # "Lần 2" over "DUT"
        column = None if head.unknown else self._shape.columns.get(things)
        return _IN_DB.get(column, column) if column and head.unit == "db" else column

    def is_column(self, head: Head) -> bool:
        return bool(self._column(head._replace(things=_with_what_its_unit_says(head)))) or head.things == {
            "uncertainty"
        }

    def is_summary(self, label: Head, *, among_notes: bool) -> bool:
        """A note such as "max" or "error" is about a reading, and does not make it none."""
        kinds_of_row = {"mean"} if among_notes else {"mean", "spread"}
        return bool(label.things & kinds_of_row) and not label.unknown and label.number is None and not label.unit

    def needs_no_mention(self, head: Head) -> bool:
        return "label" in head.things or head.text.lower() in ("no", "no.", "#", "số")

    def uses(self, heads: list[Head], has_figures: Callable[[int], bool]) -> list[Use]:
        heads = _in_context(_numbered(heads, has_figures) if self._shape is READINGS else heads)
        uses = [self._use(position, head, self._column(head)) for position, head in enumerate(heads)]
        found = {use.column for use in uses if use}
        for position, head in enumerate(heads):  # a mean serves where there is nothing else
            column = self._column(head, but=frozenset({"mean"}))
            uses[position] = uses[position] or (self._use(position, head, column) if column not in found else None)
        return _one_form_of_each([use for use in uses if use])

    def _use(self, position: int, head: Head, column: Column | None) -> Use | None:
        if column is None:
            return None
        repeats = self._shape.repeats and column not in (FREQUENCY, LEVEL, CONNECTION, REPEAT)
        return Use(position, column, head, head.number) if repeats or head.number is None else None


def _one_form_of_each(uses: list[Use]) -> list[Use]:
    """The fullest form is read. The others are named as not used."""
    found = {use.column for use in uses}
    complex_parts = REAL in found and not {REFLECTION, PHASE} <= found
    best = REAL if complex_parts else next((column for column in MAGNITUDES if column in found), None)
    kept = {REAL, IMAGINARY} if best is REAL else {best, PHASE}
    dropped = {*MAGNITUDES, IMAGINARY, PHASE} - kept
    dropped |= {in_db for linear, in_db in _IN_DB.items() if linear in found}
    uses = [use for use in uses if use.column not in dropped]
    has_expanded = any(use.column in UNCERTAINTIES and use.head.coverage != 1 for use in uses)
    return [use for use in uses if not (has_expanded and use.column in UNCERTAINTIES and use.head.coverage == 1)]
