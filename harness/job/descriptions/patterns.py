"""A description's regular expressions. One that could hang a run is refused, as no match can be cut short."""

import math
import re
import warnings
from importlib import import_module
from typing import Any

from harness.formats.quantities import bad_value
from harness.job.descriptions.model import LONGEST_REPLY

_MOST_TRIES = 1e8  # about a second, on the worst reply that there can be
_ONE_CHARACTER = ("LITERAL", "NOT_LITERAL", "ANY", "IN")


def _choices(items: Any) -> tuple[float, int]:
    """The ways through a parsed pattern, apart from its open repeats; and the number of those."""
    ways, repeats = 1.0, 0
    for code, argument in items:
        if code.name in (*_ONE_CHARACTER, "AT"):
            continue
        if code.name == "SUBPATTERN":
            inner = [_choices(argument[-1])]
        elif code.name == "BRANCH":
            inner = [_choices(branch) for branch in argument[1]]
        elif not code.name.endswith("_REPEAT"):
            return math.inf, 0
        elif argument[1] <= 1:
            inner = [_choices(argument[2]), (1, 0)]
        elif len(argument[2]) == 1 and argument[2][0][0].name in _ONE_CHARACTER:
            lengths = argument[1] - argument[0] + 1
            inner = [(lengths, 0) if lengths < 20 else (1, 1)]
        else:
            return math.inf, 0
        ways *= sum(each for each, _ in inner)
        repeats += max(each for _, each in inner)
    return ways, repeats


def pattern(typed: str) -> str:
    text = str(typed)
    try:
        if len(text) > LONGEST_REPLY:
            raise re.error(f"> {LONGEST_REPLY}")
        with warnings.catch_warnings(action="error"):  # such as [[:digit:]], which means something else here
            re.compile(text, re.IGNORECASE)
            ways, repeats = _choices(import_module("re._parser").parse(text))  # re has no public parser
    except (re.error, OverflowError, ValueError, Warning) as error:
        raise bad_value(
            "Biểu thức chính quy sai hoặc quá dài ({why}). Hãy sửa lại; dấu + hoặc ( thông thường cần \\ ở trước.",
            "Not a regular expression, or too long ({why}). Mend it; a plain + or ( needs a \\ before it.",
            why=error,
        ) from None
    if ways * math.comb(LONGEST_REPLY + repeats, repeats) > _MOST_TRIES:
        raise bad_value(
            "Mẫu này có thể làm treo lần chạy. Hãy dùng ít * và + hơn, chỉ đặt chúng sau một ký tự hoặc [ ], "
            "và bỏ tham chiếu ngược, nhìn trước, nhìn sau.",
            "This pattern could hang the run. Use fewer * and +, each after one character or [ ] only, "
            "and no back-reference or look-around.",
        )
    return text
