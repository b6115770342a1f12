"""Which head is which column. A head that might be one of ours, but is not understood, is refused."""

import re
from collections import Counter
from collections.abc import Callable, Mapping, Sequence
from difflib import get_close_matches
from typing import NamedTuple

from harness.errors import Fault, InputError, Place
from harness.formats import quantities as kinds
from harness.formats.cells import Column
from harness.formats.heads import Head
from harness.formats.table import Use
from harness.job.data.vocabulary import QUALIFIERS, VOCABULARY
from harness.words import Words, words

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
EFFICIENCY = CAL_FACTOR._replace(name="Effective efficiency")
UNCERTAINTY = Column("Uncertainty", kinds.UNCERTAINTY, may_be_nan=True)
RELATIVE_UNCERTAINTY = UNCERTAINTY._replace(name="Relative uncertainty")
UNCERTAINTY_IN_DB = UNCERTAINTY._replace(kind=kinds.UNCERTAINTY_IN_DB)
COVERAGE = Column("Coverage factor", kinds.NUMBER, may_be_blank=True)
REFLECTION = Column("Reflection", kinds.REFLECTION, may_be_nan=True)
REFLECTION_UNCERTAINTY = Column("Reflection uncertainty", kinds.REFLECTION_UNCERTAINTY, may_be_nan=True)
SWR = Column("SWR", kinds.SWR, may_be_nan=True)
RETURN_LOSS = Column("Return loss", kinds.RETURN_LOSS, may_be_nan=True)
REAL = Column("Real", kinds.COMPLEX_PART, may_be_nan=True)
IMAGINARY = Column("Imaginary", kinds.COMPLEX_PART, may_be_nan=True)
PHASE = Column("Phase", kinds.PHASE, may_be_blank=True, may_be_nan=True)

FACTORS = (CAL_FACTOR, FACTOR_IN_DB)
UNCERTAINTIES = (UNCERTAINTY, RELATIVE_UNCERTAINTY, UNCERTAINTY_IN_DB)
MAGNITUDES = (REFLECTION, REAL, RETURN_LOSS, SWR)  # in the order in which they are preferred
_IN_DB = {CAL_FACTOR: FACTOR_IN_DB, UNCERTAINTY: UNCERTAINTY_IN_DB, RELATIVE_UNCERTAINTY: UNCERTAINTY_IN_DB}
_SETTLED = {
    "uncertainty",
    "k=1",
    "spread",
    "limit",
    "label",
    "other",
    "efficiency",
    "source",
    "mean",
}  # such a head is not the quantity itself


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
    required: tuple[tuple[Column, ...], ...]  # one of each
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
    ((FREQUENCY,), (STANDARD,), (DUT,)),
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
    ((FREQUENCY,), FACTORS, UNCERTAINTIES),
    frozenset({"standard", "power", "result"}),
    repeats=False,
)
_OF_EFFICIENCY = CERTIFICATE._replace(
    columns=CERTIFICATE.columns
    | _by_things(
        {"uncertainty+reflection, uncertainty+magnitude, uncertainty+reflection+magnitude": REFLECTION_UNCERTAINTY}
    ),
    required=((FREQUENCY,), (CAL_FACTOR,), UNCERTAINTIES),
)
DUT_REFLECTION = Shape(
    _by_things(_OF_REFLECTION), ((FREQUENCY,), MAGNITUDES), frozenset({"dut", "result"}), repeats=True
)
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
        is_an_extra = head.unknown or not things.isdisjoint({"spread", "limit", "label", "other"})
        if things.isdisjoint({"uncertainty", "monitor", "coverage"}) and not (is_an_extra and lone_uncertainty):
            subject = placed[-1]
    return placed


def is_a_small_u(head: Head, heads: list[Head]) -> bool:
    """Among heads with capitals, that was meant: a standard uncertainty."""
    is_u = "uncertainty" in head.things and head.text[0] == "u" and not head.text[1:2].isalpha()
    return is_u and any(each.text[:1].isupper() for each in heads if each is not head)


def _unclear(head: Head, column: Column) -> Words:
    return words(
        "Không rõ cột '{head}'. Hãy đặt tên là '{known}' với đơn vị trong ( ), "
        "hoặc ghi nó trong 'columns' của công việc "
        "('ignore' để bỏ qua).",
        "The column '{head}' is unclear. Name it '{known}' with its unit in ( ), "
        "or say what it is under 'columns' in the "
        "job ('ignore' leaves it out).",
        head=head.text,
        known=column.name,
    )


