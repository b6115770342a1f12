"""What the power meter drivers share."""

from harness.instruments.scpi import Scpi
from harness.words import Words

# Zeroing takes 5 to 20 s and a reference calibration 6 to 9 s.
ZERO_TIME = 60.0
ZERO_FAILED = Words(
    "chỉnh không hoặc hiệu chuẩn thất bại; hãy kiểm tra đầu đo và chỗ nối",
    "the zero or the calibration failed; check the sensor and its connection",
)


def run_in_one_message(sensor: Scpi, command: str, timeout: float) -> None:
    """A sensor may hold off writes while it zeroes, so a separate *OPC? could time out before it is taken."""
    sensor.number(f"{command};*OPC?", timeout)
    sensor.stop_on(sensor.errors())


def reading_timeout(base: float, averages: float, seconds_each: float) -> float:
    """Twice the filter's own time, on top of the link's time-out."""
    return base + 2 * averages * seconds_each
