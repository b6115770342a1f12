"""A digital certificate that dlvn355 issued, as the table of a standard."""

import datetime
import math
from collections.abc import Callable
from typing import NamedTuple
from xml.etree.ElementTree import Element, ParseError

import numpy as np
from defusedxml import DefusedXmlException  # type: ignore[import-untyped]
from defusedxml.ElementTree import fromstring  # type: ignore[import-untyped]

from harness.errors import InputError, bad_input
from harness.formats import bounds
from harness.formats import quantities as kinds
from harness.formats.files import InputFile, too_large
from harness.formats.table import Understanding
from harness.job.data.dcc_terms import DECIBEL, DEGREE, HERTZ, NAMESPACES, ONE, WATT, Term
from harness.job.data.files import CertificateTable, Certified, curve_of, one_spelling
from harness.job.data.table_keys import TableKeys
from harness.job.model.fields import Correction
from harness.metrology.phasor import Phasor
from harness.metrology.standard import CertifiedFactors
from harness.words import Words, listing, watts, words

_MOST_BYTES = 8 * bounds.MIB
_MOST_TAGS = 200_000
_STATEMENT = "dcc:administrativeData/dcc:statements/dcc:statement"
_MEASUREMENT = "dcc:measurementResults/dcc:measurementResult"
_RESULT = f"{_MEASUREMENT}/dcc:results/dcc:result"
_SETTING = f"{_MEASUREMENT}/dcc:influenceConditions/dcc:influenceCondition/dcc:data/dcc:quantity"
_COLUMN = "dcc:data/dcc:list/dcc:quantity"
_EXPANDED = "si:realListXMLList/si:measurementUncertaintyUnivariateXMLList/si:expandedMUXMLList"

Accepts = Callable[[float], bool]


def _positive(value: float) -> bool:
    return value > 0


class _Part(NamedTuple):
    """An element, with its place for messages."""

    file: InputFile
    element: Element
    where: str = ""

    def refusal(self, vi: str, en: str, **values: object) -> InputError:
        return bad_input(
            self.file.place(detail=self.where),
            "{why} Hãy dùng tệp nguyên vẹn do dlvn355 cấp, hoặc ghi các hệ số vào bảng CSV.",
            "{why} Use the file just as dlvn355 issued it, or give the factors in a CSV table.",
            why=words(vi, en, **values),
        )

    def all(self, path: str, term: Term | None = None) -> list["_Part"]:
        where = " / ".join(filter(None, (self.where, term or path.rpartition("/")[2])))
        found = self.element.findall(path, NAMESPACES)
        return [_Part(self.file, e, where) for e in found if not term or term in e.get("refType", "").split()]

    def one(self, path: str, term: Term | None = None) -> "_Part":
        if len(found := self.all(path, term)) != 1:
            raise self.refusal(
                "Cần đúng một '{what}', nhưng có {n}.",
                "Exactly one '{what}' is needed, but there are {n}.",
                what=term or path.rpartition("/")[2],
                n=len(found),
            )
        return found[0]

    @property
    def text(self) -> str:
        text = " ".join((self.element.text or "").split())
        if len(self.element) or not 0 < len(text) <= bounds.TEXT_LENGTH:
            raise self.refusal("Văn bản trống, quá dài hoặc chứa thẻ.", "The text is empty, too long or holds a tag.")
        return text

    @property
    def date(self) -> datetime.date:
        try:
            return datetime.date.fromisoformat(self.text)
        except ValueError:
            raise self.refusal("Ngày không hợp lệ.", "This is no valid date.") from None

    def numbers(self, accepts: Accepts, count: int | None = None) -> list[float]:
        typed = (self.element.text or "").split(maxsplit=bounds.POINTS)
        if len(typed) > bounds.POINTS:
            raise too_large(self.file.place(detail=self.where), bounds.POINTS, "giá trị", "values")
        if not typed or len(typed) != (count or len(typed)):
            raise self.refusal(
                "Danh sách có {n} giá trị, nhưng cần {count}.",
                "The list has {n} values, but needs {count}.",
                n=len(typed),
                count=count or "≥ 1",
            )
        return [self._number(each, accepts) for each in typed]

    def _number(self, typed: str, accepts: Accepts) -> float:
        try:
            value = math.nan if "_" in typed else float(typed)
        except ValueError:
            value = math.nan
        if not (math.isfinite(value) and accepts(value)):
            raise self.refusal("'{x}' không phải là số hợp lệ ở đây.", "'{x}' is no valid number here.", x=typed[:40])
        return value

    def _require_unit(self, path: str, unit: str) -> None:
        if (found := self.one(path).text) != unit:
            raise self.refusal(
                "Đơn vị là '{found}', nhưng cần '{unit}'.",
                "The unit is '{found}', but must be '{unit}'.",
                found=found[:40],
                unit=unit,
            )

    def real(self, unit: str, accepts: Accepts = _positive) -> float:
        self._require_unit("si:real/si:unit", unit)
        return self.one("si:real/si:value").numbers(accepts, 1)[0]

    def column(self, term: Term, unit: str, accepts: Accepts, count: int | None = None) -> list[float]:
        column = self.one(_COLUMN, term)
        column._require_unit("si:realListXMLList/si:unitXMLList", unit)
        return column.one("si:realListXMLList/si:valueXMLList").numbers(accepts, count)

    def by_frequency(self, term: Term, unit: str, accepts: Accepts) -> dict[float, float]:
        frequencies = self.column(Term.FREQUENCY, HERTZ, _positive)
        if frequencies != sorted(set(frequencies)):
            raise self.refusal("Các tần số lặp lại hoặc không tăng dần.", "The frequencies repeat, or do not ascend.")
        return dict(zip(frequencies, self.column(term, unit, accepts, len(frequencies)), strict=True))


