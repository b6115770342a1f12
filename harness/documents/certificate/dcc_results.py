"""The figures of a digital certificate: K for each level, the SWR and the reflection."""

import math
from collections.abc import Iterator
from xml.etree.ElementTree import Element

from harness.documents.certificate.dcc_elements import column, element, leaf, numbers, quantity, text
from harness.job.data.dcc_terms import DEGREE, HERTZ, ONE, WATT, Term
from harness.job.data.files import Point
from harness.metrology.budget import COVERAGE_FACTOR
from harness.result.result import Result
from harness.words import Words, watts, words

_FACTOR = Words("Hệ số hiệu chuẩn K", "Calibration factor K")
_SWR = Words("Hệ số sóng đứng", "Standing wave ratio")
_MAGNITUDE = Words("Độ lớn của hệ số phản xạ", "Magnitude of the reflection")
_PHASE = Words("Pha của hệ số phản xạ", "Phase of the reflection")


def _measured(result: Result, name: Words, ref: Term, values: list[float], expanded: list[float]) -> list[Element]:
    if not result.coverage_is_limited:
        stated = element(
            "si:expandedMUXMLList",
            numbers("si:valueExpandedMUXMLList", expanded),
            numbers("si:coverageFactorXMLList", [COVERAGE_FACTOR]),
            numbers("si:coverageProbabilityXMLList", [0.95]),
        )
        return [column(name, ref, values, ONE, stated)]
    # The schema's U demands a probability. So the value carries u, and U stands in a column of its own.
    standard = numbers("si:valueStandardMUXMLList", (each / COVERAGE_FACTOR for each in expanded))
    return [
        column(name, ref, values, ONE, element("si:standardMUXMLList", standard)),
        column(Words("Độ không đảm bảo đo mở rộng U", "Expanded uncertainty U"), Term.UNCERTAINTY, expanded, ONE),
        column(Words("Hệ số phủ", "Coverage factor"), Term.COVERAGE_FACTOR, [COVERAGE_FACTOR] * len(values), ONE),
    ]


def _table(name: Words, ref: Term, frequencies: list[float], *columns: Element, at: Element | None = None) -> Element:
    table = element("list", column(Words("Tần số", "Frequency"), Term.FREQUENCY, frequencies, HERTZ), *columns)
    return element("result", text("name", name), element("data", at, table), ref=ref)


def _factors(result: Result, level: float) -> Element:
    frequencies = result.job.plan.frequencies_by_level[level]
    factors = [result.figures.cal_factors[Point(frequency, level)] for frequency in frequencies]
    k, expanded = [each.k for each in factors], [each.expanded_uncertainty for each in factors]
    return _table(
        words("{k} tại {level}", "{k} at {level}", k=_FACTOR, level=watts(level)),
        Term.FACTOR,
        frequencies,
        *_measured(result, _FACTOR, Term.FACTOR, k, expanded),
        at=quantity(Words("Mức công suất", "Level"), Term.LEVEL, level, WATT),
    )


def _swr(result: Result) -> Element:
    frequencies = list(result.job.plan.frequencies)
    rows = [result.figures.swr[frequency] for frequency in frequencies]
    limits = [result.job.dut.sensor.swr_at(frequency).limits for frequency in frequencies]
    measured = _measured(result, _SWR, Term.SWR, [r.value for r in rows], [r.expanded_uncertainty for r in rows])
    conformity = element(
        "metaData",
        text("name", Words("So với giới hạn của nhà sản xuất", "Against the maker's limits")),
        leaf("conformityXMLList", " ".join("pass" if row.within_limits else "fail" for row in rows)),
        ref="basic_conformity",
    )
    measured[0].append(element("measurementMetaData", conformity))
    return _table(
        _SWR,
        Term.SWR,
        frequencies,
        *measured,
        column(Words("Giới hạn dưới", "Lower limit"), Term.LOWER_LIMIT, (each.lower for each in limits), ONE),
        column(Words("Giới hạn trên", "Upper limit"), Term.UPPER_LIMIT, (each.upper for each in limits), ONE),
    )


def _reflection(result: Result) -> Iterator[Element]:
    """The phase has its own table, since a list can have no gap where it is unknown."""
    means = {f: each.mean for f in result.job.plan.frequencies if (each := result.figures.reflection(f))}
    magnitudes = column(_MAGNITUDE, Term.MAGNITUDE, (mean.magnitude for mean in means.values()), ONE)
    yield _table(_MAGNITUDE, Term.MAGNITUDE, list(means), magnitudes)
    if phases := {f: math.degrees(mean.phase) for f, mean in means.items() if mean.phase is not None}:
        yield _table(_PHASE, Term.PHASE, list(phases), column(_PHASE, Term.PHASE, phases.values(), DEGREE))


def results(result: Result) -> Element:
    factors = (_factors(result, level) for level in result.job.plan.levels)
    return element("results", *factors, _swr(result), *_reflection(result))
