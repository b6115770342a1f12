"""The drift of one sensor's K from each calibration to the next, as a table and as plots."""

from collections import defaultdict
from collections.abc import Iterator

from harness.archive.past_runs import PastRun
from harness.documents.pages import render
from harness.documents.plot import Series, percent_by_level, plot
from harness.metrology.cal_factor import normalised_error
from harness.metrology.rounding import rounded
from harness.words import Figure, hertz, watts

HEADS = [
    ("Từ", "From"),
    ("Đến", "To"),
    ("Tần số", "Frequency"),
    ("Mức", "Level"),
    ("K trước (%)", "Before"),
    ("K sau (%)", "After"),
    ("ΔK (%)", "Drift"),
    ("En", "En"),
]
_MOST_PLOTTED = 8


def k_with_u(k: float, uncertainty: float) -> str:
    return " ± ".join(rounded(k * 100, uncertainty * 100))


def rows(runs: list[PastRun]) -> list[list[str]]:
    """Each point against its last calibration that means the same: absolute or relative, held or applied, offset."""
    last: dict[object, PastRun] = {}
    table = []
    for run in (run for run in runs if run.counts):
        for point, now in run.factors.items():
            earlier, last[run.meaning, point] = last.get((run.meaning, point)), run
            if earlier and (error := normalised_error(*now, *(before := earlier.factors[point]))) is not None:
                where = [str(earlier.date), str(run.date), hertz(point[0]), watts(point[1])]
                change = [
                    f"{(now[0] - before[0]) * 100:+.2f}",
                    f"{error:+.2f} !" if abs(error) > 1 else f"{error:+.2f}",
                ]
                table.append([*where, k_with_u(*before), k_with_u(*now), *change])
    return table


def _plots(runs: list[PastRun]) -> Iterator[tuple[str, str]]:
    calibrations = [run for run in runs if run.counts]
    by_level: dict[float, list[Series]] = defaultdict(list)
    for run in [run for run in calibrations if run.meaning == calibrations[-1].meaning][-_MOST_PLOTTED:]:
        for level, each in percent_by_level(run.factors).items():
            by_level[level].append(Series(f"{run.date:%d/%m/%Y}", each))
    for level in sorted(by_level):
        yield f"{watts(level).vi} ({runs[-1].model})", plot(by_level[level], "K ± U (%)")


def page(sensors: list[list[PastRun]], run_heads: list[tuple[str, str]], run_rows: list[list[str]]) -> str:
    """`sensors` holds the runs of each model that has this serial."""
    serial = sensors[0][-1].serial
    body = render(
        "history.html",
        serial=serial,
        run_heads=run_heads,
        runs=run_rows,
        plots=[each for runs in sensors for each in _plots(runs)],
        drift_heads=HEADS,
        drift=[[Figure(cell).vi for cell in row] for runs in sensors for row in rows(runs)],
    )
    return render("page.html", title=f"Lịch sử / History {serial}", body=body)
