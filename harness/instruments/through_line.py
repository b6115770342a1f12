"""What the drivers of through-line wattmeters share."""

from typing import ClassVar

from harness.words import Words

UNDER_RANGE = Words("báo dưới dải đo", "reports that the power is under its range")
OVER_RANGE = Words(
    "báo quá dải đo hoặc quá tải; hãy kiểm tra tải và 'levels' của đầu đo",
    "reports that the power is over its range; check the load, and the sensor's 'levels'",
)


class ThroughLine:
    """A meter that reads the forward power on its way to a load."""

    must_be_tuned: ClassVar[bool] = False  # its band may not reach 50 MHz, so its table cannot be held there

    def calibrate(self, reference_factor: float) -> None:
        """These sensors have no reference step."""

    def tune(self, frequency: float) -> None:
        """Unless it `must_be_tuned`, it takes no frequency."""
