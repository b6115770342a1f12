"""Parametrises the cases from the jobs, and puts them in the procedure's order."""

import gc
import inspect
import re
from collections.abc import Generator
from typing import Any, NamedTuple

import pytest

from harness.bench.station.addresses import real_addresses
from harness.job.model.plan import Plan
from harness.plugin.jobs import Jobs
from harness.result.selection import MARKERS, Key
from harness.words import hertz, slug, watts


class Case(NamedTuple):
    """One test of the procedure, and the job that it belongs to."""

    job: int  # its index
    marker: str  # empty for a lab's own test that has none of ours
    key: Key


CASE = pytest.StashKey[Case]()
_JOB = "job_index"


def _values(name: str | None, plan: Plan) -> list[tuple[tuple[object, ...], list[str]]]:
    """A test's arguments, each with the parts of its id."""
    if name == "point":
        return [((point,), [slug(hertz(point.frequency)), slug(watts(point.level))]) for point in plan.points]
    if name == "frequency":
        return [((frequency,), [slug(hertz(frequency))]) for frequency in plan.frequencies]
    return [((), [])]


def _rank(marker: str) -> float:
    """A lab's own unmarked tests run just before the verdict."""
    return MARKERS.index(marker) if marker else len(MARKERS) - 1.5


class Collection:
    """The hooks that parametrise and order the cases."""

    def __init__(self, jobs: Jobs) -> None:
        self._jobs = jobs
        self._collected: dict[pytest.Item, int] = {}

    @pytest.hookimpl(tryfirst=True)
    def pytest_pycollect_makeitem(self, name: str, obj: object) -> list[pytest.Item] | None:
        """The cross-check is not even collected unless it is asked for, so a plain run skips nothing."""
        marks = getattr(obj, "pytestmark", []) if inspect.isfunction(obj) else []
        unwanted = not self._jobs.cross_check_asked and any(mark.name == "cross_check" for mark in marks)
        return [] if unwanted else None

    def pytest_generate_tests(self, metafunc: pytest.Metafunc) -> None:
        if "calibration" not in metafunc.fixturenames:
            return
        name = next((each for each in ("point", "frequency") if each in metafunc.fixturenames), None)
        several = len(self._jobs.starts) > 1
        names: list[str] = [name] if name else []
        rows: list[tuple[object, ...]] = []
        ids: list[str] = []
        for index, start in enumerate(self._jobs.starts):
            for value, parts in _values(name, start.inputs.job.plan):
                rows.append((index, *value) if several else value)
                ids.append("-".join([self._jobs.labels[index], *parts] if several else parts))
        if several:
            metafunc.fixturenames.append(_JOB)
            names.insert(0, _JOB)
        if names:
            metafunc.parametrize(names, rows, ids=ids)

    @pytest.hookimpl(wrapper=True)
    def pytest_collection_modifyitems(self, items: list[pytest.Item]) -> Generator[None]:
        self._collected = {item: place for place, item in enumerate(items)}
        for item in items:
            if "calibration" in getattr(item, "fixturenames", ()):
                params = getattr(getattr(item, "callspec", None), "params", {})
                key = params.get("point") or ((params["frequency"],) if "frequency" in params else ())
                marker = next((mark.name for mark in item.iter_markers() if mark.name in MARKERS), "")
                item.stash[CASE] = Case(params.get(_JOB, 0), marker, key)
        yield

    def _order(self, item: pytest.Item) -> tuple[int, float, str, int]:
        place = self._collected.get(item, len(self._collected))
        if case := item.stash.get(CASE, None):
            return case.job, _rank(case.marker), str(item.path), place  # --lf collects the files out of order
        return -1, 0, "", place

    @pytest.hookimpl(wrapper=True, tryfirst=True)
    def pytest_collection_finish(self, session: pytest.Session) -> Generator[None]:
        """After --ff, --nf and any other plugin have shuffled the tests, and before an xdist worker lists them."""
        session.items.sort(key=self._order)
        gc.freeze()  # the jobs and the tests last to the end; walking them again costs a tenth of a large run
        yield

    @pytest.hookimpl(optionalhook=True, tryfirst=True)
    def pytest_xdist_make_scheduler(self, config: pytest.Config, log: Any) -> Any:
        from xdist.scheduler import LoadScopeScheduling

        config.option.maxworkerrestart = "0"  # a new worker would take up a job in its middle
        scheduler = LoadScopeScheduling(config, log)
        groups, cases = self._groups(), self._jobs.cases.name

        def scope(nodeid: str) -> str:
            path, _, test = nodeid.partition("::")
            if "/" in path and cases not in path.split("/"):
                return path
            label = re.search(r"\[job(\d+)_", test)
            return f"job {groups[int(label[1]) - 1] if label else 0}"

        scheduler._split_scope = scope
        return scheduler

    def _groups(self) -> list[int]:
        """Each job stays on one worker. Jobs that share an instrument go to the same one, and so take turns."""
        addresses = [real_addresses(start.inputs.job) for start in self._jobs.starts]
        groups = list(range(len(addresses)))
        for later in range(len(addresses)):
            for earlier in range(later):
                if addresses[later] & addresses[earlier]:
                    groups = [groups[earlier] if group == groups[later] else group for group in groups]
        return groups
