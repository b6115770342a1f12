"""What the form works out for itself: the bench, the plan, the record number, and what the next sensor shares."""

import math
from collections.abc import Iterator
from contextlib import suppress
from pathlib import Path

from harness.archive.index import one_look
from harness.archive.numbering import next_record_number
from harness.formats.quantities import POWER, BadValue
from harness.job.library import lookup
from harness.job.model.job import Job
from harness.panel import intake, proposal
from harness.panel.catalogue import choices, is_simulated, section_of
from harness.panel.intake import Values
from harness.panel.queue import received, waiting_jobs
from harness.words import Words, same_name, words

_OF_THE_BATCH = ("record.customer", "record.customer_address", *intake.OF_THE_DAY)
OF_THE_MODEL = ("dut.manufacturer", "dut.sensor", "plan", "dut.correction", *intake.PLAN)
_ON_ITS_LABEL = ("dut.reference_cal_factor", "dut.offset")
_OTHER_PROFILE = Words(
    "Đây không phải đặc trưng của kiểu này. Hãy để trống, để dùng đặc trưng theo kiểu.",
    "This is not this model's profile. Leave it empty, and the model brings its own.",
)
_LIKE_THE_LAST = Words(
    "Đầu đo trước cùng kiểu có mục này. Hãy điền theo nhãn của đầu đo này.",
    "The last sensor of this model had one. Give this sensor's, from its label.",
)


def first_values(workspace: Path) -> Values:
    """A real bench goes before the simulated one, and its meter for DUTs before the last job's."""
    values, benches = intake.from_last_job(workspace), choices(workspace)["bench"]
    offered = [each for each in benches if not is_simulated(workspace / each)] or benches
    if offered and values.get("bench") not in offered:
        values["bench"] = offered[0]
    if "bench" in values and section_of(workspace / values["bench"], "dut_meter"):
        values = {key: value for key, value in values.items() if key not in intake.METER}
    return values


def next_values(last: Values) -> Values:
    """Nothing that is read off one sensor passes to the next."""
    shared = intake.only(last, (*_OF_THE_BATCH, "dut.model", "dut.meter_name", *OF_THE_MODEL))
    return intake.without_a_made_up_meter(shared)


def twins(workspace: Path, folder: Path, job: Job) -> Iterator[Words]:
    """Earlier jobs in the queue with this serial or this record number."""
    for other in (each for each in received(workspace) if each.is_checked and each.folder.name < folder.name):
        if same_name(other.serial, job.dut.serial) or same_name(other.number, job.record.number):
            yield words(
                "{serial} đã có trong hàng đợi với số biên bản {number}. Hãy sửa hoặc bỏ một trong hai.",
                "{serial} already waits in the queue as {number}. Change or remove one of the two.",
                serial=other.serial,
                number=other.number,
            )


def on_its_label(last: Values, values: Values) -> list[str]:
    """What the last sensor had, if it is of this model. Left out, each would shift K in silence."""
    is_alike = same_name(last.get("dut.model", ""), values.get("dut.model", ""))
    return [key for key in _ON_ITS_LABEL if is_alike and key in last]


def mistakes(workspace: Path, last: Values, values: Values) -> dict[str, list[Words]]:
    found = {key: [_LIKE_THE_LAST] for key in on_its_label(last, values) if key not in values}
    if "dut.sensor" in values and "dut.model" in values:
        known = lookup.look_up(values["dut.model"], workspace)
        if known.shipped and workspace / values["dut.sensor"] not in known.own:
            found["dut.sensor"] = [_OTHER_PROFILE]
    return found


def record_number(workspace: Path, values: Values) -> str:
    pattern = section_of(workspace / values.get("bench", ""), "laboratory").get("record_numbers")
    with one_look():
        waiting = [each / intake.JOB for each in waiting_jobs(workspace)]
        with suppress(BadValue):  # the bench's own check names a bad pattern
            return next_record_number(pattern if isinstance(pattern, str) else None, workspace / "reports", waiting)
    return ""


def proposed_points(workspace: Path, values: Values) -> str:
    """Empty until the model's figures and the bench are known. Raises InputError if their files are faulty."""
    if not (model := values.get("dut.model")) or "bench" not in values:
        return ""
    known = lookup.look_up(model, workspace)
    chosen = [workspace / values["dut.sensor"]] if "dut.sensor" in values else []
    if known.missing and not chosen:
        return ""
    load = math.inf
    with suppress(KeyError, BadValue):
        load = POWER(values["dut.load.max_power"])
    profiles = [*chosen, *known.own, *filter(None, [known.shipped])]
    return proposal.proposed(*proposal.read_pair(model, profiles, workspace / values["bench"]), load)
