"""The form that takes a sensor in, as an ordinary job file in `jobs/`."""

import os
from collections.abc import Mapping, Sequence
from contextlib import suppress
from pathlib import Path
from typing import Any, NamedTuple

import yaml

from harness.archive import manifest, names
from harness.archive.past_runs import folders_in
from harness.errors import Fault, writing
from harness.job.library import lookup
from harness.job.load import Inputs
from harness.job.model.administrative import prefilled_from
from harness.job.model.instruments import MANUAL
from harness.panel import figures
from harness.panel.catalogue import is_simulated, section_of, unchecked_keys
from harness.panel.proposal import parts_of, points_of
from harness.words import Words, joined, safe_name

JOBS, JOB = "jobs", "job.yaml"
SHOWN = ".shown"  # beside a job: the digest of the plan that the person last saw
REMOVED = ".removed"  # in JOBS
_UP = "../../"  # from a job's folder to the workspace
CHOSEN = {"dut.sensor": "sensor", "plan": "plan", "bench": "bench"}
UPLOADS = ("recorded.readings", "recorded.reflection")
METER = ("dut.meter.driver", "dut.meter.resource", "dut.meter.channel")
_SIMULATED_METER = ("keysight_epm", "SIM::dut", "1")
OF_THE_DAY = (*prefilled_from("last job"), "bench", *METER)
POINTS = "plan.points"  # the form's lines for `plan.parts`
PLAN = (POINTS, "plan.connections", "plan.readings")
_SETTINGS = ("dut.sensor", "plan", "dut.correction", "dut.reference_cal_factor", "dut.offset", "dut.meter_name")
OF_THE_SENSOR = (*prefilled_from("last calibration"), *_SETTINGS, *PLAN)
LOAD = (
    "dut.load.model",
    "dut.load.serial",
    "dut.load.max_power",
)  # never filled in: a load in use is read off its label
KEYS = (*prefilled_from("nothing"), *LOAD, "record.date", *OF_THE_DAY, *OF_THE_SENSOR, *UPLOADS)

Values = dict[str, str]  # by the job's key, such as record.customer
Mistakes = dict[str, Sequence[Words | Fault]]


class Upload(NamedTuple):
    """A file that was sent with the form."""

    name: str
    data: bytes


def _text_at(node: Any, key: str) -> str | None:
    for part in key.split("."):
        node = node.get(part) if isinstance(node, dict) else None
    return node if isinstance(node, str) else None


def flat(tree: Any) -> Values:
    values = {}
    for key in KEYS:
        # A job may state the correction and the reference cal factor under `meter`.
        if text := _text_at(tree, key) or _text_at(tree, key.replace("dut.", "dut.meter.")):
            values[key] = text.removeprefix(_UP) if key in CHOSEN else text
    if points := points_of(tree.get("plan")):
        return values | {POINTS: points}
    return {key: text for key, text in values.items() if key not in PLAN}


def values_of(folder: Path) -> Values:
    """The bench's own meter was copied into the job, and never typed."""
    values = flat(unchecked_keys(folder / JOB))
    meter = _meter_of(folder.parent.parent, values["bench"]) if "bench" in values else {}
    is_the_benchs = all(values.get(key) == meter.get(key.rpartition(".")[2]) for key in METER)
    return {key: text for key, text in values.items() if not (is_the_benchs and key in METER)}


def _meter_of(workspace: Path, bench: str) -> dict[str, Any]:
    """The bench's meter for DUTs, as a job states it."""
    meter = section_of(workspace / bench, "dut_meter")
    if isinstance(meter.get("driver"), Path):
        meter["driver"] = _UP + Path(os.path.relpath(meter["driver"], workspace)).as_posix()
    return meter


def _as_text(tree: Any) -> str:
    return yaml.safe_dump(tree, allow_unicode=True, sort_keys=False, width=10_000)


def is_from_the_form(folder: Path) -> bool:
    """A job that was written by hand may hold what the form would lose."""
    with suppress(FileNotFoundError):
        return (folder / JOB).read_text("utf-8", "replace") == _as_text(unchecked_keys(folder / JOB))
    return True


def only(values: Values, keys: tuple[str, ...]) -> Values:
    return {key: values[key] for key in keys if key in values}


def from_last_job(workspace: Path) -> Values:
    """What the last job had, and the next one will probably have."""
    jobs = folders_in(workspace / JOBS)
    return without_a_made_up_meter(only(values_of(jobs[-1]), OF_THE_DAY)) if jobs else {}


def without_a_made_up_meter(values: Values) -> Values:
    is_made_up = values.get("dut.meter.resource") == _SIMULATED_METER[1]
    return {key: value for key, value in values.items() if not (is_made_up and key in METER)}


