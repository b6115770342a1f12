"""This PC's copy of what the runs of one reports folder say. Whatever goes wrong with it costs only time."""

import hashlib
import os
import sqlite3
import zlib
from collections.abc import Iterable, Iterator, Mapping
from contextlib import closing, contextmanager, suppress
from pathlib import Path

PLACE = "DLVN355_CACHE"
_WAIT = 0.5  # s, for another process


def _folder() -> Path:
    if named := os.environ.get(PLACE):
        return Path(named)
    from platformdirs import user_cache_path

    return user_cache_path("dlvn355", appauthor=False)


def _is_damage(error: Exception) -> bool:
    passing = (sqlite3.SQLITE_BUSY, sqlite3.SQLITE_LOCKED, sqlite3.SQLITE_FULL)
    return getattr(error, "sqlite_errorcode", 0) & 0xFF not in passing


class IndexCache:
    """Rows of bytes by a run's name. Each has a checksum, as SQLite does not notice a changed value."""

    def __init__(self, reports: Path, layout: str) -> None:
        key = hashlib.sha256(os.fsencode(f"{layout} {reports.resolve()}")).hexdigest()[:24]
        self._path = _folder() / f"runs-{key}.sqlite"

    @contextmanager
    def _forgiving(self) -> Iterator[None]:
        """A damaged file is deleted, and the next update makes a new one."""
        with suppress(OSError):
            try:
                yield
            except (sqlite3.Error, ValueError, TypeError, MemoryError) as error:
                if _is_damage(error):
                    self._path.unlink()

    @contextmanager
    def _opened(self) -> Iterator[sqlite3.Connection]:
        with closing(sqlite3.connect(self._path, timeout=_WAIT)) as database, database:
            database.execute("PRAGMA synchronous = OFF")
            database.execute("CREATE TABLE IF NOT EXISTS runs (name BLOB PRIMARY KEY, row BLOB, checksum INTEGER)")
            yield database

    def rows(self) -> dict[str, bytes]:
        rows = {}
        with self._forgiving():
            if self._path.is_file():
                with self._opened() as database:
                    for name, row, checksum in database.execute("SELECT name, row, checksum FROM runs"):
                        if zlib.crc32(row, zlib.crc32(name)) == checksum:
                            rows[name.decode("utf-8", "surrogatepass")] = row
        return rows

    def update(self, rows: Mapping[str, bytes], gone: Iterable[str] = ()) -> None:
        new = [(key := _key(name), row, zlib.crc32(row, zlib.crc32(key))) for name, row in rows.items()]
        old = [(_key(name),) for name in gone]
        if new or old:
            with self._forgiving():
                self._path.parent.mkdir(mode=0o700, parents=True, exist_ok=True)
                with self._opened() as database:
                    database.executemany("DELETE FROM runs WHERE name = ?", old)
                    database.executemany("INSERT OR REPLACE INTO runs VALUES (?, ?, ?)", new)


def _key(name: str) -> bytes:
    return name.encode("utf-8", "surrogatepass")
