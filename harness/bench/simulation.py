"""Builds the simulator from a job's own files. This is the only door to `harness.sim`."""

import math
import time
from collections.abc import Mapping
from typing import Any

from harness.bench.protection.level_limits import usual_gain
from harness.bench.station.addresses import address, instruments_of
from harness.instruments.described import fits
from harness.instruments.link import Link
from harness.job.data.files import NetworkFile, ReflectionFile
from harness.job.model.bench import RfPath
from harness.job.model.fields import Correction
from harness.job.model.instruments import MANUAL, AttenuatedSensor, InstrumentSettings, Sensor
from harness.job.model.job import Job, Simulation
from harness.job.model.standard import Standard
from harness.metrology.phasor import Curve
from harness.operator.desk import Desk
from harness.operator.panel_desk import PanelDesk
from harness.sim.described import DESCRIBED_TWINS
from harness.sim.faults import KINDS as FAULTS
from harness.sim.operator import SimulatedOperator
from harness.sim.server import TWINS, Simulator
from harness.sim.spec import BenchSpec, Certified, FaultSpec, Habits, PathSpec, SensorSpec, Trace
from harness.units import to_dbm
from harness.words import Words

__all__ = ["FAULTS", "TWINS", "Simulator", "bench_spec", "calibrate_vna", "desk_for", "move_sensor", "twin_of"]
_FLOOR = 0.9  # of the lowest level of a through-line DUT
_SLOW_ENOUGH_TO_SEE = 0.08  # s a point


def _trace(curve: Curve) -> Trace:
    return Trace(curve.frequencies.tolist(), curve.magnitudes.tolist(), curve.phases.tolist())


def _terms(source: float | ReflectionFile | NetworkFile) -> dict[int, Trace]:
    if isinstance(source, NetworkFile):
        return {number: _trace(curve) for number, curve in source.terms.items()}
    return {22: _trace(source.curve) if isinstance(source, ReflectionFile) else Trace([0], [source], [float("nan")])}


def _name(instrument: InstrumentSettings | None) -> str:
    return address(instrument) if instrument and instrument.driver != MANUAL else ""


def _sensor(sensor: Sensor, max_power: float | None, zero: float | None = None) -> SensorSpec:
    certified = None
    if isinstance(sensor, Standard):
        factors = sensor.certificate.table.factors
        uncertainty = factors.expanded_uncertainty / sensor.certificate.coverage_factor
        certified = Certified(factors.k.tolist(), uncertainty.tolist(), _trace(factors.reflection))
    meter, channel = _name(sensor.meter), sensor.meter.channel if sensor.meter else 1
    tuned = sensor.stated_correction is Correction.APPLIED
    serial = sensor.serial or f"{meter} {channel}"
    spec = SensorSpec(serial, max_power or 0.3, meter, channel, tuned, certified)
    if (bridge := sensor.meter) and bridge.mount_resistance:
        second_dmm = _name(bridge.compensation_dmm)
        spec = spec._replace(ohms=bridge.mount_resistance, bias=0.97 * bridge.bias_power, second_dmm=second_dmm)
    if certified:
        spec = spec._replace(reference_factor=sensor.reference_factor)
    if not isinstance(sensor, AttenuatedSensor):
        return spec
    return spec._replace(
        attenuator_db=sensor.offset or 0.0,
        meter_accuracy=sensor.meter_accuracy or 0.0,
        reference_uncertainty=(sensor.reference_uncertainty or 0.0) / 2,
        zero=(zero or 0.0) / sensor.offset_factor,
    )


def _gain(path: RfPath) -> float:
    """Where none is stated yet, an amplifier that suits the path's levels and its `max_drive`."""
    if path.gain is not None:
        return path.gain
    if usual_gain(path) < 10:
        return 0.0
    return max(usual_gain(path) - 5, to_dbm(path.levels[1]) - path.max_drive_dbm + 3)


def _path(path: RfPath, frequencies: list[float]) -> PathSpec:
    standard, monitor = path.standard, path.monitor
    match = standard.certificate.table.factors.reflection  # of a feedthrough's test port
    return PathSpec(
        path.name,
        _gain(path),
        _terms(path.source_reflection) if path.source_reflection is not None else {22: _trace(match)},
        _sensor(standard, standard.max_power, standard.zero),
        _terms(standard.pad) if standard.pad else None,
        min(map(standard.pad_uncertainty_at, frequencies)) / 2,
        _sensor(monitor, monitor.max_power) if monitor else None,
        (monitor.coupling if monitor else None) or -30.0,
        standard.is_feedthrough,
        path.frequencies or (0.0, math.inf),
        path.max_drive_dbm,
    )


