"""CSV, TSV and xlsx files as grids of text."""

import csv
import re
from collections.abc import Callable, Iterator
from functools import partial

from harness.errors import bad_input
from harness.formats import bounds
from harness.formats.files import InputFile, too_large
from harness.formats.old_fonts import font_of
from harness.formats.other_files import refuse_what_is_no_table
from harness.formats.sheet import Row, Sheet, narrow
from harness.formats.spaced import is_spaced, spaced_rows

Grids = dict[str, Callable[[], Iterator[Row]]]  # the ways to read a file; each reads only as far as it is asked

_FENCE = re.compile(r"^```[a-z]*$", re.MULTILINE)  # around a table that was copied from a message
_BAR_BEFORE_A_FIGURE = re.compile(r"""\|[ \t"]{0,99}[-+−±]?[.,]?[0-9]""")


def is_workbook(file: InputFile) -> bool:
    refuse_what_is_no_table(file)
    return file.data.startswith(b"PK\x03\x04")


def workbook(file: InputFile) -> dict[str, Sheet]:
    from harness.formats.xlsx import visible_sheets  # slow to import, and most tables are text

    return visible_sheets(file)


def by_delimiter(file: InputFile) -> Grids:
    if (text := narrow(_FENCE.sub("", _in_unicode(file)))).count("\n") > bounds.ROWS:
        raise too_large(file.place(), bounds.ROWS, "dòng", "rows")
    if is_spaced(_short_lines(file, text)):
        return {" ": lambda: spaced_rows(file, _short_lines(file, text))}
    delimiters = ",;\t|" if _BAR_BEFORE_A_FIGURE.search(text) else ",;\t"  # the bars of |Γ| part nothing
    return {delimiter: partial(_text_rows, file, text, delimiter) for delimiter in delimiters}


def _in_unicode(file: InputFile) -> str:
    text = file.text()
    codes = file.codes()
    font = font_of(codes, otherwise=text) if codes else font_of(text)
    return font.in_unicode(codes or text) if font else text


def _text_rows(file: InputFile, text: str, delimiter: str) -> Iterator[Row]:
    reader = csv.reader(_short_lines(file, text), delimiter=delimiter, skipinitialspace=True)
    try:
        for cells in reader:
            yield reader.line_num, [cell.strip() for cell in cells]
    except csv.Error:
        raise bad_input(
            file.place(reader.line_num),
            "Có dấu nháy mở mà không đóng. Hãy sửa ô đó.",
            "A quotation mark is opened and never closed. Mend that cell.",
        ) from None


def _short_lines(file: InputFile, text: str) -> Iterator[str]:
    for number, line in enumerate(text.split("\n"), 1):
        if len(line) > bounds.COLUMNS * bounds.TEXT_LENGTH // 4:
            raise too_large(file.place(number), bounds.COLUMNS, "cột", "columns")
        yield line + "\n"
