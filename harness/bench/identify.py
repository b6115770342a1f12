"""Asks each instrument who it is. No setting changes, but for RF off."""

from collections.abc import Callable

from harness.bench.session import RF_IS_OFF, BenchSession
from harness.bench.station.addresses import address, instruments_of
from harness.errors import BenchFault
from harness.job.model.instruments import GeneratorSettings, HygrometerSettings, VnaSettings
from harness.words import Words

_KINDS = {VnaSettings: "vna", HygrometerSettings: "hygrometer"}


def identify_all(session: BenchSession, show: Callable[[str], None]) -> list[Words]:
    """Returns every fault, so that one call shows all the cables to mend."""
    faults = []
    for each in {address(each): each for each in instruments_of(session.job)}.values():  # the generator is first
        try:
            if isinstance(each, GeneratorSettings):
                source = session.source(each)
                identity = source.identify()
                source.off()
                show(f"{each.driver}: {identity}; {RF_IS_OFF}")
            else:
                show(f"{each.driver}: {session.links.driver(_KINDS.get(type(each), 'meter'), each).identify()}")
        except BenchFault as fault:
            faults.append(fault.words)
    return faults
