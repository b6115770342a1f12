"""Touchstone 1 and 2 files, as S-parameters for 50 Ω."""

import math
import re
from collections.abc import Iterator
from dataclasses import dataclass, field

import numpy as np
from numpy.typing import NDArray

from harness.errors import Fault, InputError, Place, bad_input
from harness.formats import bounds
from harness.formats.files import InputFile, too_large
from harness.metrology.phasor import Curve, Floats
from harness.words import Words

Matrices = NDArray[np.complex128]

_SUFFIX = re.compile(r"\.(?:s([0-9]{1,3})p|snp|ts)", re.IGNORECASE)
_HERTZ = {"hz": 1.0, "khz": 1e3, "mhz": 1e6, "ghz": 1e9}
_SYSTEM_OHMS = 50.0
UNMEASURED_BELOW = 1e-9  # −180 dB: what a VNA writes for a term that it did not measure
_NO_VALUE = re.compile(r"[-+]?(?:nan(?:\(\w*\))?|inf(?:inity)?|1[.,]#(?:qnan|snan|ind|inf)0*)")
_NOT_FINITE = Words(
    "Dòng này có giá trị không phải là số hữu hạn, mà kế hoạch cần đến nó. Hãy đo lại, hoặc sửa kế hoạch.",
    "This row has a value that is not a finite number, and the plan needs it. Measure again, or mend the plan.",
)
_REPEATED = Words(
    "Tần số của dòng này có hai giá trị khác nhau, mà kế hoạch cần đến nó. Hãy giữ một dòng.",
    "This row's frequency has two different values, and the plan needs it. Keep one row.",
)


@dataclass(frozen=True, eq=False)
class Network:
    """The S-parameters of a Touchstone file, for 50 Ω."""

    frequencies: Floats
    s: Matrices  # [frequency, to, from]
    unmeasured: frozenset[tuple[int, int]]  # terms that are zero at every frequency
    ohms: list[float]  # of each port, as the file states them
    flaws: dict[float, Fault]  # by frequency; these rows hold a neighbour's values

    @property
    def ports(self) -> int:
        return int(self.s.shape[1])

    def term(self, to_port: int, from_port: int) -> Curve:
        values = self.s[:, to_port - 1, from_port - 1]
        return Curve(self.frequencies, np.abs(values), np.angle(values))


@dataclass
class _Layout:
    """The defaults are those of the specification."""

    ports: int
    hertz: float = 1e9
    form: str = "ma"
    ohms: list[float] = field(default_factory=lambda: [_SYSTEM_OHMS])
    keywords: dict[str, str] = field(default_factory=dict)

    @property
    def terms(self) -> list[tuple[int, int]]:
        """Row and column of each pair of numbers, in the file's order."""
        every = [(row, column) for row in range(self.ports) for column in range(self.ports)]
        if (matrix := self.keywords.get("matrix format")) in ("lower", "upper"):
            return [(r, c) for r, c in every if (c <= r if matrix == "lower" else c >= r)]
        if self.ports == 2 and self.keywords.get("two-port data order") != "12_21":
            return [(column, row) for row, column in every]
        return every


def is_touchstone(file: InputFile) -> bool:
    return bool(_SUFFIX.fullmatch(file.path.suffix))


