"""What no single key shows: whether the plan, the sensor, the bench and the data files fit together."""

from collections import defaultdict
from collections.abc import Callable

from harness.errors import Fault, Place
from harness.formats import bounds
from harness.formats.files import too_large
from harness.formats.schema import BROKEN, Loading, Section
from harness.job.checks.planned_points import points_have_paths, ranges
from harness.job.checks.through_line import load_fits_the_kind
from harness.job.data.files import DataFile, NetworkFile, Point, ReadingsFile, point_name
from harness.job.data.pad_table import PadTable
from harness.job.library.layers import how_to_state
from harness.job.model.bench import RfPath
from harness.job.model.instruments import Sensor
from harness.job.model.job import Job
from harness.job.model.standard import Standard
from harness.metrology.budget import DIVISORS
from harness.metrology.ratio import Connection, power_ratios
from harness.words import Words, figure, hertz, listing, span, words

Check = Callable[[Job, Loading], None]


def size(job: Job, loading: Loading) -> None:
    """Raises, as the other checks would take too long."""
    if len(job.bench.paths) > bounds.PATHS:
        raise too_large(job.bench.place("paths"), bounds.PATHS, "tuyến đo", "paths")


def _swr_bands(job: Job, loading: Loading) -> None:
    profile = job.dut.sensor
    for band in profile.swr:
        with loading.check():
            one_limit = (band.upper is None) != (band.upper_reflection is None)
            if not one_limit or not 1 <= band.lower <= band.highest:
                loading.fault(
                    band.place(),
                    "Hãy ghi một trong 'upper' và 'upper_reflection', với 1 ≤ lower ≤ upper.",
                    "Give one of 'upper' and 'upper_reflection', with 1 ≤ lower ≤ upper.",
                )
    edges = [band.up_to for band in profile.swr]
    if len(set(edges)) < len(edges):
        loading.fault(
            profile.place("swr"),
            "Hai dải có cùng 'up_to'. Hãy giữ một.",
            "Two bands have one 'up_to'. Keep one.",
        )
    if beyond := [hertz(f) for f in job.plan.frequencies if f > max(edges, default=0)]:
        loading.fault(
            profile.place("swr"),
            "Không có giới hạn SWR tại {values}. {cure}",
            "No SWR limit covers {values}. {cure}",
            key="swr",
            in_a_form=(
                "Không có giới hạn SWR tại {values}.",
                "No SWR limit covers {values}.",
            ),
            cure=how_to_state(profile, "swr") or Words("Hãy thêm một dải.", "Add a band."),
            values=listing(beyond),
        )


def _path_names(job: Job, loading: Loading) -> None:
    if len({path.name for path in job.bench.paths}) < len(job.bench.paths):
        loading.fault(
            job.bench.place("paths"),
            "Hai tuyến đo trùng tên. Hãy đổi một tên.",
            "Two paths share a name. Rename one.",
        )


def _together(section: Section, first: str, second: str, loading: Loading) -> None:
    if (getattr(section, first) is None) != (getattr(section, second) is None):
        loading.fault(
            section.place(first),
            "'{a}' và '{b}' phải đi cùng nhau. Hãy thêm khóa còn thiếu.",
            "'{a}' and '{b}' go together. Add the one that is missing.",
            a=first,
            b=second,
        )


def _pad_has_one_uncertainty(standard: Standard, loading: Loading) -> None:
    if standard.pad_uncertainty is BROKEN:
        return
    if isinstance(standard.pad, PadTable) and standard.pad.uncertainty_db is None and standard.pad_uncertainty is None:
        loading.fault(
            standard.place("pad"),
            "Bảng này không có độ KĐBĐ của suy hao. Hãy thêm cột 'Độ KĐBĐ suy hao (dB)', hoặc khóa 'pad_uncertainty'.",
            "This table gives no uncertainty of its attenuation. Add a column 'Attenuation uncertainty (dB)', "
            "or the key 'pad_uncertainty'.",
        )
    elif not standard.pad_states_its_uncertainty:
        _together(standard, "pad", "pad_uncertainty", loading)
    elif standard.pad_uncertainty is not None:
        loading.fault(
            standard.place("pad_uncertainty"),
            "Bảng của 'pad' đã có cột độ KĐBĐ. Hãy bỏ 'pad_uncertainty'.",
            "The table of 'pad' has an Uncertainty column already. Remove 'pad_uncertainty'.",
        )


def _keys_of_its_kind(path: RfPath, loading: Loading) -> None:
    if not path.standard.is_feedthrough:
        if path.source_reflection is None:
            loading.fault(
                path.place(), "Thiếu '{key}'. Hãy thêm vào.", "'{key}' is missing. Add it.", key="source_reflection"
            )
        return
    for section, key in ((path, "source_reflection"), (path, "monitor"), (path.standard, "pad")):
        if getattr(section, key) is not None:
            loading.fault(
                section.place(key),
                "Chuẩn kiểu truyền qua được hiệu chuẩn nguyên khối, nên tuyến của nó không có '{key}'. "
                "Hãy bỏ khóa này.",
                "A feedthrough standard is certified as one unit, so its path has no '{key}'. Remove it.",
                key=key,
            )


