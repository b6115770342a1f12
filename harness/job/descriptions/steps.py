"""Reads the steps of a description: commands, queries, pauses, polls, and the placeholders in them."""

import re
from collections.abc import Mapping
from difflib import get_close_matches
from string import Formatter
from typing import Annotated

from harness.formats import quantities as kinds
from harness.formats.quantities import BadValue, bad_value
from harness.formats.schema import BROKEN, Loading, Read, Section, one, scalar
from harness.formats.yaml_tree import Items, Keys, Node
from harness.job.descriptions.model import DBM, EVERY, HERTZ_IN, WATTS_IN, Step, written
from harness.job.descriptions.patterns import pattern
from harness.job.model.fields import Name

_MOST_STEPS = 100
_MOST_LINES = 20
_FORMAT = re.compile(r"\+?(0[1-9][0-9]?)?(\.[0-9]{1,2})?[dfeEgG]?")
# A value of each placeholder, and by how much its format may round it. Frequencies are checked against the plan.
_SAMPLES: Mapping[str, tuple[float | str, float | None]] = {
    **dict.fromkeys(HERTZ_IN, (1.0, None)),
    "dbm": (-112.34, 0.05),
    "percent": (101.34, 0.05),
    "averages": (65536, 0),
    "log2_averages": (16, 0),
    "channel": (4, 0),
    "letter": ("A", None),
}


def _command(typed: str) -> str:
    if not re.fullmatch("[ -~]{1,200}", typed):
        raise bad_value(
            "Một lệnh là một dòng, tối đa 200 ký tự ASCII, không xuống dòng. Hãy viết mỗi lệnh thành một bước.",
            "A command is one line of at most 200 ASCII characters, with no line break. Give each its own step.",
        )
    return str(typed)


def _unit(typed: str) -> str:
    """Case counts, as MW is not mW."""
    unit = DBM if typed.lower() == "dbm" else re.sub("[µμ]", "u", typed)
    if unit not in (DBM, *WATTS_IN):
        raise bad_value("Hãy chọn đơn vị: {units}.", "Use one of the units {units}.", units=", ".join((DBM, *WATTS_IN)))
    return unit


def _time(typed: str) -> float:
    if not 0 < (seconds := kinds.delay(typed)) <= 600:
        raise bad_value("Hãy ghi thời gian lớn hơn 0, tối đa 10 min.", "Give a time above 0, and of at most 10 min.")
    return seconds


def _whole(highest: int) -> Read:
    def read(typed: str) -> int:
        if not re.fullmatch("[0-9]{1,3}", typed) or not 1 <= int(typed) <= highest:
            raise bad_value("Hãy ghi một số nguyên từ 1 đến {n}.", "Give a whole number from 1 to {n}.", n=highest)
        return int(typed)

    return one(read)


_Command = Annotated[str, one(_command)]
_Pattern = Annotated[str, one(pattern)]
_Time = Annotated[float, one(_time)]
_Lines = Annotated[int, _whole(_MOST_LINES)]
_Bits = Annotated[int, _whole(255)]


class Query(Section):
    """A command that gets a reply, and what that reply must be."""

    query: _Command
    expect: _Pattern | None = None
    timeout: _Time | None = None
    unit: Annotated[str, one(_unit)] | None = None
    reads_back: Name | None = None
    lines: _Lines = 1
    busy: _Pattern | None = None
    every: _Time = EVERY
    under_range: _Pattern | None = None
    over_range: _Pattern | None = None

    def step(self, line: int) -> Step:
        if not (self.expect or self.reads_back or self.unit):
            raise bad_value(
                "Thiếu 'expect'. Hãy ghi câu trả lời đúng, hoặc 'unit' nếu đây là số đọc.",
                "'expect' is missing. Give the right reply, unless this is the reading, which has a 'unit'.",
            )
        if (self.under_range or self.over_range) and not self.unit:
            raise bad_value(
                "Chỉ bước có 'unit' mới có 'under_range' và 'over_range'. Hãy chuyển chúng tới đó.",
                "Only the step with a 'unit' has 'under_range' and 'over_range'. Move them there.",
            )
        same = {key: getattr(self, key) for key in self.key_names() if key in Step._fields}
        return Step(self.query, line, **same)._replace(expect=self.expect or ".*")


class Pause(Section):
    """A time in which nothing is sent."""

    pause: _Time

    def step(self, line: int) -> Step:
        return Step("", line, pause=self.pause)


class Poll(Section):
    """A query that is asked again and again, until its reply says that the instrument is done."""

    poll: _Command
    until: _Pattern
    fails: _Pattern | None = None
    timeout: _Time | None = None
    every: _Time = EVERY
    lines: _Lines = 1

    def step(self, line: int) -> Step:
        asked = Step(self.poll, line, self.until, self.timeout, lines=self.lines)
        return asked._replace(is_poll=True, every=self.every, fails=self.fails)


