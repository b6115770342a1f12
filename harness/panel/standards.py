"""The standards on a workspace's benches, and the renewal of one's certificate."""

import datetime
from collections.abc import Iterator
from pathlib import Path
from typing import NamedTuple

from harness.archive import manifest
from harness.archive.known_tables import mended_rows, slips_in
from harness.errors import Fault, InputError
from harness.formats.files import InputFile
from harness.job.checks.plausibility import same_standard
from harness.job.model.job import Job
from harness.job.model.standard import Standard
from harness.journal.events import CertificateCompared
from harness.panel.bench_file import BenchEdit
from harness.panel.catalogue import choices, is_simulated
from harness.panel.paperwork import Mistake
from harness.result.certificate_changes import is_a_copy, rows_of, side_by_side, steps
from harness.words import Figure, Words, figure, hertz, listing, same_name, span, words

_OF_THE_SENSOR = ("reflection", "level")  # a table's other keys describe the old file


class Use(NamedTuple):
    """A path that a standard serves."""

    bench: Path
    place: int  # among the bench's paths
    title: str


class Held(NamedTuple):
    """A standard with one table of its certificate, and each path that uses that table."""

    standard: Standard
    uses: list[Use]
    is_simulated: bool

    @property
    def days_left(self) -> int:
        return (self.standard.certificate.valid_until - datetime.date.today()).days


def name_of(standard: Standard) -> str:
    """Its part of an address. It changes with the certificate, so that a stale form renews nothing."""
    paper = standard.certificate
    facts = (standard.model, standard.serial, paper.number, paper.valid_until, paper.levels, rows_of(paper))
    return manifest.digest(repr(facts).encode())[:16]


def held_in(workspace: Path) -> tuple[dict[str, Held], list[str]]:
    """By name, the first to expire first; and the benches that cannot be read."""
    found: dict[str, Held] = {}
    unreadable = []
    for name in choices(workspace)["bench"]:
        file = workspace / name
        try:
            bench, _ = BenchEdit(file).checked()
        except InputError:
            bench = None
        if not bench:
            unreadable.append(file.parent.name if file.stem == "bench" else file.stem)
            continue
        for place, path in enumerate(bench.paths):
            held = found.setdefault(name_of(path.standard), Held(path.standard, [], is_simulated(file)))
            held.uses.append(Use(file, place, f"{bench.name}: {path.name}"))
    return dict(sorted(found.items(), key=lambda each: (each[1].is_simulated, each[1].days_left))), unreadable


def mended_since(job: Job, workspace: Path) -> list[Words]:
    """One for each bench on which a row that a run's K came from now differs."""
    benches: dict[Path, list[Standard]] = {}
    for held in held_in(workspace)[0].values():
        for use in () if held.is_simulated else held.uses:
            benches.setdefault(use.bench, []).append(held.standard)
    return [
        words(
            "K của lần chạy này được tính từ các dòng của chuẩn mà nay đã khác trong {bench} (trước -> nay): {rows}. "
            "Nếu bảng hiện nay đúng, hãy đo lại, và thay thế hoặc thu hồi giấy đã cấp từ lần chạy này.",
            "This run's K came from rows of the standard that now differ in {bench} (then -> now): {rows}. If today's "
            "table is right, measure again, and replace or withdraw any certificate of this run.",
            bench=f"{bench.parent.name}/{bench.name}",
            rows=listing([*map(Figure, rows)]),
        )
        for bench, forms in benches.items()
        if (rows := mended_rows(job, forms))
    ]


class Renewal(NamedTuple):
    """A new certificate, as it was typed. None removes what the old one stated."""

    certificate: dict[str, str | None]
    table: InputFile
    table_keys: dict[str, str]
    drift: str | None


class Preview(NamedTuple):
    """A renewal beside the certificate that it follows."""

    standard: Standard
    compared: CertificateCompared
    doubts: list[Words]

    @property
    def departs(self) -> bool:
        return bool(self.doubts) or any(abs(step.en) > 1 for step in steps(self.compared))


