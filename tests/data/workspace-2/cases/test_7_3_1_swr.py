"""7.3.1 Xác định hệ số sóng đứng: the standing wave ratio, SWR = (1 + ρ)/(1 − ρ)."""

import pytest

pytestmark = pytest.mark.swr


def test_swr_is_within_the_makers_limits(frequency, reflection_sweep, measured):
    """A failure is stated in the conclusion and on the certificate. It does not change the verdict."""
    swr = reflection_sweep.swr_at(frequency)
    measured(swr=swr.value, expanded_uncertainty=swr.expanded_uncertainty)
    assert swr.value in swr.limits, swr.limits.explain(swr.value)
