"""Opens a job before its first test, and closes it after its last, or at whatever ends the session."""

from collections.abc import Generator
from contextlib import ExitStack
from dataclasses import dataclass
from functools import cached_property

import pytest

from harness import interrupts
from harness.calibration.sitting import Calibration
from harness.documents.record import plain_page
from harness.errors import BenchFault, Refusal, WrongSetup
from harness.journal.events import OwnTestRun
from harness.operator.terminal import Terminal
from harness.plugin.collection import CASE, Case
from harness.plugin.desk import open_terminal
from harness.plugin.jobs import Jobs
from harness.plugin.record import RecordPage
from harness.plugin.summary import Summary, outcome
from harness.result.clauses import NUMBERS
from harness.result.selection import GATES, MARKERS, Selection
from harness.words import Words, words
from harness.workspace import changed_cases

_INTERRUPTED = Words("Lần chạy bị ngắt.", "The run was interrupted.")


@dataclass
class _Sitting:
    job: int
    calibration: Calibration
    begun: bool = False
    page: RecordPage | None = None
    stop: Words | None = None  # once set, the job's other tests are skipped
    exit_code: int = 0
    failed_clause: str | None = None


def _ends_its_job(item: pytest.Item, nextitem: pytest.Item | None) -> bool:
    case, following = item.stash.get(CASE, None), nextitem.stash.get(CASE, None) if nextitem else None
    return case is not None and (following is None or following.job != case.job)


