"""A run's `understood/` folder: each data file as it was read. The run rests on these, and not on any later reader."""

import json
import re
from collections.abc import Iterator
from functools import partial
from pathlib import Path

from harness.archive import manifest
from harness.archive.commit import write_durably
from harness.archive.names import UNDERSTOOD
from harness.errors import InputError, reading, writing
from harness.formats.files import InputFile
from harness.formats.schema import DataRead, LegacyReaders, Reader, Section
from harness.job.data import networks, pad_table, stored_form, tables
from harness.job.load import Inputs
from harness.journal.events import Event, SittingBegun, of_kind
from harness.result.result_json import difference
from harness.system.file_retry import bytes_of
from harness.words import Words, words

# Stored files are named by these words.
ROLES: dict[Reader, str] = {
    tables.read_certificate: "certificate",
    tables.read_readings: "readings",
    tables.read_dut_reflection: "reflection",
    tables.read_source: "source",
    pad_table.read_pad: "pad",
    networks.read_two_port: "adapter",
}


def _name(reader: Reader, file: InputFile, *keys: Section) -> str:
    """One workbook may serve several times, by other keys. They count as they were typed."""
    typed = {key: value for each in keys for key, value in each.origin.items() if key != "file"}
    mark = f"-{manifest.digest(json.dumps(typed, sort_keys=True).encode())[:8]}" if typed else ""
    return f"{file.name}.{ROLES[reader]}{mark}.json"


def _named(inputs: Inputs) -> dict[str, DataRead]:
    return {_name(each.reader, each.file, *each.keys): each for each in inputs.data if each.reader in ROLES}


def hashes(events: list[Event]) -> dict[str, str] | None:
    """By the name of each stored file. None for a run of rules 1 or 2."""
    return next((each.understood for each in of_kind(events, SittingBegun) if each.understood is not None), None)


def certificates_in(sums: bytes) -> tuple[bytes, ...]:
    """The hashes of the understood certificates that a manifest lists."""
    return tuple(re.findall(rf"(?m)^(\w+)  {UNDERSTOOD}/.*\.certificate[-\w]*\.json$".encode(), sums))


def store(folder: Path, inputs: Inputs) -> dict[str, str]:
    """Returns the hashes, for the journal."""
    stored = {}
    for name, read in _named(inputs).items():
        data = stored_form.as_bytes(read.held)
        with writing(folder):
            write_durably(folder / UNDERSTOOD / name, data)
        stored[name] = manifest.digest(data)
    return stored


def _stored(folder: Path, name: str) -> bytes:
    with reading(folder):
        return bytes_of(folder / UNDERSTOOD / name)


def readers(folder: Path, events: list[Event]) -> LegacyReaders:
    """In place of today's readers: for the bytes that the run began with, these give what it understood."""
    inputs, stored = of_kind(events, SittingBegun)[0].inputs or {}, hashes(events) or {}

    def read(reader: Reader, file: InputFile, *keys: Section) -> object:
        name = _name(reader, file, *keys)
        if name in stored and inputs.get(file.name) == manifest.digest(file.data):
            return stored_form.from_bytes(file, _stored(folder, name))
        return reader(file, *keys)

    return {reader: partial(read, reader) for reader in ROLES} if stored else {}


def second_thoughts(folder: Path, inputs: Inputs, events: list[Event]) -> Iterator[Words]:
    """Where today's readers would refuse the run's files, or understand them otherwise."""
    stored = hashes(events) or {}
    for name, read in _named(inputs).items():
        if name not in stored:
            continue
        try:
            today = stored_form.as_bytes(read.reader(read.file, *read.keys))
        except InputError as error:
            fault = error.faults[0]
            yield words("bị từ chối, {at}: {why}", "refused, {at}: {why}", at=fault.place, why=fault.message)
        except Exception as error:  # not even a reader's own fault may cost a stored run
            yield words(
                "không đọc được {f} ({e})", "{f} cannot be read ({e})", f=read.file.name, e=type(error).__name__
            )
        else:
            if manifest.digest(today) != stored[name] and (place := _first_difference(_stored(folder, name), today)):
                yield words(
                    "{f} sẽ được hiểu khác đi, trước hết tại {at}",
                    "{f} would be understood otherwise, first at {at}",
                    f=read.file.name,
                    at=place,
                )


def _first_difference(then: bytes, today: bytes) -> str | None:
    """Another PC's arithmetic may differ in the last digit, which does not count."""
    return difference(stored_form.substance(then), stored_form.substance(today), ".")
