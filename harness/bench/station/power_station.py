"""The generator and the sensors of a power measurement, and how a sensor gets onto its port."""

from functools import partial

from harness.bench.protection import level_limits
from harness.bench.protection.sample import Sample
from harness.bench.station import prompts
from harness.bench.station.addresses import channel_of, identity_of, takes_turns
from harness.bench.station.cabling import Cabling
from harness.bench.station.noise import precision_for
from harness.bench.station.retry import TRIES, retried
from harness.bench.station.sensors import LiveSensor, WrongSerial
from harness.bench.station.source import RfSource
from harness.instruments.scpi import QUESTIONABLE, InstrumentError, ZeroFailed
from harness.job.data.files import Point
from harness.job.model.bench import RfPath
from harness.job.model.job import Job
from harness.journal.events import CalibratedOnReference, Note, Zeroed
from harness.words import Words, words

_NEGLIGIBLE_OFFSET = 5e-4  # of the weakest reading


class PowerStation:
    """The generator and the sensors of a power measurement."""

    def __init__(
        self,
        job: Job,
        cabling: Cabling,
        note: Note,
        source: RfSource,
        dut: LiveSensor,
        standards: dict[str, LiveSensor],
        monitors: dict[str, LiveSensor],
    ) -> None:
        """The standards and the monitors are by the name of their path."""
        self.job = job
        self.cabling = cabling
        self.operator = cabling.operator
        self.note = note
        self.source = source
        self.dut = dut
        self.standards = standards
        self.monitors = monitors
        self.monitored_path: RfPath | None = None
        self.path: RfPath | None = None  # that is cabled
        self.path_is_proven = False  # by a reading that shows its gain
        self.expansion: dict[str, float] = {}  # by path: its gain at the levels over that at a first signal
        self.precision = precision_for(job.plan.scatter_limit)
        self.points_met: set[tuple[str, Point]] = set()  # by each role, in this sitting
        self.trial: list[Sample] = []  # clause 7.2's readings, until the first connection
        self.change_since_trial = 1.0  # of the DUT's reading, in that connection
        self._just_calibrated: list[LiveSensor] = []  # taken apart for the reference, and not yet back
        self._calibrated: set[object] = set()  # channels
        self._on_cable: dict[object, object] = {}  # by channel, where sensors take turns

    def use(self, path: RfPath) -> None:
        """Has the path set up, unless it is the one in use."""
        if path is self.path:
            return
        self.path, self.path_is_proven = path, False
        if self.job.bench.is_recabled:
            self.monitored_path = None
            retried(partial(self.source.park, level_limits.lowest_setting(self.job)), self.note)
            self.cabling.cable(path, prompts.setting_up(path, by_hand=self.source.by_hand))

    def response(self, sensor: LiveSensor, path: RfPath, frequency: float) -> float:
        """The sensor's nominal reading, over the power at the test port."""
        if sensor is self.dut:
            return self.job.dut.nominal_response(frequency)
        return path.monitor_share(frequency) if sensor.role == "monitor" else path.standard.response(frequency)

    def zero(
        self, sensor: LiveSensor, path: RfPath, precision: float | None = None, *, thoroughly: bool = False
    ) -> None:
        """Then its noise is measured, as well as that relative precision needs at the path's weakest point."""
        self.source.off()
        if sensor.by_hand:
            sensor.configure()
            return
        self.operator.desk.progress(str(words("Đang chỉnh không {s}", "Zeroing {s}", s=sensor.title)))
        weakest = min(self.job.points_on(path), key=lambda point: point.level)
        wanted = weakest.level * self.response(sensor, path, weakest.frequency) * (precision or self.precision)

        def zero_and_listen() -> None:
            sensor.zero()
            if sensor.has_zero:
                self.note(Zeroed(sensor=sensor.role))
            sensor.learn_noise(wanted, self.note, thoroughly=thoroughly)

        retried(zero_and_listen, self.note)
        if not sensor.has_zero and sensor.role != "monitor":  # a monitor's offset cancels
            spec = self.job.dut if sensor is self.dut else path.standard
            stated = self.job.dut.sensor.zero if sensor is self.dut else path.standard.zero
            negligible = weakest.level * self.response(sensor, path, weakest.frequency) * _NEGLIGIBLE_OFFSET
            sensor.require_offset_within((stated or 0.0) / spec.offset_factor + negligible)

    def mate(
        self, sensor: LiveSensor, path: RfPath, stage: Words | None = None, precision: float | None = None
    ) -> None:
        """Puts a sensor on its port, zeroed, after its meter's cable and the 50 MHz reference if it needs them."""
        self.use(path)
        self._ready_meter(sensor, path)
        text = prompts.onto_the_port(sensor, path, stage, self._just_calibrated)
        self.cabling.connect(sensor.role, "test", path, text, prompts.in_front_of(sensor, "test"))
        self._just_calibrated = []
        self.zero(sensor, path, precision)
        if path.standard.is_feedthrough and self.monitored_path is path and sensor is self.dut:
            self.zero(self.standards[path.name], path)

    def bystanders(self, sensor: LiveSensor, path: RfPath) -> list[LiveSensor]:
        """One sensor for each other channel. None of them should have a signal while this one is on the port."""
        in_use = {channel_of(each.spec) for each in (sensor, self.watcher(path)) if each}
        others = {channel_of(each.spec): each for each in (*self.monitors.values(), self.dut, *self.standards.values())}
        return [other for channel, other in others.items() if channel and channel not in in_use]

    def watcher(self, path: RfPath) -> LiveSensor | None:
        """The sensor that stays in place while this path is in use: its monitor, or its feedthrough standard."""
        return self.standards[path.name] if path.standard.is_feedthrough else self.monitors.get(path.name)

    def ready_monitor(self, path: RfPath) -> None:
        self.use(path)
        if not (watcher := self.watcher(path)):
            return
        if path.standard.is_feedthrough:
            self._ready_meter(watcher, path)  # it is zeroed with the DUT, once it is back in place
        elif self.monitored_path is path:
            self.zero(watcher, path)
        else:
            self.mate(watcher, path)
        self.monitored_path = path

    def _ready_meter(self, sensor: LiveSensor, path: RfPath) -> None:
        channel = channel_of(sensor.spec)
        if takes_turns(self.job, sensor.spec):
            if self._on_cable.get(channel) != identity_of(sensor.spec):
                self._put_on_the_cable(sensor, path)
                self._on_cable[channel] = identity_of(sensor.spec)
                self._calibrated.discard(channel)
            if sensor.met:
                retried(sensor.configure, self.note)
                self.note(sensor.described(sensor.met))
                sensor.met = None
        if sensor.info.needs_reference and channel not in self._calibrated:
            self._calibrate(sensor, path)
            self._calibrated.add(channel)

    def _put_on_the_cable(self, sensor: LiveSensor, path: RfPath) -> None:
        for asked in range(1, TRIES + 1):
            self.cabling.connect(sensor.role, "meter", path, prompts.onto_the_meter(sensor))
            try:
                return retried(sensor.configure, self.note)
            except (WrongSerial, InstrumentError) as error:
                if asked == TRIES:
                    raise
                self.operator.desk.tell(error.words)

    def _calibrate(self, sensor: LiveSensor, path: RfPath) -> None:
        for asked in range(1, TRIES + 1):
            text, through = prompts.onto_the_reference(sensor), prompts.in_front_of(sensor, "reference")
            self.cabling.connect(sensor.role, "reference", path, text, through)
            try:
                retried(sensor.calibrate, self.note)
                break
            except InstrumentError as error:
                not_there = QUESTIONABLE in error.codes or isinstance(error, ZeroFailed)
                if asked == TRIES or not not_there:
                    raise
                self.operator.desk.tell(error.words)
        self.note(CalibratedOnReference(sensor=sensor.role, factor=sensor.reference_factor, serial=sensor.spec.serial))
        self._just_calibrated.append(sensor)
