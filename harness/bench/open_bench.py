"""The open instruments of one job."""

from collections.abc import Callable, Mapping
from contextlib import suppress
from dataclasses import replace
from functools import partial
from typing import Any, NamedTuple

from harness import interrupts
from harness.bench.addresses import address, reads_the_room
from harness.bench.manual import ManualGenerator, ManualMeter
from harness.bench.retry import retried
from harness.bench.sensors import LiveSensor, title
from harness.bench.source import RfSource
from harness.bench.units import to_dbm
from harness.errors import BenchFault
from harness.instruments import roles
from harness.instruments.link import Link, LinkLost, Log
from harness.instruments.registry import driver_class
from harness.job.bench_file import MANUAL, InstrumentSettings, RfPath, Sensor
from harness.job.job_file import Job
from harness.journal.events import CalibratedOnReference, InstrumentMet, Note, Zeroed
from harness.operator.questions import Operator
from harness.words import Words, figure, words

RF_NOT_CONFIRMED = Words(
    "!!! CẢNH BÁO: KHÔNG XÁC NHẬN ĐƯỢC RF ĐÃ TẮT. HÃY TẮT MÁY TẠO SÓNG BẰNG TAY NGAY !!!",
    "!!! WARNING: RF MAY STILL BE ON; RF OFF COULD NOT BE CONFIRMED. SWITCH THE GENERATOR OFF BY HAND NOW !!!",
)
# What the simulator's instruments say in *IDN?. An address proves nothing.
SIMULATOR_SIGNATURE = "dlvn355-simulator"


class Needs(NamedTuple):
    """What the selected tests will use."""

    paths: list[RfPath]
    dut: bool
    vna_frequencies: list[float]
    room: bool


def _met(role: str, settings: InstrumentSettings, identity: roles.Identity) -> InstrumentMet:
    simulated = SIMULATOR_SIGNATURE in str(identity)
    return InstrumentMet(role=role, driver=settings.driver or "", identity=str(identity), simulated=simulated)