def _root(file: InputFile) -> _Part:
    if len(file.data) > _MOST_BYTES:
        raise too_large(file.place(), _MOST_BYTES // bounds.MIB, "MiB mỗi tệp XML", "MiB an XML file")
    if file.data.count(b"<") > _MOST_TAGS:
        raise too_large(file.place(), _MOST_TAGS, "thẻ XML", "XML tags")
    # An editor that saves as UTF-16 leaves the declaration saying UTF-8, which the parser ignores in a str.
    content = file.text() if 0 in file.data[:4] else file.data
    line, why = 0, Words("Không đọc được tệp XML này.", "This XML cannot be read.")
    try:
        return _Part(file, fromstring(content, forbid_dtd=True))
    except DefusedXmlException:
        why = Words("Tệp XML không được có DOCTYPE hay thực thể.", "The XML may have no DOCTYPE and no entity.")
    except ParseError as error:
        line = error.position[0]
    except (LookupError, ValueError):  # its encoding is unknown
        pass
    raise bad_input(
        file.place(line),
        "{why} Hãy dùng tệp nguyên vẹn như khi được cấp.",
        "{why} Use the file just as it was issued.",
        why=why,
    )


def _levels(root: _Part) -> tuple[list[float], list[_Part]]:
    software = root.all("dcc:administrativeData/dcc:dccSoftware/dcc:software/dcc:name/dcc:content")
    if not root.all(_RESULT, Term.FACTOR) and not any("dlvn355" in (each.element.text or "") for each in software):
        raise bad_input(
            root.file.place(),
            "Giấy chứng nhận điện tử này do phần mềm khác tạo ra. Hãy ghi các số liệu vào một bảng .xlsx hoặc .csv.",
            "This digital certificate comes from other software. Give its figures as a table, in .xlsx or .csv.",
        )
    tables = root.all(_RESULT, Term.FACTOR) or [root.one(_RESULT, Term.FACTOR)]
    return [each.one("dcc:data/dcc:quantity", Term.LEVEL).real(WATT) for each in tables], tables


def levels_in(file: InputFile) -> list[float]:
    return _levels(_root(file))[0]


def _chosen(root: _Part, wanted: float | None) -> tuple[float, _Part]:
    """The level, and its table."""
    levels, tables = _levels(root)
    if len(set(levels)) < len(levels):
        raise root.refusal("Có hai bảng cho cùng một mức công suất.", "Two tables have the same level.")
    fitting = [each for each in levels if wanted is None or len(set(one_spelling([each, wanted]))) == 1]
    if wanted in levels:
        fitting = [wanted]
    if len(fitting) != 1:
        raise bad_input(
            root.file.place(detail="level"),
            "Giấy chứng nhận có các mức {levels}. Hãy chọn một: 'table: {{file: ..., level: {first}}}'.",
            "The certificate has the levels {levels}. Choose one: 'table: {{file: ..., level: {first}}}'.",
            levels=listing([watts(each) for each in levels]),
            first=str(watts(levels[0])),
        )
    return fitting[0], tables[levels.index(fitting[0])]._replace(where=watts(fitting[0]))


def _uncertainties(table: _Part, count: int) -> tuple[list[float], float]:
    """U, and its coverage factor. They have columns of their own where no probability is claimed."""
    if table.all(_COLUMN, Term.UNCERTAINTY):
        expanded = table.column(Term.UNCERTAINTY, ONE, kinds.UNCERTAINTY.accepts, count)
        factors = table.column(Term.COVERAGE_FACTOR, ONE, _positive, count)
    else:
        stated = table.one(_COLUMN, Term.FACTOR).one(_EXPANDED)
        expanded = stated.one("si:valueExpandedMUXMLList").numbers(kinds.UNCERTAINTY.accepts, count)
        factors = stated.one("si:coverageFactorXMLList").numbers(_positive, 1)
    if len(set(factors)) > 1:
        raise table.refusal("Bảng có nhiều hệ số phủ.", "The table states several coverage factors.")
    return expanded, factors[0]


def _reflections(root: _Part, frequencies: list[float]) -> list[Phasor]:
    table = root.one(_RESULT, Term.MAGNITUDE)
    magnitudes, phases = table.by_frequency(Term.MAGNITUDE, ONE, kinds.REFLECTION.accepts), {}
    if root.all(_RESULT, Term.PHASE):
        phases = root.one(_RESULT, Term.PHASE).by_frequency(Term.PHASE, DEGREE, lambda angle: abs(angle) <= 7200)
    if not magnitudes.keys() >= {*frequencies, *phases}:
        raise table.refusal("Tần số của hệ số phản xạ khác với của K.", "The reflection's frequencies are not K's.")
    return [Phasor(magnitudes[f], math.radians(phases[f]) if f in phases else None) for f in frequencies]


def _certified(root: _Part) -> Certified:
    def setting(term: Term, unit: str, accepts: Accepts = _positive) -> float | None:
        return root.one(_SETTING, term).real(unit, accepts) if root.all(_SETTING, term) else None

    due, correction = root.one(_STATEMENT, Term.DUE).one("dcc:date").date, None
    if root.all(_SETTING, Term.CORRECTION):
        state = root.one(_SETTING, Term.CORRECTION).one("dcc:charsXMLList")
        if state.text not in list(Correction):
            raise state.refusal("Cần 'held' hoặc 'applied'.", "'held' or 'applied' is needed.")
        correction = Correction(state.text)
    serial = root.one("dcc:administrativeData/dcc:items/dcc:item/dcc:identifications/dcc:identification", Term.SERIAL)
    return Certified(
        number=root.one("dcc:administrativeData/dcc:coreData/dcc:uniqueIdentifier").text,
        model=root.one("dcc:administrativeData/dcc:items/dcc:item/dcc:model").text,
        serial=serial.one("dcc:value").text,
        calibrated=root.one("dcc:administrativeData/dcc:coreData/dcc:endPerformanceDate").date,
        due=due,
        correction=correction,
        offset=setting(Term.OFFSET, DECIBEL, math.isfinite),
        reference_frequency=setting(Term.REFERENCE_FREQUENCY, HERTZ),
        reference_factor=setting(Term.REFERENCE_FACTOR, ONE),
    )


def certified_in(file: InputFile) -> Certified:
    return _certified(_root(file))


def read_dcc(file: InputFile, keys: TableKeys) -> CertificateTable:
    if stray := sorted(keys.model_fields_set - {"file", "level", "origin"}):
        raise bad_input(
            keys.place(stray[0]),
            "'{key}' không dùng cho giấy chứng nhận điện tử. Hãy bỏ khóa này.",
            "'{key}' does not apply to a digital certificate. Remove it.",
            key=stray[0],
        )
    root = _root(file)
    level, table = _chosen(root, keys.level)
    k = table.by_frequency(Term.FACTOR, ONE, kinds.CAL_FACTOR.accepts)
    expanded, coverage = _uncertainties(table, len(k))
    curve = curve_of(k, _reflections(root, list(k)))
    factors = CertifiedFactors(np.array(list(k.values())), np.array(expanded), curve)
    simulated = any(root.all(_STATEMENT, mark) for mark in (Term.SPECIMEN, Term.SIMULATED))
    read = [(Term.FREQUENCY.value, "Frequency", "hz"), (f"{Term.FACTOR} @ {watts(level)}", "Cal factor ± U", "")]
    understanding = Understanding("", [*read, (Term.MAGNITUDE.value, "Reflection", "")], len(k), [], [])
    return CertificateTable(
        file, curve.frequencies, simulated, factors, coverage, level, _certified(root), understanding=understanding
    )
