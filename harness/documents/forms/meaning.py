"""Whether each tag of a form means something, even in a branch that this run does not take."""

import re
import unicodedata
from collections.abc import Iterator
from typing import Any

from jinja2 import TemplateError, nodes

from harness.documents.forms.conditions import fields_in, path_of, require_it_can_differ
from harness.documents.forms.language import (
    FILTERS,
    OF_A_LOOP,
    FormFault,
    FormLanguage,
    Group,
    mistyped,
    plain_text,
    require_plain,
)
from harness.documents.forms.structure import Outline, Tag
from harness.words import Words

_Scope = dict[str, Any]  # by each loop's name, its first item, or None if its list is empty
_OF_DOCXTPL = ("colspan", "cellbg", "vm", "hm")  # they merge or shade cells
_NAME = r"(?P<name>[a-z_]\w{0,40})(?:[.|]\w{1,40}){0,4}"
_NEAR_TAGS = (
    re.compile(r"\{[{\s]{0,9}" + _NAME + r"\s*(?:\|[\w\s|]{1,40})?\}[}\s]*", re.I),
    re.compile(r"\b" + _NAME + r"\s*\}\s*\}", re.I),
    re.compile(r"\{\s{0,9}%?\s*(?:t[rc] |p )?\s*(?:if|elif|else|for|endif|endfor)\b[^{}]{0,160}%\s*\}"),
    re.compile(r"\{\s{0,9}\{[^{}]{0,160}\b" + r"(?P<name>[a-z_]{1,40})\.[a-z][^{}]{0,160}\}\s*\}"),
)
_BRACES = Words(
    "Dấu ngoặc của thẻ này bị viết sai. Hãy gõ lại bằng ngoặc thường, liền nhau: {{ … }} hoặc {% … %}.",
    "This tag's braces are mistyped. Type plain ones, with no space between them: {{ … }} or {% … %}.",
)


def _held(path: str, scope: _Scope, language: FormLanguage) -> Any:
    name, *keys = path.split(".")
    value = scope[name] if name in scope else language.getattr(language.top, name)
    for key in keys:
        value = None if value is None else language.getattr(value, key)
    return value


def _tests(node: nodes.Node) -> Iterator[nodes.Node]:
    test = getattr(node, "test", None) or (node.left if isinstance(node, nodes.And) else None)
    if test:
        yield test
    for child in node.iter_child_nodes():
        if child is not test:
            yield from _tests(child)


def _source(tag: Tag) -> str:
    """The tag as a template by itself."""
    if not tag.keyword:
        return "{{ " + tag.code + " }}"
    end = {"if": "{% endif %}", "elif": "{% endif %}", "for": "{% endfor %}"}.get(tag.keyword, "")
    return "{% " + tag.code.removeprefix("el" if tag.keyword == "elif" else "") + " %}" + end


def _within(tag: Tag, scope: _Scope, language: FormLanguage) -> _Scope:
    """Checks the tag, and returns the scope of what it encloses."""
    tree = language.parse(_source(tag))
    require_plain(tree)
    if loop := tree.find(nodes.For):
        rows = _held(path, scope, language) if (path := path_of(loop.iter)) else None
        if not isinstance(rows, list | None):
            raise TypeError("'for' needs a list, such as swr or cal_factors")
        scope = scope | {str(path_of(loop.target)): rows[0] if rows else None, "loop": Group("loop", OF_A_LOOP)}
    now = {path: _held(path, scope, language) for path in fields_in(tree)}
    for each in tree.find_all(nodes.Filter):
        if each.node and (value := now.get(path_of(each.node) or "")) is not None:
            FILTERS[each.name](value)
    for output in tree.find_all(nodes.Output):
        plain_text(now.get(path_of(output.nodes[0]) or ""))
    for test in _tests(tree):
        if all(now[path] is not None for path in fields_in(test)):
            require_it_can_differ(test, now)
    return scope


def _require_no_near_tag(texts: list[str], names: set[str]) -> None:
    for text in texts:
        plain = unicodedata.normalize("NFKC", text)  # full-width braces become plain
        if "}" not in plain or re.search(r"\{_[{%]", plain):  # docxtpl's way to print braces
            continue
        for pattern in _NEAR_TAGS:
            for match in pattern.finditer(plain):
                name = match.groupdict().get("name")
                if not name or name in names or re.match(r"\{\s*\{", match[0]):
                    raise FormFault(_BRACES, text if len(text) < 160 else match[0])


def require_meaning(outline: Outline, language: FormLanguage) -> None:
    loops = (re.match(r"for\s+(\w+)", tag.code) for tag in outline.tags)
    _require_no_near_tag(outline.texts, {*language.top.fields, "loop", *(each[1] for each in loops if each)})
    scopes: list[_Scope] = [{}]
    checked: dict[tuple[str, int], _Scope] = {}  # a long form repeats its tags
    for tag in outline.tags:
        if tag.keyword in ("endif", "endfor"):
            scopes.pop()
        if tag.code in ("else", "endif", "endfor") or tag.keyword in ("#", *_OF_DOCXTPL):
            continue
        try:
            if (key := (tag.typed, id(scopes[-1]))) not in checked:
                checked[key] = _within(tag, scopes[-1], language)
        except FormFault as fault:
            raise FormFault(fault.words, tag.typed) from None
        except (TemplateError, TypeError, OverflowError) as error:
            raise FormFault(mistyped(error), tag.typed) from None
        if tag.keyword in ("if", "for"):
            scopes.append(checked[key])
