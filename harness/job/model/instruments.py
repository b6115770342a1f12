"""How the job names its instruments, and the sensors on them."""

import re
from typing import Annotated, Literal

from harness.formats import quantities as kinds
from harness.formats.schema import BANDS, BY_SHAPE, ONE, Section, one, one_of
from harness.job.descriptions.file import DescribedName, Driver, Terminator
from harness.job.descriptions.model import Description
from harness.job.model.fields import (
    Correction,
    CorrectionChoice,
    Factor,
    Hertz,
    Magnitude,
    Name,
    Relative,
    Seconds,
    Watts,
    whole_number,
)
from harness.job.model.serial_port import SerialPort
from harness.limits import holds
from harness.metrology.budget import COVERAGE_FACTOR, EXPONENTS, Line, Source, rectangular
from harness.units import from_db

MANUAL = "manual"
DMM = "scpi_dmm"
# The thermistor bridges, and the keys that each one needs.
BRIDGE_KEYS = {"type_iv_bridge": ("mount_resistance",), "hp_432a": ("mount_resistance", "compensation_dmm")}


def _averages(typed: str) -> int | Literal["auto"]:
    return "auto" if typed.strip().casefold() == "auto" else whole_number(1, 65536)(typed)


class InstrumentSettings(Section):
    """An instrument's driver, and how it is reached."""

    driver: Driver | None = None
    resource: Name | None = None
    timeout: Seconds = 3.0
    terminator: Terminator | None = None
    serial_port: SerialPort | None = None
    accept_model: Name | None = None

    @property
    def address(self) -> str:
        """One spelling for a VISA resource."""
        name = (self.resource or "").upper().replace("LOCALHOST", "127.0.0.1")
        name = re.sub(r"^(TCPIP|GPIB|USB)0*::", r"\1::", name)
        return re.sub(r"(::INST0)?(::INSTR)?$", "", name)

    @property
    def description(self) -> Description | None:
        return self.driver.description if isinstance(self.driver, DescribedName) else None


class DmmSettings(InstrumentSettings):
    """The DMM on a 432A's compensation bridge."""

    driver: Driver = DMM
    resource: Name


class MeterSettings(InstrumentSettings):
    """A power meter, and the channel and settings for one sensor."""

    driver: Driver
    channel: Annotated[int, one(whole_number(1, 4))] = 1
    averages: Annotated[int | Literal["auto"], one(_averages)] = "auto"
    resolution: Annotated[float, one(kinds.RESOLUTION)] | None = None
    correction: CorrectionChoice | None = None
    reference_cal_factor: Factor | None = None
    attenuator_correction: Annotated[bool, one_of({"on": True, "off": False, "yes": True, "no": False})] | None = None
    mount_resistance: Annotated[float, one(kinds.MOUNT_RESISTANCE)] | None = None
    bias_power: Watts = 0.03
    compensation_dmm: DmmSettings | None = None

    @property
    def is_bridge(self) -> bool:
        return self.driver in BRIDGE_KEYS


class GeneratorSettings(InstrumentSettings):
    """The signal generator."""

    driver: Driver


class HygrometerSettings(InstrumentSettings):
    """The instrument that reads the room's temperature and humidity."""

    driver: Driver
    channel: Annotated[int, one(whole_number(1, 2))] = 1


class Residuals(Section):
    """The errors that are left after the VNA's calibration."""

    directivity: Magnitude
    tracking: Annotated[float, one(kinds.TRACKING)]
    source_match: Magnitude


class ResidualBand(Residuals):
    """The VNA's residual errors up to one frequency."""

    up_to: Hertz


class VnaSettings(InstrumentSettings):
    """The vector network analyser, its stimulus and its residual errors."""

    residuals: Annotated[Annotated[Residuals, ONE] | Annotated[tuple[ResidualBand, ...], BANDS], BY_SHAPE]
    power: Watts = 1e-4
    if_bandwidth: Hertz = 100.0

    def residuals_at(self, frequency: float) -> Residuals | None:
        """The lowest band that reaches the frequency."""
        if isinstance(self.residuals, Residuals):
            return self.residuals
        bands = [band for band in self.residuals if holds((0, band.up_to), frequency)]
        return min(bands, key=lambda band: band.up_to, default=None)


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


class AttenuatedSensor(Sensor):
    """The DUT or a standard. It may have an attenuator of its own, which its meter does not know."""

    offset: Annotated[float, one(kinds.LOSS)] | None = None
    meter_accuracy: Relative | None = None
    reference_uncertainty: Relative | None = None

    @property
    def offset_factor(self) -> float:
        return from_db(self.offset or 0.0)

    def meter_lines(self, role: str) -> list[Line]:
        if self.meter_accuracy is None:
            return []
        return [rectangular(Source.METER, self.meter_accuracy, EXPONENTS[role], role)]

    def reference_lines(self, role: str) -> list[Line]:
        if self.reference_uncertainty is None:
            return []
        return [
            Line(Source.REFERENCE, self.reference_uncertainty / COVERAGE_FACTOR, exponent=EXPONENTS[role], name=role)
        ]
