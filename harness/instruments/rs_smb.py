"""Rohde & Schwarz SMB100A, SMB100B, SMA100B and SMW200A (path A) signal generators."""

import math

from harness.instruments.generator import ScpiGenerator
from harness.words import Words

_TRIPPED = Words("bảo vệ công suất ngược đã ngắt", "reverse power has tripped the output")


class RsSmb(ScpiGenerator):
    """An R&S SMB generator, or one of its kin."""

    models = r"SM[AB]V?100|SMW200"
    frequency_header = "SOUR:FREQ:CW"
    level_header = "SOUR:POW:POW"  # at the connector, whatever the offset
    output_header = "OUTP"
    plain_cw = (("SOUR:POW:OFFS", "0"), ("SOUR:MOD:ALL:STAT", "OFF"))

    def configure(self) -> tuple[float, float]:
        self.reset()
        self.switch_off()
        self.send("SOUR:FREQ:MODE CW", "SOUR:POW:MODE CW")
        self.set("UNIT:POW", "DBM")
        self.set("SOUR:POW:OFFS", "0")
        self.set_if_present("SOUR:MOD:ALL:STAT", "OFF")
        self.set_if_present("POW:WIGN", "OFF")  # survives a reset, and would hide level warnings
        self.try_send("POW:ATT:RFOF:MODE UNCH")  # or RF off means full attenuation, and another match
        # The limit caps the output while the level still reads back as asked. It is obeyed, never raised.
        return -math.inf, self.number("SOUR:POW:LIM?")

    def set_level(self, dbm: float) -> None:
        self.send(f"{self.level_header} {dbm:.2f}")
        self.confirm(self.level_header, f"{dbm:.2f}", self.level_reply(), tolerance=0.021)

    def level_reply(self) -> str:
        """This read-back includes the offset, so it shows too that this is still 0."""
        return self.try_ask("POW?") or super().level_reply()

    def check(self) -> None:
        """There is no unlevelled bit: warnings come through the two error lists."""
        self.wait()
        standing = self.try_ask("SYST:ERR:STAT?") or ""
        if standing.partition(",")[0].strip('"+0 '):
            self.stop_on([standing])
        self.stop_on_status("OUTP:PROT:TRIP?", 1, _TRIPPED)
