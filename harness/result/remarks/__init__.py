"""What a reader must know besides the figures. A remark never changes the verdict."""

from typing import NamedTuple

from harness.job.model.job import Job
from harness.journal.events import Event
from harness.result.figures import Figures
from harness.result.levels import LevelChange, levels_disagree
from harness.result.remarks.coverage import doubts_about_coverage
from harness.result.remarks.internal import for_the_lab
from harness.result.remarks.meaning import conditions_of_use, dut_setup, how_it_was_measured
from harness.result.remarks.points import about_points, implausible_factors, swr_beyond_limits
from harness.words import Words

__all__ = ["Remark", "dut_setup", "remarks"]


class Remark(NamedTuple):
    """One remark, and who must see it."""

    text: Words
    for_customer: bool = False  # whether the certificate carries it too
    limits_coverage: bool = False  # then no paper may claim about 95 %
    changes_use: bool = False  # then it stands beside the verdict
    warns: bool = False  # of something wrong with the sensor or its K


def remarks(job: Job, events: list[Event], figures: Figures, levels: list[LevelChange]) -> list[Remark]:
    """By what the reader must do: heed a warning, set the meter, allow for more than U, and then only take note."""
    warnings = (swr_beyond_limits(figures), implausible_factors(figures), levels_disagree(levels))
    return [
        *(Remark(text, for_customer=True, changes_use=True, warns=True) for text in warnings if text),
        *(Remark(text, for_customer=True, changes_use=True) for text in conditions_of_use(job, events)),
        *(Remark(text, for_customer=True, limits_coverage=True) for text in doubts_about_coverage(job, figures)),
        *(Remark(text, for_customer=True) for text in about_points(job, figures)),
        *(Remark(text, for_customer=True) for text in how_it_was_measured(job, events, figures)),
        *map(Remark, for_the_lab(job, events, figures)),
    ]