class Columns:
    """The meaning of one kind of table."""

    vocabulary = VOCABULARY

    def __init__(self, shape: Shape) -> None:
        self.needed = [group[0].name for group in shape.required]
        self.keys: Sequence[Column] = (FREQUENCY, LEVEL)
        self._shape = shape
        self._things = frozenset().union(*shape.columns)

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

    def is_section(self, label: Head) -> bool:
        has_figure = label.number is not None and len(label.unknown) < 2
        return has_figure and (not label.things.isdisjoint({"connection", "level"}) or label.unit in kinds.POWER.units)

    def says_the_same(self, head: Head, first: Head) -> bool:
        own, firsts = (_with_what_its_unit_says(each) - self._shape.implied for each in (head, first))
        same_figures = head.number in (None, first.number) and head.coverage in (None, first.coverage)
        return bool(head.text) and own == firsts and set(head.unknown) <= set(first.unknown) and same_figures

    def needs_no_mention(self, head: Head) -> bool:
        return "label" in head.things or head.text.lower() in ("no", "no.", "#", "số")

    def _might_be(self, head: Head, found: set[Column]) -> Column | None:
        """The column that a head could be meant as, by its words or by its unit."""
        columns, missing = self._shape.columns, [each for each in self._shape.columns.values() if each not in found]
        own = head.things - self._shape.implied
        qualified = QUALIFIERS.head(head.text)
        is_an_aside = "aside" in qualified.things
        if head.things == {"result"}:  # then its neighbour may be only a limit, or last year's
            is_their_ratio = {STANDARD, DUT} <= found and head.unit not in kinds.POWER.units
            return None if is_their_ratio else self._shape.required[1][0]
        if {"standard", "dut"} <= own and head.unit not in kinds.POWER.units:
            return None  # their ratio
        if own - self._things or not own.isdisjoint(_SETTLED):
            # It is something else, unless it is all that there is of one of ours.
            only_source = (
                own - self._things <= {"source"} and own.isdisjoint(_SETTLED - {"source"}) and "level" not in own
            )
            meant = columns.get(own - {"source"}) if only_source else None
            is_another_u = own == {"uncertainty", "factor"} and own in columns and head.unknown
            if meant in missing or (is_another_u and (not is_an_aside or found.isdisjoint(UNCERTAINTIES))):
                return meant or UNCERTAINTY
            return None
        if is_an_aside:  # unless it is all that there is of a column that no later check would miss
            meant = columns.get(own & qualified.things)
            counts = meant in (PHASE, CONNECTION) or any(
                meant in group and found.isdisjoint(group) for group in self._shape.required
            )
            return meant if counts and meant in missing else None
        like = {
            VOCABULARY.things[name]
            for word in qualified.unknown
            for name in get_close_matches(word, VOCABULARY.things, 1, 0.75)
        }
        if "reference" in qualified.things and own == {"level"}:  # an analyser's setting
            return None
        if "reference" in qualified.things and not own and not qualified.unknown:
            like.add("monitor")
        for things, column in sorted(columns.items(), key=lambda each: (each[0] != own, each[1] in found)):
            if column in found:  # a second one matters only where it may be the value that was meant
                is_a_rival = things == own and column not in (FREQUENCY, LEVEL, CONNECTION, REPEAT, COVERAGE)
                is_a_setting = "reference" in qualified.things or (column is CAL_FACTOR and "set" in qualified.things)
                if is_a_rival and _takes(column, head.unit) and not is_a_setting:
                    return column
            elif column is REPEAT and CONNECTION in found:
                continue
            elif _takes(column, head.unit) or (not head.unit and things <= own):
                telling = things - {"standard", "dut"} or things  # "Monitor" may be either sensor's
                if telling <= own | like:
                    return column
        if own - {"standard", "dut"} or "reference" in qualified.things:
            return None
        by_unit = [each for each in (STANDARD, DUT, LEVEL, PHASE) if each in missing and head.unit]
        return next((each for each in by_unit if head.unit in each.kind.units), None)

    def _under_another_name(self, heads: list[Head], known: list[Use]) -> list[Use]:
        """The one frequency of a table is its frequency, whatever else its head says. A level may be called set."""
        uses = []
        for column, thing in ((FREQUENCY, "frequency"), (LEVEL, "level")):
            named = []
            for position, head in enumerate(heads):
                qualified = QUALIFIERS.head(head.text)
                rest = qualified.things - {thing, "set", "power"}
                if column is FREQUENCY:
                    fits = rest <= {"source", "limit", "standard", "dut", "label"} and thing in qualified.things
                else:
                    fits = self._shape is READINGS and not rest and not qualified.unknown and "set" in qualified.things
                if fits and head.unit in column.kind.units:
                    named.append(Use(position, column, head))
            others = [use.head for use in known if use.column is column]
            if others:  # only what was set goes before what was measured
                is_measured = all("result" in head.things for head in others)
                named = [use for use in named if is_measured and "set" in QUALIFIERS.head(use.head.text).things]
            uses += named if len(named) == 1 else []
        return uses

    def uses(self, heads: list[Head], has_figures: Callable[[int], bool], place: Place) -> list[Use]:
        heads = _in_context(_numbered(heads, has_figures) if self._shape is READINGS else heads)
        uses = [self._use(position, head, self._column(head)) for position, head in enumerate(heads)]
        found = {use.column for use in uses if use}
        for position, head in enumerate(heads):  # a mean serves where there is nothing else
            column = self._column(head, but=frozenset({"mean"}))
            uses[position] = uses[position] or (self._use(position, head, column) if column not in found else None)
        for use in self._under_another_name(heads, [use for use in uses if use]):
            uses[use.position] = use
        found = {use.column for use in uses if use}
        taken = _one_form_of_each(_without_namesakes([use for use in uses if use], has_figures))
        unclear = {
            head: column
            for position, head in enumerate(heads)
            if not uses[position] and has_figures(position) and (column := self._might_be(head, found))
        }
        troubles = [_unclear(head, column) for head, column in unclear.items()]
        troubles += self._missing(found | set(unclear.values())) + doubled(taken)
        if troubles:
            raise InputError(Fault(place, trouble) for trouble in troubles)
        return taken

    def _use(self, position: int, head: Head, column: Column | None) -> Use | None:
        if column is None:
            return None
        repeats = self._shape.repeats and column not in (FREQUENCY, LEVEL, CONNECTION, REPEAT)
        return Use(position, column, head, head.number) if repeats or head.number is None else None

    def _missing(self, found: set[Column]) -> list[Words]:
        pair = [(REAL,), (IMAGINARY,)] if found & {REAL, IMAGINARY} else []
        absent = [group[0].name for group in (*self._shape.required, *pair) if found.isdisjoint(group)]
        text = words(
            "Thiếu cột '{heads}'. Hãy thêm vào, hoặc ghi cột nào là nó trong 'columns' của công việc.",
            "The column '{heads}' is missing. Add it, or say which one it is under 'columns' in the job.",
            heads="', '".join(absent),
        )
        if REFLECTION.name in absent:
            text = words("{text} Từ VNA, hãy lưu tệp .s1p.", "{text} From a VNA, save an .s1p file.", text=text)
        return [text] if absent else []


