"""Rows that are not one measurement are never averaged in silence, and a lab's extra columns change nothing."""

import random
from pathlib import Path

import pytest

from harness.errors import InputError
from harness.formats.files import InputFile
from harness.job.data import tables
from tests.inputs.test_ordinary_files import base_rows

EXTRA_HEADS = """
Góc xoay (°); Rotation (deg); Degrees of freedom; Tần số chuẩn (MHz); CF entered (%); Số đọc khi tắt RF (nW);
Thang đo (mW); Dải đo (mW); Thang đo DUT (mW); Kênh; Kênh DUT; Kênh chuẩn; Chênh lệch (mW); Sai số (%);
Hiệu số (mW); Nhiệt độ (°C); Độ ẩm (%); Áp suất (hPa); Người đo; Ghi chú; STT; Ngày đo; Thời gian (s); Số mẫu;
Suy hao cáp (dB); Mức máy phát (dBm); Công suất máy phát (dBm); Công suất phản xạ (mW); Công suất tối đa (mW);
Điện áp (V); Lực siết (Nm); Nhiễu nền (nW); Bù DUT (dB); Điểm không (nW); Độ trôi (%); Giới hạn (%); Tỉ số;
Kết luận; Tần số đo được (MHz); Tần số máy phát (MHz); Số hiệu DUT; Mã chuẩn; K năm trước (%);
Độ lệch chuẩn (mW); Băng thông (kHz); Nhiệt độ DUT (°C); Độ ổn định (%); Số lần trung bình; Phòng;
Dung sai (%); Giá trị danh định (mW); Đầu đo chuẩn; Range (mW); DUT range (mW); Standard range; DUT channel;
Std channel; Meter range (dBm); Full scale (mW); Diff (mW); Delta (mW); Difference (mW); Error (%); Ratio;
DUT/Std; Temperature (°C); Ambient (°C); RH (%); Operator; Notes; No.; Time (s); Averages; DUT averaging;
Filter length; Cable loss (dB); Attenuation (dB); Generator level (dBm); Source (dBm); Zero (nW);
DUT zero (nW); DUT offset (dB); Offset (mW); Noise floor (nW); Reflected power (mW); Max power (mW);
Peak (mW); Torque (Nm); DUT no.; DUT ID; DUT S/N; Standard ID; DUT address; GPIB; Measured frequency (MHz);
Frequency error (Hz); Frequency step (MHz); IF bandwidth (Hz); Sweep time (s); Drift (%); Last year's K (%);
Ref CF (%); Factory cal factor (%); Tolerance (%); Expected (mW); DUT corrected (mW); Linearity (%);
Settling (s); Band; Port; Amplifier output (W); Leakage (uW); Ref level (dBm); DUT temperature (°C);
Uncertainty budget no."""
READERS = {
    "readings": (tables.read_readings, lambda read: read.rows),
    "certificate": (tables.read_certificate, lambda read: repr((read.frequencies, read.factors))),
    "reflection": (tables.read_dut_reflection, lambda read: read.sweeps),
}
HEAD, *ROWS = base_rows("readings.csv")
BASE = {
    "readings": [HEAD, *ROWS],
    "certificate": base_rows("certificate.csv"),
    "reflection": [["Frequency (MHz)", "Reflection", "Phase (deg)"], ["50", "0.02", "-30"], ["1000", "0.04", "-80"]],
}


def file_of(rows):
    return InputFile(Path("t.csv"), "t.csv", "".join(";".join(row) + "\n" for row in rows).encode())


def read(rows, role="readings"):
    return READERS[role][0](file_of(rows))


def figures(rows, role="readings"):
    return READERS[role][1](read(rows, role))


def refusal(rows, role="readings"):
    with pytest.raises(InputError) as caught:
        read(rows, role)
    return str(caught.value)


def with_column(rows, head, at, cell="2"):
    return [[*row[:at], cell if number else head, *row[at:]] for number, row in enumerate(rows)]


def scaled(factor, *more, connections=0):
    return [[*row[:2], str(int(row[2]) + connections), row[3], f"{float(row[4]) * factor:.4f}", *more] for row in ROWS]


@pytest.mark.parametrize("role", READERS)
def test_a_column_that_a_lab_adds_changes_nothing(role):
    clean, changed = figures(BASE[role], role), []
    for head in map(str.strip, EXTRA_HEADS.split(";")):
        for at in (0, 2, len(BASE[role][0])):
            try:
                assert figures(with_column(BASE[role], head, at), role) == clean, head
            except InputError as error:
                changed.append((head, at, str(error)[-150:-90]))
    assert not changed, "\n".join(map(str, changed))


@pytest.mark.parametrize(
    ("role", "head"),
    [
        ("readings", "DUT sau hiệu chỉnh (mW)"),
        ("readings", "DUT again (mW)"),
        ("readings", "Monitr (mW)"),
        ("readings", "Resolution (mW)"),
        ("certificate", "K mới (%)"),
        ("certificate", "Cal factor as left (%)"),
        ("reflection", "Reflection after repair"),
    ],
)
def test_a_head_that_could_be_one_of_ours(role, head):
    assert f"'{head}' is unclear" in refusal(with_column(BASE[role], head, 1), role)


@pytest.mark.parametrize("head", ["Tần số cài đặt", "Tần số hiệu chuẩn", "Test frequency", "Nominal frequency"])
def test_the_only_frequency_is_the_frequency(head):
    assert figures([[f"{head} (MHz)", "Mức công suất đặt (mW)", *HEAD[2:]], *ROWS]) == figures(BASE["readings"])


