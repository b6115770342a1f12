"""`dlvn355 compare`: En of a run against another certificate of the same sensor."""

import math
from collections.abc import Iterator
from functools import partial
from pathlib import Path
from typing import NamedTuple

from harness.archive.folder import read_undisturbed
from harness.archive.verify import verified
from harness.commands.saved_page import save_page
from harness.documents import comparison, wording
from harness.errors import Place, Refusal, bad_input
from harness.formats.files import Files, InputFile
from harness.formats.quantities import fold
from harness.job.data.other_certificate import OtherCertificate, read_other_certificate
from harness.job.data.table_keys import FactorInDb, TableKeys, UncertaintyInDb
from harness.metrology.budget import COVERAGE_FACTOR
from harness.metrology.verdict import Verdict
from harness.result.comparison import Compared, compared, is_at_its_level
from harness.result.result import Result
from harness.system.console import print_table, say
from harness.words import Words, figure, hertz, safe_name, words

COVERAGE_FACTORS = (1, 5)


class Outcome(NamedTuple):
    """What a comparison found."""

    subject: Words
    points: list[Compared]
    notes: list[Words]

    @property
    def agrees(self) -> bool:
        return all(each.agrees for each in self.points)

    @property
    def conclusion(self) -> Words:
        if self.agrees:
            return words(
                "Phù hợp: |En| ≤ 1 tại cả {n} điểm.", "They agree: |En| ≤ 1 at all {n} points.", n=len(self.points)
            )
        return words(
            "KHÔNG phù hợp: |En| > 1 tại {beyond} trong {n} điểm. Hãy tìm nguyên nhân trước khi cấp giấy chứng nhận.",
            "They DISAGREE: |En| > 1 at {beyond} of {n} points. Find the cause before you issue certificates.",
            beyond=sum(not each.agrees for each in self.points),
            n=len(self.points),
        )


def _kind(reference: float | None) -> Words:
    if reference is None:
        return Words("tuyệt đối", "absolute")
    return words("tương đối so với {f}", "relative to {f}", f=hertz(reference))


def _require_the_same_meaning(result: Result, other: OtherCertificate, place: Place) -> None:
    dut, ours, theirs = result.job.dut, result.job.plan.reference_frequency, other.reference_frequency
    if not math.isclose(ours or 0.0, theirs or 0.0):
        raise bad_input(
            place,
            "Hệ số của lần chạy là {ours}, còn của bảng là {theirs}, nên không so sánh được. Bảng tương đối có một "
            "dòng với U = 0. Hãy đo lại với 'reference_frequency' như của bảng.",
            "The run's factors are {ours} and the table's are {theirs}, so they cannot be compared. A relative table "
            "has a row with U = 0. Measure again with the table's 'reference_frequency'.",
            ours=_kind(ours),
            theirs=_kind(theirs),
        )
    if not (said := other.certified):
        return
    for key, own, stated in (
        ("serial", result.fields["dut.serial"] or "", said.serial),
        ("offset", f"{dut.offset or 0:g} dB", f"{said.offset or 0:g} dB"),
        ("correction", dut.stated_correction or "held", said.correction or "held"),
    ):
        if fold(own) != fold(stated):
            raise bad_input(
                place,
                "'{key}' là {own} trong lần chạy, nhưng là {stated} trong giấy này. Hãy dùng giấy của cùng đầu đo, "
                "với cùng thiết lập.",
                "'{key}' is {own} in the run, but {stated} in this certificate. Use one of the same sensor, with the "
                "same settings.",
                key=key,
                own=own,
                stated=stated,
            )


def _coverage_factor(other: OtherCertificate, given: float | None, place: Place) -> float:
    if given is not None and not COVERAGE_FACTORS[0] <= given <= COVERAGE_FACTORS[1]:
        raise bad_input(Place("--coverage-factor"), "Hãy cho một số từ 1 đến 5.", "Give a number from 1 to 5.")
    if given and other.coverage_factor and not math.isclose(given, other.coverage_factor):
        raise bad_input(
            place,
            "Bảng ghi hệ số phủ là {k}. Hãy bỏ --coverage-factor.",
            "The table states a coverage factor of {k}. Leave --coverage-factor out.",
            k=figure(other.coverage_factor, ""),
        )
    return given or other.coverage_factor or COVERAGE_FACTOR


