"""What the signal generator drivers share."""

from typing import ClassVar

from harness.instruments.scpi import Scpi


class ScpiGenerator(Scpi):
    frequency_header: ClassVar[str]
    level_header: ClassVar[str]
    output_header: ClassVar[str]

    def set_frequency(self, frequency: float) -> None:
        self.set_strictly(self.frequency_header, f"{frequency:.12g}", tolerance=1)

    def set_level(self, dbm: float) -> None:
        self.set_strictly(self.level_header, f"{dbm:.2f}", tolerance=0.021)  # some round to 0.02 dB

    def switch_on(self) -> None:
        self.set_strictly(self.output_header, "ON")

    def switch_off(self) -> None:
        """Leaves the error queue alone: an old error must not stand in the way."""
        header = self.output_header
        self.link.blurt(f"{header} OFF")
        self.link.write(f"{header} OFF")
        self.confirm(header, "OFF", self.link.query(f"{header}?"))
