"""Opens the instruments that a sitting needs. The generator comes first, so that RF is off before all else."""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import replace
from functools import partial
from typing import NamedTuple

from harness import interrupts
from harness.bench import guard
from harness.bench.addresses import reads_the_room
from harness.bench.hands import Hands
from harness.bench.links import SIMULATOR_SIGNATURE, Links
from harness.bench.manual import ManualGenerator, ManualMeter
from harness.bench.reflection_sweep import Reflectometer, configure_vna
from harness.bench.retry import retried
from harness.bench.rf_bench import RfBench
from harness.bench.sensors import LiveSensor, title
from harness.bench.source import RfSource
from harness.bench.trust import CountingDesk, Trust
from harness.bench.units import to_dbm
from harness.bench.vna_return import hand_back
from harness.errors import WrongSetup
from harness.instruments import roles
from harness.instruments.link import LinkLost
from harness.instruments.vna import ScpiVna
from harness.job.bench_file import RfPath
from harness.job.instruments import MANUAL, InstrumentSettings, Sensor
from harness.job.job_file import Job
from harness.job.standard import Standard
from harness.journal.events import InstrumentMet, Note
from harness.operator.desk import Desk
from harness.operator.questions import Operator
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
    rf: RfBench | None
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
    hands = Hands(job, operator, note, links.rehearsal)
    return OpenBench(
        operator,
        source,
        RfBench(job, hands, note, source, dut, standards, monitors) if source and dut else None,
        Reflectometer(job, hands, note, vna, vna_met) if vna else None,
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

    def _trust(self, kind: str, settings: InstrumentSettings) -> Trust | None:
        return None if settings.driver == MANUAL else Trust(self.desk, self.links.to(kind, settings))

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
        source = RfSource(driver, self._trust("generator", settings), switch)
        links.switch_rf_off = source.shut_down
        interrupts.emergency_stops.append(source.shut_down)
        links.before_closing.callback(interrupts.emergency_stops.remove, source.shut_down)
        source.off()
        self.note(met)
        if needs.dut:
            retried(partial(source.configure, self.job.plan.measured_frequencies), self.note)
            floor = (guard.weakest_setting(self.job), guard.harmless_anywhere(self.job))
            retried(partial(source.find_floor, *floor), self.note)
            guard.require_harmless_floor(self.job, source.lowest)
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
        sensor = LiveSensor(role, spec, settings, meter, self._trust(kind, settings))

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
