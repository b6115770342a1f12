"""One YAML file that is changed as an engineer would change it: comments, anchors, quotes and line ends stay."""

import io
import re
from collections.abc import Iterator
from pathlib import Path
from typing import Any

from ruamel.yaml import YAML
from ruamel.yaml.comments import CommentedMap, CommentedSeq
from ruamel.yaml.error import YAMLError
from ruamel.yaml.resolver import VersionedResolver
from ruamel.yaml.scalarstring import SingleQuotedScalarString

from harness.errors import Fault, InputError, bad_input
from harness.formats.files import InputFile
from harness.formats.yaml_tree import TreeReader

_SHORT_LINE = 100


class _AllText(VersionedResolver):
    """`012345` and `no` stay text, as they do for the job's reader."""

    @property
    def versioned_resolver(self) -> Any:
        kept = ("merge", "null")
        return {
            first: [(tag, pattern) for tag, pattern in rules if str(tag).endswith(kept)]
            for first, rules in super().versioned_resolver.items()
        }


class Document:
    """A file's tree of mappings, lists and text. A file that does not exist yet is empty."""

    def __init__(self, path: Path, data: bytes | None) -> None:
        self.path, self.as_read = path, data
        file = InputFile(path, path.name, data or b"")
        faults: list[Fault] = []
        TreeReader(faults).read(file)  # its bounds and its messages hold here too
        if faults:
            raise InputError(faults)
        text = file.text()
        self._yaml = YAML()
        self._yaml.Resolver = _AllText
        self._yaml.preserve_quotes, self._yaml.width = True, 4096
        flush = re.search(r"^\w+:.*\n(?:\s*#.*\n)*- ", text, re.MULTILINE)
        self._yaml.indent(mapping=2, sequence=2 if flush else 4, offset=0 if flush else 2)
        try:
            self.root: Any = self._yaml.load(text) or CommentedMap()
        except YAMLError:
            self.root = None
        if not isinstance(self.root, CommentedMap):
            raise bad_input(
                file.place(), "Tệp phải chứa các cặp 'khóa: giá trị'.", "The file must hold 'key: value' pairs."
            )
        self._unchanged = self._dumped()

    def _dumped(self) -> str:
        stream = io.StringIO()
        self._yaml.dump(self.root, stream)
        return stream.getvalue()

    def changed_bytes(self) -> bytes | None:
        if (text := self._dumped()) == self._unchanged:
            return None
        return text.replace("\n", "\r\n" if b"\r\n" in (self.as_read or b"") else "\n").encode()

    def count(self, node: object) -> int:
        """How many places hold this very mapping or list, by an alias or a merge."""
        return sum(each is node for each in _nodes(self.root))


def _nodes(node: Any) -> Iterator[Any]:
    yield node
    if isinstance(node, CommentedMap):
        for child in (*merged_into(node), *(value for _, value in node.non_merged_items())):
            yield from _nodes(child)
    elif isinstance(node, list):
        for child in node:
            yield from _nodes(child)


def merged_into(mapping: CommentedMap) -> list[CommentedMap]:
    return list(mapping.merge or ())


def owner_of(mapping: CommentedMap, key: str) -> CommentedMap:
    """The mapping in which a key is written: this one, or one that it merges."""
    if any(own == key for own, _ in mapping.non_merged_items()):
        return mapping
    return next((owner_of(parent, key) for parent in merged_into(mapping) if key in parent), mapping)


def plain(node: Any) -> Any:
    if isinstance(node, dict):
        return {str(key): plain(node[key]) for key in node}
    if isinstance(node, list | tuple):
        return [plain(each) for each in node]
    return None if node is None else str(node)


def node_of(value: Any) -> Any:
    """A short list of values stands on one line."""
    if isinstance(value, CommentedMap | CommentedSeq):
        return value
    if isinstance(value, dict):
        return CommentedMap((key, node_of(each)) for key, each in value.items() if each is not None)
    if isinstance(value, list | tuple):
        items = CommentedSeq(node_of(each) for each in value)
        if items and all(isinstance(each, str) for each in items) and len(str(value)) < _SHORT_LINE:
            items.fa.set_flow_style()
        return items
    text = str(value)
    # The job's reader takes these for syntax where ruamel.yaml does not.
    return SingleQuotedScalarString(text) if re.search(r"^[-?:]$|^[?:]|[?#]|:[,\[\]{}]", text) else text


def _ends_in_a_comment(node: Any) -> bool:
    if not isinstance(node, CommentedMap | CommentedSeq) or not node:
        return False
    last = list(node)[-1] if isinstance(node, dict) else len(node) - 1
    return last in node.ca.items or _ends_in_a_comment(node[last])


def put(mapping: CommentedMap, key: str, node: Any) -> None:
    """The comment after a mapping's last key may head what follows, so a new key goes before that one."""
    if key not in mapping and not merged_into(mapping) and _ends_in_a_comment(mapping):
        mapping.insert(len(mapping) - 1, key, node)
    else:
        mapping[key] = node


def drop(mapping: CommentedMap, key: str) -> None:
    """The key's own comment goes with it. The lines of comment below it stay."""
    keys = [own for own, _ in mapping.non_merged_items()]
    comment = mapping.ca.items.pop(key, [None] * 4)[2]
    below = comment.value.partition("\n")[2] if comment else ""
    del mapping[key]
    if below.strip() and (at := keys.index(key)) + 1 < len(keys):
        lines = "\n".join(line.strip().removeprefix("#").removeprefix(" ") for line in below.strip().split("\n"))
        mapping.yaml_set_comment_before_after_key(keys[at + 1], before=lines, indent=mapping.lc.col or 0)
    elif below and len(keys) > 1 and keys[-1] == key:
        before = mapping.ca.items.setdefault(keys[-2], [None] * 4)
        comment.value = (before[2].value if before[2] else "\n") + below
        before[2] = comment
