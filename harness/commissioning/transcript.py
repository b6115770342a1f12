"""What each driver was asked, and what passed on its link. Played back, it is a test of that driver."""

from collections.abc import Callable
from functools import partial
from typing import Any

from harness.errors import BenchFault
from harness.instruments.link import Link, LinkLost
from harness.instruments.registry import driver_class
from harness.instruments.roles import MeterSetup
from harness.words import Words

_STEPS = (
    *("identify", "configure", "zero", "calibrate", "tune", "read", "sweep", "release", "read_room"),
    *("set_frequency", "set_level", "switch_on", "switch_off", "check", "still_gives", "still_plain"),
)
_RESET_WITHIN = 6  # exchanges from the start of a step
_FAILED = "(failed)"


def _plain(value: object) -> Any:
    """As JSON holds it."""
    if isinstance(value, list | tuple):
        return [_plain(each) for each in value]
    is_plain = value is None or isinstance(value, bool | int | str) or (isinstance(value, float) and abs(value) < 1e99)
    return value if is_plain else repr(value)


class Transcript:
    """Of one link. Each channel of a meter has a driver of its own."""

    def __init__(self, driver: str, link: Link) -> None:
        self.exchanges: list[list[str | None]] = []  # a command alone, or with its reply; None is silence
        self.calls: list[dict[str, Any]] = []
        self._failed_at: dict[BaseException, int] = {}  # how many exchanges there were at each fault
        self._driver = driver
        self._drivers = self._depth = 0
        setattr(link, "write", partial(self._write, link.write))  # noqa: B010
        setattr(link, "query", partial(self._query, link.query))  # noqa: B010

    def _write(self, write: Callable[..., None], command: str, *more: Any, **options: Any) -> None:
        self.exchanges.append([command])
        write(command, *more, **options)

    def _query(self, query: Callable[..., str], command: str, *more: Any, **options: Any) -> str:
        self.exchanges.append(exchange := [command, None])
        reply = exchange[1] = query(command, *more, **options)
        return reply

    def watch(self, driver: object) -> None:
        for step in _STEPS:
            if hasattr(driver, step):
                setattr(driver, step, partial(self._call, self._drivers, step, getattr(driver, step)))
        self._drivers += 1

    def _call(self, driver: int, step: str, method: Callable[..., Any], *arguments: Any) -> Any:
        call = {"driver": driver, "step": step, "arguments": _plain(arguments), "result": _FAILED}
        if not self._depth:
            call["from"] = len(self.exchanges)
            self.calls.append(call)
        self._depth += 1
        try:
            result = method(*arguments)
        except BenchFault as fault:
            self._failed_at[fault] = len(self.exchanges)
            raise
        finally:
            self._depth -= 1
        call["result"] = _plain(result)
        return result

    def up_to(self, fault: BenchFault) -> list[list[str | None]]:
        """The exchanges that led to it, or none if it did not come from this instrument."""
        return self.exchanges[: self._failed_at.get(fault, 0)]

    def as_data(self) -> dict[str, Any]:
        return {"driver": self._driver, "calls": self.calls, "exchanges": self.exchanges}


class _PlayedBack(Link):
    def __init__(self, exchanges: list[list[str | None]]) -> None:
        super().__init__("transcript", "", "", 1.0, lambda _: None)
        self.at = 0
        self._exchanges = exchanges

    def _next(self, command: str) -> list[str | None]:
        expected = self._exchanges[self.at] if self.at < len(self._exchanges) else [None]
        if expected[0] != command:
            raise ValueError(
                f"exchange {self.at}: the driver sends {command!r}, and the instrument got {expected[0]!r}"
            )
        self.at += 1
        return expected

    def write(self, command: str, *_: Any, **__: Any) -> None:
        self._next(command)

    def query(self, command: str, *_: Any, **__: Any) -> str:
        if (reply := self._next(command)[-1]) is None:
            raise LinkLost(Words("im lặng", "silence"))
        return reply


def replay(transcript: dict[str, Any]) -> int:
    """Returns the number of steps. Raises ValueError where today's driver departs from what once worked."""
    link, drivers = _PlayedBack(transcript["exchanges"]), dict[int, Any]()
    worked = [call for call in transcript["calls"] if call["result"] != _FAILED]
    for call in worked:
        if call["driver"] not in drivers:
            drivers[call["driver"]] = driver_class(transcript["driver"])(link)
        driver, arguments, link.at = drivers[call["driver"]], call["arguments"], call["from"]
        if call["step"] == "configure" and len(arguments) == 1:
            arguments = [MeterSetup(*arguments[0])]
        link.was_reset = ["*RST"] not in transcript["exchanges"][link.at : link.at + _RESET_WITHIN]
        try:
            result = _plain(getattr(driver, call["step"])(*arguments))
        except BenchFault as fault:
            raise ValueError(f"{call['step']} now fails: {fault.words.en}") from None
        if result != call["result"]:
            raise ValueError(f"{call['step']} now gives {result!r}, not {call['result']!r}")
    return len(worked)
