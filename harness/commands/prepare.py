"""`dlvn355 prepare`: loads the plan into the VNA, so that the lab calibrates it on exactly those points."""

from contextlib import ExitStack
from functools import partial
from pathlib import Path

from harness.bench.station.addresses import claimed
from harness.bench.station.links import Links
from harness.bench.station.retry import retried
from harness.bench.station.vna import hand_back
from harness.calibration.start import new_run
from harness.errors import Refusal
from harness.instruments.vna import ScpiVna
from harness.job.model.job import Job
from harness.system import interrupts
from harness.system.console import say
from harness.units import to_dbm
from harness.words import Words, figure, hertz, listing, words

_NO_VNA = Words(
    "Công việc này không dùng VNA: hệ số phản xạ lấy từ tệp. Muốn đo trực tiếp, hãy bỏ tệp đó khỏi 'recorded'.",
    "This job uses no VNA: its reflection comes from a file. To measure it, take that file out of 'recorded'.",
)
_NEXT = Words(
    "Bây giờ hãy hiệu chuẩn đầy đủ cổng 1 (hở mạch, ngắn mạch, tải), giữ nguyên các cài đặt này, rồi chạy công việc.",
    "Now calibrate port 1 in full (open, short, load), keep these settings, and run the job.",
)


def _settings(job: Job, points: list[float]) -> Words:
    return words(
        "{n} điểm ({points}), {power}, băng thông IF {bandwidth}",
        "{n} points ({points}), {power}, IF bandwidth {bandwidth}",
        n=len(points),
        points=listing([hertz(point) for point in points], 40),
        power=figure(to_dbm(job.bench.vna.power), "dBm"),
        bandwidth=hertz(job.bench.vna.if_bandwidth),
    )


def _load(job: Job, links: Links) -> list[float]:
    settings, frequencies = job.bench.vna, job.plan.measured_frequencies
    vna = links.driver("vna", settings)
    if not isinstance(vna, ScpiVna):
        raise Refusal(
            words(
                "Driver {driver} không nạp được kế hoạch. Hãy đặt VNA bằng tay rồi hiệu chuẩn: {settings}.",
                "The driver {driver} cannot load a plan. Set the VNA by hand, then calibrate it: {settings}.",
                driver=settings.driver,
                settings=_settings(job, frequencies),
            )
        )
    print(f"{settings.driver}: {retried(vna.identify, lambda event: 0)}")
    try:
        return retried(partial(vna.prepare, frequencies, to_dbm(settings.power), settings.if_bandwidth), lambda _: 0)
    except BaseException:
        with interrupts.Shield():
            hand_back(vna, say)
        raise


def run(job: Path) -> None:
    loaded = new_run(job).inputs.job
    if loaded.recorded_reflection:
        raise Refusal(_NO_VNA)
    with interrupts.handled(), claimed(loaded, "dlvn355 prepare"), ExitStack() as resources:
        redirects = {}
        if loaded.simulation:
            from harness.bench import simulation  # only a simulated job loads the simulator

            redirects = resources.enter_context(simulation.Simulator(simulation.bench_spec(loaded))).resources
        links = Links(loaded.bench.visa_library, lambda line: None, Path(), redirects)
        resources.callback(links.close)
        points = _load(loaded, links)
    say(words("Đã nạp vào VNA: {settings}.", "Loaded into the VNA: {settings}.", settings=_settings(loaded, points)))
    if rest := len(loaded.plan.measured_frequencies) - len(points):
        say(
            words(
                "{n} điểm còn lại không vừa một lần quét; hiệu chỉnh tại đó sẽ được nội suy (†).",
                "The other {n} points do not fit one sweep; their correction will be interpolated (†).",
                n=rest,
            )
        )
    say(_NEXT)
