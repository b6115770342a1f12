"""A small plan that suits a model and a bench, and a plan's parts as the lines of a form."""

import math
import re
from collections.abc import Sequence
from pathlib import Path
from typing import Any

from harness.bench.protection.level_limits import OVERSHOOT
from harness.errors import InputError, Place
from harness.formats.files import Files
from harness.formats.schema import Loading, mapping_in
from harness.job.data.files import DataFile, Point
from harness.job.library.layers import profile_from
from harness.job.model.bench import BenchFile
from harness.job.model.job import Profile, in_scope
from harness.limits import holds
from harness.words import hertz, watts

_FREQUENCIES = (1e5, 1e6, 1e7, 5e7, 3e8, 1e9, 2e9, 4e9, 6e9)
_LEVELS = (1e-3, 1e-2, 0.1, 1.0, 10.0, 30.0)
_LINEARITY_AT = 5e7  # Hz
_BELOW_THE_TOP = 30  # where a sensor is well above its noise, and still linear
_ZERO_SHARE = 0.02  # of a level; beyond it, the zero would take up much of the U allowed
_BETWEEN = re.compile(r";|,(?!\d)|(?<!\d),")  # a comma between digits is a decimal mark


def read_pair(model: str, profiles: Sequence[Path], bench: Path) -> tuple[Profile, BenchFile]:
    """Each key of the profile comes from the first file that states it. Raises InputError."""
    loading = Loading(Files())
    try:
        tree, *layers = (mapping_in(loading.files.open(each, Place(str(each))), loading) for each in (bench, *profiles))
        profile = Profile.model_validate(profile_from(model, layers, loading), context=loading)
        pair = profile, BenchFile.model_validate(tree, context=loading)
    except InputError as error:
        loading.faults += error.faults
    if loading.faults:
        raise InputError(loading.faults)
    return pair


def _suits(profile: Profile, most: float, point: Point) -> bool:
    return (
        in_scope(*point)
        and holds(profile.frequencies, point.frequency)
        and any(band.up_to >= point.frequency for band in profile.swr)
        and holds(profile.levels, point.level)
        and point.level * OVERSHOOT <= most
    )


def _serves(bench: BenchFile, point: Point) -> bool:
    frequency, peak = point.frequency, point.level * OVERSHOOT
    if not (path := bench.path_for(point)) or bench.vna.residuals_at(frequency) is None:
        return False
    standard, monitor = path.standard, path.monitor
    files = (standard.certificate.table, standard.pad, path.source_reflection)
    if any(not f.covers(frequency) or f.flaws_around([frequency]) for f in files if isinstance(f, DataFile)):
        return False
    states_levels = standard.certificate.certified_levels is not None or standard.linearity is not None
    return (
        peak * standard.share_at_sensor(frequency) <= standard.max_power
        and not (monitor and monitor.max_power and peak * path.monitor_share(frequency) > monitor.max_power)
        and path.headroom_db(point.level) >= 0
        and (not states_levels or standard.is_certified_at(point) or standard.linearity_at(point) is not None)
    )


def _nearest(values: Sequence[float], wanted: float) -> float:
    return min(values, key=lambda value: abs(math.log(value / wanted)))


def _frequencies_at(level: float, profile: Profile, most: float, bench: BenchFile) -> list[float]:
    """Rows of the certificate that serves there, so that nothing is interpolated."""
    rows = {
        frequency
        for path in bench.paths
        for frequency in path.standard.certificate.table.frequencies.tolist()
        if _suits(profile, most, point := Point(frequency, level)) and bench.path_for(point) is path
    }
    usable = sorted(each for each in rows if _serves(bench, Point(each, level)))
    return sorted({_nearest(usable, each) for each in _FREQUENCIES}) if usable else []


def proposed(profile: Profile, bench: BenchFile, load_survives: float = math.inf) -> str:
    """The whole span at one level, and the lowest and highest levels at one frequency. Empty if nothing suits."""
    most = min(profile.max_power, load_survives)
    found = {level: each for level in _LEVELS if (each := _frequencies_at(level, profile, most, bench))}
    found = {level: each for level, each in found.items() if (profile.zero or 0) <= _ZERO_SHARE * level} or found
    if not found:
        return ""
    widest = max(map(len, found.values()))
    main = _nearest([level for level in found if len(found[level]) == widest], profile.levels[1] / _BELOW_THE_TOP)
    lines = [f"{watts(main)} @ {'; '.join(map(hertz, found[main]))}"]
    for level in sorted({min(found), max(found)} - {main}):
        shared = [each for each in found[level] if each in found[main]]
        lines.append(f"{watts(level)} @ {hertz(_nearest(shared or found[level], _LINEARITY_AT))}")
    return "\n".join(lines)


def parts_of(points: str) -> list[dict[str, list[str]]]:
    """Each line is levels, `@`, and frequencies. The job's reader judges the values."""

    def listed(text: str) -> list[str]:
        return [each.strip() for each in _BETWEEN.split(text) if each.strip()]

    lines = (line.partition("@") for line in points.splitlines() if line.strip())
    return [{"levels": listed(levels), "frequencies": listed(frequencies)} for levels, _, frequencies in lines]


def points_of(plan: Any) -> str:
    """The lines for a plan that stands in a job. Empty if they could not say all of it."""
    if not isinstance(plan, dict) or not plan.keys() <= {"parts", "connections", "readings"}:
        return ""
    try:
        sides = [(part["levels"], part["frequencies"]) for part in plan["parts"]]
        if all(isinstance(side, list) for pair in sides for side in pair):
            return "\n".join(" @ ".join(map("; ".join, pair)) for pair in sides)
    except (KeyError, TypeError):
        pass
    return ""
