"""Instrument drivers. The names here are public, for labs that write their own (`docs/drivers.md`)."""

from harness.instruments.link import Link, LinkLost
from harness.instruments.roles import Generator, Hygrometer, Identity, MeterSetup, PowerMeter, SensorInfo, Vna
from harness.instruments.scpi import InstrumentError, Scpi

__all__ = [
    "Generator",
    "Hygrometer",
    "Identity",
    "InstrumentError",
    "Link",
    "LinkLost",
    "MeterSetup",
    "PowerMeter",
    "Scpi",
    "SensorInfo",
    "Vna",
]
