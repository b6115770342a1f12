"""A standard's certificate beside its last one, as a table and in words."""

from collections.abc import Iterator

from harness.journal.events import CertificateCompared
from harness.metrology.rounding import rounded
from harness.result.certificate_changes import findings, steps
from harness.words import Figure, Words, hertz, words

HEADS = [
    ("Tần số", "Frequency"),
    ("Giấy trước (%)", "Last, K ± U"),
    ("Giấy mới (%)", "New, K ± U"),
    ("ΔK (%)", "Difference"),
    ("En", "En"),
]


def title(compared: CertificateCompared) -> Words:
    return words(
        "Chuẩn {serial}: giấy chứng nhận {new} so với {old}",
        "Standard {serial}: certificate {new} beside {old}",
        serial=compared.serial,
        new=compared.number,
        old=compared.earlier_number,
    )


def rows(compared: CertificateCompared) -> list[list[Figure]]:
    return [
        [
            hertz(step.frequency),
            Figure(" ± ".join(rounded(step.old_k * 100, step.old_uncertainty * 100))),
            Figure(" ± ".join(rounded(step.k * 100, step.uncertainty * 100))),
            Figure(f"{(step.k - step.old_k) * 100:+.2f}"),
            Figure(f"{step.en:+.2f}{' !' if abs(step.en) > 1 else ''}"),
        ]
        for step in steps(compared)
    ]


def notices(compared: CertificateCompared) -> Iterator[Words]:
    """For the lab alone, as the runs' names tell of other customers' sensors."""
    yield from findings(compared)
    if compared.wrong_runs:
        yield words(
            "Các lần chạy sau đã dùng bảng sai. Hãy đo lại, và thu hồi giấy đã cấp (dlvn355 withdraw):{runs}",
            "These runs used the wrong table. Measure again, and withdraw what was issued (dlvn355 withdraw):{runs}",
            runs="".join(f"\n  {run}" for run in compared.wrong_runs),
        )
