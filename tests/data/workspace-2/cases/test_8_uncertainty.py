"""8 Ước lượng độ không đảm bảo đo: the uncertainty, U = 2 · K · √Σu²."""

import pytest

from harness.procedure import EXPANDED_UNCERTAINTY


@pytest.mark.uncertainty
def test_expanded_uncertainty_is_small_enough(point, power_sweep, measured):
    """U ≤ 0.5 dB."""
    factor = power_sweep.cal_factor_at(point)
    decibels = factor.expanded_uncertainty_db
    measured(expanded_uncertainty=factor.expanded_uncertainty, expanded_uncertainty_db=decibels)
    assert decibels in EXPANDED_UNCERTAINTY, EXPANDED_UNCERTAINTY.explain(decibels)


@pytest.mark.cross_check
def test_monte_carlo_cross_check(point, power_sweep, calibration, measured):
    """JCGM 101, on request. The record sets its 95 % interval beside K ± U; it never changes the verdict."""
    k = power_sweep.cal_factor_at(point).k
    low, high = calibration.cross_check(point)
    measured(monte_carlo_low=low, monte_carlo_high=high)
    assert low <= k <= high, f"K = {k}; Monte Carlo: {low} ... {high}"
