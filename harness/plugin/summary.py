"""The terminal's last lines: each job's verdict, its worst U and its record."""

from collections.abc import Generator
from typing import Any, TypedDict

import pytest

from harness.archive import names
from harness.bench.protection.rf_marker import RF_NOT_CONFIRMED
from harness.bench.session import RF_IS_OFF, RfState
from harness.calibration.sitting import Sitting
from harness.documents import wording
from harness.job.data.files import point_name
from harness.job.model.job import Job
from harness.metrology.verdict import Verdict
from harness.result.printed import in_percent, uncertainty_in_decibels
from harness.result.result import Result
from harness.system.console import quoted
from harness.words import Words


class Outcome(TypedDict):
    """Plain types only, as it travels from an xdist worker."""

    job: int
    lines: list[str]
    coloured: list[str]  # some of those lines
    verdict: str
    exit_code: int


def outcome(
    index: int, job: Job, sitting: Sitting | None, result: Result | None, stops: list[Words], exit_code: int
) -> Outcome:
    """There is no sitting if its locks or its folder were refused, and no result if it could not be sealed."""
    folder = sitting.folder if sitting else None
    rf = sitting.session.rf if sitting else RfState.UNUSED
    lines = [f"{job.record.number}: {job.dut.model}, {job.dut.serial}"]
    notes = list(dict.fromkeys(stops)) + (result.reasons if result else [])
    lines += [f"  {line}" for note in notes for line in (note.vi, note.en)]
    if rf is RfState.MAY_BE_ON:
        lines += [RF_NOT_CONFIRMED.vi, RF_NOT_CONFIRMED.en]
    elif stops and rf is RfState.OFF:
        lines.append(f"  {RF_IS_OFF}")
    if result and result.simulated:
        lines.append(f"  {wording.SIMULATED}")
    if folder and not (result and result.is_final):
        lines.append(f"  Tiếp tục / Resume: pytest cases/ --resume {quoted(folder)}")
    verdict = result.verdict if result else Verdict.INCOMPLETE
    lines.append(f"  Kết luận / Verdict: {wording.VERDICTS[verdict]}")
    coloured = [lines[-1], RF_NOT_CONFIRMED.vi, RF_NOT_CONFIRMED.en]
    if result and (worst := result.worst):
        factor = result.figures.cal_factors[worst]
        size = f"{uncertainty_in_decibels(job, worst, factor)} dB ({in_percent(job, worst, factor)[1]} %)"
        path = f" ({job.path_of[worst].name})" if job.bench.is_recabled else ""
        lines.append(f"  U lớn nhất / Worst U: {size}, {point_name(worst)}{path}")
    if result and folder:
        lines.append(f"  Biên bản / Record: {folder / names.RECORD}")
    if rf is RfState.MAY_BE_ON:
        exit_code = exit_code or pytest.ExitCode.INTERRUPTED
    return {"job": index, "lines": lines, "coloured": coloured, "verdict": verdict.value, "exit_code": int(exit_code)}


class Summary:
    """The hooks that print each job's outcome."""

    def __init__(self, config: pytest.Config) -> None:
        self._config = config
        self._outcomes: list[Outcome] = []
        if hasattr(config, "workeroutput"):
            config.workeroutput["dlvn355"] = self._outcomes

    def add(self, outcome: Outcome) -> None:
        self._outcomes.append(outcome)

    @pytest.hookimpl(optionalhook=True)
    def pytest_testnodedown(self, node: Any) -> None:
        self._outcomes += getattr(node, "workeroutput", {}).pop("dlvn355", [])

    @pytest.hookimpl(wrapper=True, tryfirst=True)
    def pytest_sessionfinish(self, session: pytest.Session) -> Generator[None]:
        codes = [outcome["exit_code"] for outcome in self._outcomes]
        if any(codes) and not hasattr(self._config, "workeroutput"):
            session.exitstatus = max(codes)
        yield  # pytest's own last line comes first
        terminal = self._config.pluginmanager.getplugin("terminalreporter")
        if terminal and not hasattr(self._config, "workeroutput"):
            for outcome in sorted(self._outcomes, key=lambda outcome: outcome["job"]):
                colour = {"pass": "green", "incomplete": "yellow"}.get(outcome["verdict"], "red")
                terminal.write_line("")
                for line in outcome["lines"]:
                    terminal.write_line(line, **{colour: line in outcome["coloured"]})