def _edits(held: Held, renewal: Renewal) -> Iterator[BenchEdit]:
    """One for each bench, read only when its turn comes, as two benches may share the standard's file."""
    for bench in dict.fromkeys(use.bench for use in held.uses):
        edit = BenchEdit(bench)
        for standard in (("paths", use.place, "standard") for use in held.uses if use.bench == bench):
            for key, value in renewal.certificate.items():
                edit.set((*standard, "certificate", key), value)
            if renewal.drift:
                edit.set((*standard, "drift"), renewal.drift)
            table = (*standard, "certificate", "table")
            name = (
                f"{renewal.certificate['number']}".replace("/", "-").replace("\\", "-")
                + Path(renewal.table.name).suffix
            )
            file = edit.add_file(edit.file_of(table).parent, name, renewal.table.data).name
            keys = {key: value for key, value in edit.section(table).items() if key in _OF_THE_SENSOR}
            keys |= renewal.table_keys
            edit.set(table, {"file": file, **keys} if keys else file)
        yield edit


def _renewed(held: Held, renewal: Renewal, reports: Path) -> Standard:
    edit = next(_edits(held, renewal))
    bench, faults = edit.checked()
    if not bench:
        raise InputError(faults)
    standard, loading = bench.paths[held.uses[0].place].standard, edit.loading()
    table = standard.certificate.table
    if table.coverage_factor and table.coverage_factor != standard.certificate.coverage_factor:
        stated = figure(table.coverage_factor)
        raise Mistake("coverage_factor", words("Bảng ghi k = {k}.", "The table says k = {k}.", k=stated))
    if table.certified:
        same_standard(standard, table.certified, loading)
    slips: list[Fault] = [] if held.is_simulated else slips_in(standard, reports)
    if faults := [*loading.faults, *slips]:
        raise InputError(faults)
    return standard


def _doubts(old: Standard, new: Standard, has_shared_rows: bool) -> Iterator[Words]:
    before, now = old.certificate, new.certificate
    yield from (flaw.message for flaw in list(now.table.flaws.values())[:5])
    if not has_shared_rows:
        yield Words(
            "Hai bảng không có tần số chung, nên không so sánh được. Hãy kiểm tra đơn vị tần số.",
            "The two tables share no frequency, so nothing was compared. Check the unit of the frequencies.",
        )
    if not all(map(now.table.covers, before.table.span)):
        yield words(
            "Bảng mới chỉ phủ {now}; bảng cũ phủ {then}.",
            "The new table covers only {now}; the last one covered {then}.",
            now=span(now.table.span, hertz),
            then=span(before.table.span, hertz),
        )
    if now.valid_until < max(before.valid_until, datetime.date.today()):
        yield Words(
            "Giấy mới đã hết hạn, hoặc hết hạn trước giấy cũ.",
            "The new certificate has expired, or expires before the last one.",
        )


def preview(held: Held, renewal: Renewal, reports: Path) -> Preview:
    """Nothing is written."""
    old, new = held.standard, _renewed(held, renewal, reports)
    before, now, paper = rows_of(old.certificate), rows_of(new.certificate), new.certificate
    if is_a_copy(before, now) and not paper.reason and not same_name(paper.number, old.certificate.number):
        raise Mistake(
            "reason",
            Words(
                "Mọi hệ số giống hệt giấy cũ. Hãy nhập bảng của giấy mới, hoặc nêu lý do ở đây.",
                "These are the very factors of the last certificate. Give the new one's table, or say why here.",
            ),
        )
    compared = CertificateCompared(
        serial=new.serial,
        number=paper.number,
        earlier_number=old.certificate.number,
        run="",
        factors=side_by_side(before, now),
        differences=[],
        wrong_runs=[],
        reason=None,
        stated_drift=new.drift,
    )
    return Preview(new, compared, list(_doubts(old, new, bool(compared.factors))))


def save(held: Held, renewal: Renewal) -> None:
    for edit in _edits(held, renewal):
        edit.save()
