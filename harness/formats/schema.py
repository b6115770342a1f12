"""How YAML becomes models, with every fault found in one pass and tied to its line.

A value that cannot be read is noted and replaced by BROKEN, so that the rest of the job is still
checked. A job with any fault is never returned, so nothing outside this package meets BROKEN.
"""

import unicodedata
from collections.abc import Callable, Iterator, Mapping
from contextlib import contextmanager, suppress
from dataclasses import replace
from difflib import get_close_matches
from typing import Any, NamedTuple, NoReturn, TypeVar

from pydantic import (
    BaseModel,
    ConfigDict,
    Discriminator,
    Field,
    GetCoreSchemaHandler,
    GetJsonSchemaHandler,
    Tag,
    ValidationError,
    ValidationInfo,
    field_validator,
    model_validator,
)
from pydantic.json_schema import SkipJsonSchema
from pydantic_core import CoreSchema, core_schema

from harness.errors import Fault, InputError, Place, bad_input
from harness.formats import bounds
from harness.formats.files import Files, InputFile
from harness.formats.quantities import BadValue, Kind, bad_value, fold
from harness.formats.yaml_tree import Items, Keys, Node, Text, TreeReader
from harness.words import Words, words

T = TypeVar("T")

Reader = Callable[..., Any]  # of a file, and of the keys that say how to read it
LegacyReaders = Mapping[Reader, Reader]  # for each of today's readers of files and values, what a stored run uses

_DECIMAL_COMMA = Words(
    " Trong [ ] và { }, dấu phẩy thập phân tách số làm hai: hãy dùng dấu chấm hoặc dấu nháy.",
    " Inside [ ] and { }, a decimal comma splits a number in two: use a point, or quotes.",
)


class _Unchecked(Exception):
    """A check met a value whose fault is already known."""


class _Broken:
    def _refuse(self, *_: object) -> NoReturn:
        raise _Unchecked

    def __getattr__(self, name: str) -> NoReturn:
        raise AttributeError(name) if name.startswith("_") else _Unchecked

    __bool__ = __iter__ = __len__ = __getitem__ = __float__ = __format__ = __hash__ = _refuse
    __eq__ = __lt__ = __le__ = __gt__ = __ge__ = __neg__ = _refuse
    __add__ = __radd__ = __sub__ = __rsub__ = __mul__ = __rmul__ = __truediv__ = __rtruediv__ = _refuse


BROKEN: Any = _Broken()


class DataRead(NamedTuple):
    """A data file, today's reader for it, the keys that say how to read it, and what it was found to hold."""

    file: InputFile
    reader: Reader
    keys: tuple["Section", ...]
    held: Any


class Loading:
    """The state of reading one job."""

    def __init__(self, files: Files, legacy_readers: LegacyReaders | None = None) -> None:
        self.files = files
        self._legacy_readers = legacy_readers or {}
        self.faults: list[Fault] = []
        self.trees = TreeReader(self.faults)
        self.data_read: list[DataRead] = []
        self._data: dict[tuple[str, object, str], Any] = {}

    def fault(
        self,
        place: Place,
        vi: str,
        en: str,
        *,
        key: str = "",
        in_a_form: tuple[str, str] | None = None,
        **values: object,
    ) -> None:
        """`key` fills the templates as the other values do, and is also kept with the fault."""
        plain = words(in_a_form[0], in_a_form[1], **values) if in_a_form else None
        self.faults.append(Fault(place, words(vi, en, key=key, **values), key, plain))

    @contextmanager
    def check(self) -> Iterator[None]:
        """Runs a check as far as its values could be read."""
        with suppress(_Unchecked):
            yield

    def reader(self, todays: Callable[..., T]) -> Callable[..., T]:
        """A stored run is read as it was in its day."""
        return self._legacy_readers.get(todays, todays)

    def data(self, reference: Text, reader: Callable[..., T], *keys: "Section") -> T:
        file = self.files.follow(text(reference), reference.file, reference.place)
        if (key := (file.name, reader, repr([each.origin for each in keys]))) not in self._data:
            self._data[key] = BROKEN  # a faulty file is read and reported once
            self._data[key] = self.reader(reader)(file, *keys)
            self.data_read.append(DataRead(file, reader, keys, self._data[key]))
        found: T = self._data[key]
        return found


