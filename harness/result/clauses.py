"""Clauses 4 to 7.2, judged from the inputs and the journal."""

from datetime import date
from typing import NamedTuple

from harness.job.model.bench import RfPath
from harness.job.model.instruments import MANUAL
from harness.job.model.job import Job
from harness.job.model.references import References, uncancelled, without_absolute_power
from harness.job.model.standard import Equipment
from harness.journal.events import (
    MEASURING,
    Answered,
    Event,
    FoundSteady,
    OwnTestRun,
    PowerRead,
    ReflectionSwept,
    StandardsJudged,
    of_kind,
    standing_answers,
)
from harness.limits import ROOM, STANDARD_UNCERTAINTY, breach_by
from harness.result.references import references_used
from harness.result.rules import rules_of
from harness.words import Words, hertz, words

NUMBERS = {"standards": "4", "conditions": "5", "preparation": "6", "visual": "7.1", "technical": "7.2"}


class Finding(NamedTuple):
    """How one clause was breached, if at all, and whether all its evidence is in."""

    breaches: list[Words]
    complete: bool

    @property
    def met(self) -> bool | None:
        """None while the clause has no result."""
        return False if self.breaches else self.complete or None


def days_of_work(job: Job, events: list[Event]) -> list[date]:
    """The days on which the standard was relied on."""
    if job.recorded_day:
        return [job.recorded_day]
    working = [event for event in events if isinstance(event, PowerRead | ReflectionSwept | StandardsJudged)]
    return sorted({event.day for event in working or events[:1]})


class StandardInUse(NamedTuple):
    """A path's standard, with what clause 4 judges it by."""

    path: RfPath
    last_day_of_work: date
    uncertainty_db: float  # the largest over the plan
    frequency: float  # where that is
    equipment: tuple[Equipment, ...]  # the bench's and this path's
    is_only_relative: bool  # in an absolute plan, on a reference that neither cancels nor has a figure
    first_day_of_work: date

    @property
    def valid_until(self) -> date:
        return self.path.standard.certificate.valid_until

    @property
    def validity(self) -> Words:
        return words(
            "Giấy chứng nhận {number} của chuẩn có hiệu lực đến {until}; ngày thực hiện là {day}",
            "The standard's certificate {number} is valid until {until}; the day of work is {day}",
            number=self.path.standard.certificate.number,
            until=self.valid_until,
            day=self.last_day_of_work,
        )

    @property
    def expired_equipment(self) -> list[Words]:
        return [
            words(
                "Thiết bị {name} có hiệu lực đến {until}; ngày thực hiện là {day}",
                "The equipment {name} is valid until {until}; the day of work is {day}",
                name=", ".join(filter(None, (each.name, each.serial, each.certificate))),
                until=each.valid_until,
                day=self.last_day_of_work,
            )
            for each in self.equipment
            if each.valid_until < self.last_day_of_work
        ]

    @property
    def not_yet_valid(self) -> list[Words]:
        """Of its own certificate, and of the equipment's."""
        standard = self.path.standard
        starts = [(f"{standard.serial}, {standard.certificate.number}", standard.certificate.valid_from)]
        starts += [(", ".join(filter(None, (e.name, e.serial, e.certificate))), e.valid_from) for e in self.equipment]
        return [
            words(
                "Giấy chứng nhận ({name}) chỉ có hiệu lực từ {start}; ngày thực hiện là {day}",
                "The certificate ({name}) is valid only from {start}; the day of work is {day}",
                name=name,
                start=start,
                day=self.first_day_of_work,
            )
            for name, start in starts
            if start and self.first_day_of_work < start
        ]

    @property
    def no_absolute_power(self) -> Words:
        return words(
            "Các hệ số của chuẩn {serial} là tương đối, mà hai đầu đo không được hiệu chuẩn trên cùng một nguồn "
            "tham chiếu; hãy ghi 'reference_uncertainty'",
            "The factors of the standard {serial} are relative, and the two sensors were not calibrated on one "
            "reference; state its 'reference_uncertainty'",
            serial=self.path.standard.serial,
        )

    @property
    def uncertainty(self) -> Words:
        why = STANDARD_UNCERTAINTY.explain(self.uncertainty_db)
        where = {"serial": self.path.standard.serial, "f": hertz(self.frequency)}
        return words("{why} ({serial}, {f})", "{why} ({serial}, {f})", why=why, **where)


def standards_on(job: Job, days: list[date], references: References, relative: list[RfPath]) -> list[StandardInUse]:
    counted = {path.name for path in uncancelled(job, references)}
    return [
        StandardInUse(
            path,
            days[-1],
            *job.worst_standard_uncertainty(path, with_reference=path.name in counted),
            job.bench.equipment + path.equipment,
            any(each is path for each in relative),
            days[0],
        )
        for path in job.paths
    ]


def standards_in_use(job: Job, events: list[Event]) -> list[StandardInUse]:
    references = references_used(job, events)
    relative = without_absolute_power(job, references) if rules_of(events).minds_the_meters else []
    return standards_on(job, days_of_work(job, events), references, relative)


def standard_breaches(in_use: list[StandardInUse]) -> list[Words]:
    expired = [each.validity for each in in_use if each.last_day_of_work > each.valid_until]
    early = [why for each in in_use for why in each.not_yet_valid]
    uncertain = [each.uncertainty for each in in_use if each.uncertainty_db not in STANDARD_UNCERTAINTY]
    equipment = [why for each in in_use for why in each.expired_equipment]
    relative = [each.no_absolute_power for each in in_use if each.is_only_relative]
    return list(dict.fromkeys(expired + early + equipment + uncertain + relative))


def _standards(job: Job, events: list[Event]) -> Finding:
    if not of_kind(events, StandardsJudged):
        return Finding([], False)
    return Finding(standard_breaches(standards_in_use(job, events)), True)


def _answered(answers: list[Answered], *questions: str) -> Finding:
    """Every answer counts, whichever sitting gave it."""
    found = (breach_by(answer.question, answer.value) for answer in answers if answer.question in questions)
    breaches = [breach for breach in found if breach]
    return Finding(list(dict.fromkeys(breaches)), set(questions) <= {answer.question for answer in answers})


def failed_own_tests(events: list[Event]) -> list[str]:
    """The tests that a lab has added, and that failed when they last ran."""
    outcomes = {event.test: event.passed for event in of_kind(events, OwnTestRun)}
    return [test for test, passed in outcomes.items() if not passed]


def last_measurement(events: list[Event]) -> int:
    return next((event.n for event in reversed(events) if isinstance(event, MEASURING)), 0)


def reads_dut_remotely(job: Job) -> bool:
    return not job.recorded_readings and job.dut.meter is not None and job.dut.meter.driver != MANUAL


def findings(job: Job, events: list[Event]) -> dict[str, Finding]:
    """By marker, in the order of the procedure."""
    answers = standing_answers(events)
    before = [answer for answer in answers if answer.moment == "start"]
    measured = last_measurement(events)
    after = [answer for answer in answers if answer.moment == "end" and answer.n > measured]
    both_ends = _answered(before, *ROOM).complete and _answered(after, *ROOM).complete
    operates = _answered(answers, "operates")
    steady = not reads_dut_remotely(job) or bool(of_kind(events, FoundSteady))
    return {
        "standards": _standards(job, events),
        "conditions": Finding(_answered(answers, *ROOM).breaches, both_ends),
        "preparation": _answered(answers, "cleaned", "warm_up"),
        "visual": _answered(answers, "intact", "markings"),
        "technical": Finding(operates.breaches, operates.complete and steady),
    }
