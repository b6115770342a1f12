"""Keysight MXG, EXG, ESG and PSG signal generators."""

import math

from harness.instruments.generator import ScpiGenerator
from harness.words import Words

# Which of these exist depends on the model and its options.
_PLAIN_CW = (
    ("OUTP:MOD:STAT", "OFF"),
    ("POW:OFFS", "0"),
    ("POW:REF:STAT", "OFF"),
    ("FREQ:OFFS:STAT", "OFF"),
    ("FREQ:REF:STAT", "OFF"),
    ("FREQ:MULT", "1"),
    ("CORR", "OFF"),
    ("POW:ALC", "ON"),
    ("POW:ALC:SOUR", "INT"),
    ("POW:ATT:AUTO", "ON"),
)
_UNLEVELLED = Words(
    "mức ra không ổn định, hoặc bảo vệ công suất ngược đã ngắt",
    "the output is unlevelled, or reverse power has tripped it",
)
_UNLOCKED = Words("tần số mất khóa", "the frequency is unlocked")


class KeysightMxg(ScpiGenerator):
    """A Keysight MXG generator, or one of its kin."""

    models = r"N51[678][0-9]|E44[23][0-9]|ESG-[A-Z]*[0-9]|E82[45][14]|E82[456]7|E8663"
    frequency_header = "FREQ"
    level_header = "POW"
    output_header = "OUTP:STAT"
    plain_cw = _PLAIN_CW

    def configure(self) -> tuple[float, float]:
        self.reset()
        self.switch_off()
        self.send("FREQ:MODE CW", "POW:MODE FIX")
        self.set("UNIT:POW", "DBM")
        for header, value in _PLAIN_CW:
            self.set_if_present(header, value)
        highest = self.try_number("POW:AMPL? MAX", math.inf)
        # Someone set this limit to protect something, so it is obeyed and never raised.
        if self.try_ask("POW:USER:ENAB?") in ("1", "+1", "ON"):
            highest = min(highest, self.number("POW:USER:MAX?"))
        return self.try_number("POW:AMPL? MIN", -math.inf), highest

    def check(self) -> None:
        self.wait()
        self.stop_on_status("STAT:QUES:POW:COND?", 1 | 2, _UNLEVELLED)
        self.stop_on_status("STAT:QUES:FREQ:COND?", 0xFFFF, _UNLOCKED)