class Running:
    def __init__(self, config: pytest.Config, jobs: Jobs, summary: Summary) -> None:
        self._config = config
        self._jobs = jobs
        self._summary = summary
        self._sitting: _Sitting | None = None
        self._resources = ExitStack()
        self._deselected: set[Case] = set()

    @property
    def in_hand(self) -> Calibration:
        assert self._sitting
        return self._sitting.calibration

    @cached_property
    def _terminal(self) -> Terminal:
        self._resources.enter_context(interrupts.handled())
        return open_terminal(self._config, self._resources)

    def pytest_deselected(self, items: list[pytest.Item]) -> None:
        self._deselected |= {item.stash[CASE] for item in items if CASE in item.stash}

    def _selection(self, session: pytest.Session, job: int) -> Selection:
        cases = (item.stash[CASE] for item in session.items if CASE in item.stash)
        selection = Selection.of((case.marker, case.key) for case in cases if case.job == job and case.marker)
        for case in self._deselected:
            if case.job == job and case.marker in GATES:  # a clause with a test left out is run, but is not whole
                selection.keys.get(case.marker, set()).clear()
        return selection

    @pytest.hookimpl(wrapper=True, tryfirst=True)
    def pytest_runtest_protocol(
        self, item: pytest.Item, nextitem: pytest.Item | None
    ) -> Generator[None, object, object]:
        if not (case := item.stash.get(CASE, None)) or self._config.option.setupplan:
            return (yield)
        if self._sitting is None:
            selection = self._selection(item.session, case.job)
            self._sitting = _Sitting(case.job, Calibration(self._jobs.starts[case.job], selection, self._terminal))
        try:
            done = yield
        except BaseException:
            self._close(interrupted=True)
            raise
        if _ends_its_job(item, nextitem):
            self._close()
        return done

    @pytest.hookimpl(specname="pytest_runtest_protocol", tryfirst=True)
    def pytest_end_fixtures_with_their_job(self, item: pytest.Item, nextitem: pytest.Item | None) -> object:
        """With no next test, pytest ends the session's fixtures, so the next job gets its own."""
        if nextitem and _ends_its_job(item, nextitem):
            return item.ihook.pytest_runtest_protocol(item=item, nextitem=None)
        return None

    @pytest.hookimpl(tryfirst=True)
    def pytest_runtest_setup(self, item: pytest.Item) -> None:
        if not (sitting := self._sitting):
            return
        interrupts.check()
        if not sitting.begun:
            self._begin(sitting, item.session)
        if sitting.stop:
            pytest.skip("the run has stopped")
        marker, failed = item.stash[CASE].marker, sitting.failed_clause
        if failed and marker != "verdict" and (not marker or MARKERS.index(marker) > MARKERS.index(failed)):
            pytest.skip(f"clause {NUMBERS[failed]} is not met")

    def _begin(self, sitting: _Sitting, session: pytest.Session) -> None:
        sitting.begun = True
        calibration = sitting.calibration
        try:
            calibration.begin(self._jobs.reports, changed_cases(self._jobs.workspace))
        finally:
            if calibration.folder:
                sitting.page = RecordPage(session, calibration.folder)
        sitting.failed_clause = calibration.failed_clause()

    @pytest.hookimpl(wrapper=True)
    def pytest_runtest_makereport(
        self, item: pytest.Item, call: pytest.CallInfo[None]
    ) -> Generator[None, pytest.TestReport, pytest.TestReport]:
        sitting, error = self._sitting, call.excinfo.value if call.excinfo else None
        judged = error is None or isinstance(error, AssertionError | pytest.skip.Exception | pytest.fail.Exception)
        if sitting and not judged:
            sitting.calibration.make_safe()  # before pytest spends time on the traceback
            self._stop(sitting, error)
        report = yield
        if isinstance(error, Refusal):
            report.longrepr = str(error)
        elif sitting and isinstance(report.longrepr, tuple):  # a skip: name the case, not a path of this PC
            report.longrepr = (item.location[0], (item.location[1] or 0) + 1, report.longrepr[2])
        if sitting and not sitting.stop and (report.failed or (report.when == "call" and report.passed)):
            self._after_test(sitting, item, report.passed)
        return report

    def _after_test(self, sitting: _Sitting, item: pytest.Item, passed: bool) -> None:
        if (marker := item.stash[CASE].marker) in GATES:
            sitting.failed_clause = sitting.calibration.failed_clause()
        elif not marker:
            try:
                sitting.calibration.journal.note(OwnTestRun(test=f"{item.path.name}::{item.name}", passed=passed))
            except BenchFault as fault:
                self._stop(sitting, fault)

    @staticmethod
    def _stop(sitting: _Sitting, error: BaseException | None) -> None:
        """A fault of the bench is an interruption. One of the job or its set-up is bad input."""
        if isinstance(error, Refusal):
            sitting.stop = error.words
            passing = isinstance(error, BenchFault) and not isinstance(error, WrongSetup) and sitting.calibration.folder
            sitting.exit_code = pytest.ExitCode.INTERRUPTED if passing else pytest.ExitCode.USAGE_ERROR
        else:
            sitting.stop = words("Lỗi phần mềm: {e}", "Software error: {e}", e=repr(error))
            sitting.exit_code = pytest.ExitCode.INTERRUPTED

    @pytest.hookimpl(tryfirst=True)
    def pytest_runtest_logreport(self, report: pytest.TestReport) -> None:
        if self._sitting and self._sitting.page:
            self._sitting.page.add(report)

    def _close(self, *, interrupted: bool = False) -> None:
        with interrupts.Shield():
            sitting, self._sitting = self._sitting, None
            if sitting is None:
                return
            calibration = sitting.calibration
            stops = [sitting.stop or _INTERRUPTED] if sitting.stop or interrupted else []
            try:
                calibration.finish(stops[0] if stops else None, sitting.page or plain_page)
            except BenchFault as error:
                stops.append(error.words)
                sitting.exit_code = sitting.exit_code or pytest.ExitCode.INTERRUPTED
            self._summary.add(outcome(sitting.job, calibration, stops, sitting.exit_code))

    @pytest.hookimpl(wrapper=True, tryfirst=True)
    def pytest_runtestloop(self) -> Generator[None, object, object]:
        try:
            return (yield)
        finally:
            self._close(interrupted=True)  # -x, or a signal between two tests

    def pytest_unconfigure(self) -> None:
        self._resources.close()
