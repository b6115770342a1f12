"""A sensor with its meter, as the sweeps use it."""

from dataclasses import replace

from harness.bench.station.manual import ManualMeter
from harness.bench.station.setup_state import SetupState
from harness.errors import WrongSetup
from harness.formats.quantities import fold
from harness.instruments.link import Link
from harness.instruments.roles import REFERENCE_FREQUENCY, MeterSetup, PowerMeter, SensorInfo
from harness.job.model.bench import Monitor
from harness.job.model.fields import Correction
from harness.job.model.instruments import Sensor
from harness.job.model.standard import Standard
from harness.journal.events import InstrumentMet
from harness.words import Words, words

_ROLES = {
    "standard": Words("đầu đo CHUẨN", "the STANDARD"),
    "dut": Words("DUT", "the DUT"),
    "monitor": Words("đầu đo GIÁM SÁT", "the MONITOR"),
}
NO_CORRECTION = Words(
    "Đầu đo chuẩn có bảng hiệu chỉnh bên trong. Hãy ghi 'correction: held' hoặc 'correction: applied', "
    "theo cách lập giấy chứng nhận của nó.",
    "The standard has a built-in table. State 'correction: held' or 'correction: applied', "
    "as its certificate was made.",
)


def title(role: str, spec: Sensor) -> Words:
    return words("{role}{serial}", "{role}{serial}", role=_ROLES[role], serial=f" {spec.serial}" if spec.serial else "")


class LiveSensor:
    """A sensor with its meter, in one role: the standard, the DUT or a monitor."""

    def __init__(self, role: str, spec: Sensor, meter: PowerMeter, setup: SetupState | None) -> None:
        self.role = role
        self.spec = spec
        self.title = title(role, spec)
        self.info = SensorInfo()
        self.by_hand = isinstance(meter, ManualMeter)
        self._settings = spec.live_meter
        self.meter = meter
        self._setup = setup  # None for a meter that a person reads
        self._tuned_to: float | None = None

    @property
    def correction(self) -> Correction | None:
        """None where there is no built-in table."""
        if self.info.has_table:
            return self.spec.stated_correction or Correction.HELD
        return self.spec.stated_correction if self.by_hand else None

    @property
    def link(self) -> Link | None:
        return self._setup.link if self._setup else None

    @property
    def max_power(self) -> float | None:
        """Of a standard or a monitor."""
        return self.spec.max_power if isinstance(self.spec, Standard | Monitor) else None

    @property
    def padded(self) -> bool:
        return isinstance(self.spec, Standard) and self.spec.pad is not None

    def configure(self) -> None:
        if self._setup:
            self._setup.establish(self._set_up)
        else:
            self._set_up()

    def _set_up(self) -> None:
        self.info = self.meter.configure(
            MeterSetup(
                self._settings.channel, 4 if self._settings.averages == "auto" else self._settings.averages, self.padded
            )
        )
        self._tuned_to = None if self.by_hand and self.correction else REFERENCE_FREQUENCY  # a person must be told
        if self.info.serial and self.spec.serial and fold(self.info.serial) != fold(self.spec.serial):
            raise WrongSetup(
                words(
                    "Công việc ghi {sensor}, nhưng đầu đo báo số sê-ri {found}. Hãy nối đúng đầu đo hoặc sửa 'serial'.",
                    "The job names {sensor}, but the sensor's serial is {found}. Connect that one, or mend 'serial'.",
                    sensor=self.title,
                    found=self.info.serial,
                )
            )
        if self.role == "standard" and self.info.has_table and not self.spec.stated_correction:
            raise WrongSetup(NO_CORRECTION)

    def described(self, met: InstrumentMet) -> InstrumentMet:
        """With how it is read, for the journal and the record."""
        return replace(
            met,
            channel=self._settings.channel,
            sensor=" ".join(filter(None, (self.info.model, self.info.serial))),
            correction=self.correction,
            reference_cal_factor=self.reference_factor if self.info.needs_reference or self.by_hand else None,
            own_attenuator=self.info.own_attenuator,
        )

    @property
    def reference_factor(self) -> float:
        """A sensor with a table brings its own."""
        return 1.0 if self.info.has_table else self.spec.reference_factor

    def zero(self) -> None:
        """Sets the meter up again first: another path may share its channel, or someone may have touched it."""
        self.configure()
        self.meter.zero()
        if self._setup:
            self._setup.require_same_link()

    def calibrate(self) -> None:
        self.zero()
        self.meter.calibrate(self.reference_factor)

    def read(self, frequency: float) -> tuple[float, float]:
        """Watts, and the resolution in watts (0 unless it is read by hand)."""
        if self._setup and not self._setup.holds:
            self._setup.require_same_link()  # or it would need a new zero too
            self.configure()
        self._tune(frequency if self.correction is Correction.APPLIED else REFERENCE_FREQUENCY)
        power = self.meter.read()
        if isinstance(self.meter, ManualMeter):
            return power, self._settings.resolution or self.meter.last_digit
        if self._setup:
            self._setup.require_same_link()
        return power, 0.0

    def _tune(self, frequency: float) -> None:
        if frequency != self._tuned_to:
            self.meter.tune(frequency)
            self._tuned_to = frequency
