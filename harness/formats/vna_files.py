"""What analysers' files say of themselves: that the correction was off, or that they are in a format of their own."""

import re
from collections.abc import Iterable

from harness.errors import bad_input
from harness.formats import bounds
from harness.formats.files import InputFile, decode

_OFF = r"(?:off|none|no|false|disabled|not applied|uncorrected|uncalibrated|--)"
# At the start of a statement only: "Power correction: off" says nothing of the reflection.
_ALL_OFF = re.compile(
    r"(?:^|[,;] ?)\"?(?:(?:system |vector )?(?:error )?(?:corr(?:ection|ected)?|cal(?:ibration|ibrated)?)"
    rf"(?:[ _]?(?:state|status|type))?(?: is| was)?[ :=,;(\"]+{_OFF}"
    r"|(?:(?:data|s11)(?: is|:)? )?(?:chưa hiệu ch(?:uẩn|ỉnh)|uncorrected|uncalibrated|not calibrated|not corrected)"
    r"(?:[ .]data)?"
    r"|no (?:calibration|correction)(?: applied)?|raw[ .]data) ?(?:$|[,;.()\"])"
)
# As in S11(Off), S11:SOLT1(OFF), S11:NONE(--) and S11: Re/Im [--].
_TERM = re.compile(rf"\bs([1-9])([1-9])\b ?(?::[ a-z0-9/+-]{{0,20}})?[(\[] ?({_OFF} ?[)\]])?")
_MEASUREMENTS = re.compile(r"s[0-9]p file: measurements?:(.*)")

_BY_SUFFIX = {
    **dict.fromkeys((".cti", ".citi"), "CITI"),
    **dict.fromkeys((".mdf", ".mdif"), "MDIF"),
    **{
        suffix: suffix
        for suffix in (".csa", ".cst", ".sta", ".cal", ".znx", ".znxml", ".zvx", ".chx", ".cha", ".rsd", ".ckx")
    },
}
_BY_FIRST_LINE = {
    "CITI": re.compile(r"citifile\b"),
    "MDIF": re.compile(r"begin (?:acdata|dscrdata)\b|var \S+ ?="),
}


def _plain(line: str) -> str:
    return " ".join(line[: 4 * bounds.TEXT_LENGTH].lower().split()).lstrip("!#% ")


def says_correction_was_off(comment_lines: Iterable[str], terms: Iterable[int] = (), ports: int = 1) -> bool:
    """For the whole file, or for one of `terms` (21 is S21) of a file with so many ports. Else any reflection."""
    lines = [_plain(line) for line in comment_lines]
    if any(_ALL_OFF.search(line) for line in lines):
        return True
    states = [match.groups() for line in lines for match in _TERM.finditer(line)]
    off = {(to, start) for to, start, is_off in states if is_off}
    if not (wanted := [divmod(term, 10) for term in terms]):
        return any(to == start for to, start in off)
    # The comments name the analyser's ports: a file's S11 may be its S33.
    saved = "".join(match[1] for line in lines if (match := _MEASUREMENTS.match(line)))
    names = list(dict.fromkeys(re.findall("[1-9]", saved) or (port for state in states for port in state[:2])))
    if len(names) != ports and not (saved and len(names) > ports):
        names = list("123456789")
    return any((names[to - 1], names[start - 1]) in off for to, start in wanted)


def refuse_other_vna_format(file: InputFile, *, unreadable: bool = False) -> None:
    """`unreadable` says that it failed as a table, which a `.prn` may well be."""
    lines = (line.strip() for line in (decode(file.data[:8192]) or "").split("\n"))
    first = next((_plain(line) for line in lines if line and line[0] not in "!#"), "")
    suffix = file.path.suffix.lower()
    by_content = next((name for name, sign in _BY_FIRST_LINE.items() if sign.match(first)), None)
    if name := by_content or _BY_SUFFIX.get(suffix) or (suffix if unreadable and suffix == ".prn" else None):
        raise bad_input(
            file.place(),
            "Không đọc định dạng này của VNA ({name}). Hãy lưu phép đo thành tệp Touchstone .s1p "
            "(.s2p cho bộ suy giảm, .s3p cho bộ ghép).",
            "This VNA format ({name}) is not read. On the analyser, save it as .s1p "
            "(Touchstone; .s2p for a pad, .s3p for a coupler).",
            name=name,
        )
