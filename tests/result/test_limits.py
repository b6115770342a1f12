"""Each limit, against the text of ĐLVN 355:2021 and, where that is silent, docs/method.md."""

import dataclasses
import math

import pytest

from harness import limits
from harness.words import Words


@pytest.mark.parametrize(
    ("limit", "lower", "upper", "shown"),
    [
        (limits.SCOPE_FREQUENCY, 100e3, 6e9, "0.1 MHz ... 6000 MHz"),
        (limits.SCOPE_LEVEL, 1e-3, 30, "0.001 W ... 30 W"),
        (limits.SYSTEM_FREQUENCY, 100e3, 18e9, "0.1 MHz ... 18000 MHz"),
        (limits.STANDARD_UNCERTAINTY, -math.inf, 0.3, "≤ 0.3 dB"),
        (limits.TEMPERATURE, 20, 26, "20 °C ... 26 °C"),
        (limits.HUMIDITY, -math.inf, 80, "≤ 80 %RH"),
        (limits.WARM_UP, 3600, math.inf, "≥ 60 min"),
        (limits.PLAUSIBLE_CAL_FACTOR, 0.5, 1.5, "50 % ... 150 %"),
        (limits.SOURCE_DRIFT, -0.3, 0.3, "-0.3 dB ... 0.3 dB"),
        (limits.EXPANDED_UNCERTAINTY, -math.inf, 0.5, "≤ 0.5 dB"),
    ],
)
def test_a_limit_holds_its_ends_and_nothing_beyond(limit, lower, upper, shown):
    assert limit.allowed == shown
    assert isinstance(limit.name, Words)
    assert math.nan not in limit
    for end, outwards in ((lower, -1), (upper, 1)):
        assert end in limit
        if math.isfinite(end):
            assert math.nextafter(end, outwards * math.inf) in limit  # as arithmetic may leave it
            assert end + outwards * abs(end) * 1e-11 not in limit


def test_a_labs_own_case_cannot_move_a_limit():
    with pytest.raises(dataclasses.FrozenInstanceError):
        limits.EXPANDED_UNCERTAINTY.upper = 1


def test_a_span_is_inclusive_even_at_zero():
    assert [limits.holds((0, 1), value) for value in (-1e-300, 0, 1, 1.000001)] == [False, True, True, False]


def test_a_limit_explains_itself_in_the_unit_that_it_shows():
    assert limits.WARM_UP.explain(1800).en == "Warm-up: measured 30 min, allowed ≥ 60 min"
    assert limits.Limit(Words("SWR", "SWR"), 1, 1.13).allowed == "1 ... 1.13"


@pytest.mark.parametrize(
    ("question", "right", "wrong", "fails_the_dut"),
    [
        ("temperature", 20, 19.9, False),
        ("humidity", 80, 80.1, False),
        ("condensation", False, True, False),
        ("cleaned", True, False, False),
        ("warm_up", 3600, 3599, False),
        ("intact", True, False, True),
        ("markings", True, False, True),
        ("operates", True, False, True),
    ],
)
def test_which_answers_are_a_breach(question, right, wrong, fails_the_dut):
    assert limits.breach_by(question, right) is None
    assert isinstance(limits.breach_by(question, wrong), Words)
    assert (question in limits.ABOUT_THE_DUT) is fails_the_dut


def test_a_question_of_no_clause_is_never_a_breach():
    assert limits.breach_by("connect", False) is None
