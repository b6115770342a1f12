"""Rows of one point are averaged, so they must be repeats of one measurement, and not two sets."""

import math
import re
from collections import Counter, defaultdict
from collections.abc import Callable, Hashable, Iterable, Mapping, Sequence
from statistics import fmean, median
from typing import NamedTuple

from harness.errors import InputError, bad_input
from harness.formats.files import InputFile
from harness.formats.table import Labels
from harness.words import Words, unaccented, words

_MOST_SETS = 4  # a column with more texts than this holds notes or times
_STATE = re.compile(
    r"\b(truoc|sau)( khi)? (hieu chinh|dieu chinh|can chinh|chinh|sua|hc\b)|\b(before|after|pre|post)[ -]?(adj|repair)"
    r"|\bas[ -](found|left|received)|^(truoc|sau|before|after)$"
)
_OF_THE_DUT = re.compile(r"\b[du]ut\b")
_SERIAL = re.compile(r"\b(serial|s/?n|se ?-?ri|so hieu)\b")


class Repeat(NamedTuple):
    """One of the values that are averaged at a point."""

    line: int
    connection: int
    value: float
    least_gap: float  # sets that lie nearer than this are ordinary scatter


class _Split(NamedTuple):
    """One point's repeats, taken as several sets."""

    sets: list[list[Repeat]]
    gap: float
    scatter: float  # within the sets
    freedom: int

    @property
    def least_gap(self) -> float:
        return max(each.least_gap for each in self.sets[0])


def _grouped(repeats: Iterable[Repeat], key: Callable[[Repeat], Hashable]) -> list[list[Repeat]]:
    groups = defaultdict(list)
    for each in repeats:
        groups[key(each)].append(each)
    return list(groups.values())


def _independent(repeats: list[Repeat], point: list[Repeat]) -> list[float]:
    """Readings of one connection always lie closer than the connections do, so they count as one."""
    if len({each.connection for each in point}) == 1:
        return [each.value for each in repeats]
    return [fmean(each.value for each in group) for group in _grouped(repeats, lambda each: each.connection)]


def _split(sets: list[list[Repeat]]) -> _Split:
    point = [each for repeats in sets for each in repeats]
    values = [_independent(repeats, point) for repeats in sets]
    means, freedom = [fmean(each) for each in values], sum(len(each) - 1 for each in values)
    squares = sum((value - mean) ** 2 for each, mean in zip(values, means, strict=True) for value in each)
    return _Split(sets, max(means) - min(means), math.sqrt(squares / max(freedom, 1)), freedom)


def _beyond_scatter(splits: list[_Split]) -> _Split | None:
    """Among many points, a few readings agree by chance. So none is taken to scatter less than is usual."""
    usual = median([each.scatter for each in splits if each.freedom] or [0.0])
    for each in splits:
        if each.freedom and each.gap > max(each.least_gap, (5 + 30 / each.freedom) * max(each.scatter, usual)):
            return each
    return None


def _two_sets(file: InputFile, split: _Split, cause: Words) -> InputError:
    first, second, *_ = sorted(min(each.line for each in repeats) for repeats in split.sets)
    return bad_input(
        file.place(second),
        "{cause} Dòng {a} và dòng {b} là cùng một điểm, nhưng có thể là trước và sau hiệu chỉnh, hoặc của hai đầu đo, "
        "nên không lấy trung bình được. Hãy giữ một nhóm, hoặc chọn nó bằng 'range'.",
        "{cause} Lines {a} and {b} are of one point, but may be from before and after an adjustment, or of two "
        "sensors, so they cannot be averaged. Keep one set, or choose it with 'range'.",
        cause=cause,
        a=first,
        b=second,
    )


def _by_label(points: Sequence[list[Repeat]], texts: Mapping[int, str]) -> list[_Split]:
    divided = (_grouped(point, lambda each: texts[each.line]) for point in points)
    return [_split(sets) for sets in divided if len(sets) > 1]


def _named_sets(labels: Labels) -> dict[int, str]:
    """The state or the serial number that each row was last given."""
    of_serials = _SERIAL.search(unaccented(labels.head).lower()) and len(set(labels.texts.values())) <= _MOST_SETS
    of_serials = of_serials and max(Counter(labels.texts.values()).values()) > 1  # else it numbers the rows
    named, last = {}, ""
    for line, text in labels.texts.items():
        plain = unaccented(text).lower() if text else ""
        if state := _STATE.search(plain):
            last = "before" if re.match("truoc|before|pre|as.(found|rec)", state[0]) else "after"
        elif plain and (of_serials or (not labels.head and _SERIAL.search(plain))):
            last = plain if of_serials else "".join(re.findall(r"\d", re.split(r"[,;(]", plain)[0]))
        named[line] = last
    names = set(named.values()) - {""}
    if names == {"before"}:  # then only the rows that say so are
        return {line: name if labels.texts[line] else "" for line, name in named.items()}
    return named if len(names) > 1 or names == {"after"} else {}


