"""What the drivers of described instruments share: the steps of a description, played on a link."""

import re
import time
from collections.abc import Iterable, Iterator

from harness.instruments.link import Link, LinkLost
from harness.instruments.roles import Identity
from harness.instruments.scpi import QUEUE_LENGTH, InstrumentError, Scpi, ZeroFailed, is_abandoned_query
from harness.job.descriptions.model import HERTZ_IN, LONGEST_REPLY, Description, Step, written
from harness.words import words

_ROUNDING = {"dbm": 0.051, "percent": 0.051} | {name: 1 / scale for name, scale in HERTZ_IN.items()}


def matched(step: Step, reply: str) -> str | None:
    """The pattern's first group, or else the whole reply. None if it does not match."""
    match = re.fullmatch(step.expect or "", reply, re.IGNORECASE) if len(reply) <= LONGEST_REPLY else None
    return None if match is None else (match[1] or "") if match.re.groups else reply


def fits(pattern: str | None, reply: str) -> bool:
    return pattern is not None and len(reply) <= LONGEST_REPLY and bool(re.fullmatch(pattern, reply, re.IGNORECASE))


class DescribedLink(Link):
    """A link to an instrument that may not know `*IDN?`, may answer in several lines, and may need to be left alone."""

    who_are_you: Step
    set_up_for: object = None  # the driver of the channel that was configured last

    def lines(self, command: str, step: Step, timeout: float | None) -> list[str]:
        """All in one exchange, so that no line is left to answer a later query. "Busy" is one line."""
        if step.lines == 1:
            return [self.query(command, timeout)]
        with self._exchange(command):
            self._write(command, timeout or 0)
            first = self._read(timeout or self.timeout)
            more = 0 if fits(step.busy, first) else step.lines - 1
            return [first, *(self._read(timeout or self.timeout) for _ in range(more))]

    def pause(self, seconds: float) -> None:
        """The watchdog is told that it is meant. The lock stays free, so that RF can be switched off meanwhile."""
        self.busy_until = time.monotonic() + seconds
        try:
            time.sleep(seconds)
        finally:
            self.busy_until = time.monotonic()

    def serial_poll(self) -> int:
        """Only the simulator's twins are polled on a socket, which has no such signal."""
        return int(self.query("SIM:STB?")) if self._is_stream else super().serial_poll()

    def _identity_query(self) -> tuple[str, float]:
        return self.who_are_you.filled({}), self.who_are_you.timeout or self.timeout

    def _is_an_identity(self, reply: str) -> bool:
        return matched(self.who_are_you, reply) is not None or super()._is_an_identity(reply)

    def _find_step(self) -> None:
        super()._find_step()
        for _ in range(self.who_are_you.lines - 1):
            self._read(self._identity_query()[1])


