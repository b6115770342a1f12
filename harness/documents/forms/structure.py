"""The tags of a Word form, and whether they stand where filling can keep the document whole."""

import re
from bisect import bisect_right
from collections.abc import Iterator
from dataclasses import dataclass, field
from itertools import accumulate
from typing import Any, NamedTuple

from docx.oxml.ns import qn

from harness.documents.forms.language import FormFault
from harness.words import Words, words

PARAGRAPH, TEXT, TABLE, ROW, CELL = (qn(f"w:{name}") for name in ("p", "t", "tbl", "tr", "tc"))
_HOLDERS = {"p": PARAGRAPH, "tr": ROW, "tc": CELL}
_NOT_TEXT = [qn(f"w:{name}") for name in ("drawing", "pict", "object", "sym", "sectPr", "footnoteReference")]
_TAG = re.compile(r"\{\{.*?(?:\}\}|$)|\{%.*?(?:%\}|$)|\{#.*?(?:#\}|$)", re.S)
_PARTS = re.compile(r"\{(?P<kind>[{%#])(?:(?P<unit>tr|tc|p|r) |[-+])?(?P<code>.*?)[-+]?[}%#]\}", re.S)
_QUOTES = str.maketrans("“”‘’", "\"\"''")
_ENDS = {"elif": ("if",), "else": ("if", "for"), "endif": ("if",), "endfor": ("for",)}

_UNCLOSED = Words(
    "Thẻ này bị viết sai: nó không đóng trong đoạn của nó. Hãy gõ lại trong một đoạn, kể cả các dấu ngoặc.",
    "This tag is mistyped: it does not close in its paragraph. Type it again in one paragraph, with its braces.",
)
_PLAIN_FIELD = Words(
    "Trường này sẽ không hiện ra. Hãy bỏ chữ đứng ngay sau {{, như trong: {{ dut.serial }}",
    "This field would not show. Remove the letters straight after {{, as in: {{ dut.serial }}",
)
_NO_TABLE = Words(
    "Thẻ này phải nằm trong bảng. Ngoài bảng, hãy dùng {%p … %}.",
    "This tag belongs in a table. Outside one, use {%p … %}.",
)
_UNITS = {"p": Words("đoạn", "paragraph"), "tr": Words("hàng", "row"), "tc": Words("ô", "cell")}
_UNPAIRED = Words(
    "Khối này bị viết sai. Mỗi 'if' cần một 'endif' và mỗi 'for' cần một 'endfor'; hãy đóng khối bên trong trước.",
    "This block is mistyped. Give each 'if' its 'endif' and each 'for' its 'endfor', and close the inner one first.",
)
_CROSSING = Words(
    "Hai thẻ này vắt qua ranh giới của ô, hàng, bảng, liên kết hoặc sửa đổi đang theo dõi, hoặc khác loại nhau. "
    "Hãy đặt cả hai trong một đoạn; hoặc dùng {%tr … %} cho cả hai, mỗi thẻ một hàng riêng của cùng bảng; "
    "hoặc {%p … %}, mỗi thẻ một đoạn riêng, cùng trong một ô hay cùng ngoài bảng.",
    "These two tags cross the edge of a cell, a row, a table, a link or a tracked change, or are of two kinds. "
    "Put both in one paragraph; or make both {%tr … %}, each in its own row of one table; "
    "or {%p … %}, each in its own paragraph, both in one cell or both outside the table.",
)


class Tag(NamedTuple):
    """What stands between a pair of braces."""

    typed: str
    code: str
    keyword: str  # such as "if" or "endfor"; a field has none
    level: tuple[Any, ...]  # the tags of one block must share it


@dataclass
class Outline:
    """One part of a form, such as its body or a header."""

    tags: list[Tag] = field(default_factory=list)
    texts: list[str] = field(default_factory=list)  # all that is no tag
    fixed_texts: list[str] = field(default_factory=list)  # those that no condition or loop may leave out


