"""How a lab numbers its records or certificates, such as `BB-{year}-{n:03}`. Nothing in a pattern is evaluated."""

import datetime
import re
from collections.abc import Iterable

from harness.formats.quantities import BadValue
from harness.words import name_key, words

_FIELD = re.compile(r"\{(year|yy|month|day|n(?::0?[1-9]d?)?)\}")
_DATES = {"year": "%Y", "yy": "%y", "month": "%m", "day": "%d"}


def checked_pattern(written: str) -> str:
    parts = _FIELD.split(written)
    if sum(field not in _DATES for field in parts[1::2]) != 1 or {"{", "}"} & set("".join(parts[::2])):
        raise BadValue(
            words(
                "Mẫu số phải có đúng một số thứ tự, {count}, và có thể có {dates}. Ví dụ: {example}",
                "A pattern holds exactly one count, {count}, and may hold {dates}. For example: {example}",
                count="{n} / {n:03}",
                dates=", ".join(f"{{{each}}}" for each in _DATES),
                example="BB-{year}-{n:03}",
            )
        )
    return written


def next_number(pattern: str, taken: Iterable[str], today: datetime.date) -> str:
    """One above the highest, so a gap is never filled. The count starts again when a date in the pattern changes."""
    dated = _FIELD.sub(lambda found: today.strftime(_DATES[found[1]]) if found[1] in _DATES else found[0], pattern)
    before, count, after = _FIELD.split(checked_pattern(dated))
    shape = re.compile(re.escape(name_key(f"{before}\0{after}")).replace("\0", "([0-9]{1,18})"))
    highest = max((int(found[1]) for each in taken if (found := shape.fullmatch(name_key(each)))), default=0)
    return f"{before}{str(highest + 1).zfill(int(count[2:].rstrip('d') or 1))}{after}"
