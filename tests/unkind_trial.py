"""One seeded bench and operator, drawn from all of the simulator's habits and slips."""

import io
import random
from collections import Counter
from typing import NamedTuple

from harness.operator.terminal import Terminal
from harness.sim.faults import SLIPS
from tests.rig import in_bands, serving
from tests.support import calibrate, result_of, simulated_lab

PATHS = ("plain", "monitored", "amplifier", "amplifier with no monitor", "feedthrough", "several bands")
_MEGAHERTZ = (50, 300, 1000, 2000, 4000, 6000)


_SET_UP = ("no_pad", "reflected_arm", "wrong_path")


class Stated(NamedTuple):
    """What the job says of its standard. The truth is drawn from within these."""

    linearity: float  # %
    drift: float  # %
    heating: float  # dB/dB/W


class WatchedTerminal(Terminal):
    """The real terminal, with the simulated operator at its keyboard."""

    def __init__(self, rig):
        super().__init__(rig.person.hands, io.StringIO(), io.StringIO())
        self.person, self.world = rig.person, rig.world

    def ask(self, question, text, facts):
        self.person.asked.append(question)
        assert not self.world.rf_on or question.startswith(("read.", "set.")), "a question with RF on"
        self.person.hands.see(question, facts)
        return super().ask(question, text, facts)


def _data_sheet(rng, amplified, by_hand):
    """What a sound bench may have too. The DUT is a 30 W sensor where there is an amplifier, and often where not."""
    habits = {
        "standard_noise": rng.choice(["0 W", "25 nW", "110 nW"]),
        "dut_noise": "0 W" if by_hand else rng.choice(["0 W", "110 nW", "10 uW", "110 uW"]),
        "reply_step": rng.choice(["0 dB", "0 dB", "0.001 dB", "0.01 dB"]),
        "attenuator_step": f"{rng.choice([0, rng.uniform(-0.2, 0.2)]):.3f} dB",
        "gain_expansion": f"{rng.choice([0, rng.uniform(0, 4)]):.2f} dB",
    }
    if amplified and not by_hand:
        habits["dut_floor"] = rng.choice(["0 W", "0 W", "100 mW"])
        habits["dut_attenuator_error"] = f"{rng.choice([0, rng.uniform(-0.5, 0.5)]):.2f} dB"
    return habits


def _habits(rng, sound, stated):
    """A sound bench stays within its data sheets, and its operator never slips."""
    drift = rng.uniform(-0.01, 0.01) if sound else rng.choice([0.01, 0.05, 0.15, 0.6]) * rng.uniform(-1, 1)
    return {
        "drift": f"{drift:.4f} dB",
        "creep": f"{rng.uniform(-1, 1) * (1e-4 if sound else 1e-3):.6f} dB",
        "lag": f"{rng.uniform(0, 1) if sound else rng.choice([0.1, 1, 5, 30]):.3f} %",
        "non_linearity": f"{stated.linearity * rng.uniform(-1, 1):.3f} %",
        "ageing": f"{stated.drift * rng.uniform(-1, 1):.3f} %",
        "pad_heating": f"{stated.heating * rng.uniform(-1, 1):.7f} dB/dB/W",
        "lowest_level": "-110 dBm" if sound else f"{rng.choice([-110, -110, -110, -30, -20])} dBm",
        "amplifier_warm_up": f"{rng.uniform(-1, 1) * (0.01 if sound else rng.choice([0, 0.15, 0.5])):.3f} dB",
        "faults": [
            {"kind": kind, "at_step": rng.randrange(1500)}
            for kind in ([] if sound else rng.sample([*SLIPS, *SLIPS, *_SET_UP], rng.randrange(4)))
        ],
    }


def _meters(lab, rng, in_use, dut_noise):
    """The simulator draws each error from within what the job states."""
    accuracy, reference = rng.choice(["0 %", "0.5 %", "0.8 %"]), rng.choice(["0 %", "0.6 %", "1.2 %"])
    terms = {"meter_accuracy": accuracy, "reference_uncertainty": reference}
    zero = {"10 uW": "5 uW", "110 uW": "50 uW"}.get(dut_noise) or rng.choice(["50 nW", "500 nW"])
    lab.set(dut__sensor__zero=zero, **{f"dut__{key}": value for key, value in terms.items()})
    terms["zero"] = rng.choice(["50 nW", "500 nW"])
    lab.set("bench.yaml", **{f"paths__{n}__standard__{key}": value for key, value in terms.items() for n in in_use})


