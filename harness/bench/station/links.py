"""The links to one job's instruments. Two drivers at one address share a link."""

from collections.abc import Callable, Mapping
from typing import Any

from harness.bench.station.addresses import address
from harness.instruments.link import Link, Log
from harness.instruments.recipe import Recipe
from harness.instruments.thermistor import Mount
from harness.job.model.instruments import InstrumentSettings, MeterSettings

# What the simulator's instruments say in *IDN?. An address proves nothing.
SIMULATOR_SIGNATURE = "dlvn355-simulator"


def _recipe(settings: InstrumentSettings) -> Recipe:
    return Recipe(
        settings.driver or "", settings.description, settings.terminator, settings.accept_model, settings.serial_port
    )


class Links:
    """Makes each instrument's link and drivers. A link opens at its first command."""

    def __init__(self, visa_library: str, twins: Mapping[str, str] | None) -> None:
        """`twins` maps a simulated job's addresses to the simulator's. Such a job reaches no others."""
        self.log: Log = lambda line: None
        self.on_driver: Callable[[InstrumentSettings, Link, Any], None] = lambda settings, link, driver: None
        self._library = visa_library if twins is None else "@py"
        self._twins = twins
        self._links: dict[str, Link] = {}

    def to(self, kind: str, settings: InstrumentSettings) -> Link:
        key = address(settings)
        if key not in self._links:
            resource = (settings.resource or "") if self._twins is None else self._twins[key]
            name = f"{kind} {settings.description.name if settings.description else settings.driver}"
            self._links[key] = _recipe(settings).link_class(name, resource, self._library, settings.timeout, self.log)
        return self._links[key]

    def driver(self, kind: str, settings: InstrumentSettings) -> Any:
        link = self.to(kind, settings)
        driver = _recipe(settings).build(link)
        if isinstance(settings, MeterSettings) and settings.mount_resistance:
            driver.mount = Mount(settings.mount_resistance, settings.bias_power)
            if settings.compensation_dmm:
                driver.compensation = self.driver("V_comp", settings.compensation_dmm)
        self.on_driver(settings, link, driver)
        return driver

    def busy_until(self) -> float:
        return max(link.busy_until for link in list(self._links.values()))

    @property
    def rehearsal(self) -> Link | None:
        """A link to `dlvn355 sim`, if that is what the job's addresses lead to."""
        simulated = (link for link in self._links.values() if SIMULATOR_SIGNATURE in link.identity)
        return next(simulated, None) if self._twins is None else None

    def rehearsal_of(self, settings: InstrumentSettings) -> Link | None:
        """That instrument's own link, if it has said that it is simulated."""
        link = self._links.get(address(settings))
        return link if link and SIMULATOR_SIGNATURE in link.identity else None

    def close(self) -> None:
        for link in self._links.values():
            link.close()
