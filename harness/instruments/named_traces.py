"""VNAs whose traces have names. We measure on one of our own, and leave the user's alone."""

from typing import ClassVar

from harness.instruments.vna import ScpiVna, unquoted

_SELECTED = "CALC1:PAR:SEL"


class NamedTraceVna(ScpiVna):
    """A VNA whose traces have names, so that we can add our own."""

    own_trace: ClassVar[str]

    def note_selected_trace(self) -> None:
        if _SELECTED not in self.found:
            self.found[_SELECTED] = unquoted(self.try_ask(f"{_SELECTED}?"))

    def drop_trace(self) -> None:
        if _SELECTED not in self.found:
            return
        self.try_send(f"CALC1:PAR:DEL '{self.own_trace}'")
        if selected := self.found[_SELECTED]:
            self.try_send(f"{_SELECTED} '{selected}'")
