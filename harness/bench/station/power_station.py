"""The generator and the sensors of a power measurement, and how a sensor gets onto its port."""

from harness.bench.protection.sample import Sample
from harness.bench.station import prompts
from harness.bench.station.addresses import address
from harness.bench.station.cabling import Cabling
from harness.bench.station.retry import TRIES, retried
from harness.bench.station.sensors import LiveSensor
from harness.bench.station.source import RfSource
from harness.instruments.scpi import QUESTIONABLE, InstrumentError, ZeroFailed
from harness.job.data.files import Point
from harness.job.model.bench import RfPath
from harness.job.model.job import Job
from harness.journal.events import CalibratedOnReference, Note, Zeroed
from harness.words import Words, words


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
        self.has_shown_noise = False
        self.points_met: set[tuple[str, Point]] = set()  # by each role, in this sitting
        self.trial: list[Sample] = []  # clause 7.2's readings, until the first connection
        self.change_since_trial = 1.0  # of the DUT's reading, in that connection
        self._just_calibrated: list[LiveSensor] = []  # taken apart for the reference, and not yet back
        self._calibrated: set[object] = set()

    def zero(self, sensor: LiveSensor) -> None:
        self.source.off()
        if sensor.by_hand:
            sensor.configure()
            return
        self.operator.desk.progress(str(words("Đang chỉnh không {s}", "Zeroing {s}", s=sensor.title)))
        retried(sensor.zero, self.note)
        self.note(Zeroed(sensor=sensor.role))

    def mate(self, sensor: LiveSensor, path: RfPath, stage: Words | None = None) -> None:
        """Puts a sensor on its port, zeroed, after the 50 MHz reference if it needs that."""
        self._calibrate_once(sensor, path)
        text = prompts.onto_the_port(sensor, path, stage, self._just_calibrated)
        self.cabling.connect(sensor.role, "test", path, text, prompts.in_front_of(sensor, "test"))
        self._just_calibrated = []
        self.zero(sensor)
        if path.standard.is_feedthrough and self.monitored_path is path and sensor is self.dut:
            self.zero(self.standards[path.name])

    def watcher(self, path: RfPath) -> LiveSensor | None:
        """The sensor that stays in place while this path is in use: its monitor, or its feedthrough standard."""
        return self.standards[path.name] if path.standard.is_feedthrough else self.monitors.get(path.name)

    def ready_monitor(self, path: RfPath) -> None:
        if not (watcher := self.watcher(path)):
            return
        if path.standard.is_feedthrough:
            self._calibrate_once(watcher, path)  # it is zeroed with the DUT, once it is back in place
        elif self.monitored_path is path:
            self.zero(watcher)
        else:
            self.mate(watcher, path)
        self.monitored_path = path

    def _calibrate_once(self, sensor: LiveSensor, path: RfPath) -> None:
        meter = sensor.spec.meter
        if not meter or not sensor.info.needs_reference or (key := (address(meter), meter.channel)) in self._calibrated:
            return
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
        self.note(CalibratedOnReference(sensor=sensor.role, factor=sensor.reference_factor))
        self._calibrated.add(key)
        self._just_calibrated.append(sensor)
