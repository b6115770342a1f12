"""How a stop is told."""

import pytest

from harness.bench.protection.objections import Absent, Implausible, Objection, Reason
from harness.words import Words
from tests.protection.situations import read


@pytest.mark.parametrize("is_the_monitor", [False, True])
def test_an_absent_sensor_keeps_its_message_and_says_which_it_is(is_the_monitor):
    message = Words("không có", "not there")
    absent = Absent(message, is_the_monitor=is_the_monitor)
    assert (str(absent), absent.is_the_monitor) == (str(Implausible(message)), is_the_monitor)


def test_a_stop_names_the_sensor_its_reading_and_the_reason():
    stop = Objection(Reason.OVERDRIVEN).stop(Words("chuẩn", "the standard"), read(3, 13, monitor=0.002))
    assert isinstance(stop, Implausible)
    assert "the standard reads 13 W at 1 GHz" in str(stop)
    assert "MAY BE DAMAGED" in str(stop)


@pytest.mark.parametrize("reason", Reason)
def test_each_reason_has_its_words(reason):
    assert reason.value.vi != reason.value.en
