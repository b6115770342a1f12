"""The result of a run: a pure function of its saved inputs and its journal."""

import datetime
from functools import cached_property
from operator import attrgetter

from harness.job.data.files import Point
from harness.job.model.administrative import FIELDS
from harness.job.model.job import Job
from harness.journal.events import (
    Amended,
    Concluded,
    CrossChecked,
    Event,
    InstrumentMet,
    Issued,
    Reviewed,
    fingerprint,
    grouped,
    last_of,
    of_kind,
)
from harness.limits import EXPANDED_UNCERTAINTY
from harness.metrology.verdict import Verdict, decide, due_date
from harness.result.clauses import (
    NUMBERS,
    StandardInUse,
    days_of_work,
    failed_own_tests,
    findings,
    last_measurement,
    standards_in_use,
)
from harness.result.fault import benchs_fault
from harness.result.figures import Figures
from harness.result.levels import LevelChange, level_changes, levels_disagree
from harness.result.remarks import Remark, remarks
from harness.result.remarks.points import implausible_factors
from harness.result.rules import Rules, rules_of
from harness.words import Words, hertz, watts, words

_LAB_CLAUSES = ("standards", "conditions", "preparation")


_UNOPENED = Words(
    "Có số đọc được lấy trước khi ghi điều kiện môi trường và thời gian cấp điện của phiên đo; --resume sẽ đo lại.",
    "Some readings were taken before their sitting's conditions and warm-up; --resume measures them again.",
)
DRIFTED = Words(
    "Nguồn trôi quá nhiều trong một lần nối, nên lần nối đó phải đo lại.",
    "The source drifted too far during a connection, so that one must be measured again.",
)


