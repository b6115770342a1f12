"""Opens the instruments that a sitting needs. The generator comes first, so that RF is off before all else."""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import replace
from functools import partial
from typing import NamedTuple

from harness.bench.protection import level_limits
from harness.bench.station.addresses import reads_the_room
from harness.bench.station.cabling import Cabling
from harness.bench.station.links import SIMULATOR_SIGNATURE, Links
from harness.bench.station.manual import ManualGenerator, ManualMeter
from harness.bench.station.power_station import PowerStation
from harness.bench.station.retry import retried
from harness.bench.station.sensors import LiveSensor, title
from harness.bench.station.setup_state import CountingDesk, SetupState
from harness.bench.station.source import RfSource
from harness.bench.station.vna import hand_back
from harness.bench.sweeps.reflection_sweep import Reflectometer, configure_vna
from harness.errors import WrongSetup
from harness.instruments import roles
from harness.instruments.link import LinkLost
from harness.instruments.vna import ScpiVna
from harness.job.model.bench import RfPath
from harness.job.model.instruments import MANUAL, InstrumentSettings, Sensor
from harness.job.model.job import Job
from harness.job.model.standard import Standard
from harness.journal.events import InstrumentMet, Note
from harness.operator.desk import Desk
from harness.operator.questions import Operator
from harness.system import interrupts
from harness.units import to_dbm
from harness.words import words


class Needs(NamedTuple):
    """What the selected tests will use."""

    paths: list[RfPath]
    dut: bool
    vna_frequencies: list[float]
    room: bool


class OpenBench(NamedTuple):
    """An instrument that no selected test needs is None."""

    operator: Operator
    source: RfSource | None
    rf: PowerStation | None
    reflectometer: Reflectometer | None
    hygrometer: roles.Hygrometer | None

    @property
    def vna(self) -> roles.Vna | None:
        return self.reflectometer.vna if self.reflectometer else None

    @property
    def dut(self) -> LiveSensor | None:
        return self.rf.dut if self.rf else None

    @property
    def standards(self) -> dict[str, LiveSensor]:
        return self.rf.standards if self.rf else {}


def open_bench(
    job: Job,
    needs: Needs,
    links: Links,
    desk: Desk,
    note: Note,
    kept: Mapping[str, float | bool],
    same_as: Sequence[InstrumentMet],
) -> OpenBench:
    """`kept` holds the answers of an earlier sitting that still stand. The instruments must be those of `same_as`."""
    desk = CountingDesk(desk)
    opener = _Opener(job, links, desk, note, same_as)
    source = opener.source(needs)
    vna, vna_met = opener.vna(needs.vna_frequencies) if needs.vna_frequencies else (None, None)
    dut = opener.sensor("dut", job.dut) if needs.dut else None
    standards, monitors = {}, {}
    for path in needs.paths:
        standards[path.name] = opener.sensor("standard", path.standard)
        if path.monitor:
            monitors[path.name] = opener.sensor("monitor", path.monitor)
    hygrometer = opener.hygrometer() if needs.room and reads_the_room(job) else None
    operator = Operator(job, desk, note, kept, before_question=source.off if source else lambda: None)
    cabling = Cabling(job, operator, note, links.rehearsal)
    return OpenBench(
        operator,
        source,
        PowerStation(job, cabling, note, source, dut, standards, monitors) if source and dut else None,
        Reflectometer(job, cabling, note, vna, vna_met) if vna else None,
        hygrometer,
    )


def _met(role: str, settings: InstrumentSettings, identity: roles.Identity) -> InstrumentMet:
    simulated = SIMULATOR_SIGNATURE in str(identity)
    return InstrumentMet(role=role, driver=settings.driver or "", identity=str(identity), simulated=simulated)


