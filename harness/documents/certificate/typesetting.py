"""PDF/A through Typst. Users' text travels as JSON, never as markup."""

import json
import shutil
import tempfile
import textwrap
from collections.abc import Mapping
from pathlib import Path
from typing import Any

import typst

from harness.documents.pages import FONTS, TEMPLATES
from harness.errors import cannot_write, refusal


def short(text: str, longest: int) -> str:
    return text if len(text) <= longest else text[: longest - 1] + "…"


def _compile(template: Path, data: dict[str, Any], standard: str) -> bytes:
    options: dict[str, Any] = {
        "sys_inputs": {"data": json.dumps(data)},
        "pdf_standards": [standard],
        "font_paths": [str(FONTS)],
        "format": "pdf",
    }
    try:
        pdf = typst.compile(str(template), ignore_system_fonts=True, **options)
    except typst.TypstError:
        try:  # PDF/A forbids a missing letter. This computer's own fonts may have it.
            pdf = typst.compile(str(template), **options)
        except typst.TypstError as error:
            raise refusal(
                "Không tạo được PDF: {why}. Hãy kiểm tra logo và các ký tự lạ trong tên.",
                "The PDF cannot be made: {why}. Check the logo, and any unusual letter in a name.",
                why=textwrap.shorten(str(error), 300),
            ) from None
    if not isinstance(pdf, bytes):
        raise TypeError("Typst returned no PDF")
    return pdf


def typeset(template: str, data: dict[str, Any], standard: str, files: Mapping[str, bytes] | None = None) -> bytes:
    """`files` are those that the template reads."""
    try:
        with tempfile.TemporaryDirectory() as name:
            folder = Path(name)
            for each in ("common.typ", template):
                shutil.copyfile(TEMPLATES / each, folder / each)
            for each, content in (files or {}).items():
                (folder / each).write_bytes(content)
            return _compile(folder / template, data, standard)
    except OSError as error:
        raise cannot_write(error, tempfile.gettempdir()) from None
