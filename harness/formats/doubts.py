"""A cell that is hidden, struck through or never calculated refuses its table, but only if the table uses it."""

from collections import defaultdict
from collections.abc import Callable, Collection, Iterable

from harness.errors import Fault, InputError, bad_input
from harness.formats import bounds
from harness.formats.files import InputFile
from harness.formats.sheet import Area, Doubt, Marks, letter
from harness.words import words

_MESSAGES = {
    Doubt.HIDDEN_ROW: (
        "Dòng {rows} bị ẩn hoặc bị lọc, nên không rõ có tính hay không. Hãy hiện lại, hoặc xóa đi.",
        "Row {rows} is hidden or filtered out, so it is unclear whether it counts. Unhide it, or delete it.",
    ),
    Doubt.HIDDEN_COLUMN: (
        "Cột {columns} bị ẩn, nên không rõ có tính hay không. Hãy hiện lại, hoặc xóa đi.",
        "Column {columns} is hidden, so it is unclear whether it counts. Unhide it, or delete it.",
    ),
    Doubt.HIDDEN_BY_FORMAT: (
        "Định dạng ô làm ẩn số ở dòng {rows}, cột {columns}. Hãy đổi định dạng để hiện lại, hoặc xóa đi.",
        "A figure in row {rows}, column {columns} is hidden by its format. Change the format, or delete it.",
    ),
    Doubt.STRUCK: (
        "Dòng {rows} bị gạch ở cột {columns}, nên không rõ có tính hay không. Hãy xóa đi, hoặc bỏ nét gạch.",
        "Row {rows} is struck through in column {columns}, so it is unclear whether it counts. "
        "Delete it, or remove the stroke.",
    ),
    Doubt.NO_VALUE: (
        "Công thức ở cột {columns} (dòng {rows}) không có giá trị được lưu. Hãy mở tệp bằng Excel, rồi lưu lại.",
        "The formulas in column {columns} (row {rows}) have no saved value. Open the file in Excel, and save it again.",
    ),
    Doubt.NEVER_CALCULATED: (
        "Công thức ở cột {columns} (dòng {rows}) đều bằng 0, như chưa từng được tính. Hãy tính lại (Ctrl+Alt+F9 "
        "trong Excel, Ctrl+Shift+F9 trong LibreOffice) rồi lưu. Nếu đúng là 0, hãy gõ số 0.",
        "The formulas in column {columns} (row {rows}) each hold 0, as if they were never calculated. Recalculate "
        "(Ctrl+Alt+F9 in Excel, Ctrl+Shift+F9 in LibreOffice), and save. If 0 is right, type it in.",
    ),
}


def _few(items: Iterable[object]) -> str:
    texts = list(map(str, items))
    return ", ".join(texts[:9]) + (", ..." if len(texts) > 9 else "")


def refuse_doubtful(file: InputFile, marks: Marks, header: int, lines: Collection[int], used: Collection[int]) -> None:
    """`lines` are those of the data, and `used` are the columns that are read."""
    found: dict[Doubt, list[tuple[int, int]]] = defaultdict(list)
    data = set(lines)
    for line, doubts in marks.doubts().items():
        # With no value to show, a row of formulas beside a remark would pass for a footnote.
        counts = line in data or (line > header and all(doubts.get(column) is Doubt.NO_VALUE for column in used))
        for column, doubt in doubts.items():
            if column in used and (counts or (line == header and doubt is Doubt.STRUCK)):
                found[doubt].append((line, column))
    faults = []
    for doubt, cells in found.items():
        rows, columns = (sorted(set(each)) for each in zip(*cells, strict=True))
        why = words(*_MESSAGES[doubt], rows=_few(rows), columns=_few(map(letter, columns)))
        faults.append(Fault(file.place(rows[0]), why))
    if faults:
        raise InputError(faults)


def far_columns(
    file: InputFile,
    marks: Marks,
    area: Area | None,
    lines: Collection[int],
    used: Collection[int],
    names_a_quantity: Callable[[str], bool],
) -> list[str]:
    """The letters of filled columns beyond the last that is read. One that may belong to the table refuses it."""
    data, first, filled = set(lines), min(lines), []
    for column, cells in sorted(marks.far.items()):
        if data.isdisjoint(cells) or (area and not area.left <= column <= area.right):
            continue
        if column in used or any(names_a_quantity(text) for line, text in cells.items() if line < first):
            raise bad_input(
                file.place(first),
                "Cột {column} nằm ngoài {n} cột đầu tiên. Hãy chuyển nó vào cạnh các cột khác, hoặc xóa đi.",
                "Column {column} lies beyond the {n}th. Move it next to the others, or delete it.",
                column=letter(column),
                n=bounds.COLUMNS,
            )
        filled.append(letter(column))
    return filled
