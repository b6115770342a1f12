"""What the drivers of described instruments share: the steps of a description, played on a link."""

import re
from collections.abc import Iterable

from harness.instruments.link import Link
from harness.instruments.roles import Identity
from harness.instruments.scpi import QUEUE_LENGTH, Scpi, is_abandoned_query
from harness.job.descriptions.model import HERTZ_IN, LONGEST_REPLY, Description, Step, written
from harness.words import words

_ROUNDING = {"dbm": 0.051, "percent": 0.051} | {name: 1 / scale for name, scale in HERTZ_IN.items()}


def matched(step: Step, reply: str) -> str | None:
    """The pattern's first group, or else the whole reply. None if it does not match."""
    match = re.fullmatch(step.expect or "", reply, re.IGNORECASE) if len(reply) <= LONGEST_REPLY else None
    return None if match is None else (match[1] or "") if match.re.groups else reply


class DescribedLink(Link):
    """A link to an instrument that may not know `*IDN?`."""

    who_are_you: Step
    set_up_for: object = None  # the driver of the channel that was configured last

    def _identity_query(self) -> tuple[str, float]:
        return self.who_are_you.filled({}), self.who_are_you.timeout or self.timeout

    def _is_an_identity(self, reply: str) -> bool:
        return matched(self.who_are_you, reply) is not None or super()._is_an_identity(reply)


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
        reply = self.link.query(step.filled({}), step.timeout)
        return self.admit(reply, matched(step, reply) is not None)

    def errors(self) -> list[str]:
        """Empties the error queue, if the description names one."""
        entries: list[str] = []
        blamed = self.link.last_command
        for step in self.steps["errors"]:
            while len(entries) < QUEUE_LENGTH:
                if matched(step, entry := self.link.query(step.filled({}), step.timeout)) is not None:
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
        """Returns what the last query gave."""
        value = ""
        for step in steps:
            if step.expect is None:
                self.link.write(step.filled(self.values))
            else:
                value = self.accepted(step, self.ask(step.filled(self.values), step.timeout or timeout))
        return value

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
