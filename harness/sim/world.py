"""The bench itself: sensors with hidden factors, where each one is, and what reaches it."""

import cmath
import math
import random
from dataclasses import dataclass

import numpy as np

from harness.sim import physics
from harness.sim.faults import Faults
from harness.sim.spec import BenchSpec, PathSpec, SensorSpec

_MATING_ERROR = 6e-4
_MATING_REFLECTION = 3e-4
_VNA_DIRECTIVITY = 1e-3
_BAD_MATING = 0.84
_PORT_PAD_DB = 6.0
_LOOK_ALIKES = {"dut": ("twin_dut", 1.028), "standard": ("other_pad", 1.035)}
_DIRECTIVITY = 1e-3  # of a coupler, as a ratio of powers
# Keysight's 8480 series, over the noise of their data sheet.
_ZERO_SET, _ZERO_DRIFT_AN_HOUR = 0.45, 0.09
_SAMPLES_AN_HOUR = 20 * 3600


@dataclass
class Sensor:
    """A sensor with its hidden factor, and where it is."""

    spec: SensorSpec
    seed: str
    errors: bool
    port: str = "shelf"
    mating_gain: float = 1.0
    mating_reflection: complex = 0
    last_reading: float = 0.0
    lagging: float = 0.0  # the last reading without its noise
    peak_power: float = 0.0
    meter_gain: float = 1.0  # the errors of its meter, and of that meter's reference
    zero_error: float = 0.0  # W
    readings: int = 0
    averaged: int = 0  # the sum of the averages of all its readings
    look_alike: int = 0  # the matings that another one will still take in its place

    def _hidden(self, what: object) -> random.Random:
        return random.Random(f"{self.seed} {self.spec.serial} {what}")

    def stored_factor(self, frequency: float) -> float:
        """The maker's table, in a sensor that has one."""
        return 1 - 0.004 * (frequency - 50e6) / 1e9

    def true_k(self, frequency: float, tuned: bool = False) -> float:
        """Indicated over incident power; `tuned` is with the stored table applied. Only tests may ask."""
        table = self.stored_factor(frequency)
        if (certificate := self.spec.certificate) is None:
            gigahertz = frequency / 1e9
            slope = self._hidden("slope").uniform(0.004, 0.008)
            k = 0.997 - slope * min(gigahertz, 30) + 0.002 * math.sin(gigahertz * 1.7)
        else:
            known = certificate.reflection.frequencies
            k = float(np.interp(frequency, known, certificate.k))
            if self.errors:
                k += self._hidden(frequency).gauss(0, float(np.interp(frequency, known, certificate.uncertainty)))
            k *= table if self.spec.tuned else 1
        return k / table if tuned else k

    def true_reflection(self, frequency: float) -> complex:
        phase = self._hidden("phase").uniform(0, math.tau)
        if self.spec.certificate:
            return self.spec.certificate.reflection.at(frequency, phase)
        return cmath.rect(0.017 + 0.007 * min(frequency / 1e9, 18), phase - frequency * 0.85e-9)


