"""What a simulated bench is built from: the figures that a lab would know about its own."""

import cmath
import math
from collections.abc import Sequence
from dataclasses import dataclass, field
from functools import cached_property
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray


@dataclass(frozen=True)
class Trace:
    """Magnitude and phase against frequency. The model invents the phases that are NaN."""

    frequencies: Sequence[float]
    magnitudes: Sequence[float]
    phases: Sequence[float]

    @cached_property
    def _unwrapped(self) -> NDArray[np.float64] | None:
        """Where every phase is known, they are the same at each call."""
        return None if np.isnan(self.phases).any() else np.unwrap(np.array(self.phases, dtype=np.float64))

    def at(self, frequency: float, hidden_phase: float = 0.0) -> complex:
        if (phases := self._unwrapped) is None:
            phases = np.unwrap(np.nan_to_num(self.phases, nan=hidden_phase + frequency * 1.3e-9))
        magnitude = np.interp(frequency, self.frequencies, self.magnitudes)
        return cmath.rect(float(magnitude), float(np.interp(frequency, self.frequencies, phases)))


class Certified(NamedTuple):
    """A standard's certificate; `uncertainty` is for k = 1."""

    k: Sequence[float]
    uncertainty: Sequence[float]
    reflection: Trace


class SensorSpec(NamedTuple):
    """A sensor, and the meter that reads it."""

    serial: str
    max_power: float
    instrument: str = ""  # empty where a person reads it
    channel: int = 1
    tuned: bool = False  # whether its certificate was made with the meter tuned to each frequency
    certificate: Certified | None = None
    attenuator_db: float = 0.0  # its own, which its meter does not know
    meter_accuracy: float = 0.0  # a half-width
    reference_uncertainty: float = 0.0  # relative, k = 1
    zero: float = 0.0  # a half-width, in watts as its meter shows them
    through_line: bool = False  # then it is an open line until its load is on
    band: tuple[float, float] = (0.0, math.inf)  # Hz
    ohms: float = 200.0  # of a thermistor mount
    bias: float = 0.03  # W, of the same
    second_dmm: str = ""  # on a 432A's V_COMP
    reference_factor: float = 1.0  # with which its certificate was made, so that its K holds this already


class PathSpec(NamedTuple):
    """A path from the generator to a test port."""

    name: str
    gain_db: float
    source: dict[int, Trace]  # 22 alone for a plain source; every term for a coupler
    standard: SensorSpec
    pad: dict[int, Trace] | None = None
    pad_uncertainty: float = 0.0  # relative, k = 1
    monitor: SensorSpec | None = None
    coupling_db: float = -30.0
    feedthrough: bool = False  # the standard stays in place, and `source` is its test port's match
    band: tuple[float, float] = (0.0, math.inf)  # Hz, of its amplifier
    max_drive_dbm: float = math.inf


class FaultSpec(NamedTuple):
    """A fault, and when it strikes."""

    kind: str
    step: int = 0  # the number of commands, to all instruments together, that pass before it strikes


class Habits(NamedTuple):
    """How the bench departs from an ideal one. Nobody tells the harness."""

    drift_db: float = 0.0  # of the source and the amplifier, at each mating on a test port
    creep_db: float = 0.0  # the same, at each reading
    lag: float = 0.0  # the share of a step that each reading still lacks
    non_linearity: float = 0.0  # of a sensor at 30 mW and above, against 1 mW and below
    pad_heating: float = 0.0  # dB/dB/W
    ageing: float = 0.0  # of the standard's factor, since its certificate
    lowest_dbm: float = -110.0  # of the generator
    dut_noise: float = 0.0  # W, as a data sheet gives it: two standard deviations, with 16 averages
    standard_noise: float = 0.0  # the same, of the standards and the monitors
    dut_floor: float = 0.0  # W, below which it reads 0
    reply_step_db: float = 0.0  # of every meter
    attenuator_step_db: float = 0.0  # the generator's level jumps by it wherever its attenuator switches
    attenuator_switch_dbm: float = 0.0  # one such place; the others lie 5 dB apart
    expansion_db: float = 0.0  # an amplifier has this much less gain at small signals
    warm_up_db: float = 0.0  # an amplifier's gain moves by it after RF goes on, and goes back when RF is off
    warm_up_readings: float = 20.0  # the time constant of that, in readings of four averages
    mount_drift: float = 0.0  # W of bias that a thermistor mount loses at each conversion of its DMM
    dut_attenuator_error_db: float = 0.0  # its true loss, less the nominal one


@dataclass(frozen=True)
class BenchSpec:
    """A whole simulated bench."""

    dut: SensorSpec
    paths: Sequence[PathSpec]
    instruments: dict[str, str]  # name: driver
    seed: int = 355
    sitting: int = 1  # a resumed run meets the same sensors, and new noise
    noise: float = 3e-4
    errors: bool = True
    sensor_type: str = "A"
    reading_time: float = 0.0
    adapter: dict[int, Trace] | None = None  # before the DUT
    adapter_uncertainty: float = 0.0  # relative, k = 1
    habits: Habits = field(default_factory=Habits)
    faults: Sequence[FaultSpec] = field(default_factory=tuple)
