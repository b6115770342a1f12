"""Plays a commissioning transcript back to today's driver."""

from typing import Any

from harness.commissioning.transcript import FAILED, as_json
from harness.errors import BenchFault
from harness.instruments import Link, LinkLost, MeterSetup
from harness.instruments.registry import driver_class
from harness.words import Words

_RESET_WITHIN = 6  # exchanges from the start of a step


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
    worked = [call for call in transcript["calls"] if call["result"] != FAILED]
    for call in worked:
        if call["driver"] not in drivers:
            drivers[call["driver"]] = driver_class(transcript["driver"])(link)
        driver, arguments, link.at = drivers[call["driver"]], call["arguments"], call["from"]
        if call["step"] == "configure" and len(arguments) == 1:
            arguments = [MeterSetup(*arguments[0])]
        link.was_reset = ["*RST"] not in transcript["exchanges"][link.at : link.at + _RESET_WITHIN]
        try:
            result = as_json(getattr(driver, call["step"])(*arguments))
        except BenchFault as fault:
            raise ValueError(f"{call['step']} now fails: {fault.words.en}") from None
        if call["step"] == "configure" and isinstance(result, list):  # a `SensorInfo` may have gained fields since
            result = result[: len(call["result"])]
        if result != call["result"]:
            raise ValueError(f"{call['step']} now gives {result!r}, not {call['result']!r}")
    return len(worked)
