"""Every kind of event, with its fields as the journal stores them. `docs/run-folder.md` says what each means.

Stored journals are read through these classes, so a field is never renamed or removed, and a new one has a default.
"""

from collections.abc import Callable, Iterable
from dataclasses import dataclass, replace
from datetime import date
from typing import ClassVar, Literal, TypedDict, TypeVar, dataclass_transform

from harness.words import Words

FORMAT = 3

Moment = Literal["start", "end"]


@dataclass(frozen=True, kw_only=True)
class Event:
    """One line of the journal, which fills these three fields in when it writes it."""

    kind: ClassVar[str]

    n: int = 0
    time: str = ""
    hash: str = ""

    @property
    def day(self) -> date:
        return date.fromisoformat(self.time[:10])


E = TypeVar("E", bound=Event)
Note = Callable[[Event], int]  # appends an event to the journal, and returns its number

KINDS: dict[str, type[Event]] = {}


@dataclass_transform(frozen_default=True, kw_only_default=True)
def _stored_as(kind: str) -> Callable[[type[E]], type[E]]:
    def declare(cls: type[E]) -> type[E]:
        cls.kind = kind
        KINDS[kind] = cls
        return dataclass(frozen=True, kw_only=True, eq=False)(cls)

    return declare


def of_kind(events: Iterable[Event], kind: type[E]) -> list[E]:
    return [event for event in events if isinstance(event, kind)]


def numbered(events: list[Event], n: int, kind: type[E]) -> E:
    """The event that another one refers to."""
    event = events[n - 1]
    if not isinstance(event, kind):
        raise TypeError(f"event {n} is no '{kind.kind}'")
    return event


def last_of(events: list[Event], kind: type[E]) -> E | None:
    return next((event for event in reversed(events) if isinstance(event, kind)), None)


# A sitting, and its instruments.


@_stored_as("start")
class SittingBegun(Event):
    """A sitting began: a new run, or a resume."""

    format: int
    software: str
    selection: dict[str, Literal["all"] | list[list[float]]]
    changed_cases: list[str]
    rules: int = 1  # the version by which the run is judged, from this sitting on
    torn_line: str | None = None
    # Only the first sitting has these. They tie the readings to the bytes of the inputs.
    job: str | None = None
    inputs: dict[str, str] | None = None
    links: dict[str, dict[str, str]] | None = None
    understood: dict[str, str] | None = None  # only the first sitting under rules 3 or later has it


@_stored_as("instrument")
class InstrumentMet(Event):
    """An instrument gave its identity and its state."""

    role: str
    driver: str
    identity: str
    simulated: bool
    state: str | None = None  # of a VNA's correction
    # A meter that was set up has a channel.
    channel: int | None = None
    sensor: str | None = None
    correction: str | None = None
    reference_cal_factor: float | None = None
    own_attenuator: bool | None = None


class Mend(TypedDict):
    """One key that a resume changed."""

    key: str  # such as bench.paths[0].gain
    old: str | float | dict[str, str | float] | None  # a mapping is a `serial_port`
    new: str | float | dict[str, str | float] | None


@_stored_as("mended")
class BenchMended(Event):
    """A resume changed how the instruments are reached or driven."""

    changes: list[Mend]


@_stored_as("mated")
class Mated(Event):
    """A sensor was connected to a port."""

    sensor: str
    port: str
    path: str


@_stored_as("zero")
class Zeroed(Event):
    """A sensor was zeroed."""

    sensor: str


@_stored_as("noise")
class NoiseRead(Event):
    """A sensor's readings with RF off, just after its zero."""

    sensor: str
    averages: list[int]  # of each reading
    watts: list[float]


@_stored_as("path")
class PathCabled(Event):
    """The operator has set a path up."""

    path: str


@_stored_as("reference_calibration")
class CalibratedOnReference(Event):
    """A sensor was calibrated on its meter's 50 MHz reference."""

    sensor: str
    factor: float
    serial: str | None = None  # which standard it was


# Clauses 4 to 7.2.


@_stored_as("standards")
class StandardsJudged(Event):
    """Clause 4 was judged."""


@_stored_as("certificate_compared")
class CertificateCompared(Event):
    """A standard's certificate is new, or its table was mended. It was set beside that of an earlier run."""

    serial: str
    number: str
    earlier_number: str
    run: str
    factors: list[list[float]]  # of a new one: each a frequency, the earlier K and U, and the new K and U
    differences: list[str]  # of a mended one
    wrong_runs: list[str]
    reason: str | None = None
    stated_drift: float | None = None


@_stored_as("answer")
class Answered(Event):
    """A question was answered, by a person, the job or an instrument."""

    question: str
    moment: Moment
    value: float | bool
    source: str


@_stored_as("answer_withdrawn")
class AnswerWithdrawn(Event):
    """The operator took an answer back, when asked to confirm it or at the next question."""

    question: str
    moment: Moment
    value: float | bool
    answer: int | None = None  # the event that no longer counts, if it had been accepted


@_stored_as("steady")
class FoundSteady(Event):
    """The DUT's trial readings of clause 7.2 were steady."""

    scatter: float


# Measurements. Later events say which of them count, by their numbers.


@_stored_as("reading")
class PowerRead(Event):
    """One raw power reading was taken."""

    sensor: str
    frequency_hz: float
    generator_dbm: float
    watts: float
    resolution_w: float | None = None
    averages: int | None = None
    # Of a thermistor bridge.
    volts: dict[str, float] | None = None
    ohms: float | None = None


@_stored_as("zero_drift")
class ZeroDrifted(Event):
    """A thermistor bridge was read with RF off against its last zero, and then zeroed again."""

    sensor: str
    watts: float
    volts: dict[str, float]


