"""Finding by a few words, typed in any order, with or without accents."""

from functools import lru_cache

from harness.words import name_key, unaccented


@lru_cache(maxsize=2**16)
def _key(text: str) -> str:
    return name_key(text if text.isascii() else unaccented(text))


def matches(wanted: str, *fields: str) -> bool:
    """Whether each word of `wanted` is part of one of the fields."""
    return all(any(_key(word) in _key(field) for field in fields) for word in wanted.split())
