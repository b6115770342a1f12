"""The sensor profiles, plans, benches and described meters that a workspace offers, known by their keys."""

from pathlib import Path
from typing import Any

import yaml

from harness.formats import bounds
from harness.formats.files import decode

_KEYS = {"bench": {"paths", "vna"}, "sensor": {"swr"}, "plan": {"frequencies", "levels"}, "driver": {"role", "read"}}
_FOLDERS = ("fixtures", "sensors", "plans", "benches", "drivers")


def unchecked_keys(path: Path) -> dict[str, Any]:
    """A file's keys with no check at all; nothing if it cannot be read."""
    try:
        if path.stat().st_size > bounds.YAML_BYTES:
            return {}
        tree = yaml.load(decode(path.read_bytes()) or "", yaml.BaseLoader)
    except (OSError, yaml.YAMLError, RecursionError):
        return {}
    return tree if isinstance(tree, dict) else {}


def choices(workspace: Path) -> dict[str, list[str]]:
    """Paths from the workspace, by kind. A broken file in its kind's folder is listed, so that its fault shows."""
    found: dict[str, list[str]] = {kind: [] for kind in _KEYS}
    for path in sorted(each for folder in _FOLDERS for each in (workspace / folder).rglob("*.y*ml")):
        name = path.relative_to(workspace)
        if path.stem == "template" or name.parts[:2] == ("fixtures", "examples"):
            continue
        keys = unchecked_keys(path).keys()
        for kind, telling in _KEYS.items():
            if telling <= keys or (not keys and path.parent.name.startswith(kind)):
                found[kind].append(name.as_posix())
                break
    return found


def is_simulated(bench: Path) -> bool:
    generator = unchecked_keys(bench).get("generator")
    return isinstance(generator, dict) and str(generator.get("resource")).startswith("SIM::")