class CertificateColumns(Columns):
    """A standard's certificate. Effective efficiency serves only in a table that gives no K."""

    def __init__(self) -> None:
        super().__init__(CERTIFICATE)

    def is_column(self, head: Head) -> bool:
        return super().is_column(head) or head.things == {"efficiency"}

    def uses(self, heads: list[Head], has_figures: Callable[[int], bool], place: Place) -> list[Use]:
        try:
            return super().uses(heads, has_figures, place)
        except InputError:
            names_k = any("factor" in head.things and head.text != "k" for head in heads)
            if names_k or not any("efficiency" in head.things for head in heads):
                raise
        as_factor = [
            head._replace(things=head.things - {"efficiency"} | {"factor"}) if "efficiency" in head.things else head
            for head in heads
        ]
        uses = Columns(_OF_EFFICIENCY).uses(as_factor, has_figures, place)
        return [use._replace(column=EFFICIENCY) if use.column is CAL_FACTOR else use for use in uses]


def _takes(column: Column, unit: str) -> bool:
    return unit in _IN_DB.get(column, column).kind.units or unit in column.kind.units


def _without_namesakes(uses: list[Use], has_figures: Callable[[int], bool]) -> list[Use]:
    """Beside "DUT (mW)", "DUT no." is a label. Beside "Frequency", "Measured frequency" is a remark."""

    def fitness(use: Use) -> tuple[bool, bool, bool]:
        is_plain = use.column not in (FREQUENCY, LEVEL, CERTIFIED_LEVEL) or (
            use.head.things.isdisjoint({"result", "standard"})
            and not VOCABULARY.head(use.head.text).things <= {"power"}
        )
        return has_figures(use.position), _takes(use.column, use.head.unit), is_plain

    best = {use.column: max(fitness(each) for each in uses if each.column == use.column) for use in uses}
    return [
        use
        for use in uses
        if (use.repeat is not None or fitness(use) == best[use.column])
        and (use.column is not REPEAT or has_figures(use.position) or CONNECTION not in best)
    ]


def _rivals(column: Column) -> tuple[Column, ...]:
    return next((group for group in (FACTORS, UNCERTAINTIES) if column in group), (column,))


def doubled(uses: list[Use]) -> list[Words]:
    """Repeats side by side must each be whole."""
    repeats = {use.repeat for use in uses} - {None}
    troubles = []
    for group in dict.fromkeys(_rivals(use.column) for use in uses):
        own = [use for use in uses if use.column in group]
        numbers = [use.repeat for use in own]
        if len(own) > 1 and (None in numbers or len(set(numbers)) < len(own)):
            heads = "', '".join(use.head.text for use in own[:2])
            troubles.append(
                words("Có hai cột '{head}'. Hãy giữ một.", "Two columns are '{head}'. Keep one.", head=heads)
            )
        elif set(numbers) != repeats and (None not in numbers or (repeats and group[0] in (STANDARD, DUT))):
            troubles.append(
                words(
                    "Các lần đo của '{name}' không khớp với các cột khác. Mỗi lần đo cần đủ các cột của nó.",
                    "The repeats of '{name}' do not match the other columns'. Each repeat needs all of its columns.",
                    name=group[0].name,
                )
            )
    return troubles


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
