"""The key `serial_port`, of an instrument or of its description."""

from typing import Annotated, Any

from harness.formats.schema import Loading, Read, Section, one, one_of
from harness.formats.yaml_tree import Node
from harness.job.model.fields import whole_number

_PARITIES = {name: name for name in ("none", "odd", "even", "mark", "space")}
_HANDSHAKES = {
    spelling: name
    for name in ("none", "xon_xoff", "rts_cts", "dtr_dsr")
    for spelling in (name, name.replace("_", "/"), name.replace("_", ""))
}


class _Keys(Section):
    baud: Annotated[int, one(whole_number(50, 4_000_000))] | None = None
    data_bits: Annotated[int, one(whole_number(5, 8))] | None = None
    parity: Annotated[str, one_of(_PARITIES)] | None = None
    stop_bits: Annotated[float, one_of({"1": 1, "1.5": 1.5, "2": 2})] | None = None
    flow_control: Annotated[str, one_of(_HANDSHAKES)] | None = None


def _stated(node: Node, loading: Loading) -> dict[str, Any]:
    given = _Keys.model_validate(node, context=loading)
    return {key: getattr(given, key) for key in given.key_names() if getattr(given, key) is not None}


# Only the keys that are stated, as plain values: the journal and the watchdog take them as JSON.
SerialPort = Annotated[
    dict[str, Any],
    Read(_stated, {"type": ["object", "string"], "properties": {key: {} for key in _Keys.key_names()}}),
]
