"""9 Xử lý chung: the verdict, from the plan and the journal, after the closing conditions."""

import pytest

pytestmark = pytest.mark.verdict


def test_sensor_may_be_certified(calibration, job, measured):
    result = calibration.conclude()
    measured(verdict=str(result.verdict))
    if result.verdict == "incomplete" and not calibration.selection.is_whole(job):
        pytest.skip("only a part of the procedure was selected")
    assert result.verdict == "pass", "\n".join(map(str, result.reasons))
