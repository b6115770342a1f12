"""The one way to hold a bench. A run, `commission`, `prepare` and `check --connect` all use it."""

from collections.abc import Callable
from contextlib import ExitStack, suppress
from enum import Enum, auto
from pathlib import Path
from typing import TYPE_CHECKING, Self

from harness.bench.protection.rf_marker import RF_NOT_CONFIRMED, RfMarker
from harness.bench.protection.watchdog import Watchdog
from harness.bench.protection.watchdog_process import Orders, watchdogs_lock
from harness.bench.station.addresses import address, real_addresses
from harness.bench.station.links import Links
from harness.bench.station.manual import ManualGenerator, ManualMeter
from harness.bench.station.sensors import LiveSensor, title
from harness.bench.station.setup_state import CountingDesk, SetupState
from harness.bench.station.source import RfSource
from harness.instruments.roles import Vna
from harness.instruments.vna import ScpiVna
from harness.job.model.instruments import MANUAL, GeneratorSettings, Sensor
from harness.job.model.job import Job
from harness.job.model.standard import Standard
from harness.operator import status
from harness.operator.desk import Desk
from harness.system import interrupts
from harness.system.locks import on_this_pc
from harness.units import to_dbm
from harness.words import Words

if TYPE_CHECKING:
    from harness.bench.simulation import Simulator

RF_IS_OFF = Words("RF đã tắt", "RF is off")
_NOT_REACHED = Words(
    "Không liên lạc được với máy tạo sóng, nên không rõ trạng thái RF. Phần mềm đã không để RF bật.",
    "The generator was not reached, so the state of its RF is unknown. This software did not leave it on.",
)


class RfState(Enum):
    """How a session has left the generator."""

    UNUSED = auto()
    OFF = auto()  # and read back as off
    NOT_REACHED = auto()  # and nothing says that it is on
    MAY_BE_ON = auto()


class BenchSession:
    """Holds a job's instruments, from their locks to RF off. Making one takes the locks, and speaks to nothing."""

    def __init__(self, job: Job, desk: Desk, purpose: str, sitting: int = 1) -> None:
        self.job = job
        self.rf = RfState.UNUSED
        self.simulator: Simulator | None = None
        self.before_closing = ExitStack()  # with RF off, and the links still open
        self._source: RfSource | None = None
        self._log_file: Path | None = None
        self._is_safe = False
        with ExitStack() as held:
            for name in sorted(real_addresses(job)):
                held.enter_context(on_this_pc(name, name, purpose))
                with watchdogs_lock(name, purpose):  # that of a run which has just died may still be at work
                    pass
            if job.simulation:
                from harness.bench import simulation  # a real bench never loads the simulator

                self.simulator = held.enter_context(simulation.Simulator(simulation.bench_spec(job, sitting)))
                desk = simulation.desk_for(self.simulator, desk)
            self._held = held.pop_all()
        self.desk = CountingDesk(desk)
        self.links = Links(job.bench.visa_library, self.simulator.resources if self.simulator else None)

    def __enter__(self) -> Self:
        return self

    def __exit__(self, *_: object) -> None:
        with interrupts.Shield(), self._held:
            self.make_safe()

    def log_to(self, log: Callable[[str], None], file: Path) -> None:
        """Call it before any instrument is asked for. The watchdog writes to `file` by itself."""
        self.links.log, self._log_file = log, file

    def source(self, settings: GeneratorSettings) -> RfSource:
        """The generator, not yet identified. From now on each exit switches it off."""
        self._source = self._new_source(settings)
        interrupts.emergency_stops.append(self._source.shut_down)
        self.before_closing.callback(interrupts.emergency_stops.remove, self._source.shut_down)
        return self._source

    def _new_source(self, settings: GeneratorSettings) -> RfSource:
        by_hand, marker = settings.driver == MANUAL, None
        if not self.simulator:  # which lives and dies with this process
            marker = RfMarker(f"{self.job.bench.name} ({MANUAL})" if by_hand else address(settings))
            self._held.enter_context(marker.answered_for())
        if by_hand:
            return RfSource(ManualGenerator(self.desk), marker=marker)
        driver = self.links.driver("generator", settings)
        watchdog = self._watchdog(settings, marker) if marker else None
        return RfSource(driver, SetupState(self.desk, self.links.to("generator", settings)), watchdog, marker)

    def _watchdog(self, generator: GeneratorSettings, marker: RfMarker) -> Watchdog:
        orders = Orders(
            address=address(generator),
            driver=generator.driver,
            description=generator.description,
            terminator=generator.terminator,
            serial_port=generator.serial_port,
            accept_model=generator.accept_model,
            resource=generator.resource or "",
            library=self.job.bench.visa_library,
            timeout=generator.timeout,
            log=str(self._log_file or ""),
            marker=str(marker.path),
        )
        return Watchdog(orders, self.links.busy_until, lambda: self.desk.is_blocked)

    def sensor(self, role: str, spec: Sensor) -> LiveSensor:
        """Not yet identified or set up."""
        settings = spec.live_meter
        if settings.driver == MANUAL:
            meter_by_hand = ManualMeter(self.desk, role, title(role, spec), role == "dut" and bool(self.job.dut.load))
            return LiveSensor(role, spec, meter_by_hand, None)
        stays = role == "monitor" or (isinstance(spec, Standard) and spec.is_feedthrough)
        kind = role if stays else "meter"  # two meters may be read at once, and the log must tell them apart
        meter = self.links.driver(kind, settings)
        return LiveSensor(role, spec, meter, SetupState(self.desk, self.links.to(kind, settings)))

    def vna(self) -> Vna:
        """Not yet identified or set up."""
        vna: Vna = self.links.driver("vna", self.job.bench.vna)
        if isinstance(vna, ScpiVna):
            vna.harmless_dbm = to_dbm(self.job.dut.max_power)
        return vna

    def make_safe(self) -> None:
        """RF off, then the links closed. It never raises, and does nothing the second time."""
        with interrupts.Shield(), ExitStack() as afterwards:
            if self._is_safe:
                return
            self._is_safe = True
            if source := self._source:
                self.rf = self._switch_off(source)
                # Last, as some generators take only one link at a time.
                afterwards.callback(source.leave_to_the_watchdog)
            afterwards.callback(self.links.close)
            self.before_closing.close()

    def _switch_off(self, source: RfSource) -> RfState:
        if source.shut_down():
            return RfState.OFF
        status.show(rf="unknown")
        if not source.may_be_on:
            with suppress(KeyboardInterrupt):  # the output may be closed
                self.desk.tell(_NOT_REACHED)
            return RfState.NOT_REACHED
        self.desk.alarm(RF_NOT_CONFIRMED)
        return RfState.MAY_BE_ON
