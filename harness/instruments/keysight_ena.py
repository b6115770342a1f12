"""Keysight ENA network analysers: E5061B, E5062A, E5071C."""

from collections.abc import Sequence

from harness.instruments.vna import ScpiVna


def _table(segments: Sequence[tuple[float, float, int]]) -> str:
    rows = ",".join(f"{start:.12g},{stop:.12g},{points}" for start, stop, points in segments)
    return f"SENS1:SEGM:DATA 5,0,0,0,0,0,{len(segments)},{rows}"


class KeysightEna(ScpiVna):
    models = r"E50[67][0-9]"
    stimulus_query = "SENS1:FREQ:DATA?"
    data_query = "CALC1:TRAC1:DATA:SDAT?"
    free_run = ("TRIG:SOUR INT", "INIT1:CONT ON")

    def select_s11(self) -> None:
        if not self.try_send("FORM:DATA ASC"):  # the usual default; binary data would not parse
            self.confirm("FORM:DATA", "ASC", self.try_ask("FORM:DATA?"))
        self.send("CALC1:PAR:COUN 1")
        self.set("CALC1:PAR1:DEF", "S11")
        self.send("CALC1:PAR1:SEL")
        self.set("INIT1:CONT", "OFF")
        self.set("TRIG:SOUR", "BUS")

    def load_segments(self, frequencies: Sequence[float]) -> None:
        if not self.try_send(_table([(f, f, 1) for f in frequencies])):
            # No source shows that one-point segments are taken. Each neighbouring pair makes a segment too.
            last = len(frequencies) - 1
            ends = (min(index + 1, last) for index in range(0, last + 1, 2))
            self.send(_table([(frequencies[max(end - 1, 0)], frequencies[end], 2) for end in ends]))

    def correction(self) -> tuple[bool, str]:
        on = self.ask("SENS1:CORR:STAT?").lstrip("+") in ("1", "ON")
        return on, "correction on" if on else "correction off"

    def trigger(self, timeout: float) -> None:
        self.send("INIT1")
        self.run("TRIG:SING", timeout)
