"""K and U as every paper prints them. Rounding never takes U below the laboratory's CMC."""

import math

from harness.job.data.files import Point
from harness.job.model.job import Job
from harness.metrology.cal_factor import CalFactor
from harness.metrology.rounding import rounded, two_digits


def least_uncertainty(job: Job, point: Point, factor: CalFactor) -> float:
    """The CMC in the unit of U. It is 0 at the reference of relative factors, which has no U."""
    return min(job.path_of[point].cmc_at(point) * factor.k, factor.expanded_uncertainty)


def in_percent(job: Job, point: Point, factor: CalFactor) -> tuple[str, str]:
    """K, and U."""
    return rounded(factor.k * 100, factor.expanded_uncertainty * 100, least_uncertainty(job, point, factor) * 100)


def decibel_text(uncertainty: float, at_least: float = 0.0) -> str:
    return f"{two_digits(uncertainty, at_least):f}" if math.isfinite(uncertainty) else "∞"


def uncertainty_in_decibels(job: Job, point: Point, factor: CalFactor) -> str:
    least = factor._replace(expanded_uncertainty=least_uncertainty(job, point, factor))
    return decibel_text(factor.expanded_uncertainty_db, least.expanded_uncertainty_db)
