"""Each instrument by itself, with RF off: every step that the job will use."""

from collections.abc import Callable
from functools import partial
from typing import Any

from harness.bench.station.addresses import address
from harness.bench.station.links import Links
from harness.bench.station.manual import ManualGenerator, ManualMeter
from harness.bench.station.retry import retried
from harness.bench.station.sensors import LiveSensor, title
from harness.bench.station.setup_state import CountingDesk, SetupState
from harness.bench.station.source import RfSource
from harness.bench.sweeps.reflection_sweep import configure_vna
from harness.commissioning.findings import Findings
from harness.commissioning.transcript import Transcript
from harness.instruments.vna import ScpiVna
from harness.job.model.instruments import MANUAL, InstrumentSettings, Sensor
from harness.job.model.job import Job
from harness.system import interrupts
from harness.units import to_dbm
from harness.words import hertz

LOWEST_TRIED = -130.0  # dBm


class Survey:
    def __init__(self, job: Job, links: Links, desk: CountingDesk, findings: Findings) -> None:
        self.transcripts = findings.transcripts
        self.identities: dict[str, str] = {}
        self._job = job
        self._links = links
        self._desk = desk
        self._findings = findings

    def _driver(self, kind: str, settings: InstrumentSettings) -> Any:
        if address(settings) not in self.transcripts:
            self.transcripts[address(settings)] = Transcript(settings.driver or "", self._links.to(kind, settings))
        driver = self._links.driver(kind, settings)
        self.transcripts[address(settings)].watch(driver)
        return driver

    def _identifies(self, name: str, settings: InstrumentSettings, driver: Any) -> bool:
        def identify() -> None:
            self.identities[name] = str(driver.identify())

        return self._findings.works(name, "identify", identify, self.transcripts.get(address(settings)))

    def _all_work(
        self, name: str, settings: InstrumentSettings, driver: Any, steps: dict[str, Callable[[], object]]
    ) -> bool:
        """A step that fails is taken again past its failure, so that its later commands are tried too."""
        transcript, sound = self.transcripts.get(address(settings)), True
        for step, action in steps.items():
            interrupts.check()
            if not self._findings.works(name, step, action, transcript):
                sound = False
                if step.startswith("set_frequency"):
                    continue  # all that follows is the read-back of what was refused
                with self._findings.going_on(name, step, driver, transcript):
                    self._findings.works(name, step, action, transcript)
                if step == "configure" and self._findings.troubles[-1].cure is None:
                    break  # it is not set up, and not for a command that it refused
        return sound

    def source(self) -> RfSource | None:
        """None if it cannot be trusted with RF."""
        settings, links = self._job.bench.generator, self._links
        if settings is None:
            return None
        if settings.driver == MANUAL:
            source = RfSource(ManualGenerator(self._desk))
            links.switch_rf_off = source.shut_down
            source.configure()
            links.has_generator = True
            return source
        driver = self._driver("generator", settings)
        links.switch_rf_off = lambda: False  # until it answers, nothing is known of it
        links.has_generator = True
        if not self._identifies("generator", settings, driver):
            return None
        links.switch_rf_off = RfSource(driver).shut_down
        trust = SetupState(self._desk, links.to("generator", settings))
        source = RfSource(driver, trust, links.dead_mans_switch(settings, self._desk))
        links.switch_rf_off = source.shut_down
        interrupts.emergency_stops.append(source.shut_down)
        links.before_closing.callback(interrupts.emergency_stops.remove, source.shut_down)
        frequencies = self._job.plan.measured_frequencies
        steps: dict[str, Callable[[], object]] = {
            "switch_off": source.off,
            "configure": source.configure,
            **{
                f"set_frequency {hertz(f)}": partial(driver.set_frequency, f) for f in (frequencies[0], frequencies[-1])
            },
        }
        sound = self._all_work("generator", settings, driver, steps)
        find_floor = partial(source.find_floor, LOWEST_TRIED, 0.0)
        return (
            source
            if sound and self._findings.works("generator", "set_level", find_floor, self.transcripts[address(settings)])
            else None
        )

    def sensor(self, role: str, spec: Sensor) -> LiveSensor | None:
        settings = spec.live_meter
        if settings.driver == MANUAL:
            by_hand = LiveSensor(role, spec, settings, ManualMeter(self._desk, role, title(role, spec)), None)
            by_hand.configure()
            return by_hand
        driver = self._driver("meter" if role != "monitor" else role, settings)
        if not self._identifies(role, settings, driver):
            return None
        sensor = LiveSensor(role, spec, settings, driver, SetupState(self._desk, self._links.to("meter", settings)))
        top = self._job.plan.measured_frequencies[-1]
        steps: dict[str, Callable[[], object]] = {
            "configure": sensor.configure,
            "zero": driver.zero,
            "read": lambda: retried(partial(sensor.read, top), lambda _: 0, sensor.configure),
        }
        return sensor if self._all_work(role, settings, driver, steps) else None

    def vna(self) -> None:
        settings = self._job.bench.vna
        driver = self._driver("vna", settings)
        if not self._identifies("vna", settings, driver):
            return
        if isinstance(driver, ScpiVna):
            driver.harmless_dbm = to_dbm(self._job.dut.sensor.max_power)
        # Releasing it may switch its output back on, so that waits until no more sensors are to be mated.
        release = partial(retried, driver.release, lambda _: 0)
        self._links.before_closing.callback(self._findings.works, "vna", "release", release)
        configure = partial(configure_vna, driver, settings, self._job.plan.measured_frequencies)
        if self._all_work("vna", settings, driver, {"configure": configure}):
            self._all_work("vna", settings, driver, {"sweep": driver.sweep})

    def hygrometer(self) -> None:
        if settings := self._job.bench.hygrometer:
            driver = self._driver("hygrometer", settings)
            if self._identifies("hygrometer", settings, driver):
                self._all_work("hygrometer", settings, driver, {"read": partial(driver.read_room, settings.channel)})
