"""How much work a job is, from typical times. It is an estimate for planning the day."""

from typing import NamedTuple

from harness.bench.station.addresses import channel_of, identity_of, sensors_of
from harness.bench.station.noise import FEWEST_AVERAGES, averages_needed, precision_for
from harness.job.data.files import Point
from harness.job.model.bench import RfPath
from harness.job.model.instruments import MANUAL, Sensor
from harness.job.model.job import Job
from harness.result.clauses import reads_dut_remotely

# In seconds.
_QUESTIONS = 120
_MATING = 60
_ZERO = 15
_CABLING = 180  # of a path
_REFERENCE = 30  # a zero and a calibration on the 50 MHz reference
_SAMPLE = 1 / 20
_BY_HAND = 10  # to read a meter, or to set a generator
_LEVELLING_READINGS = 2
_THERMAL_NOISE = 5e-6  # an 8481B has 150 µW with four averages, and ends at 25 W


class Effort(NamedTuple):
    """The matings and the time that a job takes."""

    matings: int
    seconds: float
    averaging: float = 0.0  # s more, if the DUT is as noisy as a thermal sensor of its range


def expected_averages(job: Job, point: Point) -> int:
    """The DUT's, before its noise has been measured. A thermal sensor's noise is a few millionths of its range."""
    meter = job.dut.meter
    if meter and meter.averages != "auto":
        return meter.averages
    noise = _THERMAL_NOISE * job.dut.sensor.levels[1]
    return averages_needed(noise, point.level * precision_for(job.plan.scatter_limit))


def _reading(sensor: Sensor | None, averages: int = FEWEST_AVERAGES) -> float:
    if not sensor or not sensor.meter:
        return 0
    if sensor.meter.driver == MANUAL:
        return _BY_HAND
    return (averages if sensor.meter.averages == "auto" else sensor.meter.averages) * _SAMPLE


def _turns(job: Job, path: RfPath, dut_averages: int) -> list[float]:
    """The time of one reading in each sweep of a connection. Separate remote meters are read at once."""
    stays = path.standard if path.standard.is_feedthrough else path.monitor
    times = []
    for sensor in [job.dut] if path.standard.is_feedthrough else [path.standard, job.dut]:
        own = _reading(sensor, dut_averages if sensor is job.dut else FEWEST_AVERAGES)
        channels = [channel_of(each) for each in (sensor, stays) if each]
        at_once = len({channel[0] for channel in channels if channel}) == 2
        times.append(max(own, _reading(stays)) if at_once else own + _reading(stays))
    return times


def _sweeps(job: Job, path: RfPath, *, is_noisy: bool) -> float:
    setting = _BY_HAND if job.bench.generator and job.bench.generator.driver == MANUAL else 0
    seconds = 2.0 * _ZERO
    for point in job.points_on(path):
        times = _turns(job, path, expected_averages(job, point) if is_noisy else FEWEST_AVERAGES)
        levelling = _LEVELLING_READINGS * (times[0] + setting + path.settling)
        seconds += job.plan.readings * sum(times) + levelling + setting
    return job.plan.connections * seconds


def _visits_to_the_reference(job: Job) -> int:
    """Once for each sensor on an EPM, and at each of its turns where the DUT shares its cable."""
    on_an_epm = {identity_of(s): s for s in sensors_of(job) if s.meter and s.meter.driver == "keysight_epm"}
    shared = [path for path in job.paths if channel_of(path.standard) == channel_of(job.dut) and on_an_epm]
    return len(on_an_epm) + 2 * job.plan.connections * len(shared)


def effort(job: Job) -> Effort:
    plan, matings, seconds, averaging = job.plan, 0, float(_QUESTIONS), 0.0
    if not job.recorded_reflection:
        matings += 1
        seconds += plan.sweeps * len(plan.measured_frequencies) / job.bench.vna.if_bandwidth
    if not job.recorded_readings:
        references = _visits_to_the_reference(job)
        matings += references + reads_dut_remotely(job)  # clause 7.2 takes one
        seconds += references * _REFERENCE
        for path in job.paths:
            matings += (1 if path.standard.is_feedthrough else 2) * plan.connections + bool(path.monitor)
            quiet = _sweeps(job, path, is_noisy=False)
            seconds += quiet + _CABLING * job.bench.is_recabled
            averaging += _sweeps(job, path, is_noisy=True) - quiet
    return Effort(matings, seconds + matings * _MATING, averaging)
