"""The troubles that were met, each with its command, its reply and the likely cure."""

import re
from collections.abc import Callable, Collection, Iterator
from contextlib import contextmanager
from functools import partial
from typing import Any, NamedTuple

from harness.commissioning.transcript import Transcript
from harness.errors import BenchFault
from harness.instruments.scpi import OUT_OF_RANGE, QUESTIONABLE, UNKNOWN_COMMAND, InstrumentError, WrongReadBack
from harness.words import Words

_CURES: dict[Collection[int], Words] = {
    UNKNOWN_COMMAND: Words(
        "Firmware không biết lệnh này. Hãy mô tả thiết bị bằng YAML mà không dùng lệnh đó, "
        "và gửi thư mục này cho chúng tôi.",
        "Its firmware does not know this command. Describe the instrument in YAML without it, and send us this folder.",
    ),
    (OUT_OF_RANGE,): Words(
        "Giá trị ngoài dải của thiết bị. Hãy sửa kế hoạch.", "The value is beyond its range. Mend the plan."
    ),
    (-241,): Words(
        "Không có đầu đo ở kênh này. Hãy kiểm tra cáp và 'channel'.",
        "This channel has no sensor. Check its cable, and 'channel'.",
    ),
    (QUESTIONABLE,): Words(
        "Hãy kiểm tra đầu đo đã ở đúng cổng chưa, và không có tín hiệu khi chỉnh không.",
        "Check that the sensor is on the right port, and has no signal while it zeroes.",
    ),
}
_NOT_KEPT = Words(
    "Thiết bị không giữ giá trị đã đặt. Hãy tìm giới hạn hoặc khóa trên mặt máy, rồi khôi phục cài đặt gốc.",
    "It does not keep the setting. Look for a limit or a lock on its panel, then restore its factory settings.",
)
_LOOK_IT_UP = Words(
    "Hãy xem lỗi này trong tài liệu của thiết bị, rồi gửi thư mục này cho chúng tôi.",
    "Look this error up in the instrument's manual, and send us this folder.",
)
_NO_ERROR = re.compile(r"[-+]?0\s*(,|$)")


class Trouble(NamedTuple):
    """One thing that went wrong, and its cure."""

    subject: str  # an instrument or a path
    step: str
    command: str
    reply: str
    problem: Words
    cure: Words | None  # None where the problem names it


def _last_words(exchanges: list[list[str | None]]) -> tuple[str, str]:
    """The last real command, and what the instrument said to it: its reply, or the error that it queued."""
    command, replies = "", list[str]()
    for sent, *reply in reversed(exchanges):
        asks_for_errors = "ERR" in (sent or "").upper()
        replies += [each for each in reply if each and not (asks_for_errors and _NO_ERROR.match(each))]
        if not asks_for_errors and sent != "*OPC?":
            command = sent or ""
            break
    return command, "; ".join(reversed(replies))[:200]


def _cure(fault: BenchFault) -> Words | None:
    if not isinstance(fault, InstrumentError):
        return None
    by_code = (cure for codes, cure in _CURES.items() if any(code in codes for code in fault.codes))
    return next(by_code, _NOT_KEPT if isinstance(fault, WrongReadBack) else _LOOK_IT_UP)


class Findings:
    """Every trouble of one pass, each once."""

    def __init__(self) -> None:
        self.transcripts: dict[str, Transcript] = {}  # by address
        self.troubles: list[Trouble] = []

    def add(self, subject: str, step: str, fault: BenchFault, transcript: Transcript | None = None) -> None:
        led_to_it = next(filter(None, (each.up_to(fault) for each in self.transcripts.values())), [])
        exchanges = led_to_it or (transcript.exchanges if transcript else [])
        trouble = Trouble(subject, step, *_last_words(exchanges), fault.words, _cure(fault))
        if all(other.problem != trouble.problem for other in self.troubles):
            self.troubles.append(trouble)

    def works(
        self, subject: str, step: str, action: Callable[[], object], transcript: Transcript | None = None
    ) -> bool:
        try:
            action()
        except BenchFault as fault:
            self.add(subject, step, fault, transcript)
            return False
        return True

    @contextmanager
    def going_on(self, subject: str, step: str, driver: Any, transcript: Transcript | None) -> Iterator[None]:
        """Within it, a command that is refused or reads back wrongly is noted, and the driver goes on to its next."""

        def noting(check: Callable[..., None], *arguments: Any, **options: Any) -> None:
            self.works(subject, step, partial(check, *arguments, **options), transcript)

        checks = [name for name in ("stop_on", "confirm") if hasattr(driver, name)]
        for name in checks:
            setattr(driver, name, partial(noting, getattr(driver, name)))
        try:
            yield
        finally:
            for name in checks:
                delattr(driver, name)
