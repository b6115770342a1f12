"""Drivers by name: ours, and those that other packages add as entry points."""

from functools import cache
from importlib.metadata import EntryPoint, entry_points
from typing import Any

GROUP = "dlvn355.drivers"

_BUILT_IN = {
    "keysight_epm": "KeysightEpm",
    "keysight_u2000": "KeysightU2000",
    "rs_nrp": "RsNrp",
    "type_iv_bridge": "TypeIvBridge",
    "hp_432a": "Hp432a",
    "scpi_dmm": "ScpiDmm",
    "rs_nrt": "RsNrt",
    "rs_nrt2": "RsNrt2",
    "bird_4421": "Bird4421",
    "bird_5012": "Bird5012",
    "keysight_mxg": "KeysightMxg",
    "rs_smb": "RsSmb",
    "keysight_ena": "KeysightEna",
    "keysight_pna": "KeysightPna",
    "rs_znb": "RsZnb",
    "fluke_1620a": "Fluke1620a",
}


@cache
def _added() -> dict[str, EntryPoint]:
    return {entry.name: entry for entry in entry_points(group=GROUP)}


def built_in_class(name: str) -> Any:
    """None for a name that is not ours."""
    return (
        EntryPoint(name, f"harness.instruments.{name}:{_BUILT_IN[name]}", GROUP).load() if name in _BUILT_IN else None
    )


def driver_class(name: str) -> Any:
    """None for an unknown name. Another package cannot replace one of ours."""
    return built_in_class(name) or (_added()[name].load() if name in _added() else None)


def drivers_for(role: type) -> list[str]:
    """Our drivers that can fill a role, and the names that other packages offer."""
    return [name for name in _BUILT_IN if issubclass(driver_class(name), role)] + list(_added())
