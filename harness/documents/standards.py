"""Which standard served which points, and how it was set up there."""

from collections import defaultdict
from collections.abc import Callable, Collection, Iterator, Sequence
from itertools import groupby
from typing import NamedTuple

from harness.job.data.pad_table import PadTable
from harness.job.model.bench import RfPath
from harness.job.model.job import Job
from harness.job.model.standard import Standard
from harness.words import Figure, Words, figure, hertz, joined, watts, words


class Service(NamedTuple):
    """One standard under one certificate, with each path on which it served."""

    standard: Standard
    paths: list[RfPath]


def services(job: Job) -> list[Service]:
    found: dict[object, Service] = {}
    for path in job.paths:
        standard, certificate = path.standard, path.standard.certificate
        key = (standard.model, standard.serial, certificate.number, certificate.issued_by, certificate.valid_until)
        found.setdefault(key, Service(standard, [])).paths.append(path)
    return list(found.values())


def _spans(own: Collection[float], among: Sequence[float], written: Callable[[float], Figure]) -> Words:
    """A span never reaches over a value that is not `own`."""
    runs = (list(run) for is_own, run in groupby(among, own.__contains__) if is_own)
    ends = ([written(each) for each in sorted({run[0], run[-1]})] for run in runs)
    return joined([Words(" đến ".join(end.vi for end in each), " to ".join(each)) for each in ends], ", ")


def points_on(job: Job, path: RfPath) -> Words:
    """Its bands at each level. Each measured point within them is this path's."""
    measured, own = defaultdict(list), defaultdict(set)
    for point in job.plan.measured_points:
        measured[point.level].append(point.frequency)
    for point in job.points_on(path):
        own[point.level].add(point.frequency)
    levels_of = defaultdict(set)
    for level in sorted(own):
        levels_of[_spans(own[level], measured[level], hertz)].add(level)
    parts = [
        words("{bands} ở mức {levels}", "{bands} at {levels}", bands=bands, levels=_spans(at, sorted(measured), watts))
        for bands, at in levels_of.items()
    ]
    return joined(parts, "; ")


def _set_up(standard: Standard) -> Iterator[Words]:
    if isinstance(standard.pad, PadTable):
        yield Words("qua bộ suy giảm (bảng suy hao, không có pha)", "behind an attenuator (a table, with no phases)")
    elif standard.pad:
        yield Words("qua bộ suy giảm (tham số S)", "behind an attenuator (S-parameters)")
    if standard.offset:
        yield words(
            "được chứng nhận cùng bộ suy giảm đi kèm (giá trị bù {x})",
            "certified with its own attenuator (offset {x})",
            x=figure(standard.offset, "dB"),
        )


def use_on(job: Job, path: RfPath) -> Words:
    """The standard's points on this path, and what stood in front of it."""
    return joined([points_on(job, path), *_set_up(path.standard)], ", ")


def use_of(job: Job, service: Service) -> Words:
    return joined([use_on(job, path) for path in service.paths], ". ")
