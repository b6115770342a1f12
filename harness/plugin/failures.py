"""A failed case reports its sentence, in place of pytest's view of the objects behind it."""

import ast
import linecache
import traceback
from collections.abc import Generator
from contextlib import suppress
from dataclasses import dataclass
from functools import cache
from typing import Any

import pytest

from harness.plugin.collection import CASE
from harness.words import Words
from harness.workspace import shipped


@dataclass
class _Sentences:
    """Not a `str`, which pytest would cut to the terminal's width in its short summary."""

    text: str

    def __str__(self) -> str:
        return self.text

    def toterminal(self, writer: Any) -> None:
        """Having this also lets it travel from an xdist worker."""
        writer.line(self.text)


@cache
def _shipped_tests() -> set[tuple[str, str]]:
    """By name, which the copies in older workspaces share. A lab's own test may bear our markers too."""
    return {
        (file.name, node.name)
        for file in shipped().glob("cases/*.py")
        for node in ast.parse(file.read_bytes()).body
        if isinstance(node, ast.FunctionDef)
    }


@cache
def _messages(file: str) -> list[tuple[range, ast.expr]]:
    """The message of each `assert`, with the lines that the statement spans."""
    nodes = ast.walk(ast.parse("".join(linecache.getlines(file))))
    return [
        (range(node.lineno, (node.end_lineno or node.lineno) + 1), node.msg)
        for node in nodes
        if isinstance(node, ast.Assert) and node.msg
    ]


def _message(error: AssertionError) -> object:
    """pytest keeps only a shortened repr of an assert's message, so it is worked out again in the test's frame."""
    frame, line = list(traceback.walk_tb(error.__traceback__))[-1]
    file = frame.f_code.co_filename
    with suppress(Exception):  # a case that a lab has edited may hold anything; pytest's report then stands
        message = next(message for lines, message in _messages(file) if line in lines)
        return eval(compile(ast.Expression(message), file, "eval"), frame.f_globals | frame.f_locals)
    return None


def _lines(item: pytest.Function, error: AssertionError) -> list[str]:
    if item.stash[CASE].marker == "verdict":  # its own message joins the languages
        calibration: Any = item.funcargs["calibration"]
        return [line for reason in calibration.result().reasons for line in (reason.vi, reason.en)]
    message = _message(error)
    if isinstance(message, Words):
        return [message.vi, message.en]
    return [message] if isinstance(message, str) else []


class Failures:
    """The hooks that word a failed case."""

    @pytest.hookimpl(wrapper=True)
    def pytest_runtest_makereport(
        self, item: pytest.Item, call: pytest.CallInfo[None]
    ) -> Generator[None, pytest.TestReport, pytest.TestReport]:
        report = yield
        error = call.excinfo.value if call.excinfo and call.when == "call" and report.failed else None
        if not isinstance(error, AssertionError) or not isinstance(item, pytest.Function) or CASE not in item.stash:
            return report
        if (item.path.name, item.originalname) in _shipped_tests() and (lines := _lines(item, error)):
            report.longrepr = _Sentences("\n".join(lines))  # type: ignore[assignment]  # pytest prints any object
        return report