class World:
    """The physical state of the bench, which all twins share."""

    def __init__(self, spec: BenchSpec) -> None:
        self.spec = spec
        self.faults = Faults(spec.faults)
        self.random = random.Random(f"{spec.seed} {spec.sitting}")
        self.rf_on = False
        self.frequency = 1e9
        self.dbm = -10.0
        self.path = spec.paths[0]
        self.test_port_matings = 0
        self.peak_at_port: dict[float, float] = {}  # by frequency
        self.peak_drive: dict[str, float] = {}  # dBm, by the path that got it
        self.wrong_path: PathSpec | None = None  # what is cabled in place of the path that was asked for
        self._warmed_for = 0.0  # readings of four averages, since RF went on
        sensors = [spec.dut, *(each for path in spec.paths for each in (path.standard, path.monitor) if each)]
        self.sensors = {each.serial: Sensor(each, str(spec.seed), spec.errors) for each in sensors}
        # Two meters may be read at once, in either order, so each sensor has noise of its own.
        self._noise_of = {serial: random.Random(f"{spec.seed} {spec.sitting} {serial}") for serial in self.sensors}
        self.dut = self.sensors[spec.dut.serial]
        self.dut_is_open = spec.dut.through_line
        for each in self.sensors.values():
            each.meter_gain = self._meter_gain(each.spec) if spec.errors else 1.0
        # Of the sensors that share a channel, the last is on its cable.
        self.on_cable = {(each.spec.instrument, each.spec.channel): each for each in self.sensors.values()}
        self._hidden_phase = random.Random(spec.seed).uniform(0, math.tau)
        self.gain_change_db = 0.0  # by drift, since the sitting began
        self._pad_forgotten = self._port_pad_off = False
        self._solved: dict[float, physics.Powers] = {}

    def _meter_gain(self, sensor: SensorSpec) -> float:
        """The sensors on one meter share its reference. A strong reference makes them read low."""
        meter = sensor.instrument or sensor.serial
        sharing = [each.spec for each in self.sensors.values() if (each.spec.instrument or each.spec.serial) == meter]
        deviation = max(each.reference_uncertainty for each in sharing)
        reference = random.Random(f"{self.spec.seed} reference {meter}").gauss(1, deviation)
        error = random.Random(f"{self.spec.seed} meter {sensor.serial}").uniform(-1, 1) * sensor.meter_accuracy
        return (1 + error) / reference

    def sensor_for(self, role: str, path: PathSpec) -> Sensor:
        spec = {"standard": path.standard, "monitor": path.monitor}.get(role) or self.spec.dut
        return self.sensors[spec.serial]

    def connect(self, role: str, port: str, path_name: str = "") -> None:
        """Moves a sensor, with a new small error of mating."""
        self.path = next((path for path in self.spec.paths if path.name == path_name), self.path)
        if port == "path":  # the cables are moved, and the sensors put aside
            for each in self.sensors.values():
                each.port = "shelf"
            return
        if role == "load":
            self.dut_is_open = False
            return
        if port == "meter":
            sensor = self.sensor_for(role, self.path)
            self.on_cable[sensor.spec.instrument, sensor.spec.channel] = sensor
            return
        if role == "monitor" and port == "test":
            port = "monitor"
        if self.path.feedthrough and port == "test":
            standard = self.sensor_for("standard", self.path)
            standard.port, standard.mating_gain = "feedthrough", 1.0
            if role == "standard":
                return
        if port == "test":
            self.gain_change_db += self.spec.habits.drift_db
            self._port_pad_off = self._pad_comes_off(role)
        if port == "test" and self.faults.strikes("not_moved"):
            return
        if port == "test" and ("wrong_sensor" in self.faults or self.faults.strikes("mixed_up")):
            self.sensor_for(role, self.path).port = "shelf"
            role = "dut" if role == "standard" else "standard"
            if self.path.feedthrough:
                return
        for other in self.sensors.values():
            if other.port == port:
                other.port = "shelf"
        sensor = self.sensor_for(role, self.path)
        sensor.port = port
        self.test_port_matings += port == "test"
        self._pad_forgotten = "no_pad" in self.faults
        sensor.mating_gain = _BAD_MATING if port == "test" and self.faults.strikes("bad_mating") else 1.0
        if port == "test" and role in _LOOK_ALIKES:
            slip, gain = _LOOK_ALIKES[role]
            sensor.look_alike = 2 if self.faults.strikes(slip) else max(sensor.look_alike - 1, 0)
            sensor.mating_gain *= gain if sensor.look_alike else 1
        if self.spec.errors:
            sensor.mating_gain *= self.random.gauss(1, _MATING_ERROR)
            sensor.mating_reflection = self._complex_noise(_MATING_REFLECTION)
        self._solved.clear()
        self.note_powers()

    def _pad_comes_off(self, role: str) -> bool:
        standard_leaves = role == "dut" and self._on("test") is self.sensor_for("standard", self.path)
        return "pad_comes_off" in self.faults and (self._port_pad_off or standard_leaves)

    def _complex_noise(self, deviation: float) -> complex:
        return complex(self.random.gauss(0, deviation), self.random.gauss(0, deviation))

    def _on(self, port: str) -> Sensor | None:
        return next((sensor for sensor in self.sensors.values() if sensor.port == port), None)

    def _ahead_of(self, sensor: Sensor | None) -> physics.Matrix | None:
        """The standard's pad, or the DUT's adapter."""
        if sensor is self.dut:
            name, terms, uncertainty = "adapter", self.spec.adapter, self.spec.adapter_uncertainty
        else:
            name, terms, uncertainty = (
                "pad",
                self.path.pad if self._is_padded(sensor) else None,
                self.path.pad_uncertainty,
            )
        if not terms:
            return None
        network = physics.matrix(terms, self.frequency, self._hidden_phase)
        if self.spec.errors:
            error = random.Random(f"{self.spec.seed} {name} {self.frequency}").gauss(0, uncertainty)
            network[1, 0] *= math.sqrt(1 + error)
        return network

    def _reflection_of(self, sensor: Sensor, frequency: float) -> complex:
        if sensor is self.dut and self.dut_is_open:
            return cmath.rect(0.97, -frequency * 4e-9)
        return sensor.true_reflection(frequency)

    def _is_padded(self, sensor: Sensor | None) -> bool:
        return bool(self.path.pad) and sensor is self.sensor_for("standard", self.path) and not self._pad_forgotten

    @property
    def cabled(self) -> PathSpec:
        """The path that the generator really feeds."""
        if "wrong_path" in self.faults:
            return self.spec.paths[self.spec.paths.index(self.path) - 1]
        return self.wrong_path or self.path

    def _source_watts(self) -> float:
        """What a matched load at the test port would get."""
        path, habits = self.cabled, self.spec.habits
        dbm = self.dbm + path.gain_db - physics.loss_db(self.frequency) + self.gain_change_db
        dbm += physics.attenuator_error_db(self.dbm, habits.attenuator_step_db, habits.attenuator_switch_dbm)
        dbm -= sum(loss for fault, loss in (("loose_cable", 25), ("unlevelled", 3)) if fault in self.faults)
        if path.gain_db <= 0:
            return math.pow(10, dbm / 10 - 3)
        dbm += habits.warm_up_db * (1 - math.exp(-self._warmed_for / habits.warm_up_readings))
        dbm -= physics.out_of_band_db(self.frequency, path.band)
        return physics.compressed(physics.expanded(10 ** (dbm / 10 - 3), habits.expansion_db))

    def _powers(self) -> physics.Powers:
        if not self.rf_on:
            return physics.Powers(0, 0, 0, 0)
        if self.frequency not in self._solved:
            sensor = self._on("test")
            load = self._reflection_of(sensor, self.frequency) + sensor.mating_reflection if sensor else 1
            shares = physics.solve(self.cabled, self.frequency, self._hidden_phase, load, self._ahead_of(sensor))
            if "reflected_arm" in self.faults:
                shares = shares._replace(monitor=shares.monitor * (abs(load) ** 2 + _DIRECTIVITY))
            self._solved[self.frequency] = shares
        watts = self._source_watts()
        port, sensor_power, monitor, matched = (watts * share for share in self._solved[self.frequency])
        if self._port_pad_off:
            port, sensor_power = (each * 10 ** (_PORT_PAD_DB / 10) for each in (port, sensor_power))
        if self._is_padded(self._on("test")):
            sensor_power *= physics.heated(sensor_power / port, port, self.spec.habits.pad_heating)
        return physics.Powers(port, sensor_power, monitor, matched)

    def true_factor(self, frequency: float, level: float, tuned: bool = False) -> float:
        """The DUT's K at a level. Only tests may ask."""
        attenuator = math.pow(10, -self.spec.habits.dut_attenuator_error_db / 10)
        return self.dut.true_k(frequency, tuned) * self._linearity(self.dut, level) * attenuator

    def _linearity(self, sensor: Sensor, watts: float) -> float:
        """The DUT bends the other way, so that the two errors cannot cancel."""
        bend = self.spec.habits.non_linearity
        return physics.bent(watts, -bend if sensor is self.dut else bend)

    def incident(self, sensor: Sensor) -> float:
        powers = self._powers()
        if sensor.port == "feedthrough":
            return powers.matched * sensor.true_k(self.frequency)
        return {"test": powers.sensor, "monitor": powers.monitor}.get(sensor.port, 0.0)

    def note_powers(self) -> None:
        """Keeps the highest power that each sensor has met, so that tests can see an overdrive."""
        if self.rf_on:
            self.peak_drive[self.cabled.name] = max(self.peak_drive.get(self.cabled.name, -math.inf), self.dbm)
        else:
            self._warmed_for = 0.0
        for sensor in self.sensors.values():
            sensor.peak_power = max(sensor.peak_power, self.incident(sensor))
        if self._on("test"):
            peak = max(self.peak_at_port.get(self.frequency, 0.0), self._powers().port)
            self.peak_at_port[self.frequency] = peak

    def _data_sheet_noise(self, sensor: Sensor) -> float:
        return self.spec.habits.dut_noise if sensor is self.dut else self.spec.habits.standard_noise

    def zero(self, sensor: Sensor) -> None:
        if half_width := max(_ZERO_SET * self._data_sheet_noise(sensor), sensor.spec.zero * self.spec.errors):
            sensor.zero_error = self._noise_of[sensor.spec.serial].uniform(-1, 1) * half_width

    def is_under_range(self, sensor: Sensor) -> bool:
        return sensor is self.dut and self.incident(sensor) < self.spec.habits.dut_floor

    def reading(self, sensor: Sensor, averages: int) -> float:
        """What a meter gets from the sensor, with the noise of that many averages."""
        sensor.readings += 1
        sensor.averaged += averages
        if sensor.port == "test" and self.rf_on:
            self._warmed_for += averages / 4
        watts = self.response(sensor)
        if self.is_under_range(sensor):
            return 0.0
        is_stuck = sensor.port == "test" and "stuck_sensor" in self.faults
        if ((noise := self._data_sheet_noise(sensor)) or sensor.zero_error) and not is_stuck:
            sensor.zero_error += _ZERO_DRIFT_AN_HOUR * noise * averages / _SAMPLES_AN_HOUR
            deviation = noise / 2 * physics.noise_multiplier(averages)
            watts += self._noise_of[sensor.spec.serial].gauss(sensor.zero_error, deviation)
        return watts

    def response(self, sensor: Sensor) -> float:
        """What a meter with no zero error would show, in watts."""
        on_test_port = sensor.port == "test"
        if on_test_port and "stuck_sensor" in self.faults:
            return sensor.last_reading
        if on_test_port and self.rf_on:
            self.gain_change_db += self.spec.habits.creep_db
        watts = self.incident(sensor)
        watts *= sensor.mating_gain * sensor.meter_gain * self._linearity(sensor, watts)
        if sensor.port != "feedthrough":  # whose factor is in the power that reaches it
            watts *= sensor.true_k(self.frequency)
        if sensor.spec.certificate:
            watts *= 1 + self.spec.habits.ageing
        if sensor is self.dut:
            watts *= 10 ** (-self.spec.habits.dut_attenuator_error_db / 10)
        if ("attenuator_off" if sensor is self.dut else "no_pad") not in self.faults:
            watts *= 10 ** (-sensor.spec.attenuator_db / 10)
        watts = sensor.lagging = watts + (
            self.spec.habits.lag * (sensor.lagging - watts) if sensor.spec.instrument else 0
        )
        if on_test_port and "dead_sensor" in self.faults:
            watts = 0.0
        chance = self._noise_of[sensor.spec.serial]
        noise = 0.2 if sensor is self.dut and "noisy_dut" in self.faults else self.spec.noise
        sensor.last_reading = watts * chance.gauss(1, noise) + chance.gauss(0, self.spec.noise * 1e-6)
        return sensor.last_reading

    def reflection(self, frequency: float) -> complex:
        """What a calibrated VNA sees: an open port, if no sensor is on it."""
        if (sensor := self._on("vna")) is None:
            return cmath.rect(0.995, -frequency * 1e-10)
        residual = cmath.rect(_VNA_DIRECTIVITY * self.spec.errors, self._hidden_phase + frequency * 2e-9)
        noise = self._complex_noise(self.spec.noise / 2)
        return self._reflection_of(sensor, frequency) + sensor.mating_reflection + residual + noise
