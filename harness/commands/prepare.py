"""`dlvn355 prepare`: loads the plan into the VNA, so that the lab calibrates it on exactly those points."""

from collections.abc import Iterator
from contextlib import suppress
from functools import partial
from pathlib import Path

from harness.bench.protection.rf_marker import RF_NOT_CONFIRMED
from harness.bench.session import BenchSession, RfState
from harness.bench.station.retry import retried
from harness.bench.station.vna import hand_back
from harness.commissioning.trial import load_trial
from harness.errors import BenchFault, Refusal
from harness.instruments.vna import ScpiVna
from harness.job.model.instruments import MANUAL
from harness.job.model.job import Job
from harness.operator.command_desk import this_desk
from harness.system import interrupts
from harness.system.console import say
from harness.units import to_dbm
from harness.words import Words, figure, hertz, listing, words

_NO_VNA = Words(
    "Công việc này không dùng VNA: hệ số phản xạ lấy từ tệp. Muốn đo trực tiếp, hãy bỏ tệp đó khỏi 'recorded'.",
    "This job uses no VNA: its reflection comes from a file. To measure it, take that file out of 'recorded'.",
)
_NEXT = Words(
    "Bây giờ hãy hiệu chuẩn đầy đủ cổng 1 (hở mạch, ngắn mạch, tải), giữ nguyên các cài đặt này, rồi đo tiếp.",
    "Now calibrate port 1 in full (open, short, load), keep these settings, and go on.",
)
_REHEARSED = Words(
    "VNA này là mô phỏng, nên nó đã được hiệu chuẩn thay cho bạn.",
    "This VNA is simulated, so it has been calibrated for you.",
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


def _what_was_loaded(job: Job, points: list[float]) -> Iterator[Words]:
    yield words("Đã nạp vào VNA: {settings}.", "Loaded into the VNA: {settings}.", settings=_settings(job, points))
    if rest := len(job.plan.measured_frequencies) - len(points):
        yield words(
            "{n} điểm còn lại không vừa một lần quét; hiệu chỉnh tại đó sẽ được nội suy (†).",
            "The other {n} points do not fit one sweep; their correction will be interpolated (†).",
            n=rest,
        )


def run(job: Path) -> None:
    loaded = load_trial(job).job
    if loaded.recorded_reflection:
        raise Refusal(_NO_VNA)
    with interrupts.handled(), this_desk() as desk:
        with BenchSession(loaded, desk, "dlvn355 prepare") as session:
            _switch_rf_off(session)
            points = _load(session)
            if rehearsal := session.links.rehearsal_of(loaded.bench.vna):
                from harness.bench.simulation import calibrate_vna  # a real bench never loads the simulator

                retried(partial(calibrate_vna, rehearsal))
        if session.rf is RfState.MAY_BE_ON:
            raise BenchFault(RF_NOT_CONFIRMED)
        for text in (*_what_was_loaded(loaded, points), _REHEARSED if rehearsal or loaded.simulation else _NEXT):
            desk.tell(text)
