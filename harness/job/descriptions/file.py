"""The file that describes an instrument, and the `driver` key that names it."""

import math
import re
from typing import Annotated

from harness.formats.files import InputFile
from harness.formats.schema import BROKEN, Loading, Read, Section, mapping_in, one_of, scalar, text
from harness.formats.yaml_tree import Node
from harness.job.descriptions.model import AVERAGING, HERTZ_IN, Description, Step
from harness.job.descriptions.steps import one_query, steps
from harness.job.model.fields import LevelSpan, Name, YesNo
from harness.job.model.serial_port import SerialPort
from harness.units import to_dbm

Terminator = Annotated[str, one_of({"lf": "\n", "cr": "\r", "crlf": "\r\n"})]

_OF_A_METER = (*HERTZ_IN, "channel", "letter", *AVERAGING, "percent")
_LONGEST_SWITCH_OFF = 2.0  # s, of all its waits together
_MeterSteps = Annotated[tuple[Step, ...], steps(*_OF_A_METER)]
_OutputSteps = Annotated[tuple[Step, ...], steps(*HERTZ_IN, "dbm")]
_PlainSteps = Annotated[tuple[Step, ...], steps()]
_OneQuery = Annotated[tuple[Step, ...], one_query()]


class _Common(Section):
    role: Name
    identify: _OneQuery
    errors: _OneQuery = ()
    terminator: Terminator | None = None
    serial_port: SerialPort | None = None


class MeterDescription(_Common):
    """The commands of a power meter that has no built-in driver."""

    has_table: YesNo = False
    reset: _PlainSteps = ()
    configure: _MeterSteps
    own_attenuator: Annotated[tuple[Step, ...], one_query("channel", "letter")] = ()
    zero: _MeterSteps = ()
    calibrate: _MeterSteps = ()
    tune: _MeterSteps = ()
    read: Annotated[tuple[Step, ...], steps(*_OF_A_METER, with_reading=True)]


class GeneratorDescription(_Common):
    """The commands of a generator that has no built-in driver."""

    levels: LevelSpan
    configure: _OutputSteps
    set_frequency: _OutputSteps
    set_level: _OutputSteps
    switch_on: _OutputSteps
    switch_off: _PlainSteps  # the watchdog knows no frequency and no level
    check: _OutputSteps = ()


_ROLES: dict[str, type[_Common]] = {"meter": MeterDescription, "generator": GeneratorDescription}


class DescribedName(str):
    """`driver` as it was typed, with the description that it names."""

    file: InputFile
    description: Description


def _must_send(file: _Common, key: str, names: tuple[str, ...], loading: Loading) -> None:
    with loading.check():
        if not any(name in names for step in getattr(file, key) for name, _ in step.placeholders):
            loading.fault(
                file.place(key),
                "'{key}' phải gửi giá trị. Hãy thêm một lệnh có {names}.",
                "'{key}' must send the value. Add a command that holds {names}.",
                key=key,
                names=" / ".join(f"{{{name}}}" for name in names),
            )


def _reads_rf_back(step: Step) -> bool:
    """A reply that would be accepted with RF on as well proves nothing."""
    if step.expect is None or re.search(r"\*OPC\?$|ERR(OR)?\?$", step.text, re.IGNORECASE):
        return False
    pairs = (("0", "1"), ("+0", "+1"), ("OFF", "ON"))
    return not any(all(re.fullmatch(step.expect, reply, re.IGNORECASE) for reply in pair) for pair in pairs)


def _is_quick(switch_off: tuple[Step, ...]) -> bool:
    """Something is sent at once, and the waits are short. A wait with no `timeout` could be any length."""
    waited = sum(step.pause or step.timeout or math.inf for step in switch_off if step.waits)
    return bool(switch_off[0].text) and not switch_off[0].is_poll and waited <= _LONGEST_SWITCH_OFF


def _check(file: _Common, loading: Loading) -> None:
    if isinstance(file, MeterDescription):
        with loading.check():
            if file.tune or file.has_table:
                _must_send(file, "tune", tuple(HERTZ_IN), loading)
    if isinstance(file, GeneratorDescription):
        _must_send(file, "set_frequency", tuple(HERTZ_IN), loading)
        _must_send(file, "set_level", ("dbm",), loading)
        with loading.check():
            if not _reads_rf_back(file.switch_off[-1]):
                loading.fault(
                    file.place("switch_off"),
                    "'switch_off' phải kết thúc bằng việc đọc lại trạng thái RF. "
                    "Hãy thêm một 'query' mà 'expect' chỉ khớp khi RF tắt.",
                    "'switch_off' must end by reading RF back. Add a 'query' whose 'expect' matches only with RF off.",
                )
            if not _is_quick(file.switch_off):
                loading.fault(
                    file.place("switch_off"),
                    "'switch_off' phải nhanh. Hãy bắt đầu bằng lệnh tắt RF, và ghi thời gian cho mỗi bước chờ, "
                    "tổng cộng tối đa {s} s.",
                    "'switch_off' must be quick. Begin with the command for RF off, and give each wait a time, "
                    "of at most {s} s in all.",
                    s=f"{_LONGEST_SWITCH_OFF:g}",
                )


def _description(file: InputFile, loading: Loading) -> Description | None:
    known = len(loading.faults)
    root = mapping_in(file, loading)
    place, role = next(((k.place, str(v).lower()) for k, v in root.items() if k == "role"), (root.place, ""))
    if role not in _ROLES:
        loading.fault(
            place, "Hãy ghi 'role: meter' hoặc 'role: generator'.", "State 'role: meter' or 'role: generator'."
        )
        return None
    given = _ROLES[role].model_validate(root, context=loading)
    _check(given, loading)
    if len(loading.faults) > known:
        return None
    lowest, highest = (round(to_dbm(watts), 6) for watts in getattr(given, "levels", (1e-3, 1e-3)))
    lists = {key: value for key, value in given if isinstance(value, tuple) and key != "levels"}
    has_table = getattr(given, "has_table", False)
    return Description(role, file.name, lists, given.terminator, has_table, (lowest, highest), given.serial_port)


def _driver(node: Node, loading: Loading) -> object:
    typed = scalar(node)
    if not (name := text(typed)).lower().endswith((".yaml", ".yml")):
        return name
    file = loading.files.follow(name, typed.file, typed.place)
    if (description := _description(file, loading)) is None:
        return BROKEN
    described = DescribedName(name)
    described.file, described.description = file, description
    return described


Driver = Annotated[str, Read(_driver, {"type": "string"})]
