"""A form that stands for one section of a bench: its values come from the files, and go back into them."""

import base64
import re
from collections import defaultdict
from collections.abc import Iterable, Mapping, Sequence
from contextlib import suppress
from dataclasses import dataclass
from pathlib import Path
from typing import Any, NamedTuple

from flask import request

from harness.archive.manifest import digest
from harness.errors import Fault
from harness.formats.quantities import BadValue, Kind
from harness.formats.schema import text
from harness.panel.bench_file import BenchEdit, Keys
from harness.panel.setup.who import visa_address
from harness.words import Words, words

EMPTY = Words("Hãy điền mục này.", "Fill this in.")
_BACKWARDS = Words("Giá trị này phải lớn hơn giá trị đầu.", "This must not be below the first value.")
_MAY_HAVE_A_FILE = ("standard", "laboratory")  # in which a place lacks the section's name
_MOST_HELD = 150_000  # bytes of an upload that a refused form carries, so that it need not be chosen again


@dataclass(frozen=True)
class Field:
    """One key. A span has two inputs, KEY and KEY.to. A file has KEY.file, and may be typed or pasted as KEY."""

    key: str
    label: Words
    example: str = ""
    needed: bool = False
    hint: Words | None = None
    options: Mapping[str, Words] | None = None
    span: Kind | None = None
    file: str = ""  # "upload", "paste" or "number": what may stand in for the file
    asks: str = ""  # the role of the instrument whose address this is
    rare: bool = False

    @property
    def keys(self) -> Keys:
        return [int(part) if part.isdigit() else part for part in self.key.split(".")]


class Group(NamedTuple):
    """The fields on one card. A path shows it only for some of its drawings."""

    title: Words
    fields: Sequence[Field]
    drawings: Sequence[str] = ()


class Upload(NamedTuple):
    """A file that came with the form."""

    name: str
    data: bytes

    @property
    def held(self) -> str:
        return f"{base64.b64encode(self.data).decode()} {self.name}" if len(self.data) <= _MOST_HELD else ""


def file_name(value: Any) -> str:
    """A table is named by its path, or by a mapping that also says how to read it."""
    return str((value.get("file") if isinstance(value, dict) else value) or "")


def _is_a_file(value: Any) -> bool:
    return bool(re.search(r"\.[A-Za-z]\w*$", file_name(value)))


def _upload(field: Field, typed: str) -> Upload | None:
    if (sent := request.files.get(f"{field.key}.file")) and sent.filename:
        return Upload(sent.filename, sent.read())
    if typed.strip():
        name = field.key.removesuffix(".table").rpartition(".")[2]
        return Upload(f"{name}.csv", typed.encode()) if field.file == "paste" else None
    data, _, name = request.form.get(f"{field.key}.held", "").partition(" ")
    with suppress(ValueError):
        return Upload(name, base64.b64decode(data)) if name else None
    return None


