"""K while it is still being measured, for a plot. No document uses it."""

from harness.job.model.job import Job
from harness.journal.events import ConnectionFinished, Event, PointMeasured, StandardsJudged, of_kind
from harness.result.figures import Figures
from harness.result.measurements import Measurements


def figures_so_far(job: Job, events: list[Event]) -> Figures:
    """As if one connection were enough, and the one in hand ended at its last point."""
    events = list(events)
    if cut := Measurements(job, events).cut_connection:
        points = of_kind(events[cut.n :], PointMeasured)
        compared = {(each.frequency_hz, each.level_w) for each in points if each.sensor == "dut"}
        compared &= {(each.frequency_hz, each.level_w) for each in points if each.sensor == "standard"}
        for each in points:
            if (each.frequency_hz, each.level_w) not in compared:
                events[each.n - 1] = StandardsJudged()  # events are found by their place, so a neutral one holds it
        if compared:
            events.append(ConnectionFinished())
    return Figures(job.model_copy(update={"plan": job.plan.model_copy(update={"connections": 1})}), events)
