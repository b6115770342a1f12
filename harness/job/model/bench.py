"""The bench file: the laboratory, and the paths from the generator to each test port."""

import math
import re
from typing import Annotated

from harness.formats import quantities as kinds
from harness.formats.files import InputFile
from harness.formats.schema import BANDS, BY_SHAPE, ONE, Loading, Read, Section, file_of
from harness.formats.yaml_tree import Node, Text
from harness.job.data.files import NetworkFile, Point, ReflectionFile, read_logo
from harness.job.data.table_keys import read_named
from harness.job.data.tables import read_source
from harness.job.model.budget_terms import CmcBand, ExtraUncertainty
from harness.job.model.fields import (
    Decibels,
    FrequencySpan,
    LevelSpan,
    Name,
    NumberPattern,
    Relative,
    Seconds,
    Watts,
)
from harness.job.model.instruments import GeneratorSettings, HygrometerSettings, MeterSettings, Sensor, VnaSettings
from harness.job.model.standard import Equipment, Standard
from harness.limits import holds
from harness.metrology.budget import Line
from harness.metrology.mismatch import equivalent_source_match
from harness.metrology.phasor import Phasor
from harness.units import from_db, to_dbm


class Monitor(Sensor):
    """The sensor on a coupler's or splitter's side arm, which follows the source's level."""

    max_power: Watts | None = None
    coupling: Decibels | None = None


def _source_reflection(node: Node, loading: Loading) -> object:
    if isinstance(node, Text) and re.fullmatch(
        r"(?:[±≤<]|\+/?-)?\s*[-+−]?[0-9.,]+(e[-+]?[0-9]+)?\s*(db|%)?", node, re.IGNORECASE
    ):
        return loading.reader(kinds.SMALL_REFLECTION)(node)
    return read_named(node, loading, read_source)


class RfPath(Section):
    """One way from the generator to a test port, with the standard that serves there."""

    name: Name
    levels: LevelSpan
    standard: Standard
    source_reflection: (
        Annotated[
            float | ReflectionFile | NetworkFile, Read(_source_reflection, {"type": ["string", "number", "object"]})
        ]
        | None
    ) = None
    frequencies: FrequencySpan | None = None
    max_drive: Watts | None = None
    instructions: Name | None = None
    gain: Decibels | None = None
    gain_spread: Decibels = 10.0
    settling: Seconds = 0.0
    monitor: Monitor | None = None
    extra_uncertainties: tuple[ExtraUncertainty, ...] = ()
    cmc: Annotated[Annotated[Relative, ONE] | Annotated[tuple[CmcBand, ...], BANDS], BY_SHAPE] | None = None
    equipment: tuple[Equipment, ...] = ()

    def covers(self, frequency: float) -> bool:
        return self.frequencies is None or holds(self.frequencies, frequency)

    def holds(self, point: Point) -> bool:
        return holds(self.levels, point.level) and self.covers(point.frequency)

    @property
    def max_drive_dbm(self) -> float:
        return round(to_dbm(self.max_drive), 9) if self.max_drive else math.inf

    def headroom_db(self, level: float) -> float:
        """How far below `max_drive` the generator stays for this level, where the path has its highest gain."""
        return math.inf if self.gain is None else round(self.max_drive_dbm + self.gain - to_dbm(level), 9)

    def cmc_at(self, point: Point) -> float:
        """Where bands overlap, the larger holds."""
        if isinstance(self.cmc, tuple):
            return max((band.expanded_uncertainty for band in self.cmc if band.counts_at(point)), default=0.0)
        return self.cmc or 0.0

    def lines_counted_once(self, point: Point) -> list[Line]:
        """Also in a relative factor."""
        own = [extra.line for extra in self.extra_uncertainties if extra.counts_at(point)]
        return [*self.standard.system_lines(point), *own]

    def source_at(self, frequency: float) -> Phasor:
        """Γ_G."""
        source = self.source_reflection
        if source is None:  # a feedthrough standard's certificate gives it
            return self.standard.at(frequency).reflection
        if isinstance(source, float):
            return Phasor(source)
        if isinstance(source, NetworkFile):
            return equivalent_source_match(*source.at(frequency, 22, 21, 32, 31))
        return source.at(frequency).mean

    def monitor_share(self, frequency: float) -> float:
        """Monitor power over test port power: the stated coupling, or the coupler's own file where that is higher."""
        if self.standard.is_feedthrough:  # its sensor is the monitor
            return self.standard.response(frequency)
        share = from_db(self.monitor.coupling or 0.0) if self.monitor else 0.0
        if isinstance(coupler := self.source_reflection, NetworkFile) and coupler.covers(frequency):
            side, through = (term.magnitude for term in coupler.at(frequency, 31, 21))
            share = max(share, (side / through) ** 2 if through else 0.0)
        return share


class Laboratory(Section):
    """The laboratory, as the papers name it."""

    name: Name
    english_name: Name | None = None
    address: Name | None = None
    registration: Name | None = None
    designation: Name | None = None
    accreditation: Name | None = None
    logo: Annotated[InputFile, file_of(read_logo)] | None = None
    record_numbers: NumberPattern | None = None
    certificate_numbers: NumberPattern | None = None


class BenchFile(Section):
    """A bench: its laboratory, its instruments and its paths."""

    name: Name
    laboratory: Laboratory
    vna: VnaSettings
    paths: tuple[RfPath, ...]
    generator: GeneratorSettings | None = None
    hygrometer: HygrometerSettings | None = None
    dut_meter: MeterSettings | None = None  # the panel writes it into each new job
    equipment: tuple[Equipment, ...] = ()
    visa_library: Name = "@py"

    def path_for(self, point: Point) -> RfPath | None:
        """A point uses the first path that holds it."""
        return next((path for path in self.paths if path.holds(point)), None)

    @property
    def is_recabled(self) -> bool:
        """Whether a person sets each path up, and so is asked to."""
        return any(path.frequencies or path.instructions for path in self.paths)
