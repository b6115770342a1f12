"""The meters' 50 MHz references, as far as the job shows them before anything is measured."""

from typing import NamedTuple

from harness.job.model.bench import RfPath
from harness.job.model.instruments import BRIDGE_KEYS, MANUAL, Sensor
from harness.job.model.job import Job

_NEED_NO_REFERENCE = ("keysight_u2000", "rs_nrp", *BRIDGE_KEYS)  # each is its own meter, or substitutes DC


class ReferenceUse(NamedTuple):
    """Which of a path's two sensors rest on a 50 MHz reference, and whether it is the same one."""

    standard: bool
    dut: bool
    shared: bool = False


References = dict[str, ReferenceUse]  # by the path's name


def _is_remote(sensor: Sensor) -> bool:
    return sensor.meter is not None and sensor.meter.driver != MANUAL


def _may_need_one(sensor: Sensor) -> bool:
    return sensor.meter is None or sensor.meter.driver not in _NEED_NO_REFERENCE


def _expected(job: Job, path: RfPath) -> ReferenceUse:
    standard, dut = path.standard, job.dut
    if table := job.recorded_readings:
        connections = [each for point in job.points_on(path) for each in table.at(point)]
        shared = bool(connections) and all(each.same_reference for each in connections)
    else:
        shared = _is_remote(standard) and _is_remote(dut) and standard.live_meter.address == dut.live_meter.address
    factor = dut.reference_cal_factor or (dut.meter and dut.meter.reference_cal_factor)
    return ReferenceUse(_may_need_one(standard), _may_need_one(dut) and (bool(factor) or _is_remote(dut)), shared)


def expected_references(job: Job) -> References:
    return {path.name: _expected(job, path) for path in job.paths}


def uncancelled(job: Job, references: References) -> list[RfPath]:
    """The paths whose reference is in the stated K. It cancels in a factor that is relative within one path."""
    if not job.plan.reference_frequency:
        return [path for path in job.paths if not references[path.name].shared]
    across = {point for point in job.plan.points if not job.reference_on_its_path(point)}
    names = {job.path_of[point].name for point in job.plan.with_references(across)}
    return [path for path in job.paths if path.name in names and not references[path.name].shared]


def without_absolute_power(job: Job, references: References) -> list[RfPath]:
    """The paths of an absolute plan whose standard has a relative table, and nothing that ties it to the watt."""
    return [
        path
        for path in ([] if job.plan.reference_frequency else uncancelled(job, references))
        if path.standard.certificate.is_relative and path.standard.reference_uncertainty is None
    ]
