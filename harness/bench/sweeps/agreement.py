"""Whether a mating agrees with earlier ones."""

import math
from collections.abc import Sequence
from statistics import median
from typing import NamedTuple

from harness.bench.protection.sample import SIGMAS, Sample
from harness.bench.station import prompts
from harness.bench.station.sensors import LiveSensor
from harness.bench.sweeps.mating import Doubt, relative_scatter
from harness.job.data.files import Point, point_name
from harness.job.model.bench import RfPath
from harness.job.model.job import Job
from harness.limits import SOURCE_DRIFT
from harness.metrology.ratio import Connection, connection_ratio, mean_normalised
from harness.units import from_db, to_watts
from harness.words import Words, figure, words

DRIFTS = words(
    "Dừng: nguồn trôi quá {most} từ lần nối này sang lần nối sau, hoặc chuẩn được nối không lặp lại. "
    "Đây là lỗi của bàn "
    "đo, không phải của DUT. Hãy chờ máy tạo sóng và bộ khuếch đại ấm lên, và kiểm tra cáp cùng đầu nối của chuẩn.",
    "Stopped: the source drifts by more than {most} from one connection to the next, or the standard does not mate "
    "repeatably. That is the bench's fault, not the DUT's. Let the generator and the amplifier warm up, and check the "
    "cables and the standard's connector.",
    most=figure(SOURCE_DRIFT.upper, "dB"),
)
UNREPEATABLE = Words(
    "Dừng: các lần nối vẫn không khớp nhau, nên một đầu đo, đầu nối hoặc bộ suy giảm có thể đã thay đổi. "
    "Hãy làm sạch và kiểm tra chúng. Nếu chính các lần nối trước bị sai, hãy chạy lại từ đầu.",
    "Stopped: the connections keep disagreeing, so a sensor, a connector or a pad may have changed. "
    "Clean and check them. If it is the earlier connections that were wrong, start a new run.",
)
EARLIER_ONE_IS_ODD = Words(
    "Hai lần nối sau khớp nhau, nên lần nối trước đó sẽ được đo lại. Biên bản sẽ ghi điều này.",
    "The last two matings agree, so the earlier connection will be measured again. The record will say so.",
)


class Response(NamedTuple):
    """A sensor's mean reading at one point, over the monitor's or else over the generator's setting."""

    value: float
    blur: float  # relative: what noise, the zero and the last digit could explain
    known: float = 0.0  # the part of that which the zero has shown beforehand

    @classmethod
    def of(cls, samples: list[Sample]) -> "Response":
        first = samples[0]
        value = mean_normalised([sample.reading for sample in samples])
        noise = SIGMAS * max(relative_scatter(samples), first.relative_noise) / math.sqrt(len(samples))
        known = SIGMAS * first.relative_noise / math.sqrt(len(samples)) + first.relative_offset
        blur = noise + first.relative_offset + first.relative_step
        return cls(value if first.reading.monitor else value / to_watts(first.dbm), blur, known)


def tolerance(job: Job, *responses: Response) -> float:
    """Matings may differ twice as much as readings may scatter."""
    return 2 * job.plan.scatter_limit + sum(response.blur for response in responses)


def differs(now: float, earlier: float, tolerated: float) -> bool:
    return abs(math.log(now / earlier)) > tolerated


def noise_in_the_result(job: Job, path: RfPath, samples: list[Sample], unexplained: float) -> float:
    """The relative standard uncertainty that these sensors' noise and zeros give a point's mean ratio."""
    first, readings = samples[0], len(samples) * job.plan.connections
    # One zero of a monitor serves the standard and the DUT, so it cancels in their ratio.
    offset = first.shown.relative_offset if path.monitor else first.relative_offset
    return math.hypot(first.relative_noise / math.sqrt(readings), (offset + unexplained) / math.sqrt(3))


def standard_has_moved(job: Job, path: RfPath, now: Response, earlier: Response) -> bool:
    """With no monitor, a smaller change is taken for drift, and corrected."""
    if path.monitor:
        return differs(now.value, earlier.value, tolerance(job, now, earlier))
    return differs(now.value, earlier.value, math.log(from_db(SOURCE_DRIFT.upper)) + now.known + earlier.known)


def usual_ratio(others: Sequence[Connection]) -> float:
    return median(map(connection_ratio, others))


def was_mated_badly(response_change: float, k_then: float, k_now: float) -> bool:
    """Whether a lone earlier connection may be dropped. A bad mating only loses power, and takes K away from 100 %.

    Anything else may as well be a sensor that has changed since, and then the earlier connection is the true one.
    """
    return response_change > 1 and abs(math.log(k_now)) < abs(math.log(k_then))


def disagreement(sensor: LiveSensor, point: Point, change: float) -> Doubt:
    text = words(
        "Tại {point}, {sensor} lệch {change} so với lần nối trước; có thể chỗ nối chưa tốt. {check}",
        "At {point}, {sensor} differs by {change} from the earlier connections; it may be mated badly. {check}",
        point=point_name(point),
        sensor=sensor.title,
        check=prompts.checking(sensor),
        change=figure((change - 1) * 100, "%", "+.1f"),
    )
    return Doubt("disagreement", text)
