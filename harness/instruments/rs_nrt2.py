"""The Rohde & Schwarz NRT2, with an NRT-Z through-line sensor."""

import re

from harness.instruments.rs_nrt import FORWARD, RsNrt


class RsNrt2(RsNrt):
    """An R&S NRT2. It differs from the NRT in how a function is chosen and read."""

    models = r"NRT2"

    def select_forward_power(self) -> None:
        header = f"CALC{self.port}:CHAN1:FEED1"
        self.send(f"{header} '{FORWARD},POW:REV'")
        if (reply := self.try_ask(f"{header}?")) is not None:
            first = re.sub("[a-z\"' ]", "", reply).partition(",")[0]  # it may come back as POWer:FORWard:AVERage
            self.confirm(header, FORWARD, first)

    def measure(self) -> str:
        self.run("TRIG:IMM", self.timeout)
        return self.ask(f"SENS{self.port}:DATA?", self.timeout)
