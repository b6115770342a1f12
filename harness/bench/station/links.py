"""The links to one job's instruments, and what must be done before they close."""

from collections.abc import Callable, Mapping
from contextlib import ExitStack
from pathlib import Path
from typing import Any

from harness.bench.protection.watchdog import Watchdog
from harness.bench.protection.watchdog_process import Orders
from harness.bench.station.addresses import address
from harness.instruments.link import Link, Log
from harness.instruments.recipe import Recipe
from harness.job.model.instruments import InstrumentSettings
from harness.operator.desk import Desk
from harness.words import Words

RF_NOT_CONFIRMED = Words(
    "!!! CẢNH BÁO: KHÔNG XÁC NHẬN ĐƯỢC RF ĐÃ TẮT. HÃY TẮT MÁY TẠO SÓNG BẰNG TAY NGAY !!!",
    "!!! WARNING: RF MAY STILL BE ON; RF OFF COULD NOT BE CONFIRMED. SWITCH THE GENERATOR OFF BY HAND NOW !!!",
)
# What the simulator's instruments say in *IDN?. An address proves nothing.
SIMULATOR_SIGNATURE = "dlvn355-simulator"


def _recipe(settings: InstrumentSettings) -> Recipe:
    return Recipe(settings.driver or "", settings.description, settings.terminator, settings.accept_model)


class Links:
    """It outlives a bench that fails to open, so that whatever was reached is still left safe."""

    def __init__(self, visa_library: str, log: Log, log_file: Path, redirects: Mapping[str, str]) -> None:
        """`redirects` maps the job's addresses to the simulator's."""
        self.before_closing = ExitStack()
        self.has_generator = False
        self.switch_rf_off: Callable[[], bool] = lambda: True  # never raises; True if RF is known to be off
        self._library = "@py" if redirects else visa_library
        self._log = log
        self._log_file = log_file
        self._redirects = redirects
        self._links: dict[str, Link] = {}

    def to(self, kind: str, settings: InstrumentSettings) -> Link:
        key = address(settings)
        if key not in self._links:
            resource = self._redirects.get(key, settings.resource or "")
            name = f"{kind} {settings.description.name if settings.description else settings.driver}"
            self._links[key] = _recipe(settings).link_class(name, resource, self._library, settings.timeout, self._log)
        return self._links[key]

    def driver(self, kind: str, settings: InstrumentSettings) -> Any:
        return _recipe(settings).build(self.to(kind, settings))

    def dead_mans_switch(self, generator: InstrumentSettings, desk: Desk) -> Watchdog | None:
        """A job's own simulator lives and dies with this process, so it needs none."""
        if self._redirects:
            return None
        orders = Orders(
            address=address(generator),
            driver=generator.driver or "",
            description=generator.description,
            terminator=generator.terminator,
            accept_model=generator.accept_model,
            resource=generator.resource or "",
            library=self._library,
            timeout=generator.timeout,
            log=str(self._log_file),
        )
        switch = Watchdog(orders, self._busy_until, lambda: desk.is_blocked)
        self.before_closing.callback(switch.close)
        return switch

    def _busy_until(self) -> float:
        return max(link.busy_until for link in list(self._links.values()))

    @property
    def rehearsal(self) -> Link | None:
        """A link to `dlvn355 sim`, if that is what the job's addresses lead to."""
        simulated = (link for link in self._links.values() if SIMULATOR_SIGNATURE in link.identity)
        return None if self._redirects else next(simulated, None)

    def close(self) -> bool:
        """Never raises. True if RF is known to be off."""
        confirmed = self.switch_rf_off()
        self.before_closing.close()
        for link in self._links.values():
            link.close()
        return confirmed