class SerialPoll(Section):
    """A wait for a bit of the status byte, which the bus reads with no command."""

    serial_poll: _Bits
    fails: _Bits = 0
    timeout: _Time | None = None
    every: _Time = EVERY

    def step(self, line: int) -> Step:
        if self.serial_poll & self.fails:
            raise bad_value(
                "'serial_poll' và 'fails' có chung một bit. Hãy ghi các bit khác nhau.",
                "'serial_poll' and 'fails' share a bit. Give each its own.",
            )
        return Step("", line, None, self.timeout, every=self.every, done_bits=self.serial_poll, failure_bits=self.fails)


# By the key that tells each from the others.
STEP_KINDS: dict[str, type[Query | Pause | Poll | SerialPoll]] = {
    "query": Query,
    "pause": Pause,
    "poll": Poll,
    "serial_poll": SerialPoll,
}


def _format_suits(name: str, spec: str) -> bool:
    sample, rounding = _SAMPLES[name]
    try:
        text = written(sample, spec) if _FORMAT.fullmatch(spec) else ""
    except ValueError:
        return False
    return bool(text) and (rounding is None or abs(float(text) - float(sample)) <= rounding)


def _check_placeholders(step: Step, allowed: tuple[str, ...]) -> None:
    try:
        fields = [field for field in Formatter().parse(step.text) if field[1] is not None]
    except ValueError:
        raise bad_value(
            "Dấu {{ và }} không khớp nhau. Hãy viết đôi dấu nào thuộc về lệnh.",
            "A {{ or }} has no partner. Double one that is part of the command.",
        ) from None
    for _, name, spec, conversion in fields:
        if name not in allowed or conversion:
            raise bad_value(
                "Không dùng được {{{name}}} ở đây. Hãy dùng: {names}.",
                "{{{name}}} is no placeholder here. Use: {names}.",
                name=f"{name}!{conversion}" if conversion else name,
                names=" ".join(f"{{{each}}}" for each in allowed) or "-",
            )
        if not _format_suits(name or "", spec or ""):
            raise bad_value(
                "Định dạng '{spec}' không hợp với {{{name}}}, hoặc làm tròn quá nhiều. Hãy bỏ đi, hoặc dùng dạng .2f.",
                "The format '{spec}' does not suit {{{name}}}, or rounds too much. Leave it out, or use one like .2f.",
                spec=spec,
                name=name,
            )
    numbers = [name for name in allowed if name != "letter"]
    if step.reads_back and step.reads_back not in numbers:
        raise bad_value(
            "'reads_back' hãy chọn: {n}.", "For 'reads_back', use one of: {n}.", n=", ".join(numbers) or "-"
        )


def _keyed(node: Keys, loading: Loading) -> Step | None:
    known = len(loading.faults)
    typed = (close for key in node for close in get_close_matches(key[:80].lower(), STEP_KINDS, 1, 0.75))
    given = STEP_KINDS[next(typed, "query")].model_validate(node, context=loading)
    return None if len(loading.faults) > known else given.step(node.place.line)


def _step(node: Node, loading: Loading, allowed: tuple[str, ...], may_read: bool) -> Step | None:
    if isinstance(node, Keys):
        if (step := _keyed(node, loading)) is None:
            return None  # its faults are noted
    else:
        step = Step(_command(text := scalar(node)), text.place.line)
        if "?" in step.text:  # its reply would be taken for the next query's
            raise bad_value(
                "Lệnh này có câu trả lời. Hãy viết {{query: ..., expect: ...}}.",
                "This command gets a reply. Write it as {{query: ..., expect: ...}}.",
            )
    _check_placeholders(step, allowed)
    if step.unit and not may_read:
        raise bad_value(
            "Chỉ một bước của 'read' có 'unit'. Hãy bỏ đi.", "Only one step of 'read' has a 'unit'. Remove it."
        )
    return step


def steps(*allowed: str, with_reading: bool = False) -> Read:
    """A list of steps, or one alone, that may hold these placeholders."""

    def read(node: Node, loading: Loading) -> object:
        items = node if isinstance(node, Items) else [node]
        if not 0 < len(items) <= _MOST_STEPS:
            raise bad_value("Hãy ghi từ 1 đến {n} bước.", "Give from 1 to {n} steps.", n=_MOST_STEPS)
        found: list[Step | None] = []
        lacks_reading = with_reading
        for number, item in enumerate(items, 1):
            try:
                step = _step(item, loading, allowed, lacks_reading)
                lacks_reading &= not (step and step.unit)
                if lacks_reading and number == len(items) and step and None not in found:
                    raise bad_value(
                        "'read' cần một 'query' có 'unit'. Hãy thêm vào.",
                        "'read' needs a 'query' that has a 'unit'. Add it.",
                    )
                found.append(step)
            except BadValue as error:
                if item is None:
                    raise
                loading.fault(item.place, "{why}", "{why}", why=error.words)
                found.append(None)
        return BROKEN if None in found else tuple(found)

    return Read(read, {"type": ["array", "object", "string"], "items": {"type": ["string", "object"]}})


def one_query(*allowed: str) -> Read:
    def read(node: Node, loading: Loading) -> object:
        if not isinstance(node, Keys) or any(key in STEP_KINDS and key != "query" for key in node):
            raise bad_value("Hãy viết {{query: ..., expect: ...}}.", "Write {{query: ..., expect: ...}}.")
        return steps(*allowed).read(node, loading)

    return Read(read, {"type": "object"})
