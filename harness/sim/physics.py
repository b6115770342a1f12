"""Waves in the bench, found by solving the whole network. No closed form of the method is used."""

import cmath
import math
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from harness.sim.spec import PathSpec, Trace

Matrix = NDArray[np.complex128]

# A coupler's equivalent source match must not depend on this, which the solver does not know.
_AMPLIFIER_MATCH = cmath.rect(0.1, 0.7)
_MONITOR_MATCH = cmath.rect(0.04, -1.1)


class Powers(NamedTuple):
    """Incident watts for each watt that a matched load at the test port would get."""

    port: float
    sensor: float
    monitor: float
    matched: float = 1.0


def matrix(terms: dict[int, Trace], frequency: float, hidden_phase: float) -> Matrix:
    ports = range(1, max(terms) // 10 + 1)
    return np.array([[terms[10 * to + start].at(frequency, hidden_phase) for start in ports] for to in ports])


def _feed(path: PathSpec, frequency: float, hidden_phase: float) -> Matrix:
    """The network from the generator (1) to the test port (2) and the monitor (3)."""
    if 31 in path.source:
        return matrix(path.source, frequency, hidden_phase)
    match = path.source[22].at(frequency, hidden_phase)
    side = 10 ** (path.coupling_db / 20) * 0.97 if path.monitor else 0.0
    return np.array([[0, 0, 0], [1, match, 0], [side, 0, 0]], dtype=np.complex128)


def solve(path: PathSpec, frequency: float, hidden_phase: float, load: complex, pad: Matrix | None) -> Powers:
    """b = S·a and a = C·b + source, where C joins ports to each other and to their terminations."""
    feed = _feed(path, frequency, hidden_phase)
    s = np.zeros((5, 5), dtype=np.complex128)
    s[:3, :3] = feed
    s[3:, 3:] = [[0, 1], [1, 0]] if pad is None else pad
    joints = np.diag(np.array([_AMPLIFIER_MATCH, 0, _MONITOR_MATCH, 0, load], dtype=np.complex128))
    joints[1, 3] = joints[3, 1] = 1
    source = np.array([1 / abs(feed[1, 0]), 0, 0, 0, 0])
    leaving = np.abs(np.linalg.solve(np.eye(5) - s @ joints, s @ source)) ** 2
    return Powers(float(leaving[1]), float(leaving[4]), float(leaving[2]))


def loss_db(frequency: float) -> float:
    """Below the path's highest gain: a cable's skin effect, and a ripple."""
    gigahertz = frequency / 1e9
    return 0.25 + 0.6 * math.sqrt(gigahertz) + 0.1 * math.sin(gigahertz * 4)


def compressed(watts: float) -> float:
    """An amplifier that saturates at 100 W."""
    return watts / math.hypot(1, watts / 100)


def expanded(watts: float, expansion_db: float) -> float:
    """An amplifier whose gain is whole at tens of watts, and lower at small signals."""
    return watts * math.pow(10, -expansion_db / (1 + watts) / 10)


def out_of_band_db(frequency: float, band: tuple[float, float]) -> float:
    """The gain that an amplifier lacks: 30 dB for each octave beyond its band, and 60 dB at most."""
    return min(30 * math.log2(max(band[0] / frequency, frequency / band[1], 1)), 60)


def attenuator_error_db(dbm: float, step_db: float, switch_dbm: float) -> float:
    return step_db * (math.floor((dbm - switch_dbm) / 5) % 2 == 0)


def noise_multiplier(averages: int) -> float:
    """Against 16 averages, by the E4419B User's Guide, table 5-2."""
    multipliers = (5.5, 3.89, 2.75, 1.94, 1, 0.85, 0.61, 0.49, 0.34, 0.24, 0.17)
    return multipliers[min(max(round(math.log2(averages)), 0), 10)]


def stepped(watts: float, step_db: float) -> float:
    """A reply in steps of a dB. It cannot be negative."""
    if not step_db:
        return watts
    return math.pow(10, round(10 * math.log10(watts) / step_db) * step_db / 10) if watts > 0 else 0.0


def bent(watts: float, non_linearity: float) -> float:
    """A sensor's response over a linear one's. It departs between 1 mW and 30 mW."""
    share = math.log(max(watts, 1e-3) / 1e-3) / math.log(30)
    return 1 + non_linearity * min(share, 1)


def heated(transmission: float, watts: float, coefficient: float) -> float:
    """A warm pad's transmission over a cold one's."""
    return math.pow(transmission, -coefficient * watts)
