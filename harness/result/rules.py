"""The versions of the rules. A run is judged by those that it was made under, and all that differs stands here.

To change what is refused or computed, add a version. Never edit one that was released.
"""

from collections.abc import Callable, Sequence
from dataclasses import dataclass, replace

from harness.formats import quantities as kinds
from harness.formats.schema import LegacyReaders
from harness.job.checks import absolute_power, consistency, measured_data, plausibility
from harness.job.data import tables
from harness.job.data.legacy import first, second
from harness.job.model.job import Job
from harness.journal.events import Event, SittingBegun, of_kind
from harness.result import drift, opening


@dataclass(frozen=True)
class Rules:
    """One version of the rules: what it refuses, and how it computes."""

    version: int
    readers: LegacyReaders  # none since rules 3, whose runs store their tables as they were understood
    checks: tuple[consistency.Check, ...]  # what refuses a job
    source_drift: Callable[[Job, list[Event]], drift.Changes]
    unopened_work: Callable[[list[Event]], Sequence[Event]]
    implausible_needs_reason: bool  # from the approver, before a certificate is issued
    allows_for_camps: bool = False  # of connections that disagree
    minds_the_meters: bool = False  # says which of their lines U lacks, and refuses a relative table as an absolute one
    compares_levels: bool = False
    excuses_an_unfit_bench: bool = False  # one on which no sound sensor could pass


_ANY_MAGNITUDE: LegacyReaders = {kinds.TRACKING: kinds.REFLECTION, kinds.SMALL_REFLECTION: kinds.REFLECTION}

FIRST = Rules(
    version=1,
    readers={
        tables.read_certificate: first.read_certificate,
        tables.read_readings: first.read_readings,
        tables.read_dut_reflection: first.read_dut_reflection,
        tables.read_source: first.read_source,
        **_ANY_MAGNITUDE,
    },
    checks=consistency.CHECKS,
    source_drift=drift.no_changes,
    unopened_work=opening.any_order,
    implausible_needs_reason=False,
)
SECOND = Rules(
    version=2,
    readers={
        tables.read_certificate: second.read_certificate,
        tables.read_readings: second.read_readings,
        tables.read_dut_reflection: second.read_dut_reflection,
        tables.read_source: second.read_source,
        **_ANY_MAGNITUDE,
    },
    checks=(*consistency.CHECKS, *plausibility.PLAUSIBLE, *measured_data.MEASURED),
    source_drift=drift.changes_seen,
    unopened_work=opening.unopened_work,
    implausible_needs_reason=True,
)
THIRD = replace(
    SECOND,
    version=3,
    readers={},
    source_drift=drift.changes_within_sittings,
    checks=(*SECOND.checks, absolute_power.tables_are_absolute),
    allows_for_camps=True,
    minds_the_meters=True,
    compares_levels=True,
    excuses_an_unfit_bench=True,
)

TODAY = THIRD
VERSIONS = {rules.version: rules for rules in (FIRST, SECOND, THIRD)}


def version_of(events: list[Event]) -> int:
    """The last sitting's: an unfinished run that is resumed earns its verdict under the rules of that day."""
    return of_kind(events, SittingBegun)[-1].rules


def rules_of(events: list[Event]) -> Rules:
    return VERSIONS[version_of(events)]
