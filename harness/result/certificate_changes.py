"""Two tables of one standard, set side by side by their values."""

from collections.abc import Iterator
from typing import NamedTuple

from harness.job.model.standard import Certificate
from harness.journal.events import CertificateCompared
from harness.metrology.budget import COVERAGE_FACTOR
from harness.metrology.cal_factor import normalised_error
from harness.metrology.phasor import Phasor, bracket
from harness.words import Figure, Words, figure, hertz, listing, words

# What rounding does to a table that is saved in other units.
_OF_A_FACTOR = 1.5e-4  # to 0.001 dB
_OF_AN_UNCERTAINTY = 0.02  # a U in dB is not the same share above K as below it
_OF_A_REFLECTION = 1e-3
_OF_AN_SWR = 2.6e-3  # as a reflection, of an SWR with two decimals

_FEWEST_TO_BE_A_COPY = 3  # rows; fewer may agree by chance


class Row(NamedTuple):
    """One row of a certificate. K and U are fractions, and U is for k = 2."""

    k: float
    uncertainty: float
    reflection: Phasor

    def has_factor_of(self, other: "Row") -> bool:
        return abs(self.k - other.k) <= _OF_A_FACTOR * other.k

    def departures_from(self, old: "Row") -> Iterator[str]:
        """Each figure that differs, as old -> new."""
        if not self.has_factor_of(old):
            yield f"K {old.k * 100:.5g} % -> {self.k * 100:.5g} %"
        if abs(self.uncertainty - old.uncertainty) > max(_OF_A_FACTOR * old.k, _OF_AN_UNCERTAINTY * old.uncertainty):
            yield f"U (k = 2) {old.uncertainty * 100:.3g} % -> {self.uncertainty * 100:.3g} %"
        before, now = old.reflection, self.reflection
        if before.value is None or now.value is None:
            if abs(now.magnitude - before.magnitude) > _OF_AN_SWR:
                yield f"|Γ| {before.magnitude:.4f} -> {now.magnitude:.4f}"
        elif abs(now.value - before.value) > _OF_A_REFLECTION:
            yield f"Γ {before.value:.4f} -> {now.value:.4f}"


Rows = dict[float, Row]  # by frequency, to nine digits


def _to_nine_digits(frequency: float) -> float:
    return float(f"{frequency:.8e}")


def rows_of(certificate: Certificate) -> Rows:
    table, to_k_2 = certificate.table, COVERAGE_FACTOR / certificate.coverage_factor
    factors = table.factors
    return {
        _to_nine_digits(frequency): Row(k, u * to_k_2, factors.reflection.at(frequency))
        for frequency, k, u in zip(
            table.frequencies.tolist(), factors.k.tolist(), factors.expanded_uncertainty.tolist(), strict=True
        )
        if frequency not in table.flaws
    }


def rows_around(certificate: Certificate, frequencies: list[float]) -> Rows:
    """Those that the values at these frequencies come from."""
    listed = certificate.table.frequencies
    brackets = [bracket(listed, frequency) for frequency in set(frequencies)]
    used = {_to_nine_digits(listed[row]) for each in brackets for row in (each.below, each.above)}
    return {frequency: row for frequency, row in rows_of(certificate).items() if frequency in used}


def differences(old: Rows, new: Rows) -> list[str]:
    """A line for each row that differs. A row may be added or left out, but not moved to another frequency."""
    found, gone = [], {frequency: row for frequency, row in old.items() if frequency not in new}
    for frequency, row in new.items():
        if frequency in old:
            if departures := ", ".join(row.departures_from(old[frequency])):
                found.append(f"{hertz(frequency)}: {departures}")
        elif was := next((at for at, other in gone.items() if not any(row.departures_from(other))), None):
            found.append(f"{hertz(was)} -> {hertz(frequency)}")
    return found


def is_a_copy(old: Rows, new: Rows) -> bool:
    """No calibration finds every factor again to its last digit."""
    shared = old.keys() & new.keys()
    enough = len(shared) >= min(_FEWEST_TO_BE_A_COPY, max(len(old), len(new)))
    return enough and all(new[frequency].has_factor_of(old[frequency]) for frequency in shared)


def side_by_side(old: Rows, new: Rows) -> list[list[float]]:
    """As the journal keeps it. Nothing is interpolated."""
    return [[at, old[at].k, old[at].uncertainty, row.k, row.uncertainty] for at, row in new.items() if at in old]


class Step(NamedTuple):
    """One frequency, from a standard's last certificate to its new one."""

    frequency: float
    old_k: float
    old_uncertainty: float
    k: float
    uncertainty: float

    @property
    def en(self) -> float:
        """0 at the reference frequency of two relative tables."""
        return normalised_error(self.k, self.uncertainty, self.old_k, self.old_uncertainty) or 0.0

    @property
    def drift(self) -> float:
        return abs(self.k / self.old_k - 1)


def steps(compared: CertificateCompared) -> list[Step]:
    return [Step(*row) for row in compared.factors]


def findings(compared: CertificateCompared) -> Iterator[Words]:
    """What the lab must know of the comparison."""
    names = {"serial": compared.serial, "new": compared.number, "old": compared.earlier_number, "run": compared.run}
    if compared.differences:
        yield words(
            "Bảng của giấy chứng nhận {new} (chuẩn {serial}) đã được sửa so với {run}: {rows}. Lý do: {reason}",
            "The table of the certificate {new} (standard {serial}) was mended since {run}: {rows}. Reason: {reason}",
            rows=listing([*map(Figure, compared.differences)]),
            reason=compared.reason,
            **names,
        )
    elif compared.reason:
        yield words(
            "Giấy chứng nhận {new} của chuẩn {serial} có cùng các hệ số với giấy {old}. Lý do: {reason}",
            "The certificate {new} of the standard {serial} has the same factors as {old}. Reason: {reason}",
            reason=compared.reason,
            **names,
        )
    elif compared.factors:
        yield from _about_the_renewal(steps(compared), compared.stated_drift, names)


def _about_the_renewal(found: list[Step], stated: float | None, names: dict[str, str]) -> Iterator[Words]:
    if beyond := [hertz(step.frequency) for step in found if abs(step.en) > 1]:
        yield words(
            "CẢNH BÁO: giấy chứng nhận {new} của chuẩn {serial} lệch khỏi giấy {old} quá En = 1 tại {at}. Hãy đối "
            "chiếu các dòng đó với bản giấy. Nếu chúng đúng thì chuẩn đã thay đổi; hãy xem lại các lần đo trước.",
            "WARNING: the certificate {new} of the standard {serial} departs from {old} beyond En = 1 at {at}. Check "
            "those rows against the paper. If they are right, the standard has changed; review its earlier work.",
            at=listing(beyond),
            **names,
        )
    largest = max(found, key=lambda step: step.drift)
    if stated is not None and stated >= largest.drift:
        advice = Words("'drift' đã khai báo bao được mức đó.", "The stated 'drift' covers that.")
    else:
        advice = Words("Hãy khai báo 'drift' không nhỏ hơn mức đó.", "State at least that as its 'drift'.")
    yield words(
        "Từ giấy {old} đến giấy {new}, K của chuẩn {serial} thay đổi nhiều nhất {most}, tại {at}. {advice}",
        "From {old} to {new}, K of the standard {serial} moved by at most {most}, at {at}. {advice}",
        most=figure(largest.drift * 100, "%", spec=".2f"),
        at=hertz(largest.frequency),
        advice=advice,
        **names,
    )
