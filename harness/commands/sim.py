"""`dlvn355 sim`: the simulated bench as a server, for a person who rehearses in another terminal."""

import re
import tempfile
import time
from collections.abc import Mapping
from contextlib import suppress
from pathlib import Path

import yaml

from harness.bench.preflight import NO_TWIN
from harness.bench.simulation import FAULTS, TWINS, Simulator, bench_spec
from harness.bench.station.addresses import address, instruments_of, sensors_of
from harness.calibration.start import job_to_be_run
from harness.commissioning.trial import load_trial, unknown_gains
from harness.errors import Fault, InputError, Refusal
from harness.formats.files import InputFile
from harness.formats.schema import Section
from harness.job.bench_alone import BenchAlone, is_bench_file
from harness.job.model.instruments import InstrumentSettings
from harness.job.model.job import Job
from harness.system import interrupts
from harness.system.console import print_table, quoted, say
from harness.words import Words, words
from harness.workspace import REHEARSAL_JOB, shipped

_MADE_UP_GAIN = Words(
    "Độ lợi đo được ở đây là của bộ mô phỏng. Đừng bao giờ dùng nó trên bàn đo thật.",
    "A gain that is measured here is the simulator's. Never use it on a real bench.",
)


def _fault(typed: str) -> tuple[str, int]:
    kind, _, step = typed.partition("@")
    if kind not in FAULTS or not re.fullmatch("[0-9]{0,9}", step):
        kinds = "".join(f"\n  {name}: {meaning}" for name, meaning in FAULTS.items())
        raise Refusal(words("Không có lỗi '{f}'.", "Unknown fault '{f}'. Use KIND or KIND@STEP:{k}", f=typed, k=kinds))
    return kind, int(step or 0)


def _require_twins(job: Job) -> None:
    if described := [each for each in instruments_of(job) if each.description]:
        raise InputError(Fault(each.place("driver"), NO_TWIN) for each in described)
    drivers = [each.driver for each in instruments_of(job)]
    if not job.recorded_readings:  # a person who rehearses has no meter to read, and no generator to set
        meters = (s.meter for s in sensors_of(job) if not (isinstance(job, BenchAlone) and s is job.dut))
        drivers += [each.driver for each in (job.bench.generator, *meters) if each]
    if not job.is_live or not TWINS.keys() >= set(drivers):
        raise Refusal(
            words(
                "Chỉ mô phỏng được công việc đo trực tiếp, với các driver: {names}.",
                "Only a live job with these drivers can be simulated: {names}.",
                names=", ".join(TWINS),
            )
        )


def _serve(job: Job, free_ports: bool) -> Simulator:
    spec = bench_spec(job)
    named = (re.fullmatch(r"TCPIP::127\.0\.0\.1::([0-9]+)::SOCKET", name) for name in spec.instruments)
    if not free_ports:
        with suppress(OSError, OverflowError):  # another program has one of them
            return Simulator(spec, {match[0]: int(match[1]) for match in named if match})
    return Simulator(spec)


def _rewritten(value: object, node: object, resources: Mapping[str, str]) -> object:
    """The job as one YAML tree, in which no real instrument's address is left."""
    if isinstance(value, Section):
        given = {str(key): child for key, child in value.origin.items() if child is not None}
        keys = [key for key in given if key not in ("simulation", "visa_library", "terminator", "serial_port")]
        tree = {key: _rewritten(getattr(value, key), given[key], resources) for key in keys}
        if isinstance(value, InstrumentSettings) and value.resource:
            tree["resource"] = resources.get(address(value), "unused")
        return tree
    if isinstance(value, tuple) and all(isinstance(each, Section) for each in value):
        return [_rewritten(each, None, resources) for each in value]
    if isinstance(file := getattr(value, "file", value), InputFile):
        path = str(file.path.resolve())
        if isinstance(node, dict):
            return {str(key): _as_typed(child) for key, child in node.items() if child} | {"file": path}
        return path
    return _as_typed(node)


def _as_typed(node: object) -> object:
    if isinstance(node, dict):
        return {str(key): _as_typed(child) for key, child in node.items()}
    return [_as_typed(item) for item in node] if isinstance(node, list) else str(node)


def run(job: Path | None, faults: list[str], free_ports: bool) -> None:
    wanted = [_fault(typed) for typed in faults]
    job = job or (REHEARSAL_JOB if REHEARSAL_JOB.is_file() else shipped() / REHEARSAL_JOB)
    loaded = load_trial(job).job if is_bench_file(job) else job_to_be_run(job)
    is_alone = isinstance(loaded, BenchAlone)
    _require_twins(loaded)
    with interrupts.handled(), _serve(loaded, free_ports) as simulator, tempfile.TemporaryDirectory() as folder:
        for fault in wanted:
            simulator.world.faults.add(*fault)
        served, gains_in = simulator.resources, loaded.bench.place().file
        if loaded.simulation or any(name != resource.replace("TCPIP0", "TCPIP") for name, resource in served.items()):
            job = Path(folder, "rehearsal.yaml")
            gains_in = str(job)
            tree = _rewritten(loaded.bench if is_alone else loaded, None, served)
            job.write_text(yaml.safe_dump(tree, allow_unicode=True, sort_keys=False), encoding="utf-8")
        print_table([[simulator.world.spec.instruments[name], resource] for name, resource in served.items()])
        print(Words("Trong một cửa sổ khác, hãy chạy", "In another terminal, run"))
        if is_alone or unknown_gains(loaded):
            print(f"  dlvn355 commission {quoted(job)}")
            say(_MADE_UP_GAIN)
        if not is_alone:
            if unknown_gains(loaded):
                print(
                    words("Chép các dòng nó in ra vào {f}, rồi chạy", "Copy its lines into {f}, then run", f=gains_in)
                )
            print(f"  pytest cases/ --job {quoted(job)}")
        with suppress(KeyboardInterrupt):
            print(Words("Nhấn Ctrl-C để dừng.", "Press Ctrl-C to stop."), flush=True)
            while True:
                time.sleep(1)
