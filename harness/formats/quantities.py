"""The one reader of typed values: numbers, quantities with units, yes and no, dates."""

import math
import re
from collections.abc import Callable, Mapping
from dataclasses import dataclass, replace
from datetime import date
from functools import lru_cache
from typing import NamedTuple

from harness.errors import Refusal
from harness.metrology.budget import from_decibels
from harness.units import from_db
from harness.words import Words, unaccented, words

_QUANTITY = re.compile(
    r"\s*(?P<sign>[-+−–]?)\s*(?P<digits>[0-9]{1,3}(?:[ '’\xa0\u202f][0-9]{3})+(?:[.,][0-9]+)?|[.,]?[0-9][0-9.,]*)"
    r"(?:[eE](?P<exponent>[-+]?[0-9]{1,3}))?\s*(?P<unit>[^0-9]*)"
)
_GROUP_OR_DECIMAL = re.compile(r"[1-9][0-9]{0,2}[.,][0-9]{3}")
_GROUPED = re.compile(r"[1-9][0-9]{0,2}(?P<group>[.,])[0-9]{3}(?:(?P=group)[0-9]{3})*(?:(?!(?P=group))[.,][0-9]*)?")
_SPACERS = str.maketrans("", "", " '’\xa0\u202f")
_LONGEST = 80
_EITHER_WAY = re.compile(r"\s*(?:±|\+\s?/?\s?[-−–])")
_AT_MOST = re.compile(r"\s*(?:≤|<=?)")
_SMALLEST, _LARGEST = 1e-30, 1e30  # keeps every later product finite

MIXED_MARKS = ".,"


class BadValue(Refusal, ValueError):
    """A value that cannot be read. The caller knows its place."""

    cause = ""  # equal for two values that are wrong in the same way


def bad_value(vi: str, en: str, **values: object) -> BadValue:
    error = BadValue(words(vi, en, **values))
    error.cause = en
    return error


@lru_cache(maxsize=512)
def fold(text: str) -> str:
    """Text without case, accents or spaces, for comparing names and units."""
    return "".join(unaccented(text).casefold().split()).replace("μ", "u")


class Unit(NamedTuple):
    """A unit. Scaling by a power of ten is done on the digits, so `2.45 GHz` is exactly `2450 MHz`."""

    places: int = 0
    convert: Callable[[float], float] | None = None


def _log_power(places: int) -> Unit:
    return Unit(convert=lambda level: float(f"{10 ** (level / 10 + places):.13g}"))


def _spellings(names: str, unit: Unit) -> dict[str, Unit]:
    return dict.fromkeys(names.split(), unit)


def decimal_mark(text: str) -> str | None:
    """The decimal mark that this number proves, if it proves one."""
    match = _QUANTITY.fullmatch(text[:_LONGEST])
    if not match or (not match["exponent"] and _GROUP_OR_DECIMAL.fullmatch(match["digits"])):
        return None
    marks = [c for c in match["digits"] if c in MIXED_MARKS]
    if len(marks) > 1 and marks[0] == marks[-1]:
        return "," if marks[0] == "." else "."
    return marks[-1] if marks else None


def _plain_digits(match: re.Match[str], mark: str | None) -> str:
    """The digits with a decimal point and no grouping. `mark` is what the number's neighbours use."""
    digits = match["digits"]
    if not match["exponent"] and _GROUP_OR_DECIMAL.fullmatch(digits):
        own = digits[-4]
        if mark == MIXED_MARKS or (mark is None and own == ","):
            raise bad_value(
                "'{text}' không rõ nghĩa: '{own}' là dấu thập phân hay dấu phân cách hàng nghìn? "
                "Hãy viết {text}0 hoặc {whole}.",
                "'{text}' is ambiguous: is '{own}' a decimal mark (decimal comma) or a thousands separator? "
                "Write {text}0 or {whole}.",
                text=digits,
                own=own,
                whole=digits.replace(own, ""),
            )
        return digits.replace(own, "." if mark in (own, None) else "")
    digits = digits.translate(_SPACERS)
    if digits.count(".") + digits.count(",") > 1:
        if not (grouped := _GROUPED.fullmatch(digits)):
            raise _not_a_number(match.string)
        digits = digits.replace(grouped["group"], "")
    return digits.replace(",", ".")


def _not_a_number(text: str) -> BadValue:
    return bad_value(
        "'{text}' không phải là một số hữu hạn. Hãy viết bằng chữ số.",
        "'{text}' is not a finite number. Write it in digits.",
        text=text.strip()[:_LONGEST],
    )


