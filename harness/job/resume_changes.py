"""What a resume may change in a job: how the instruments are reached and driven, and nothing that enters a result."""

from collections.abc import Iterable, Iterator, Mapping
from typing import Any, NamedTuple, TypeVar

from harness.errors import Place
from harness.formats.files import InputFile
from harness.formats.schema import Section
from harness.job.data.files import DataFile, ReadingsFile
from harness.job.descriptions.file import DescribedName
from harness.job.library.layers import is_left_to_the_library
from harness.job.model.bench import BenchFile, RfPath
from harness.job.model.instruments import InstrumentSettings
from harness.job.model.job import Job

S = TypeVar("S", bound=Section)

_CHANGEABLE: dict[type[Section], tuple[str, ...]] = {
    InstrumentSettings: ("resource", "timeout", "serial_port"),
    BenchFile: ("visa_library",),
    RfPath: ("gain", "settling", "max_drive", "instructions"),
}
CHANGEABLE = tuple(name for names in _CHANGEABLE.values() for name in names)


class Difference(NamedTuple):
    """One key whose value differs between a run's saved job and a given one."""

    key: str  # such as bench.paths[0].gain
    old: Any
    new: Any
    place: Place  # of the new value
    is_allowed: bool


def _is_changeable(section: Section, name: str) -> bool:
    return any(isinstance(section, kind) and name in names for kind, names in _CHANGEABLE.items())


def _are_sections(value: object) -> bool:
    return isinstance(value, tuple) and any(isinstance(each, Section) for each in value)


def _content(value: object) -> object:
    """A file counts by its bytes, wherever it lies."""
    file = value.file if isinstance(value, DataFile | ReadingsFile | DescribedName) else value
    return file.data if isinstance(file, InputFile) else value


def differences(saved: Section, given: Section, prefix: str = "") -> Iterator[Difference]:
    """Of the values as they were read, so that layout, comments and spelling do not count."""
    for name in saved.key_names():
        key, old, new = prefix + name, getattr(saved, name), getattr(given, name)
        if isinstance(old, Section) and isinstance(new, Section):
            yield from differences(old, new, f"{key}.")
        elif _are_sections(old) and _are_sections(new) and len(old) == len(new):
            for index, (one, other) in enumerate(zip(old, new, strict=True)):
                yield from differences(one, other, f"{key}[{index}].")
        # A run keeps the library's figures that it began with.
        elif _content(old) != _content(new) and not is_left_to_the_library(given, name):
            yield Difference(key, old, new, given.place(name), _is_changeable(saved, name))


def with_changes(job: Job, changes: Iterable[tuple[str, object]]) -> Job:
    """A copy with these values, by their keys. The last one of a key wins."""
    return _copy(job, dict(changes), "")


def _copy(section: S, changes: Mapping[str, object], prefix: str) -> S:
    """Built from the fields alone: `model_copy` would carry over cached properties, which hold the old paths."""
    values = {}
    for name in section.key_names():
        key, value = prefix + name, getattr(section, name)
        if isinstance(value, Section):
            value = _copy(value, changes, f"{key}.")
        elif _are_sections(value):
            value = tuple(_copy(each, changes, f"{key}[{index}].") for index, each in enumerate(value))
        elif _is_changeable(section, name):
            value = changes.get(key, value)
        values[name] = value
    return type(section).model_construct(origin=section.origin, **values)
