"""Refuses a condition that can never differ, by trying it with all that its fields could hold."""

import math
import operator
from itertools import pairwise, product
from typing import Any

from jinja2 import nodes

from harness.documents.forms.fields import OUTCOMES
from harness.documents.forms.language import FILTERS, FormFault, Group
from harness.words import Words

_MOST_TRIALS = 4096
_LONGEST = 1000
_NEVER_EMPTY = ("conclusion", "statements")
_ORDERS_TEXT = Words(
    "Các con số trong biểu mẫu là văn bản, nên không so sánh lớn nhỏ được. Với ô đánh dấu, hãy dùng verdict.passed "
    "hoặc verdict.failed; với một dòng của bảng, hãy dùng 'flagged' của dòng đó.",
    "A form's figures are text, so they cannot be compared by size. For a tick box, use verdict.passed or "
    "verdict.failed. For a table's row, use its 'flagged'.",
)
_COMPARE: dict[str, Any] = {
    **{"eq": operator.eq, "ne": operator.ne, "gt": operator.gt, "lt": operator.lt},
    **{"gteq": operator.ge, "lteq": operator.le, "in": lambda a, b: a in b, "notin": lambda a, b: a not in b},
}
_NEVER_DIFFERS = Words(
    "Điều kiện này, hoặc một phần của nó, luôn cho cùng một kết quả, dù đạt hay không đạt. Với ô đánh dấu, hãy dùng "
    "verdict.passed hoặc verdict.failed (visual và technical cũng có). Nếu không, hãy sửa hoặc bỏ điều kiện.",
    "This condition, or a part of it, always comes out the same, for a pass as for a fail. For a tick box, use "
    "verdict.passed or verdict.failed (visual and technical have them too). Otherwise correct or remove the condition.",
)


def path_of(node: nodes.Node) -> str | None:
    """Such as "dut.serial", if the node is a field."""
    if isinstance(node, nodes.Getattr) and (owner := path_of(node.node)):
        return f"{owner}.{node.attr}"
    return node.name if isinstance(node, nodes.Name) else None


def fields_in(node: nodes.Node) -> list[str]:
    return (
        [path] if (path := path_of(node)) else [each for child in node.iter_child_nodes() for each in fields_in(child)]
    )


def value_of(node: Any, held: dict[str, Any]) -> Any:
    """`held` gives each field by its path, or an outcome by its name."""
    if path := path_of(node):
        name, _, key = path.partition(".")
        return held[path] if path in held else held[name].fields[key]
    match node:
        case nodes.Const():
            return node.value
        case nodes.Filter():
            return FILTERS[node.name](value_of(node.node, held))
        case nodes.Not():
            return not value_of(node.node, held)
        case nodes.And():
            return value_of(node.left, held) and value_of(node.right, held)
        case nodes.Or():
            return value_of(node.left, held) or value_of(node.right, held)
        case nodes.CondExpr():
            chosen = node.expr1 if value_of(node.test, held) else node.expr2
            return value_of(chosen, held) if chosen else ""
        case nodes.Compare():
            sides = pairwise(value_of(each, held) for each in (node.expr, *(each.expr for each in node.ops)))
            return all(_COMPARE[each.op](*pair) for each, pair in zip(node.ops, sides, strict=True))
    raise TypeError(type(node).__name__)


def _could_hold(path: str, now: Any, constants: list[Any]) -> list[Any]:
    near = {int(each) + step for each in constants if isinstance(each, int | float) for step in (-1, 0, 1)}
    counts = sorted({0, 1, 2} | near)
    lengths = [min(each, _LONGEST) for each in counts]
    if isinstance(now, Group):
        return [now]
    if isinstance(now, bool):
        return [True, False]
    if isinstance(now, int):
        return counts
    if isinstance(now, list):
        return [[None] * each for each in lengths if each or path not in _NEVER_EMPTY]
    if path.endswith(".mark"):
        return ["", "*"]
    texts = [each for each in constants if isinstance(each, str)]
    return list({*texts, " ".join(texts), *("\uffff" * each for each in lengths)})


def _choices(test: nodes.Node, now: dict[str, Any]) -> dict[str, list[Any]]:
    constants = [each.value for each in test.find_all(nodes.Const)]
    choices: dict[str, list[Any]] = {}
    for path in fields_in(test):
        if (name := path.partition(".")[0]) in OUTCOMES:
            choices[name] = [Group(name, each) for each in OUTCOMES[name]]
        else:
            choices[path] = _could_hold(path, now[path], constants)
    return choices


def _finds_a_word_of_both(test: nodes.Node, now: dict[str, Any]) -> bool:
    """As "ĐẠT" is in "KHÔNG ĐẠT"."""
    for each in (test, *test.find_all(nodes.Compare)):
        if isinstance(each, nodes.Compare) and each.ops[0].op in ("in", "notin") and isinstance(each.expr, nodes.Const):
            choices = _choices(each, now)
            if len(choices) == 1 and (name := next(iter(choices))) in OUTCOMES:
                texts = [value_of(each.ops[0].expr, {name: outcome}) for outcome in choices[name][:2]]
                if all(each.expr.value in text for text in texts):
                    return True
    return False


def _each_field_counts(test: nodes.Node, now: dict[str, Any]) -> bool:
    choices = _choices(test, now)
    if math.prod(map(len, choices.values())) > _MOST_TRIALS:
        parts = test.iter_child_nodes() if isinstance(test, nodes.And | nodes.Or | nodes.Not) else ()
        return all(_each_field_counts(each, now) for each in parts)
    results = {
        picks: bool(value_of(test, {name: choices[name][pick] for name, pick in zip(choices, picks, strict=True)}))
        for picks in product(*(range(len(each)) for each in choices.values()))
    }
    return (
        bool(choices)
        and all(
            name == "certificate"  # without one, the form is refused
            or any(result != results[(*picks[:place], 0, *picks[place + 1 :])] for picks, result in results.items())
            for place, name in enumerate(choices)
        )
    )


def require_it_can_differ(test: nodes.Node, now: dict[str, Any]) -> None:
    """`now` is what each of its fields holds in this run, which shows the field's kind."""
    for each in (test, *test.find_all(nodes.Compare)):
        if isinstance(each, nodes.Compare) and any(op.op in ("gt", "lt", "gteq", "lteq") for op in each.ops):
            sides = (each.expr, *(op.expr for op in each.ops))
            if any(isinstance(now.get(path_of(side) or ""), str) for side in sides):
                raise FormFault(_ORDERS_TEXT)
    if not _each_field_counts(test, now) or _finds_a_word_of_both(test, now):
        raise FormFault(_NEVER_DIFFERS)