def test_the_set_frequency_goes_before_the_measured_one():
    rows = with_column([["Tần số thiết lập (MHz)", *HEAD[1:]], *ROWS], "Tần số đo được (MHz)", 1)
    assert figures(rows) == figures(BASE["readings"])


@pytest.mark.parametrize(
    ("rows", "cause"),
    [
        ([HEAD, *ROWS, *scaled(1.03)], "two camps"),
        ([HEAD, *ROWS, *scaled(0.98, connections=3)], "two camps"),
        ([HEAD, *ROWS, *scaled(1.03)[:3]], "two camps"),
        ([[*HEAD, "Đầu"], *scaled(1, "A"), *scaled(1.02, "B")], "'Đầu' divides"),
        ([[*HEAD, "Đầu"], *scaled(1, "A")[::3], *scaled(1.06, "B")[::3]], "'Đầu' divides"),
        ([[*HEAD, "State"], *scaled(1, "As found"), *scaled(1.001, "As left")], "'State' divides"),
        ([[*HEAD, "S/N"], *scaled(1, "1234"), *scaled(1.001, "1235")], "'S/N' divides"),
        ([HEAD, *ROWS, ["Sau hiệu chỉnh"], *scaled(1.001)], "'Sau hiệu chỉnh' divides"),
        ([["S/N 12"], HEAD, *ROWS, ["S/N 13"], HEAD, *scaled(1.001)], "'S/N 13' divides"),
        ([HEAD, *ROWS[:3], ["MHz", "mW", "", "mW", "uW"], *ROWS[3:]], "second header"),
        ([HEAD, *ROWS[:3], ["Tần số", "Mức", "Lần nối", "DUT", "Chuẩn"], *ROWS[3:]], "second header"),
    ],
)
def test_two_sets_are_refused(rows, cause):
    assert cause in refusal(rows)


def test_sweeps_from_before_and_after_a_repair():
    head, *rows = BASE["reflection"]
    rows = [[*head, "Note"], *([*row, state] for state in ("before", "after") for row in rows)]
    assert "'Note' divides" in refusal(rows, "reflection")


def test_sets_that_agree_are_averaged_with_a_word():
    rows = [[*HEAD, "Người đo"], *scaled(1, "Huy"), *scaled(1.0005, "Lan", connections=3)]
    assert read(rows).understanding.averaged_across == ("Người đo",)


def test_the_same_header_in_another_language():
    again = ["Tần số (MHz)", "Mức (mW)", "Lần nối", "Số đọc chuẩn (mW)", "DUT (mW)"]
    assert figures([HEAD, *ROWS[:3], again, *ROWS[3:]]) == figures(BASE["readings"])


def test_ordinary_scatter_is_no_two_camps():
    rng = random.Random(22)
    for _ in range(150):
        connections, repeats, scatter = rng.randint(1, 6), rng.randint(1, 5), rng.choice([0.001, 0.003, 0.01])
        mated = [rng.gauss(1, scatter) for _ in range(connections)]
        rows = [
            [str(f), "1", str(n), "1.0002", f"{rng.gauss(mean, scatter / 3):.4f}"]
            for f in (50, 1000, 2000)
            for n, mean in enumerate(mated, 1)
            for _ in range(repeats)
        ]
        assert len(read([HEAD, *rows]).rows) == 3


def noted(head, note):
    return [[*HEAD, head], [*ROWS[0], note], *ROWS[1:]]


@pytest.mark.parametrize(
    "note",
    ["HUỶ", "huy", "bỏ", "Loại", "không dùng", "đo sai, đo lại", "VOID", "ignore this", "(cancelled)", "skipped"],
)
def test_a_row_that_is_marked_void(note):
    assert f"marked '{note}'" in refusal(noted("Ghi chú", note))


@pytest.mark.parametrize(("head", "mark"), [("Hủy", "x"), ("Valid?", "no")])
def test_a_column_of_such_marks(head, mark):
    assert f"marked '{mark}'" in refusal(noted(head, mark))


@pytest.mark.parametrize("note", ["loại N", "bộ 2", "sai số nhỏ", "sau khi lau", "đo lại", "OK", "adapter removed"])
def test_a_harmless_note(note):
    assert figures(noted("Ghi chú", note)) == figures(BASE["readings"])


def with_a_note(note, factor):
    """One more reading at the first point, with that note."""
    extra = [*ROWS[0][:-1], repr(float(ROWS[0][-1]) * factor), note]
    return [[*HEAD, "Notes"], extra, *([*row, ""] for row in ROWS)]


@pytest.mark.parametrize("note", ["wrong sensor", "lỏng đầu nối, đo lại", "x"])
def test_a_note_on_a_reading_that_lies_apart_disowns_it(note):
    with pytest.raises(InputError, match=f"has the note '{note}'"):
        read(with_a_note(note, 0.97))


def test_a_note_on_an_ordinary_reading_changes_nothing():
    assert read(with_a_note("đã loại bỏ bụi", 1.0)).rows == read(with_a_note("", 1.0)).rows


def test_two_duts_are_not_one_though_they_share_no_frequency():
    def with_serials(head):
        return [[*HEAD, head], *([*row, "A012345" if row[0] == ROWS[0][0] else "B777"] for row in ROWS)]

    assert read(with_serials("Standard serial")).rows == read(BASE["readings"]).rows
    with pytest.raises(InputError, match="more than one DUT"):
        read(with_serials("DUT serial"))