@_stored_as("reflection")
class ReflectionSwept(Event):
    """The VNA made one sweep."""

    frequencies_hz: list[float]
    real: list[float]
    imaginary: list[float]
    interpolated_hz: list[float] | None = None  # where the VNA's correction lies between calibrated points


@_stored_as("recorded")
class RecordedTaken(Event):
    """A table of recorded data was taken in."""

    what: Literal["readings", "reflection"]


@_stored_as("connection")
class ConnectionBegun(Event):
    """A connection began on a path."""

    path: str
    number: int


@_stored_as("point")
class PointMeasured(Event):
    """These readings of one sensor count for one point."""

    sensor: str
    frequency_hz: float
    level_w: float
    readings: list[list[int]]  # each the sensor's reading, then the monitor's if there is one
    noise: float | None = None  # the relative standard uncertainty that noise and the zero give the point's result


@_stored_as("revisit")
class Revisited(Event):
    """The DUT, read again just as in clause 7.2, one connection later. The two differ by the source's drift."""

    before: list[int]
    after: list[int]


@_stored_as("connection_finished")
class ConnectionFinished(Event):
    """The last connection that began is complete."""


@_stored_as("reflection_finished")
class ReflectionFinished(Event):
    """These sweeps of the VNA count."""

    sweeps: list[int]


# What went wrong.


@_stored_as("superseded")
class Superseded(Event):
    """These readings no longer count."""

    readings: list[int]
    reason: str
    connection: int | None = None  # the event that began it, if a whole connection is dropped
    standard_at_fault: bool | None = None  # then its readings say nothing of the source either
    outvoted: bool | None = None  # by later matings, though nothing proves it wrong


@dataclass(frozen=True, kw_only=True, eq=False)
class _WithWords(Event):
    vi: str
    en: str

    @property
    def words(self) -> Words:
        return Words(self.vi, self.en)


@_stored_as("doubt")
class Doubted(_WithWords):
    """A measurement was in doubt, and was or was not repeated."""

    measured_again: bool


@_stored_as("link_lost")
class LinkDropped(Event):
    """The link to an instrument was lost."""

    message: str


@_stored_as("stop")
class Stopped(_WithWords):
    """The sitting stopped, for this reason."""


# The end of the procedure.


@_stored_as("own_test")
class OwnTestRun(Event):
    """A test that the lab added passed or failed."""

    test: str
    passed: bool


@_stored_as("previous")
class PreviousRunFound(Event):
    """These are the factors of the sensor's last calibration, for comparison."""

    run: str
    number: str
    date: str
    cal_factors: list[list[float]]  # each a frequency, a level, K and U


@_stored_as("cross_check")
class CrossChecked(Event):
    """A Monte Carlo interval of K was computed."""

    frequency_hz: float
    level_w: float
    seed: int
    draws: int
    interval: list[float]


@_stored_as("conclusion")
class Concluded(Event):
    """The run reached clause 9."""


# Paperwork on a sealed run.


class Change(TypedDict):
    """One field that an amendment changed."""

    field: str
    old: str | None
    new: str


@_stored_as("amend")
class Amended(Event):
    """Someone corrected administrative fields."""

    by: str
    reason: str
    changes: list[Change]


class Signatory(TypedDict):
    """Who signed a certificate, as the certificate of their key says."""

    name: str
    issuer: str
    sha256: str


@_stored_as("issue")
class Issued(Event):
    """A certificate was issued."""

    number: str
    approver: str
    replaces: str | None
    papers: dict[str, str] | None = None  # the hash of each, by its name; format 1 has none
    reason: str | None = None  # the approver's, for an implausible K or levels that disagree
    title: str | None = None  # the approver's
    stamp: str | None = None
    signer: Signatory | None = None
    registered: bool | None = None  # older releases kept no register


@_stored_as("review")
class Reviewed(Event):
    """Someone reviewed the finished run."""

    by: str


@_stored_as("sign")
class Signed(Event):
    """The last certificate, which was issued unsigned, was signed."""

    number: str
    papers: dict[str, str]  # the hash of each, as they are now
    signer: Signatory


def issues_as_signed(events: list[Event]) -> list[Issued]:
    """Each certificate, with its papers and its signer as they are after any later signature."""
    later = {event.number: event for event in of_kind(events, Signed)}
    return [
        replace(issue, papers=signed.papers, signer=signed.signer) if (signed := later.get(issue.number)) else issue
        for issue in of_kind(events, Issued)
    ]


@_stored_as("withdraw")
class Withdrawn(Event):
    """A certificate was withdrawn."""

    number: str
    by: str
    reason: str
    on: str  # the day; a restored folder learns of it later


@_stored_as("replaced")
class Replaced(Event):
    """Another run's certificate replaced one of this run's."""

    number: str
    successor: str


@_stored_as("rebuild")
class Rebuilt(Event):
    """The derived files were made again."""

    by: str  # the account and the PC
    set_aside: dict[str, str]  # the hash of each changed or added file, by the name that it had
    missing: list[str]


MEASURING = (PowerRead, ReflectionSwept, RecordedTaken)
PAPERWORK = (Reviewed, Signed, Amended, Issued, Withdrawn, Replaced, Rebuilt)


def fingerprint(events: list[Event]) -> str:
    """Stands for the inputs and every measurement. Paperwork leaves it as it is."""
    return next(event.hash for event in reversed(events) if not isinstance(event, PAPERWORK))


def grouped(fingerprint: str) -> str:
    return "-".join(fingerprint[start : start + 8] for start in range(0, len(fingerprint), 8))


def standing_answers(events: list[Event]) -> list[Answered]:
    """Those that were not taken back."""
    withdrawn = {event.answer for event in of_kind(events, AnswerWithdrawn)}
    return [event for event in of_kind(events, Answered) if event.n not in withdrawn]
