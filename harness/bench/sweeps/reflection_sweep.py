"""7.3.1: the DUT's reflection on the VNA."""

from dataclasses import replace
from functools import partial
from typing import NamedTuple

from harness.bench.station.cabling import Cabling
from harness.bench.station.prompts import onto_the_vna
from harness.bench.station.retry import retried
from harness.bench.sweeps.mating import REMEASUREMENTS
from harness.errors import BenchFault
from harness.instruments.roles import Vna
from harness.job.model.instruments import VnaSettings
from harness.job.model.job import Job
from harness.journal.events import InstrumentMet, Note, ReflectionFinished, ReflectionSwept, Superseded
from harness.units import to_dbm
from harness.words import Words, figure, hertz, words

_IMPLAUSIBLE = 0.6  # SWR 4: more like an open port than a power sensor
_SCATTER = 0.02


def configure_vna(vna: Vna, settings: VnaSettings, frequencies: list[float]) -> str:
    return vna.configure(frequencies, to_dbm(settings.power), settings.if_bandwidth)


class Reflectometer(NamedTuple):
    """The VNA, as clause 7.3.1 uses it."""

    job: Job
    cabling: Cabling
    note: Note
    vna: Vna
    met: InstrumentMet | None = None  # as the journal has it

    def measure(self, frequencies: list[float]) -> None:
        job = self.job
        self.cabling.connect("dut", "vna", job.paths[0], onto_the_vna(job.dut), ["pad"] if job.dut.offset else [])
        for _ in range(REMEASUREMENTS):
            # A question has passed, and someone may have calibrated anew.
            state = retried(partial(configure_vna, self.vna, job.bench.vna, frequencies), self.note)
            if self.met and state != self.met.state:
                self.note(replace(self.met, state=state))
            taken = [self._sweep(frequencies) for _ in range(job.plan.sweeps)]
            events = [event for event, _ in taken]
            columns = zip(*(values for _, values in taken), strict=True)
            magnitudes = {f: [abs(value) for value in column] for f, column in zip(frequencies, columns, strict=True)}
            doubt = _doubt(magnitudes)
            if doubt is None or not self.cabling.operator.wants_again(doubt):
                if doubt is None or max(map(max, magnitudes.values())) < 1:
                    self.note(ReflectionFinished(sweeps=events))
                    return
                break
            self.note(Superseded(readings=events, reason="measured again"))
        raise BenchFault(
            words(
                "{doubt}: đó là lỗi đo. Hãy kiểm tra chỗ nối và hiệu chuẩn của VNA.",
                "{doubt}: a measurement error. Check the connection and the VNA's calibration.",
                doubt=doubt,
            )
        )

    def _sweep(self, frequencies: list[float]) -> tuple[int, list[complex]]:
        values = retried(self.vna.sweep, self.note, partial(configure_vna, self.vna, self.job.bench.vna, frequencies))
        real, imaginary = [value.real for value in values], [value.imag for value in values]
        between = list(getattr(self.vna, "interpolated", ())) or None  # a lab's own driver need not say
        swept = ReflectionSwept(frequencies_hz=frequencies, real=real, imaginary=imaginary, interpolated_hz=between)
        return self.note(swept), values


def _doubt(magnitudes: dict[float, list[float]]) -> Words | None:
    for frequency, values in magnitudes.items():
        if max(values) > _IMPLAUSIBLE or max(values) - min(values) > _SCATTER:
            return words(
                "Hệ số phản xạ của DUT tại {f} là {low} ... {high}",
                "The DUT's reflection at {f} is {low} ... {high}",
                f=hertz(frequency),
                low=figure(min(values), spec=".3f"),
                high=figure(max(values), spec=".3f"),
            )
    return None
