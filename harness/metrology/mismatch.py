"""Waves between a source and a sensor: the factor M, a monitored source, and a pad."""

import math
from typing import NamedTuple

from harness.metrology.phasor import Phasor


def mismatch_factor(source: Phasor, load: Phasor) -> float:
    """|1 − Γ_G·Γ_X|², or 1 where a phase is unknown."""
    g, x = source.value, load.value
    return 1.0 if g is None or x is None else abs(1 - g * x) ** 2


def mismatch_uncertainty(source: Phasor, load: Phasor) -> float:
    """Equation 6."""
    return 2 * source.magnitude * load.magnitude / math.sqrt(2)


def equivalent_source_match(s22: Phasor, s21: Phasor, s32: Phasor, s31: Phasor) -> Phasor:
    """S22 − S21·S32/S31 (1 input, 2 test port, 3 monitor); its upper bound where a phase is unknown."""
    a, b, c, d = s22.value, s21.value, s32.value, s31.value
    if a is None or b is None or c is None or d is None:
        return Phasor(s22.magnitude + s21.magnitude * s32.magnitude / s31.magnitude)
    return Phasor.of(a - b * c / d)


class Pad(NamedTuple):
    """An attenuator or an adapter, with its port 2 at the sensor."""

    s11: Phasor
    s21: Phasor
    s12: Phasor
    s22: Phasor

    def transmission(self, sensor: Phasor) -> float:
        """K'/K."""
        return self.s21.magnitude**2 / mismatch_factor(self.s22, sensor)

    def reflection(self, sensor: Phasor) -> Phasor:
        """Γ'; its upper bound where a phase is unknown."""
        s11, s21, s12, s22, gamma = (term.value for term in (*self, sensor))
        if s11 is None or s21 is None or s12 is None or s22 is None or gamma is None:
            echo = self.s12.magnitude * self.s21.magnitude * sensor.magnitude
            return Phasor(self.s11.magnitude + echo / math.sqrt(mismatch_factor(self.s22, sensor)))
        return Phasor.of(s11 + s12 * s21 * gamma / (1 - s22 * gamma))
