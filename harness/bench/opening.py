"""Opens the instruments that a sitting needs. The generator comes first, so that RF is off before all else."""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import replace
from functools import partial
from typing import NamedTuple

from harness.bench.protection import level_limits
from harness.bench.session import BenchSession
from harness.bench.station.addresses import reads_the_room, takes_turns
from harness.bench.station.cabling import Cabling
from harness.bench.station.links import SIMULATOR_SIGNATURE
from harness.bench.station.power_station import PowerStation
from harness.bench.station.retry import retried
from harness.bench.station.sensors import LiveSensor
from harness.bench.station.source import RfSource
from harness.bench.station.vna import hand_back
from harness.bench.sweeps.reflection_sweep import Reflectometer, configure_vna
from harness.errors import WrongSetup
from harness.instruments import roles
from harness.instruments.link import LinkLost
from harness.job.model.bench import RfPath
from harness.job.model.instruments import MANUAL, InstrumentSettings, Sensor
from harness.journal.events import InstrumentMet, Note
from harness.operator import status
from harness.operator.questions import Operator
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
    session: BenchSession, needs: Needs, note: Note, kept: Mapping[str, float | bool], same_as: Sequence[InstrumentMet]
) -> OpenBench:
    """`kept` holds the answers of an earlier sitting that still stand. The instruments must be those of `same_as`."""
    job, opener = session.job, _Opener(session, note, same_as)
    source = opener.source(needs)
    vna, vna_met = opener.vna(needs.vna_frequencies) if needs.vna_frequencies else (None, None)
    dut = opener.sensor("dut", job.dut) if needs.dut else None
    standards, monitors = {}, {}
    for path in needs.paths:
        standards[path.name] = opener.sensor("standard", path.standard)
        if path.monitor:
            monitors[path.name] = opener.sensor("monitor", path.monitor)
    hygrometer = opener.hygrometer() if needs.room and reads_the_room(job) else None
    operator = Operator(job, session.desk, note, kept, before_question=source.off if source else lambda: None)
    cabling = Cabling(job, operator, note, session.links.rehearsal)
    return OpenBench(
        operator,
        source,
        PowerStation(job, cabling, note, source, dut, standards, monitors) if source and dut else None,
        Reflectometer(job, cabling, note, vna, vna_met) if vna else None,
        hygrometer,
    )


class _Opener(NamedTuple):
    session: BenchSession
    note: Note
    same_as: Sequence[InstrumentMet]

    def _identify(self, role: str, settings: InstrumentSettings, driver: roles.Instrument) -> InstrumentMet:
        name = str(retried(driver.identify, self.note))
        met = InstrumentMet(
            role=role, driver=settings.driver or "", identity=name, simulated=SIMULATOR_SIGNATURE in name
        )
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

    def source(self, needs: Needs) -> RfSource | None:
        job = self.session.job
        settings = job.bench.generator
        if not job.is_live or not settings or (settings.driver == MANUAL and not needs.dut):
            return None
        source = self.session.source(settings)
        try:
            met = self._identify("generator", settings, source)
        except LinkLost as lost:
            if needs.dut:
                status.show(generator_is_silent=True)
                raise
            self.session.desk.tell(lost.words)  # this run needs no RF, so the generator may be unplugged
            return None
        source.off()
        self.note(met)
        if needs.dut:
            source.start_watchdog()
            retried(partial(source.configure, job.plan.measured_frequencies), self.note)
            gain = level_limits.highest_gain(job)
            floor = (level_limits.lowest_setting(job), level_limits.harmless_setting(job, gain))
            retried(partial(source.find_floor, *floor), self.note)
            level_limits.require_harmless_floor(job, source.lowest, gain)
            for path in needs.paths:
                for level in job.levels_on(path):
                    source.require(to_dbm(level) - (path.gain or 0))
        return source

    def vna(self, frequencies: list[float]) -> tuple[roles.Vna, InstrumentMet]:
        vna, settings = self.session.vna(), self.session.job.bench.vna

        def configure(met: InstrumentMet) -> InstrumentMet:
            return replace(met, state=configure_vna(vna, settings, frequencies))

        met = self._identify("vna", settings, vna)
        self.session.before_closing.callback(hand_back, vna, self.session.desk.tell)
        return vna, self._set_up(met, configure)

    def sensor(self, role: str, spec: Sensor) -> LiveSensor:
        sensor = self.session.sensor(role, spec)

        def configure(met: InstrumentMet) -> InstrumentMet:
            sensor.configure()
            return sensor.described(met)

        met = self._identify(role, spec.live_meter, sensor.meter)
        if takes_turns(self.session.job, spec):
            sensor.met = met  # it is set up once it is on the cable
        else:
            self._set_up(met, configure)
        return sensor

    def hygrometer(self) -> roles.Hygrometer | None:
        if not (settings := self.session.job.bench.hygrometer):
            return None
        hygrometer: roles.Hygrometer = self.session.links.driver("hygrometer", settings)
        self.note(self._identify("hygrometer", settings, hygrometer))
        return hygrometer

    def _set_up(self, met: InstrumentMet, configure: Callable[[InstrumentMet], InstrumentMet]) -> InstrumentMet:
        """The identity is journalled even if the set-up fails."""
        try:
            met = retried(partial(configure, met), self.note)
        finally:
            self.note(met)
        return met
