"""The form that takes a sensor in, as an ordinary job file in `jobs/`."""

import os
from collections.abc import Mapping
from contextlib import suppress
from pathlib import Path
from typing import Any, NamedTuple

import yaml

from harness.archive import manifest, names
from harness.archive.past_runs import folders_in
from harness.errors import Fault, writing
from harness.job.load import Inputs
from harness.job.model.administrative import prefilled_from
from harness.job.model.instruments import MANUAL
from harness.panel.catalogue import is_simulated, unchecked_keys
from harness.words import Words, safe_name, words

JOBS, JOB = "jobs", "job.yaml"
SHOWN = ".shown"  # beside a job: the digest of the plan that the person last saw
REMOVED = ".removed"  # in JOBS
_UP = "../../"  # from a job's folder to the workspace
CHOSEN = {"dut.sensor": "sensor", "plan": "plan", "bench": "bench"}
UPLOADS = ("recorded.readings", "recorded.reflection")
_METER = ("dut.meter.driver", "dut.meter.resource", "dut.meter.channel")
_SIMULATED_METER = ("keysight_epm", "SIM::dut", "1")
_OF_THE_DAY = (*prefilled_from("last job"), "bench", *_METER)
_SETTINGS = ("dut.sensor", "plan", "dut.correction", "dut.reference_cal_factor", "dut.offset", "dut.meter_name")
OF_THE_SENSOR = (*prefilled_from("last calibration"), *_SETTINGS)
LOAD = (
    "dut.load.model",
    "dut.load.serial",
    "dut.load.max_power",
)  # never filled in: a load in use is read off its label
KEYS = (*prefilled_from("nothing"), *LOAD, "record.date", *_OF_THE_DAY, *OF_THE_SENSOR, *UPLOADS)

Values = dict[str, str]  # by the job's key, such as record.customer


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
    return values


def values_of(folder: Path) -> Values:
    return flat(unchecked_keys(folder / JOB))


def only(values: Values, keys: tuple[str, ...]) -> Values:
    return {key: values[key] for key in keys if key in values}


def from_last_job(workspace: Path) -> Values:
    """What the last job had, and the next one will probably have."""
    jobs = folders_in(workspace / JOBS)
    values = only(values_of(jobs[-1]), _OF_THE_DAY) if jobs else {}
    is_made_up = values.get("dut.meter.resource") == _SIMULATED_METER[1]
    return {key: value for key, value in values.items() if not (is_made_up and key in _METER)}


def required(workspace: Path, values: Values) -> list[str]:
    keys = ["record.number", "record.customer", "record.operator", "dut.model", "dut.serial", *CHOSEN]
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
        values = values | dict(zip(_METER, _SIMULATED_METER, strict=True))
    for key, value in values.items():
        if key in _METER and not is_live:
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
        text = yaml.safe_dump(_tree(workspace, values), allow_unicode=True, sort_keys=False, width=10_000)
        (folder / JOB).write_text(text, encoding="utf-8")


def mistakes(workspace: Path, folder: Path, values: Values, faults: list[Fault]) -> dict[str, list[Words]]:
    """By the key of the field beside which each belongs; the rest under ""."""
    files = {os.path.realpath(workspace / values[key]): key for key in CHOSEN if key in values}
    files |= {os.path.realpath(folder / values[key]): key for key in UPLOADS if key in values}
    found: dict[str, list[Words]] = {}
    for fault in faults:
        file, text = os.path.realpath(fault.place.file), fault.message
        if file == os.path.realpath(folder / JOB):
            key = _field_of(fault)
        else:
            key = files.get(file, "bench")  # all other files are the bench's
            place = str(fault.place).replace(fault.place.file, Path(file).name, 1)
            text = words("{place}: {text}", "{place}: {text}", place=place, text=text)
        found.setdefault(key, []).append(text)
    return found


def _field_of(fault: Fault) -> str:
    """A fault about an absent key stands at the mapping that lacks it."""
    keys = (fault.place.detail, f"{fault.place.detail}.{fault.key}".strip("."))
    if "dut.load" in keys and keys[-1] not in KEYS:
        return LOAD[0]
    return next((key for key in keys if key in KEYS), "dut.meter.driver" if "dut.meter" in keys else "")


def digest(inputs: Inputs) -> str:
    """So that Start runs the plan that was shown."""
    return manifest.digest(b"\0".join(file.data for file in inputs.files.all))
