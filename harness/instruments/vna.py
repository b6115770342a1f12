"""What the VNA drivers share. None of them resets, since that destroys the user's calibration.

The output is on only during a sweep, so it is off whenever a sensor is mated.
"""

import math
from abc import ABC, abstractmethod
from collections.abc import Iterator, Mapping, Sequence
from contextlib import suppress
from typing import ClassVar, NamedTuple

from harness.errors import BenchFault
from harness.instruments import vna_messages as messages
from harness.instruments.link import Link
from harness.instruments.scpi import OUT_OF_RANGE, InstrumentError, Scpi, agree
from harness.instruments.stimulus import Segment, absent, as_segments, outside, row_of, same
from harness.words import Words, figure, hertz, joined, words

_SEGMENTS_A_SWEEP = 200
_LONGEST_KEPT_SWEEP = 1601  # points
_POWER, _BANDWIDTH, _TYPE, _OUTPUT = "SOUR1:POW", "SENS1:BAND", "SENS1:SWE:TYPE", "OUTP"
_CORRECTION, _AVERAGING = "SENS1:CORR:STAT", "SENS1:AVER"
POWER_RANGE = "SOUR1:POW:ATT"
SEGMENT_POWER = "SENS1:SEGM:POW:CONT"


class Correction(NamedTuple):
    """The state of a VNA's error correction."""

    on: bool
    state: str  # the instrument's own word
    interpolated: bool = False


class Method(NamedTuple):
    """The kind of calibration that a VNA reports."""

    name: str = ""
    is_full: bool | None = None  # a full one-port or better on port 1; None if the VNA does not show it


def unquoted(reply: str | None) -> str:
    return (reply or "").strip("\"' ")


def is_on(reply: str | None) -> bool:
    return reply is not None and agree("ON", reply, 0)


