"""Budgets against GTC, which propagates through equation 1 itself."""

import cmath
import math
import random

import numpy as np
import pytest
import skrf
from GTC import dof, type_a, type_b, uncertainty, ureal, value

from harness.metrology.budget import Source, rectangular
from harness.metrology.cal_factor import Adapter, Comparison, cal_factor, relative_cal_factor
from harness.metrology.mismatch import Pad
from harness.metrology.phasor import Curve, Phasor
from harness.metrology.ratio import Connection, Reading
from harness.metrology.standard import CertifiedFactors
from harness.metrology.swr import mean_reflection, swr, swr_uncertainty
from tests.support import Lab


class Drawn:
    """One random point, as plain numbers."""

    def __init__(self, rng, connections, known_phase=True):
        self.k, self.u, self.coverage = rng.uniform(0.8, 1.05), rng.uniform(0.003, 0.03), rng.choice([2, 2.3])
        self.source, self.standard, self.dut = (cmath.rect(rng.uniform(0.01, 0.2), rng.uniform(-3, 3)) for _ in "gsd")
        self.known_phase = known_phase
        self.readings = [
            [(rng.gauss(1e-3, 2e-6), rng.gauss(0.9e-3, 2e-6)) for _ in range(4)] for _ in range(connections)
        ]

    def comparison(self):
        reflection = Curve(np.array([1e9]), np.array([abs(self.standard)]), np.array([cmath.phase(self.standard)]))
        standard = CertifiedFactors(np.array([self.k]), np.array([self.u]), reflection).at(1e9, self.coverage)
        connections = [
            Connection(n, [Reading(s) for s, _ in pairs], [Reading(d) for _, d in pairs])
            for n, pairs in enumerate(self.readings)
        ]
        source = Phasor.of(self.source) if self.known_phase else Phasor(abs(self.source))
        return Comparison(standard, source, Phasor.of(self.dut), connections)

    def ratios(self):
        if len(self.readings) == 1:
            return np.array([d / s for s, d in self.readings[0]])
        return np.array([sum(d for _, d in pairs) / sum(s for s, _ in pairs) for pairs in self.readings])

    def mismatch(self, gamma):
        m = abs(1 - self.source * gamma) ** 2 if self.known_phase else 1
        return ureal(m, m * type_b.arcsine(2 * abs(self.source) * abs(gamma)))

    def all_but_the_ratio(self):
        return ureal(self.k, self.u / self.coverage) * self.mismatch(self.dut) / self.mismatch(self.standard)


def assert_same(factor, expected):
    assert factor.k == pytest.approx(value(expected), rel=1e-10)
    assert factor.expanded_uncertainty == pytest.approx(2 * uncertainty(expected), rel=1e-9)
    assert factor.degrees_of_freedom == pytest.approx(dof(expected), rel=1e-6) or dof(expected) > 1e5


@pytest.mark.parametrize("seed", range(40))
def test_absolute_factor(seed):
    rng = random.Random(seed)
    point, half_width = Drawn(rng, connections=1 + seed % 4, known_phase=seed % 3 > 0), rng.uniform(0, 0.01)
    expected = point.all_but_the_ratio() * type_a.estimate(point.ratios()) * ureal(1, type_b.uniform(half_width))
    assert_same(cal_factor(point.comparison(), [rectangular(Source.EXTRA, half_width)]), expected)


@pytest.mark.parametrize("seed", range(20))
def test_relative_factor(seed):
    rng = random.Random(seed)
    point, reference = Drawn(rng, 3), Drawn(rng, 3)
    ratio = type_a.estimate(point.ratios() / reference.ratios())
    expected = point.all_but_the_ratio() / reference.all_but_the_ratio() * ratio
    assert_same(relative_cal_factor(point.comparison(), reference.comparison()), expected)


@pytest.mark.parametrize("seed", range(10))
def test_feedthrough_with_an_offset(seed):
    rng = random.Random(seed)
    point, offset = Drawn(rng, 3, known_phase=seed % 2), rng.uniform(1, 1000)
    expected = ureal(point.k, point.u / point.coverage) * point.mismatch(point.dut) * type_a.estimate(point.ratios())
    assert_same(cal_factor(point.comparison()._replace(feedthrough=True, offset=offset)), expected * offset)


def behind_an_adapter(rng, known_phase):
    """A comparison, the point's plain numbers, and GTC's K without the ratio."""
    point, u = Drawn(rng, 3), rng.uniform(0.001, 0.01)
    s11, s22 = (cmath.rect(rng.uniform(0.01, 0.08), rng.uniform(-3, 3)) for _ in "12")
    s21 = cmath.rect(rng.uniform(0.9, 0.99), rng.uniform(-3, 3))
    comparison = point.comparison()._replace(adapter=Adapter(Pad(*map(Phasor.of, (s11, s21, s21, s22))), u), offset=10)
    if known_phase:
        b1, b2 = np.linalg.solve([[1, -s21 * point.dut], [0, 1 - s22 * point.dut]], [s11, s21])
        at_port, passed = point.mismatch(complex(b1)), float(abs(b2) ** 2)
    else:
        comparison = comparison._replace(dut=Phasor(abs(point.dut)))
        at_port = ureal(1, type_b.arcsine(2 * abs(point.source) * (abs(s11) + abs(s21 * s21 * point.dut))))
        passed = abs(s21) ** 2 / ureal(1, type_b.arcsine(2 * abs(s22 * point.dut)))
    standard = ureal(point.k, point.u / point.coverage) / point.mismatch(point.standard)
    return comparison, point, 10 * standard * at_port / (passed * ureal(1, u / 2))


