"""5 Điều kiện hiệu chuẩn: the conditions before the measurements. Clause 9 takes them again after."""

import pytest

from harness.procedure import HUMIDITY, TEMPERATURE, WRONG_ANSWER

pytestmark = pytest.mark.conditions


def test_temperature(room, measured):
    """(23 ± 3) °C."""
    measured(temperature_c=room.temperature)
    assert room.temperature in TEMPERATURE, TEMPERATURE.explain(room.temperature)


def test_humidity(room, measured):
    """At most 80 %RH, with no condensation."""
    measured(humidity_percent=room.humidity)
    assert room.humidity in HUMIDITY, HUMIDITY.explain(room.humidity)
    assert not room.condensation, WRONG_ANSWER["condensation"]
