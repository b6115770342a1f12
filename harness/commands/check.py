"""`dlvn355 check`: whether a job would start, what it would do, and how long that takes."""

import datetime
import math
from collections import defaultdict
from collections.abc import Iterator
from pathlib import Path

from harness.archive.condemned import bans_on_new_work
from harness.archive.known_tables import compare_certificates
from harness.bench.identify import identify_all
from harness.bench.protection.rf_marker import RF_NOT_CONFIRMED
from harness.bench.session import BenchSession, RfState
from harness.bench.station.addresses import instruments_of
from harness.calibration.duration import effort, expected_averages
from harness.calibration.remaining import person_needed
from harness.calibration.start import job_to_be_run
from harness.commissioning.coverage import BASIS, Coverage, coverage_of
from harness.commissioning.trial import bench_trial, unknown_gains
from harness.documents import renewal
from harness.errors import BenchFault, WrongSetup
from harness.formats.files import InputFile
from harness.formats.table import Understanding
from harness.job.bench_alone import BenchAlone, is_bench_file, load_bench
from harness.job.checks.new_run import NEW_RUN
from harness.job.model.bench import RfPath
from harness.job.model.job import Job
from harness.job.model.references import expected_references
from harness.operator.terminal import this_terminal
from harness.result.clauses import standard_breaches, standards_on
from harness.result.remarks.coverage import left_out
from harness.result.remarks.internal import not_read
from harness.result.sound_dut import unfit_beforehand, where_and_why
from harness.system import interrupts
from harness.system.console import print_table, say
from harness.words import Figure, Words, figure, hertz, joined, listing, watts, words

_UNITS = {unit.lower(): unit for unit in ("Hz", "kHz", "MHz", "GHz", "W", "mW", "uW", "dB", "dBm", "dBW")} | {
    "do": "deg"
}


def sensor_rows(job: Job) -> dict[Words, Words]:
    """What guards the sensor, or scales its K."""
    dut = job.dut
    values = {
        Words("Công suất lớn nhất chịu được", "Most power it survives"): watts(dut.max_power),
        **({Words("Tải ở đầu ra", "Load on its output"): dut.load.title} if dut.load else {}),
        Words("Bộ suy giảm đi kèm", "Own attenuator"): dut.offset and figure(dut.offset, "dB"),
        Words("Đầu chuyển đổi", "Adapter"): dut.adapter_name,
        Words("Bảng hiệu chỉnh bên trong", "Built-in table"): dut.stated_correction,
        Words("Hệ số tham chiếu", "Reference cal factor"): figure(dut.reference_factor * 100, "%"),
    }
    return {title: words("{v}", "{v}", v=value or Words("không", "none")) for title, value in values.items()}


def _points_on(job: Job, path: RfPath) -> Iterator[str]:
    """Its levels, with their frequencies where those are not all of the plan's."""
    by_level: dict[float, list[float]] = defaultdict(list)
    for point in job.points_on(path):
        by_level[point.level].append(point.frequency)
    by_frequencies: dict[tuple[float, ...], list[float]] = defaultdict(list)
    for level, frequencies in sorted(by_level.items()):
        by_frequencies[tuple(frequencies)].append(level)
    for these, levels in by_frequencies.items():
        at = "" if len(these) == len(job.plan.measured_frequencies) else f" @ {listing([*map(hertz, these)], 14)}"
        yield f"{listing([*map(watts, levels)], 14)}{at}"


def plan_rows(job: Job) -> Iterator[tuple[Words, object]]:
    plan, work = job.plan, effort(job)
    yield Words("Biên bản", "Record"), f"{job.record.number}, {job.record.customer}"
    yield Words("DUT", "DUT"), f"{job.dut.model}, {job.dut.serial}"
    yield Words("Đặc trưng của đầu đo", "Sensor profile"), Path(job.dut.sensor.place().file).name
    yield from sensor_rows(job).items()
    yield Words("Tần số", "Frequencies"), listing([hertz(frequency) for frequency in plan.frequencies], 14)
    for path in job.paths:
        for points in _points_on(job, path):
            yield Words("Mức", "Levels"), f"{points} ({path.name}: {path.standard.model}, {path.standard.serial})"
    yield Words("Số điểm", "Points"), len(plan.points)
    if job.recorded_readings:
        yield Words("Số đọc", "Readings"), job.recorded_readings.file.path
        if job.record.date:
            yield Words("Ngày đo", "Day of the readings"), f"{job.record.date:%d/%m/%Y}"
    else:
        yield Words("Lần nối × số đọc", "Connections × readings"), f"{plan.connections} × {plan.readings}"
    if job.recorded_reflection:
        yield Words("Hệ số phản xạ", "Reflection"), job.recorded_reflection.file.path
    for instrument in {(each.driver, each.resource): each for each in instruments_of(job)}.values():
        yield Words("Thiết bị", "Instrument"), f"{instrument.driver}, {instrument.resource}"
    if job.simulation:
        yield Words("Mô phỏng", "Simulated"), Words("có", "yes")
    yield Words("Số lần lắp đầu đo", "Matings"), work.matings
    minutes = Figure(f"{math.ceil(work.seconds / 60)} min")
    yield Words("Thời gian ước tính", "Estimated duration"), minutes if job.is_live else "< 1 min"
    if work.averaging >= 60:
        averages = {point.level: expected_averages(job, point) for point in plan.points}
        yield (
            Words("Lấy trung bình", "Averaging"),
            words(
                "thêm tới {more} min nếu DUT nhiễu như đầu đo nhiệt ({each})",
                "up to {more} min more if the DUT is as noisy as a thermal sensor ({each})",
                more=math.ceil(work.averaging / 60),
                each=listing([Figure(f"{watts(level)}: {n}") for level, n in sorted(averages.items()) if n > 4]),
            ),
        )


