"""The job file: the customer's sensor, the plan, and what was measured or answered earlier."""

from collections import defaultdict
from datetime import date
from enum import StrEnum
from functools import cached_property
from itertools import groupby
from typing import Annotated, NamedTuple

from harness.formats import quantities as kinds
from harness.formats.files import InputFile
from harness.formats.schema import Section, file_of, one, one_of
from harness.formats.table import Understanding
from harness.job.data.files import DataFile, NetworkFile, Point, ReadingsFile, ReflectionFile
from harness.job.data.networks import read_two_port
from harness.job.data.table_keys import table_of
from harness.job.data.tables import read_dut_reflection, read_readings
from harness.job.model.bench import BenchFile, RfPath
from harness.job.model.fields import (
    Count,
    Day,
    Decibels,
    FrequencySpan,
    Hertz,
    LevelSpan,
    Magnitude,
    Name,
    Names,
    Number,
    Relative,
    Seconds,
    Watts,
    WattsOrZero,
    YesNo,
)
from harness.job.model.instruments import AttenuatedSensor
from harness.job.model.plan import Plan
from harness.job.model.standard import Equipment
from harness.limits import SCOPE_FREQUENCY, SCOPE_LEVEL, Limit
from harness.metrology.cal_factor import Adapter
from harness.metrology.mismatch import Pad
from harness.metrology.swr import swr
from harness.words import Words

_SWR = Words("SWR", "SWR")


class Record(Section):
    """The record's number, its customer and the people who sign it."""

    number: Name
    customer: Name
    operator: Name
    reviewer: Name | None = None
    location: Name | None = None
    customer_address: Name | None = None
    date: Day | None = None


class SwrBand(Section):
    """The maker's limits of SWR up to one frequency."""

    up_to: Hertz
    upper: Number | None = None
    upper_reflection: Magnitude | None = None
    lower: Number = 1.0
    nominal: Number | None = None

    @property
    def highest(self) -> float:
        return self.upper if self.upper is not None else swr(self.upper_reflection or 0.0)


class SwrSpecification(NamedTuple):
    """The maker's nominal SWR and its limits at one frequency."""

    nominal: float | None
    limits: Limit


class SensorKind(StrEnum):
    """Whether a sensor absorbs the power, or passes it on to a load."""

    TERMINATING = "terminating"
    THROUGH_LINE = "through-line"


class Profile(Section):
    """What the maker specifies for a model of sensor."""

    frequencies: FrequencySpan
    levels: LevelSpan
    max_power: Watts
    swr: tuple[SwrBand, ...]
    models: Names = ()
    source: Name | None = None
    zero: WattsOrZero | None = None
    linearity: Relative | None = None
    kind: Annotated[SensorKind, one_of({each.value: each for each in SensorKind})] = SensorKind.TERMINATING

    def swr_at(self, frequency: float) -> SwrSpecification:
        """At a band edge the tighter limits hold."""
        bands = sorted((band for band in self.swr if band.up_to >= frequency), key=lambda band: band.up_to)
        bands = bands[: 2 if bands[0].up_to == frequency else 1]
        tighter = min(bands, key=lambda band: band.highest)
        return SwrSpecification(tighter.nominal, Limit(_SWR, max(b.lower for b in bands), tighter.highest))


class Load(Section):
    """What ends the output of a through-line DUT. The two are calibrated as one terminating sensor."""

    model: Name
    serial: Name
    max_power: Watts

    @property
    def title(self) -> str:
        return f"{self.model} ({self.serial})"


class Dut(AttenuatedSensor):
    """The sensor under test."""

    model: Name
    serial: Name
    sensor: Profile
    name: Name = "Đầu đo công suất cao tần"
    manufacturer: Name | None = None
    year: Name | None = None
    meter_name: Name | None = None
    adapter: Annotated[NetworkFile, file_of(read_two_port)] | None = None
    adapter_uncertainty: Relative | None = None
    load: Load | None = None

    @property
    def max_power(self) -> float:
        """What it survives, together with its load."""
        return min(self.sensor.max_power, self.load.max_power) if self.load else self.sensor.max_power

    @property
    def adapter_name(self) -> str | None:
        """Its file's name as the run folder keeps it, which is all that identifies it."""
        return self.adapter.file.name if self.adapter else None

    def adapter_at(self, frequency: float) -> Adapter | None:
        if not self.adapter:
            return None
        return Adapter(Pad(*self.adapter.at(frequency, 11, 21, 12, 22)), self.adapter_uncertainty or 0.0)

    def nominal_response(self, frequency: float) -> float:
        """Its meter's reading over the power at the test port, if its K were 1."""
        passed = self.adapter.at(frequency, 21)[0].magnitude ** 2 if self.adapter else 1.0
        return passed / self.offset_factor


def in_scope(frequency: float, level: float = SCOPE_LEVEL.lower) -> bool:
    return frequency in SCOPE_FREQUENCY and level in SCOPE_LEVEL


class Recorded(Section):
    """The files of what was measured earlier."""

    readings: Annotated[ReadingsFile, table_of(read_readings)] | None = None
    reflection: Annotated[ReflectionFile, table_of(read_dut_reflection)] | None = None