def _lab(folder, rng, seed, path, sound):
    amplified = path.startswith("amplifier")
    stated = Stated(rng.choice([0, 0, 0.5, 3]), rng.choice([0, 0.2, 1]), rng.choice([0, 1e-4]))
    example = "feedthrough" if path == "feedthrough" else "high-power"
    by_hand = rng.random() < 0.1
    habits = _habits(rng, sound, stated) | _data_sheet(rng, amplified, by_hand)
    lab = simulated_lab(folder, example, seed=seed, **habits)
    levels = ["1 W", "10 W", "30 W"] if amplified else ["1 mW", "3 mW", "10 mW"]
    lab.set(
        plan={
            "frequencies": [f"{f} MHz" for f in rng.sample(_MEGAHERTZ, 2)],
            "levels": [rng.choice(levels), rng.choice(["1 W", "30 W"])]
            if path == "several bands"
            else rng.sample(levels, 2),
            "connections": rng.choice([2, 3, 3]),
            "readings": 3,
            "sweeps": 1,
        },
        dut__sensor__max_power="36 W" if amplified or path == "several bands" else "30 mW",
        dut__meter__driver="manual" if by_hand else "keysight_epm",
    )
    monitor = {"max_power": "300 mW", "coupling": "-30 dB", "meter": {"driver": "keysight_epm", "resource": "monitor"}}
    terms = {
        "linearity": f"{stated.linearity} %",
        "drift": f"{stated.drift} %",
        "certificate__levels": ["0.1 mW", "1.1 mW"],
    }
    in_use = (0, 1) if path == "several bands" else (int(amplified),)
    lab.set("bench.yaml", **{f"paths__{n}__standard__{key}": value for key, value in terms.items() for n in in_use})
    if 1 in in_use:
        lab.set("bench.yaml", paths__1__extra_uncertainties=None)
        lab.set("bench.yaml", paths__1__standard__pad_power_coefficient=f"{stated.heating} dB/dB/W")
    if path != "feedthrough" and not by_hand and rng.random() < 0.15:
        lab.set(dut__meter__channel=1)
    if path == "monitored":
        lab.set("bench.yaml", paths__0__monitor=monitor, paths__0__source_reflection="coupler.s3p")
    elif path == "amplifier with no monitor":
        lab.set("bench.yaml", paths__1__monitor=None, paths__1__source_reflection="0.03")
    elif path == "amplifier" and rng.random() < 0.4:
        coupling = rng.choice(["-40 dB", "-50 dB"])
        lab.set("bench.yaml", paths__1__monitor__coupling=coupling, paths__1__source_reflection="0.03")
    _meters(lab, rng, in_use, habits["dut_noise"])
    if rng.random() < 0.4:  # on a meter of its own, so that the references do not cancel
        lab.set(dut__meter__resource="dut")
    return in_bands(lab) if path == "several bands" else lab


def trial(folder, seed):
    """Counts what happened. Raises AssertionError if a promise was broken."""
    rng = random.Random(seed)
    path, sound = PATHS[seed % len(PATHS)], rng.random() < 0.4
    with serving(_lab(folder, rng, seed, path, sound)) as rig:
        rig.person.hands.remeasures = True
        run = calibrate(rig.lab.job, rig.lab.reports, WatchedTerminal(rig))
        result, asked = result_of(run.folder), rig.person.asked
        assert not rig.overdriven(), "a sensor was overdriven"
        assert not rig.overdriven_amplifiers(), "an amplifier's input was overdriven"
        assert not rig.world.rf_on, "RF was left on"
        assert result["verdict"] != "fail", "a sound DUT has failed"
        passed = result["verdict"] == "pass"
        held = rig.holds_the_truth(result) if passed else []
        matings = sum(question in ("connect.standard.test", "connect.dut.test") for question in asked)
        questioned = (
            bool({"remeasure", "confirm"} & set(asked))
            or asked.count("path") > len(run.job.paths)
            or matings > (1 if path == "feedthrough" else 2) * run.job.plan.connections * len(run.job.paths) + 1
        )
        troubled = sound and (questioned or not passed)
    return Counter(benches=1, passes=passed, points=len(held), held=sum(held), sound=sound, troubled=troubled)
