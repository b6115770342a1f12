"""8.2: from raw readings to the power ratio R."""

import math
from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from harness.metrology.budget import EXPONENTS, Line, Source, rectangular
from harness.metrology.phasor import Floats

_APART = 3  # times the spread within a camp
_MATING_SCATTER = 0.002  # relative; a few matings may agree more closely by chance


class Reading(NamedTuple):
    """One reading of a sensor and of its monitor, in watts. Only a hand-read or a coarse meter has a resolution."""

    power: float
    monitor: float | None = None
    resolution: float = 0.0
    monitor_resolution: float = 0.0

    @property
    def normalised(self) -> float:
        return self.power if self.monitor is None else self.power / self.monitor


class Connection(NamedTuple):
    """One point's readings from one mating of the standard and one of the DUT."""

    number: int
    standard: Sequence[Reading]
    dut: Sequence[Reading]
    drift: float = 0.0  # the source's relative change from the standard's readings to the DUT's
    noise: float = 0.0  # the relative standard uncertainty that the sensors' noise and zeros give the mean ratio
    outvoted: float = 0.0  # the relative distance to a connection that was dropped, and may have been the true one
    same_reference: bool = False  # a saved table says that both sensors were calibrated on one meter's reference


def mean_normalised(readings: Sequence[Reading]) -> float:
    return math.fsum(reading.normalised for reading in readings) / len(readings)


def connection_ratio(connection: Connection) -> float:
    return mean_normalised(connection.dut) / mean_normalised(connection.standard)


def power_ratios(connections: Sequence[Connection]) -> Floats:
    """Paired readings for one connection; else one ratio each, as its readings share a mating error."""
    if len(connections) == 1:
        pairs = zip(connections[0].dut, connections[0].standard, strict=True)
        return np.array([dut.normalised / standard.normalised / (1 + connections[0].drift) for dut, standard in pairs])
    return np.array([connection_ratio(c) / (1 + c.drift) for c in connections])


def drift_lines(connections: Sequence[Connection]) -> list[Line]:
    """The true change lies between none and twice the one that was corrected for."""
    half_width = max(abs(each.drift) for each in connections)
    return [rectangular(Source.SOURCE_DRIFT, half_width, exponent=-1)] if half_width else []


def outvoted_lines(connections: Sequence[Connection]) -> list[Line]:
    half_width = max(each.outvoted for each in connections)
    return [rectangular(Source.OUTVOTED, half_width)] if half_width else []


def farther_camp(connections: Sequence[Connection]) -> float:
    """If the ratios fall into two camps, the relative distance from their mean to the farther one; else 0."""
    ratios = np.sort(power_ratios(connections))
    split = int(np.argmax(np.diff(ratios))) + 1
    camps, mean = (ratios[:split], ratios[split:]), float(ratios.mean())
    noise = noise_of(connections) * math.sqrt(len(connections))
    within = max(*(np.ptp(camp) / mean for camp in camps), noise, _MATING_SCATTER)
    is_split = (camps[1][0] - camps[0][-1]) / mean > _APART * within
    return max(abs(float(camp.mean()) / mean - 1) for camp in camps) if is_split else 0.0


def noise_of(connections: Sequence[Connection]) -> float:
    return math.hypot(*(each.noise for each in connections)) / math.sqrt(len(connections))


def noise_lines(noise: float, scatter: Line, stated: Sequence[Line] = ()) -> list[Line]:
    """What the scatter and the stated zeros lack. Two or three ratios can agree by chance, however noisy they are."""
    if not noise:
        return []
    counted = math.hypot(scatter.uncertainty, *(line.uncertainty for line in stated if line.source is Source.ZERO))
    return [Line(Source.NOISE, math.sqrt(noise**2 - counted**2))] if noise > counted else []


def zero_line(half_width: float, readings: Sequence[Reading], sensor: str) -> Line:
    """`half_width` is in watts, as the meter shows them."""
    mean = math.fsum(reading.power for reading in readings) / len(readings)
    return rectangular(Source.ZERO, half_width / mean, EXPONENTS[sensor], sensor)


def mean_and_deviation(values: Floats) -> tuple[float, float]:
    """The mean, and equation 5's s (0 for one value)."""
    mean = float(values.sum()) / len(values)
    residuals = values - mean
    return mean, math.sqrt(float(residuals @ residuals) / max(len(values) - 1, 1))


def mean_ratio(ratios: Floats) -> tuple[float, Line]:
    """R, and equation 4 as the relative deviation of that mean."""
    n = len(ratios)
    if n < 2:
        raise ValueError("at least two ratios are needed")
    mean, deviation = mean_and_deviation(ratios)
    return mean, Line(Source.RATIO, deviation / math.sqrt(n) / mean, degrees_of_freedom=n - 1)


def resolution_lines(connections: Sequence[Connection]) -> list[Line]:
    """Half a digit for each hand-read meter. The finest digit counts, as people drop trailing zeros."""
    standard = [reading for each in connections for reading in each.standard]
    dut = [reading for each in connections for reading in each.dut]
    digits = (
        ("standard", -1, [r.resolution / r.power for r in standard if r.resolution]),
        ("dut", 1, [r.resolution / r.power for r in dut if r.resolution]),
        ("standard_monitor", 1, [r.monitor_resolution / r.monitor for r in standard if r.monitor]),
        ("dut_monitor", -1, [r.monitor_resolution / r.monitor for r in dut if r.monitor]),
    )
    return [
        rectangular(Source.RESOLUTION, min(relative) / 2, exponent, name)
        for name, exponent, relative in digits
        if relative and all(relative)
    ]
