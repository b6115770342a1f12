"""What a sitting still has to measure, given what it selects and what the journal already holds."""

from harness.bench.opening import Needs
from harness.bench.sweeps.order import paths_in_order
from harness.bench.sweeps.sensor_sweep import Work
from harness.job.data.files import Point
from harness.job.model.job import QUESTIONS, Job
from harness.journal.events import (
    BenchMended,
    Event,
    FoundSteady,
    InstrumentMet,
    SittingBegun,
    of_kind,
    standing_answers,
)
from harness.limits import SOURCE_DRIFT
from harness.operator.desk import Desk
from harness.result.clauses import findings, reads_dut_remotely
from harness.result.drift import changes_within_sittings
from harness.result.measurements import Measurements
from harness.result.opening import OPENING
from harness.result.selection import Selection
from harness.units import to_db


def connections(job: Job, selection: Selection, measured: Measurements) -> list[Work]:
    if job.recorded_readings:
        return []
    wanted = job.plan.with_references(selection.points)
    work = []
    for path in paths_in_order(job):
        for number in range(1, job.plan.connections + 1):

            def is_done(point: Point, number: int = number) -> bool:
                return any(each.number == number for each in measured.connections(point))

            points = {point for point in wanted if job.path_of[point] is path and not is_done(point)}
            if job.plan.reference_frequency:
                # A relative factor needs a reference on its own path from the same mating, so its level is redone.
                levels = {point.level for point in points if job.reference_on_its_path(point)}
                redone = {p for p in job.points_on(path) if p.level in levels and is_done(p)}
                points |= redone | {Point(job.plan.reference_frequency, level) for level in levels}
            if points:
                work.append(Work(path, number, sorted(points)))
    return work


def frequencies(job: Job, selection: Selection, measured: Measurements) -> list[float]:
    if job.recorded_reflection:
        return []
    return sorted(f for f in selection.reflection_frequencies(job) if measured.reflection(f) is None)


def needs_trial(job: Job, events: list[Event]) -> bool:
    """A plan of one connection shows a drift only against the trial, so after too much drift it takes a new one."""
    if not reads_dut_remotely(job) or job.answer("operates") is False:
        return False
    last_seen = list(changes_within_sittings(job, events).values())[-1:] if job.plan.connections == 1 else []
    drifted = any(to_db(change) not in SOURCE_DRIFT for changes in last_seen for change in changes.values())
    return drifted or not of_kind(events, FoundSteady)


def needs(job: Job, selection: Selection, events: list[Event]) -> Needs:
    measured = Measurements(job, events)
    work = connections(job, selection, measured)
    vna_frequencies = frequencies(job, selection, measured)
    return Needs(
        paths=[path for path in job.paths if any(each.path is path for each in work)],
        dut=bool(work) or ("technical" in selection and needs_trial(job, events)),
        vna_frequencies=vna_frequencies,
        room="conditions" in selection or "verdict" in selection or bool(work or vna_frequencies),
    )


def opens_in_full(job: Job, selection: Selection, events: list[Event], desk: Desk) -> bool:
    """Only a first subset on a pipe goes without, as its script holds no answers for them."""
    resumed = len(of_kind(events, SittingBegun)) > 1
    needs_nobody = not set(person_needed(job)) & set(OPENING)
    return resumed or needs_nobody or desk.is_attended or "verdict" in selection


def instruments_to_match(events: list[Event]) -> list[InstrumentMet]:
    """A changed address must lead to the same instrument."""
    changes = [change for mended in of_kind(events, BenchMended) for change in mended.changes]
    return of_kind(events, InstrumentMet) if any(change["key"].endswith("resource") for change in changes) else []


def kept_answers(job: Job, events: list[Event]) -> dict[str, float | bool]:
    """What was seen of the DUT still stands. The room and the warm-up belong to their own day."""
    lasting = ["cleaned", "intact", "markings"]
    if findings(job, events)["technical"].met:
        lasting.append("operates")
    return {each.question: each.value for each in standing_answers(events) if each.question in lasting}


def person_needed(job: Job) -> list[str]:
    """The questions that only a person can answer."""
    if job.simulation:
        return []
    measured = ("temperature", "humidity") if job.bench.hygrometer else ()
    unanswered = [question for question in QUESTIONS if job.answer(question) is None and question not in measured]
    return ["connect.*", *unanswered] if job.is_live else unanswered
