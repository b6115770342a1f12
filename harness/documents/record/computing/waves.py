"""Formulas for reflections. They use magnitudes and degrees, as a spreadsheet keeps complex numbers as text."""

import cmath
import math
from collections.abc import Sequence
from typing import NamedTuple

from harness.documents.record.computing.rows import Cell, Table
from harness.metrology.mismatch import Pad, mismatch_factor
from harness.metrology.phasor import Phasor


class Polar(NamedTuple):
    """The two cells of a phasor. An unknown phase is a blank cell."""

    size: str
    angle: str
    phasor: Phasor


def heads_of(name: str) -> tuple[str, str]:
    return f"{name}: biên độ / magnitude", f"{name}: pha / phase (°)"


def given(table: Table, name: str, phasor: Phasor) -> Polar:
    size, angle = heads_of(name)
    magnitude = table.given(size, phasor.magnitude)
    phase = table.blank(angle) if phasor.phase is None else table.given(angle, math.degrees(phasor.phase))
    return Polar(magnitude.address, phase.address, phasor)


def computed(table: Table, name: str, magnitude: str, phase: str, phasor: Phasor) -> Polar:
    size, angle = heads_of(name)
    first = table.formula(size, magnitude, phasor.magnitude)
    second = table.blank(angle) if phasor.phase is None else table.formula(angle, phase, math.degrees(phasor.phase))
    return Polar(first.address, second.address, phasor)


def between(table: Table, name: str, low: Polar, high: Polar, weight: Cell, phasor: Phasor) -> Polar:
    """The phase goes the short way."""
    magnitude = f"{low.size}+{weight}*({high.size}-{low.size})"
    return computed(table, name, magnitude, f"{low.angle}+{weight}*(MOD({high.angle}-{low.angle}+180,360)-180)", phasor)


def of_parts(real: str, imaginary: str) -> tuple[str, str]:
    """The magnitude and the phase. ATAN2 refuses zero."""
    return f"SQRT(SUMSQ({real},{imaginary}))", f"IFERROR(DEGREES(ATAN2({real},{imaginary})),0)"


def mismatch(table: Table, head: str, source: Polar, load: Polar) -> Cell:
    """|1 − Γ_G·Γ_X|², or 1 where a phase is blank."""
    product = f"{source.size}*{load.size}"
    known = f"1-2*{product}*COS(RADIANS({source.angle}+{load.angle}))+({product})^2"
    formula = f"IF(COUNT({source.angle},{load.angle})=2,{known},1)"
    return table.formula(head, formula, mismatch_factor(source.phasor, load.phasor))


def equation_6(source: Polar, load: Polar) -> str:
    return f"100*SQRT(2)*{source.size}*{load.size}"


def behind(table: Table, name: str, sensor_name: str, terms: Sequence[Polar], sensor: Polar) -> tuple[Cell, Polar]:
    """A sensor behind a two-port, whose terms are in a `Pad`'s order: K'/K, and Γ'."""
    s11, s21, s12, s22 = terms
    pad = Pad(*(term.phasor for term in terms))
    loop = mismatch(table, f"{name}: |1 − S22·{sensor_name}|²", s22, sensor)
    head = f"{name}: hệ số truyền / transmission, |S21|² / |1 − S22·{sensor_name}|²"
    transmission = table.formula(head, f"{s21.size}^2/{loop}", pad.transmission(sensor.phasor))
    turn, product = f"RADIANS({s22.angle}+{sensor.angle})", f"{s22.size}*{sensor.size}"
    whole = pad.reflection(sensor.phasor)
    if whole.value is None or pad.s11.value is None:
        returned = Phasor(whole.magnitude - pad.s11.magnitude)
    else:
        returned = Phasor(*cmath.polar(whole.value - pad.s11.value))
    echo = computed(
        table,
        f"{name}: S12·S21·{sensor_name} / (1 − S22·{sensor_name})",
        f"{s12.size}*{s21.size}*{sensor.size}/SQRT({loop})",
        f"{s12.angle}+{s21.angle}+{sensor.angle}-DEGREES(ATAN2(1-{product}*COS({turn}),-{product}*SIN({turn})))",
        returned,
    )
    parts = (f"{s11.size}*{f}(RADIANS({s11.angle}))+{echo.size}*{f}(RADIANS({echo.angle}))" for f in ("COS", "SIN"))
    magnitude, phase = (f"{s11.size}+{echo.size}", "") if whole.phase is None else of_parts(*parts)
    return transmission, computed(table, f"{sensor_name}′ tại cổng đo / at the test port", magnitude, phase, whole)
