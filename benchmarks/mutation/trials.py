"""Runs a group's tests on each mutant, in a fork of a process that has already imported and collected them."""

import gc
import importlib.util
import multiprocessing
import os
import signal
import sys
import time
from collections.abc import Callable, Iterator
from contextlib import contextmanager, suppress
from enum import Enum, auto
from pathlib import Path
from types import CodeType, FunctionType

import pytest

from benchmarks.mutation.mutants import Mutant

_OPTIONS = ["-x", "-m", "not thorough", "--assert=plain", "--tb=no", "-p", "no:cacheprovider", "--capture=sys"]
_SURVIVED = 86  # an exit code that no crash gives
_LEAST_LIMIT = 10.0  # s


class Outcome(Enum):
    """What the tests made of a mutant."""

    KILLED = auto()
    TIMED_OUT = auto()
    SURVIVED = auto()


def _pytest(tests: list[str], *plugins: object) -> int:
    """With the project imported anew. The libraries stay imported."""
    for name in [name for name in sys.modules if name.partition(".")[0] in ("harness", "tests", "conftest")]:
        del sys.modules[name]
    return pytest.main([*_OPTIONS, *tests], list(plugins))


def _forked(passes: Callable[[], bool], limit: float | None) -> Outcome:
    def work() -> None:
        os.setsid()
        with Path(os.devnull).open("w", encoding="utf-8") as nowhere:
            for output in (1, 2):
                os.dup2(nowhere.fileno(), output)
        os._exit(_SURVIVED if passes() else 1)

    child = multiprocessing.get_context("fork").Process(target=work)
    child.start()
    try:
        deadline = time.monotonic() + (limit or float("inf"))
        # join(limit) would also wait for a process that the tests have left behind.
        while child.is_alive() and time.monotonic() < deadline:
            time.sleep(0.005)
        return {None: Outcome.TIMED_OUT, _SURVIVED: Outcome.SURVIVED}.get(child.exitcode, Outcome.KILLED)
    finally:
        with suppress(ProcessLookupError):
            os.killpg(child.pid, signal.SIGKILL)  # the fork, and all that it started
        child.join()


@contextmanager
def _on_disk(mutant: Mutant) -> Iterator[None]:
    """For a new import, here or in a process that a test starts."""
    path = Path(mutant.file)
    original = path.read_bytes()

    def write(source: bytes) -> None:
        path.write_bytes(source)
        # Python would trust the old bytecode if the size and the second were the same.
        Path(importlib.util.cache_from_source(mutant.file)).unlink(missing_ok=True)

    write(mutant.source.encode())
    try:
        yield
    finally:
        write(original)


def _named(code: CodeType) -> Iterator[CodeType]:
    for inner in code.co_consts:
        if isinstance(inner, CodeType) and "<" not in inner.co_qualname:
            yield inner
            yield from _named(inner)


class Trials:
    """The pytest plugin that tries each mutant, where pytest would run the tests once."""

    def __init__(self, tests: list[str], mutants: list[Mutant], report: Callable[[Mutant, Outcome], None]) -> None:
        self._tests, self._mutants, self._report = tests, mutants, report
        self._items: list[pytest.Item] = []
        self._functions: dict[str, list[FunctionType]] = {}
        self._running = multiprocessing.RawValue("i", 0)  # the fork says which test it has come to

    def run(self) -> bool:
        """False if the tests fail with no mutant."""
        return _pytest([*self._tests, "-qq", "--no-summary"], self) == pytest.ExitCode.OK

    def pytest_runtestloop(self, session: pytest.Session) -> bool:
        self._items = list(session.items)
        gc.unfreeze()  # tests/conftest.py freezes all objects, and get_objects leaves frozen ones out
        functions = [each for each in gc.get_objects() if type(each) is FunctionType]
        for file in {mutant.file for mutant in self._mutants}:
            path = str(Path(file).resolve())
            self._functions[file] = [each for each in functions if each.__code__.co_filename == path]
        gc.freeze()  # or a fork's first collection would copy every page
        started = time.monotonic()
        if any(_forked(way, None) is not Outcome.SURVIVED for way in (self._collected_pass, self._imported_anew_pass)):
            raise session.Failed
        limit = _LEAST_LIMIT + 2 * (time.monotonic() - started)
        for mutant in self._mutants:
            self._report(mutant, self._try(mutant, limit))
        return True

    def _try(self, mutant: Mutant, limit: float) -> Outcome:
        swaps = self._swaps(mutant)

        def passes() -> bool:
            for function, code in swaps:
                function.__code__ = code
            return self._collected_pass() if swaps else self._imported_anew_pass()

        with _on_disk(mutant):
            outcome = _forked(passes, limit)
        if swaps and outcome is Outcome.KILLED:  # that test is the likeliest to kill the next mutant too
            self._items.insert(0, self._items.pop(self._running.value))
        return outcome

    def _swaps(self, mutant: Mutant) -> list[tuple[FunctionType, CodeType]]:
        """New code for each function of the file. Empty if only a new import can bring the change in."""
        path = Path(mutant.file).resolve()
        old, new = (_named(compile(each, path, "exec")) for each in (path.read_bytes(), mutant.source))
        by_line = {(was.co_qualname, was.co_firstlineno): now for was, now in zip(old, new, strict=False)}
        swaps = [
            (function, code)
            for function in self._functions[mutant.file]
            if (code := by_line.get((function.__code__.co_qualname, function.__code__.co_firstlineno)))
        ]
        fits = all(function.__code__.co_freevars == code.co_freevars for function, code in swaps)
        return swaps if fits and not mutant.at_import else []

    def _collected_pass(self) -> bool:
        for place, (item, following) in enumerate(zip(self._items, [*self._items[1:], None], strict=True)):
            self._running.value = place
            item.config.hook.pytest_runtest_protocol(item=item, nextitem=following)
            if item.session.testsfailed:
                return False
        return True

    def _imported_anew_pass(self) -> bool:
        return _pytest(self._tests) == pytest.ExitCode.OK