@dataclass(frozen=True, eq=False)
class Kind:
    """A kind of quantity: its units, and the range in which it makes sense."""

    name: Words
    example: str
    units: Mapping[str, Unit]
    accepts: Callable[[float], bool] = lambda value: value > 0
    demand: str = "> 0"
    is_bound: bool = False  # a data sheet writes it after ± or ≤

    def __call__(self, text: str, assumed_unit: str = "", mark: str | None = None) -> float:
        """The value in SI units. A unit in the text wins over `assumed_unit`."""
        return self.with_last_digit(text, assumed_unit, mark)[0]

    def with_last_digit(self, text: str, assumed_unit: str = "", mark: str | None = None) -> tuple[float, int]:
        """The value, and the power of ten of its last typed digit, in the typed unit."""
        mark_of_a_bound = self.is_bound and (_EITHER_WAY.match(text) or _AT_MOST.match(text))
        start = mark_of_a_bound.end() if mark_of_a_bound else 0
        if len(text) > _LONGEST or not (match := _QUANTITY.fullmatch(text, start)):
            raise _not_a_number(text)
        unit = self.unit(match["unit"] or assumed_unit, text)
        digits = _plain_digits(match, mark)
        exponent = int(match["exponent"] or 0) + unit.places
        value = float(f"{'-' * (match['sign'] not in '+')}{digits}e{exponent}")
        try:
            value = unit.convert(value) if unit.convert else value
        except OverflowError:
            raise _not_a_number(text) from None
        if value and not _SMALLEST < abs(value) < _LARGEST:
            raise _not_a_number(text)
        if not self.accepts(value):
            raise bad_value(
                "'{text}' không hợp lệ: {name} phải {demand}. Hãy kiểm tra giá trị và đơn vị.",
                "'{text}' is out of range: {name} must be {demand}. Check the value and its unit.",
                text=text.strip(),
                name=self.name,
                demand=self.demand,
            )
        return value, exponent - len(digits.partition(".")[2])

    def unit(self, spelling: str, text: str) -> Unit:
        if (unit := self.units.get(fold(spelling))) is not None:
            return unit
        if spelling.strip():
            raise bad_value(
                "'{text}': '{unit}' không phải là đơn vị của {name}. Ví dụ: {example}.",
                "'{text}': '{unit}' is not a unit of {name}. For example: {example}.",
                text=text.strip(),
                unit=spelling.strip(),
                name=self.name,
                example=self.example,
            )
        raise bad_value(
            "'{text}' thiếu đơn vị của {name}. Ví dụ: {example}.",
            "'{text}' lacks its unit of {name}. For example: {example}.",
            text=text.strip(),
            name=self.name,
            example=self.example,
        )


def _between(low: float, high: float) -> Callable[[float], bool]:
    return lambda value: low <= value <= high


_BARE = {"": Unit()}
_FRACTION = _spellings("1 - fraction ratio abs lin linear w/w mw/mw tiso", Unit())
_PERCENT = _spellings("% pct percent phantram", Unit(-2))
_HERTZ = {"hz": Unit(0), "khz": Unit(3), "mhz": Unit(6), "ghz": Unit(9)}
_WATTS = {"kw": Unit(3), "w": Unit(0), "mw": Unit(-3), "uw": Unit(-6), "nw": Unit(-9), "pw": Unit(-12)}
_POWERS = {**_WATTS, "dbm": _log_power(-3), "dbw": _log_power(0)}
_SECONDS = {
    "ms": Unit(-3),
    **_spellings("s sec second seconds giay", Unit()),
    **_spellings("min mins minute minutes phut ph", Unit(convert=lambda minutes: minutes * 60)),
    **_spellings("h hr hrs hour hours gio tieng", Unit(convert=lambda hours: hours * 3600)),
}
_HOURS = r"([0-9]{1,3}) ?(?:h|hrs?|hours?|g|gio|tieng) ?"
_MINUTES = r" ?(?:m|mins?|minutes?|p|ph|phut|'|’)"
# Bare minutes have two digits, as `1h5` may mean 1.5 h. A clock has one for its hours, as `45:00` may mean 45 min.
_HOURS_AND_MINUTES = re.compile(rf"{_HOURS}([0-5][0-9]|[0-9](?={_MINUTES}))(?:{_MINUTES})?")
_CLOCK = re.compile(r"0?([0-9]):([0-5][0-9])(?::([0-5][0-9]))?")
_AND_A_HALF = re.compile(rf"{_HOURS}ruoi")
_ONE_LETTER = re.compile(r"([0-9.,]+) ?([gmp'’])")
_UNCLEAR_TIME = re.compile(r"[0-9.,]+ ?(?::|[a-z]{2,}|[gh]) ?[0-9:]+")
_POWER = Words("công suất", "power")

