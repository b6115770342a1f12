"""The data sheet's figures that the library lacks for a model. They are asked for once, and kept as a profile."""

from collections.abc import Callable, Mapping
from pathlib import Path
from typing import Any

import yaml

from harness.errors import writing
from harness.formats import quantities as kinds
from harness.formats.quantities import BadValue, bad_value
from harness.formats.schema import text
from harness.job.library import lookup
from harness.job.library.spelling import is_same_model, maker_and_type
from harness.panel.catalogue import unchecked_keys
from harness.words import Words, safe_name

_HEAD = "# Typed into the panel, from the maker's data sheet.\n"
_FIELDS = {  # by the profile's key
    "frequencies": ("figure.lowest_frequency", "figure.highest_frequency"),
    "levels": ("figure.lowest_level", "figure.highest_level"),
    "max_power": ("figure.max_power",),
    "swr": ("figure.swr",),
    "source": ("figure.source",),
    "kind": ("figure.kind",),
}
KEYS = tuple(field for fields in _FIELDS.values() for field in fields)
_OPTIONAL = ("max_power", "kind")
_EMPTY = Words("Hãy điền theo tài liệu của nhà sản xuất.", "Fill this in from the maker's data sheet.")
_ORDER = Words("Giá trị này phải lớn hơn giá trị thấp nhất.", "This must be above the lowest.")


def _typed_file(known: lookup.Lookup) -> Path | None:
    """The profile that this form wrote, unless someone has edited it since."""
    return next((each for each in known.own if _is_as_written(each)), None)


def _written(tree: Mapping[str, Any]) -> str:
    return _HEAD + yaml.safe_dump(tree, allow_unicode=True, sort_keys=False, default_flow_style=None)


def _is_as_written(path: Path) -> bool:
    return bool(tree := unchecked_keys(path)) and path.read_text("utf-8", "replace") == _written(tree)


def _asked_keys(known: lookup.Lookup) -> list[str]:
    if not known.is_known:
        return list(_FIELDS)
    asked = {*known.missing, *(unchecked_keys(file) if (file := _typed_file(known)) else ())}
    stated = {key for each in (*known.own, known.shipped) if each for key in unchecked_keys(each)}
    if asked:
        asked |= {"max_power"} - stated
    return [key for key in _FIELDS if key in asked or (key == "source" and "swr" in asked)]


def asked(known: lookup.Lookup) -> dict[str, str]:
    """The fields to show, each with what was typed before, so that a slip can be mended."""
    tree = unchecked_keys(file) if (file := _typed_file(known)) else {}
    values: dict[str, str] = {}
    for key in _asked_keys(known):
        held = tree.get(key, "")
        if key == "swr":
            held = "\n".join(f"{band.get('up_to')}: {band.get('upper')}" for band in held)
        values |= dict.fromkeys(_FIELDS[key], "") | dict(
            zip(_FIELDS[key], held if isinstance(held, list) else [held], strict=False)
        )
    return values


def _bands(typed: str) -> list[dict[str, str]]:
    lines = [line.partition(":") for line in typed.splitlines() if line.strip()]
    bands = [{"up_to": up_to.strip(), "upper": upper.strip()} for up_to, _, upper in lines]
    is_sound = all(band["upper"] and kinds.NUMBER(band["upper"]) > 1 for band in bands)
    if not is_sound or len({kinds.FREQUENCY(band["up_to"]) for band in bands}) < len(bands):
        raise bad_value(
            "Mỗi dải một dòng: tần số cuối dải, dấu hai chấm, rồi SWR lớn hơn 1. Ví dụ: 2 GHz: 1,13",
            "Give each band a line: its top frequency, a colon, and an SWR above 1. For example: 2 GHz: 1.13",
        )
    return bands


_READERS: dict[str, Callable[[str], Any]] = {
    "frequencies": kinds.FREQUENCY,
    "levels": kinds.POWER,
    "max_power": kinds.POWER,
    "swr": _bands,
    "source": text,
    "kind": text,
}


def keep(workspace: Path, model: str, form: Mapping[str, str]) -> dict[str, list[Words]]:
    """Writes the lab's profile of the model, or else returns what is wrong with each field."""
    known = lookup.look_up(model, workspace)
    if not known.missing and not is_same_model(form.get("figures_for", ""), model):
        return {}  # the fields were another model's
    tree: dict[str, Any] = {"models": [model]}
    mistakes: dict[str, list[Words]] = {}
    for key in _asked_keys(known):
        typed, read = {field: form.get(field, "").strip() for field in _FIELDS[key]}, []
        for field, value in typed.items():
            try:
                if value:
                    read.append(_READERS[key](value))
                elif key not in _OPTIONAL:
                    mistakes[field] = [_EMPTY]
            except BadValue as error:
                mistakes[field] = [error.words]
        if len(read) == 2:
            tree[key] = list(typed.values())
            if read[0] >= read[1]:
                mistakes[_FIELDS[key][1]] = [_ORDER]
        elif read:
            tree[key] = read[0] if key == "swr" else next(iter(typed.values()))
    if not mistakes and len(tree) > 1:
        stem, folder = safe_name(maker_and_type(model)[1], 48), workspace / lookup.OWN_FOLDER
        free = (folder / f"{stem}{f'-{n}' if n > 1 else ''}.yaml" for n in range(1, 1000))
        path = _typed_file(known) or next(each for each in free if not each.exists())
        with writing(path):
            folder.mkdir(parents=True, exist_ok=True)
            path.write_text(_written(tree), encoding="utf-8")
    return mistakes
