"""7.3.1: the standing wave ratio and its uncertainty."""

import math
from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from harness.metrology.budget import COVERAGE_FACTOR
from harness.metrology.phasor import Phasor
from harness.metrology.ratio import mean_and_deviation


class Reflection(NamedTuple):
    """Γ_DUT at one frequency."""

    mean: Phasor
    scatter: float = 0.0  # s/√n of the sweeps' magnitudes
    interpolated: bool = False


def mean_reflection(sweeps: Sequence[Phasor]) -> Reflection:
    """The complex mean, or the mean magnitude where a phase is unknown."""
    if len(sweeps) == 1:
        return Reflection(sweeps[0])
    magnitude, deviation = mean_and_deviation(np.array([sweep.magnitude for sweep in sweeps]))
    values = [sweep.value for sweep in sweeps if sweep.value is not None]
    mean = Phasor.of(sum(values) / len(values)) if len(values) == len(sweeps) else Phasor(magnitude)
    return Reflection(mean, deviation / math.sqrt(len(sweeps)))


def swr(rho: float) -> float:
    if not 0 <= rho < 1:
        raise ValueError(f"a reflection of {rho} is a measurement error")
    return (1 + rho) / (1 - rho)


def swr_uncertainty(reflection: Reflection, directivity: float, tracking: float, source_match: float) -> float:
    """U(SWR) for k = 2, from the VNA's residual errors, each U-shaped, and the scatter."""
    rho = reflection.mean.magnitude
    residual = (directivity**2 + (tracking * rho) ** 2 + (source_match * rho**2) ** 2) / 2
    return COVERAGE_FACTOR * 2 * math.sqrt(residual + reflection.scatter**2) / (1 - rho) ** 2