@pytest.mark.parametrize("known_phase", [True, False])
@pytest.mark.parametrize("seed", range(10))
def test_adapter_absolute_and_relative(seed, known_phase):
    rng = random.Random(seed)
    (one, point, k), (other, reference, k_reference) = (behind_an_adapter(rng, known_phase) for _ in "12")
    assert_same(cal_factor(one), k * type_a.estimate(point.ratios()))
    once = rng.uniform(0, 0.01)
    expected = k / k_reference * type_a.estimate(point.ratios() / reference.ratios()) * ureal(1, type_b.uniform(once))
    assert_same(relative_cal_factor(one, other, [rectangular(Source.LINEARITY, once)]), expected)


@pytest.mark.parametrize("seed", range(10))
def test_source_drift(seed):
    rng = random.Random(seed)
    point, drifts = Drawn(rng, 3), np.array([rng.uniform(-0.01, 0.02) for _ in range(3)])
    comparison = point.comparison()
    connections = [each._replace(drift=drift) for each, drift in zip(comparison.connections, drifts, strict=True)]
    ratio = type_a.estimate(point.ratios() / (1 + drifts)) / ureal(1, type_b.uniform(float(np.abs(drifts).max())))
    assert_same(cal_factor(comparison._replace(connections=connections)), point.all_but_the_ratio() * ratio)


@pytest.mark.parametrize("relative", [False, True])
@pytest.mark.parametrize("seed", range(3))
def test_linearity_drift_heating_and_cmc_as_a_job_states_them(tmp_path, seed, relative):
    rng, lab = random.Random(seed), Lab(tmp_path, "high-power")
    linearity, drift, heating, cmc = (rng.uniform(*r) for r in ((0, 0.02), (0, 0.01), (0, 2e-4), (0.02, 0.04)))
    before = lab.set(plan__reference_frequency="10 MHz" if relative else None).result()["cal_factors"]
    stated = {"linearity": f"{linearity * 100} %", "drift": f"{drift * 100} %"}
    stated["pad_power_coefficient"] = f"{heating:.15f} dB/dB/W"
    lab.set("bench.yaml", paths__1__cmc=f"{cmc * 100} %", **{f"paths__1__standard__{k}": v for k, v in stated.items()})
    pad = skrf.Network(str(lab.folder / "pad.s2p"))
    for old, new in zip(before, lab.result()["cal_factors"], strict=True):
        expected, floor = ureal(old["k"], old["expanded_uncertainty"] / 2), 0
        if old["level_w"] > 0.1 and old["expanded_uncertainty"]:
            loss = -pad.s_db[list(pad.f).index(old["frequency_hz"]), 1, 0]
            for half_width in (linearity, drift, 10 ** (heating * loss * old["level_w"] / 10) - 1):
                expected *= ureal(1, type_b.uniform(float(half_width)))
            floor = cmc * old["k"]
        computed = 2 * uncertainty(expected)
        assert (new["k"], new["computed_uncertainty"]) == pytest.approx((value(expected), computed), rel=1e-9)
        assert new["expanded_uncertainty"] == pytest.approx(max(computed, floor), rel=1e-9)
        assert new["raised_to_cmc"] == (floor > computed)


@pytest.mark.parametrize("seed", range(10))
def test_swr(seed):
    rng = random.Random(seed)
    sweeps = [cmath.rect(rng.gauss(0.2, 0.002), rng.gauss(1, 0.01)) for _ in range(4)]
    d, t, s = (rng.uniform(0.001, 0.02) for _ in "dts")
    mean = abs(sum(sweeps) / 4)
    residuals = sum(ureal(0, type_b.arcsine(each)) for each in (d, t * mean, s * mean**2))
    rho = ureal(mean, type_a.standard_uncertainty([abs(each) for each in sweeps])) + residuals
    expected = (1 + rho) / (1 - rho)
    reflection = mean_reflection([Phasor.of(each) for each in sweeps])
    assert swr(reflection.mean.magnitude) == pytest.approx(value(expected))
    assert swr_uncertainty(reflection, d, t, s) == pytest.approx(2 * uncertainty(expected))


def test_pad_against_a_solved_flow_graph():
    s11, s21, s12, s22, gamma = 0.03 + 0.02j, 0.03 - 0.01j, 0.031 - 0.01j, -0.1j, 0.08 + 0.05j
    b1, b2 = np.linalg.solve([[1, -s12 * gamma], [0, 1 - s22 * gamma]], [s11, s21])
    pad = Pad(*map(Phasor.of, (s11, s21, s12, s22)))
    assert pad.transmission(Phasor.of(gamma)) == pytest.approx(abs(b2) ** 2)
    assert pad.reflection(Phasor.of(gamma)).value == pytest.approx(b1)


def test_pad_with_a_sensor_of_unknown_phase():
    pad = Pad(*map(Phasor.of, (0.03j, 0.1, 0.1, 0.05)))
    reflection = Curve(np.array([1e9]), np.array([0.2]), np.array([math.nan]))
    standard = CertifiedFactors(np.array([0.9]), np.array([0.01]), reflection).at(1e9, 2).behind(pad, 0.012)
    lines = {line.source: line.uncertainty for line in standard.lines}
    assert standard.k == pytest.approx(0.009)
    assert standard.reflection == (pytest.approx(0.032), None)
    assert lines[Source.PAD] == 0.006
    assert lines[Source.PAD_MISMATCH] == pytest.approx(type_b.arcsine(2 * 0.05 * 0.2))
