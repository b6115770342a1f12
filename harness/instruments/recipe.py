"""From what a job says of an instrument to its link and its driver, in the run and in the watchdog alike."""

from typing import Any, NamedTuple

from harness.instruments.described import DescribedLink
from harness.instruments.described_generator import DescribedGenerator
from harness.instruments.described_meter import DescribedMeter
from harness.instruments.link import Link
from harness.instruments.registry import built_in_class, driver_class
from harness.job.descriptions.model import Description

DESCRIBED = {"meter": DescribedMeter, "generator": DescribedGenerator}


class Recipe(NamedTuple):
    """What is needed to make an instrument's link and its driver."""

    driver: str
    description: Description | None = None
    terminator: str | None = None
    accept_model: str | None = None
    serial_port: dict[str, Any] | None = None

    @property
    def link_class(self) -> type[Link]:
        return DescribedLink if self.description else getattr(built_in_class(self.driver), "link_class", Link)

    def build(self, link: Any) -> Any:
        """On a link of `link_class`."""
        described = self.description
        driver = DESCRIBED[described.role](link, described) if described else driver_class(self.driver)(link)
        if self.terminator:
            link.termination = self.terminator
        link.serial_port = ((described.serial_port if described else None) or {}) | (self.serial_port or {})
        if self.accept_model:
            driver.accepted_model = self.accept_model
        return driver
