"""Asks each instrument who it is, and switches RF off. No other setting changes."""

from collections.abc import Callable
from contextlib import ExitStack, closing

from harness.bench.addresses import address, claimed, instruments_of
from harness.bench.links import RF_NOT_CONFIRMED
from harness.bench.source import RfSource
from harness.errors import BenchFault
from harness.instruments.link import Link
from harness.instruments.registry import driver_class
from harness.job.job_file import Job
from harness.words import Words


def roll_call(job: Job, show: Callable[[str], None]) -> list[Words]:
    """Returns every fault, so that one call shows all the cables to mend."""
    faults = []
    with ExitStack() as resources:
        resources.enter_context(claimed(job, "dlvn355 check"))
        redirects, library = {}, job.bench.visa_library
        if job.simulation:
            from harness.bench import simulation  # only a simulated job loads the simulator

            redirects, library = (
                resources.enter_context(simulation.Simulator(simulation.bench_spec(job))).resources,
                "@py",
            )
        for name, each in {address(each): each for each in instruments_of(job)}.items():  # the generator is first
            link = Link(
                each.driver or "", redirects.get(name, each.resource or ""), library, each.timeout, lambda _: None
            )
            driver = driver_class(each.driver or "")(resources.enter_context(closing(link)))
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
