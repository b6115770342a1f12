"""What a reader must know besides the figures. A remark never changes the verdict."""

from typing import NamedTuple

from harness.job.model.job import Job
from harness.journal.events import Event
from harness.result.figures import Figures
from harness.result.remarks.coverage import doubts_about_coverage
from harness.result.remarks.internal import for_the_lab
from harness.result.remarks.meaning import dut_setup, what_k_means
from harness.result.remarks.points import about_points
from harness.words import Words

__all__ = ["Remark", "dut_setup", "remarks"]


class Remark(NamedTuple):
    """One remark, and who must see it."""

    text: Words
    for_customer: bool = False  # whether the certificate carries it too
    limits_coverage: bool = False  # then no paper may claim about 95 %


def remarks(job: Job, events: list[Event], figures: Figures) -> list[Remark]:
    return [
        *(Remark(text, for_customer=True) for text in about_points(job, figures) if text),
        *(Remark(text, for_customer=True) for text in what_k_means(job, events, figures)),
        *(Remark(text, for_customer=True, limits_coverage=True) for text in doubts_about_coverage(job, figures)),
        *map(Remark, for_the_lab(job, events, figures)),
    ]