def columns(table: Understanding) -> list[tuple[str, str, str]]:
    return [(head, quantity, _UNITS.get(unit, unit)) for head, quantity, unit in table.columns]


def warnings(job: Job) -> Iterator[Words]:
    day = job.recorded_day or datetime.date.today()
    references = expected_references(job)
    for breach in standard_breaches(standards_on(job, [day], references, relative=[])):
        yield words("CẢNH BÁO: mục 4 sẽ không đạt. {why}.", "WARNING: clause 4 will fail. {why}.", why=breach)
    if isinstance(job, BenchAlone):  # the rest depends on the DUT
        return
    if unfit := unfit_beforehand(job):
        yield words(
            "CẢNH BÁO: tại {at}, một đầu đo có SWR bằng giới hạn của nó sẽ có U vượt 0,5 dB trên bàn đo này, "
            "và lần chạy sẽ không hợp lệ. {largest}",
            "WARNING: at {at} a sensor whose SWR is at its limit would get a U beyond 0.5 dB on this bench, "
            "and the run would be invalid. {largest}",
            **where_and_why(unfit),
        )
    for omission in left_out(job, references=references):
        yield words("LƯU Ý: {what}", "NOTE: {what}", what=omission)


def _show(file: InputFile, table: Understanding) -> None:
    name = f"{file.path} [{table.sheet}]" if table.sheet else file.path
    print(f"\n{name}: {words('{n} dòng', '{n} rows', n=table.rows)}")
    print_table([["", head, "->", quantity, unit] for head, quantity, unit in columns(table)])
    for remark in not_read(file, table):
        say(remark)


def _show_standards(job: Job, reports: Path) -> None:
    if bans := bans_on_new_work(job, reports):
        raise WrongSetup(joined(bans, "\n"))
    for compared in compare_certificates(job, reports):
        if rows := renewal.rows(compared):
            print(f"\n{renewal.title(compared)}")
            print_table([*zip(*renewal.HEADS, strict=True), *rows])
        say(*renewal.notices(compared))


def _show_coverage(coverage: Coverage) -> None:
    heads = [
        ["U (dB)", *(str(hertz(low)) for low, _ in coverage.bands)],
        ["", *(f"- {hertz(high)}" for _, high in coverage.bands)],
    ]
    rows = [
        [str(watts(level)), *("-" if cell.gap else f"{cell.uncertainty_db:.3f}{'!' * cell.is_unfit}" for cell in row)]
        for level, row in coverage.rows.items()
    ]
    print_table([*heads, *rows])
    say(BASIS, *coverage.notes)
    for gap in coverage.gaps:
        say(words("KHOẢNG TRỐNG: {gap}", "GAP: {gap}", gap=gap))


def _bench_shown(file: Path) -> Job:
    inputs = load_bench(file)
    coverage = coverage_of(inputs.job.bench)
    job = bench_trial(inputs, coverage, NEW_RUN).job
    print(f"{Words('Bàn đo', 'Bench')}: {job.bench.name}")
    _show_coverage(coverage)
    return job


def _job_shown(file: Path) -> Job:
    loaded = job_to_be_run(file)
    rows = list(plan_rows(loaded))
    if questions := person_needed(loaded):
        rows.append((Words("Câu hỏi", "Questions"), ", ".join(questions)))
    print_table([[str(title), str(value)] for title, value in rows])
    return loaded


def run(job: Path, connect: bool, reports: Path = Path("reports")) -> None:
    loaded = _bench_shown(job) if is_bench_file(job) else _job_shown(job)
    for file, understanding in loaded.tables:
        _show(file, understanding)
    _show_standards(loaded, reports)
    for warning in (*warnings(loaded), *unknown_gains(loaded)):
        say(warning)
    if connect:
        with interrupts.handled(), this_terminal() as desk, BenchSession(loaded, desk, "dlvn355 check") as session:
            faults = identify_all(session, print)
        if session.rf is RfState.MAY_BE_ON:
            faults.append(RF_NOT_CONFIRMED)
        if faults:
            raise BenchFault(joined(faults, "\n"))
    if isinstance(loaded, BenchAlone):
        print(Words("Bàn đo hợp lệ.", "The bench is valid."))
    elif unknown_gains(loaded):
        print(
            Words(
                "Công việc hợp lệ, nhưng cần đo 'gain' trước.", "The job is valid, but 'gain' must be measured first."
            )
        )
    else:
        print(Words("Công việc hợp lệ.", "The job is valid."))
