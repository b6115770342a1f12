"""SHA256SUMS: the hash of every file in a run folder, in the form that `sha256sum -c` reads."""

import hashlib
from collections.abc import Iterator, Mapping
from functools import partial
from pathlib import Path

from harness.archive import names
from harness.system.file_retry import retry_if_held

NAME = "SHA256SUMS"

# What file managers and office programs leave beside a file that was only looked at.
_IGNORED_FILES = ("thumbs.db", "desktop.ini", ".ds_store")
_IGNORED_PREFIXES = ("~$", ".~lock.", "._")
AT_A_DRIVES_ROOT = ("System Volume Information", "$RECYCLE.BIN", "lost+found")
_OUTSIDE_THE_SEAL = (NAME, names.SET_ASIDE, names.STAGING, names.LOCK, names.NUMBERS_LOCK, *AT_A_DRIVES_ROOT)


def digest(data: bytes) -> str:
    return hashlib.sha256(data).hexdigest()


def _digest_of(path: Path) -> str:
    with path.open("rb") as file:
        return hashlib.file_digest(file, "sha256").hexdigest()


def _is_link(folder: Path) -> bool:
    """A link or a junction. What lies behind it is not the run's."""
    return folder.resolve().parent != folder.parent.resolve() or folder.is_symlink()


def _hashes_under(path: Path, name: str) -> Iterator[tuple[str, str]]:
    if path.name.lower() in _IGNORED_FILES or path.name.startswith(_IGNORED_PREFIXES):
        return
    if path.is_file():
        yield name, retry_if_held(partial(_digest_of, path))
    elif path.is_dir() and _is_link(path):
        yield name, digest(b"link")
    elif path.is_dir():
        for child in path.iterdir():
            yield from _hashes_under(child, f"{name}/{child.name}")


def hashes_on_disk(folder: Path) -> dict[str, str]:
    tops = [top for top in folder.iterdir() if top.name not in _OUTSIDE_THE_SEAL]
    return dict(pair for top in tops for pair in _hashes_under(top, top.name))


def as_bytes(hashes: Mapping[str, str]) -> bytes:
    """The last line is the hash of those above it, so that a change to this file shows too."""
    body = "".join(f"{hashes[name]}  {name}\n" for name in sorted(hashes)).encode("utf-8", "replace")
    return body + f"# {digest(body)}\n".encode()


def parse(data: bytes) -> dict[str, str] | None:
    """None if the manifest was itself changed."""
    lines = data.decode("utf-8", "replace").split("\n")[:-2]
    hashes = {line[66:]: line[:64] for line in lines}
    return hashes if as_bytes(hashes) == data else None
