"""The generator and the sensors of a power measurement, and how a sensor gets onto its port."""

from harness.bench.addresses import address
from harness.bench.hands import Hands
from harness.bench.retry import retried
from harness.bench.sensors import LiveSensor
from harness.bench.source import RfSource
from harness.job.bench_file import RfPath
from harness.job.job_file import Job
from harness.journal.events import CalibratedOnReference, Note, Zeroed
from harness.words import Words, figure, words


class RfBench:
    def __init__(
        self,
        job: Job,
        hands: Hands,
        note: Note,
        source: RfSource,
        dut: LiveSensor,
        standards: dict[str, LiveSensor],
        monitors: dict[str, LiveSensor],
    ) -> None:
        """The standards and the monitors are by the name of their path."""
        self.job = job
        self.hands = hands
        self.operator = hands.operator
        self.note = note
        self.source = source
        self.dut = dut
        self.standards = standards
        self.monitors = monitors
        self.monitored_path: RfPath | None = None
        self.has_shown_noise = False
        self._calibrated: set[object] = set()

    def zero(self, sensor: LiveSensor) -> None:
        """Sets the meter up again first: another path may share its channel, or someone may have touched it."""
        self.source.off()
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
        self.hands.connect(sensor.role, "test", path, text)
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
        self.hands.connect(sensor.role, "reference", path, text)
        retried(sensor.configure, self.note)
        retried(sensor.calibrate, self.note, sensor.configure)
        self.note(CalibratedOnReference(sensor=sensor.role, factor=sensor.reference_factor))
        self._calibrated.add(key)
