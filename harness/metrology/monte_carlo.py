"""The cross-check of JCGM 101: each budget line drawn from its own distribution, through equation 1."""

import numpy as np

from harness.metrology.budget import DIVISORS, Distribution, Line
from harness.metrology.cal_factor import CalFactor
from harness.metrology.phasor import Floats

DRAWS = 1_000_000
_BATCH = 50_000  # keeps the working arrays in the processor's cache


def _relative_errors(line: Line, random: np.random.Generator, count: int) -> Floats:
    if line.distribution is Distribution.NORMAL:
        return random.normal(0, line.uncertainty, count)
    half_width = line.uncertainty * DIVISORS[line.distribution]
    if line.distribution is Distribution.RECTANGULAR:
        return random.uniform(-half_width, half_width, count)
    if line.distribution is Distribution.TRIANGULAR:
        return random.triangular(-half_width, 0, half_width, count)
    phases = random.random(count, dtype=np.float32) * np.float32(np.pi)  # a single-precision cosine is quicker
    return np.asarray(np.cos(phases), dtype=np.float64) * half_width


def coverage_interval(factor: CalFactor, seed: int, draws: int = DRAWS) -> tuple[float, float]:
    """The probabilistically symmetric 95 % interval of K."""
    random = np.random.default_rng(seed)
    values = np.full(draws, factor.k, dtype=np.float64)
    lines = [line for line in factor.lines if line.uncertainty]
    for start in range(0, draws, _BATCH):
        batch = values[start : start + _BATCH]
        for line in lines:
            apply = np.multiply if line.exponent > 0 else np.divide
            apply(batch, 1 + _relative_errors(line, random, len(batch)), out=batch)
    low, high = np.quantile(values, [0.025, 0.975], overwrite_input=True)
    return float(low), float(high)
