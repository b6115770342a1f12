"""What every SCPI driver does: identify, check the error queue, read settings back, refuse sentinels."""

import math
import re
from collections.abc import Sequence
from typing import ClassVar

from harness.errors import BenchFault, WrongSetup
from harness.instruments.link import Link, LinkLost
from harness.instruments.roles import Identity
from harness.words import Words, words

OUT_OF_RANGE = -222
QUESTIONABLE = -231  # as from a meter that finds no reference
UNKNOWN_COMMAND = range(-199, -99)
_SENTINEL = 9e37
QUEUE_LENGTH = 120
_SHORT_WAIT = 1.0  # s, for a query that may be refused in silence
_ABANDONED_QUERY = (-410, -420)  # what a bus queues when a reply is not collected in time
_BOOLEANS = {"ON": 1.0, "OFF": 0.0}


class InstrumentError(BenchFault):
    """The instrument answered, but with an error or a value that cannot be used."""

    codes: tuple[int, ...] = ()  # of the entries in its error queue


class WrongReadBack(InstrumentError):
    """A setting reads back as another."""


class NoValue(InstrumentError):
    """The reply is a code for no value, or is no number."""


class UnderRange(NoValue):
    """The meter says that the power is below its range."""


class ZeroFailed(InstrumentError):
    """A meter's status says that its zero or its reference calibration failed."""


class WrongModel(WrongSetup):
    """The instrument is of a model that the driver does not know."""

    def __init__(self, message: Words, reply: str) -> None:
        super().__init__(message)
        self.reply = reply


def _code(entry: str) -> int | None:
    number = entry.partition(",")[0].strip()
    return int(number) if re.fullmatch(r"[-+]?[0-9]{1,9}", number) else None


def _identity(reply: str) -> Identity:
    return Identity(*(field.strip() for field in reply.split(",", 3)))


def is_abandoned_query(entry: str) -> bool:
    return _code(entry) in _ABANDONED_QUERY


def _is_absent(entry: str) -> bool:
    """An unknown command: the feature cannot be on."""
    return _code(entry) in UNKNOWN_COMMAND


def agree(sent: str, reply: str, tolerance: float) -> bool:
    wanted, got = (text.strip("\"' ").upper() for text in (sent, reply))
    try:
        a, b = (_BOOLEANS[text] if text in _BOOLEANS else float(text) for text in (wanted, got))
    except ValueError:
        return got.startswith(wanted)  # IMM may come back as IMMEDIATE
    return math.isclose(a, b, rel_tol=1e-9, abs_tol=tolerance)


