"""What follows from one reading, and which settings a generator takes."""

import pytest
from pytest import approx

from tests.protection.situations import port, read


def test_a_reading_gives_the_gain_and_the_setting_for_another_power():
    sample = read(-10, 0.2)
    assert sample.gain == approx(2000)
    assert sample.setting_for(20) == approx(10)


def test_noise_and_the_last_digit_bound_a_reading():
    shown = read(0, 1, last_digit=0.1, noise=0.01).shown
    assert (shown.least, shown.most) == approx((0.91, 1.09))


@pytest.mark.parametrize(("wanted", "dbm"), [(1.009, 1), (1.011, 1.02), (-7.135, -7.14), (-20.5, -20)])
def test_a_setting_is_a_multiple_of_0_02_db_that_the_generator_reaches(wanted, dbm):
    assert port(lowest_dbm=-20).settable(wanted) == dbm
