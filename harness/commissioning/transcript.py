"""What each driver was asked, and what passed on its link. Played back, it is a test of that driver."""

from collections.abc import Callable
from functools import partial
from typing import Any

from harness.errors import BenchFault
from harness.instruments.link import Link

_STEPS = (
    *("identify", "configure", "zero", "calibrate", "tune", "set_averages", "read", "sweep", "release", "read_room"),
    *("set_frequency", "set_level", "switch_on", "switch_off", "check", "still_gives", "still_plain"),
)
FAILED = "(failed)"


def as_json(value: object) -> Any:
    """As JSON holds it."""
    if isinstance(value, list | tuple):
        return [as_json(each) for each in value]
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
        call = {"driver": driver, "step": step, "arguments": as_json(arguments), "result": FAILED}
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
        call["result"] = as_json(result)
        return result

    def up_to(self, fault: BenchFault) -> list[list[str | None]]:
        """The exchanges that led to it, or none if it did not come from this instrument."""
        return self.exchanges[: self._failed_at.get(fault, 0)]

    def as_data(self) -> dict[str, Any]:
        return {"driver": self._driver, "calls": self.calls, "exchanges": self.exchanges}
