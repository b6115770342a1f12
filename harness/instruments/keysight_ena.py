"""Keysight ENA network analysers: E5061B, E5062A, E5071C."""

import re
from collections.abc import Sequence
from typing import ClassVar

from harness.instruments.stimulus import Segment
from harness.instruments.vna import Correction, Method, ScpiVna, is_on, unquoted
from harness.instruments.vna_messages import EXTENSION, FIXTURE, OFFSET
from harness.words import Words


def _table(segments: Sequence[Segment]) -> str:
    rows = ",".join(f"{start:.12g},{stop:.12g},{points}" for start, stop, points in segments)
    return f"SENS1:SEGM:DATA 5,0,0,0,0,0,{len(segments)},{rows}"


class KeysightEna(ScpiVna):
    """A Keysight ENA network analyser."""

    models = r"E50[67][0-9]"
    stimulus_query = "SENS1:FREQ:DATA?"
    data_query = "CALC1:TRAC1:DATA:SDAT?"
    format_header = "FORM:DATA"
    alterations: ClassVar[dict[str, Words]] = {
        "SENS1:CORR:EXT:STAT?": EXTENSION,
        "CALC1:FSIM:STAT?": FIXTURE,  # not every model need have a fixture simulator
        "CALC1:CORR:EDEL:TIME?": OFFSET,
        "CALC1:CORR:OFFS:PHAS?": OFFSET,
    }
    must_answer = ("SENS1:CORR:EXT:STAT?",)
    borrowed: ClassVar[dict[str, str | None]] = {"CALC1:PAR1:DEF": None, "TRIG:SOUR": "INT", "INIT1:CONT": "ON"}

    def select_s11(self) -> None:
        if not self.try_send("FORM:DATA ASC"):  # the usual default; binary data would not parse
            self.confirm("FORM:DATA", "ASC", self.try_ask("FORM:DATA?"))
        self.set("CALC1:PAR1:DEF", "S11")
        self.send("CALC1:PAR1:SEL")
        self.set("INIT1:CONT", "OFF")
        self.set("TRIG:SOUR", "BUS")

    def segment_table(self) -> str | None:
        table = self.try_ask("SENS1:SEGM:DATA?")
        return f"SENS1:SEGM:DATA {table}" if table else None

    def load_segments(self, segments: Sequence[Segment]) -> None:
        if not self.try_send(_table(segments)):
            # No source shows that one-point segments are taken. Each neighbouring pair makes a segment too.
            points = [a + (b - a) * n / max(count - 1, 1) for a, b, count in segments for n in range(count)]
            last = len(points) - 1
            ends = (min(index + 1, last) for index in range(0, last + 1, 2))
            self.send(_table([(points[max(end - 1, 0)], points[end], 2) for end in ends]))

    def correction(self) -> Correction:
        on = is_on(self.ask("SENS1:CORR:STAT?"))
        return Correction(on, "correction on" if on else "correction off")

    def method(self) -> Method:
        reply = unquoted(self.ask("SENS1:CORR:TYPE1?"))
        name, *ports = (field.strip("\"' +") for field in reply.upper().split(","))
        return Method(reply, bool(re.fullmatch(r"(SOLT|TRL)[1-4]", name)) and "1" in ports)

    def trigger(self, timeout: float) -> None:
        self.send("INIT1")
        self.run("TRIG:SING", timeout)