def required(workspace: Path, values: Values) -> list[str]:
    keys = ["record.number", "record.customer", "record.operator", "dut.model", "dut.serial", "bench"]
    if "bench" in values and (bench := unchecked_keys(workspace / values["bench"])) and "generator" not in bench:
        keys += UPLOADS
    if values.get("dut.meter.driver") == MANUAL:
        keys.append("dut.meter_name")  # or the certificate could name no meter
    return keys


def job_of(workspace: Path, run: Path) -> str | None:
    """The name of the job that a run was started from, while that is unchanged."""
    with suppress(OSError):
        saved = (run / names.INPUTS / JOB).read_bytes()
        jobs = (each / JOB for each in reversed(folders_in(workspace / JOBS)))
        return next((job.parent.name for job in jobs if job.is_file() and job.read_bytes() == saved), None)
    return None


def _tree(workspace: Path, values: Values) -> dict[str, Any]:
    tree: dict[str, Any] = {"record": {}, "dut": {}}
    is_live = "recorded.readings" not in values
    if values.get("bench") and is_simulated(workspace / values["bench"]) and not all(map(values.get, UPLOADS)):
        tree["simulation"] = {"seed": "355"}
        values = values | dict(zip(METER, _SIMULATED_METER, strict=True))
    elif is_live and "bench" in values:
        meter = _meter_of(workspace, values["bench"])
        if meter and values.get("dut.meter.resource") in (None, meter.get("resource")):
            is_the_benchs = values.get("dut.meter.driver") in (None, meter.get("driver"))
            tree["dut"] |= {"meter": meter} if is_the_benchs else {}
    for key, value in values.items():
        if (key in METER and not is_live) or (key in PLAN and "plan" in values):
            continue
        if key == POINTS:
            tree.setdefault("plan", {})["parts"] = parts_of(value)
            continue
        *parents, last = key.split(".")
        node = tree
        for parent in parents:
            node = node.setdefault(parent, {})
        node[last] = _UP + value if key in CHOSEN else value
    return tree


def save(workspace: Path, folder: Path, values: Values, uploads: Mapping[str, Upload]) -> None:
    """A job with mistakes is saved too, so that nothing typed or uploaded is lost."""
    values = dict(values)
    with writing(folder):
        for key, upload in uploads.items():
            given = Path(upload.name)
            values[key] = f"{key.rpartition('.')[2]}-{safe_name(given.stem, 32)}.{safe_name(given.suffix, 8)}"
            (folder / values[key]).write_bytes(upload.data)
        (folder / SHOWN).unlink(missing_ok=True)
        (folder / JOB).write_text(_as_text(_tree(workspace, values)), encoding="utf-8")


def mistakes(workspace: Path, folder: Path, values: Values, faults: list[Fault]) -> Mistakes:
    """By the key of the field beside which each belongs; the rest under ""."""
    known = lookup.look_up(values.get("dut.model", ""), workspace)
    files = {os.path.realpath(each): "dut.model" for each in (*known.own, known.shipped) if each}
    files |= {os.path.realpath(workspace / values[key]): key for key in CHOSEN if key in values}
    files |= {os.path.realpath(folder / values[key]): key for key in UPLOADS if key in values}
    found: dict[str, list[Words | Fault]] = {}
    is_out_of_range = any(each.in_a_form and each.key in ("frequencies", "levels") for each in faults)
    for fault in faults:
        file = os.path.realpath(fault.place.file)
        if fault.in_a_form and fault.key in figures.CURES:
            if is_out_of_range:
                continue  # no figure would help
            if "dut.sensor" not in values and figures.can_ask(known, fault.key):
                found[f"figure.{fault.key}"] = [joined((fault.in_a_form, figures.CURES[fault.key]), " ")]
            else:
                found.setdefault("plan" if "plan" in values else POINTS, []).append(fault.in_a_form)
        elif file == os.path.realpath(folder / JOB):
            found.setdefault(_field_of(fault), []).append(fault.in_a_form or fault.message)
        else:  # all files that no field names are the bench's
            found.setdefault(files.get(file, "bench"), []).append(fault.in_a_form or fault)
    return dict(found)


def _field_of(fault: Fault) -> str:
    """A fault about an absent key stands at the mapping that lacks it."""
    keys = (fault.place.detail, f"{fault.place.detail}.{fault.key}".strip("."))
    if keys[-1].startswith("plan") and keys[0] not in PLAN:
        return POINTS
    if "dut.load" in keys and keys[-1] not in KEYS:
        return LOAD[0]
    return next((key for key in keys if key in KEYS), "dut.meter.driver" if "dut.meter" in keys else "")


def digest(inputs: Inputs, warnings: list[Words]) -> str:
    """So that Start runs the plan that was shown, and no warning goes unseen."""
    shown = (*(file.data for file in inputs.files.all), *(each.en.encode(errors="replace") for each in warnings))
    return manifest.digest(b"\0".join(shown))
