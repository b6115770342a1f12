"""Rounding, which happens only on display."""

from decimal import ROUND_CEILING, ROUND_HALF_UP, Context, Decimal

_TWO_DIGITS = Context(prec=2, rounding=ROUND_HALF_UP)
_TWO_DIGITS_UP = Context(prec=2, rounding=ROUND_CEILING)
_ANY_LENGTH = Context(prec=700, rounding=ROUND_HALF_UP)


def _decimal(value: float) -> Decimal:
    # Fifteen digits drop the binary noise that would make 0.145 round down.
    return Decimal(f"{value:.15g}")


def two_digits(uncertainty: float, at_least: float = 0.0) -> Decimal:
    """It is rounded up where the nearest figure would be below `at_least`."""
    if not uncertainty:
        return Decimal(0)
    short = max(_TWO_DIGITS.plus(_decimal(uncertainty)), _TWO_DIGITS_UP.plus(_decimal(at_least)))
    return short.quantize(Decimal(1).scaleb(short.adjusted() - 1))


def rounded(value: float, uncertainty: float, at_least: float = 0.0) -> tuple[str, str]:
    """U to two significant digits, and the value to the same decimal place."""
    u = two_digits(uncertainty, at_least)
    return f"{_decimal(value).quantize(u, context=_ANY_LENGTH):f}", f"{u:f}"
