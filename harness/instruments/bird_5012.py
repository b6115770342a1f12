"""The Bird 5012 through-line sensor and its family, on a serial port. It speaks no SCPI."""

import re
import time

from harness.instruments.link import Link
from harness.instruments.roles import Identity, MeterSetup, SensorInfo
from harness.instruments.scpi import NoValue, Scpi, UnderRange, ZeroFailed
from harness.instruments.through_line import UNDER_RANGE, ThroughLine
from harness.words import Words, words

SAMPLE_TIME = 0.3  # s; asked sooner, it repeats its last sample
_ZERO_TIME = 120.0  # twice what it takes
_MODEL = r"\W*501[26789]"
_GREETINGS = 3
_AVERAGE, _WATTS = 1, 9
_SET_UP = f"G,{_AVERAGE:02},{0:.5e},{4500:.5e},{_WATTS:02},{150:.5e}"  # no offset; a filter in Hz; a CCDF limit in W
_FORWARD, _KIND, _UNIT = 3, 7, 8  # fields of a sample
_ZERO_FAULTS = {
    1: Words("chỉnh không thất bại; hãy kiểm tra đầu đo", "the zero failed; check the sensor"),
    2: Words("vẫn có RF khi chỉnh không; hãy tắt mọi nguồn", "it sees RF during the zero; switch each source off"),
}


def _code(field: str) -> int | None:
    return int(field, 16) if re.fullmatch(r"(0x)?[0-9a-f]{1,2}", field, re.IGNORECASE) else None


class _Link(Link):
    def _identity_query(self) -> tuple[str, float]:
        return "I", self.timeout

    def _is_an_identity(self, reply: str) -> bool:
        return bool(re.match(_MODEL, reply))

    def _read(self, timeout: float) -> str:
        """Its identity has a second line, which would answer the next query."""
        reply = super()._read(timeout)
        return super()._read(timeout) if reply.casefold() == "rs232" else reply


class Bird5012(ThroughLine, Scpi):
    """A Bird 5012, which is its own meter."""

    link_class = _Link
    termination = "\r\n"
    can_average = False

    def identify(self) -> Identity:
        for _ in range(_GREETINGS):  # the first after power-on may go astray
            if is_known := bool(re.match(_MODEL, reply := self.link.query("I"))):
                break
        model, _, firmware = reply.partition(",")
        self.admit(reply, is_known or model.casefold() == (self.accepted_model or "\n").casefold())
        return Identity("Bird", model, self._serial(), firmware.replace(",", " "))

    def _serial(self) -> str:
        name, _, rest = self.link.query("S").partition(",")
        return rest.partition(",")[0].strip() if name == "S" else ""

    def configure(self, setup: MeterSetup) -> SensorInfo:
        self._acknowledged("F")  # it takes no set-up before its calibration was asked about
        self._acknowledged(_SET_UP)
        for _ in range(2):  # these were taken with the old settings
            self._sample()
        return SensorInfo(serial=self._serial())

    def _acknowledged(self, command: str) -> None:
        if "ACK" not in (reply := self.link.query(command)):
            raise self.fault(words("từ chối lệnh: '{reply}'", "refuses it: '{reply}'", reply=reply[:40]))

    def zero(self) -> None:
        fields = [*self.link.query("Z", _ZERO_TIME).split(","), ""]
        if (code := _code(fields[1].strip())) != 0:
            raise self.fault(_ZERO_FAULTS.get(code or 1, _ZERO_FAULTS[1]), ZeroFailed)

    def _sample(self) -> str:
        time.sleep(SAMPLE_TIME)
        return self.link.query("T")

    def read(self) -> float:
        fields = [field.strip() for field in self._sample().split(",")]
        is_whole = len(fields) > _UNIT and fields[-1] == "ACK"
        if not is_whole or (_code(fields[_KIND]), _code(fields[_UNIT])) != (_AVERAGE, _WATTS):
            problem = words(
                "trả lời '{reply}', không phải công suất trung bình hợp lệ tính bằng W (quá dải đo?)",
                "answers '{reply}', which is no valid average power in watts (over its range?)",
                reply=",".join(fields)[:160],
            )
            raise self.fault(problem, NoValue)
        if (power := self.parse(fields[_FORWARD])) <= 0:
            raise self.fault(UNDER_RANGE, UnderRange)
        return power
