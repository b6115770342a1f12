"""The Rohde & Schwarz NRT, with an NRT-Z through-line sensor."""

from harness.instruments.meter import ZERO_TIME, reading_timeout
from harness.instruments.roles import MeterSetup, SensorInfo
from harness.instruments.scpi import UNKNOWN_COMMAND, InstrumentError, Scpi, UnderRange
from harness.instruments.through_line import OVER_RANGE, UNDER_RANGE, ThroughLine
from harness.words import Words

FORWARD = "POW:FORW:AVER"  # POW:ABS:AVER is forward less reverse, which is not the incident power
_SECONDS_A_SAMPLE = 2 * 0.037
_MINUS_INFINITY = -9e37
_OVERLOAD = 8  # in the questionable status
_NO_PLANE = Words(
    "không đặt được mặt phẳng tham chiếu ở đầu nối phía nguồn; hãy đặt bằng tay, và dùng 'driver: manual'",
    "its reference plane cannot be set to the source connector; set it by hand, and use 'driver: manual'",
)


class RsNrt(ThroughLine, Scpi):
    """One sensor port of an R&S NRT."""

    models = r"NRT(?![2-])"
    must_be_tuned = True

    def configure(self, setup: MeterSetup) -> SensorInfo:
        self.port = setup.channel
        self.reset()
        self._refer_to_the_input()
        self.select_forward_power()
        self.set(f"UNIT{self.port}:POW", "W")
        for feature in ("UNIT{}:POW:REL:STAT", "CALC{}:LIM:STAT", "SENS{}:AVER:COUN:AUTO"):  # the second holds a peak
            self.set_if_present(feature.format(self.port), "OFF")
        self.set_averages(setup.averages)
        return SensorInfo(has_table=True)

    def _refer_to_the_input(self) -> None:
        """The other plane differs by the sensor's loss, and no reading would show it. So a refusal stops the run."""
        port = f"INP{self.port}:PORT"
        if not self.try_send(f"{port}:POS SOUR"):
            raise self.fault(_NO_PLANE)
        self.confirm(f"{port}:POS", "SOUR", self.try_ask(f"{port}:POS?"))
        self.set(f"{port}:OFFS", "0")
        self.set(f"{port}:SOUR:AUTO", "OFF")
        self.set(f"{port}:SOUR", "1")

    def select_forward_power(self) -> None:
        """If this is refused, so is the reading, which names its function."""
        self.try_send(f"SENS{self.port}:FUNC:OFF:ALL1")
        self.try_send(f'SENS{self.port}:FUNC "{FORWARD}"')

    def set_averages(self, averages: int) -> None:
        self.set_if_present(f"SENS{self.port}:AVER:COUN", str(averages))
        self.timeout = reading_timeout(self.link.timeout, averages, _SECONDS_A_SAMPLE)

    def zero(self) -> None:
        """No source confirms either form. What is left of the zero is measured next, and enters U."""
        for argument in ("", " ONCE"):
            try:
                return self.run(f"CAL{self.port}:ZERO{argument}", ZERO_TIME)
            except InstrumentError as error:
                if not error.codes or any(code not in UNKNOWN_COMMAND for code in error.codes):
                    raise

    def tune(self, frequency: float) -> None:
        self.set(f"SENS{self.port}:FREQ", f"{frequency:.12g}", tolerance=frequency * 1e-5)

    def measure(self) -> str:
        """READ? would answer in binary."""
        self.run("TRIG;*WAI", self.timeout)
        return self.ask(f'SENS{self.port}:DATA? "{FORWARD}"', self.timeout)

    def read(self) -> float:
        forward = self.measure().partition(",")[0].strip()
        self.stop_on_status("STAT:QUES:COND?", _OVERLOAD, OVER_RANGE)
        if _is_minus_infinity(forward):
            raise self.fault(UNDER_RANGE, UnderRange)
        self.stop_on(self.errors())
        return self.parse(forward)


def _is_minus_infinity(reply: str) -> bool:
    try:
        return float(reply) < _MINUS_INFINITY
    except ValueError:
        return False
