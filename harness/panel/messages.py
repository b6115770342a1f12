"""The product's messages in the panel's terms.

They are written for an engineer at a terminal. A technician is shown them without addresses, paths, keys and
commands, which are known by their shape and not by the words around them. The whole message stays one click away.
"""

import re
from collections.abc import Iterable
from pathlib import Path
from typing import NamedTuple

from harness.errors import Fault
from harness.words import Words, words

_ADDRESS = r"\b(?:TCPIP|GPIB|USB|ASRL|VXI|PXI|RSNRP|SIM)[^\s:]*(?:::[^\s()]*[^\s().,;:])+"
_TO_TYPE = r"\bdlvn355 [a-z][\w-]+|\bpytest\b|\bpip install\b|(?<![\w-])--[a-z][\w-]+"
_TO_AN_INSTRUMENT = r"\*[A-Z]{3}\b|\b[A-Z]{3,}\d?(?:(?::[A-Z]{2,}\d?)+|\?)|\bVI_ERROR|\[(?:Errno|WinError)"
_TECHNICAL = re.compile(f"{_ADDRESS}|{_TO_TYPE}|{_TO_AN_INSTRUMENT}")
_ASIDE = re.compile(r" ?\((?:[^()]|\([^()]*\))*\)")
_STEP = r"[^\s/\\\"']*[^\s/\\\"'.,;:)]"
_PATH = re.compile(rf"(?<![^\s\"'(])(?:[A-Za-z]:|\.\.)?(?:[/\\]{{1,2}}{_STEP}){{2,}}")
_SETTINGS_FILE = re.compile(r"[^\s\"'(]+\.ya?ml\b(?::\d+)?")
_KEY_IN_AN_ASIDE = re.compile(r"; (?:record|dut|bench|laboratory)\.[a-z_.]+(?=\))")
_KEY = re.compile(r"'(?:[a-z_]+\.)*([a-z_]+)'")

_ITS_ADDRESS = Words("địa chỉ đã khai", "the stated address")
_THE_SET_UP = Words("phần thiết lập", "the set-up")
_TERMS = {
    "max_power": Words("công suất lớn nhất", "highest power"),
    "max_drive": Words("mức kích lớn nhất", "highest drive"),
    "frequencies": Words("dải tần", "frequencies"),
    "levels": Words("dải mức", "levels"),
    "gain": Words("độ lợi", "gain"),
    "pad": Words("bộ suy giảm", "pad"),
    "offset": Words("giá trị bù", "offset"),
    "resource": Words("địa chỉ", "address"),
    "serial_port": Words("cài đặt cổng nối tiếp", "serial port settings"),
    "visa_library": Words("cách kết nối mọi thiết bị", "how all instruments are reached"),
    "valid_from": Words("ngày bắt đầu hiệu lực", "first valid day"),
    "valid_until": Words("ngày hết hiệu lực", "last valid day"),
    "reference_frequency": Words("tần số tham chiếu", "reference frequency"),
    "reference_cal_factor": Words("hệ số tham chiếu", "reference cal factor"),
}
ASK_THE_ENGINEER = Words("Hãy cho kỹ sư xem phần chi tiết.", "Show the details to your engineer.")
_CURES = {  # the first that the clause holds
    "--replaces": ASK_THE_ENGINEER,
    "--job": Words(
        "Nếu bàn đo được khai sai, hãy sửa trong Thiết lập, rồi tiếp tục từ trang của lần chạy.",
        "If the bench is stated wrongly, mend it in Set-up, and go on from the run's page.",
    ),
    "dlvn355 commission": Words("Hãy chạy thử bàn đo trong Thiết lập.", "Try the bench, in Set-up."),
    "--resume": Words("Lần chạy dở dang được tiếp tục từ trang của nó.", "An unfinished run is resumed from its page."),
    "dlvn355 rf-seen-off": Words("Chỉ xác nhận khi đã thấy RF tắt.", "Confirm only once you see that RF is off."),
    "dlvn355 prepare": Words(
        "Hãy chuẩn bị VNA trong Thiết lập, rồi hiệu chuẩn đầy đủ cổng 1 (hở, ngắn, tải).",
        "Prepare the VNA in Set-up, then calibrate its port 1 in full (open, short, load).",
    ),
    "dlvn355 amend": Words("Hãy sửa đổi ở trang của lần chạy.", "Amend it on the run's page."),
    "dlvn355 withdraw": Words(
        "Mỗi giấy chứng nhận còn hiệu lực cho đến khi được thu hồi ở trang của lần chạy.",
        "Each certificate stands until it is withdrawn on its run's page.",
    ),
    "dlvn355 issue": Words("Hãy cấp bản thay thế với số mới.", "Issue a replacement, with a new number."),
}
_UNREADABLE = Words("Một tệp thiết lập có lỗi.", "A file of the set-up has a mistake.")