def read_touchstone(file: InputFile) -> Network:
    suffix = _SUFFIX.fullmatch(file.path.suffix)
    layout = _Layout(ports=int(suffix[1] or 0) if suffix else 0)
    points, flaws, rows_read = _points(file, layout)
    stated = layout.keywords.get("number of frequencies", str(len(points)))
    if not points or stated not in (str(len(points)), str(rows_read)):
        raise _malformed(file.place(), f"{len(points)} points, not {stated}" if points else "0 points")
    numbers = _with_placeholders(points, flaws)
    first, second = numbers[:, 1::2], numbers[:, 2::2]
    with np.errstate(all="ignore"):
        magnitudes = 10 ** (first / 20) if layout.form == "db" else first
        values = first + 1j * second if layout.form == "ri" else magnitudes * np.exp(1j * np.radians(second))
    if not (np.abs(values) < 1e6).all() or (layout.form == "ma" and (first < 0).any()):
        raise _malformed(file.place(), f"values that do not fit the format {layout.form.upper()}")
    s = np.zeros((len(numbers), layout.ports, layout.ports), dtype=np.complex128)
    rows, columns = zip(*layout.terms, strict=True)
    s[:, columns, rows] = values  # fills the other half of a triangular matrix
    s[:, rows, columns] = values
    zero = ((np.abs(values) < UNMEASURED_BELOW) | ((first == 0) & (second == 0))).all(axis=0)
    unmeasured = frozenset((r + 1, c + 1) for (r, c), empty in zip(layout.terms, zero, strict=True) if empty)
    s = _renormalised(file, s, layout.ohms)
    ohms = layout.ohms * (layout.ports // len(layout.ohms))
    return Network(numbers[:, 0] * layout.hertz, s, unmeasured, ohms, {f * layout.hertz: flaws[f] for f in flaws})


def _with_placeholders(points: dict[float, list[float]], flaws: dict[float, Fault]) -> Floats:
    """A flawed row borrows from a sound one, so that what holds for all sound rows holds for the file."""
    frequencies = sorted(points)
    sound = next((points[f] for f in frequencies if f not in flaws), None)
    if sound is None:
        what = "each row has a NaN or repeats a frequency, as in a sweep over time or power"
        raise _malformed(flaws[frequencies[0]].place, what)
    rows = []
    for frequency in frequencies:
        sound = sound if frequency in flaws else points[frequency]
        rows.append([frequency, *sound[1:]])
    return np.array(rows)


def _malformed(place: Place, what: str) -> InputError:
    return bad_input(
        place,
        "Tệp Touchstone không hợp lệ ({what}). Hãy kiểm tra đuôi tệp và dòng '#', hoặc lưu lại từ VNA.",
        "Not valid Touchstone ({what}). Check the file's extension and its '#' line, or save it again.",
        what=what,
    )


def _points(file: InputFile, layout: _Layout) -> tuple[dict[float, list[float]], dict[float, Fault], int]:
    """The points and the flaws by frequency, and the number of points with their repeats."""
    points: dict[float, list[float]] = {}
    flaws: dict[float, Fault] = {}
    count = 0
    point: list[float] = []
    width, previous, start = 0, -1.0, file.place()
    for place, numbers in _data_lines(file, layout):
        if not 0 < layout.ports <= bounds.PORTS:
            raise _malformed(place, f"1 to {bounds.PORTS} ports, as in .s1p or [Number of Ports]")
        width = width or 1 + 2 * len(layout.terms)
        if not point:
            start = place
            if layout.ports == 2 and len(numbers) == 5 and numbers[0] <= previous:
                break  # the noise parameters of version 1
        point += numbers
        if len(point) > width:
            break
        if len(point) == width:
            if not 0 <= point[0] < 1e15:
                raise _malformed(start, f"the frequency {point[0]:g} is out of range")
            earlier = points.setdefault(point[0], point)
            if any(map(math.isnan, point)):
                flaws.setdefault(point[0], Fault(start, _NOT_FINITE))
            elif earlier != point:
                flaws.setdefault(point[0], Fault(start, _REPEATED))
            count += 1
            previous, point = point[0], []
    if point:
        raise _malformed(start, f"a point of a {layout.ports}-port file needs {width} numbers")
    return points, flaws, count


def _data_lines(file: InputFile, layout: _Layout) -> Iterator[tuple[Place, list[float]]]:
    """Each line of network data. The lines before them fill in the layout."""
    text = file.text()
    if text.count("\n") > bounds.ROWS:
        raise too_large(file.place(), bounds.ROWS, "dòng", "rows")
    section, has_options = "", False
    for number, whole in enumerate(text.split("\n"), 1):
        if not (line := whole.partition("!")[0].strip().lower()):
            continue
        place = file.place(number)
        if len(line) > 4 * bounds.TEXT_LENGTH:
            raise too_large(place, 4 * bounds.TEXT_LENGTH, "ký tự mỗi dòng", "characters a line")
        if line.startswith("#"):
            if not has_options:
                _read_options(line[1:].split(), layout, place)
            has_options = True
            continue
        if line.startswith("["):
            section, _, line = (" ".join(part.split()) for part in line[1:].partition("]"))
            if section in ("end", "noise data"):
                return
            _read_keyword(section, line, layout, place)
            if section != "reference":
                continue
        if section == "reference":
            layout.ohms += _numbers(line.split(), place)
        elif section != "begin information":
            if not has_options:
                raise _malformed(place, "no option line such as '# MHz S MA R 50' before the data")
            yield place, _numbers(line.split(), place)


def _read_options(options: list[str], layout: _Layout, place: Place) -> None:
    tokens = iter(options)
    for token in tokens:
        if token in _HERTZ:
            layout.hertz = _HERTZ[token]
        elif token in ("ri", "ma", "db"):
            layout.form = token
        elif token.startswith("r"):
            layout.ohms = _numbers([token[1:] or next(tokens, "r")], place)
        elif token != "s":
            raise _malformed(place, f"'{token[:20].upper()}': only S-parameters in RI, MA or DB are read")


def _read_keyword(keyword: str, argument: str, layout: _Layout, place: Place) -> None:
    layout.keywords[keyword] = argument
    if keyword == "number of ports":
        layout.ports = int(argument) if re.fullmatch("[0-9]{1,3}", argument) else 0
    elif keyword == "reference":
        layout.ohms = []
    elif keyword == "mixed-mode order":
        raise _malformed(place, "mixed-mode parameters")


def _numbers(tokens: list[str], place: Place) -> list[float]:
    numbers = []
    for token in tokens:
        try:
            # VNA software on a Vietnamese Windows writes decimal commas; -inf is a magnitude of 0 in dB.
            number = -1000.0 if token == "-inf" else float(token.replace(",", ".").replace("−", "-"))
        except ValueError:
            number = math.nan
        if token != "-inf" and _NO_VALUE.fullmatch(token):
            number = math.nan  # the analyser's own word for no value
        elif not math.isfinite(number):
            raise _malformed(place, f"'{token[:20]}' is not a finite number")
        numbers.append(number)
    return numbers


def _renormalised(file: InputFile, s: Matrices, ohms: list[float]) -> Matrices:
    ports = s.shape[1]
    if len(ohms) not in (1, ports) or not all(1e-3 < each < 1e6 for each in ohms):
        raise _malformed(file.place(), "the reference impedance")
    old = np.broadcast_to(np.array(ohms), ports)
    step = (_SYSTEM_OHMS - old) / (_SYSTEM_OHMS + old)
    if not step.any():
        return s
    scale = np.sqrt(1 - step**2)
    try:
        moved = (s - np.diag(step)) @ np.linalg.inv(np.eye(ports) - step[:, None] * s)
    except np.linalg.LinAlgError:
        raise _malformed(file.place(), "it has no equivalent for 50 ohm") from None
    return np.asarray(moved * scale[None, :] / scale[:, None], dtype=np.complex128)
