"""Asks each instrument who it is, and switches RF off. No other setting changes."""

from collections.abc import Callable
from contextlib import ExitStack, closing
from pathlib import Path

from harness.bench.station.addresses import address, claimed, instruments_of
from harness.bench.station.links import RF_NOT_CONFIRMED, Links
from harness.bench.station.source import RfSource
from harness.errors import BenchFault
from harness.job.model.instruments import GeneratorSettings, HygrometerSettings, VnaSettings
from harness.job.model.job import Job
from harness.words import Words

_KINDS = {GeneratorSettings: "generator", VnaSettings: "vna", HygrometerSettings: "hygrometer"}


def roll_call(job: Job, show: Callable[[str], None]) -> list[Words]:
    """Returns every fault, so that one call shows all the cables to mend."""
    faults = []
    with ExitStack() as resources:
        resources.enter_context(claimed(job, "dlvn355 check"))
        redirects = {}
        if job.simulation:
            from harness.bench import simulation  # only a simulated job loads the simulator

            redirects = resources.enter_context(simulation.Simulator(simulation.bench_spec(job))).resources
        links = resources.enter_context(closing(Links(job.bench.visa_library, lambda _: None, Path(), redirects)))
        for each in {address(each): each for each in instruments_of(job)}.values():  # the generator is first
            driver = links.driver(_KINDS.get(type(each), "meter"), each)
            try:
                identity = driver.identify()
            except BenchFault as fault:
                faults.append(fault.words)
                continue
            state = ""
            if each is job.bench.generator:
                if RfSource(driver).shut_down():
                    state = f"; {Words('RF đã tắt', 'RF is off')}"
                else:
                    faults.append(RF_NOT_CONFIRMED)
            show(f"{each.driver}: {identity}{state}")
    return faults
