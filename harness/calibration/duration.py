"""How much work a job is, from typical times. It is an estimate for planning the day."""

from collections.abc import Sequence
from typing import NamedTuple

from harness.bench.station.addresses import address, sensors_of
from harness.job.model.instruments import MANUAL, Sensor
from harness.job.model.job import Job
from harness.result.clauses import reads_dut_remotely

# In seconds.
_QUESTIONS = 120
_MATING = 60
_ZERO = 15
_REFERENCE = 30  # a zero and a calibration on the 50 MHz reference
_SAMPLE = 1 / 20
_BY_HAND = 10  # to read a meter, or to set a generator
_LEVELLING_READINGS = 2


class Effort(NamedTuple):
    """The matings and the time that a job takes."""

    matings: int
    seconds: float


def _reading(sensor: Sensor | None) -> float:
    if not sensor or not sensor.meter:
        return 0
    return (
        _BY_HAND
        if sensor.meter.driver == MANUAL
        else (4 if sensor.meter.averages == "auto" else sensor.meter.averages) * _SAMPLE
    )


def _together(sensors: Sequence[Sensor | None]) -> float:
    """Separate remote meters are read at once."""
    meters = {address(each.meter) for each in sensors if each and each.meter and each.meter.driver != MANUAL}
    times = [_reading(sensor) for sensor in sensors]
    return max(times) if len(meters) == len(sensors) else sum(times)


def effort(job: Job) -> Effort:
    plan, matings, seconds = job.plan, 0, float(_QUESTIONS)
    frequencies = len(plan.measured_frequencies)
    if not job.recorded_reflection:
        matings += 1
        seconds += plan.sweeps * frequencies / job.bench.vna.if_bandwidth
    if not job.recorded_readings:
        meters = {
            (s.meter.resource, s.meter.channel) for s in sensors_of(job) if s.meter and s.meter.driver == "keysight_epm"
        }
        setting = _BY_HAND if job.bench.generator and job.bench.generator.driver == MANUAL else 0
        matings += len(meters)
        if reads_dut_remotely(job):
            matings += 1  # for clause 7.2
        seconds += len(meters) * _REFERENCE
        for path in job.paths:
            turns: list[list[Sensor | None]] = (
                [[job.dut, path.standard]]
                if path.standard.is_feedthrough
                else [[path.standard, path.monitor], [job.dut, path.monitor]]
            )
            times = [_together(sensors) for sensors in turns]
            point = plan.readings * sum(times) + _LEVELLING_READINGS * (times[0] + setting + path.settling)
            matings += len(turns) * plan.connections + (1 if path.monitor else 0)
            seconds += plan.connections * (2 * _ZERO + frequencies * len(job.levels_on(path)) * (point + setting))
    return Effort(matings, seconds + matings * _MATING)
