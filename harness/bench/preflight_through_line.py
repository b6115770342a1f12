"""Whether a through-line wattmeter's driver fits the sensor that the job gives it."""

from harness.bench.station.addresses import sensors_of
from harness.formats.schema import Loading
from harness.instruments.registry import built_in_class
from harness.instruments.through_line import ThroughLine
from harness.job.model.fields import Correction
from harness.job.model.job import Job, SensorKind


def through_line_drivers(job: Job, loading: Loading) -> None:
    for sensor in [] if job.recorded_readings else sensors_of(job):
        with loading.check():
            driver = built_in_class(sensor.meter.driver) if sensor.meter else None
            if not driver or not issubclass(driver, ThroughLine):
                continue
            if sensor is not job.dut or job.dut.sensor.kind is SensorKind.TERMINATING:  # no load would be asked for
                loading.fault(
                    sensor.live_meter.place("driver"),
                    "Driver này chỉ đọc DUT kiểu truyền qua. Hãy ghi 'kind: through-line' trong 'dut.sensor', "
                    "hoặc dùng driver khác.",
                    "This driver reads only a through-line DUT. Give 'dut.sensor' 'kind: through-line', "
                    "or use another driver.",
                )
            elif sensor.stated_correction is Correction.HELD:
                loading.fault(
                    (sensor if sensor.correction else sensor.live_meter).place("correction"),
                    "Máy đo này không giữ được bảng hiệu chỉnh ở 50 MHz. Hãy bỏ 'correction'.",
                    "This meter cannot hold its table at 50 MHz. Remove 'correction'.",
                )
