"""Which instruments a job names, and when two names mean one instrument."""

from harness.job.model.instruments import MANUAL, InstrumentSettings, Sensor
from harness.job.model.job import Job


def address(instrument: InstrumentSettings) -> str:
    return instrument.address


def sensors_of(job: Job) -> list[Sensor]:
    return [job.dut, *(sensor for path in job.paths for sensor in (path.standard, path.monitor) if sensor)]


def channel_of(sensor: Sensor) -> tuple[str, int] | None:
    """None for a meter that a person reads."""
    meter = sensor.meter
    return (address(meter), meter.channel) if meter and meter.driver != MANUAL else None


def identity_of(sensor: Sensor) -> tuple[type, str | None]:
    """Two paths may name one sensor."""
    return type(sensor), sensor.serial


def takes_turns(job: Job, sensor: Sensor) -> bool:
    """Whether another sensor of the job goes onto the same cable of its meter."""
    channel = channel_of(sensor)
    others = (other for other in sensors_of(job) if identity_of(other) != identity_of(sensor))
    return channel is not None and any(channel_of(other) == channel for other in others)


def reads_the_room(job: Job) -> bool:
    return job.bench.hygrometer is not None and None in (job.answer("temperature"), job.answer("humidity"))


def instruments_of(job: Job) -> list[InstrumentSettings]:
    """The remote instruments that a full run opens."""
    used: list[InstrumentSettings | None] = [job.bench.generator if job.is_live else None]
    if not job.recorded_readings:
        meters = [sensor.meter for sensor in sensors_of(job) if sensor.meter]
        used += [*meters, *(meter.compensation_dmm for meter in meters)]
    if not job.recorded_reflection:
        used.append(job.bench.vna)
    if reads_the_room(job):
        used.append(job.bench.hygrometer)
    return [each for each in used if each and each.driver != MANUAL]


def real_addresses(job: Job) -> set[str]:
    """A simulated job has a bench of its own."""
    return set() if job.simulation else {address(each) for each in instruments_of(job)}