def scalar(node: Node) -> Text:
    if not isinstance(node, Text):
        raise bad_value(
            "Ở đây cần một giá trị đơn. Hãy đặt văn bản có [ ], {{ }} hoặc ': ' trong dấu nháy.",
            "One value is expected here. Put text that has [ ], {{ }} or ': ' in quotes.",
        )
    if node == "ASK":
        raise bad_value(
            "Chưa điền. Hãy thay ASK bằng giá trị của bạn (với đầu đo: theo tài liệu của nhà sản xuất).",
            "Not filled in yet. Replace ASK with your value (for a sensor: from its maker's data sheet).",
        )
    return node


def text(value: str) -> str:
    """Users' text, on one line."""
    line = unicodedata.normalize("NFC", " ".join(value.split()))
    if len(line) > bounds.TEXT_LENGTH or any(unicodedata.category(c) in ("Cc", "Cs", "Cn") for c in line):
        raise bad_value(
            "Văn bản dài hơn {n} ký tự hoặc có ký tự điều khiển. Hãy gõ lại.",
            "The text is longer than {n} characters, or has a control character. Type it again.",
            n=bounds.TEXT_LENGTH,
        )
    return line


class Read:
    """An annotation that reads a field from its YAML node, and describes it for editors."""

    def __init__(self, read: Callable[[Node, Loading], object], described: dict[str, Any]) -> None:
        self.read, self.described = read, described

    def __get_pydantic_core_schema__(self, _: object, __: GetCoreSchemaHandler) -> CoreSchema:
        return core_schema.with_info_plain_validator_function(lambda node, info: self.read(node, info.context))

    def __get_pydantic_json_schema__(self, _: CoreSchema, __: GetJsonSchemaHandler) -> dict[str, Any]:
        return dict(self.described)


def _described(parse: object) -> dict[str, Any]:
    example = {"examples": parse.example.split(", ")} if isinstance(parse, Kind) else {}
    return {"type": ["string", "number", "boolean"], **example}


def one(parse: Callable[[str], object]) -> Read:
    return Read(lambda node, loading: loading.reader(parse)(scalar(node)), _described(parse))


def one_of(choices: dict[str, Any]) -> Read:
    by_spelling = {name.replace("-", "_"): value for name, value in choices.items()}

    def parse(node: Node, _: Loading) -> object:
        if (choice := fold(scalar(node)[:80]).replace("-", "_")) not in by_spelling:
            raise bad_value(
                "'{text}' không hợp lệ. Hãy chọn: {choices}.",
                "'{text}' is not a choice here. Use one of: {choices}.",
                text=str(node)[:80],
                choices=", ".join(choices),
            )
        return by_spelling[choice]

    return Read(parse, {"type": "string", "examples": list(choices)})


def several(kind: Kind, *, span: bool = False) -> Read:
    """Distinct quantities in ascending order; or, as a span, the lowest and the highest."""

    def parse(node: Node, loading: Loading) -> object:
        items = node if isinstance(node, Items) else [node]
        values = []
        for item in items:
            try:
                values.append(kind(scalar(item)))
            except BadValue as error:
                split = _DECIMAL_COMMA if isinstance(item, Text) and item.isdigit() else ""
                place = item.place if item is not None else getattr(node, "place", Place(""))
                loading.fault(place, "{why}{split}", "{why}{split}", why=error.words, split=split)
        if len(values) < len(items):
            return BROKEN if span or not values else tuple(sorted(set(values)))
        if span and (len(values) != 2 or values[0] > values[1]):
            raise bad_value("Hãy viết [thấp nhất, cao nhất].", "Write [lowest, highest].")
        if not span and (not values or len(set(values)) < len(values)):
            raise bad_value(
                "Danh sách trống hoặc có giá trị lặp. Hãy ghi mỗi giá trị một lần.",
                "The list is empty, or has a duplicate value. Give each value once.",
            )
        return tuple(sorted(values))

    return Read(parse, {"type": ["array", "string"], "items": _described(kind)})


