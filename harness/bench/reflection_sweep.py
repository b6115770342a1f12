"""7.3.1: the DUT's reflection on the VNA."""

from harness.bench.open_bench import OpenBench
from harness.bench.power_sweep import REMEASUREMENTS
from harness.bench.retry import retried
from harness.errors import BenchFault
from harness.journal.events import ReflectionFinished, ReflectionSwept, Superseded
from harness.words import Words, figure, hertz, words

_IMPLAUSIBLE = 0.6  # SWR 4: more like an open port than a power sensor
_SCATTER = 0.02


def sweep_reflection(bench: OpenBench, frequencies: list[float]) -> None:
    job = bench.job
    text = words("Nối DUT {serial} vào cổng 1 của VNA", "Connect the DUT {serial} to VNA port 1", serial=job.dut.serial)
    bench.operator.connect("dut", "vna", job.paths[0], text)
    for _ in range(REMEASUREMENTS):
        taken = [_sweep(bench, frequencies) for _ in range(job.plan.sweeps)]
        events = [event for event, _ in taken]
        columns = zip(*(values for _, values in taken), strict=True)
        magnitudes = {f: [abs(value) for value in column] for f, column in zip(frequencies, columns, strict=True)}
        doubt = _doubt(magnitudes)
        if doubt is None or not bench.operator.wants_again(doubt):
            if doubt is None or max(map(max, magnitudes.values())) < 1:
                bench.note(ReflectionFinished(sweeps=events))
                return
            break
        bench.note(Superseded(readings=events, reason="measured again"))
    raise BenchFault(
        words(
            "{doubt}: đó là lỗi đo. Hãy kiểm tra chỗ nối và hiệu chuẩn của VNA.",
            "{doubt}: a measurement error. Check the connection and the VNA's calibration.",
            doubt=doubt,
        )
    )


def _sweep(bench: OpenBench, frequencies: list[float]) -> tuple[int, list[complex]]:
    assert bench.vna
    values = retried(bench.vna.sweep, bench.note, lambda: bench.configure_vna(frequencies))
    real, imaginary = [value.real for value in values], [value.imag for value in values]
    return bench.note(ReflectionSwept(frequencies_hz=frequencies, real=real, imaginary=imaginary)), values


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
