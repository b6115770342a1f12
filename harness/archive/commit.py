"""Changes several files of a run folder together, or not at all."""

import json
import os
import shutil
from collections.abc import Mapping
from contextlib import suppress
from pathlib import Path

from harness import interrupts
from harness.archive import manifest
from harness.errors import cannot_write

_PLAN = "plan.json"


def _staging(folder: Path) -> Path:
    """Beside the run, so that a crash leaves nothing in it, and on its disk, so that renames are atomic."""
    return folder.resolve().with_name(f".{folder.resolve().name}.staging")


def write_durably(path: Path, data: bytes) -> None:
    path.parent.mkdir(parents=True, exist_ok=True)
    with path.open("wb") as file:
        file.write(data)
        file.flush()
        os.fsync(file.fileno())


def commit(folder: Path, files: Mapping[str, bytes]) -> None:
    """Writes the files and seals the folder. The caller holds the folder's lock."""
    staging, target = _staging(folder), folder
    with interrupts.Shield():
        try:
            roll_back(folder)
            hashes = manifest.hashes_on_disk(folder) | {name: manifest.digest(data) for name, data in files.items()}
            files = {**files, manifest.NAME: manifest.as_bytes(hashes)}
            for name, data in files.items():
                target = folder / name
                write_durably(staging / "new" / name, data)
                if target.exists():
                    target.open("r+b").close()  # on Windows this fails while another program holds it
                    write_durably(staging / "old" / name, target.read_bytes())
            write_durably(staging / _PLAN, json.dumps(list(files)).encode())
            for name in files:
                target = folder / name
                target.parent.mkdir(exist_ok=True)
                (staging / "new" / name).replace(target)
            (staging / _PLAN).unlink()
        except OSError as error:
            raise cannot_write(error, target) from None
        finally:
            with suppress(OSError):
                roll_back(folder)


def roll_back(folder: Path) -> None:
    """Undoes a commit that did not finish, even if its process was killed."""
    staging = _staging(folder)
    try:
        names = json.loads((staging / _PLAN).read_bytes())
    except (FileNotFoundError, ValueError):  # no file was replaced, or all were
        names = []
    for name in names:
        old, target = staging / "old" / name, folder / name
        if not (staging / "new" / name).exists():
            if old.exists():
                write_durably(staging / "undo", old.read_bytes())  # keeps `old` in case this is cut short too
                (staging / "undo").replace(target)
            else:
                target.unlink(missing_ok=True)
        if target.parent != folder:
            with suppress(OSError):
                target.parent.rmdir()
    (staging / _PLAN).unlink(missing_ok=True)
    shutil.rmtree(staging, ignore_errors=True)
