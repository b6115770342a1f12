"""Why K ± U may hold the truth less often than 95 times in 100."""

from collections.abc import Collection, Iterator

from harness.job.data.files import DataFile, Point, point_names
from harness.job.model.bench import RfPath
from harness.job.model.job import Job
from harness.job.model.references import References, uncancelled
from harness.limits import holds
from harness.metrology.budget import ENOUGH_DEGREES_OF_FREEDOM, Source, combined
from harness.metrology.phasor import bracket
from harness.metrology.ratio import power_ratios, resolution_lines
from harness.result.figures import Figures
from harness.words import Words, hertz, listing, watts, words

TERMS = {
    Source.LINEARITY: Words("độ phi tuyến của chuẩn", "the standard's non-linearity"),
    Source.STANDARD_DRIFT: Words(
        "độ trôi của chuẩn kể từ lần hiệu chuẩn", "the standard's drift since its calibration"
    ),
    Source.PAD_HEATING: Words(
        "ảnh hưởng do bộ suy giảm của chuẩn nóng lên", "the heating of the standard's attenuator"
    ),
}
METER_TERMS = {
    (Source.METER, "standard"): Words("sai số của máy đo dùng với chuẩn", "the accuracy of the standard's meter"),
    (Source.METER, "dut"): Words("sai số của máy đo dùng với đầu đo", "the accuracy of the sensor's meter"),
    (Source.REFERENCE, "standard"): Words("nguồn tham chiếu 50 MHz của chuẩn", "the standard's 50 MHz reference"),
    (Source.REFERENCE, "dut"): Words("nguồn tham chiếu 50 MHz của đầu đo", "the sensor's 50 MHz reference"),
}
_NO_HEATING = (0, 1.0)  # W into a pad
_WIDEST_STEP = 3  # the ratio of two listed frequencies


def _is_unstated(source: Source, path: RfPath, point: Point) -> bool:
    standard = path.standard
    if source is Source.LINEARITY:
        return standard.linearity is None and not standard.is_certified_at(point)
    if source is Source.STANDARD_DRIFT:
        return standard.drift is None
    return bool(standard.pad) and standard.pad_power_coefficient is None and not holds(_NO_HEATING, point.level)


def _without_meter_lines(job: Job, references: References) -> dict[Words, list[Point]]:
    on_a_reference = [(path, references[path.name]) for path in uncancelled(job, references)]
    paths = {
        (Source.METER, "standard"): [path for path in job.paths if path.standard.meter_accuracy is None],
        (Source.REFERENCE, "standard"): [
            path for path, use in on_a_reference if use.standard and path.standard.reference_uncertainty is None
        ],
        (Source.REFERENCE, "dut"): [
            path for path, use in on_a_reference if use.dut and job.dut.reference_uncertainty is None
        ],
    }
    return {METER_TERMS[key]: [point for path in each for point in job.points_on(path)] for key, each in paths.items()}


def _unstated_terms(job: Job, points: list[Point], references: References | None) -> Iterator[Words]:
    unstated = {
        term: [point for point in points if _is_unstated(source, job.path_of[point], point)]
        for source, term in TERMS.items()
    }
    for term, bare in (unstated | (_without_meter_lines(job, references) if references else {})).items():
        if not bare:
            continue
        # An extra line is only a name to this software, and may stand for the very term.
        own = any(extra.counts_at(point) for point in bare for extra in job.path_of[point].extra_uncertainties)
        proviso = Words(
            ", trừ phần đã nằm trong các thành phần do phòng thí nghiệm bổ sung",
            ", except as far as the laboratory's additional terms cover it",
        )
        yield words(
            "U chưa tính đến {term} ở mức {levels}{proviso}.",
            "U leaves out {term} at {levels}{proviso}.",
            term=term,
            levels=listing([watts(level) for level in sorted({point.level for point in bare})]),
            proviso=proviso if own else "",
        )


def _single_connection(job: Job, points: list[Point]) -> Iterator[Words]:
    table = job.recorded_readings
    if single := [point for point in points if (len(table.at(point)) if table else job.plan.connections) == 1]:
        yield words(
            "U chưa tính đến độ lặp lại của đầu nối tại {at}, vì chỉ đo với một lần nối.",
            "U leaves out the connector's repeatability at {at}, as there is a single connection.",
            at=point_names(single),
        )


def _in_a_wide_step(file: DataFile | None, frequency: float) -> bool:
    if file is None:
        return False
    rows = bracket(file.frequencies, frequency)
    below, above = float(file.frequencies[rows.below]), float(file.frequencies[rows.above])
    return rows.interpolated and not holds((0, below * _WIDEST_STEP), above)


