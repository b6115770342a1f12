"""SHA256SUMS: the hash of every file in a run folder, in the form that `sha256sum -c` reads."""

import hashlib
from collections.abc import Mapping
from pathlib import Path

NAME = "SHA256SUMS"

# What file managers and office programs leave beside a file that was only looked at.
_LITTER = ("thumbs.db", "desktop.ini", ".ds_store")
_LITTER_PREFIXES = ("~$", ".~lock.", "._")


def digest(data: bytes) -> str:
    return hashlib.sha256(data).hexdigest()


def hashes_on_disk(folder: Path) -> dict[str, str]:
    hashes = {}
    for path in folder.rglob("*"):
        litter = path.name.lower() in _LITTER or path.name.startswith(_LITTER_PREFIXES)
        if path.is_file() and not litter and (name := path.relative_to(folder).as_posix()) != NAME:
            with path.open("rb") as file:
                hashes[name] = hashlib.file_digest(file, "sha256").hexdigest()
    return hashes


def as_bytes(hashes: Mapping[str, str]) -> bytes:
    """The last line is the hash of those above it, so that a change to this file shows too."""
    body = "".join(f"{hashes[name]}  {name}\n" for name in sorted(hashes)).encode("utf-8", "replace")
    return body + f"# {digest(body)}\n".encode()


def parse(data: bytes) -> dict[str, str] | None:
    """None if the manifest was itself changed."""
    lines = data.decode("utf-8", "replace").split("\n")[:-2]
    hashes = {line[66:]: line[:64] for line in lines}
    return hashes if as_bytes(hashes) == data else None
