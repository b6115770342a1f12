"""6 Chuẩn bị hiệu chuẩn: preparation."""

import pytest

from harness.procedure import WARM_UP, WRONG_ANSWER

pytestmark = pytest.mark.preparation


def test_dut_is_cleaned(operator):
    assert operator.answer("cleaned"), WRONG_ANSWER["cleaned"]


def test_system_has_warmed_up(operator, measured):
    """Powered for at least 60 min."""
    seconds = operator.answer("warm_up")
    measured(warm_up_s=seconds)
    assert seconds in WARM_UP, WARM_UP.explain(seconds)