class Form:
    """The values of some groups of fields, and what is wrong with them."""

    def __init__(self, groups: Sequence[Group]) -> None:
        self.groups = groups
        self.fields = [field for group in groups for field in group.fields]
        self.values: dict[str, str] = defaultdict(str)
        self.mistakes: dict[str, list[Words]] = defaultdict(list)  # "" is for those of no one field
        self.files: dict[str, str] = {}  # that the bench names now
        self.uploads: dict[str, Upload] = {}
        self.in_bands: set[str] = set()  # keys that an engineer gave as a list: the form leaves them alone
        self.doubts: list[Words] = []  # saved only after a tick
        self.asks_why = False  # for the reason of a correction
        self._attached: dict[Path, str] = {}

    @property
    def is_sound(self) -> bool:
        return not any(self.mistakes.values())

    @property
    def fingerprint(self) -> str:
        """Of all that it holds. After `fill`, that is all in the files that a save could overwrite."""
        values = sorted(each for each in self.values.items() if each[1])
        return digest(repr((values, self.files, sorted(self.in_bands))).encode())[:16]

    @property
    def tick(self) -> str:
        """A tick vouches only for the doubts that stood beside it."""
        return digest(repr([each.en for each in self.doubts]).encode())[:16]

    def fill(self, edit: BenchEdit, at: Keys) -> None:
        for field in self.fields:
            value = edit.get((*at, *field.keys))
            if field.span:
                if isinstance(value, list) and len(value) == 2:
                    self.values[field.key], self.values[f"{field.key}.to"] = (str(each or "") for each in value)
            elif field.file and _is_a_file(value):
                self.files[field.key] = file_name(value)
            elif isinstance(value, list | dict):
                self.in_bands.add(field.key)
            elif value and value != "ASK":
                self.values[field.key] = value

    def take(self) -> None:
        """What was sent."""
        for field in self.fields:
            for name in (field.key, f"{field.key}.to")[: 2 if field.span else 1]:
                typed = request.form.get(name, "")
                if field.options is not None and typed not in (*field.options, "", self.values[name]):
                    self.mistakes[name].append(Words("Hãy chọn trong danh sách.", "Choose from the list."))
                self.values[name] = typed if field.file == "paste" else " ".join(typed.split())
            if field.asks:
                self.values[field.key] = visa_address(self.values[field.key])
            if field.file and (upload := _upload(field, self.values[field.key])):
                self.uploads[field.key] = upload

    def has(self, key: str) -> bool:
        return bool(self.values[key].strip()) or key in (*self.files, *self.uploads, *self.in_bands)

    def require(self, *keys: str) -> None:
        for key in keys:
            if not self.has(key) and not self.mistakes[key]:
                self.mistakes[key].append(EMPTY)

    def check(self, fields: Iterable[Field]) -> None:
        """What must hold before the values can be written at all."""
        for field in fields:
            if field.needed:
                self.require(field.key)
            if field.asks and self.values[field.key.replace("resource", "driver")] not in ("", "manual"):
                self.require(field.key)
            if field.asks and self.has(field.key):
                self.require(field.key.replace("resource", "driver"))
            if field.span and (self.has(field.key) or self.has(f"{field.key}.to")):
                self._check_span(field.key, field.span)
            elif field.file != "paste":
                try:
                    text(self.values[field.key])
                except BadValue as error:
                    self.mistakes[field.key].append(error.words)
            if field.file == "number" and _is_a_file(self.values[field.key]):
                self.mistakes[field.key].append(
                    Words("Hãy ghi một số, hoặc chọn tệp.", "Give a number, or choose a file.")
                )

    def _check_span(self, key: str, kind: Kind) -> None:
        ends = []
        self.require(key, f"{key}.to")
        for name in filter(self.has, (key, f"{key}.to")):
            try:
                ends.append(kind(self.values[name]))
            except BadValue as error:
                self.mistakes[name].append(error.words)
        if ends != sorted(ends):
            self.mistakes[f"{key}.to"].append(_BACKWARDS)

    def write(self, edit: BenchEdit, at: Keys, fields: Sequence[Field]) -> None:
        tables = tuple(f"{field.key}." for field in fields if field.file)
        for field in fields:
            keys, typed = (*at, *field.keys), self.values[field.key]
            if field.file:
                self._write_file(edit, keys, field)
            elif field.key not in self.in_bands and not field.key.startswith(tables):
                edit.set(keys, ([typed, self.values[f"{field.key}.to"]] if field.span else typed) if typed else None)

    def _write_file(self, edit: BenchEdit, keys: Keys, field: Field) -> None:
        now = edit.get(keys)
        value = dict(now) if isinstance(now, dict) else {"file": now}
        if upload := self.uploads.get(field.key):
            path = edit.add_file(edit.file_of(keys).parent, *upload)
            self._attached[path], value = field.key, {"file": path.name}
        elif field.file == "number" and self.values[field.key]:
            value = {"file": self.values[field.key]}
        for each in self.fields:
            if each.key.startswith(f"{field.key}."):
                value[str(each.keys[-1])] = self.values[each.key]
        value = {key: each for key, each in value.items() if each}
        edit.set(keys, value if len(value) > 1 else value.get("file"))

    def blame(self, faults: Iterable[Fault]) -> None:
        """Puts each fault beside its field."""
        for fault in dict.fromkeys(faults):
            file, message = Path(fault.place.file), self._in_our_terms(fault.message)
            named = (key for key, name in self.files.items() if Path(name).name == file.name)
            if key := self._attached.get(file.resolve()) or next(named, ""):
                if line := fault.place.line:
                    message = words("Dòng {n}: {why}", "Line {n}: {why}", n=line, why=message)
            elif (key := self._field_at(fault)) and fault.key and not self.has(key):
                message = EMPTY
            if message not in self.mistakes[key] and len(self.mistakes[key]) < 5:
                self.mistakes[key].append(message)

    def _field_at(self, fault: Fault) -> str:
        place = re.sub(r"\[([0-9]+)\]", lambda item: f".{int(item[1]) - 1}", fault.place.detail)
        places = [f".{place}.{fault.key}", f".{place}"] if fault.key else [f".{place}", f".{place}.resource"]
        places += [f".{section}{each}" for each in places for section in _MAY_HAVE_A_FILE]
        fitting = [field.key for field in self.fields if any(each.endswith(f".{field.key}") for each in places)]
        return max(fitting, key=len, default="")

    def _in_our_terms(self, message: Words) -> Words:
        """A key that a message quotes is shown as its field's label."""
        vi, en = message.vi, message.en
        for field in self.fields:
            quoted = f"'{field.keys[-1]}'"
            vi, en = vi.replace(quoted, f"“{field.label.vi}”"), en.replace(quoted, f"“{field.label.en}”")
        return Words(vi, en)
