"""Files that people give in place of a table: what each is, and what to do with it."""

import re

from harness.errors import bad_input
from harness.formats.files import InputFile
from harness.words import Words

_SAVE = Words("Hãy mở tệp và lưu thành .xlsx hoặc .csv.", "Open it, and save it as .xlsx or .csv.")
_COPY = Words("Hãy chép bảng vào một bảng tính, và lưu thành .xlsx.", "Copy its table into a workbook, saved as .xlsx.")
_TYPE = Words("Hãy gõ các số liệu vào một bảng .xlsx hoặc .csv.", "Type its figures into a table, in .xlsx or .csv.")
_UNLOCK = Words("Hãy lưu thành .xlsx không có mật khẩu.", "Save it as .xlsx, with no password.")
_UNPACK = Words("Hãy giải nén, và ghi tên tệp chứa bảng.", "Unpack it, and name the file that holds the table.")

_ZIP, _OLD_OFFICE = b"PK\x03\x04", b"\xd0\xcf\x11\xe0"
_WORD = Words("một văn bản Word", "a Word document"), _COPY
_ARCHIVE = Words("một tệp nén", "an archive"), _UNPACK
# How the file begins, the name of a part within it, what it is, and the cure. The first that fits counts.
_BINARY: tuple[tuple[bytes | tuple[bytes, ...], bytes, Words, Words], ...] = (
    (b"%PDF-", b"", Words("một tệp PDF", "a PDF"), _TYPE),
    ((b"\x89PNG", b"\xff\xd8\xff", b"II*\0", b"MM\0*", b"GIF8"), b"", Words("một tệp ảnh", "a picture"), _TYPE),
    (_ZIP, b"word/document", *_WORD),
    (_ZIP, b"opendocument.spreadsheet", Words("một bảng tính OpenDocument", "an OpenDocument workbook (.ods)"), _SAVE),
    (_ZIP, b"opendocument.text", Words("một văn bản OpenDocument", "an OpenDocument text (.odt)"), _COPY),
    (_ZIP, b"xl/workbook.bin", Words("một bảng tính nhị phân (.xlsb)", "a binary workbook (.xlsb)"), _SAVE),
    (_ZIP, b"Index/Document.iwa", Words("một tệp của Apple Numbers", "a file of Apple Numbers"), _SAVE),
    ((b"Rar!\x1a", b"7z\xbc\xaf", b"\x1f\x8b"), b"", *_ARCHIVE),
    (_OLD_OFFICE, "EncryptedPackage".encode("utf-16-le"), Words("một tệp có mật khẩu", "a protected file"), _UNLOCK),
    (_OLD_OFFICE, "WordDocument".encode("utf-16-le"), *_WORD),
    (_OLD_OFFICE, b"", Words("một tệp .xls cũ", "an old .xls"), _SAVE),
    (b"{\\rtf", b"", *_WORD),
)
_MARKUP = (
    (rb"<.*<(?:\w+:)?workbook\b", Words("một bảng tính XML 2003", "an XML Spreadsheet 2003"), _SAVE),
    (rb"<.*opendocument", Words("một tệp OpenDocument", "an OpenDocument file"), _SAVE),
    (rb"mime-version:|(?=<).*<(?:html|table|head|body|meta)\b", Words("một trang web (HTML)", "an HTML page"), _SAVE),
    (rb"<\?xml", Words("một tệp XML", "an XML file"), _TYPE),
)


def _kind(data: bytes) -> tuple[Words, Words] | None:
    if data.startswith(_ZIP) and b"xl/workbook.xml" in data:
        return None
    for start, part, what, cure in _BINARY:
        if data.startswith(start) and part in data:
            return what, cure
    if data.startswith(_ZIP) and not re.search(rb"xl/[a-z]{5}", data) and b"PK\x05\x06" in data:
        return _ARCHIVE
    text = data[:8192].replace(b"\0", b"").lstrip(b"\xef\xbb\xbf\xff\xfe \t\r\n").lower()  # in UTF-8 or UTF-16
    return next(((what, cure) for sign, what, cure in _MARKUP if re.match(sign, text, re.DOTALL)), None)


def refuse_what_is_no_table(file: InputFile) -> None:
    """By its content, whatever it is named."""
    if kind := _kind(file.data):
        raise bad_input(
            file.place(),
            "Đây là {what}, nên không đọc được như một bảng. {cure}",
            "This is {what}, which is not read as a table. {cure}",
            what=kind[0],
            cure=kind[1],
        )
