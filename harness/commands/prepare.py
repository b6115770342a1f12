"""`dlvn355 prepare`: loads the plan into the VNA, so that the lab calibrates it on exactly those points."""

from contextlib import suppress
from functools import partial
from pathlib import Path

from harness.bench.preflight import BEFORE_THE_GAIN_IS_KNOWN
from harness.bench.protection.rf_marker import RF_NOT_CONFIRMED
from harness.bench.session import BenchSession, RfState
from harness.bench.station.retry import retried
from harness.bench.station.vna import hand_back
from harness.errors import BenchFault, Refusal
from harness.instruments.vna import ScpiVna
from harness.job.load import load_job
from harness.job.model.instruments import MANUAL
from harness.job.model.job import Job
from harness.operator.terminal import this_terminal
from harness.result.rules import TODAY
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


def _switch_rf_off(session: BenchSession) -> None:
    """The next thing that the lab does is to mate a kit by hand. A generator that has no power is no obstacle."""
    if (settings := session.job.bench.generator) and settings.driver != MANUAL:
        source = session.source(settings)
        with suppress(BenchFault):  # the session says at its end how RF was left
            source.identify()
            source.off()


def _load(session: BenchSession) -> list[float]:
    job = session.job
    settings, frequencies = job.bench.vna, job.plan.measured_frequencies
    vna = session.vna()
    if not isinstance(vna, ScpiVna):
        raise Refusal(
            words(
                "Driver {driver} không nạp được kế hoạch. Hãy đặt VNA bằng tay rồi hiệu chuẩn: {settings}.",
                "The driver {driver} cannot load a plan. Set the VNA by hand, then calibrate it: {settings}.",
                driver=settings.driver,
                settings=_settings(job, frequencies),
            )
        )
    print(f"{settings.driver}: {retried(vna.identify)}")
    try:
        return retried(partial(vna.prepare, frequencies, to_dbm(settings.power), settings.if_bandwidth))
    except BaseException:
        with interrupts.Shield():
            hand_back(vna, say)
        raise


def run(job: Path) -> None:
    loaded = load_job(job, (*TODAY.checks, *BEFORE_THE_GAIN_IS_KNOWN)).job
    if loaded.recorded_reflection:
        raise Refusal(_NO_VNA)
    with interrupts.handled(), this_terminal() as desk, BenchSession(loaded, desk, "dlvn355 prepare") as session:
        _switch_rf_off(session)
        points = _load(session)
    if session.rf is RfState.MAY_BE_ON:
        raise BenchFault(RF_NOT_CONFIRMED)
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