def file_of(reader: Callable[[InputFile], object]) -> Read:
    return Read(lambda node, loading: loading.data(scalar(node), reader), {"type": "string"})


def _shape(node: object) -> str:
    return "bands" if isinstance(node, Items) else "one"


# For a key that holds either one figure or a list of bands.
ONE, BANDS, BY_SHAPE = Tag("one"), Tag("bands"), Discriminator(_shape)


class Section(BaseModel):
    """A mapping, written in place or as the path of a file."""

    model_config = ConfigDict(frozen=True, defer_build=True)

    origin: SkipJsonSchema[Any] = Field(default=None, repr=False)

    @classmethod
    def key_names(cls) -> list[str]:
        return [name for name in cls.model_fields if name != "origin"]

    def place(self, key: str = "") -> Place:
        """Where a key stands; where the mapping starts if the key is absent."""
        keys: Keys = self.origin
        return next((each.place for each in keys if each == key), keys.place)

    @model_validator(mode="before")
    @classmethod
    def _gather(cls, node: Node, info: ValidationInfo) -> dict[str, Any]:
        loading: Any = info.context
        if isinstance(node, Text):
            file = loading.files.follow(text(scalar(node)), node.file, node.place)
            node = mapping_in(file, loading)
        if not isinstance(node, Keys):
            raise bad_value(
                "Ở đây cần các cặp 'khóa: giá trị' hoặc đường dẫn tệp.",
                "Expected 'key: value' pairs here, or the path of a file that holds them.",
            )
        known = cls.key_names()
        values: dict[str, Any] = {str(k): v for k, v in node.items() if k in known and v is not None}
        for key in [key for key in node if key not in known][: bounds.FAULTS_PER_FILE]:
            meant = get_close_matches(key[:80].lower(), known, 1)
            _unknown_key(key, meant or known, loading)
            values.update({name: BROKEN for name in meant if name not in values})
        for name in known:
            if cls.model_fields[name].is_required() and name not in values:
                values[name] = BROKEN
                loading.fault(node.place, "Thiếu '{key}'. Hãy thêm vào.", "'{key}' is missing. Add it.", key=name)
        return {**values, "origin": node}

    @field_validator("*", mode="wrap")
    @classmethod
    def _note_faults(cls, node: Any, read: Callable[[Any], Any], info: ValidationInfo) -> Any:
        loading: Any = info.context
        if node is BROKEN:
            return BROKEN
        try:
            return read(node)
        except InputError as error:
            loading.faults += error.faults
        except ValidationError as error:
            for each in error.errors():
                cause = each.get("ctx", {}).get("error")
                not_a_list = Words("Ở đây cần danh sách, mỗi mục bắt đầu bằng '- '.", "Expected a list of '- ' items.")
                place = getattr(each["input"], "place", node.place)
                loading.faults.append(Fault(place, getattr(cause, "words", not_a_list)))
        return BROKEN


def _unknown_key(key: Text, choices: list[str], loading: Loading) -> None:
    loading.fault(
        key.place,
        "Không có khóa '{key}'. Hãy dùng: {choices}.{split}",
        "Unknown key '{key}'. Use: {choices}.{split}",
        key=key[:80],
        choices=", ".join(choices),
        split=_DECIMAL_COMMA if key[0].isdigit() else "",
    )


def mapping_in(file: InputFile, loading: Loading) -> Keys:
    node = loading.trees.read(file)
    if not isinstance(node, Keys):
        raise bad_input(
            file.place(), "Tệp phải chứa các cặp 'khóa: giá trị'.", "The file must hold 'key: value' pairs."
        )
    node.place = replace(node.place, detail="")
    return node
