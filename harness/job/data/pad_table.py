"""A standard's pad: a 2-port file, or the table on its certificate, which has no phases."""

import math
import re
from collections.abc import Callable
from dataclasses import dataclass

import numpy as np

from harness.errors import Fault, InputError, Place, bad_input
from harness.formats import quantities as kinds
from harness.formats.cells import Column
from harness.formats.files import InputFile
from harness.formats.heads import Head, Vocabulary
from harness.formats.table import Table, Use
from harness.formats.touchstone import is_touchstone
from harness.job.data import columns, tables
from harness.job.data.columns import Columns, Shape
from harness.job.data.files import NetworkFile, curve_of
from harness.job.data.networks import read_two_port
from harness.job.data.table_keys import NO_KEYS, TableKeys
from harness.job.data.vocabulary import NAMES, OF_A_PAD
from harness.metrology.budget import COVERAGE_FACTOR
from harness.metrology.phasor import Floats, Phasor, bracket
from harness.units import from_db

_ATTENUATION = Column("Attenuation", kinds.ATTENUATION, may_be_nan=True)
_UNCERTAINTY = columns.UNCERTAINTY_IN_DB
_FORMS = {"reflection": columns.REFLECTION, "return loss": columns.RETURN_LOSS, "swr": columns.SWR}  # the best first
_SIDES = {11: "in", 22: "out"}
_MATCH = {
    (side, thing): form._replace(name=f"{form.name} {side}")
    for side in _SIDES.values()
    for thing, form in _FORMS.items()
}
_SHAPE = Shape({}, ((columns.FREQUENCY,), (_ATTENUATION,)), frozenset({"result", "magnitude", "pad"}), repeats=False)


@dataclass(frozen=True, eq=False)
class PadTable(NetworkFile):
    """A pad as its certificate gives it. Its attenuation is interpolated in dB."""

    attenuation_db: Floats

    def at(self, frequency: float, *terms: int) -> list[Phasor]:
        rows = bracket(self.frequencies, frequency)
        through = Phasor(math.sqrt(from_db(-rows.between(self.attenuation_db))))
        return [self.terms[term].within(rows) if term in _SIDES else through for term in terms]


def _side(head: Head) -> str | None:
    """The word "in" may also be that of "in dB", so any other sign counts first."""
    port = re.search(r"port ?([12])", head.text.casefold())
    number = int(port[1]) if port else head.number
    if number == 2 or head.things & {"out", "s22"}:
        return "out"
    return "in" if number == 1 or head.things & {"in", "s11"} else None


class _PadColumns(Columns):
    """The meaning of a pad's table."""

    vocabulary = Vocabulary(NAMES | OF_A_PAD)

    def _column(self, head: Head, but: frozenset[str] = frozenset()) -> Column | None:
        things = head.things - _SHAPE.implied - {"in", "out"} - but
        if head.unknown:
            return None
        if things == {"frequency"} or (not things and head.unit in kinds.FREQUENCY.units):
            return columns.FREQUENCY
        if things == {"attenuation"}:
            return _ATTENUATION
        if things - {"attenuation"} in ({"uncertainty"}, {"k=1"}):
            return _UNCERTAINTY
        if things == {"coverage"} or head.text == "k":
            return columns.COVERAGE
        forms = things - {"s11", "s22", "reflection"} or ({"reflection"} if things else set())
        return _MATCH.get((_side(head) or "", "+".join(forms)))

    def uses(self, heads: list[Head], has_figures: Callable[[int], bool], place: Place) -> list[Use]:
        uses = [Use(position, column, head) for position, head in enumerate(heads) if (column := self._column(head))]
        uncertainties = _of_the_attenuation([use for use in uses if use.column is _UNCERTAINTY], heads)
        found = {use.column for use in uses}
        best = [_best_form(side, found) for side in _SIDES.values()]
        taken = [use for use in uses if use.column in (columns.FREQUENCY, _ATTENUATION, columns.COVERAGE, *best)]
        taken = sorted(taken + uncertainties, key=lambda use: use.position)
        if troubles := self._missing(found) + columns.doubled(taken):
            raise InputError(Fault(place, trouble) for trouble in troubles)
        return taken


