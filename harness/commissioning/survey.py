"""Each instrument by itself, with RF off: every step that the job will use."""

from collections.abc import Callable
from functools import partial
from typing import Any

from harness.bench.session import BenchSession
from harness.bench.station.addresses import address, takes_turns
from harness.bench.station.retry import retried
from harness.bench.station.sensors import LiveSensor
from harness.bench.station.source import RfSource
from harness.bench.sweeps.reflection_sweep import configure_vna
from harness.commissioning.findings import Findings
from harness.commissioning.transcript import Transcript
from harness.instruments.link import Link
from harness.job.model.instruments import MANUAL, InstrumentSettings, Sensor
from harness.system import interrupts
from harness.words import hertz

LOWEST_TRIED = -130.0  # dBm


class Survey:
    """Tries each instrument's commands, and keeps a transcript of each link."""

    def __init__(self, session: BenchSession, findings: Findings) -> None:
        self.transcripts = findings.transcripts
        self.identities: dict[str, str] = {}
        self._job = session.job
        self._session = session
        self._findings = findings
        session.links.on_driver = self._transcribe

    def _transcribe(self, settings: InstrumentSettings, link: Link, driver: Any) -> None:
        if address(settings) not in self.transcripts:
            self.transcripts[address(settings)] = Transcript(settings.driver or "", link)
        self.transcripts[address(settings)].watch(driver)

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
        if not (settings := self._job.bench.generator) or (self._job.recorded_readings and settings.driver == MANUAL):
            return None
        source = self._session.source(settings)
        if source.by_hand:
            source.identify()
            source.configure()
            return source
        if not self._identifies("generator", settings, source):
            return None
        source.start_watchdog()
        driver = source.driver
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
        sensor, settings = self._session.sensor(role, spec), spec.live_meter
        if sensor.by_hand:
            sensor.configure()
            return sensor
        driver = sensor.meter
        if not self._identifies(role, settings, driver):
            return None
        if takes_turns(self._job, spec):
            return sensor  # which one is on the cable is not known; each standard is tried with its path
        top = self._job.plan.measured_frequencies[-1]
        steps: dict[str, Callable[[], object]] = {
            "configure": sensor.configure,
            "zero": driver.zero,
            "read": lambda: retried(partial(sensor.read, top), restore=sensor.configure),
        }
        return sensor if self._all_work(role, settings, driver, steps) else None

    def vna(self) -> None:
        settings = self._job.bench.vna
        driver = self._session.vna()
        if not self._identifies("vna", settings, driver):
            return
        # Releasing it may switch its output back on, so that waits until no more sensors are to be mated.
        release = partial(retried, driver.release)
        self._session.before_closing.callback(self._findings.works, "vna", "release", release)
        configure = partial(configure_vna, driver, settings, self._job.plan.measured_frequencies)
        if self._all_work("vna", settings, driver, {"configure": configure}):
            self._all_work("vna", settings, driver, {"sweep": driver.sweep})

    def hygrometer(self) -> None:
        if settings := self._job.bench.hygrometer:
            driver = self._session.links.driver("hygrometer", settings)
            if self._identifies("hygrometer", settings, driver):
                self._all_work("hygrometer", settings, driver, {"read": partial(driver.read_room, settings.channel)})
