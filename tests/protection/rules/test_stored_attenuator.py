"""Whether a sensor's correction fits what is in front of it. With 30 dB of gain, -10 dBm brings at most 0.1 W."""

import pytest

from harness.bench.protection import stored_attenuator
from harness.bench.protection.objections import Implausible
from harness.bench.protection.stored_attenuator import fits, require_a_usual_factor
from harness.words import Words
from tests.protection.situations import read

SENSOR = Words("chuẩn", "the standard")


def judged(db, is_corrected, **more):
    return fits(read(-10, 0.1 * 10 ** (db / 10), **more), 30, SENSOR, is_corrected=is_corrected)


@pytest.mark.parametrize(
    ("db", "is_corrected", "is_proven"),
    [(4.9, True, True), (-20, True, True), (-4.9, False, True), (6, False, True), (-45.1, False, False)],
)
def test_a_reading_that_speaks_for_it_or_says_nothing(db, is_corrected, is_proven):
    assert judged(db, is_corrected) is is_proven


def test_a_reading_in_the_noise_proves_nothing():
    assert judged(-10, False, noise=0.01) is False


@pytest.mark.parametrize(
    ("db", "is_corrected", "said"),
    [(5.1, True, "5 dB above"), (-5.1, False, "5 dB below"), (-44.9, False, "45 dB below")],
)
def test_a_reading_that_speaks_against_it(db, is_corrected, said):
    with pytest.raises(Implausible, match=f"the standard reads {said}"):
        judged(db, is_corrected)


@pytest.mark.parametrize(("usual", "odd"), [(0.85, 0.84), (1.15, 1.16)])
def test_a_small_attenuator_shows_in_k(usual, odd):
    require_a_usual_factor(usual, SENSOR)
    with pytest.raises(Implausible, match=f"K is {odd * 100:.0f} %, and the standard"):
        require_a_usual_factor(odd, SENSOR)


def test_the_edges():
    assert fits(read(0, 1), 25, SENSOR, is_corrected=True)
    assert fits(read(0, 1), 35, SENSOR, is_corrected=False)
    assert fits(read(0, 1), 75, SENSOR, is_corrected=True)


def test_the_stop_at_max_power_names_its_cure():
    assert "attenuator_correction: on" in stored_attenuator.MAY_BE_FITTED.en