def _best_form(side: str, found: set[Column]) -> Column | None:
    return next((_MATCH[side, thing] for thing in _FORMS if _MATCH[side, thing] in found), None)


def _of_the_attenuation(uncertainties: list[Use], heads: list[Head]) -> list[Use]:
    """An uncertainty belongs to the quantity that it names, or else to the one before it.

    The only one in dB is the attenuation's wherever it stands, unless its neighbour is in dB too.
    """
    in_db = [use for use in uncertainties if use.head.unit == "db"]

    def belongs(use: Use) -> bool:
        before = [head for head in heads[: use.position] if head.things.isdisjoint({"uncertainty", "k=1"})][-1:]
        if _side(use.head) == "out":
            return False
        if any("attenuation" in head.things for head in (use.head, *before)):
            return True
        return in_db == [use] and all(head.unit != "db" for head in before)

    return [use for use in uncertainties if belongs(use)]


def _reflections(file: InputFile, table: Table, side: str, keys: TableKeys) -> list[float]:
    column = _best_form(side, set(table.cells))
    if (column is None) == (keys.reflection is None):
        raise bad_input(
            file.place(table.header_line),
            "Cần đúng một trong hai: các cột 'SWR in' và 'SWR out' (hoặc Reflection), hay "
            "'pad: {{file: ..., reflection: 0.05}}' cho cả hai đầu.",
            "The column 'SWR {side}' (or 'Reflection {side}') is missing or stated twice. Give one for the input and "
            "one for the output, or else 'pad: {{file: ..., reflection: 0.05}}' for both.",
            side=side,
        )
    return tables.magnitudes(table, column) if column else [keys.reflection or 0.0] * len(table.lines)


def _attenuations(file: InputFile, table: Table) -> list[float]:
    """Written as S21, they are all negative."""
    values = table.numbers(_ATTENUATION)
    if any(each < 0 for each in values) and any(each > 0 for each in values):
        raise bad_input(
            file.place(table.header_line, table.heads[_ATTENUATION].text),
            "Các giá trị không cùng dấu. Hãy ghi toàn bộ suy hao, không phải độ lệch so với giá trị danh nghĩa.",
            "The values differ in sign. Give the whole attenuation, and not its deviation from the nominal one.",
        )
    return [abs(each) for each in values]


def _uncertainties(file: InputFile, table: Table) -> Floats | None:
    """For k = 2, unless the table states another factor."""
    if not (head := table.heads.get(_UNCERTAINTY)):
        return None
    is_standard = "k=1" in head.things or columns.is_a_small_u(head, list(table.heads.values()))
    factor = tables.coverage_factor(file, table) or (1 if is_standard else COVERAGE_FACTOR)
    return np.array([each * COVERAGE_FACTOR / factor for each in table.numbers(_UNCERTAINTY)])


def _is_a_network(file: InputFile) -> bool:
    """A file of Touchstone 2 may have any name."""
    return is_touchstone(file) or b"[number of ports]" in b" ".join(file.data.replace(b"\0", b"").lower().split())


def read_pad(file: InputFile, keys: TableKeys = NO_KEYS) -> NetworkFile:
    if _is_a_network(file):
        return read_two_port(file)
    table = tables.table_in(file, _PadColumns(_SHAPE), keys)
    rows = tables.first_rows(table)

    def usable(values: list[float] | Floats) -> Floats:
        """A flawed row holds placeholders."""
        return np.asarray(np.nan_to_num(np.array(values)[rows]))

    frequencies = usable(table.numbers(columns.FREQUENCY))
    attenuation = usable(_attenuations(file, table))
    magnitudes = {term: usable(_reflections(file, table, side, keys)) for term, side in _SIDES.items()}
    magnitudes |= dict.fromkeys((21, 12), np.power(10, -attenuation / 20))
    uncertainty = _uncertainties(file, table)
    return PadTable(
        file,
        frequencies,
        table.simulated,
        {term: curve_of(frequencies, [*map(Phasor, each.tolist())]) for term, each in magnitudes.items()},
        attenuation,
        uncertainty_db=None if uncertainty is None else usable(uncertainty),
        flaws=tables.flaws_of(file, table, one_row_each=True),
        understanding=table.understanding,
    )
