"""What Set-up asks about a standard's certificate before it saves it."""

from collections.abc import Iterator
from pathlib import Path

from harness.archive.known_tables import runs_of, slips_in
from harness.job.model.standard import Standard
from harness.result.certificate_changes import Row, rows_of
from harness.words import Figure, Words, hertz, listing, same_name, span, words

_USUAL_K = (0.5, 1.5)
_LEAST_U = 0.0005
_SPIKE = 3  # times its U
_PROCEDURE = (100e3, 6e9)
_HIGHEST = 120e9


def _is_a_spike(rows: list[Row], n: int) -> bool:
    row, beside = rows[n], [rows[each] for each in (n - 1, n + 1) if 0 <= each < len(rows)]
    if len(rows) < 3:
        return False
    allowed = _SPIKE * (row.uncertainty or max(each.uncertainty for each in beside))
    if len(beside) == 1:  # K may roll off towards an end
        allowed += 2 * abs(beside[0].k - rows[2 if n == 0 else -3].k)
    return not min(each.k for each in beside) - allowed <= row.k <= max(each.k for each in beside) + allowed


def odd_rows(standard: Standard) -> Iterator[Words]:
    """Figures that can be right, but are more often a slip."""
    table = rows_of(standard.certificate)
    rows = list(table.values())
    kinds = {
        Words("K lệch xa các dòng bên cạnh", "K lies far from its neighbours"): [
            (at, row.k) for n, (at, row) in enumerate(table.items()) if _is_a_spike(rows, n)
        ],
        Words("K nằm ngoài khoảng 50 % đến 150 %", "K lies outside 50 % to 150 %"): [
            (at, row.k) for at, row in table.items() if not _USUAL_K[0] <= row.k <= _USUAL_K[1]
        ],
        Words("U nhỏ hơn 0,05 %", "U is under 0.05 %"): [
            (at, row.uncertainty) for at, row in table.items() if 0 < round(row.uncertainty, 9) < _LEAST_U
        ],
    }
    for what, found in kinds.items():
        if cells := [Figure(f"{hertz(at)} ({value * 100:.5g} %)") for at, value in found]:
            yield words("{what}: {rows}.", "{what}: {rows}.", what=what, rows=listing(cells))
    if not any(_PROCEDURE[0] <= at <= _PROCEDURE[1] for at in table) or max(table) > _HIGHEST:
        yield words(
            "Bảng phủ {span}. Hãy kiểm tra đơn vị tần số.",
            "The table covers {span}. Check the unit of its frequencies.",
            span=span(standard.certificate.table.span, hertz),
        )


def against_past_runs(standard: Standard, reports: Path) -> Iterator[tuple[str, Words]]:
    """What would stop the next run for want of a reason, with the field that it belongs beside."""
    paper = standard.certificate
    for fault in slips_in(standard, reports):
        key = "valid_until" if fault.place == paper.place("valid_until") else "table"
        if key == "valid_until":
            what = Words("một hạn sớm hơn dưới số giấy này", "an earlier last day under this number")
        elif any(same_name(number, paper.number) for _, number in runs_of(standard, reports)):
            what = Words("số liệu khác dưới số giấy này", "other figures under this number")
        else:
            what = Words("đúng các hệ số này dưới số giấy khác", "these very factors under another number")
        why = words(
            "Các lần chạy trước đã dùng {what}. Hãy đối chiếu với bản giấy. Nếu những gì vừa nhập là đúng, hãy nêu "
            "một lý do mới ở ô “Lý do sửa” bên dưới.",
            "Earlier runs used {what}. Check it against the paper. If what you entered is right, give a new reason "
            "in “Reason for the correction” below.",
            what=what,
        )
        yield f"certificate.{key}", why
