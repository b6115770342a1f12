"""A power meter that is driven by its description."""

from harness.instruments.described import Described
from harness.instruments.meter import ZERO_TIME, reading_timeout
from harness.instruments.roles import REFERENCE_FREQUENCY, MeterSetup, SensorInfo
from harness.instruments.scpi import NoValue
from harness.job.descriptions.model import WATTS_IN, at_frequency
from harness.words import words

_SAMPLE_TIME = 0.05  # s; a slower meter's step states its own `timeout`
_HIGHEST_DBM = 90.0  # above it lie only the codes by which meters say that they have no value


class DescribedMeter(Described):
    """A power meter that a YAML file describes."""

    def configure(self, setup: MeterSetup) -> SensorInfo:
        self.values = {
            "channel": setup.channel,
            "letter": "ABCD"[setup.channel - 1],
            "averages": setup.averages,
            "percent": 100.0,
            **at_frequency(REFERENCE_FREQUENCY),
        }
        self.link.set_up_for = None
        self.errors()  # the last user's
        if not self.link.was_reset:
            self.do("reset", self.link.timeout * 3)
            self.link.was_reset = True
        self._take_the_meter()
        return SensorInfo(has_table=self.description.has_table, needs_reference=bool(self.steps["calibrate"]))

    def _take_the_meter(self) -> None:
        """Another channel's `configure` may have reset the meter, or selected that channel for good."""
        if self.link.set_up_for is not self:
            self.link.set_up_for = None
            self.do("configure", self.link.timeout * 3)
            self.do("tune")
            self.link.set_up_for = self

    def zero(self) -> None:
        self._take_the_meter()
        self.do("zero", ZERO_TIME)

    def calibrate(self, reference_factor: float) -> None:
        self._take_the_meter()
        self.values["percent"] = reference_factor * 100.0
        self.do("calibrate", ZERO_TIME)

    def tune(self, frequency: float) -> None:
        self._take_the_meter()
        self.values.update(at_frequency(frequency))
        self.do("tune")

    def read(self) -> float:
        self._take_the_meter()
        reply = self.do("read", reading_timeout(self.link.timeout, float(self.values["averages"]), _SAMPLE_TIME))
        value, unit = self.parse(reply), self.steps["read"][-1].unit
        if unit in WATTS_IN:
            return value * WATTS_IN[unit]
        if value > _HIGHEST_DBM:
            raise self.fault(
                words(
                    "trả lời '{reply}', không phải mức dBm (quá tải, hoặc sai 'unit'?)",
                    "answers '{reply}', which is no level in dBm (an overload, or a wrong 'unit'?)",
                    reply=reply[:40],
                ),
                NoValue,
            )
        return 10 ** (value / 10 - 3)
