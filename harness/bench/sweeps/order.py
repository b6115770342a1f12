"""The order of the paths, chosen so that a person moves few cables."""

from harness.bench.station.addresses import takes_turns
from harness.bench.sweeps.trial import trial_points
from harness.job.model.bench import RfPath
from harness.job.model.job import Job


def _moves(job: Job, now: RfPath, then: RfPath) -> int:
    """Beyond the path itself. A change of a meter's cable also costs a visit to the 50 MHz reference."""
    other_standard = now.standard.serial != then.standard.serial
    other_pad = bool(now.standard.pad) != bool(then.standard.pad)
    return other_standard * (3 if takes_turns(job, then.standard) else 1) + other_pad


def paths_in_order(job: Job) -> list[RfPath]:
    """Each path is set up once. Clause 7.2 has left its own in place, so that comes first."""
    if not job.bench.is_recabled:
        return job.paths
    ordered = [job.path_of[trial_points(job)[0]]]
    while rest := [path for path in job.paths if path.name not in {each.name for each in ordered}]:
        ordered.append(min(rest, key=lambda path: _moves(job, ordered[-1], path)))
    return ordered