def texts_by_paragraph(root: Any) -> Iterator[list[Any]]:
    """A text box's paragraphs lie within another paragraph, and come after it."""
    found: dict[Any, list[Any]] = {}
    for text in root.iter(TEXT):
        found.setdefault(next(text.iterancestors(PARAGRAPH), None), []).append(text)
    return iter(found.values())


def _pieces(texts: list[Any]) -> Iterator[tuple[str, Any]]:
    """A paragraph's tags, each with its element, and the text between, with None.

    Word splits what was typed into runs, so each tag is moved whole into the run where it starts.
    """
    whole = "".join(each.text or "" for each in texts)
    ends = list(accumulate(len(each.text or "") for each in texts))
    done = 0
    for match in _TAG.finditer(whole):
        first, last = bisect_right(ends, match.start()), bisect_right(ends, match.end() - 1)
        ends[first:last] = [match.end()] * (last - first)
        yield whole[done : match.start()], None
        yield match[0], texts[first]
        done = match.end()
    yield whole[done:], None
    if done:
        for each, start, end in zip(texts, [0, *ends], ends, strict=False):
            each.text = whole[start:end]
            each.set(qn("xml:space"), "preserve")


def _level(typed: str, unit: str | None, text: Any) -> tuple[Any, ...]:
    if unit not in _HOLDERS:
        paragraph = next(text.iterancestors(PARAGRAPH))
        return unit, paragraph.getparent(), *(each.tag for each in text.iterancestors())
    holder = next(text.iterancestors(_HOLDERS[unit]), None)
    if holder is None:
        raise FormFault(_NO_TABLE, typed)
    beside = "".join(each.text or "" for each in holder.iter(TEXT)).replace(typed, "", 1)
    if beside.strip() or next(holder.iter(*_NOT_TEXT), None) is not None:
        cure = words(
            "Thẻ này xóa cả {unit} chứa nó, nên chữ, hình hay dấu ngắt phần ở đó sẽ mất. Hãy cho nó một {unit} riêng.",
            "This tag removes its whole {unit}, so the text, picture or section break there would be lost. "
            "Give it a {unit} of its own.",
            unit=_UNITS[unit],
        )
        raise FormFault(cure, typed)
    return unit, holder.getparent()


def _tag(typed: str, text: Any) -> Tag:
    parts = _PARTS.fullmatch(typed)
    if not parts or typed[-2] != parts["kind"].replace("{", "}"):
        raise FormFault(_UNCLOSED, typed)
    if parts["kind"] == "{" and parts["unit"]:
        raise FormFault(_PLAIN_FIELD, typed)
    code = parts["code"].translate(_QUOTES).strip()
    keyword = {"{": "", "#": "#", "%": re.split(r"\W", code)[0] or "%"}[parts["kind"]]
    return Tag(typed, code, keyword, _level(typed, parts["unit"], text))


def _nest(tag: Tag, opened: list[Tag]) -> None:
    if tag.keyword in ("if", "for"):
        opened.append(tag)
    elif tag.keyword in _ENDS:
        if not opened or opened[-1].keyword not in _ENDS[tag.keyword]:
            raise FormFault(_UNPAIRED, *(each.typed for each in opened[-1:]), tag.typed)
        if opened[-1].level != tag.level:
            raise FormFault(_CROSSING, opened[-1].typed, tag.typed)
        if tag.keyword.startswith("end"):
            opened.pop()


def outline_of(root: Any) -> Outline:
    outline = Outline()
    opened: list[Tag] = []
    for texts in texts_by_paragraph(root):
        is_boxed = len(list(texts[0].iterancestors(PARAGRAPH))) > 1  # it goes wherever its anchor goes
        for piece, element in _pieces(texts):
            if element is not None:
                outline.tags.append(tag := _tag(piece, element))
                _nest(tag, opened)
            elif piece.strip():
                outline.texts.append(piece)
                if not opened and not is_boxed:
                    outline.fixed_texts.append(piece)
    if opened:
        raise FormFault(_UNPAIRED, opened[-1].typed)
    return outline