def _path_keys(job: Job, loading: Loading) -> None:
    with loading.check():
        _together(job.dut, "adapter", "adapter_uncertainty", loading)
    for path in job.bench.paths:
        with loading.check():
            _pad_has_one_uncertainty(path.standard, loading)
        with loading.check():
            if path.standard.pad_power_coefficient is not None:
                _together(path.standard, "pad_power_coefficient", "pad", loading)
        with loading.check():
            _keys_of_its_kind(path, loading)
        with loading.check():
            if isinstance(path.source_reflection, NetworkFile) and not path.monitor:
                loading.fault(
                    path.place("source_reflection"),
                    "Tệp 3 cổng chỉ đúng khi có đầu đo giám sát. Hãy thêm 'monitor', hoặc dùng tệp 1 cổng.",
                    "A 3-port file holds only with a monitor. Add 'monitor', or give a 1-port file.",
                )
        with loading.check():
            for extra in path.extra_uncertainties:
                sizes = (extra.standard_uncertainty, extra.half_width, extra.expanded_uncertainty)
                shapeless = extra.half_width is not None and extra.distribution not in DIVISORS
                stray = "coverage_factor" in extra.model_fields_set and extra.expanded_uncertainty is None
                if sum(each is not None for each in sizes) != 1 or shapeless or stray:
                    loading.fault(
                        extra.place(),
                        "Hãy ghi đúng một trong: {keys} kèm 'distribution' ({shapes}).",
                        "Give exactly one of: {keys} with its 'distribution' ({shapes}).",
                        keys="'standard_uncertainty'; 'expanded_uncertainty' + 'coverage_factor'; 'half_width'",
                        shapes=", ".join(DIVISORS),
                    )


def _coverage_factors(job: Job, loading: Loading) -> None:
    for certificate in (path.standard.certificate for path in job.paths):
        if (in_head := certificate.table.coverage_factor) and in_head != certificate.coverage_factor:
            loading.fault(
                certificate.place("coverage_factor"),
                "Tiêu đề của bảng ghi k = {k}. Hãy sửa một trong hai theo giấy chứng nhận.",
                "The table's head says k = {k}. Mend one of the two, by the certificate.",
                k=figure(in_head),
            )


def _stated_once(job: Job, loading: Loading) -> None:
    sensors: list[Sensor | None] = [job.dut, *(s for p in job.bench.paths for s in (p.standard, p.monitor))]
    for sensor in filter(None, sensors):
        for key in ("correction", "reference_cal_factor"):
            if sensor.meter and len({getattr(sensor, key), getattr(sensor.meter, key)} - {None}) > 1:
                loading.fault(
                    sensor.place(key),
                    "'{key}' khác với giá trị ghi trong 'meter'. Hãy giữ một.",
                    "'{key}' differs from the one under 'meter'. Keep one.",
                    key=key,
                )


def _covers(data: object, frequencies: list[float], loading: Loading) -> bool:
    if not isinstance(data, DataFile):
        return True
    if not (beyond := [f for f in frequencies if not data.covers(f)]):
        flaws = data.flaws_around(frequencies)
        loading.faults += flaws[: bounds.FAULTS_PER_FILE]
        return not flaws
    loading.fault(
        data.file.place(),
        "{values}: ngoài dải của tệp ({span}); không bao giờ ngoại suy. Hãy bổ sung tệp hoặc sửa kế hoạch.",
        "{values}: beyond this file's span ({span}); nothing is extrapolated. Extend the file, or mend the plan.",
        values=listing([hertz(frequency) for frequency in beyond]),
        span=span(data.span, hertz),
    )
    return False


def _passive(place: Place, unphysical: list[float], loading: Loading) -> None:
    if unphysical:
        loading.fault(
            place,
            "Tại {values}, hệ số phản xạ ≥ 1, hoặc hệ số truyền bằng 0 hay lớn hơn 1: đó là lỗi đo. Hãy đo lại.",
            "At {values} a reflection is ≥ 1, or a transmission is 0 or above 1: a measurement error. Measure again.",
            values=listing([hertz(frequency) for frequency in unphysical]),
        )


def _is_physical_source(path: RfPath, frequency: float) -> bool:
    source = path.source_reflection
    if isinstance(source, NetworkFile) and not all(term.magnitude for term in source.at(frequency, 21, 31)):
        return False
    return path.source_at(frequency).magnitude < 1


def _is_physical_pad(pad: NetworkFile, frequency: float) -> bool:
    s11, s21, s22 = (term.magnitude for term in pad.at(frequency, 11, 21, 22))
    return max(s11, s22) < 1 and 1e-9 < s21 < 1.01


def _two_port(pad: NetworkFile | None, frequencies: list[float], loading: Loading) -> None:
    if pad and _covers(pad, frequencies, loading):
        _passive(pad.file.place(), [f for f in frequencies if not _is_physical_pad(pad, f)], loading)


