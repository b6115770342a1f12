import cmath
import datetime
import math
import random

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from harness import limits
from harness.metrology import monte_carlo
from harness.metrology.budget import ENOUGH_DEGREES_OF_FREEDOM, Distribution, Line, Source, decibels
from harness.metrology.cal_factor import CalFactor, cal_factor
from harness.metrology.mismatch import equivalent_source_match
from harness.metrology.phasor import Curve, Phasor
from harness.metrology.ratio import Connection, Reading, resolution_lines
from harness.metrology.rounding import rounded
from harness.metrology.standard import CertifiedFactors
from harness.metrology.verdict import due_date
from tests.metrology.test_against_gtc import Drawn


def curve(*degrees):
    return Curve(np.array([1e9, 2e9]), np.array([0.02, 0.04]), np.radians(degrees))


def test_equivalent_source_match_of_nist_tn_1900_e15():
    s22, s21, s32, s31 = (
        Phasor(0.24776, 4.88683),
        Phasor(0.49935, 4.78595),
        Phasor(0.24971, 4.85989),
        Phasor(0.49952, 4.79054),
    )
    assert equivalent_source_match(s22, s21, s32, s31).value == pytest.approx(0.0074 + 0.0031j, abs=1e-4)


def test_phase_is_interpolated_the_short_way():
    assert curve(170, -170).at(1.5e9).value == pytest.approx(cmath.rect(0.03, math.pi))


@pytest.mark.parametrize(("step", "known"), [(90, True), (90.001, False), (math.nan, False)])
def test_phase_is_unknown_across_a_long_step(step, known):
    assert (curve(0, step).at(1.5e9).phase is not None) == known


@pytest.mark.parametrize("frequency", [0.9999e9, 2.0001e9])
def test_nothing_is_extrapolated(frequency):
    with pytest.raises(ValueError, match="outside"):
        curve(0, 0).at(frequency)


def test_an_interpolated_standard_takes_the_larger_uncertainty_and_a_line():
    standard = CertifiedFactors(np.array([0.99, 0.97]), np.array([0.01, 0.02]), curve(0, 0)).at(1.25e9, 2)
    assert standard.k == pytest.approx(0.985)
    assert [line.uncertainty for line in standard.lines] == pytest.approx([0.01 / 0.985, 0.01 / 3**0.5 / 0.985])


def test_a_hand_read_meter_adds_half_its_last_digit():
    (line,) = resolution_lines([Connection(1, [Reading(1e-3)] * 2, [Reading(2e-3, resolution=1e-6)] * 2)])
    assert line.uncertainty == pytest.approx(0.5e-6 / 3**0.5 / 2e-3)


@pytest.mark.parametrize(("relative", "db"), [(0.1087, 0.5), (0.0667, 0.3), (0, 0), (1, math.inf), (2, math.inf)])
def test_decibels_are_the_wider_side(relative, db):
    assert decibels(relative) == pytest.approx(db, abs=3e-4)


def test_few_degrees_of_freedom_start_where_students_factor_passes_2_2():
    from scipy import stats  # here, or each worker would spend a second on it

    enough, few = (stats.t.ppf(0.97725, n) for n in (ENOUGH_DEGREES_OF_FREEDOM, ENOUGH_DEGREES_OF_FREEDOM - 1))
    assert enough <= 2.2 < few


@pytest.mark.parametrize(
    ("value", "uncertainty", "shown"),
    [
        (10.05762, 0.027, ("10.058", "0.027")),  # GUM 7.2.6
        (93.3044, 3.2355, ("93.3", "3.2")),  # EA-4/02 S6
        (98.765, 0.996, ("98.8", "1.0")),
        (98.765, 0.145, ("98.77", "0.15")),
        (98.765, 12.3, ("99", "12")),
        (100, 0, ("100", "0")),
    ],
)
def test_rounding(value, uncertainty, shown):
    assert rounded(value, uncertainty) == shown


@pytest.mark.parametrize(("day", "due"), [("2026-03-02", "2027-03-02"), ("2028-02-29", "2029-02-28")])
def test_due_date(day, due):
    assert str(due_date(datetime.date.fromisoformat(day))) == due


@pytest.mark.parametrize(
    ("limit", "at", "past"),
    [
        (limits.SCOPE_FREQUENCY, 100e3, 99_999.99),
        (limits.SCOPE_FREQUENCY, 6e9, 6e9 + 1),
        (limits.SCOPE_LEVEL, 1e-3, 0.999999e-3),
        (limits.SCOPE_LEVEL, 30, 30.00001),
        (limits.STANDARD_UNCERTAINTY, 0.3, 0.3000001),
        (limits.EXPANDED_UNCERTAINTY, 0.5, 0.5000001),
        (limits.EXPANDED_UNCERTAINTY, 0, math.nan),
        (limits.PLAUSIBLE_CAL_FACTOR, 0.5, 0.4999999),
        (limits.PLAUSIBLE_CAL_FACTOR, 1.5, 1.5000001),
    ],
)
def test_limits_are_inclusive(limit, at, past):
    assert at in limit
    assert past not in limit


@given(st.integers(0, 1000), st.floats(0, 1))
def test_a_new_line_never_shrinks_u_and_leaves_k(seed, uncertainty):
    point = Drawn(random.Random(seed), 2).comparison()
    without, with_line = cal_factor(point), cal_factor(point, [Line(Source.EXTRA, uncertainty)])
    assert with_line.k == without.k
    assert with_line.expanded_uncertainty >= without.expanded_uncertainty


@pytest.mark.parametrize(
    ("shape", "name", "parameters"),
    [
        (Distribution.NORMAL, "norm", ()),
        (Distribution.RECTANGULAR, "uniform", ()),
        (Distribution.TRIANGULAR, "triang", (0.5,)),
        (Distribution.U_SHAPED, "arcsine", ()),
    ],
)
def test_monte_carlo_draws_each_line_from_its_own_distribution(shape, name, parameters):
    from scipy import stats

    law = getattr(stats, name)(*parameters)
    factor = CalFactor(1, 0.02, 1, 1, 1, (Line(Source.EXTRA, 0.01, shape),))
    half = 0.01 * (law.ppf(0.975) - law.mean()) / law.std()
    interval = monte_carlo.coverage_interval(factor, seed=1)
    assert interval == pytest.approx((1 - half, 1 + half), abs=1e-4)
    assert interval == monte_carlo.coverage_interval(factor, seed=1)