def _wide_interpolation(job: Job) -> Iterator[Words]:
    """Of the files whose figures multiply K."""
    on_paths = [(path.standard, job.frequencies_on(path)) for path in job.paths]
    kinds: dict[Words, list[tuple[DataFile | None, list[float]]]] = {
        Words("Hệ số của chuẩn", "The standard's factor"): [(each.certificate.table, at) for each, at in on_paths],
        Words("Suy hao của bộ suy giảm", "The attenuator's loss"): [(each.pad, at) for each, at in on_paths],
        Words("Suy hao của đầu chuyển đổi", "The adapter's loss"): [(job.dut.adapter, job.plan.measured_frequencies)],
    }
    for what, files in kinds.items():
        if wide := sorted({f for file, frequencies in files for f in frequencies if _in_a_wide_step(file, f)}):
            yield words(
                "{what} tại {at} được nội suy giữa hai tần số chênh nhau hơn ba lần; "
                "U chưa tính đến biến động bất thường có thể có giữa hai tần số đó.",
                "{what} at {at} is interpolated between frequencies more than a factor of three apart; "
                "U leaves out any peak or dip between them.",
                what=what,
                at=listing([hertz(frequency) for frequency in wide]),
            )


def _only_at_the_reference(job: Job) -> Iterator[Words]:
    """Such a line counts once, at the point. Every relative factor is still divided by the reference's."""
    if not (reference := job.plan.reference_frequency):
        return

    def size(point: Point) -> float:
        return combined(job.path_of[point].lines_counted_once(point))

    at_reference = {level: size(Point(reference, level)) for level in job.plan.levels}
    counted_once = [point for point in job.plan.points if job.reference_on_its_path(point)]
    if smaller := [point for point in counted_once if size(point) < at_reference[point.level] * 0.99]:
        yield words(
            "U tại {at} chưa tính đến các thành phần chỉ có, hoặc lớn hơn, ở tần số tham chiếu.",
            "U at {at} leaves out terms that hold only, or are larger, at the reference frequency.",
            at=point_names(smaller),
        )


def _copied_readings(job: Job, points: list[Point]) -> Iterator[Words]:
    """Real readings never repeat to their last digit, unless a display is coarse."""
    if not (table := job.recorded_readings):
        return

    def has_no_scatter(point: Point) -> bool:
        connections = table.at(point)
        ratios = power_ratios(connections)
        return not resolution_lines(connections) and float(ratios.max() - ratios.min()) < 1e-12

    without_scatter = [point for point in points if has_no_scatter(point)]
    if same := [point for point in without_scatter if len(table.at(point)) == 1]:
        yield words(
            "Mọi tỉ số công suất tại {at} giống hệt nhau, như khi số đọc được chép lại; "
            "U không có thành phần độ lặp lại.",
            "Every power ratio at {at} is the very same, as when readings are copied; U holds no repeatability.",
            at=point_names(same),
        )
    # Several connections give one ratio each, whatever the scatter within them.
    if same := [point for point in without_scatter if len(table.at(point)) > 1]:
        yield words(
            "Mọi lần nối tại {at} cho tỉ số công suất trung bình giống hệt nhau, như khi số đọc được chép lại; "
            "U không có thành phần độ lặp lại.",
            "Every connection at {at} gives the very same mean power ratio, as when readings are copied; "
            "U holds no repeatability.",
            at=point_names(same),
        )


def left_out(job: Job, drift_unseen: Collection[Point] = (), references: References | None = None) -> Iterator[Words]:
    """What U leaves out. All but the source's drift is known beforehand. The meters count only with `references`."""
    points = job.plan.measured_points
    yield from _unstated_terms(job, points, references)
    yield from _single_connection(job, points)
    yield from _wide_interpolation(job)
    yield from _only_at_the_reference(job)
    yield from _copied_readings(job, points)
    if drift_unseen:
        yield words(
            "U chưa tính đến độ trôi của nguồn tại {at}: không có đầu đo giám sát, và không có hai lần nối liên tiếp, "
            "nên không thấy được độ trôi này.",
            "With no monitor and no two connections in a row, the source's drift could not be seen at {at}, "
            "so U leaves out that drift.",
            at=point_names(sorted(drift_unseen)),
        )


def doubts_about_coverage(job: Job, figures: Figures) -> Iterator[Words]:
    if factors := figures.cal_factors:
        references = figures.references if figures.rules.minds_the_meters else None
        yield from left_out(job, figures.measurements.drift_unseen, references)
    if few := [p for p, factor in factors.items() if factor.degrees_of_freedom < ENOUGH_DEGREES_OF_FREEDOM]:
        yield words(
            "Ít bậc tự do tại {at}: hệ số Student (95,45 %) lớn hơn 2,2, nên k = 2 cho mức tin cậy dưới 95 %.",
            "Few degrees of freedom at {at}: Student's 95.45 % factor exceeds 2.2, so k = 2 covers less than 95 %.",
            at=point_names(few),
        )
