"""Reads the steps of a description: commands, queries, and the placeholders in them."""

import re
from collections.abc import Mapping
from string import Formatter
from typing import Annotated

from harness.formats import quantities as kinds
from harness.formats.quantities import BadValue, bad_value
from harness.formats.schema import BROKEN, Loading, Read, Section, one, scalar
from harness.formats.yaml_tree import Items, Keys, Node
from harness.job.descriptions.model import DBM, HERTZ_IN, WATTS_IN, Step, written
from harness.job.descriptions.patterns import pattern
from harness.job.model.fields import Name

_MOST_STEPS = 100
_FORMAT = re.compile(r"\+?(0[1-9][0-9]?)?(\.[0-9]{1,2})?[dfeEgG]?")
# A value of each placeholder, and by how much its format may round it. Frequencies are checked against the plan.
_SAMPLES: Mapping[str, tuple[float | str, float | None]] = {
    **dict.fromkeys(HERTZ_IN, (1.0, None)),
    "dbm": (-112.34, 0.05),
    "percent": (101.34, 0.05),
    "averages": (65536, 0),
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


class Query(Section):
    """A command that gets a reply, and what that reply must be."""

    query: Annotated[str, one(_command)]
    expect: Annotated[str, one(pattern)] | None = None
    timeout: Annotated[float, one(_time)] | None = None
    unit: Annotated[str, one(_unit)] | None = None
    reads_back: Name | None = None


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


def _query(node: Keys, loading: Loading, is_reading: bool) -> Step | None:
    known = len(loading.faults)
    given = Query.model_validate(node, context=loading)
    if len(loading.faults) > known:
        return None
    if not (given.expect or given.reads_back or is_reading):
        raise bad_value("Thiếu 'expect'. Hãy ghi câu trả lời đúng.", "'expect' is missing. Give the right reply.")
    if given.unit and not is_reading:
        raise bad_value(
            "Chỉ bước cuối của 'read' có 'unit'. Hãy bỏ đi.", "Only the last step of 'read' has a 'unit'. Remove it."
        )
    return Step(given.query, node.place.line, given.expect or ".*", given.timeout, given.unit, given.reads_back)


def _step(node: Node, loading: Loading, allowed: tuple[str, ...], is_reading: bool) -> Step | None:
    if isinstance(node, Keys):
        if (step := _query(node, loading, is_reading)) is None:
            return None  # its faults are noted
    else:
        step = Step(_command(text := scalar(node)), text.place.line)
        if "?" in step.text:  # its reply would be taken for the next query's
            raise bad_value(
                "Lệnh này có câu trả lời. Hãy viết {{query: ..., expect: ...}}.",
                "This command gets a reply. Write it as {{query: ..., expect: ...}}.",
            )
    _check_placeholders(step, allowed)
    if is_reading and not step.unit:
        raise bad_value(
            "'read' phải kết thúc bằng một 'query' có 'unit'. Hãy thêm vào.",
            "'read' must end with a 'query' that has a 'unit'. Add it.",
        )
    return step


def steps(*allowed: str, ends_with_reading: bool = False) -> Read:
    """A list of steps, or one alone, that may hold these placeholders."""

    def read(node: Node, loading: Loading) -> object:
        items = node if isinstance(node, Items) else [node]
        if not 0 < len(items) <= _MOST_STEPS:
            raise bad_value("Hãy ghi từ 1 đến {n} bước.", "Give from 1 to {n} steps.", n=_MOST_STEPS)
        found = []
        for number, item in enumerate(items, 1):
            try:
                found.append(_step(item, loading, allowed, ends_with_reading and number == len(items)))
            except BadValue as error:
                if item is None:
                    raise
                loading.fault(item.place, "{why}", "{why}", why=error.words)
                found.append(None)
        return BROKEN if None in found else tuple(found)

    return Read(read, {"type": ["array", "object", "string"], "items": {"type": ["string", "object"]}})


def one_query() -> Read:
    def read(node: Node, loading: Loading) -> object:
        if not isinstance(node, Keys):
            raise bad_value("Hãy viết {{query: ..., expect: ...}}.", "Write {{query: ..., expect: ...}}.")
        return steps().read(node, loading)

    return Read(read, {"type": "object"})