def twin_of(instrument: InstrumentSettings) -> str | None:
    """A description gets the twin whose identity it expects, so a lab's edited copy of a supplied one has it too."""
    if not instrument.description:
        return instrument.driver if instrument.driver in TWINS else None
    (step,) = instrument.description.steps["identify"]
    identities = {name: twin.identity.format(serial="1", firmware="1") for name, twin in DESCRIBED_TWINS.items()}
    fitting = [name for name, identity in identities.items() if fits(step.expect, identity)]
    return fitting[0] if len(fitting) == 1 else None


def bench_spec(job: Job, sitting: int = 1) -> BenchSpec:
    """The job's faults strike in the first sitting only, so that a resumed run meets a mended bench."""
    options = job.simulation or Simulation.model_construct()
    profile, through_line = job.dut.sensor, job.dut.load is not None
    return BenchSpec(
        dut=_sensor(job.dut, job.dut.max_power, profile.zero)._replace(
            through_line=through_line, band=profile.frequencies
        ),
        paths=[_path(path, job.frequencies_on(path)) for path in job.paths],
        instruments={address(each): twin for each in instruments_of(job) if (twin := twin_of(each))},
        seed=options.seed,
        sitting=sitting,
        noise=options.noise,
        errors=options.errors,
        sensor_type=options.sensor_type,
        reading_time=options.reading_time,
        adapter=_terms(job.dut.adapter) if job.dut.adapter else None,
        adapter_uncertainty=(job.dut.adapter_uncertainty or 0.0) / 2,
        habits=Habits(
            options.drift,
            options.creep,
            options.lag,
            options.non_linearity,
            options.pad_heating,
            options.ageing,
            to_dbm(options.lowest_level),
            options.dut_noise,
            options.standard_noise,
            options.dut_floor or through_line * _FLOOR * profile.levels[0],
            options.reply_step,
            options.attenuator_step,
            mount_drift=options.mount_drift,
            expansion_db=options.gain_expansion,
            warm_up_db=options.amplifier_warm_up,
            dut_attenuator_error_db=options.dut_attenuator_error,
        ),
        faults=[FaultSpec(fault.kind, fault.at_step) for fault in options.faults if sitting == 1],
    )


class SimulatedDesk:
    """The simulated operator answers. Messages still reach the real desk."""

    source = "simulator"
    is_attended = True
    is_blocked = False

    def __init__(self, simulator: Simulator, real: Desk) -> None:
        self._simulator = simulator
        self._operator = SimulatedOperator(simulator)
        self._real = real

    def ask(self, question: str, text: Words, facts: Mapping[str, Any]) -> str:
        return self._operator.answer(question, facts)

    def tell(self, text: Words) -> None:
        self._real.tell(text)

    def alarm(self, text: Words) -> None:
        self._real.alarm(text)

    def progress(self, line: str) -> None:
        if self._simulator.world.spec.reading_time:  # otherwise it would flash past
            self._real.progress(line)


class RehearsalDesk(SimulatedDesk):
    """A person answers. The simulated operator does what needs hands or eyes on the simulated bench."""

    source = "operator"

    def ask(self, question: str, text: Words, facts: Mapping[str, Any]) -> str:
        verb = question.partition(".")[0]
        if verb == "read":
            return super().ask(question, text, facts)
        typed = self._real.ask(question, text, facts)
        if verb in ("connect", "path", "set"):
            super().ask(question, text, facts)
        return typed

    def progress(self, line: str) -> None:
        self._real.progress(line)
        if not self._simulator.world.spec.reading_time:
            time.sleep(_SLOW_ENOUGH_TO_SEE)


def desk_for(simulator: Simulator, real: Desk) -> Desk:
    """At the panel a person rehearses. Elsewhere the simulated operator does it all."""
    return (RehearsalDesk if isinstance(real, PanelDesk) else SimulatedDesk)(simulator, real)


def calibrate_vna(link: Link) -> None:
    """A person who rehearses has no kit either."""
    link.write("SIM:CAL")
    link.query("*OPC?")


def move_sensor(link: Link, role: str, port: str, path_number: int) -> None:
    """A person who rehearses on `dlvn355 sim` has no sensor to move, so the simulator is told."""
    link.write(f"SIM:CONNECT {role},{port},{path_number}")
    link.query("*OPC?")
