"""What follows from one reading, and which settings a generator takes."""

import pytest
from pytest import approx

from tests.protection.situations import port, read


def test_a_reading_gives_the_gain_and_the_setting_for_another_power():
    sample = read(-10, 0.2)
    assert sample.gain == approx(2000)
    assert sample.setting_for(20) == approx(10)


@pytest.mark.parametrize(
    ("watts", "last_digit", "db"), [(0.5, 0.05, 0.4139), (0.5, 0, 0), (0, 0.05, 0), (-0.1, 0.05, 0)]
)
def test_what_the_last_digit_of_a_display_is_worth(watts, last_digit, db):
    assert read(0, watts, last_digit=last_digit).digit == approx(db, abs=1e-4)


@pytest.mark.parametrize(("dut", "watts"), [(None, 1), (0.9, 0.9), (0, 0)])
def test_beside_a_feedthrough_the_dut_tells_its_own_power(dut, watts):
    assert read(0, 1, dut=dut).as_the_dut_tells_it.incident == watts


@pytest.mark.parametrize(("wanted", "dbm"), [(1.009, 1), (1.011, 1.02), (-7.135, -7.14), (-20.5, -20)])
def test_a_setting_is_a_multiple_of_0_02_db_that_the_generator_reaches(wanted, dbm):
    assert port(lowest_dbm=-20).settable(wanted) == dbm
