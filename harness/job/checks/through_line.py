"""A through-line DUT has a load, and no other DUT has one."""

from harness.formats.schema import Loading
from harness.job.model.job import Job, SensorKind


def load_fits_the_kind(job: Job, loading: Loading) -> None:
    dut = job.dut
    is_through_line = dut.sensor.kind is SensorKind.THROUGH_LINE
    if is_through_line and dut.load is None:
        loading.fault(
            dut.place(),
            "Đầu đo kiểu truyền qua cần một tải ở đầu ra. Hãy thêm '{key}', với 'model', 'serial' và 'max_power'.",
            "A through-line sensor needs a load on its output. Add '{key}', with 'model', 'serial' and 'max_power'.",
            key="load",
            in_a_form=(
                "Đầu đo kiểu truyền qua cần một tải ở đầu ra. Hãy điền kiểu, số sê-ri và công suất lớn nhất của tải.",
                "A through-line sensor needs a load on its output. Fill in the load's model, serial and highest power.",
            ),
        )
    elif dut.sensor.kind is SensorKind.TERMINATING and dut.load is not None:
        loading.fault(
            dut.place("load"),
            "Chỉ đầu đo kiểu truyền qua mới có tải. Hãy bỏ 'load', hoặc ghi 'kind: through-line' trong 'sensor'.",
            "Only a through-line sensor has a load. Remove 'load', or give its 'sensor' 'kind: through-line'.",
            in_a_form=(
                "Chỉ đầu đo kiểu truyền qua mới có tải. Hãy để trống các mục của tải, hoặc kiểm tra kiểu đầu đo.",
                "Only a through-line sensor has a load. Empty the load's fields, or check the sensor's model.",
            ),
        )
