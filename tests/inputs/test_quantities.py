import datetime
import math

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from harness.formats import quantities as kinds

READERS = [each for each in vars(kinds).values() if isinstance(each, kinds.Kind)]
TYPED = st.text(max_size=12) | st.from_regex(
    r"[-+−]?[0-9.,' ]{0,9}([eE][-+]?[0-9]{1,4})? ?(mW|dBm|dB|%|GHz|°C|h|min|rad|)", fullmatch=True
)


@pytest.mark.parametrize(
    ("reader", "typed", "value"),
    [
        (kinds.TEMPERATURE, "23,4°C", 23.4),
        (kinds.TEMPERATURE, "23.4 ℃", 23.4),
        (kinds.HUMIDITY, "55 %RH", 55),
        (kinds.FREQUENCY, "2450MHz", 2.45e9),
        (kinds.FREQUENCY, "2,45 GHz", 2.45e9),
        (kinds.FREQUENCY, "50 mhz", 50e6),
        (kinds.FREQUENCY, "1e6 Hz", 1e6),
        (kinds.FREQUENCY, "1.000.000 Hz", 1e6),
        (kinds.FREQUENCY, "1 000,5 MHz", 1000.5e6),
        (kinds.POWER, "10 dBm", 0.01),
        (kinds.POWER, "−10 dBm", 1e-4),
        (kinds.POWER, "10 MW", 0.01),
        (kinds.POWER, "1 µW", 1e-6),
        (kinds.POWER, "0,987 mW", 0.987e-3),
        (kinds.duration, "1 h", 3600),
        (kinds.duration, "1 giờ 15 phút", 4500),
        (kinds.yes_or_no, "Có", True),
        (kinds.yes_or_no, "KHÔNG", False),
        (kinds.day, "02/03/2026", datetime.date(2026, 3, 2)),
        (kinds.day, "2026-03-02", datetime.date(2026, 3, 2)),
    ],
)
def test_as_people_type_it(reader, typed, value):
    assert reader(typed) == value


@pytest.mark.parametrize(
    ("reader", "typed", "cause"),
    [
        (kinds.FREQUENCY, "1,234 GHz", "ambiguous"),
        (kinds.FREQUENCY, "50", "lacks its unit"),
        (kinds.FREQUENCY, "50 mW", "not a unit"),
        (kinds.POWER, "0 mW", "> 0"),
        (kinds.POWER, "-1 mW", "> 0"),
        (kinds.POWER, "nan mW", "finite"),
        (kinds.POWER, "1e999 mW", "finite"),
        (kinds.POWER, "9999 dBm", "finite"),
        (kinds.day, "03/25/2026", "day first"),
        (kinds.day, "02/03/26", "four-digit"),
        (kinds.yes_or_no, "maybe", "answer y"),
    ],
)
def test_what_cannot_be_read_names_its_cause(reader, typed, cause):
    with pytest.raises(kinds.BadValue, match=cause):
        reader(typed)


def test_a_hand_reading_knows_its_last_digit():
    assert kinds.indication("0.9870 mW") == pytest.approx((0.987e-3, 1e-7))
    assert kinds.indication("0.00 dBm") == pytest.approx((1e-3, 1e-3 * (10**0.001 - 1)))


@settings(max_examples=400)
@given(TYPED)
def test_any_text_gives_a_finite_value_or_a_clear_error(typed):
    for reader in (
        *READERS,
        kinds.duration,
        kinds.yes_or_no,
        lambda t: kinds.indication(t)[1],
        lambda t: kinds.day(t).day,
    ):
        try:
            assert math.isfinite(reader(typed))
        except kinds.BadValue as error:
            assert error.words.vi != error.words.en


@given(st.integers(1, 10**9))
def test_the_unit_changes_nothing(hertz):
    spellings = (f"{hertz} Hz", f"{hertz / 1e3:.4f} kHz", f"{hertz / 1e6:.6f}MHz".replace(".", ","), f"{hertz}e-9 ghz")
    assert set(map(kinds.FREQUENCY, spellings)) == {hertz}
