"""Saves a filled form, and destroys nothing that someone wrote."""

import hashlib
import io
import os
import zipfile
import zlib
from contextlib import suppress
from itertools import count
from pathlib import Path

from lxml import etree

from harness.errors import Place, bad_input, writing
from harness.system.file_retry import bytes_of, retry_if_held

_STAMP_BYTES = 2 + len("dlvn355 ") + 64


def _stamped(document: bytes) -> bytes:
    """A zip file ends in the length of its comment. Ours is the hash of all before it, which any edit spoils."""
    comment = b"dlvn355 " + hashlib.sha256(document[:-2]).hexdigest().encode()
    return document[:-2] + len(comment).to_bytes(2, "little") + comment


def _is_untouched_fill(data: bytes) -> bool:
    return data == _stamped(data[:-_STAMP_BYTES] + b"\0\0")


def _properties(document: bytes) -> list[str] | None:
    """Who saved it last, and when."""
    try:
        with zipfile.ZipFile(io.BytesIO(document)) as zipped:
            if "docProps/core.xml" not in zipped.namelist():
                return []
            with zipped.open("docProps/core.xml") as file:
                root = etree.fromstring(file.read(1 << 20), etree.XMLParser(resolve_entities=False))
            return [each.text.strip() for each in root if each.text]
    except (zipfile.BadZipFile, zlib.error, etree.LxmlError, RuntimeError, EOFError):
        return None


def _write(data: bytes, path: Path) -> None:
    with path.open("xb") as file:
        file.write(data)
        file.flush()
        os.fsync(file.fileno())


def save(document: bytes, out: Path, form: bytes, replace: bool) -> Path | None:
    """Returns where the earlier file is kept, if it may hold someone's work."""
    with writing(out):
        target, kept = out.resolve(), None
        earlier = bytes_of(target) if target.exists() else b""
        if earlier and not _is_untouched_fill(earlier):
            # Older releases stamped nothing. Their fills have the form's properties, which Word changes as it saves.
            if not replace and _properties(earlier) != _properties(form):
                raise bad_input(
                    Place(str(out)),
                    "Tệp này đã có, và có người đã viết hoặc sửa nó. Hãy chọn tên khác, hoặc thêm --replace.",
                    "This file exists, and someone wrote or edited it. Choose another name, or add --replace.",
                )
            names = (target.with_name(f"{target.stem}.old-{n}{target.suffix}") for n in count(1))
            kept = next(each for each in names if not os.path.lexists(each))
        unfinished = target.with_name(f".dlvn355-{os.urandom(4).hex()}")
        try:
            _write(_stamped(document), unfinished)
            if kept:
                _write(earlier, kept)
            retry_if_held(lambda: unfinished.replace(target))
        except OSError as error:
            if kept and not isinstance(error, FileExistsError):
                kept.unlink(missing_ok=True)
            raise
        finally:
            with suppress(OSError):
                unfinished.unlink()
    return kept
