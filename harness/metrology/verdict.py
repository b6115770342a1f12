"""Clause 9: the verdict and the due date."""

from datetime import date
from enum import StrEnum


class Verdict(StrEnum):
    """The outcome of a run, by clause 9."""

    INVALID = "invalid"
    FAIL = "fail"
    INCOMPLETE = "incomplete"
    PASS = "pass"


def decide(*, lab_at_fault: bool, dut_at_fault: bool, complete: bool) -> Verdict:
    """The first row that applies decides."""
    if lab_at_fault:
        return Verdict.INVALID
    if dut_at_fault:
        return Verdict.FAIL
    return Verdict.PASS if complete else Verdict.INCOMPLETE


def due_date(day: date) -> date:
    """The same day 12 months on; 29 February gives 28 February."""
    return day.replace(year=day.year + 1, day=28 if (day.month, day.day) == (2, 29) else day.day)
