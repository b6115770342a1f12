"""What both thermistor bridges do: the power is the DC power that the bridge withdraws when RF comes on."""

import math
from abc import ABC, abstractmethod
from typing import NamedTuple

from harness.instruments.roles import MeterSetup, SensorInfo
from harness.instruments.scpi_dmm import ScpiDmm
from harness.words import Words, watts, words

_AVERAGES_A_CONVERSION = 4
_CONVERSIONS_OF_A_ZERO = 4
_BIAS_SPAN = math.sqrt(2)  # half way to what the next standard resistance would give
_MOST_WITHDRAWN = 0.9  # of the bias; beyond it the bridge loses its balance, and the reading stops rising
_MOST_ADDED = 0.01  # of the bias; RF can only take bias away
_NO_ZERO = Words("chưa đọc điện áp khi tắt RF", "its voltage with RF off has not been read")
_OVERDRIVEN = Words(
    "cầu đo mất cân bằng: gần như không còn công suất định thiên. Hãy kiểm tra cáp của đầu đo, mức công suất và "
    "bộ suy giảm.",
    "the bridge is out of balance: almost no bias is left. Check the mount's cable, the level and the pad.",
)
_NEGATIVE = Words(
    "các điện áp cho công suất âm. Cầu đo mất cân bằng, hoặc dây của vôn mét bị đảo.",
    "the voltages give a negative power. The bridge is out of balance, or the DMM's leads are reversed.",
)


class Mount(NamedTuple):
    """A thermistor mount's working point, as the job states it."""

    ohms: float
    bias: float  # W of DC in the thermistor with RF off, roughly


class ThermistorBridge(ScpiDmm, ABC):
    """A self-balancing bridge, read by the DMM at the link. `voltages` are those of the last reading."""

    mount: Mount
    voltages: dict[str, float] | None = None
    _off: float | None = None
    _conversions = 1

    @abstractmethod
    def _other_voltages(self) -> dict[str, float]:
        """What the equation needs besides the DMM's own voltage."""

    @abstractmethod
    def _dc_power(self, volts: float, others: dict[str, float]) -> float:
        """In the thermistor, while the DMM shows that voltage."""

    def configure(self, setup: MeterSetup) -> SensorInfo:
        self.set_up()
        self.set_averages(setup.averages)
        return SensorInfo(model=f"{self.mount.ohms:g} Ω")

    def set_averages(self, count: int) -> None:
        self._conversions = math.ceil(count / _AVERAGES_A_CONVERSION)

    def zero(self) -> None:
        self._off = None
        off = self.volts(max(self._conversions, _CONVERSIONS_OF_A_ZERO))
        self._require_bias(self._dc_power(off, self._other_voltages()))
        self._off = off

    def calibrate(self, reference_factor: float) -> None:
        """DC substitution needs no reference."""

    def tune(self, frequency: float) -> None:
        """A mount has no table."""

    def read(self) -> float:
        if self._off is None:
            raise self.fault(_NO_ZERO)
        on, others = self.volts(self._conversions), self._other_voltages()
        self.voltages = {"off": self._off, "on": on, **others}
        self._require_bias(bias := self._dc_power(self._off, others))
        power = bias - self._dc_power(on, others)
        if not -_MOST_ADDED * bias < power < _MOST_WITHDRAWN * bias:
            raise self.fault(_OVERDRIVEN if power > 0 else _NEGATIVE)
        return power

    def _require_bias(self, bias: float) -> None:
        if not 1 / _BIAS_SPAN < bias / self.mount.bias < _BIAS_SPAN:
            raise self.fault(
                words(
                    "với {ohms} Ω, công suất định thiên là {bias}, không phải khoảng {due}. Hãy kiểm tra "
                    "'mount_resistance', công tắc điện trở và cân bằng của cầu đo, và các dây nối. "
                    "Nếu tất cả đều đúng, hãy ghi 'bias_power' của đầu đo.",
                    "with {ohms} Ω, the mount's bias is {bias}, not about {due}. Check 'mount_resistance', the "
                    "bridge's resistance switch and balance, and the leads. If all are right, state the mount's "
                    "'bias_power'.",
                    ohms=f"{self.mount.ohms:g}",
                    bias=watts(float(f"{bias:.3g}")),
                    due=watts(self.mount.bias),
                )
            )