class Scpi:
    """A driver's base. `models` is a regular expression for the model field of `*IDN?`."""

    models: ClassVar[str]
    termination: ClassVar[str] = "\n"
    accepted_model = ""  # the job's `accept_model`

    def __init__(self, link: Link) -> None:
        self.link = link
        self.model = ""
        link.termination = self.termination

    def identify(self) -> Identity:
        reply = self.link.query("*IDN?")
        return self.admit(reply, bool(re.match(self.models, _identity(reply).model, re.IGNORECASE)))

    def admit(self, reply: str, is_known: bool) -> Identity:
        """Refuses a model that the driver does not know, unless the lab vouches for exactly that one."""
        identity = _identity(reply)
        model = identity.model or identity.maker  # a reply of one field is the model
        if not is_known and not (self.accepted_model and model.casefold() == self.accepted_model.casefold()):
            raise WrongModel(
                words(
                    "{name}: thiết bị tại {resource} là '{reply}', không đúng loại. Hãy kiểm tra địa chỉ và driver. "
                    "Nếu nó dùng cùng tập lệnh, hãy thêm 'accept_model: {model}'.",
                    "{name}: the instrument at {resource} is '{reply}', a wrong kind. Check the address and driver. "
                    "If it takes the same commands, add 'accept_model: {model}'.",
                    name=self.link.name,
                    resource=self.link.resource,
                    reply=reply[:120],
                    model=model[:60],
                ),
                reply,
            )
        self.link.identity, self.model = reply, identity.model.upper()
        return identity

    def fault(
        self, problem: Words, kind: type[InstrumentError] = InstrumentError, errors: Sequence[str] = ()
    ) -> InstrumentError:
        fault = kind(
            words(
                "{name} ({resource}): {problem} (lệnh cuối: {command})",
                "{name} ({resource}): {problem} (last command: {command})",
                name=self.link.name,
                resource=self.link.resource,
                problem=problem,
                command=self.link.last_command[:80],
            )
        )
        fault.codes = tuple(filter(None, map(_code, errors)))
        return fault

    def errors(self) -> list[str]:
        """Empties the error queue."""
        entries: list[str] = []
        while len(entries) < QUEUE_LENGTH and _code(entry := self.link.query("SYST:ERR?")) != 0:
            entries.append(entry)
        return [entry for entry in entries if not is_abandoned_query(entry)]

    def stop_on(self, errors: list[str]) -> None:
        if errors:
            raise self.fault(words("báo lỗi {errors}", "reports {errors}", errors="; ".join(errors[:3])), errors=errors)

    def clear(self) -> None:
        """Forgets the last user's errors."""
        self.link.write("*CLS")
        self.errors()

    def reset(self) -> None:
        """Once a link: a second reset would undo the other channel's set-up."""
        self.clear()
        if not self.link.was_reset:
            self.run("*RST", self.link.timeout * 3)
            self.link.was_reset = True

    def send(self, *commands: str) -> None:
        for command in commands:
            self.link.write(command)
            self.stop_on(self.errors())

    def try_send(self, command: str) -> bool:
        """For a command that the instrument may refuse. True if it was taken."""
        self.link.write(command)
        return not self.errors()

    def run(self, command: str, timeout: float) -> None:
        """A slow command, waited for."""
        self.link.write(command)
        self.wait(timeout)

    def wait(self, timeout: float | None = None) -> None:
        awaited = self.link.last_command
        self.number("*OPC?", timeout)
        self.link.last_command = awaited
        self.stop_on(self.errors())

    def ask(self, query: str, timeout: float | None = None) -> str:
        try:
            return self.link.query(query, timeout)
        except LinkLost:
            self.stop_on(self.errors())  # a refused query is silent; the reason is in the queue
            raise

    def try_ask(self, query: str) -> str | None:
        """For a query that the instrument may refuse. None if it does."""
        if query in self.link.knows:
            return self.ask(query) if self.link.knows[query] else None
        reply: str | None
        try:
            reply = self.link.query(query, min(_SHORT_WAIT, self.link.timeout))
        except LinkLost:
            reply = None if self.errors() else self.ask(query)  # with no error it was slow, not refused
        self.link.knows[query] = reply is not None
        return reply

    def parse(self, reply: str) -> float:
        try:
            value = float(reply)
        except ValueError:
            value = math.nan
        if not abs(value) < _SENTINEL:
            raise self.fault(
                words(
                    "trả lời '{reply}', không phải giá trị đo (quá tải, hoặc không có đầu đo?)",
                    "answers '{reply}', which is no value (an overload, or no sensor?)",
                    reply=reply[:40],
                ),
                NoValue,
            )
        return value

    def number(self, query: str, timeout: float | None = None) -> float:
        """The first field of the reply."""
        return self.parse(self.ask(query, timeout).partition(",")[0])

    def numbers(self, query: str, timeout: float | None = None) -> list[float]:
        return [self.parse(field) for field in self.ask(query, timeout).split(",")]

    def try_number(self, query: str, default: float = 0) -> float:
        reply = self.try_ask(query)
        return default if reply is None else self.parse(reply)

    def confirm(self, header: str, value: str, reply: str | None, tolerance: float = 0) -> None:
        if reply is not None and not agree(value, reply, tolerance):
            raise self.fault(
                words(
                    "đã đặt {header} {value} nhưng đọc lại được {reply}",
                    "{header} was set to {value}, but reads back as {reply}",
                    header=header,
                    value=value,
                    reply=reply[:40],
                ),
                WrongReadBack,
            )

    def set(self, header: str, value: str, tolerance: float = 0) -> None:
        """Sets and, where the instrument has the query, reads back."""
        self.send(f"{header} {value}")
        self.confirm(header, value, self.try_ask(f"{header}?"), tolerance)

    def set_strictly(self, header: str, value: str, tolerance: float = 0) -> None:
        """For frequency, level and output, where no read-back is a fault."""
        self.send(f"{header} {value}")
        self.confirm(header, value, self.ask(f"{header}?"), tolerance)

    def set_if_present(self, header: str, value: str) -> None:
        """For a feature that only some models have."""
        self.link.write(f"{header} {value}")
        if not any(map(_is_absent, self.errors())):
            self.confirm(header, value, self.try_ask(f"{header}?"))

    def stop_on_status(
        self, query: str, bits: int, problem: Words, kind: type[InstrumentError] = InstrumentError
    ) -> None:
        if int(self.try_number(query)) & bits:
            raise self.fault(problem, kind)