NUMBER = Kind(Words("một số", "a plain number"), "2", _BARE)
COUNT = Kind(NUMBER.name, "3", _BARE, lambda value: value >= 0 and value.is_integer(), "0, 1, 2, ...")
FREQUENCY = Kind(Words("tần số", "frequency"), "2.45 GHz", _HERTZ)
POWER = Kind(_POWER, "10 mW, 10 dBm", _POWERS)
INDICATION = Kind(_POWER, "0.9871 mW, -0.056 dBm", _POWERS, lambda _: True)
RESOLUTION = Kind(_POWER, "0.001 mW", _WATTS, lambda value: value >= 0, "≥ 0")
POWER_BOUND = replace(RESOLUTION, is_bound=True)
GAIN = Kind(Words("độ lợi", "gain"), "-3 dB", {"db": Unit()}, _between(-100, 100), "-100 ... 100 dB")
DURATION = Kind(Words("thời gian", "time"), "75 min, 1 h", _SECONDS, lambda value: value >= 0, "≥ 0")
TEMPERATURE = Kind(
    Words("nhiệt độ", "temperature"),
    "23.4 °C",
    _spellings("°c c oc degc doc celsius", Unit()),
    _between(-20, 60),
    "-20 ... 60 °C",
)
HUMIDITY = Kind(
    Words("độ ẩm", "humidity"), "55 %", _spellings("% %rh rh %r.h.", Unit()), _between(0, 100), "0 ... 100 %"
)
RELATIVE = Kind(
    Words("giá trị tương đối", "a relative value"),
    "0.5 %, 0.02 dB",
    {**_PERCENT, "ppm": Unit(-6), "db": Unit(convert=from_decibels)},
    lambda value: value >= 0,
    "≥ 0",
    is_bound=True,
)
SIGNED_SHARE = Kind(RELATIVE.name, "-3 %", _PERCENT, _between(-0.5, 0.5), "-50 ... 50 %")
SIGNED_POWER_COEFFICIENT = Kind(
    Words("hệ số công suất", "a power coefficient"),
    "0.0001 dB/dB/W",
    {"db/db/w": Unit()},
    _between(-0.01, 0.01),
    "-0.01 ... 0.01 dB/dB/W",
)
POWER_COEFFICIENT = replace(
    SIGNED_POWER_COEFFICIENT, accepts=_between(0, 0.01), demand="0 ... 0.01 dB/dB/W", is_bound=True
)
LOSS = Kind(Words("suy hao", "a loss"), "30 dB", GAIN.units, _between(0, 100), "0 ... 100 dB")
ATTENUATION = replace(LOSS, accepts=_between(-100, 100))  # in a table, where it may be written as S21
MOUNT_RESISTANCE = Kind(
    Words("điện trở", "a resistance"),
    "200 ohm",
    _spellings("ω ohm ohms om", Unit()),
    lambda ohms: any(abs(ohms - nominal) <= nominal / 100 for nominal in (50, 100, 200)),
    "50, 100, 200 Ω ± 1 %",
)
CAL_FACTOR = Kind(
    Words("hệ số hiệu chuẩn", "a calibration factor"),
    "98.5 %",
    {**_BARE, **_FRACTION, **_PERCENT},
    lambda value: 0.02 < value <= 2,
    "2 % ... 200 %",
)
UNCERTAINTY = Kind(
    Words("độ không đảm bảo đo", "uncertainty"),
    "(%), (fraction)",
    {**_FRACTION, **_PERCENT},
    lambda value: value >= 0,
    "≥ 0",
)
REFLECTION = Kind(
    Words("hệ số phản xạ", "reflection"),
    "0.03, -30 dB",
    {**_BARE, **_FRACTION, **_PERCENT, "db": Unit(convert=lambda level: 10 ** (-abs(level) / 20))},
    lambda value: 0 <= value < 1,
    "≥ 0, < 1",
)
REFLECTION_UNCERTAINTY = replace(REFLECTION, example="0.005", units={**_BARE, **_FRACTION})
# A reflection within 3 dB of total is a figure of another kind, such as a ripple or a mismatch loss.
SMALL_REFLECTION = replace(
    REFLECTION,
    units={**REFLECTION.units, "db": Unit(convert=lambda level: 10 ** (-abs(level) / 20) if abs(level) >= 3 else 1)},
    demand="≥ 0, < 1 (≤ -3 dB)",
    is_bound=True,
)
_RIPPLE = 1.0  # dB


def _tracking(level: float) -> float:
    """A data sheet gives the ripple about 0 dB, such as 0.03 dB. A figure like -50 dB is the error's own level."""
    return 10 ** (abs(level) / 20) - 1 if abs(level) <= _RIPPLE else 10 ** (-abs(level) / 20)


