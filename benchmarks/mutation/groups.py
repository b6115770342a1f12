"""What is mutated, and which tests must notice."""

from typing import NamedTuple


class Group(NamedTuple):
    """Code that decides one thing, and the quick tests of it."""

    sources: list[str]  # a file, or FILE::NAME for one function or class in it
    tests: list[str]  # as pytest takes them; those marked `thorough` are left out


GROUPS = {
    "clauses": Group(["harness/result/clauses.py"], ["tests/result/test_clauses.py"]),
}