def _refuse_noted_strays(file: InputFile, points: Sequence[list[Repeat]], labels: Labels) -> None:
    """Whatever its words, a note on just the reading that lies apart from the others disowns that reading."""
    for point in points:
        plain = [each.value for each in point if not labels.texts[each.line]]
        noted = [each for each in point if labels.texts[each.line]]
        for each in noted if len(plain) > len(noted) else ():
            if abs(each.value - fmean(plain)) > max(each.least_gap, 3 * (max(plain) - min(plain))):
                raise bad_input(
                    file.place(each.line),
                    "Dòng này có ghi chú '{note}', và lệch hẳn khỏi các dòng khác của điểm đo. Hãy xóa dòng nếu nó "
                    "không được tính, hoặc xóa ghi chú nếu nó được tính.",
                    "This row has the note '{note}', and lies apart from the others of its point. Delete the row if "
                    "it does not count, or the note if it does.",
                    note=labels.texts[each.line][:80],
                )


def _divides(file: InputFile, points: Sequence[list[Repeat]], labels: Labels) -> bool:
    """Whether sets that agree are averaged across it. Sets that differ, by name or by their figures, are refused."""
    cause = words(
        "'{name}' chia các số đọc thành nhiều nhóm.", "'{name}' divides the readings into sets.", name=labels.name
    )
    named = _named_sets(labels)
    if len(set(named.values())) > 1 and (splits := _by_label(points, named)):
        raise _two_sets(file, splits[0], cause)
    if len(set(named.values()) - {""}) > 1 and _OF_THE_DUT.search(labels.head.lower()):
        lines = {name: line for line, name in reversed(named.items()) if name}
        raise bad_input(
            file.place(sorted(lines.values())[1]),
            "'{name}' ghi nhiều hơn một DUT. Hãy giữ các dòng của một đầu đo, hoặc chọn chúng bằng 'range'.",
            "'{name}' names more than one DUT. Keep the rows of one sensor, or choose them with 'range'.",
            name=labels.name,
        )
    if not labels.are_figures:
        _refuse_noted_strays(file, points, labels)
    if labels.are_figures or (labels.head and not 1 < len(set(labels.texts.values())) <= _MOST_SETS):
        return False
    splits = _by_label(points, labels.texts)
    if 2 * len(splits) <= len(points):
        return False
    lone = [each for each in splits if not each.freedom]  # with one reading a set, no scatter is known
    if lone and median(each.gap / each.least_gap for each in lone) > 3:
        raise _two_sets(file, lone[0], cause)
    if split := _beyond_scatter(splits):
        raise _two_sets(file, split, cause)
    return True


def _at_the_widest_gap(point: list[Repeat]) -> list[list[Repeat]]:
    ordered = sorted(point, key=lambda each: each.value)
    cut = max(range(1, len(ordered)), key=lambda at: ordered[at].value - ordered[at - 1].value)
    return [ordered[:cut], ordered[cut:]]


def averaged_across(
    file: InputFile, points: Sequence[list[Repeat]], labels: Iterable[Labels], *, connections_judged: bool = False
) -> tuple[str, ...]:
    """The names of what divides the rows into sets that agree. Raises InputError for sets that do not.

    A live run has judged its own connections, so there only a connection that is in both camps counts.
    """
    repeated = [point for point in points if len(point) > 1]
    across = tuple(each.name for each in labels if _divides(file, repeated, each))
    splits = []
    for point in (point for point in repeated if len(point) > 3):
        low, high = camps = _at_the_widest_gap(point)
        shared = {each.connection for each in low} & {each.connection for each in high}
        is_one_stray = min(len(_independent(camp, point)) for camp in camps) < 2
        split = _split(camps)
        splits.append(split._replace(gap=0.0) if is_one_stray or (connections_judged and not shared) else split)
    if camped := _beyond_scatter(splits):
        raise _two_sets(file, camped, Words("Các số đọc tách thành hai nhóm.", "The readings fall into two camps."))
    return across


def last_digit(powers: Sequence[float]) -> float:
    """The step of the display that showed these readings, in watts or in tenths of a dB, as a share of them."""
    if all(abs(math.remainder(100 * math.log10(power), 1)) < 1e-6 for power in powers):
        return 0.023
    exponents = (int(f"{power:.9e}"[12:]) - len(f"{power:.9e}"[2:11].rstrip("0")) for power in powers)
    return float(10.0 ** min(exponents) / min(powers))
