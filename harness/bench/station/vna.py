"""Handing the VNA back, on every exit."""

from collections.abc import Callable

from harness.bench.station.retry import retried
from harness.errors import BenchFault
from harness.instruments.roles import Vna
from harness.instruments.vna import ScpiVna
from harness.words import Words, words

_LEFT_OFF = Words(
    "Đầu ra của VNA được để tắt, vì công suất cũ của nó vượt quá max_power của DUT. Hãy tháo DUT rồi mới bật lại.",
    "The VNA's output is left off, as its earlier power is above the DUT's max_power. Take the DUT off it first.",
)


def hand_back(vna: Vna, tell: Callable[[Words], None]) -> None:
    """A failure is told and not raised: the readings are good all the same."""
    try:
        stays_off = isinstance(vna, ScpiVna) and vna.stays_off
        retried(vna.release)
    except BenchFault as fault:
        tell(
            words(
                "Không trả được VNA về trạng thái ban đầu: {why} Hãy gọi lại trạng thái đã lưu hoặc hiệu chuẩn lại.",
                "The VNA could not be put back as it was found: {why} Recall its saved state, or calibrate it again.",
                why=fault.words,
            )
        )
    else:
        if stays_off:
            tell(_LEFT_OFF)
