"""Keysight ENA network analysers: E5061B, E5062A, E5071C."""

import math
import re
from collections.abc import Mapping, Sequence
from typing import ClassVar

from harness.errors import WrongSetup
from harness.instruments.stimulus import Segment
from harness.instruments.vna import POWER_RANGE, Correction, Method, ScpiVna, is_on, unquoted
from harness.instruments.vna_messages import EXTENSION, FIXTURE, OFFSET
from harness.words import Words, words

_ENA_L = r"E506[12]A"
_LOWEST, _HIGHEST = -5, 10  # dBm that an ENA-L gives, before its attenuator
_ATTENUATOR_STEP, _MOST_ATTENUATION = 10, 40  # dB
_OTHER_RANGE = Words(
    "hiệu chuẩn có còn đúng ở dải công suất khác hay không (hãy dùng 'prepare' trước khi hiệu chuẩn)",
    "whether the calibration holds in another power range (use 'prepare' before calibrating)",
)
_PLAIN_POLAR = {"CALC1:FORM": "POL", "CALC1:SMO:STAT": "OFF", "CALC1:MATH:FUNC": "NORM"}


def _table(segments: Sequence[Segment]) -> str:
    rows = ",".join(f"{start:.12g},{stop:.12g},{points}" for start, stop, points in segments)
    return f"SENS1:SEGM:DATA 5,0,0,0,0,0,{len(segments)},{rows}"


class KeysightEna(ScpiVna):
    """A Keysight ENA network analyser."""

    models = r"E50[67][0-9]"
    stimulus_query = "SENS1:FREQ:DATA?"
    data_query = "CALC1:TRAC1:DATA:SDAT?"
    format_header = "FORM:DATA"
    alterations: Mapping[str, Words] = {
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

    def choose_power_range(self, dbm: float) -> None:
        if not re.match(_ENA_L, self.model):
            return
        found = self.try_ask(f"{POWER_RANGE}?")
        if _LOWEST <= round(dbm, 2) + self.parse(found or "0") <= _HIGHEST:
            return
        needed = max(math.ceil((_LOWEST - round(dbm, 2)) / _ATTENUATOR_STEP), 0) * _ATTENUATOR_STEP
        self.found.setdefault(POWER_RANGE, found)
        if dbm > _HIGHEST or needed > _MOST_ATTENUATION or not self.try_send(f"{POWER_RANGE} {needed}"):
            raise WrongSetup(
                words(
                    "{name}: {model} phát từ {low} dBm đến +{high} dBm, và thấp hơn tới {more} dB nếu có tùy chọn mở "
                    "rộng dải. Hãy sửa 'power' của VNA, rồi hiệu chuẩn ở mức đó.",
                    "{name}: the {model} gives {low} dBm to +{high} dBm, and up to {more} dB less only with the "
                    "range extension. Mend the VNA's 'power', and calibrate it there.",
                    name=self.link.name,
                    model=self.model,
                    low=_LOWEST,
                    high=_HIGHEST,
                    more=_MOST_ATTENUATION,
                )
            )
        self._unchecked.append(_OTHER_RANGE)

    def data(self, timeout: float) -> list[float]:
        """No source shows either query for raw data on an ENA-L. Its polar trace is the same, if it is left plain."""
        if not re.match(_ENA_L, self.model):
            return super().data(timeout)
        if reply := self.try_ask("CALC1:DATA:SDAT?"):
            return [self.parse(field) for field in reply.split(",")]
        found = {header: self.ask(f"{header}?") for header in _PLAIN_POLAR}
        for header, value in _PLAIN_POLAR.items():
            self.set(header, value)
        parts = self.numbers("CALC1:DATA:FDAT?", timeout)
        self.send(*(f"{header} {value}" for header, value in found.items()))
        return parts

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
