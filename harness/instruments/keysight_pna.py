"""Keysight PNA and E5080 network analysers."""

from collections.abc import Mapping, Sequence
from typing import ClassVar

from harness.instruments.named_traces import NamedTraceVna
from harness.instruments.stimulus import Segment
from harness.instruments.vna import SEGMENT_POWER, Correction, Method, is_on, unquoted
from harness.instruments.vna_messages import EXTENSION, FIXTURE, OFFSET
from harness.words import Words


class KeysightPna(NamedTraceVna):
    """A Keysight PNA network analyser, or one with its commands."""

    models = r"N52[0-9]{2}|E5080|E836[0-9]"
    own_trace = "dlvn355_S11"
    stimulus_query = "SENS1:X?"
    data_query = "CALC1:DATA? SDATA"
    grid_query = "SENS1:CORR:CSET:STIM?"
    name_query = "SENS1:CORR:CSET:ACT? NAME"
    alterations: Mapping[str, Words] = {
        "SENS1:CORR:EXT:STAT?": EXTENSION,
        "CALC1:FSIM:STAT?": FIXTURE,
        "CALC1:CORR:EDEL:TIME?": OFFSET,
        "CALC1:CORR:OFFS:PHAS?": OFFSET,
    }
    borrowed: ClassVar[dict[str, str | None]] = {SEGMENT_POWER: None, "TRIG:SOUR": None, "SENS1:SWE:MODE": "CONT"}

    def select_s11(self) -> None:
        self.send("FORM ASC,0")
        self.note_selected_trace()
        if self.own_trace not in unquoted(self.ask("CALC1:PAR:CAT:EXT?")).split(","):
            self.send(f"CALC1:PAR:EXT '{self.own_trace}',S11")
        self.send(f"CALC1:PAR:SEL '{self.own_trace}'")
        self.set("TRIG:SOUR", "IMM")
        trace = "CALC1"
        if self.model.startswith("E5080"):  # its help no longer lists SENS:X?; a channel's traces share one stimulus
            trace = f"CALC1:MEAS{self.try_number('CALC1:PAR:MNUM?', 1):.0f}"
            self.stimulus_query = f"{trace}:X?"
        # They belong to one trace, so ours should have none; but no source says so.
        offsets = {f"{trace}:OFFS:{part}?": OFFSET for part in ("MAGN", "MAGN:SLOP", "PHAS")}
        self.alterations = {**type(self).alterations, **offsets}

    def load_segments(self, segments: Sequence[Segment]) -> None:
        rows = ",".join(f"1,{points},{start:.12g},{stop:.12g}" for start, stop, points in segments)  # 1 is "on"
        self.send(f"SENS1:SEGM:LIST SSTOP,{len(segments)},{rows}")

    def correction(self) -> Correction:
        state = unquoted(self.ask("CALC1:CORR:IND?")).upper()
        if not is_on(self.ask("SENS1:CORR:STAT?")):
            return Correction(False, "correction off")
        return Correction(state.startswith(("MAST", "INT")), f"correction {state}", state.startswith("INT"))

    def method(self) -> Method:
        """No source confirms the query or its words, so an unknown reply refuses nothing."""
        name = unquoted(self.try_ask("CALC1:CORR:TYPE?"))
        if "RESP" in name.upper():
            return Method(name, False)
        return Method(name, True if name.upper().startswith("FULL") else None)

    def trigger(self, timeout: float) -> None:
        self.run("SENS1:SWE:MODE SING", timeout)