class Answers(Section):
    """Answers to the operator's questions, given beforehand."""

    temperature: Annotated[float, one(kinds.TEMPERATURE)] | None = None
    humidity: Annotated[float, one(kinds.HUMIDITY)] | None = None
    condensation: YesNo | None = None
    cleaned: YesNo | None = None
    warm_up: Annotated[float, one(kinds.duration)] | None = None
    intact: YesNo | None = None
    markings: YesNo | None = None
    operates: YesNo | None = None


QUESTIONS = tuple(Answers.key_names())


class SimulatedFault(Section):
    """A fault that the simulator produces, from one step on."""

    kind: Name
    at_step: Count = 0


class Simulation(Section):
    """The settings of the simulated bench."""

    seed: Count = 355
    noise: Relative = 3e-4
    errors: YesNo = True
    sensor_type: Name = "A"
    reading_time: Seconds = 0.0
    drift: Decibels = 0.0
    creep: Decibels = 0.0
    lag: Relative = 0.0
    non_linearity: Annotated[float, one(kinds.SIGNED_SHARE)] = 0.0
    mount_drift: WattsOrZero = 0.0
    pad_heating: Annotated[float, one(kinds.SIGNED_POWER_COEFFICIENT)] = 0.0
    ageing: Annotated[float, one(kinds.SIGNED_SHARE)] = 0.0
    lowest_level: Watts = 1e-14
    dut_noise: WattsOrZero = 0.0
    standard_noise: WattsOrZero = 0.0
    dut_floor: WattsOrZero = 0.0
    reply_step: Decibels = 0.0
    attenuator_step: Decibels = 0.0
    gain_expansion: Decibels = 0.0
    amplifier_warm_up: Decibels = 0.0
    dut_attenuator_error: Decibels = 0.0
    faults: tuple[SimulatedFault, ...] = ()


class Job(Section):
    """One calibration: the record, the sensor, the plan and the bench."""

    record: Record
    dut: Dut
    plan: Plan
    bench: BenchFile
    recorded: Recorded | None = None
    answers: Answers | None = None
    simulation: Simulation | None = None

    @property
    def recorded_readings(self) -> ReadingsFile | None:
        return self.recorded.readings if self.recorded else None

    @property
    def recorded_reflection(self) -> ReflectionFile | None:
        return self.recorded.reflection if self.recorded else None

    @property
    def recorded_day(self) -> date | None:
        """The day of work if the readings were recorded. A live run does not use the job's date."""
        return self.record.date if self.recorded_readings else None

    @property
    def is_live(self) -> bool:
        return not (self.recorded_readings and self.recorded_reflection)

    def answer(self, question: str) -> float | bool | None:
        found: float | bool | None = getattr(self.answers, question) if self.answers else None
        return found

    @cached_property
    def path_of(self) -> dict[Point, RfPath]:
        """For each measured point that has one."""
        return {point: path for point in self.plan.measured_points if (path := self.bench.path_for(point))}

    @cached_property
    def _points_by_path(self) -> dict[int, list[Point]]:
        points = defaultdict(list)
        for point, path in sorted(self.path_of.items()):
            points[id(path)].append(point)
        return dict(points)

    @cached_property
    def paths(self) -> list[RfPath]:
        """The paths that the plan uses."""
        return [path for path in self.bench.paths if self.points_on(path)]

    def points_on(self, path: RfPath) -> list[Point]:
        return self._points_by_path.get(id(path), [])

    def reference_on_its_path(self, point: Point) -> bool:
        """Whether this point of a relative plan shares its matings with the reference frequency."""
        reference = Point(self.plan.reference_frequency or point.frequency, point.level)
        return self.path_of.get(reference) is self.path_of.get(point)

    def levels_on(self, path: RfPath) -> list[float]:
        return sorted({point.level for point in self.points_on(path)})

    def frequencies_on(self, path: RfPath) -> list[float]:
        return sorted({point.frequency for point in self.points_on(path)})

    @cached_property
    def _worst_standard_uncertainties(self) -> dict[tuple[str, bool], tuple[float, float]]:
        return {}

    def worst_standard_uncertainty(self, path: RfPath, *, with_reference: bool) -> tuple[float, float]:
        """The standard's largest U in dB over the path's points, and its frequency."""
        known, key = self._worst_standard_uncertainties, (path.name, with_reference)
        if key not in known:
            by_frequency = groupby(self.points_on(path), lambda point: point.frequency)
            known[key] = max(
                (path.standard.uncertainty_db(f, [point.level for point in points], with_reference=with_reference), f)
                for f, points in by_frequency
            )
        return known[key]

    @cached_property
    def data_files(self) -> list[DataFile | ReadingsFile]:
        """Those in use that may be tables: certificates, pads, the sources' reflections, and what was recorded."""
        of_paths = (
            each
            for path in self.paths
            for each in (path.standard.certificate.table, path.standard.pad, path.source_reflection)
        )
        files = dict.fromkeys((*of_paths, self.recorded_readings, self.recorded_reflection))
        return [each for each in files if isinstance(each, DataFile | ReadingsFile)]

    @property
    def tables(self) -> list[tuple[InputFile, Understanding]]:
        """Each table in use, with how it was read."""
        return [(each.file, each.understanding) for each in self.data_files if each.understanding]

    @cached_property
    def equipment(self) -> list[Equipment]:
        """The bench's, and that of each path in use. What two paths share stands once."""
        listed = (*self.bench.equipment, *(each for path in self.paths for each in path.equipment))
        return list({(e.name, e.model, e.serial, e.certificate, e.valid_until): e for e in listed}.values())