class _Opener(NamedTuple):
    job: Job
    links: Links
    desk: CountingDesk
    note: Note
    same_as: Sequence[InstrumentMet]

    def _identify(self, role: str, settings: InstrumentSettings, driver: roles.Instrument) -> InstrumentMet:
        met = _met(role, settings, retried(driver.identify, self.note))
        earlier = [each.identity for each in self.same_as if (each.role, each.driver) == (role, met.driver)]
        if earlier and met.identity not in earlier:
            raise WrongSetup(
                words(
                    "Tại {resource} là '{now}', nhưng lần chạy này đã dùng '{then}'. Hãy sửa địa chỉ, "
                    "hoặc chạy lại từ đầu.",
                    "'{now}' answers at {resource}, but this run used '{then}'. Mend the address, or start a new run.",
                    resource=settings.resource,
                    now=met.identity,
                    then=earlier[-1],
                )
            )
        return met

    def _setup(self, kind: str, settings: InstrumentSettings) -> SetupState | None:
        return None if settings.driver == MANUAL else SetupState(self.desk, self.links.to(kind, settings))

    def source(self, needs: Needs) -> RfSource | None:
        settings, links = self.job.bench.generator, self.links
        if not self.job.is_live or not settings or (settings.driver == MANUAL and not needs.dut):
            return None
        driver = ManualGenerator(self.desk) if settings.driver == MANUAL else links.driver("generator", settings)
        links.switch_rf_off = lambda: not needs.dut  # until it answers, nothing is known of it
        try:
            met = self._identify("generator", settings, driver)
        except LinkLost as lost:
            if needs.dut:
                raise
            self.desk.tell(lost.words)  # this run needs no RF, so the generator may be unplugged
            return None
        links.switch_rf_off, links.has_generator = RfSource(driver).shut_down, settings.driver != MANUAL
        guarded = needs.dut and settings.driver != MANUAL
        switch = links.dead_mans_switch(settings, self.desk) if guarded else None
        source = RfSource(driver, self._setup("generator", settings), switch)
        links.switch_rf_off = source.shut_down
        interrupts.emergency_stops.append(source.shut_down)
        links.before_closing.callback(interrupts.emergency_stops.remove, source.shut_down)
        source.off()
        self.note(met)
        if needs.dut:
            retried(partial(source.configure, self.job.plan.measured_frequencies), self.note)
            floor = (level_limits.weakest_setting(self.job), level_limits.harmless_anywhere(self.job))
            retried(partial(source.find_floor, *floor), self.note)
            level_limits.require_harmless_floor(self.job, source.lowest)
            for path in needs.paths:
                for level in self.job.levels_on(path):
                    source.require(to_dbm(level) - (path.gain or 0))
        return source

    def vna(self, frequencies: list[float]) -> tuple[roles.Vna, InstrumentMet]:
        settings = self.job.bench.vna
        vna: roles.Vna = self.links.driver("vna", settings)
        if isinstance(vna, ScpiVna) and (most := self.job.dut.sensor.max_power):
            vna.harmless_dbm = to_dbm(most)

        def configure(met: InstrumentMet) -> InstrumentMet:
            return replace(met, state=configure_vna(vna, settings, frequencies))

        met = self._identify("vna", settings, vna)
        self.links.before_closing.callback(hand_back, vna, self.desk.tell)
        return vna, self._set_up(met, configure)

    def sensor(self, role: str, spec: Sensor) -> LiveSensor:
        settings = spec.live_meter
        by_hand = settings.driver == MANUAL
        stays = role == "monitor" or (isinstance(spec, Standard) and spec.is_feedthrough)
        kind = role if stays else "meter"  # two meters may be read at once, and the log must tell them apart
        meter = ManualMeter(self.desk, role, title(role, spec)) if by_hand else self.links.driver(kind, settings)
        sensor = LiveSensor(role, spec, settings, meter, self._setup(kind, settings))

        def configure(met: InstrumentMet) -> InstrumentMet:
            sensor.configure()
            return sensor.described(met)

        self._set_up(self._identify(role, settings, meter), configure)
        return sensor

    def hygrometer(self) -> roles.Hygrometer | None:
        if not (settings := self.job.bench.hygrometer):
            return None
        hygrometer: roles.Hygrometer = self.links.driver("hygrometer", settings)
        self.note(self._identify("hygrometer", settings, hygrometer))
        return hygrometer

    def _set_up(self, met: InstrumentMet, configure: Callable[[InstrumentMet], InstrumentMet]) -> InstrumentMet:
        """The identity is journalled even if the set-up fails."""
        try:
            met = retried(partial(configure, met), self.note)
        finally:
            self.note(met)
        return met
