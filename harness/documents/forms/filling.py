"""Fills each part of a Word form, and checks it before and after. docxtpl turns the part's XML into a template."""

from typing import Any

from docx.opc.constants import CONTENT_TYPE
from docx.opc.part import XmlPart
from docx.oxml import parse_xml
from docx.oxml.ns import qn
from docxtpl import DocxTemplate
from lxml import etree

from harness.documents.forms.language import FormFault, FormLanguage
from harness.documents.forms.meaning import require_meaning
from harness.documents.forms.structure import CELL, PARAGRAPH, ROW, TABLE, Outline, outline_of, texts_by_paragraph
from harness.words import Words

_WITH_TEXT = (CONTENT_TYPE.WML_HEADER, CONTENT_TYPE.WML_FOOTER, CONTENT_TYPE.WML_FOOTNOTES, CONTENT_TYPE.WML_ENDNOTES)
_NEED_A_PARAGRAPH = (CELL, *(qn(f"w:{name}") for name in ("hdr", "ftr", "txbxContent", "footnote", "endnote")))
_NO_FIELD = Words(
    "Biểu mẫu không có trường nào. Hãy gõ trường vào đó, ví dụ: {{ record.customer }}",
    "The form has no field. Type some into it, such as: {{ record.customer }}",
)
_DAMAGED = Words(
    "Điền xong thì tài liệu sẽ hỏng hoặc mất chữ ở đây. Hãy chấp nhận mọi sửa đổi đang theo dõi, rồi gõ lại các thẻ.",
    "Filling would damage the document, or lose text, here. Accept all tracked changes, and type the tags again.",
)


def _mend_what_was_emptied(root: Any) -> None:
    """Word opens no row without a cell, no table without a row, and no cell without a paragraph."""
    for holder, needed in ((ROW, CELL), (TABLE, ROW)):
        for each in list(root.iter(holder)):
            if next(each.iter(needed), None) is None:
                each.getparent().remove(each)
    for each in list(root.iter(*_NEED_A_PARAGRAPH)):
        if next(each.iter(PARAGRAPH), None) is None or (each.tag == CELL and each[-1].tag == TABLE):
            etree.SubElement(each, PARAGRAPH)


def _letters(text: str) -> str:
    """Without what filling may rightly change: spaces, and the _ of docxtpl's {_{."""
    return "".join(text.split()).replace("_", "")


def _require_no_text_lost(outline: Outline, root: Any) -> None:
    whole = _letters("".join(each.text or "" for texts in texts_by_paragraph(root) for each in texts))
    place = 0
    for text in outline.fixed_texts:
        if (place := whole.find(_letters(text), place)) < 0:
            raise FormFault(_DAMAGED, text)
        place += len(_letters(text))


def _filled(root: Any, outline: Outline, language: FormLanguage) -> Any:
    template = DocxTemplate(None)
    xml = template.render_xml_part(
        template.patch_xml(template.xml_to_string(root)), None, language.top.fields, language
    )
    try:
        etree.fromstring(xml)  # docxtpl's own parser would drop what it cannot read
    except etree.XMLSyntaxError:
        raise FormFault(_DAMAGED, *(tag.typed for tag in outline.tags[:1])) from None
    filled = template.fix_tables(xml)
    _mend_what_was_emptied(filled)
    _require_no_text_lost(outline, filled)
    return parse_xml(etree.tostring(filled))


def fill_in(document: Any, language: FormLanguage) -> None:
    parts = [document.part, *(each for each in document.part.package.iter_parts() if each.content_type in _WITH_TEXT)]
    roots = [each.element if isinstance(each, XmlPart) else parse_xml(each.blob) for each in parts]
    outlines = [outline_of(each) for each in roots]
    for outline in outlines:
        require_meaning(outline, language)
    if all(tag.keyword == "#" for outline in outlines for tag in outline.tags):
        raise FormFault(_NO_FIELD)
    pictures = 1000
    for part, root, outline in zip(parts, roots, outlines, strict=True):
        filled = _filled(root, outline, language)
        for picture in filled.iter(qn("wp:docPr")):  # a loop repeats a picture's id
            picture.set("id", str(pictures := pictures + 1))
        # The whole root is swapped, since lxml takes quadratic time to move a body between two trees.
        if isinstance(part, XmlPart):
            part._element = filled
        else:
            part._blob = etree.tostring(filled, encoding="UTF-8", standalone=True)
