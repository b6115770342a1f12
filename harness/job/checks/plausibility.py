"""Checks that refuse what cannot be true, although each key is in order."""

import math

from harness.formats.schema import Loading
from harness.job.checks.consistency import Check
from harness.job.data.files import Certified, Point, point_name
from harness.job.model.bench import RfPath
from harness.job.model.fields import Correction
from harness.job.model.job import Job
from harness.job.model.standard import Standard
from harness.limits import holds
from harness.units import to_db
from harness.words import Words, figure, hertz, same_name, watts

_LEVEL_WITHIN = 1.0  # dB
_MONITORS_WITHIN = 3.0  # dB; an amplifier may drift between the two sweeps


def _usable_points(job: Job, path: RfPath) -> list[Point]:
    """Those at which its files give a figure. The others have their own message."""
    standard = path.standard
    files = [each for each in (standard.certificate.table, standard.pad) if each]
    frequencies = [f for f in job.frequencies_on(path) if all(file.covers(f) for file in files)]
    frequencies = [f for f in frequencies if not any(file.flaws_around([f]) for file in files)]
    usable = {f for f in frequencies if standard.share_at_sensor(f) > 0}
    return [point for point in job.points_on(path) if point.frequency in usable]


def _relative_to_something(job: Job, loading: Loading) -> None:
    if job.plan.reference_frequency and len(job.plan.measured_frequencies) < 2:
        loading.fault(
            job.plan.place("frequencies"),
            "Tại tần số tham chiếu K = 100 % theo định nghĩa. Hãy thêm tần số thứ hai, hoặc bỏ 'reference_frequency'.",
            "At the reference frequency K is 100 % by definition. Add a second frequency, "
            "or remove 'reference_frequency'.",
        )


def _efficiency_terminates(job: Job, loading: Loading) -> None:
    """A feedthrough's reflection is its test port's, not its mount's."""
    for path in job.paths:
        with loading.check():
            if path.standard.is_feedthrough and path.standard.certificate.table.from_efficiency:
                loading.fault(
                    path.standard.certificate.place("table"),
                    "Hiệu suất không cho biết K của chuẩn kiểu 'feedthrough'. Hãy dùng cột hệ số hiệu chuẩn của nó.",
                    "An efficiency does not give a feedthrough standard's K. Give its column of calibration factors.",
                )


def _table_level_is_certified(standard: Standard, loading: Loading) -> None:
    certificate = standard.certificate
    if certificate.levels and certificate.table.level and not holds(certificate.levels, certificate.table.level):
        loading.fault(
            certificate.place("levels"),
            "Bảng ghi mức {level}, nằm ngoài 'levels'. Hãy sửa một trong hai theo giấy chứng nhận.",
            "The table's level, {level}, lies outside 'levels'. Mend one of the two, by the certificate.",
            level=watts(certificate.table.level),
        )


def power_is_certified(job: Job, loading: Loading) -> None:
    for path in job.paths:
        standard = path.standard
        _table_level_is_certified(standard, loading)
        if standard.certificate.certified_levels is None and standard.linearity is None:
            continue
        points = _usable_points(job, path)
        if bare := [p for p in points if not standard.is_certified_at(p) and standard.linearity_at(p) is None]:
            loading.fault(
                standard.place("linearity"),
                "Tại {at}, đầu đo chuẩn nhận {power}: ngoài các mức ('levels') của giấy chứng nhận, mà không có "
                "'linearity' cho công suất đó. Hãy ghi 'linearity', hoặc sửa kế hoạch.",
                "At {at} the standard's sensor gets {power}: outside its certificate's 'levels', with no 'linearity' "
                "for that power. State its 'linearity', or mend the plan.",
                at=point_name(bare[0]),
                power=watts(bare[0].level * standard.share_at_sensor(bare[0].frequency)),
            )