class Described(Scpi):
    """A driver that plays the steps of a description."""

    link: DescribedLink

    def __init__(self, link: DescribedLink, description: Description) -> None:
        super().__init__(link)
        self.description = description
        self.steps = description.steps
        self.values: dict[str, float | str] = {}
        link.termination = description.terminator or self.termination
        (link.who_are_you,) = self.steps["identify"]

    def identify(self) -> Identity:
        step = self.link.who_are_you
        lines = self._lines(step)
        reply = " ".join(lines)
        identity = self.admit(reply, matched(step, reply) is not None)
        self.link.identity = lines[0]  # by which a reopened link finds its step
        return identity

    def _tries(self, step: Step, timeout: float | None) -> Iterator[float]:
        """Gives each try its time-out, and pauses between two. Raises when the step's time is up."""
        limit = step.timeout or timeout or self.link.timeout
        deadline = time.monotonic() + limit
        yield limit
        while (left := deadline - time.monotonic()) > 0:
            self.link.pause(min(step.every, left))
            yield max(deadline - time.monotonic(), min(limit, self.link.timeout))
        raise self.fault(
            words(
                "vẫn chưa xong sau {s} s, tại {file}:{line}. Hãy kiểm tra thiết bị, hoặc tăng 'timeout' của bước đó",
                "is still not ready after {s} s, at {file}:{line}. Check the instrument, or that step's 'timeout'",
                s=f"{limit:g}",
                file=self.description.name,
                line=step.line,
            )
        )

    def _failure(self, step: Step, reply: str) -> InstrumentError:
        """Of the kind after which the operator is asked again to put the sensor on the reference."""
        return self.fault(
            words(
                "báo '{reply}', mà theo {file}:{line} là thất bại. Hãy kiểm tra màn hình của nó và các chỗ nối",
                "reports '{reply}', which {file}:{line} calls a failure. Check its display, and the connections",
                reply=reply[:60],
                file=self.description.name,
                line=step.line,
            ),
            ZeroFailed,
        )

    def _lines(self, step: Step, timeout: float | None = None) -> list[str]:
        """Of the first reply that is not "busy", or that ends the poll."""
        tries = self._tries(step, timeout)
        while True:
            reply = " ".join(lines := self.link.lines(step.filled(self.values), step, next(tries)))
            if fits(step.fails, reply):
                raise self._failure(step, reply)
            if fits(step.expect, reply) if step.is_poll else not fits(step.busy, reply):
                return lines

    def reply(self, step: Step, timeout: float | None = None) -> str:
        return " ".join(self._lines(step, timeout))

    def reply_or_errors(self, step: Step, timeout: float | None = None) -> str:
        try:
            return self.reply(step, timeout)
        except LinkLost:
            self.stop_on(self.errors())  # a refused query is silent; the reason is in the queue
            raise

    def carry_out(self, step: Step, timeout: float | None = None) -> None:
        """A step that gets no reply: a command, a pause or a serial poll."""
        if step.pause:
            self.link.pause(step.pause)
        elif step.done_bits:
            for _ in self._tries(step, timeout):
                if (status := self.link.serial_poll()) & step.failure_bits:
                    raise self._failure(step, f"status {status}")
                if status & step.done_bits:
                    break
        else:
            self.link.write(step.filled(self.values))

    def errors(self) -> list[str]:
        """Empties the error queue, if the description names one."""
        entries: list[str] = []
        blamed = self.link.last_command
        for step in self.steps["errors"]:
            while len(entries) < QUEUE_LENGTH:
                if matched(step, entry := self.reply(step)) is not None:
                    break
                entries.append(entry[:LONGEST_REPLY])
        self.link.last_command = blamed
        return [entry for entry in dict.fromkeys(entries) if not is_abandoned_query(entry)]

    def gives_back(self, step: Step, value: str) -> bool:
        """Whether the instrument holds the value that it was sent."""
        if not (name := step.reads_back):
            return True
        return abs(self.parse(value) - float(self.values[name])) <= _ROUNDING.get(name, 0)

    def accepted(self, step: Step, reply: str) -> str:
        value = matched(step, reply)
        if value is None or not self.gives_back(step, value):
            raise self.fault(
                words(
                    "trả lời '{reply}', nhưng {file}:{line} chờ '{wanted}'. Hãy kiểm tra thiết bị và bước đó",
                    "answers '{reply}', but {file}:{line} expects '{wanted}'. Check the instrument, and that step",
                    reply=reply[:60],
                    file=self.description.name,
                    line=step.line,
                    wanted=step.expect if value is None else written(self.values[step.reads_back or ""], ""),
                )
            )
        return value

    def play(self, steps: Iterable[Step], timeout: float | None = None) -> str:
        """Returns the reply of the step that has a unit. That is judged later, as steps may have to follow it."""
        reading = ""
        for step in steps:
            if step.expect is None:
                self.carry_out(step, timeout)
            elif step.unit:
                reading = self.reply_or_errors(step, timeout)
            else:
                self.accepted(step, self.reply_or_errors(step, timeout))
        return reading

    def do(self, key: str, timeout: float | None = None) -> str:
        """One list of steps, and then the error queue."""
        if not self.steps[key]:
            return ""
        value = self.play(self.steps[key], timeout)
        if errors := self.errors():
            raise self.fault(
                words(
                    "báo lỗi {errors} sau '{key}' của {file}:{line}",
                    "reports {errors} after '{key}' of {file}:{line}",
                    errors="; ".join(errors[:3]),
                    key=key,
                    file=self.description.name,
                    line=self.steps[key][0].line,
                ),
                errors=errors,
            )
        return value
