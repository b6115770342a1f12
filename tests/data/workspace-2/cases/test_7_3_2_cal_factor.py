"""7.3.2 Xác định hệ số hiệu chuẩn: the calibration factor.

K_DUT = K_Std · (P_DUT / P_Std) · |1 − Γ_G·Γ_DUT|² / |1 − Γ_G·Γ_Std|²
"""

import pytest

from harness.procedure import PLAUSIBLE_CAL_FACTOR

pytestmark = pytest.mark.cal_factor


def test_cal_factor_is_plausible(point, power_sweep, measured):
    """Outside 50 % to 150 % the set-up is usually wrong. That is stated, but does not change the verdict."""
    factor = power_sweep.cal_factor_at(point)
    measured(k=factor.k, mismatch=factor.mismatch)
    assert factor.k in PLAUSIBLE_CAL_FACTOR, PLAUSIBLE_CAL_FACTOR.explain(factor.k)
    if absolute := power_sweep.absolute_at_reference(point):  # a relative factor hides an error that both share
        assert absolute.k in PLAUSIBLE_CAL_FACTOR, PLAUSIBLE_CAL_FACTOR.explain(absolute.k)
