"""A path's standard, with its certificate, and the other equipment that a result rests on."""

from enum import StrEnum
from typing import Annotated

from harness.formats import quantities as kinds
from harness.formats.schema import BANDS, BY_SHAPE, ONE, Section, one, one_of
from harness.job.data.files import CertificateTable, NetworkFile, Point
from harness.job.data.pad_table import read_pad
from harness.job.data.table_keys import table_of
from harness.job.data.tables import read_certificate
from harness.job.model.fields import (
    Day,
    LevelSpan,
    Name,
    Number,
    Relative,
    Watts,
    WattsOrZero,
)
from harness.job.model.instruments import AttenuatedSensor
from harness.limits import holds
from harness.metrology.budget import Line, Source, rectangular
from harness.metrology.mismatch import Pad
from harness.metrology.phasor import bracket
from harness.metrology.standard import StandardPoint, heating_line
from harness.units import from_db

_NOMINAL = from_db(1)  # a table's level is nominal, so it holds within 1 dB


class Role(StrEnum):
    """Which link of the measurement an item's certificate covers."""

    VNA = "vna"  # or its calibration kit
    PAD = "pad"
    ADAPTER = "adapter"
    OTHER = "other"


class Equipment(Section):
    """An item besides the standard whose own calibration a result rests on."""

    name: Name
    valid_until: Day
    valid_from: Day | None = None
    model: Name | None = None
    serial: Name | None = None
    certificate: Name | None = None
    issued_by: Name | None = None
    role: Annotated[Role, one_of({each.value: each for each in Role})] | None = None


class Certificate(Section):
    """The calibration certificate of a standard."""

    number: Name
    valid_until: Day
    coverage_factor: Number
    table: Annotated[CertificateTable, table_of(read_certificate)]
    issued_by: Name | None = None
    levels: LevelSpan | None = None
    valid_from: Day | None = None
    reason: Name | None = None  # why its table is right, though earlier runs speak against it

    @property
    def is_relative(self) -> bool:
        """Only the frequency that the other factors are relative to can have no uncertainty."""
        return not self.table.factors.expanded_uncertainty.all()

    @property
    def certified_levels(self) -> tuple[float, float] | None:
        """The power at the sensor for which K and U hold: as stated, or else the table's own level."""
        level = self.table.level
        return self.levels or ((level / _NOMINAL, level * _NOMINAL) if level else None)


class StandardKind(StrEnum):
    """Whether a standard takes the DUT's place at the test port, or stays in the line."""

    TERMINATING = "terminating"
    FEEDTHROUGH = "feedthrough"


class LinearityBand(Section):
    """The standard's non-linearity up to one power at its sensor."""

    up_to: Watts
    half_width: Relative


class Standard(AttenuatedSensor):
    """The reference sensor that the DUT is compared with."""

    model: Name
    serial: Name
    max_power: Watts
    certificate: Certificate
    kind: Annotated[StandardKind, one_of({each.value: each for each in StandardKind})] = StandardKind.TERMINATING
    pad: Annotated[NetworkFile, table_of(read_pad)] | None = None
    pad_uncertainty: Relative | None = None
    pad_power_coefficient: Annotated[float, one(kinds.POWER_COEFFICIENT)] | None = None
    linearity: Annotated[Annotated[Relative, ONE] | Annotated[tuple[LinearityBand, ...], BANDS], BY_SHAPE] | None = None
    drift: Relative | None = None
    zero: WattsOrZero | None = None

    @property
    def is_feedthrough(self) -> bool:
        return self.kind == StandardKind.FEEDTHROUGH

    def at(self, frequency: float) -> StandardPoint:
        point = self.certificate.table.factors.at(frequency, self.certificate.coverage_factor)
        if self.pad is None:
            return point
        return point.behind(Pad(*self.pad.at(frequency, 11, 21, 12, 22)), self.pad_uncertainty_at(frequency))

    @property
    def pad_states_its_uncertainty(self) -> bool:
        return self.pad is not None and self.pad.uncertainty_db is not None

    def pad_uncertainty_at(self, frequency: float) -> float:
        """Of the pad's power transmission: relative, for k = 2."""
        if self.pad is None or self.pad.uncertainty_db is None:
            return self.pad_uncertainty or 0.0
        return from_db(bracket(self.pad.frequencies, frequency).larger(self.pad.uncertainty_db)) - 1

    def response(self, frequency: float) -> float:
        """Its meter's reading over the power at the test port."""
        return self.at(frequency).k / self.offset_factor

    def share_at_sensor(self, frequency: float) -> float:
        """The power at its own sensor, over that at the test port."""
        if self.is_feedthrough:
            return self.at(frequency).k
        return self.pad.at(frequency, 21)[0].magnitude ** 2 if self.pad else 1.0

    def max_power_at_port(self, frequency: float) -> float:
        """The power at the test port that brings the sensor to its `max_power`."""
        return self.max_power / self.share_at_sensor(frequency)

    def is_certified_at(self, point: Point) -> bool:
        levels = self.certificate.certified_levels
        return levels is not None and holds(levels, point.level * self.share_at_sensor(point.frequency))

    def linearity_at(self, point: Point) -> float | None:
        """The half-width, or None if none is stated for this power."""
        if not isinstance(self.linearity, tuple):
            return self.linearity
        power = point.level * self.share_at_sensor(point.frequency)
        return next((band.half_width for band in self.linearity if holds((0, band.up_to), power)), None)

    def system_lines(self, point: Point) -> list[Line]:
        """Beyond clause 8. Each counts only where the job states it."""
        lines = []
        linearity = self.linearity_at(point)
        if linearity is not None and not self.is_certified_at(point):
            lines.append(rectangular(Source.LINEARITY, linearity))
        if self.drift is not None:
            lines.append(rectangular(Source.STANDARD_DRIFT, self.drift))
        if self.pad and self.pad_power_coefficient is not None:
            s21 = self.pad.at(point.frequency, 21)[0].magnitude
            lines.append(heating_line(self.pad_power_coefficient, s21, point.level))
        return lines + self.meter_lines("standard")

    def uncertainty_db(self, frequency: float, levels: list[float], *, with_reference: bool = False) -> float:
        """For clause 4: the largest at these levels."""
        alone = self.at(frequency)
        reference = self.reference_lines("standard") if with_reference else []
        systems = {(*alone.lines, *reference, *self.system_lines(Point(frequency, level))) for level in levels}
        return max(alone._replace(lines=lines).uncertainty_db for lines in systems)
