"""One clean job, written in seeded combinations of layouts: the clean result or a refusal, never another number."""

import cmath
import math
import random

import openpyxl
import pytest

from harness.errors import InputError
from tests.inputs.test_ordinary_files import CLEAN, base_lab, base_rows
from tests.runs.test_examples import assert_holds

NAMES = {
    "f": ["Frequency", "Tần số", "f", "Freq", "Tần số / Frequency", "Tần số\nFrequency"],
    "level": ["Level", "Mức công suất", "Mức / Level"],
    "connection": ["Connection", "Lần nối", "Lần đo", "Conn. no."],
    "standard": ["Standard", "Chuẩn", "P_Std", "Pstd", "Số đọc chuẩn / Standard reading"],
    "dut": ["DUT", "P_UUT", "UUT", "Số chỉ DUT"],
    "k": ["Cal factor", "K", "CF", "Hệ số hiệu chuẩn / Cal factor"],
    "u": ["Uncertainty", "U", "Độ KĐBĐ (k = 2)", "Expanded uncertainty, 95 %", "±"],
    "rho": ["Reflection", "ρ", "|Γ|", "|S11|", "Rho"],
    "phase": ["Phase", "φ", "θ", "Góc pha", "Angle"],
}


def reflection_columns(rng, rows):
    values = [cmath.rect(float(rho), math.radians(float(phase))) for rho, phase in rows]
    phase = (rng.choice(NAMES["phase"]), "deg", [row[1] for row in rows])
    return rng.choice(
        [
            [(rng.choice(NAMES["rho"]), "", [row[0] for row in rows]), phase],
            [("VSWR", "", [repr((1 + abs(v)) / (1 - abs(v))) for v in values]), phase],
            [("Return loss", "dB", [repr(-20 * math.log10(abs(v))) for v in values]), phase],
            [("Real", "", [repr(v.real) for v in values]), ("Imag", "", [repr(v.imag) for v in values])],
        ]
    )


def certificate(rng):
    f, k, u, *gamma = zip(*base_rows("certificate.csv")[1:], strict=True)
    columns = [(rng.choice(NAMES["f"]), "MHz", f), (rng.choice(NAMES["k"]), "%", k)]
    columns.append((rng.choice(NAMES["u"]), "%", [rng.choice(["", "±", "± "]) + each for each in u]))
    for column in reflection_columns(rng, list(zip(*gamma, strict=True))):
        columns += [column, ("Uncertainty", "", ["0.004"] * 3)][: rng.choice([1, 2])]
    return columns


def reflection(rng):
    rows = [("0.02", "-30"), ("0.04", "-80"), ("0.05", "-130")]
    return [(rng.choice(NAMES["f"]), "GHz", ["0.05", "1", "2"]), *reflection_columns(rng, rows)]


def readings(rng):
    f, level, number, standard, dut = map(list, zip(*base_rows("readings.csv")[1:], strict=True))
    name = {key: rng.choice(names) for key, names in NAMES.items()}
    if rng.random() < 0.4:
        sensors = [(name["standard"], standard), (name["dut"], dut)]
        columns = [(name["f"], "MHz", f[::3]), (name["level"], "mW", level[::3])]
        columns += [(f"{head} {n + 1}", "mW", values[n::3]) for n in range(3) for head, values in sensors]
        columns += [(f"{name['dut']} mean", "mW", ["0.98"] * 3)][: rng.randrange(2)]
    else:
        if rng.random() < 0.4:
            for at in (9, 6, 3):
                for cells, cell in zip(
                    (f, level, number, standard, dut), (f[at - 1], "1", "Mean", "0.99", "0.98"), strict=True
                ):
                    cells.insert(at, cell)
        if rng.random() < 0.5:
            f, level = (
                [cell if n == "1" else "" for cell, n in zip(cells, number, strict=True)] for cells in (f, level)
            )
        columns = [(name["f"], "MHz", f), (name["level"], "mW", level), (name["connection"], "", number)]
        columns += [(name["standard"], "mW", standard), (name["dut"], "mW", dut)]
    return [column for column in columns if column[0] != name["level"] or rng.random() < 0.7]


def write(lab, rng, stem, columns):
    if rng.random() < 0.3:
        columns = [("TT", "", [str(n) for n in range(len(columns[0][2]))]), *columns]
    style = rng.choice(["{} ({})", "{} [{}]", "{} {}", "{}, {}", None])
    heads = [[name for name, _, _ in columns], [unit or "-" for _, unit, _ in columns]]
    if style:
        heads = [[style.format(name, unit) if unit else name for name, unit, _ in columns]]
    body = [list(row) for row in zip(*(cells for _, _, cells in columns), strict=True)]
    title = [["Kết quả đo ngày 02/03/2026"], []][: rng.randrange(3)]
    if rng.random() < 0.25:
        book = openpyxl.Workbook()
        for row in (
            *title,
            *heads,
            *([float(c) if c[-1:].isdigit() and c[0] != "±" else c or None for c in row] for row in body),
        ):
            book.active.append(row)
        book.save(lab.folder / f"{stem}.xlsx")
        return f"{stem}.xlsx"
    delimiter = rng.choice(",;\t")
    if delimiter != "," and rng.random() < 0.5:
        body = [[cell.replace(".", ",") for cell in row] for row in body]
    lab.write(
        f"{stem}.csv",
        "".join(
            delimiter.join(f'"{c}"' if delimiter in c or "\n" in c else c for c in row) + "\n"
            for row in (*title, *heads, *body)
        ),
    )
    return f"{stem}.csv"


@pytest.mark.parametrize("first", [0, 50])
@pytest.mark.thorough
def test_the_clean_result_or_a_refusal(tmp_path, first):
    lab, refusals = base_lab(tmp_path), []
    for seed in range(first, first + 50):
        rng = random.Random(seed)
        lab.set(
            bench__paths__0__standard__certificate__table=write(lab, rng, "c", certificate(rng)),
            recorded={
                "readings": write(lab, rng, "p", readings(rng)),
                "reflection": write(lab, rng, "r", reflection(rng)),
            },
        )
        try:
            assert_holds(CLEAN, lab.result())
        except InputError as error:
            refusals.append(f"{seed}: {error}")
    assert len(refusals) <= 2, refusals[:4]
