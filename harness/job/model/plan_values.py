"""A plan's frequencies and levels: single values, ranges, or the word `certificate`."""

from collections.abc import Callable
from fractions import Fraction

from harness.errors import Fault, InputError, bad_input
from harness.formats import bounds
from harness.formats import quantities as kinds
from harness.formats.files import too_large
from harness.formats.schema import BROKEN, Loading, Read, scalar, several
from harness.formats.yaml_tree import Items, Keys, Node, Text
from harness.units import from_db, to_db, to_dbm

FROM_CERTIFICATE: tuple[float, ...] = ()  # until the whole job is read
_KEYS = ("from", "to", "step")


def _value(keys: Keys, name: str, kind: kinds.Kind) -> float:
    key = next(key for key in keys if key == name)
    try:
        return kind(scalar(keys[key]))
    except kinds.BadValue as error:
        raise InputError([Fault(key.place, error.words)]) from None


def _even_steps(start: float, end: float, step: float) -> tuple[float, Callable[[int], float]]:
    """In decimals as typed, so that no rounding builds up."""
    first, last, size = (Fraction(repr(each)) for each in (start, end, step))
    return float((last - first) / size), lambda n: float(first + n * size)


def _decibel_steps(start: float, end: float, step: float) -> tuple[float, Callable[[int], float]]:
    dbm = to_dbm(start)

    def level(n: int) -> float:
        if abs(dbm - round(dbm, 4)) < 1e-10:  # the very figure that typing it in dBm gives
            return kinds.POWER(f"{dbm + n * step:.8f} dBm")
        return float(f"{start * from_db(n * step):.13g}")

    return (to_db(end / start) / step if step > 0 else -1), level


def _range(keys: Keys, kind: kinds.Kind, room: int) -> list[float]:
    if set(keys) != set(_KEYS):
        raise bad_input(
            keys.place,
            "Một dải có đúng ba khóa 'from', 'to' và 'step'. Trong {{ }} hãy dùng dấu chấm thập phân.",
            "A range has just the keys 'from', 'to' and 'step'. Inside {{ }}, use a decimal point.",
        )
    start, end = _value(keys, "from", kind), _value(keys, "to", kind)
    if kind is kinds.POWER and any(key == "step" and "db" in str(node).lower() for key, node in keys.items()):
        steps, value = _decibel_steps(start, end, _value(keys, "step", kinds.LOSS))
    else:
        steps, value = _even_steps(start, end, _value(keys, "step", kind))
    if steps + 1 > room:
        raise too_large(keys.place, bounds.POINTS, "điểm đo", "points")
    if steps < 0 or abs(steps - round(steps)) > 1e-9:
        raise bad_input(
            keys.place,
            "'to' phải cao hơn 'from' một số nguyên lần 'step'. Hãy sửa dải, và ghi riêng giá trị lẻ bên cạnh nó.",
            "'to' must lie a whole number of steps above 'from'. Mend the range, and list an odd value beside it.",
        )
    return [start, *map(value, range(1, round(steps))), end] if round(steps) else [start]


def planned(kind: kinds.Kind, *, or_certificate: bool = False) -> Read:
    """Ascending. Ranges may meet or overlap, and a value that they share counts once."""
    listed = several(kind)

    def parse(node: Node, loading: Loading) -> object:
        if or_certificate and isinstance(node, Text) and node.lower() == "certificate":
            return FROM_CERTIFICATE
        items = node if isinstance(node, Items) else [node]
        if not (ranges := [item for item in items if isinstance(item, Keys)]):
            return listed.read(node, loading)
        singles = Items(item for item in items if not isinstance(item, Keys))
        singles.place = node.place if node is not None else ranges[0].place
        typed = listed.read(singles, loading) if singles else ()
        values = list(typed) if isinstance(typed, tuple) else []
        for each in ranges:
            values += _range(each, kind, bounds.POINTS - len(values))
        return BROKEN if typed is BROKEN else tuple(sorted(set(values)))

    value = listed.described["items"]
    steps = {"properties": dict.fromkeys(_KEYS, value), "required": list(_KEYS), "additionalProperties": False}
    item = {**value, "type": [*value["type"], "object"], **steps}
    return Read(parse, {"type": ["array", "string", "object"], "items": item, **steps})
