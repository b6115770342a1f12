"""The part of Jinja that a Word form may use: fields, conditions and loops. It calls nothing, and includes nothing."""

import difflib
import re
from collections.abc import Callable
from typing import Any, NoReturn

from jinja2 import StrictUndefined, Template, TemplateSyntaxError, nodes
from jinja2.sandbox import ImmutableSandboxedEnvironment
from markupsafe import Markup, escape

from harness.errors import Refusal
from harness.formats import bounds
from harness.words import Words, words

_ALLOWED = (
    *(nodes.Output, nodes.TemplateData, nodes.Name, nodes.Getattr, nodes.Const, nodes.Filter),
    *(nodes.For, nodes.If, nodes.CondExpr, nodes.Compare, nodes.Operand, nodes.Not, nodes.And, nodes.Or),
)
OF_A_LOOP = {"index": 1, "first": True, "last": True, "length": 1}  # as in a loop of one turn
_NOT_ISSUED = Words(
    "Các trường 'certificate' chỉ có sau khi cấp giấy chứng nhận, và khi chưa sửa đổi gì từ đó. "
    "Hãy chạy trước: dlvn355 issue",
    "The 'certificate' fields exist only once a certificate is issued, with no amendment since. "
    "First run: dlvn355 issue",
)


class FormFault(Refusal):
    """What is wrong with a Word form. The caller knows its file."""

    def __init__(self, why: Words, *tags: str) -> None:
        super().__init__(why)
        self.quoted = " … ".join(" ".join(tag.split())[:160] for tag in tags)


def mistyped(why: object) -> Words:
    return words(
        "Một trường hoặc vòng lặp bị viết sai ({why}). Hãy gõ lại, kể cả các dấu ngoặc.",
        "A field or a loop is mistyped ({why}). Type it again, with its braces.",
        why=why,
    )


class Group:
    """Fields under one name, which an error can therefore give in full."""

    def __init__(self, name: str, fields: dict[str, Any]) -> None:
        self.name = name
        self.fields = {key: _grouped(f"{name}.{key}".lstrip("."), value) for key, value in fields.items()}


def _grouped(name: str, value: Any) -> Any:
    if isinstance(value, dict):
        return Group(name, value)
    if isinstance(value, list):
        return [_grouped(name, each) for each in value]
    return "" if value is None else value


def _unknown(key: str, group: Group) -> NoReturn:
    if key == "certificate" and not group.name:
        raise FormFault(_NOT_ISSUED)
    raise FormFault(
        words(
            "Không có trường '{name}'. Hãy dùng một trong: {known}.",
            "There is no field '{name}'. Use one of: {known}.",
            name=f"{group.name}.{key}".lstrip("."),
            known=", ".join(difflib.get_close_matches(key, group.fields) or group.fields),
        )
    )


def plain_text(value: object) -> str:
    if isinstance(value, Group):
        if not {"vi", "en"} <= value.fields.keys():
            _unknown("", value)
        value = f"{value.fields['vi']} / {value.fields['en']}"
    if isinstance(value, list):
        raise FormFault(
            Words(
                "Một danh sách cần vòng lặp, ví dụ: {%tr for row in swr %}",
                "A list needs a loop, such as: {%tr for row in swr %}",
            )
        )
    return str(value)


FILTERS: dict[str, Callable[[Any], Any]] = {
    "upper": lambda value: plain_text(value).upper(),
    "lower": lambda value: plain_text(value).lower(),
    "length": len,
}


def _as_xml(value: object) -> Markup:
    # docxtpl would turn a user's {_{ into {{.
    return Markup(str(escape(plain_text(value))).replace("_", "&#95;").replace("{", "&#123;"))


def require_plain(tree: nodes.Template) -> None:
    for node in tree.find_all(nodes.Node):
        if not isinstance(node, _ALLOWED) or (isinstance(node, nodes.Filter) and node.name not in FILTERS):
            raise FormFault(
                words(
                    "Biểu mẫu chỉ được dùng trường, 'if' và 'for'; không tính toán hay gọi hàm. Hãy bỏ: {what}.",
                    "A form may use only fields, 'if' and 'for'; it computes and calls nothing. Remove: {what}.",
                    what=node.name if isinstance(node, nodes.Filter) else type(node).__name__,
                )
            )


class _Bounded(Template):
    def render(self, *args: Any, **kwargs: Any) -> str:
        pieces, size = [], 0
        for piece in self.generate(*args, **kwargs):
            pieces.append(piece)
            if (size := size + len(piece)) > bounds.FILLED_FORM_BYTES:
                raise FormFault(_TOO_MUCH)
        xml = "".join(pieces)
        if left := re.search(r"\{[{%][^<]*", xml):
            raise FormFault(mistyped(Words("thẻ còn sót lại", "the tag is left over")), left[0])
        return xml


_TOO_MUCH = Words(
    "Biểu mẫu đã điền sẽ quá lớn. Hãy kiểm tra các vòng lặp lồng nhau.",
    "The filled form would be too large. Check its nested loops.",
)


class FormLanguage(ImmutableSandboxedEnvironment):
    """The Jinja environment that fills one Word form."""

    template_class = _Bounded

    def __init__(self, fields: dict[str, Any]) -> None:
        super().__init__(autoescape=True, undefined=StrictUndefined, finalize=_as_xml)
        self.globals.clear()
        self.filters.update(FILTERS, counted=self._counted)
        self.top = Group("", fields)
        self._turns = 0

    def from_string(self, source: str | nodes.Template, *_: Any, **__: Any) -> Template:
        tree = self.parse(str(source))
        require_plain(tree)
        for loop in list(tree.find_all(nodes.For)):
            loop.iter = nodes.Filter(loop.iter, "counted", [], [], None, None, lineno=loop.lineno)
        return super().from_string(tree.set_environment(self))  # type: ignore[arg-type]

    def _counted(self, rows: object) -> list[object]:
        if not isinstance(rows, list):
            raise TemplateSyntaxError("'for' needs a list, such as swr or cal_factors", 0)
        self._turns += len(rows) + 1
        if self._turns > bounds.FORM_ROWS:
            raise FormFault(_TOO_MUCH)
        return rows

    def getattr(self, obj: Any, attribute: str) -> Any:
        if isinstance(obj, Group):
            return obj.fields[attribute] if attribute in obj.fields else _unknown(attribute, obj)
        if attribute in OF_A_LOOP and hasattr(obj, "index0"):
            return getattr(obj, attribute)
        raise TemplateSyntaxError(f"there is no field '.{attribute}' here", 0)
