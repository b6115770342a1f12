"""The sensor profiles, plans, benches and described meters that a workspace offers, known by their keys."""

from copy import deepcopy
from functools import lru_cache
from pathlib import Path
from typing import Any

import yaml

from harness.formats import bounds
from harness.formats.files import decode

_KEYS = {  # any one set tells the kind
    "bench": [{"paths", "vna"}],
    "sensor": [{"swr"}, {"models"}],
    "plan": [{"frequencies", "levels"}, {"parts"}],
    "driver": [{"role", "read"}],
}
_FOLDERS = ("fixtures", "sensors", "plans", "benches", "drivers")


def unchecked_keys(path: Path) -> dict[str, Any]:
    """A file's keys with no check at all; nothing if it cannot be read."""
    return deepcopy(_tree(_bytes_of(path)))


def _bytes_of(path: Path) -> bytes:
    try:
        return path.read_bytes() if path.stat().st_size <= bounds.YAML_BYTES else b""
    except OSError:
        return b""


@lru_cache(maxsize=512)
def _tree(data: bytes) -> dict[str, Any]:
    try:
        tree = yaml.load(decode(data) or "", yaml.BaseLoader)
    except (yaml.YAMLError, RecursionError):
        return {}
    return tree if isinstance(tree, dict) else {}


@lru_cache(maxsize=256)
def _top_keys(data: bytes) -> frozenset[str]:
    """Each showing of the form looks at every file, and few of them have changed."""
    return frozenset(_tree(data))


def choices(workspace: Path) -> dict[str, list[str]]:
    """Paths from the workspace, by kind. A broken file in its kind's folder is listed, so that its fault shows."""
    found: dict[str, list[str]] = {kind: [] for kind in _KEYS}
    for path in sorted(each for folder in _FOLDERS for each in (workspace / folder).rglob("*.y*ml")):
        name = path.relative_to(workspace)
        if path.stem == "template" or name.parts[:2] == ("fixtures", "examples"):
            continue
        keys = _top_keys(_bytes_of(path))
        for kind, telling in _KEYS.items():
            if any(each <= keys for each in telling) or (not keys and path.parent.name.startswith(kind)):
                found[kind].append(name.as_posix())
                break
    return found


def is_simulated(bench: Path) -> bool:
    generator = unchecked_keys(bench).get("generator")
    return isinstance(generator, dict) and str(generator.get("resource")).startswith("SIM::")


def section_of(bench: Path, key: str) -> dict[str, Any]:
    """A mapping of the bench file, unchecked, whether it stands there or in a file of its own."""
    node = unchecked_keys(bench).get(key)
    if isinstance(node, str):
        bench = bench.parent / node
        node = unchecked_keys(bench)
    if not isinstance(node, dict):
        return {}
    is_described = str(node.get("driver")).lower().endswith((".yaml", ".yml"))
    return node | {"driver": bench.parent / node["driver"]} if is_described else node
