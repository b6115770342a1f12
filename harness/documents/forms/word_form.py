"""A lab's own Word form, filled in."""

import io
import zipfile
import zlib
from typing import Any

import docx
from docx.enum.text import WD_ALIGN_PARAGRAPH
from docx.opc.exceptions import OpcError
from docx.shared import RGBColor
from jinja2 import TemplateError
from lxml.etree import LxmlError

from harness.documents import wording
from harness.documents.forms.fields import form_fields
from harness.documents.forms.filling import fill_in
from harness.documents.forms.language import FormFault, FormLanguage, mistyped
from harness.errors import Fault, InputError, bad_input
from harness.formats import bounds
from harness.formats.files import InputFile, too_large
from harness.metrology.verdict import Verdict
from harness.result.endings import last_ending
from harness.result.result import Result
from harness.words import Words, words

_UNREADABLE = (zipfile.BadZipFile, zlib.error, OpcError, LxmlError, KeyError, ValueError, RuntimeError, EOFError)
_RED = RGBColor(0xB0, 0x00, 0x20)


def _require_safe(form: InputFile) -> None:
    with zipfile.ZipFile(io.BytesIO(form.data)) as zipped:
        parts = zipped.infolist()
        markup = [part for part in parts if part.filename.lower().endswith((".xml", ".rels"))]
        for some, limit in ((parts, bounds.WORKBOOK_BYTES), (markup, bounds.FORM_TEXT_BYTES)):
            if sum(part.file_size for part in some) > limit:
                raise too_large(form.place(), limit // bounds.MIB, "MiB sau khi giải nén", "MiB unpacked")
        if any(b"<!DOCTYPE" in zipped.read(part).replace(b"\0", b"") for part in markup):
            raise ValueError("DOCTYPE")


def _mark(document: Any, text: Words) -> None:
    """At the head of every page, and of the text too, which may be copied without its pages."""

    def write(paragraph: Any) -> None:
        paragraph.alignment = WD_ALIGN_PARAGRAPH.CENTER
        run = paragraph.add_run(str(text))
        run.bold, run.font.color.rgb, run.font.hidden = True, _RED, False

    for place, section in enumerate(document.sections):
        for header in (section.header, section.first_page_header, section.even_page_header):
            if place == 0 or not header.is_linked_to_previous:
                write(header.add_paragraph())
    write(first := document.add_paragraph())
    document.element.body.insert(0, first._element)


def _saved(document: Any) -> bytes:
    document.save(out := io.BytesIO())
    return out.getvalue()


def _fill(form: InputFile, result: Result) -> bytes:
    _require_safe(form)
    document = docx.Document(io.BytesIO(form.data))
    fill_in(document, FormLanguage(form_fields(result)))
    marks = [wording.SIMULATED] if result.simulated else []
    if ending := last_ending(result.events):
        marks.append(ending.words)
    # A form may have its "pass" typed in, and its own `verdict` field out of sight.
    if result.verdict is not Verdict.PASS:
        marks.append(words("Kết luận: {v}", "Verdict: {v}", v=wording.VERDICTS[result.verdict]))
    for each in marks:
        _mark(document.part.document, each)
    return _saved(document)


def filled(form: InputFile, result: Result) -> bytes:
    try:
        return _fill(form, result)
    except FormFault as fault:
        raise InputError([Fault(form.place(detail=fault.quoted), fault.words)]) from None
    except (TemplateError, TypeError, RecursionError) as error:
        near = " ".join(" ".join(getattr(error, "docx_context", ())).split())[:160]
        raise InputError([Fault(form.place(detail=near), mistyped(error))]) from None
    except (*_UNREADABLE, AttributeError):
        raise bad_input(
            form.place(),
            "Đây không phải tệp .docx thông thường. Hãy mở bằng Word, rồi lưu dạng .docx không có mật khẩu.",
            "This is not an ordinary .docx file. Open it in Word, and save it as .docx with no password.",
        ) from None
