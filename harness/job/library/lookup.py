"""Which files describe a model of sensor: the lab's own, and the library's."""

from collections.abc import Iterable, Iterator
from pathlib import Path
from typing import NamedTuple

from harness.errors import InputError, Place
from harness.formats.files import Files, decode
from harness.formats.yaml_tree import Items, Keys, Node, Text, TreeReader
from harness.job.library.spelling import is_same_model, maker_and_type, plain

LIBRARY = Path(__file__).resolve().parent / "models"
OWN_FOLDER = Path("fixtures", "sensors")
NEEDED = ("frequencies", "levels", "swr")  # by every job; the top of `levels` can stand in for `max_power`
FIGURES = (*NEEDED, "max_power")


class Lookup(NamedTuple):
    """What is known of one model."""

    own: tuple[Path, ...]  # the workspace's profiles that list it
    shipped: Path | None  # the library's, unless the lab's own state every figure
    missing: tuple[str, ...]  # those of NEEDED that none of them states

    @property
    def is_known(self) -> bool:
        return bool(self.own or self.shipped)


def models(workspace: Path | None = None) -> list[str]:
    """Each model that needs no `dut.sensor`, once: the library's, and the workspace's own."""
    found: list[str] = []
    for path in (*_files_in(LIBRARY), *_own_files(workspace)):
        for model in listed(_keys_in(path).get(Text("models"))):
            if not any(is_same_model(model, each) for each in found):
                found.append(model)
    return sorted(found, key=str.casefold)


def look_up(model: str, workspace: Path | None = None) -> Lookup:
    """It never raises: a profile's faults show when a job is loaded."""
    own = tuple(path for path in _own_files(workspace) if _is_about(path, model))
    layers = [_keys_in(path) for path in own]
    shipped = next((path for path in _files_in(LIBRARY) if _is_about(path, model)), None)
    if not lacking(layers, FIGURES):
        shipped = None
    return Lookup(own, shipped, lacking([*layers, _keys_in(shipped)] if shipped else layers, NEEDED))


def workspace_of(job_file: Path) -> Path | None:
    """The nearest folder with profiles above the job, or else above the folder that the command runs in."""
    above = (*job_file.resolve().parents, Path.cwd(), *Path.cwd().parents)
    return next((folder for folder in above if (folder / OWN_FOLDER).is_dir()), None)


def listed(node: Node) -> list[str]:
    """The names under `models`: a list, or one line with commas."""
    items = node if isinstance(node, Items) else [node]
    names = (name.strip() for item in items if isinstance(item, Text) for name in item.split(","))
    return [name for name in names if name and name != "ASK"]


def lacking(layers: list[Keys], keys: Iterable[str]) -> tuple[str, ...]:
    return tuple(key for key in keys if all(layer.get(Text(key)) is None for layer in layers))


def _files_in(folder: Path) -> Iterator[Path]:
    for path in sorted(folder.rglob("*")):
        if path.suffix.lower() in (".yaml", ".yml") and not path.name.startswith((".", "~")):
            yield path


def _own_files(workspace: Path | None) -> Iterable[Path]:
    return _files_in(workspace / OWN_FOLDER) if workspace else ()


def _keys_in(path: Path) -> Keys:
    try:
        node = TreeReader([]).read(Files().open(path, Place(str(path))))
    except InputError:
        return Keys()
    return node if isinstance(node, Keys) else Keys()


def _is_about(path: Path, model: str) -> bool:
    """A broken file that may mean the model counts, so that its fault shows and the library does not win unseen."""
    if keys := _keys_in(path):
        meant = (node for key, node in keys.items() if key.lower() in ("models", "model"))
        return any(is_same_model(model, name) for node in meant for name in listed(node))
    try:
        text = decode(Files().open(path, Place(str(path))).data)
    except InputError:
        text = None
    lines = (line.partition("#")[0] for line in (path.stem if text is None else text).splitlines())
    return bool(name := maker_and_type(model)[1]) and any(name in plain(line) for line in lines)
