"""Checks of a job's thermistor bridges."""

from harness.bench.station.addresses import sensors_of
from harness.formats.schema import Loading
from harness.job.model.bench import Monitor
from harness.job.model.instruments import BRIDGE_KEYS, DMM, MeterSettings
from harness.job.model.job import Job
from harness.job.model.standard import Standard

_KEYS = ("mount_resistance", "bias_power", "compensation_dmm")


def _keys(meter: MeterSettings, loading: Loading) -> None:
    needed = BRIDGE_KEYS.get(meter.driver, ())
    for key in _KEYS:
        is_stated = meter.origin.get(key) is not None
        if key in needed and not is_stated:
            loading.fault(
                meter.place(),
                "Driver '{driver}' cần '{key}'. Hãy thêm vào; xem docs/drivers.md.",
                "The driver '{driver}' needs '{key}'. Add it; see docs/drivers.md.",
                driver=meter.driver,
                key=key,
            )
        elif is_stated and key not in needed and not (needed and key == "bias_power"):
            loading.fault(
                meter.place(key),
                "Driver '{driver}' không dùng '{key}'. Hãy bỏ khóa này, hoặc sửa 'driver'.",
                "The driver '{driver}' has no use for '{key}'. Remove it, or mend 'driver'.",
                driver=meter.driver,
                key=key,
            )
    if needed and meter.channel != 1:
        loading.fault(meter.place("channel"), "Cầu đo chỉ có một kênh.", "A bridge has only one channel.")
    if (second := meter.compensation_dmm) and second.driver != DMM:
        loading.fault(second.place("driver"), "Hãy chọn: {name}.", "Use: {name}.", name=DMM)


def bridges(job: Job, loading: Loading) -> None:
    for sensor in [] if job.recorded_readings else sensors_of(job):
        with loading.check():
            if not (meter := sensor.meter):
                continue
            _keys(meter, loading)
            mount = sensor if isinstance(sensor, Standard | Monitor) else job.dut.sensor
            if meter.is_bridge and (mount.max_power or 0) / getattr(sensor, "offset_factor", 1) > meter.bias_power:
                loading.fault(
                    mount.place("max_power"),
                    "Đầu đo nhiệt điện trở không thể nhận nhiều hơn công suất định thiên của nó ('bias_power', "
                    "{bias} mW). Hãy ghi giới hạn của chính đầu đo.",
                    "A thermistor mount cannot take more than its bias ('bias_power', {bias} mW). "
                    "State the mount's own limit.",
                    bias=f"{meter.bias_power * 1e3:g}",
                )
