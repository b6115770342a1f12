"""4 Phương tiện hiệu chuẩn: the standard system.

A plan that reaches beyond a standard's certificate is refused when the job is loaded.
"""

import pytest

from harness.procedure import STANDARD_UNCERTAINTY

pytestmark = pytest.mark.standards


def test_certificates_are_valid_on_each_day_of_work(standards_in_use):
    for standard in standards_in_use:
        assert standard.last_day_of_work <= standard.valid_until, standard.validity
        expired = next(iter(standard.expired_equipment), None)
        assert expired is None, expired


def test_standards_are_good_enough_at_every_point(standards_in_use, measured):
    """U ≤ 0.3 dB, with the pad, the linearity, the drift and the heating that the job states."""
    for standard in standards_in_use:
        measured(standard_uncertainty_db=standard.uncertainty_db)
        assert standard.uncertainty_db in STANDARD_UNCERTAINTY, standard.uncertainty
