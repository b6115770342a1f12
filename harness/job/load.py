"""Loading a job: everything is read and checked before anything is measured."""

from collections.abc import Sequence
from pathlib import Path
from typing import Any, NamedTuple

from harness.errors import InputError, Place
from harness.formats.files import Files
from harness.formats.schema import DataRead, LegacyReaders, Loading, mapping_in
from harness.job.checks.consistency import CHECKS, Check, size
from harness.job.descriptions.file import GeneratorDescription, MeterDescription
from harness.job.descriptions.steps import STEP_KINDS
from harness.job.library.layers import with_its_profile
from harness.job.model.job import Job
from harness.job.model.whole_plan import with_its_whole_plan


class Inputs(NamedTuple):
    """A checked job, and the files that it was read from."""

    job: Job
    files: Files
    data: Sequence[DataRead] = ()


def load_job(
    path: Path,
    checks: Sequence[Check] = CHECKS,
    files: Files | None = None,
    legacy_readers: LegacyReaders | None = None,
) -> Inputs:
    """Raises InputError with every fault that can be found."""
    loading = Loading(files or Files(), legacy_readers)
    try:
        root = mapping_in(loading.files.open(path, Place(str(path))), loading)
        job = Job.model_validate(with_its_profile(root, loading), context=loading)
        with loading.check():
            size(job, loading)
        job = with_its_whole_plan(job, loading)
    except InputError as error:
        raise InputError(loading.faults + error.faults) from None
    _check(job, checks, loading)
    return Inputs(job, loading.files, loading.data_read)


def rechecked(inputs: Inputs, checks: Sequence[Check]) -> Inputs:
    """For a job that was changed after it was read."""
    _check(inputs.job, checks, Loading(inputs.files))
    return inputs


def _check(job: Job, checks: Sequence[Check], loading: Loading) -> None:
    for check in checks:
        with loading.check():
            check(job, loading)
    if loading.faults:
        raise InputError(loading.faults)


def json_schema() -> dict[str, Any]:
    """The job file's JSON Schema, for editors. `$defs` holds the other files' schemas."""
    schema = Job.model_json_schema()
    definitions = schema.pop("$defs")
    for section in (schema, *definitions.values()):
        section["additionalProperties"] = False
    for section in definitions.values():
        section["type"] = ["object", "string"]  # in place, or the path of a file
    # The library supplies what a job leaves out.
    definitions["Dut"]["required"].remove("sensor")
    del definitions["Profile"]["required"]
    return {"$schema": "https://json-schema.org/draft/2020-12/schema", **schema, "$defs": definitions}


def description_schema() -> dict[str, Any]:
    """The JSON Schema of an instrument's description."""
    meter, generator, *kinds = (
        model.model_json_schema() | {"additionalProperties": False}
        for model in (MeterDescription, GeneratorDescription, *STEP_KINDS.values())
    )
    definitions = {kind["title"]: kind for kind in kinds}
    reference = {"$ref": "#/$defs/Query"}
    step = {"anyOf": [{"type": "string"}, *({"$ref": f"#/$defs/{name}"} for name in definitions)]}
    for role, section in (("meter", meter), ("generator", generator)):
        keys: Any = section["properties"]
        lists = [key for key, value in keys.items() if "object" in value.get("type", ())]
        keys |= {key: {"anyOf": [step, {"type": "array", "items": step}]} for key in lists}
        keys |= {"role": {"const": role}} | dict.fromkeys(
            keys.keys() & {"identify", "errors", "own_attenuator"}, reference
        )
    return {
        "$schema": "https://json-schema.org/draft/2020-12/schema",
        "oneOf": [meter, generator],
        "$defs": definitions,
    }
