"""What a Touchstone file's comments and options say against taking its numbers as they stand."""

import re
from contextlib import suppress

from harness.errors import Fault
from harness.formats import bounds
from harness.formats.files import InputFile
from harness.words import Words, words

_SWEEP = r"sweep ?(?:type|mode)? ?[:=] ?"
_AXES = (
    (
        Words("thời gian", "time"),
        {"s", "ms", "us", "µs", "ns", "ps", "sec"},
        re.compile(rf"time ?(?:[(\[][mµunp]?s(?:ec)?[)\]])?[ ,;]+\S{{0,12}}s[1-9]{{2}}|{_SWEEP}(?:cw|time)\b"),
    ),
    (
        Words("công suất", "power"),
        {"dbm"},
        re.compile(rf"(?:power|pwr) ?(?:[(\[]dbm[)\]])?[ ,;]+\S{{0,12}}s[1-9]{{2}}|{_SWEEP}pow(?:er)?\b"),
    ),
)
_NOT_NORMALISED = re.compile(r"\b(?:not |un|non-?)(?:re-?)?normali[sz]ed\b")
_SAME_IMPEDANCE = 2e-4  # moves a reflection by 0.0001


def comments_of(file: InputFile) -> dict[int, str]:
    """By line, in lower case and with single spaces."""
    parts = (line.partition("!")[2][: 4 * bounds.TEXT_LENGTH] for line in file.text().split("\n", bounds.ROWS))
    return {number: " ".join(part.lower().split()) for number, part in enumerate(parts, 1) if part}


def other_sweep(file: InputFile, comments: dict[int, str]) -> list[Fault]:
    lines = enumerate(file.text().split("\n", bounds.ROWS), 1)
    start, line = next(((number, line) for number, line in lines if line.lstrip().startswith("#")), (0, ""))
    options = line[:200].partition("!")[0].replace("#", " ").lower().split()
    if "s" in options:
        options.remove("s")  # one S means S-parameters, and a second one seconds
    for axis, units, sign in _AXES:
        said = [start] if units.intersection(options) else [n for n, text in comments.items() if sign.match(text)]
        if said:
            message = words(
                "Cột đầu tiên là {axis}, không phải tần số. Hãy quét theo tần số và lưu lại.",
                "The first column is {axis}, not frequency. Sweep over frequency, and save it again.",
                axis=axis,
            )
            return [Fault(file.place(said[0]), message)]
    return []


def _port_impedances(text: str, ports: int) -> list[complex]:
    """HFSS writes one pair a port, or a whole matrix."""
    with suppress(ValueError):
        numbers = [float(token) for token in text.replace(",", ".").lstrip(" :=").split()]
        pairs = [complex(*pair) for pair in zip(numbers[::2], numbers[1::2], strict=True)]
        return pairs[:: ports + 1] if len(pairs) == ports**2 else pairs
    return []


def not_normalised(file: InputFile, comments: dict[int, str], ohms: list[float]) -> list[Fault]:
    """Port impedances, where the file lists them, decide over its words."""
    listed = {
        number: impedances
        for number, text in comments.items()
        if text.startswith("port impedance")
        and (impedances := _port_impedances(text.removeprefix("port impedance"), len(ohms)))
    }
    if listed:
        said = [
            number
            for number, impedances in listed.items()
            if not all(abs(z / stated - 1) <= _SAME_IMPEDANCE for z, stated in zip(impedances, ohms, strict=False))
        ]
    else:
        said = [number for number, text in comments.items() if _NOT_NORMALISED.search(text)]
    message = Words(
        "Số liệu chưa được chuẩn hóa theo trở kháng mà tệp ghi. Hãy xuất lại, có chuẩn hóa về 50 Ω.",
        "The data are not normalised to the impedance that the file states. Export it again, renormalised to 50 Ω.",
    )
    return [Fault(file.place(number), message) for number in said[:1]]