def files_cover_the_plan(job: Job, loading: Loading) -> None:
    frequencies = job.plan.measured_frequencies
    with loading.check():
        if (dut := job.recorded_reflection) and _covers(dut, frequencies, loading):
            rows = {at: sweeps for f in frequencies for at, sweeps in dut.sweeps_around(f).items()}
            _passive(dut.file.place(), [f for f in rows if any(each.magnitude >= 1 for each in rows[f])], loading)
    with loading.check():
        _two_port(job.dut.adapter, frequencies, loading)
    with loading.check():
        if bare := [hertz(f) for f in job.plan.frequencies if job.bench.vna.residuals_at(f) is None]:
            loading.fault(
                job.bench.vna.place("residuals"),
                "Không có dải nào của 'residuals' chứa {values}. Hãy thêm một dải.",
                "No band of 'residuals' covers {values}. Add one.",
                values=listing(bare),
            )
    for path in job.paths:
        frequencies = job.frequencies_on(path)
        with loading.check():
            _covers(path.standard.certificate.table, frequencies, loading)
        with loading.check():
            if isinstance(source := path.source_reflection, DataFile) and _covers(source, frequencies, loading):
                _passive(source.file.place(), [f for f in frequencies if not _is_physical_source(path, f)], loading)
        with loading.check():
            _two_port(path.standard.pad, frequencies, loading)


def _recorded_date(job: Job, loading: Loading) -> None:
    if job.recorded_readings and job.record.date is None:
        loading.fault(
            job.record.place(),
            "Hãy thêm 'date': ngày lấy các số đọc đã ghi.",
            "Add 'date': the day on which the recorded readings were taken.",
            key="date",
            in_a_form=(
                "Hãy điền ngày lấy các số đọc này.",
                "Fill in the day on which these readings were taken.",
            ),
        )


def _recorded_points(job: Job, loading: Loading) -> None:
    if not (table := job.recorded_readings):
        return
    if not table.has_levels and len(job.plan.levels) > 1:
        loading.fault(
            table.file.place(),
            "Thiếu cột 'Level', mà kế hoạch có nhiều mức. Hãy thêm cột đó.",
            "The column 'Level' is missing, and the plan has several levels. Add it.",
        )
        return
    points = job.plan.measured_points
    if absent := [point_name(point) for point in points if not table.find(point)]:
        loading.fault(
            table.file.place(),
            "Bảng thiếu số đọc tại {values}. Hãy thêm các dòng đó, hoặc sửa kế hoạch.",
            "The table lacks readings for {values}. Add their rows, or mend the plan.",
            values=listing(absent),
        )
    before = len(loading.faults)
    for point in points:
        if found := table.find(point):
            _recorded_point(job, table, point, table.file.place(table.lines[found][0][0], point_name(point)), loading)
    loading.faults[before:] = _each_cause_once(loading.faults[before:])


def _each_cause_once(faults: list[Fault]) -> list[Fault]:
    by_cause: dict[Words, list[Fault]] = defaultdict(list)
    for fault in faults:
        by_cause[fault.message].append(fault)
    more = ("{why} Có {n} điểm như vậy.", "{why} {n} points are like this.")
    return [
        Fault(each[0].place, words(*more, why=why, n=len(each))) if each[1:] else each[0]
        for why, each in by_cause.items()
    ]


def _shape(connections: list[Connection]) -> tuple[list[int], int]:
    return [each.number for each in connections], len(power_ratios(connections))


def _recorded_point(job: Job, table: ReadingsFile, point: Point, place: Place, loading: Loading) -> None:
    connections = table.at(point)
    if len(connections) == 1 and len(connections[0].dut) < 2:
        loading.fault(
            place,
            "Cần ít nhất hai tỉ số để tính độ lệch. Hãy thêm một số đọc hoặc một lần nối.",
            "A deviation needs at least two ratios. Add a reading or a connection.",
        )
    monitored = {r.monitor is not None for each in connections for r in (*each.standard, *each.dut)}
    if (path := job.path_of.get(point)) and monitored != {bool(path.monitor)}:
        loading.fault(
            place,
            "Tuyến '{path}': hãy điền hai cột giám sát ở mọi dòng nếu tuyến có 'monitor', và để trống nếu không.",
            "Path '{path}': fill both monitor columns in every row if it has a 'monitor', and in none if not.",
            path=path.name,
        )
    if job.plan.reference_frequency and job.reference_on_its_path(point):
        reference = table.at(Point(job.plan.reference_frequency, point.level))
        if reference and _shape(reference) != _shape(connections):
            loading.fault(
                place,
                "Hệ số tương đối cần cùng các lần nối (hoặc cùng số lần đọc) như tại tần số tham chiếu. Hãy bổ sung.",
                "A relative factor needs the same connections (or, with one, as many readings) as the "
                "reference frequency. Add what is missing.",
            )


OF_THE_BENCH: tuple[Check, ...] = (_path_names, _path_keys, _stated_once)  # they need no plan
CHECKS: tuple[Check, ...] = (
    ranges,
    _swr_bands,
    load_fits_the_kind,
    points_have_paths,
    _path_names,
    _path_keys,
    _coverage_factors,
    _stated_once,
    files_cover_the_plan,
    _recorded_date,
    _recorded_points,
)
