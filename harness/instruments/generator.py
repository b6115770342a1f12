"""What the signal generator drivers share."""

from typing import ClassVar

from harness.instruments.scpi import Scpi, agree


class ScpiGenerator(Scpi):
    """A generator that takes SCPI, and reads each setting back."""

    frequency_header: ClassVar[str]
    level_header: ClassVar[str]
    output_header: ClassVar[str]
    plain_cw: ClassVar[tuple[tuple[str, str], ...]] = ()  # settings that `configure` makes, where they exist

    def set_frequency(self, frequency: float) -> None:
        self.set_strictly(self.frequency_header, f"{frequency:.12g}", tolerance=1)

    def set_level(self, dbm: float) -> None:
        self.set_strictly(self.level_header, f"{dbm:.2f}", tolerance=0.021)  # some round to 0.02 dB

    def level_reply(self) -> str:
        return self.ask(f"{self.level_header}?")

    def still_gives(self, frequency: float, dbm: float) -> bool:
        """Reads the output back, and changes nothing."""
        return (
            agree("ON", self.ask(f"{self.output_header}?"), 0)
            and agree(f"{frequency:.12g}", self.ask(f"{self.frequency_header}?"), 1)
            and agree(f"{dbm:.2f}", self.level_reply(), 0.021)
        )

    def still_plain(self) -> bool:
        known = [(header, value) for header, value in self.plain_cw if self.link.knows.get(f"{header}?")]
        return all(agree(value, self.ask(f"{header}?"), 0) for header, value in known)

    def switch_on(self) -> None:
        self.set_strictly(self.output_header, "ON")

    def switch_off(self) -> None:
        """Leaves the error queue alone: an old error must not stand in the way."""
        header = self.output_header
        self.link.blurt(f"{header} OFF")
        self.link.write(f"{header} OFF")
        self.confirm(header, "OFF", self.link.query(f"{header}?"))
