"""A SCPI multimeter of the 34401A's family, as a DC voltmeter."""

from statistics import fmean

from harness.instruments.scpi import NoValue, Scpi
from harness.words import Words

_CONVERSION = 2.0  # s, for 10 power-line cycles with the automatic zero and a change of range
_OVERLOAD = Words(
    "vôn mét quá tải hoặc không cho giá trị. Hãy kiểm tra dây nối tới cầu đo.",
    "the DMM is overloaded, or gives no value. Check its leads to the bridge.",
)


class ScpiDmm(Scpi):
    """A DMM that reads one of a thermistor bridge's voltages."""

    models = r"344(01|10|11|60|61|65|70)A"

    def set_up(self) -> None:
        self.reset()
        self.send("CONF:VOLT:DC")  # automatic range, one sample a trigger
        self.set_if_present("CALC:STAT", "OFF")
        self.set_if_present("VOLT:DC:NULL:STAT", "OFF")
        self.set("VOLT:DC:NPLC", "10")
        self.set_if_present("ZERO:AUTO", "ON")
        self.set_if_present("INP:IMP:AUTO", "ON")
        self.set("TRIG:SOUR", "IMM")

    def volts(self, conversions: int = 1) -> float:
        try:
            return fmean(self.number("READ?", self.link.timeout + _CONVERSION) for _ in range(conversions))
        except NoValue:  # which a caller would take for "no signal"
            raise self.fault(_OVERLOAD) from None
