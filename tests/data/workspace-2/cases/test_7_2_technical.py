"""7.2 Kiểm tra kỹ thuật: technical inspection."""

import pytest

from harness.procedure import WRONG_ANSWER

pytestmark = pytest.mark.technical


def test_dut_works_steadily_and_indicates_clearly(trial_readings, operator):
    """A remotely read DUT is first zeroed and read repeatedly at one point. The operator confirms."""
    assert operator.answer("operates"), WRONG_ANSWER["operates"]
    trial_readings.require_steady()