class ScpiVna(Scpi, ABC):
    """A VNA that takes SCPI. Its settings are borrowed, and put back."""

    stimulus_query: str
    data_query: ClassVar[str]
    format_header: ClassVar[str] = "FORM"
    grid_query: ClassVar[str | None] = None  # for the calibrated frequencies
    name_query: ClassVar[str | None] = None
    alterations: Mapping[str, Words] = {}  # each query must answer 0
    must_answer: ClassVar[tuple[str, ...]] = ()  # those of them that a source confirms for every model
    # The driver's own settings, in the order of handing back, each with its value if the VNA will not tell.
    borrowed: ClassVar[dict[str, str | None]] = {}

    def __init__(self, link: Link) -> None:
        super().__init__(link)
        self.interpolated: list[float] = []  # the configured frequencies that lie between calibrated ones
        self.harmless_dbm = math.inf  # above it, the output is not switched back on: a sensor may be on the port
        self._forget()

    def _forget(self) -> None:
        self.found: dict[str, str | None] = {}  # each setting before our first change
        self._found_stimulus: list[float] = []
        self._found_table: str | None = None
        self._seen: list[list[float]] = []  # sweeps that someone else set
        self._loaded: list[list[float]] = []  # sweeps that we set
        self._unchecked: list[Words] = []

    @abstractmethod
    def select_s11(self) -> None:
        """Also ASCII data and single sweeps."""

    @abstractmethod
    def load_segments(self, segments: Sequence[Segment]) -> None: ...

    @abstractmethod
    def correction(self) -> Correction: ...

    @abstractmethod
    def method(self) -> Method: ...

    @abstractmethod
    def trigger(self, timeout: float) -> None: ...

    def segment_table(self) -> str | None:
        """The command that would put the whole table back."""
        return None

    def choose_power_range(self, dbm: float) -> None:
        """For a VNA that does not do so itself. It notes `POWER_RANGE` in `found` before it changes that."""

    def data(self, timeout: float) -> list[float]:
        """The real and the imaginary part at each point."""
        return self.numbers(self.data_query, timeout)

    def drop_trace(self) -> None:
        """Removes a trace that `select_s11` added."""

    def configure(self, frequencies: Sequence[float], dbm: float, if_bandwidth: float) -> str:
        self._take_over()
        grids = self._calibrated_grids()
        for grid in grids:
            if beyond := outside(frequencies, grid):
                raise messages.beyond_the_span(self.link.name, beyond, grid)
        self._refuse_alterations()
        self._set_channel(dbm, if_bandwidth)
        self.set_if_present(_AVERAGING, "OFF")  # it would mix in sweeps of whatever was connected before
        self._batches = [
            list(frequencies[start : start + _SEGMENTS_A_SWEEP])
            for start in range(0, len(frequencies), _SEGMENTS_A_SWEEP)
        ]
        between = {f for grid in grids for f in absent(frequencies, grid)}
        states = []
        for batch in self._batches:
            self._load(batch)
            correction = self._demand_correction()
            states.append(correction.state)
            if correction.interpolated and not grids:
                between.update(batch)
        self.interpolated = sorted(between)
        states += [self._demand_full_method(), unquoted(self.name_query and self.try_ask(self.name_query))]
        if unchecked := list(dict.fromkeys(self._unchecked)):
            states.append(str(words("chưa kiểm tra được: {x}", "not checked: {x}", x=joined(unchecked, "; "))))
        return "; ".join(dict.fromkeys(filter(None, states)))

    def sweep(self) -> list[complex]:
        try:
            self._switch_output("1")
            values = [value for batch in self._batches for value in self._sweep(batch)]
        except BaseException:
            with suppress(BenchFault):  # the first trouble is the one to report
                self.link.write(f"{_OUTPUT} 0")
            raise
        self._switch_output("0")
        self._refuse_alterations()  # someone may have been at the front panel meanwhile
        self._demand_full_method()
        return values

    def prepare(self, frequencies: Sequence[float], dbm: float, if_bandwidth: float) -> list[float]:
        """Leaves the plan loaded and the output on, to be calibrated. Returns the points that it loaded."""
        count = min(len(frequencies), _SEGMENTS_A_SWEEP)
        points = [frequencies[n * (len(frequencies) - 1) // max(count - 1, 1)] for n in range(count)]
        self._take_over()
        self._set_channel(dbm, if_bandwidth)
        self._load(points, exactly=True)
        if not self.grid_query and not same(points, self._found_stimulus):
            self.set(_CORRECTION, "OFF")  # or a run would take the old calibration for one made on these points
        for header in (_TYPE, POWER_RANGE, _POWER, _BANDWIDTH, _CORRECTION, SEGMENT_POWER):
            self.found.pop(header, None)
        self._loaded, self.found[_OUTPUT] = [], "1"
        self.release()
        return points

    @property
    def stays_off(self) -> bool:
        """Whether `release` will leave off an output that was found on."""
        power = self.found.get(_POWER)
        return is_on(self.found.get(_OUTPUT)) and power is not None and self.parse(power) > self.harmless_dbm

    def release(self) -> None:
        """Puts back what was found, the output last. After a lost link it may be called again."""
        if not self.found:
            return
        self.clear()
        self.try_send(f"{_OUTPUT} 0")
        refused = self._put_back(POWER_RANGE, _POWER, _BANDWIDTH, _AVERAGING)
        if self._loaded and not self._put_sweep_back():
            refused.append(_TYPE)
        if is_on(self.found.get(_CORRECTION)) and self._loaded and not is_on(self.try_ask(f"{_CORRECTION}?")):
            refused += self._put_back(_CORRECTION)  # a PNA switches it off with the sweep type
        if self._loaded and agree("SEGM", self.found.get(_TYPE) or "SEGM", 0):
            self.found[SEGMENT_POWER] = None  # the segments' own levels went with their table, so none may be used
        self._loaded = []  # a second call could not read the sweep without our trace
        self.drop_trace()
        refused += self._put_back(*self.borrowed, self.format_header)
        if not self.stays_off:
            refused += self._put_back(_OUTPUT)
        self._forget()
        if refused:
            raise self.fault(words("không đặt lại được {x}", "would not take back {x}", x=", ".join(refused)))

    def _take_over(self) -> None:
        """Notes what will change, before it does."""
        self.clear()
        if not self.found:
            shared = (_OUTPUT, _POWER, _BANDWIDTH, _TYPE, _AVERAGING, _CORRECTION, self.format_header)
            self.found = {h: self.try_ask(f"{h}?") or self.borrowed.get(h) for h in (*shared, *self.borrowed)}
        self._unchecked = []
        self._switch_output("0")
        self.select_s11()
        stimulus = self.numbers(self.stimulus_query)
        if not self._found_stimulus:
            self._found_table, self._found_stimulus = self.segment_table(), stimulus
        distinct = sorted(set(stimulus))
        if not any(same(distinct, known) for known in (*self._seen, *self._loaded)):
            self._seen.append(distinct)

    def _switch_output(self, state: str) -> None:
        taken = self.try_send(f"{_OUTPUT} {state}")
        reply = self.try_ask(f"{_OUTPUT}?")
        self.confirm(_OUTPUT, state, reply)
        if reply is None and not taken:
            self._unchecked.append(messages.OUTPUT)

    def _calibrated_grids(self) -> list[list[float]]:
        """The plan must lie within each. Where the VNA has no query, every sweep that a person set may be the one."""
        if not self.grid_query:
            self._unchecked.append(messages.GRID_ASSUMED)
            return self._seen
        with suppress(InstrumentError):  # as with no calibration, which the state of the correction will show
            if reply := self.try_ask(self.grid_query):
                return [[self.parse(field) for field in reply.split(",")]]
        self._unchecked.append(messages.GRID)
        return []

    def _refuse_alterations(self) -> None:
        for query, what in self.alterations.items():
            reply = self.ask(query) if query in self.must_answer else self.try_ask(query)
            if reply is None:
                self._unchecked.append(what)
            elif not agree("OFF", reply, 0):
                raise messages.altered(self.link.name, what, query, reply)

    def _set_channel(self, dbm: float, if_bandwidth: float) -> None:
        self._dbm, self._if_bandwidth = dbm, if_bandwidth
        self.choose_power_range(dbm)
        self.set(_POWER, f"{dbm:.2f}", tolerance=0.06)
        self.send(f"{_BANDWIDTH} {if_bandwidth:.6g}")

    def _load(self, batch: list[float], exactly: bool = False) -> None:
        """A sweep that holds the points already is left alone, as any change may void the calibration."""
        stimulus = self.numbers(self.stimulus_query)
        if not self._serves(batch, stimulus) or (exactly and not same(batch, stimulus)):
            self._loaded.append(sorted(batch))
            try:
                self.load_segments([(f, f, 1) for f in batch])
            except InstrumentError as error:
                if OUT_OF_RANGE in error.codes:
                    raise messages.out_of_reach(self.link.name, self.model, sorted({batch[0], batch[-1]})) from error
                raise
            with suppress(InstrumentError):
                self.set(_TYPE, "SEGM")  # if it is refused, the stimulus will show it
            stimulus = self.numbers(self.stimulus_query)
        if SEGMENT_POWER in self.borrowed:
            self.set_if_present(SEGMENT_POWER, "OFF")
        self._rows(batch, stimulus)
        self._sweep_time = self.link.timeout + 4 * len(stimulus) / self._if_bandwidth

    def _serves(self, batch: list[float], stimulus: list[float]) -> bool:
        # Segments may carry levels of their own, unless the VNA has a switch against that.
        safe = ("LIN", "LOG", "SEGM") if SEGMENT_POWER in self.borrowed else ("LIN", "LOG")
        if len(stimulus) > _LONGEST_KEPT_SWEEP or absent(batch, stimulus):
            return False
        return unquoted(self.try_ask(f"{_TYPE}?")).upper().startswith(safe)

    def _sweep(self, batch: list[float]) -> list[complex]:
        if len(self._batches) > 1:
            self._load(batch)
        self.trigger(self._sweep_time)
        parts = self.data(self._sweep_time)
        stimulus = self.numbers(self.stimulus_query)
        self._demand_correction()
        self.stop_on(self.errors())
        if len(parts) != 2 * len(stimulus):
            raise self.fault(words("số liệu không khớp với số điểm", "the data do not match the points"))
        return [complex(parts[2 * row], parts[2 * row + 1]) for row in self._rows(batch, stimulus)]

    def _rows(self, batch: list[float], stimulus: list[float]) -> list[int]:
        """A VNA clamps a frequency that it cannot reach, often with no error."""
        if missed := absent(batch, stimulus):
            raise messages.out_of_reach(self.link.name, self.model, missed)
        return [row for f in batch if (row := row_of(f, stimulus)) is not None]

    def _demand_correction(self) -> Correction:
        correction = self.correction()
        if not correction.on:
            raise messages.uncorrected(self.link.name, correction.state, list(self._differences()))
        return correction

    def _demand_full_method(self) -> str:
        method = self.method()
        if method.is_full is None:
            self._unchecked.append(messages.METHOD)
        elif not method.is_full:
            raise messages.not_full(self.link.name, method.name)
        return method.name

    def _differences(self) -> Iterator[Words]:
        """Between the VNA as found and the plan. They explain nothing if it was found uncorrected."""
        kind, power, bandwidth = (self.found.get(header) for header in (_TYPE, _POWER, _BANDWIDTH))
        if not is_on(self.found.get(_CORRECTION) or "ON"):
            return
        if self._loaded and kind and not agree("SEGM", kind, 0):
            yield words("kiểu quét {a} → SEGM", "sweep type {a} → SEGM", a=kind)
        if self._loaded and not same(self._loaded[-1], self._found_stimulus):
            yield Words("các điểm tần số", "the frequency points")
        if power and abs(self.parse(power) - self._dbm) > 0.06:
            a, b = figure(self.parse(power), "dBm"), figure(self._dbm, "dBm")
            yield words("công suất {a} → {b}", "power {a} → {b}", a=a, b=b)
        if bandwidth and not math.isclose(self.parse(bandwidth), self._if_bandwidth):
            a, b = hertz(self.parse(bandwidth)), hertz(self._if_bandwidth)
            yield words("băng thông IF {a} → {b}", "IF bandwidth {a} → {b}", a=a, b=b)

    def _put_back(self, *headers: str) -> list[str]:
        """Returns those that were refused."""
        return [h for h in headers if (value := self.found.get(h)) and not self.try_send(f"{h} {value}")]

    def _put_sweep_back(self) -> bool:
        def is_back() -> bool:
            return same(self.numbers(self.stimulus_query), self._found_stimulus)

        with suppress(InstrumentError):
            if self._found_table:
                self.try_send(self._found_table)
            self.try_send(f"{_TYPE} {self.found.get(_TYPE) or 'LIN'}")
            if is_back():
                return True
            self.try_send(f"{_TYPE} SEGM")
            if not is_back():
                self.load_segments(as_segments(self._found_stimulus))
            return is_back()
        return False
