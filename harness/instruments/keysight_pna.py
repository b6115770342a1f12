"""Keysight PNA and E5080 network analysers."""

from collections.abc import Sequence

from harness.instruments.vna import ScpiVna

_OWN_TRACE = "dlvn355_S11"


class KeysightPna(ScpiVna):
    models = r"N52[0-9]{2}|E5080|E836[0-9]"
    stimulus_query = "SENS1:X?"
    data_query = "CALC1:DATA? SDATA"
    free_run = ("SENS1:SWE:MODE CONT",)

    def select_s11(self) -> None:
        self.send("FORM ASC,0")
        if _OWN_TRACE not in self.ask("CALC1:PAR:CAT:EXT?").strip("\"'").split(","):
            self.send(f"CALC1:PAR:EXT '{_OWN_TRACE}',S11")
        self.send(f"CALC1:PAR:SEL '{_OWN_TRACE}'")
        self.set("TRIG:SOUR", "IMM")

    def load_segments(self, frequencies: Sequence[float]) -> None:
        rows = ",".join(f"1,1,{f:.12g},{f:.12g}" for f in frequencies)  # on, one point, start, stop
        self.send(f"SENS1:SEGM:LIST SSTOP,{len(frequencies)},{rows}")
        self.set("SENS1:SEGM:POW:CONT", "OFF")

    def correction(self) -> tuple[bool, str]:
        state = self.ask("CALC1:CORR:IND?").strip("\"'").upper()
        on = self.ask("SENS1:CORR:STAT?").lstrip("+") in ("1", "ON")
        return on and state.startswith(("MAST", "INT")), f"correction {state}" if on else "correction off"

    def trigger(self, timeout: float) -> None:
        self.run("SENS1:SWE:MODE SING", timeout)