def _notes(result: Result, other: OtherCertificate, points: list[Compared], given: float | None) -> Iterator[Words]:
    if result.simulated or other.simulated:
        yield Words(
            "MÔ PHỎNG: so sánh này không nói gì về bàn đo thật.", "SIMULATED: this says nothing of a real bench."
        )
    if result.verdict is not Verdict.PASS:
        yield words("Kết luận của lần chạy: {v}.", "The run's verdict is: {v}.", v=wording.VERDICTS[result.verdict])
    if not (given or other.coverage_factor):
        yield Words(
            "Bảng không ghi hệ số phủ, nên lấy k = 2.", "The table states no coverage factor, so k = 2 is taken."
        )
    if not any(is_at_its_level(points[0].point, row) for row in other.factors):
        yield Words(
            "Giấy kia dùng mức công suất khác, nên En gồm cả độ phi tuyến của đầu đo.",
            "The other certificate is for another level, so En includes the sensor's non-linearity.",
        )
    if left_out := sum(each.expanded_uncertainty > 0 for each in result.figures.cal_factors.values()) - len(points):
        yield words(
            "Số điểm của lần chạy không có trong giấy kia: {n}. Không nội suy.",
            "Points of the run that the other certificate does not list: {n}. Nothing is interpolated.",
            n=left_out,
        )


def outcome(result: Result, file: InputFile, keys: TableKeys, coverage_factor: float | None = None) -> Outcome:
    other = read_other_certificate(file, keys)
    _require_the_same_meaning(result, other, file.place())
    points = compared(result.figures.cal_factors, other.factors, _coverage_factor(other, coverage_factor, file.place()))
    if not points:
        raise bad_input(
            file.place(),
            "Bảng không có tần số nào mà lần chạy đã đo; không nội suy. Hãy kiểm tra đơn vị của cột tần số.",
            "The table lists no frequency that the run measured, and nothing is interpolated. Check the unit of its "
            "frequencies.",
        )
    subject = words(
        "Biên bản {number} của {model} số {serial}, so với {table}.",
        "Record {number} of {model}, serial {serial}, against {table}.",
        number=result.fields["record.number"],
        model=result.fields["dut.model"],
        serial=result.fields["dut.serial"],
        table=file.path.name,
    )
    return Outcome(subject, points, list(_notes(result, other, points, coverage_factor)))


def run(
    folder: Path,
    table: Path,
    coverage_factor: float | None = None,
    sheet: str | None = None,
    factor_in_db: str | None = None,
    uncertainty_in_db: str | None = None,
) -> None:
    file = Files().open(table, Place(str(table)))
    _, result = read_undisturbed(folder, partial(verified, folder))
    keys = TableKeys.model_construct(
        file=table.name,
        sheet=sheet,
        factor_in_db=FactorInDb(factor_in_db) if factor_in_db else None,
        uncertainty_in_db=UncertaintyInDb(uncertainty_in_db) if uncertainty_in_db else None,
    )
    found = outcome(result, file, keys, coverage_factor)
    say(found.subject)
    print_table([*zip(*comparison.HEADS, strict=True), *comparison.rows(found.points)])
    for note in found.notes:
        say(note)
    page, run_folder = comparison.page(found.subject, found.points, found.conclusion, found.notes), folder.resolve()
    name = f"compare-{safe_name(run_folder.name, 60)}-{safe_name(table.stem, 30)}.html"
    print(Words("Đồ thị", "Plot"), save_page(page, run_folder.with_name(name)), sep=": ", flush=True)
    if not found.agrees:
        raise Refusal(found.conclusion)
    say(found.conclusion)
