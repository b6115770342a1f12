"""An instrument's description once it is checked: plain values, so that the watchdog can be handed it as JSON."""

from collections.abc import Iterator, Mapping
from string import Formatter
from typing import Any, NamedTuple

LONGEST_REPLY = 200  # characters that a pattern is ever tried on
HERTZ_IN = {"hz": 1.0, "khz": 1e3, "mhz": 1e6, "ghz": 1e9}
WATTS_IN = {"W": 1.0, "mW": 1e-3, "uW": 1e-6, "nW": 1e-9}
DBM = "dBm"
AVERAGING = ("averages", "log2_averages")
EVERY = 0.1  # s between two tries of a poll, or of a query that is answered "busy"

Values = Mapping[str, float | str]


class Step(NamedTuple):
    """One command, query, pause or poll of a description."""

    text: str
    line: int
    expect: str | None = None  # None for a command, which has no reply
    timeout: float | None = None
    unit: str | None = None
    reads_back: str | None = None  # the placeholder whose value the reply must give
    lines: int = 1
    busy: str | None = None  # a reply after which it is asked again
    under_range: str | None = None
    over_range: str | None = None
    pause: float = 0.0  # s
    is_poll: bool = False  # it is asked again until `expect` matches
    every: float = EVERY
    fails: str | None = None  # a reply that ends a poll as a failure
    done_bits: int = 0  # of the status byte, in a serial poll
    failure_bits: int = 0

    @property
    def waits(self) -> bool:
        return bool(self.pause or self.is_poll or self.busy or self.done_bits)

    @property
    def is_command(self) -> bool:
        return self.expect is None and not self.waits

    @property
    def placeholders(self) -> Iterator[tuple[str, str]]:
        """Each name, with its format."""
        return ((name, spec or "") for _, name, spec, _ in Formatter().parse(self.text) if name is not None)

    def filled(self, values: Values) -> str:
        """Names are only looked up: `str.format` would also follow attributes and indices."""
        parts = Formatter().parse(self.text)
        return "".join(plain + (written(values[name], spec or "") if name else "") for plain, name, spec, _ in parts)


class Description(NamedTuple):
    """A described instrument: its role, and the steps of each operation."""

    role: str
    name: str  # of its copy in a run folder
    steps: dict[str, tuple[Step, ...]]  # by key; one that the file leaves out is empty
    terminator: str | None
    has_table: bool
    levels: tuple[float, float]  # a generator's, in dBm
    serial_port: dict[str, Any] | None = None

    def holds(self, *names: str) -> bool:
        """Whether any command has one of these placeholders."""
        return any(name in names for steps in self.steps.values() for step in steps for name, _ in step.placeholders)


def from_json(values: list[Any]) -> Description:
    plain = Description(*values)
    steps = {key: tuple(Step(*step) for step in each) for key, each in plain.steps.items()}
    return plain._replace(steps=steps, levels=(plain.levels[0], plain.levels[1]))


def written(value: float | str, spec: str) -> str:
    return format(value, spec or (".12g" if isinstance(value, float) else ""))


def at_frequency(frequency: float) -> dict[str, float]:
    return {name: frequency / scale for name, scale in HERTZ_IN.items()}
