"""A page that a command leaves beside the runs."""

import os
import tempfile
from contextlib import suppress
from pathlib import Path

from harness.archive import names
from harness.errors import Place, bad_input, writing
from harness.system.file_retry import retry_if_held


def _save(page: str, path: Path) -> Path:
    unfinished = path.with_name(f".{path.name}.{os.urandom(4).hex()}")  # another PC may be writing the same page
    try:
        unfinished.write_text(page, encoding="utf-8")
        retry_if_held(lambda: unfinished.replace(path))
    finally:
        with suppress(OSError):
            unfinished.unlink()
    return path


def save_page(page: str, path: Path) -> Path:
    """Returns where it was saved, which for an archive on read-only media is a temporary folder."""
    try:
        return _save(page, path)
    except OSError:
        with writing(path):
            return _save(page, Path(tempfile.mkdtemp(prefix="dlvn355-"), path.name))


def require_outside_runs(out: Path) -> None:
    if any((parent / names.JOURNAL).exists() for parent in out.resolve().parents):
        raise bad_input(
            Place(str(out)),
            "Thư mục của lần chạy đã được niêm phong. Hãy lưu ra ngoài thư mục đó.",
            "A run's folder is sealed. Save this outside it.",
        )
