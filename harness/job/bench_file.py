"""The bench file: instruments, paths and standards."""

import math
import re
from typing import Annotated

from harness.formats import quantities as kinds
from harness.formats.files import InputFile
from harness.formats.schema import Loading, Read, Section, file_of, one, one_of, scalar
from harness.formats.yaml_tree import Node
from harness.job.data_files import (
    CertificateTable,
    NetworkFile,
    ReflectionFile,
    read_certificate,
    read_logo,
    read_pad,
    read_source,
)
from harness.job.fields import (
    Correction,
    CorrectionChoice,
    Day,
    Decibels,
    Factor,
    Hertz,
    LevelSpan,
    Magnitude,
    Name,
    Number,
    Relative,
    Seconds,
    Watts,
    whole_number,
)
from harness.metrology.budget import DIVISORS, Distribution, Line, Source
from harness.metrology.mismatch import Pad, equivalent_source_match
from harness.metrology.phasor import Phasor
from harness.metrology.standard import StandardPoint

MANUAL = "manual"


class InstrumentSettings(Section):
    driver: Name | None = None
    resource: Name | None = None
    timeout: Seconds = 3.0


class MeterSettings(InstrumentSettings):
    driver: Name
    channel: Annotated[int, one(whole_number(1, 4))] = 1
    averages: Annotated[int, one(whole_number(1, 65536))] = 4
    resolution: Annotated[float, one(kinds.RESOLUTION)] | None = None
    correction: CorrectionChoice | None = None
    reference_cal_factor: Factor | None = None


class GeneratorSettings(InstrumentSettings):
    driver: Name


class HygrometerSettings(InstrumentSettings):
    driver: Name
    channel: Annotated[int, one(whole_number(1, 2))] = 1


class Residuals(Section):
    directivity: Magnitude
    tracking: Magnitude
    source_match: Magnitude


class VnaSettings(InstrumentSettings):
    residuals: Residuals
    power: Watts = 1e-4
    if_bandwidth: Hertz = 100.0


class Sensor(Section):
    """What the DUT, a standard and a monitor have in common. Two keys may stand here or under `meter`."""

    model: Name | None = None
    serial: Name | None = None
    meter: MeterSettings | None = None
    correction: CorrectionChoice | None = None
    reference_cal_factor: Factor | None = None

    @property
    def live_meter(self) -> MeterSettings:
        """For a job that has passed the checks of a live run, which demand it."""
        if self.meter is None:
            raise ValueError("this sensor has no meter")
        return self.meter

    @property
    def stated_correction(self) -> Correction | None:
        return self.correction or (self.meter.correction if self.meter else None)

    @property
    def reference_factor(self) -> float:
        return self.reference_cal_factor or (self.meter.reference_cal_factor if self.meter else None) or 1.0


class Certificate(Section):
    number: Name
    valid_until: Day
    coverage_factor: Number
    table: Annotated[CertificateTable, file_of(read_certificate)]
    issued_by: Name | None = None


class Standard(Sensor):
    model: Name
    serial: Name
    max_power: Watts
    certificate: Certificate
    pad: Annotated[NetworkFile, file_of(read_pad)] | None = None
    pad_uncertainty: Relative | None = None

    def at(self, frequency: float) -> StandardPoint:
        point = self.certificate.table.factors.at(frequency, self.certificate.coverage_factor)
        if self.pad is None:
            return point
        return point.behind(Pad(*self.pad.at(frequency, 11, 21, 12, 22)), self.pad_uncertainty or 0.0)

    def max_power_at_port(self, frequency: float) -> float:
        """The power at the test port that brings the sensor to its `max_power`."""
        passed = self.pad.at(frequency, 21)[0].magnitude ** 2 if self.pad else 1.0
        return self.max_power / passed


class Monitor(Sensor):
    max_power: Watts | None = None
    coupling: Decibels | None = None


_DISTRIBUTIONS = {each.value.replace("-", "_"): each for each in Distribution} | {
    "uniform": Distribution.RECTANGULAR,
    "arcsine": Distribution.U_SHAPED,
}


class ExtraUncertainty(Section):
    name: Name
    standard_uncertainty: Relative | None = None
    half_width: Relative | None = None
    distribution: Annotated[Distribution, one_of(_DISTRIBUTIONS)] = Distribution.NORMAL
    expanded_uncertainty: Relative | None = None
    coverage_factor: Number = 2.0
    degrees_of_freedom: Number | None = None

    @property
    def line(self) -> Line:
        if self.half_width is not None:
            u = self.half_width / DIVISORS[self.distribution]
        elif self.expanded_uncertainty is not None:
            u = self.expanded_uncertainty / self.coverage_factor
        else:
            u = self.standard_uncertainty or 0.0
        return Line(Source.EXTRA, u, self.distribution, self.degrees_of_freedom or math.inf, name=self.name)


def _source_reflection(node: Node, loading: Loading) -> object:
    typed = scalar(node)
    if re.fullmatch(r"[-+−]?[0-9.,]+(e[-+]?[0-9]+)?\s*(db|%)?", typed, re.IGNORECASE):
        return kinds.REFLECTION(typed)
    return loading.data(typed, read_source)


class RfPath(Section):
    name: Name
    levels: LevelSpan
    source_reflection: Annotated[
        float | ReflectionFile | NetworkFile, Read(_source_reflection, {"type": ["string", "number"]})
    ]
    standard: Standard
    gain: Decibels | None = None
    gain_spread: Decibels = 10.0
    settling: Seconds = 0.0
    monitor: Monitor | None = None
    extra_uncertainties: tuple[ExtraUncertainty, ...] = ()

    def source_at(self, frequency: float) -> Phasor:
        """Γ_G."""
        source = self.source_reflection
        if isinstance(source, float):
            return Phasor(source)
        if isinstance(source, NetworkFile):
            return equivalent_source_match(*source.at(frequency, 22, 21, 32, 31))
        return source.at(frequency).mean

    def monitor_share(self, frequency: float) -> float:
        """Monitor power over test port power: the stated coupling, or the coupler's own file where that is higher."""
        share = math.pow(10, (self.monitor.coupling or 0.0) / 10) if self.monitor else 0.0
        if isinstance(coupler := self.source_reflection, NetworkFile) and coupler.covers(frequency):
            side, through = (term.magnitude for term in coupler.at(frequency, 31, 21))
            share = max(share, (side / through) ** 2 if through else 0.0)
        return share


class Laboratory(Section):
    name: Name
    english_name: Name | None = None
    address: Name | None = None
    logo: Annotated[InputFile, file_of(read_logo)] | None = None


class BenchFile(Section):
    name: Name
    laboratory: Laboratory
    vna: VnaSettings
    paths: tuple[RfPath, ...]
    generator: GeneratorSettings | None = None
    hygrometer: HygrometerSettings | None = None
    visa_library: Name = "@py"
