"""The faults that the simulator offers."""

from collections.abc import Callable, Iterable

from harness.sim.spec import FaultSpec

# Each strikes the next command that it can apply to, once.
PASSING = {
    "rejected_query": "a query gets no reply, and an error is queued",
    "queued_error": "a command queues a hardware error",
    "late_reply": "a reply comes after the time-out",
    "closed_connection": "the instrument closes the connection",
    "sentinel": "a reading is 9.91E37",
    "free_run": "a meter returns to local, so that READ? gives -213",
    "stale_data": "a meter's reading is refused with -230",
}
# Each lasts from its step to the end of the sitting.
LASTING = {
    "link_down": "the instrument that is spoken to stops answering for good",
    "wrong_sensor": "the operator connects the other sensor",
    "no_pad": "the operator forgets the standard's pad, or its own attenuator",
    "attenuator_off": "the DUT's own attenuator is not refitted",
    "reflected_arm": "the monitor is on the coupler's reflected arm",
    "wrong_path": "the generator and the sensors are on another path than the one that was asked for",
    "dead_sensor": "the sensor on the test port reads only noise",
    "stuck_sensor": "the sensor on the test port repeats its last reading",
    "loose_cable": "25 dB is lost before the test port",
    "unlevelled": "the generator is 3 dB low, and says so",
    "low_maximum": "the generator ends at -15 dBm: a Keysight clips and applies, an R&S hides its cap",
    "uncalibrated_vna": "the VNA has no correction",
    "narrow_calibration": "the VNA is calibrated from 10 MHz to 3 GHz only",
    "linear_calibration": "the VNA is calibrated on a linear sweep: a PNA drops it, the others interpolate",
    "response_calibration": "the VNA has a response calibration only",
    "port_extension": "the VNA's port extension is on",
    "vna_fixture": "the VNA de-embeds a fixture",
    "vna_offset": "the VNA adds a delay to its trace",
    "vna_from_300_khz": "the VNA starts at 300 kHz",
    "noisy_dut": "the DUT's readings scatter by 20 %",
    "sparse_firmware": "commands that no source confirms are refused",
}
# Each strikes the next question that it can apply to, once.
SLIPS = {
    "bad_mating": "a sensor is mated badly, and reads 16 % low",
    "twin_dut": "another sensor of the DUT's model, which reads 2.8 % higher, is mated twice in its place",
    "other_pad": "another pad, with 0.15 dB less loss, is fitted to the standard twice",
    "not_moved": "the operator presses Enter, and leaves the sensors where they are",
    "mixed_up": "the operator connects the other sensor, and then sees the mistake",
    "pad_comes_off": "the test port's own 6 dB pad comes off with the standard, and stays off",
    "mistyped": "32 is typed for 23 °C, n for y, or a hand-read value in the wrong unit",
    "typed_ahead": "Enter is pressed twice",
    "generator_preset": "someone presets the generator, to 6 GHz with modulation, while a question waits",
    "meter_preset": "someone presets the meters, and sets an offset, while a question waits",
}
KINDS = PASSING | LASTING | SLIPS


class Faults:
    """The faults that are planned, and the count of commands that times them."""

    def __init__(self, planned: Iterable[FaultSpec]) -> None:
        self.step = 0
        self.on_step: Callable[[int], None] = lambda step: None
        self._planned = list(planned)

    def add(self, kind: str, step: int = 0) -> None:
        self._planned.append(FaultSpec(kind, step))

    def advance(self) -> None:
        self.step += 1
        self.on_step(self.step)

    def __contains__(self, kind: str) -> bool:
        return self._due(kind) is not None

    def strikes(self, kind: str) -> bool:
        """Uses up a fault that is due."""
        due = self._due(kind)
        if due:
            self._planned.remove(due)
        return due is not None

    def _due(self, kind: str) -> FaultSpec | None:
        for fault in self._planned:
            if fault.kind == kind and fault.step <= self.step:
                return fault
        return None
