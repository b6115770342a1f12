"""A plan's frequencies and levels, from its parts and its standards' certificates. They need the whole job."""

from harness.formats.schema import BROKEN, Loading
from harness.job.data.files import Point
from harness.job.model.bench import RfPath
from harness.job.model.job import Job, in_scope
from harness.job.model.plan import Part, Plan, require_few_enough
from harness.job.model.plan_values import FROM_CERTIFICATE
from harness.limits import holds
from harness.metrology.phasor import bracket

_GRID = ("frequencies", "levels")


def _lists(path: RfPath | None, frequency: float) -> bool:
    table = path.standard.certificate.table if path else None
    return table is not None and table.covers(frequency) and not bracket(table.frequencies, frequency).interpolated


def _certified(job: Job, levels: tuple[float, ...]) -> tuple[float, ...]:
    """Those that the standard which serves them lists, at each level. A level with no path has its own message."""
    bench = job.bench
    by_paths = {tuple(holds(path.levels, level) for path in bench.paths): level for level in levels}
    if not (served := [level for holding, level in by_paths.items() if any(holding)]):
        return ()
    first, *others = served
    return tuple(
        sorted(
            frequency
            for path in bench.paths
            if holds(path.levels, first)
            for frequency in path.standard.certificate.table.frequencies.tolist()
            if bench.path_for(Point(frequency, first)) is path
            and holds(job.dut.sensor.frequencies, frequency)
            and (job.plan.beyond_scope or in_scope(frequency))
            and all(_lists(bench.path_for(Point(frequency, level)), frequency) for level in others)
        )
    )


def _with_its_frequencies(job: Job, part: Part, loading: Loading) -> Part:
    if part.frequencies is not FROM_CERTIFICATE:
        return part
    frequencies = BROKEN
    with loading.check():
        if found := _certified(job, part.levels):
            frequencies = found
        else:
            loading.fault(
                part.place("frequencies"),
                "Không tần số nào có trong giấy chứng nhận của mọi chuẩn được dùng, mà lại thuộc dải của tuyến đo, "
                "của DUT và mục 1. Hãy liệt kê các tần số.",
                "No frequency is on the certificate of every standard in use, and within the range of its path, "
                "of the DUT and of clause 1. List the frequencies.",
            )
    return part.model_copy(update={"frequencies": frequencies})


def _has_one_form(plan: Plan, loading: Loading) -> bool:
    """Either `parts`, or both keys of a grid."""
    before = len(loading.faults)
    for key in _GRID:
        if plan.parts and key in plan.model_fields_set:
            loading.fault(
                plan.place(key),
                "'parts' thay cho 'frequencies' và 'levels'. Hãy chuyển '{key}' vào một phần.",
                "'parts' takes the place of 'frequencies' and 'levels'. Move '{key}' into a part.",
                key=key,
            )
        elif not plan.parts and key not in plan.model_fields_set:
            loading.fault(plan.place(), "Thiếu '{key}'. Hãy thêm vào.", "'{key}' is missing. Add it.", key=key)
    return len(loading.faults) == before


def with_its_whole_plan(job: Job, loading: Loading) -> Job:
    """Raises InputError if the plan is too large, as the checks would take too long."""
    if job.plan is BROKEN:
        return job
    plan, parts, points = job.plan, [], 0
    whole = dict.fromkeys((*_GRID, "parts"), BROKEN)
    with loading.check():
        for part in plan.grids if _has_one_form(plan, loading) else ():
            parts.append(_with_its_frequencies(job, part, loading))
            with loading.check():
                points += len(parts[-1].frequencies) * len(part.levels)
            require_few_enough(points, plan.place())
    if parts:
        whole["parts"] = tuple(parts) if plan.parts else ()
        for key in _GRID:
            with loading.check():
                whole[key] = tuple(sorted({value for part in parts for value in getattr(part, key)}))
    return job.model_copy(update={"plan": plan.model_copy(update=whole)})
