"""Rohde & Schwarz ZNB, ZNL and ZVA network analysers."""

from collections.abc import Sequence

from harness.instruments.vna import ScpiVna


class RsZnb(ScpiVna):
    models = r"ZN[ABCDL]|ZV[ABT]"
    stimulus_query = "CALC1:DATA:STIM?"
    data_query = "CALC1:DATA? SDAT"
    free_run = ("INIT1:CONT ON",)

    def select_s11(self) -> None:
        self.send("FORM ASC")
        trace = "Trc1"
        if not self.try_send(f"CALC1:PAR:MEAS '{trace}','S11'"):
            trace = "Trc355"
            self.send(f"CALC1:PAR:SDEF '{trace}','S11'")
        self.send(f"CALC1:PAR:SEL '{trace}'")
        self.set("INIT1:CONT", "OFF")

    def load_segments(self, frequencies: Sequence[float]) -> None:
        self.send("SENS1:SEGM:DEL:ALL")
        for number, frequency in enumerate(frequencies, 1):
            segment = f"SENS1:SEGM{number}"
            # Points come first: with more than one, start and stop are pushed apart.
            self.send(f"{segment}:ADD", f"{segment}:SWE:POIN 1", f"{segment}:FREQ:STOP {frequency:.12g}")
            self.try_send(f"{segment}:FREQ:STAR {frequency:.12g}")  # where it does not follow the stop
        self.set_if_present("SENS1:SEGM:POW:CONT", "OFF")

    def correction(self) -> tuple[bool, str]:
        state = self.ask("SENS1:CORR:SST?").strip("\"' ").upper()
        return state in ("CAL", "CAI"), f"correction {state or 'none'}"

    def trigger(self, timeout: float) -> None:
        self.run("INIT1:IMM", timeout)