class Result:
    """A run's figures, clauses, remarks and verdict."""

    def __init__(
        self, job: Job, events: list[Event], figures: Figures | None = None, rules: Rules | None = None
    ) -> None:
        """`figures` may be passed on while nothing new has been measured. The rules are the run's own by default."""
        self.rules = rules or rules_of(events)
        self.job = job
        self.events = list(events)
        self.figures = figures or Figures(job, events, self.rules)
        self.findings = findings(job, events)
        self.days = days_of_work(job, events)
        self.unopened = bool(self.rules.unopened_work(events))
        factors = self.figures.cal_factors
        self.too_uncertain = [p for p in factors if factors[p].expanded_uncertainty_db not in EXPANDED_UNCERTAINTY]
        self.benchs_fault = benchs_fault(self.figures, self.too_uncertain)
        conclusion = last_of(events, Concluded)
        self.concluded = conclusion is not None and conclusion.n > last_measurement(events)
        self.failed_own_tests = failed_own_tests(events)
        breached = {marker for marker, finding in self.findings.items() if finding.breaches}
        self.is_final = bool(breached) or not self.missing
        self.verdict = decide(
            lab_at_fault=bool(self.benchs_fault) or not breached.isdisjoint(_LAB_CLAUSES),
            dut_at_fault=bool(breached or (self.too_uncertain and not self.unopened)),
            complete=not self.missing,
        )

    @cached_property
    def missing(self) -> list[str]:
        """The clauses that lack a result, judged against the plan and not against what pytest selected."""
        plan, figures = self.job.plan, self.figures
        selected = figures.selection.keys
        lacking = [NUMBERS[m] for m, finding in self.findings.items() if finding.met is None or not selected.get(m)]
        if self.unopened and "5" not in lacking:
            lacking.append("5")
        if len(figures.swr) < len(plan.frequencies):
            lacking.append("7.3.1")
        for marker, clause in (("cal_factor", "7.3.2"), ("uncertainty", "8")):
            judged = selected.get(marker, set()) & figures.cal_factors.keys()
            if len(judged) < len(plan.points):
                lacking.append(clause)
        if self.failed_own_tests or not self.concluded:
            lacking.append("9")
        return lacking

    @property
    def date(self) -> datetime.date:
        return self.days[-1]

    @property
    def due(self) -> datetime.date | None:
        return due_date(self.date) if self.verdict is Verdict.PASS else None

    @cached_property
    def standards(self) -> list[StandardInUse]:
        return standards_in_use(self.job, self.events)

    @cached_property
    def levels(self) -> list[LevelChange]:
        """At the reference frequency of a relative plan, the absolute factors are compared."""
        factors = self.figures.cal_factors | self.figures.at_reference
        return level_changes(factors, self.job.dut.sensor.linearity) if self.rules.compares_levels else []

    @property
    def doubts(self) -> list[Words]:
        """What the approver must give a reason for."""
        implausible = implausible_factors(self.figures) if self.rules.implausible_needs_reason else None
        return [doubt for doubt in (implausible, levels_disagree(self.levels)) if doubt]

    @property
    def needs_reason(self) -> bool:
        """Whether only an approver's reason can earn it a certificate."""
        return bool(self.doubts)

    @cached_property
    def simulated(self) -> bool:
        """By what the instruments said they are, or by the mark in a table that a simulated run saved."""
        return (
            self.job.simulation is not None
            or any(event.simulated for event in of_kind(self.events, InstrumentMet))
            or any(file.simulated for file in self.job.data_files)
        )

    @cached_property
    def remarks(self) -> list[Remark]:
        return remarks(self.job, self.events, self.figures, self.levels)

    @cached_property
    def fields(self) -> dict[str, str | None]:
        """The administrative fields, as last amended or reviewed."""
        values = {key: attrgetter(key)(self.job) for key in FIELDS}
        for event in self.events:
            if isinstance(event, Amended):
                values |= {change["field"]: change["new"] for change in event.changes}
            elif isinstance(event, Reviewed):
                values["record.reviewer"] = event.by
        return values

    @property
    def review(self) -> Reviewed | None:
        return last_of(self.events, Reviewed)

    def fields_of(self, section: str) -> dict[str, str | None]:
        """Those of "record" or of "dut", by their keys within it."""
        return {key.partition(".")[2]: text for key, text in self.fields.items() if key.startswith(f"{section}.")}

    @property
    def fingerprint(self) -> str:
        """As the papers print it."""
        return grouped(fingerprint(self.events))

    @property
    def amendments_since_issue(self) -> list[Amended]:
        """Those that the last certificate does not show."""
        issued = last_of(self.events, Issued)
        return of_kind(self.events[issued.n :], Amended) if issued else []

    @property
    def coverage_is_limited(self) -> bool:
        return any(remark.limits_coverage for remark in self.remarks)

    @cached_property
    def cross_checks(self) -> dict[Point, CrossChecked]:
        """Those made since the last measurement."""
        measured = last_measurement(self.events)
        events = (event for event in of_kind(self.events, CrossChecked) if event.n > measured)
        return {Point(event.frequency_hz, event.level_w): event for event in events}

    @property
    def worst(self) -> Point | None:
        factors = self.figures.cal_factors
        return max(factors, key=lambda point: factors[point].expanded_uncertainty_db, default=None)

    @property
    def reasons(self) -> list[Words]:
        """Why the verdict is not `pass`."""
        found = [
            words("Mục {n}: {why}.", "Clause {n}: {why}.", n=NUMBERS[marker], why=breach)
            for marker, finding in self.findings.items()
            for breach in finding.breaches
        ]
        if self.verdict is Verdict.FAIL and self.too_uncertain and (worst := self.worst):
            found.append(
                words(
                    "Mục 9: {why}, tại {f}, {level} ({n} điểm vượt giới hạn).",
                    "Clause 9: {why}, at {f}, {level} (points beyond the limit: {n}).",
                    why=EXPANDED_UNCERTAINTY.explain(self.figures.cal_factors[worst].expanded_uncertainty_db),
                    f=hertz(worst.frequency),
                    level=watts(worst.level),
                    n=len(self.too_uncertain),
                )
            )
        found += [
            words("Phép thử riêng của phòng thí nghiệm không đạt: {t}.", "The lab's own test failed: {t}.", t=test)
            for test in self.failed_own_tests[:5]
        ]
        if self.benchs_fault:
            found.append(self.benchs_fault)
        if self.verdict is Verdict.INCOMPLETE:
            if self.unopened:
                found.append(_UNOPENED)
            if self.figures.measurements.drifted:
                found.append(DRIFTED)
            clauses = ", ".join(self.missing)
            found.append(words("Chưa có đủ kết quả của mục {n}.", "Results are lacking for clause {n}.", n=clauses))
        return found