class OpenBench:
    def __init__(self, job: Job, operator: Operator, note: Note, log: Log, redirects: Mapping[str, str]) -> None:
        """`redirects` maps the job's addresses to the simulator's."""
        self.job = job
        self.operator = operator
        self.note = note
        self.source: RfSource | None = None
        self.vna: roles.Vna | None = None
        self.dut: LiveSensor | None = None
        self.standards: dict[str, LiveSensor] = {}  # by the path's name
        self.monitors: dict[str, LiveSensor] = {}
        self.hygrometer: roles.Hygrometer | None = None
        self.has_shown_noise = False
        self._log = log
        self._redirects = redirects
        self._links: dict[str, Link] = {}
        self._calibrated: set[object] = set()
        self.monitored_path: RfPath | None = None
        self._generator_unknown = False

    def open(self, needs: Needs) -> None:
        """The generator comes first, so that RF is off before anything else happens."""
        job = self.job
        if job.is_live and job.bench.generator:
            self._open_generator(job.bench.generator, needs)
        if needs.vna_frequencies:
            self.vna = self._driver("vna", job.bench.vna)
            self._introduce(
                "vna",
                job.bench.vna,
                self.vna,
                lambda met: replace(met, state=self.configure_vna(needs.vna_frequencies)),
            )
        if needs.dut:
            self.dut = self._sensor("dut", job.dut)
        for path in needs.paths:
            self.standards[path.name] = self._sensor("standard", path.standard)
            if path.monitor:
                self.monitors[path.name] = self._sensor("monitor", path.monitor)
        if needs.room and job.bench.hygrometer and reads_the_room(job):
            self.hygrometer = self._driver("hygrometer", job.bench.hygrometer)
            self._introduce("hygrometer", job.bench.hygrometer, self.hygrometer, lambda met: met)
        rehearsed = [link for link in self._links.values() if SIMULATOR_SIGNATURE in link.identity]
        if rehearsed and not self._redirects:
            self.operator.after_connection = partial(self._move_simulated_sensor, rehearsed[0])

    def _open_generator(self, settings: InstrumentSettings, needs: Needs) -> None:
        if settings.driver == MANUAL and not needs.dut:
            return
        driver = ManualGenerator(self.operator) if settings.driver == MANUAL else self._driver("generator", settings)
        self._generator_unknown = needs.dut
        try:
            identity = retried(driver.identify, self.note)
        except LinkLost as lost:
            if needs.dut:
                raise
            self.operator.desk.tell(lost.words)  # this run needs no RF, so the generator may be unplugged
            return
        self.source, self._generator_unknown = RfSource(driver), False
        source = self.source
        interrupts.emergency_stops.append(source.shut_down)
        self.operator.before_question = source.off
        source.off()
        self.note(_met("generator", settings, identity))
        if needs.dut:
            retried(partial(source.configure, self.job.plan.measured_frequencies), self.note)
            for path in needs.paths:
                for level in self.job.levels_on(path):
                    source.require(to_dbm(level) - (path.gain or 0))

    def _driver(self, kind: str, settings: InstrumentSettings) -> Any:
        key = address(settings)
        if key not in self._links:
            resource = self._redirects.get(key, settings.resource or "")
            library = "@py" if self._redirects else self.job.bench.visa_library
            self._links[key] = Link(f"{kind} {settings.driver}", resource, library, settings.timeout, self._log)
        return driver_class(settings.driver or "")(self._links[key])

    def _sensor(self, role: str, spec: Sensor) -> LiveSensor:
        assert spec.meter  # the preflight checks demand it
        by_hand = spec.meter.driver == MANUAL
        meter = ManualMeter(self.operator, role, title(role, spec)) if by_hand else self._driver("meter", spec.meter)
        sensor = LiveSensor(role, spec, spec.meter, meter)

        def configure(met: InstrumentMet) -> InstrumentMet:
            sensor.configure()
            return sensor.described(met)

        self._introduce(role, spec.meter, meter, configure)
        return sensor

    def configure_vna(self, frequencies: list[float]) -> str:
        assert self.vna
        return self.vna.configure(frequencies, to_dbm(self.job.bench.vna.power), self.job.bench.vna.if_bandwidth)

    def _introduce(
        self, role: str, settings: InstrumentSettings, driver: Any, configure: Callable[[InstrumentMet], InstrumentMet]
    ) -> None:
        met = _met(role, settings, retried(driver.identify, self.note))
        try:
            met = retried(partial(configure, met), self.note)
        finally:
            self.note(met)

    def _move_simulated_sensor(self, link: Link, role: str, port: str, path: RfPath) -> None:
        from harness.bench.simulation import move_sensor

        number = [each.name for each in self.job.paths].index(path.name)
        retried(partial(move_sensor, link, role, port, number), self.note)

    def zero(self, sensor: LiveSensor) -> None:
        """Sets the meter up again first: another path may share its channel, or someone may have touched it."""
        self.operator.before_question()  # RF off
        retried(sensor.configure, self.note)
        if sensor.by_hand:
            return
        self.operator.desk.progress(str(words("Đang chỉnh không {s}", "Zeroing {s}", s=sensor.title)))
        retried(sensor.zero, self.note, sensor.configure)
        self.note(Zeroed(sensor=sensor.role))

    def mate(self, sensor: LiveSensor, path: RfPath) -> None:
        """Puts a sensor on its port, zeroed, after the 50 MHz reference if it needs that."""
        self._calibrate_once(sensor, path)
        by_hand = words(
            "; trên máy đo: tắt mọi hiệu chỉnh, chỉnh không, hệ số hiệu chuẩn 100 % (hệ số tham chiếu {rcf})",
            "; on its meter: every correction off, zero it, cal factor 100 % (reference cal factor {rcf})",
            rcf=figure(sensor.reference_factor * 100, "%"),
        )
        text = words(
            "Nối {sensor}{pad} vào {port} của tuyến '{path}'{by_hand}",
            "Connect {sensor}{pad} to the {port} of path '{path}'{by_hand}",
            sensor=sensor.title,
            pad=Words(", QUA BỘ SUY GIẢM của nó,", ", BEHIND ITS PAD,") if sensor.padded else "",
            port=Words("cổng giám sát", "monitor port") if sensor.role == "monitor" else Words("cổng đo", "test port"),
            path=path.name,
            by_hand=by_hand if sensor.by_hand else "",
        )
        self.operator.connect(sensor.role, "test", path, text)
        self.zero(sensor)

    def ready_monitor(self, path: RfPath) -> None:
        """The monitor stays mated for as long as its path is in use."""
        if monitor := self.monitors.get(path.name):
            if self.monitored_path is path:
                self.zero(monitor)
            else:
                self.mate(monitor, path)
            self.monitored_path = path

    def _calibrate_once(self, sensor: LiveSensor, path: RfPath) -> None:
        meter = sensor.spec.meter
        if not meter or not sensor.info.needs_reference or (key := (address(meter), meter.channel)) in self._calibrated:
            return
        text = words(
            "Nối {sensor} trực tiếp (không qua bộ suy giảm) vào ngõ ra chuẩn 50 MHz của máy đo",
            "Connect {sensor} directly (no pad or attenuator) to its meter's 50 MHz reference",
            sensor=sensor.title,
        )
        self.operator.connect(sensor.role, "reference", path, text)
        retried(sensor.configure, self.note)
        retried(sensor.calibrate, self.note, sensor.configure)
        self.note(CalibratedOnReference(sensor=sensor.role, factor=sensor.reference_factor))
        self._calibrated.add(key)

    def close(self) -> bool:
        """Never raises. True if RF is known to be off."""
        confirmed = self.source.shut_down() if self.source else not self._generator_unknown
        if self.source:
            interrupts.emergency_stops.remove(self.source.shut_down)
        if self.vna and self._links[address(self.job.bench.vna)].identity:
            with suppress(BenchFault):
                self.vna.release()
        for link in self._links.values():
            link.close()
        return confirmed
