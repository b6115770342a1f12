"""Asks the instrument at one address who it is, and finds its driver. Nothing else is sent, and nothing is scanned."""

import re

from harness.bench.protection.watchdog_process import watchdogs_lock
from harness.errors import refusal
from harness.instruments.link import Link, LinkLost
from harness.instruments.registry import driver_class, drivers_for
from harness.job.model.instruments import InstrumentSettings
from harness.system.locks import on_this_pc

_PURPOSE = "dlvn355 panel"


def visa_address(typed: str) -> str:
    """From an address as the instrument's own screen shows it. A VISA address or alias stays as it is."""
    if lan := re.fullmatch(r"([\w.-]+):([0-9]{1,5})", typed):
        return f"TCPIP0::{lan[1]}::{lan[2]}::SOCKET"
    if re.fullmatch(r"[0-9]+(\.[0-9]+){3}", typed):
        return f"TCPIP0::{typed}::INSTR"
    if port := re.fullmatch(r"COM([0-9]+)", typed, re.IGNORECASE):
        return f"ASRL{port[1]}::INSTR"
    return typed


def identity_at(resource: str, library: str) -> str:
    settings = InstrumentSettings.model_construct(resource=resource)
    link = Link("*IDN?", resource, library, settings.timeout, lambda line: None)
    with on_this_pc(settings.address, settings.address, _PURPOSE), watchdogs_lock(settings.address, _PURPOSE):
        try:
            return link.query("*IDN?")[:120]
        except LinkLost:
            raise refusal(
                "Không có trả lời ở địa chỉ này. Hãy bật thiết bị, kiểm tra cáp và địa chỉ. "
                "Thiết bị cũ có thể không trả lời: khi đó hãy tự chọn loại.",
                "Nothing answers at this address. Switch the instrument on, and check its cable and address. "
                "An old instrument may not answer: then choose its type yourself.",
            ) from None
        finally:
            link.close()


def drivers_that_know(identity: str, role: type) -> list[str]:
    model = f"{identity},".split(",")[1].strip()
    patterns = {name: getattr(driver_class(name), "models", None) for name in drivers_for(role)}
    return [name for name, pattern in patterns.items() if pattern and re.match(pattern, model, re.IGNORECASE)]