class Message(NamedTuple):
    """What a technician reads, and what is folded away for the engineer, if there is more."""

    text: Words
    details: Words | None = None


def is_technical(text: object) -> bool:
    return bool(_TECHNICAL.search(str(text)))


def _without_commands(text: str, language: str) -> str:
    """A clause that says what to type gives way to the panel's own cure. The first says what happened, and stays."""
    kept, cures = "", []
    for clause in re.split(r"(?<=[.?!])(?= [^(])|(?=; )|(?=\n)", text):
        if typed := re.search(_TO_TYPE, clause):
            cures.append(next((cure for command, cure in _CURES.items() if command in clause), ASK_THE_ENGINEER))
            before = clause[: typed.start()]
            kept = kept or before.rpartition(", ")[0] or ("" if cures[-1] != ASK_THE_ENGINEER else before.strip(" :'"))
        elif not (clause.startswith(";") and re.search(_TO_AN_INSTRUMENT, clause)):
            kept += clause
            continue
        kept += "." if kept and not kept.endswith((".", "?", "!")) else ""
    return " ".join([kept, *(getattr(each, language) for each in dict.fromkeys(cures))])


def _plain(text: str, language: str, workspace: Path) -> str:
    def said(term: Words) -> str:
        return str(getattr(term, language))

    text = text.replace(str(workspace), "/workspace").replace(" (y/n)", "")  # its name may hold spaces
    text = _ASIDE.sub(lambda found: "" if is_technical(found[0]) else found[0], text)
    text = re.sub(_ADDRESS, said(_ITS_ADDRESS), _without_commands(text, language))
    text = _PATH.sub(lambda found: re.split(r"[/\\]", found[0])[-1], text).replace("/workspace", workspace.name)
    text = _KEY_IN_AN_ASIDE.sub("", _SETTINGS_FILE.sub(said(_THE_SET_UP), text))
    return _KEY.sub(lambda found: said(_TERMS[found[1]]) if found[1] in _TERMS else found[0], text).strip()


def of_words(text: Words, workspace: Path) -> Message:
    plain = Words(_plain(text.vi, "vi", workspace), _plain(text.en, "en", workspace))
    return Message(plain, None if plain == text else text)


def of_fault(fault: Fault, workspace: Path) -> Message:
    """A table's fault keeps its line, which the person can look up. A YAML file's own grammar is the engineer's."""
    place, whole = fault.place, words("{at}: {why}", "{at}: {why}", at=fault.place, why=fault.message)
    why = of_words(fault.message, workspace).text
    if not place.file.endswith((".yaml", ".yml")):
        name = re.split(r"[/\\]", place.file)[-1]
        at = words("{name}, dòng {n}", "{name}, line {n}", name=name, n=place.line) if place.line else name
        return Message(words("{at}: {why}", "{at}: {why}", at=at, why=why), whole)
    if not (place.detail or fault.key):
        return Message(words("{what} {cure}", "{what} {cure}", what=_UNREADABLE, cure=ASK_THE_ENGINEER), whole)
    key = (fault.key or place.detail).rpartition(".")[2]
    return Message(words("{at}: {why}", "{at}: {why}", at=_TERMS.get(key, key.replace("_", " ")), why=why), whole)


def for_the_panel(said: Iterable[Words | Fault], workspace: Path) -> list[Message]:
    return [of_fault(each, workspace) if isinstance(each, Fault) else of_words(each, workspace) for each in said]
