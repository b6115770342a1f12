"""Rohde & Schwarz ZNB, ZNL and ZVA network analysers."""

from collections.abc import Mapping, Sequence
from typing import ClassVar

from harness.instruments.named_traces import NamedTraceVna
from harness.instruments.stimulus import Segment
from harness.instruments.vna import SEGMENT_POWER, Correction, Method, unquoted
from harness.instruments.vna_messages import FIXTURE
from harness.words import Words

_NORMALISATIONS = ("REFL", "RSH", "FRTR", "FTR", "RTR")
_FULL = ("FOP", "TOSM", "UOSM", "TOM", "TSM", "TRM", "TRL", "TNA")


class RsZnb(NamedTraceVna):
    """An R&S ZNB network analyser, or one of its kin."""

    models = r"ZN[ABCDL]|ZV[ABT]"
    own_trace = "Trc355"
    stimulus_query = "CALC1:DATA:STIM?"
    data_query = "CALC1:DATA? SDAT"
    grid_query = "SENS1:CORR:STIM?"
    name_query = "SENS1:CORR:DATE?"
    alterations: Mapping[str, Words] = {
        # It may only mean that an offset is stored. No source confirms a query for whether that is applied.
        "SENS1:CORR:OFFS1:STAT?": Words("bù cổng (kéo dài cổng)", "a port offset (port extension)"),
        "CALC1:TRAN:VNET:SEND:DEEM1?": FIXTURE,
        "CALC1:TRAN:VNET:SEND:EMB1?": FIXTURE,
    }
    borrowed: ClassVar[dict[str, str | None]] = {SEGMENT_POWER: None, "TRIG:SOUR": None, "INIT1:CONT": "ON"}

    def select_s11(self) -> None:
        self.send("FORM ASC")
        self.note_selected_trace()
        if not self.try_send(f"CALC1:PAR:SDEF '{self.own_trace}','S11'"):
            self.send(f"CALC1:PAR:MEAS '{self.own_trace}','S11'")
        self.send(f"CALC1:PAR:SEL '{self.own_trace}'")
        self.set("INIT1:CONT", "OFF")
        self.set("TRIG:SOUR", "IMM")

    def load_segments(self, segments: Sequence[Segment]) -> None:
        self.send("SENS1:SEGM:DEL:ALL")
        for number, (start, stop, points) in enumerate(segments, 1):
            segment = f"SENS1:SEGM{number}"
            # Points come first: with more than one, start and stop are pushed apart.
            self.send(f"{segment}:ADD", f"{segment}:SWE:POIN {points}", f"{segment}:FREQ:STOP {stop:.12g}")
            self.try_send(f"{segment}:FREQ:STAR {start:.12g}")  # where it does not follow the stop

    def correction(self) -> Correction:
        state = unquoted(self.ask("SENS1:CORR:SST?")).upper()
        return Correction(state in ("CAL", "CAI"), f"correction {state or 'none'}", state == "CAI")

    def method(self) -> Method:
        """No source confirms the query or its words, so an unknown reply refuses nothing."""
        name = unquoted(self.try_ask("SENS1:CORR:DATA:PAR1? TYPE")).upper()
        if name.startswith(_NORMALISATIONS):
            return Method(name, False)
        return Method(name, True if name.startswith(_FULL) else None)

    def trigger(self, timeout: float) -> None:
        self.run("INIT1:IMM", timeout)