def _readings_at_their_level(job: Job, loading: Loading) -> None:
    if not (table := job.recorded_readings):
        return
    far: list[tuple[int, Point, float]] = []
    for path in job.paths:
        for point in _usable_points(job, path):
            due = point.level * path.standard.response(point.frequency)
            for line, reading in table.standard_rows(point):
                if abs(error := to_db(reading / due)) > _LEVEL_WITHIN + 1e-9:
                    far.append((line, point, error))
    if far:
        line, point, error = min(far)
        loading.fault(
            table.file.place(line, point_name(point)),
            "Số đọc của chuẩn {side} mức của dòng này {size} (cho phép 1 dB); {n} dòng như vậy. "
            "Hãy kiểm tra cột mức công suất, đơn vị của các số đọc, 'pad' và 'offset' của chuẩn.",
            "The standard's reading lies {size} {side} this row's level (1 dB is allowed); rows like this: {n}. "
            "Check the level column, the unit of the readings, and the standard's 'pad' and 'offset'.",
            size=figure(abs(error), "dB", ".3g" if abs(error) < 10 else ".0f"),
            side=Words("cao hơn", "above") if error > 0 else Words("thấp hơn", "below"),
            n=len(far),
        )


def _dut_at_the_standards_level(job: Job, loading: Loading) -> None:
    """The monitor divides any change of level out of the ratio, so only it can show one."""
    if not (table := job.recorded_readings):
        return
    for point in job.plan.measured_points:
        pairs = (pair for each in table.at(point) for pair in zip(each.standard, each.dut, strict=True))
        changes = [to_db(dut.monitor / std.monitor) for std, dut in pairs if std.monitor and dut.monitor]
        if abs(change := max(changes, key=abs, default=0.0)) > _MONITORS_WITHIN:
            loading.fault(
                table.file.place(table.standard_rows(point)[0][0], point_name(point)),
                "Hai cột giám sát chênh nhau {size}, nên DUT không được đọc ở mức này. "
                "Hãy kiểm tra các số đọc và đơn vị.",
                "The two monitor columns differ by {size}, so the DUT was not read at this level. "
                "Check the readings and their units.",
                size=figure(abs(change), "dB", ".1f"),
            )
            return


def same_standard(standard: Standard, said: Certified, loading: Loading) -> None:
    certificate, factor, offset = standard.certificate, said.reference_factor or 1.0, said.offset or 0.0
    # A certificate that names no correction was made with none applied.
    corrections = [said.correction] if said.correction else [None, Correction.HELD]
    for section, key, value, agrees in (
        (standard, "model", said.model, same_name(standard.model, said.model)),
        (standard, "serial", said.serial, same_name(standard.serial, said.serial)),
        (certificate, "number", said.number, same_name(certificate.number, said.number)),
        (certificate, "valid_until", said.due, certificate.valid_until == said.due),
        (standard, "offset", f"{offset:.10g} dB", math.isclose(standard.offset or 0.0, offset)),
        (standard, "correction", corrections[-1], standard.stated_correction in corrections),
        (standard, "reference_cal_factor", f"{factor * 100:.10g} %", math.isclose(standard.reference_factor, factor)),
    ):
        if not agrees:
            loading.fault(
                section.place(key),
                "Theo {file}, phải là '{key}: {value}'. Hãy ghi như vậy, hoặc dùng đúng giấy chứng nhận của chuẩn này.",
                "By {file}, this must be '{key}: {value}'. Write that, or use this standard's own certificate.",
                file=certificate.table.file.path,
                key=key,
                value=value,
            )


def _digital_certificates_fit(job: Job, loading: Loading) -> None:
    for standard in (path.standard for path in job.paths):
        certificate = standard.certificate
        if not (said := certificate.table.certified):
            continue
        with loading.check():
            same_standard(standard, said, loading)
        if standard.is_feedthrough:
            loading.fault(
                standard.place("kind"),
                "{file} là của một đầu đo hấp thụ. Hãy bỏ 'kind', hoặc dùng đúng giấy chứng nhận của chuẩn này.",
                "{file} is that of a terminating sensor. Remove 'kind', or use this standard's own certificate.",
                file=certificate.table.file.path,
            )
        if said.reference_frequency and not math.isclose(said.reference_frequency, job.plan.reference_frequency or 0):
            loading.fault(
                certificate.place("table"),
                "K trong {file} là tương đối so với {f}. Hãy ghi tần số đó vào 'reference_frequency' của kế hoạch, "
                "hoặc dùng giấy chứng nhận có K tuyệt đối.",
                "K in {file} is relative to {f}. Make that the plan's 'reference_frequency', "
                "or use a certificate of absolute factors.",
                file=certificate.table.file.path,
                f=hertz(said.reference_frequency),
            )


PLAUSIBLE: tuple[Check, ...] = (
    _relative_to_something,
    _efficiency_terminates,
    _digital_certificates_fit,
    power_is_certified,
    _readings_at_their_level,
    _dut_at_the_standards_level,
)
