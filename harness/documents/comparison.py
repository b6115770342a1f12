"""A comparison with another certificate, as a table and as plots."""

from collections.abc import Sequence

from harness.documents.drift import k_with_u
from harness.documents.pages import render
from harness.documents.plot import Series, percent_by_level, plot
from harness.result.comparison import Compared
from harness.words import Figure, Words, hertz, watts

HEADS = [
    ("Tần số", "Frequency"),
    ("Mức", "Level"),
    ("Lần chạy này (%)", "This run, K ± U"),
    ("Giấy kia (%)", "The other, K ± U"),
    ("ΔK (%)", "Difference"),
    ("En", "En"),
]


def rows(points: Sequence[Compared]) -> list[list[str]]:
    return [
        [
            hertz(each.point.frequency),
            watts(each.point.level),
            k_with_u(each.k, each.uncertainty),
            k_with_u(each.other_k, each.other_uncertainty),
            f"{(each.k - each.other_k) * 100:+.2f}",
            f"{each.en:+.2f}" if each.agrees else f"{each.en:+.2f} !",
        ]
        for each in points
    ]


def plots(points: Sequence[Compared]) -> list[str]:
    """En between its limits, and then both certificates' factors."""
    levels = sorted({each.point.level for each in points})
    ends = sorted({points[0].point.frequency, points[-1].point.frequency})
    errors = [
        Series(watts(level).vi, [(each.point.frequency, each.en, 0.0) for each in points if each.point.level == level])
        for level in levels
    ]
    limits = [Series(label, [(f, en, 0.0) for f in ends], is_limit=True) for label, en in (("|En| = 1", 1), ("", -1))]
    ours = percent_by_level({each.point: (each.k, each.uncertainty) for each in points})
    theirs = sorted({(each.point.frequency, each.other_k * 100, each.other_uncertainty * 100) for each in points})
    factors = [*(Series(watts(level).vi, line) for level, line in ours.items()), Series("Giấy kia / The other", theirs)]
    return [plot([*errors, *limits], "En"), plot(factors, "K ± U (%)")]


def page(subject: Words, points: Sequence[Compared], conclusion: Words, notes: Sequence[Words]) -> str:
    body = render(
        "comparison.html",
        subject=subject,
        conclusion=conclusion,
        notes=notes,
        plots=plots(points),
        heads=HEADS,
        rows=[[Figure(cell).vi for cell in row] for row in rows(points)],
    )
    return render("page.html", title="So sánh / Comparison", body=body)