TRACKING = Kind(
    Words("sai số bám", "tracking"),
    "0.003, 0.03 dB",
    {**REFLECTION.units, "db": Unit(convert=_tracking)},
    _between(0, 0.125),
    "≤ 0.125 (±1 dB)",
    is_bound=True,
)
SWR = Kind(Words("SWR", "an SWR"), "1.05", {**_BARE, **_FRACTION}, _between(1, 1000), "≥ 1")
RETURN_LOSS = Kind(
    Words("suy hao phản hồi", "a return loss"),
    "30 dB",
    {**_BARE, "db": Unit()},
    lambda db: 1 <= abs(db) <= 400,
    "≥ 1 dB",
)
COMPLEX_PART = Kind(REFLECTION.name, "-0.03", {**_BARE, **_FRACTION}, lambda value: abs(value) < 1, "> -1, < 1")
FACTOR_IN_DB = Kind(CAL_FACTOR.name, "-0.05 dB", GAIN.units, _between(-17, 17), "-17 ... 17 dB")
UNCERTAINTY_IN_DB = Kind(UNCERTAINTY.name, "0.04 dB", GAIN.units, _between(0, 3), "0 ... 3 dB")
PHASE = Kind(
    Words("pha", "phase"),
    "(deg), (°), (rad)",
    {**_spellings("° o deg degree degrees do", Unit(convert=math.radians)), "rad": Unit()},
    lambda radians: abs(radians) <= 20 * math.tau,  # an unwrapped phase is fine; a misread decimal mark is not
    "-7200° ... 7200°",
)

_YES_NO = {
    **dict.fromkeys(("y", "yes", "true", "on", "co", "c", "dung"), True),
    **dict.fromkeys(("n", "no", "false", "off", "khong", "k", "sai"), False),
}


def yes_or_no(text: str) -> bool:
    if (answer := _YES_NO.get(fold(text[:_LONGEST]))) is None:
        raise bad_value(
            "'{text}': hãy trả lời y (có) hoặc n (không).",
            "'{text}': answer y (yes) or n (no).",
            text=text[:_LONGEST],
        )
    return answer


def delay(text: str) -> float:
    """Seconds, also from `1 h 15 min`. Every unit is spelt out: `0:05` or `500 m` could be meant as far less."""
    parts = re.fullmatch(r"(\s*[0-9]+\s*[^\W\d]{1,5})\s*([0-9]+\s*[^\W\d]+\s*)", text[:_LONGEST])
    return sum(map(DURATION, parts.groups())) if parts else DURATION(text)


def duration(text: str) -> float:
    """Seconds, of a time that people count in hours and minutes: also `1h30`, `1g30p`, `1:30` and `90p`."""
    plain = " ".join(unaccented(text).casefold().split()) if len(text) <= _LONGEST else ""
    if parts := _HOURS_AND_MINUTES.fullmatch(plain) or _CLOCK.fullmatch(plain):
        hours, minutes, *seconds = (int(part) for part in parts.groups("0"))
        return hours * 3600.0 + minutes * 60 + sum(seconds)
    if parts := _AND_A_HALF.fullmatch(plain):
        return int(parts[1]) * 3600.0 + 1800
    if parts := _ONE_LETTER.fullmatch(plain):
        return DURATION(parts[1], "h" if parts[2] == "g" else "min")
    if _UNCLEAR_TIME.fullmatch(plain):
        raise bad_value(
            "'{text}' không rõ nghĩa. Hãy ghi đủ đơn vị, ví dụ: 45 phút, 1 giờ 5 phút.",
            "'{text}' is ambiguous. Give each unit, for example: 45 min, 1 h 5 min.",
            text=text.strip(),
        )
    return delay(text)


def indication(text: str) -> tuple[float, float]:
    """A hand-read power in watts, and what its last digit is worth in watts."""
    power, last_digit = INDICATION.with_last_digit(text)
    step = 10.0 ** min(last_digit, 2)
    return power, power * (from_db(step) - 1) if "db" in fold(text) else step


def day(text: str) -> date:
    """An ISO date, or a date with the day first."""
    match = re.fullmatch(r"([0-9]{1,4})([-/.])([0-9]{1,2})\2([0-9]{1,4})(?:[T ]00:00(?::00)?)?", text.strip())
    if match:
        first, _, month, last = match.groups()
        year, day_of_month = (first, last) if len(first) == 4 else (last, first)
        try:
            if int(year) >= 1900 and (found := date(int(year), int(month), int(day_of_month))):
                return found
        except ValueError:
            pass
    raise bad_value(
        "'{text}' không phải là ngày. Hãy viết 2026-03-02 hoặc 02/03/2026 (ngày trước, năm đủ bốn số).",
        "'{text}' is not a date. Write 2026-03-02 or 02/03/2026 (day first, four-digit year).",
        text=text[:_LONGEST],
    )
