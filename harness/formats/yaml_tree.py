"""YAML as a tree of text that remembers its lines.

PyYAML would read `012345` as 5349 and `no` as false, and let a duplicate key win. Here every
scalar stays text until the schema types it.
"""

import re
from collections.abc import Iterator
from typing import TypeAlias

import yaml

from harness.errors import Fault, InputError, Place, bad_input
from harness.formats import bounds
from harness.formats.files import InputFile, too_large
from harness.words import words

_PARSER = getattr(yaml, "CSafeLoader", yaml.SafeLoader)


class Text(str):
    """A YAML scalar, with its place."""

    place: Place
    file: InputFile


class Items(list["Node"]):
    """A YAML list, with its place."""

    place: Place


class Keys(dict[Text, "Node"]):
    """A YAML mapping, with its place."""

    place: Place


Node: TypeAlias = Text | Items | Keys | None


class TreeReader:
    """Reads the YAML files of one job, against one allowance of values."""

    def __init__(self, faults: list[Fault]) -> None:
        self._faults = faults
        self._values = 0

    def read(self, file: InputFile) -> Node:
        if len(file.data) > bounds.YAML_BYTES:
            raise too_large(file.place(), bounds.YAML_BYTES // bounds.MIB, "MiB mỗi tệp YAML", "MiB a YAML file")
        self._file = file
        self._anchors: dict[str, tuple[Node, int]] = {}
        text = file.text()
        self._lines = text.split("\n")
        self._events: Iterator[yaml.Event] = yaml.parse(text, Loader=_PARSER)
        try:
            nodes = [self._node(e, "", 0) for e in self._events if isinstance(e, yaml.NodeEvent)]
        except yaml.YAMLError as error:
            raise _syntax_error(file, error) from None
        documents = [node for node in nodes if node is not None]
        if len(documents) > 1:
            raise bad_input(
                documents[1].place,
                "Tệp có nhiều tài liệu YAML. Hãy xóa dòng '---' ở giữa.",
                "The file holds more than one YAML document. Remove the '---' between them.",
            )
        return documents[0] if documents else None

    def _node(self, event: yaml.Event, path: str, depth: int) -> Node:
        place = self._file.place(event.start_mark.line + 1 if event.start_mark else 0, path)
        if depth > bounds.YAML_DEPTH:
            raise too_large(self._file.place(place.line), bounds.YAML_DEPTH, "cấp lồng nhau", "levels of nesting")
        if isinstance(event, yaml.AliasEvent):
            return self._alias(str(event.anchor), place)
        before = self._values
        self._count(1, place)
        node: Text | Items | Keys
        if isinstance(event, yaml.ScalarEvent):
            node = Text(event.value.strip())
            node.file = self._file
            self._note_cut_number(event, place)
        elif isinstance(event, yaml.SequenceStartEvent):
            items = enumerate(self._children(), 1)
            node = Items(self._node(item, f"{path}[{number}]", depth + 1) for number, item in items)
        else:
            node = self._mapping(path, depth)
        node.place = place
        empty = isinstance(event, yaml.ScalarEvent) and (not node or (not event.style and node in ("~", "null")))
        if anchor := getattr(event, "anchor", None):
            self._anchors[anchor] = (None if empty else node, self._values - before)
        return None if empty else node

    def _note_cut_number(self, event: yaml.ScalarEvent, place: Place) -> None:
        """YAML would read `HC #12` as `HC` and a comment."""
        end = event.end_mark
        line = self._lines[end.line] if end and end.line < len(self._lines) else ""
        if end and not event.style and re.match(" #[0-9]", line[end.column : end.column + 3]):
            message = words(
                "'#' mở đầu một chú thích. Nếu nó thuộc giá trị, hãy dùng dấu nháy; nếu không, thêm dấu cách sau nó.",
                "'#' starts a comment. If it is part of the value, use quotes; if not, put a space after it.",
            )
            self._faults.append(Fault(place, message))

    def _children(self) -> Iterator[yaml.Event]:
        while not isinstance(event := next(self._events), yaml.CollectionEndEvent):
            yield event

    def _mapping(self, path: str, depth: int) -> Keys:
        keys, merged = Keys(), Keys()
        for event in self._children():
            key = self._node(event, path, depth + 1)
            if not isinstance(key, Text):
                raise bad_input(
                    key.place if key is not None else self._file.place(detail=path),
                    "Khóa phải là một từ. Hãy đặt văn bản có '{{', '[' hoặc ':' trong dấu nháy.",
                    "A key must be a word. Put text that has '{{', '[' or ':' in quotes.",
                )
            inner = f"{path}.{key[:60]}" if path else key[:60]
            key.place = self._file.place(key.place.line, inner)
            value = self._node(next(self._events), inner, depth + 1)
            parents = value if isinstance(value, Items) else [value]
            if key == "<<" and all(isinstance(parent, Keys) for parent in parents):
                for parent in reversed(parents):
                    merged.update(parent if isinstance(parent, Keys) else {})
            elif key in keys:
                message = words(
                    "Khóa '{key}' bị lặp. Hãy giữ lại một.", "Duplicate key '{key}'. Keep only one.", key=key
                )
                self._faults.append(Fault(key.place, message))
            else:
                keys[key] = value
        # An overridden key is dropped first, so that the one that stays has the place of the override.
        return Keys({key: value for key, value in merged.items() if key not in keys} | keys)

    def _alias(self, anchor: str, place: Place) -> Node:
        if anchor not in self._anchors:
            raise bad_input(
                place,
                "Bí danh *{anchor} chưa được định nghĩa. Hãy đặt văn bản bắt đầu bằng * trong dấu nháy.",
                "The alias *{anchor} has no finished anchor. Put text that starts with * in quotes.",
                anchor=anchor,
            )
        node, size = self._anchors[anchor]
        self._count(size, place)
        return node

    def _count(self, values: int, place: Place) -> None:
        self._values += values
        if self._values > bounds.YAML_VALUES:
            raise too_large(
                place,
                bounds.YAML_VALUES,
                "giá trị (kể cả bí danh và các tệp được dẫn)",
                "values (aliases and named files included)",
            )


def _syntax_error(file: InputFile, error: yaml.YAMLError) -> InputError:
    mark = getattr(error, "problem_mark", None)
    return bad_input(
        file.place(mark.line + 1 if mark else 0),
        "Lỗi cú pháp YAML: {problem}. Hãy thụt lề bằng dấu cách (không dùng tab), và đặt văn bản có "
        "': ' hoặc ký hiệu ở đầu trong dấu nháy đơn.",
        "YAML syntax: {problem}. Indent with spaces (no tabs), and put text that has ': ' or starts "
        "with a symbol in single quotes.",
        problem=getattr(error, "problem", None) or getattr(error, "reason", "unreadable"),
    )
