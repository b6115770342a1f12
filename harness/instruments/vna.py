"""What the VNA drivers share. None of them resets, since that destroys the user's calibration."""

import math
from abc import ABC, abstractmethod
from collections.abc import Sequence
from contextlib import suppress
from typing import ClassVar

from harness.errors import WrongSetup
from harness.instruments.scpi import InstrumentError, Scpi
from harness.words import hertz, listing, words

_SEGMENTS_A_SWEEP = 200


class ScpiVna(Scpi, ABC):
    stimulus_query: ClassVar[str]
    data_query: ClassVar[str]
    free_run: ClassVar[tuple[str, ...]]

    @abstractmethod
    def select_s11(self) -> None:
        """Also ASCII data and single sweeps."""

    @abstractmethod
    def load_segments(self, frequencies: Sequence[float]) -> None: ...

    @abstractmethod
    def correction(self) -> tuple[bool, str]:
        """Whether S11 is corrected, and the instrument's own word for it."""

    @abstractmethod
    def trigger(self, timeout: float) -> None: ...

    def configure(self, frequencies: Sequence[float], dbm: float, if_bandwidth: float) -> str:
        self.clear()
        self.set("SOUR1:POW", f"{dbm:.2f}", tolerance=0.06)
        self.select_s11()
        self.send(f"SENS1:BAND {if_bandwidth:.6g}")
        self.set_if_present("SENS1:AVER", "OFF")  # it would mix in sweeps of whatever was connected before
        self.try_send("OUTP 1")
        self._sweep_time = self.link.timeout + 4 * min(len(frequencies), _SEGMENTS_A_SWEEP) / if_bandwidth
        self._batches = [
            list(frequencies[start : start + _SEGMENTS_A_SWEEP])
            for start in range(0, len(frequencies), _SEGMENTS_A_SWEEP)
        ]
        states = []
        for batch in self._batches:
            self._load(batch)
            states.append(self._demand_correction())
        return "; ".join(dict.fromkeys(states))

    def sweep(self) -> list[complex]:
        values: list[complex] = []
        for batch in self._batches:
            if len(self._batches) > 1:
                self._load(batch)
            self.trigger(self._sweep_time)
            parts = self.numbers(self.data_query, self._sweep_time)
            stimulus = self.numbers(self.stimulus_query)
            self._demand_correction()
            self.stop_on(self.errors())
            if len(parts) != 2 * len(stimulus):
                raise self.fault(words("số liệu không khớp với số điểm", "the data do not match the points"))
            values += [complex(parts[2 * row], parts[2 * row + 1]) for row in self._rows(batch, stimulus)]
        return values

    def release(self) -> None:
        for command in self.free_run:
            self.try_send(command)

    def _load(self, batch: list[float]) -> None:
        try:
            self.load_segments(batch)
        except InstrumentError as error:
            if "-222" in str(error):
                raise self._out_of_reach(sorted({batch[0], batch[-1]})) from error
            raise
        with suppress(InstrumentError):
            self.set("SENS1:SWE:TYPE", "SEGM")  # if it is refused, the stimulus will show it
        self._rows(batch, self.numbers(self.stimulus_query))

    def _rows(self, batch: list[float], stimulus: list[float]) -> list[int]:
        """A VNA clamps a frequency that it cannot reach, often with no error."""
        rows = [
            next((i for i, got in enumerate(stimulus) if math.isclose(got, f, rel_tol=1e-8, abs_tol=1)), -1)
            for f in batch
        ]
        if missed := [frequency for frequency, row in zip(batch, rows, strict=True) if row < 0]:
            raise self._out_of_reach(missed)
        return rows

    def _out_of_reach(self, frequencies: list[float]) -> WrongSetup:
        return WrongSetup(
            words(
                "{name} ({model}) không đạt được tần số của kế hoạch: {values}. Hãy sửa kế hoạch hoặc đổi VNA.",
                "{name} ({model}) cannot reach a planned frequency: {values}. Mend the plan, or use another VNA.",
                name=self.link.name,
                model=self.model,
                values=listing([hertz(frequency) for frequency in frequencies]),
            )
        )

    def _demand_correction(self) -> str:
        corrected, state = self.correction()
        if not corrected:
            raise WrongSetup(
                words(
                    "{name} không có hiệu chỉnh tại các tần số của kế hoạch ({state}). "
                    "Hãy hiệu chuẩn cổng 1 trên toàn dải đó.",
                    "{name} has no correction at the planned frequencies ({state}). "
                    "Calibrate port 1 over their whole span.",
                    name=self.link.name,
                    state=state,
                )
            )
        return state
