"""Which sensors were calibrated on which 50 MHz reference, by the journal."""

from harness.job.model.instruments import MANUAL
from harness.job.model.job import Job
from harness.job.model.references import References, ReferenceUse, expected_references
from harness.journal.events import CalibratedOnReference, ConnectionBegun, ConnectionFinished, Event, SittingBegun

_TELLING = (SittingBegun, CalibratedOnReference, ConnectionBegun, ConnectionFinished)


def references_used(job: Job, events: list[Event]) -> References:
    """A path with no finished connection is taken as the job describes it."""
    references = expected_references(job)
    standards = {path.name: path.standard for path in job.paths}
    seen: dict[str, list[tuple[bool, bool]]] = {}
    calibrated: list[CalibratedOnReference] = []
    path = ""
    for event in (event for event in events if isinstance(event, _TELLING)):
        if isinstance(event, SittingBegun):
            calibrated = []
        elif isinstance(event, CalibratedOnReference):
            calibrated.append(event)
        elif isinstance(event, ConnectionBegun):
            path = event.path
        elif standard := standards.get(path):
            roles = {
                each.sensor for each in calibrated if each.sensor == "dut" or each.serial in (None, standard.serial)
            }
            by_hand = standard.live_meter.driver == MANUAL  # nobody can tell what it needed
            seen.setdefault(path, []).append(("standard" in roles or by_hand, "dut" in roles))
    for path, connections in seen.items():
        standard_did, dut_did = (any(each) for each in zip(*connections, strict=True))
        references[path] = ReferenceUse(standard_did, dut_did, references[path].shared and all(map(all, connections)))
    return references
