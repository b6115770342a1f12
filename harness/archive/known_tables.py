"""A job's certificates of its standards, against those that earlier runs were computed with."""

import json
import re
from collections.abc import Iterator
from contextlib import suppress
from datetime import datetime
from pathlib import Path
from typing import NamedTuple

from harness.archive import manifest, names
from harness.archive.folder import SavedRun, open_run
from harness.archive.past_runs import PastRun, Reference, read_runs
from harness.errors import Fault, InputError, Refusal, refusal
from harness.job.model.job import Job
from harness.job.model.standard import Standard
from harness.journal.events import CertificateCompared
from harness.result.certificate_changes import Rows, differences, is_a_copy, rows_around, rows_of, side_by_side
from harness.result.rules import version_of
from harness.words import Figure, Words, listing, name_key, same_name, words
from harness.workspace import is_an_examples_table

_MOST_OPENED = 4  # of one certificate's runs, in search of rows that the newest lacks
_MOST_SHOWN = 12  # rows
_FIRST_RULES_THAT_COMPARE = 3
_STAMP = re.compile(r"\d{8}-\d{6}")


class _Known(NamedTuple):
    """What the newest runs under one certificate took it to say."""

    rows: Rows
    run: PastRun
    standard: Standard  # as that run had it
    was_compared: bool  # with the certificate before it


def compare_certificates(job: Job, reports: Path) -> list[CertificateCompared]:
    """One for each certificate that is new or mended. Raises InputError for those that look like a slip."""
    if job.simulation or any(file.simulated for file in job.data_files):
        return []
    runs = _evidence(reports)
    standards = (path.standard for path in job.paths)
    distinct = {(each.serial, each.certificate.number, *rows_of(each.certificate).items()): each for each in standards}
    found = [each for standard in distinct.values() for each in _compared(standard, runs, reports)]
    if faults := [each for each in found if isinstance(each, Fault)]:
        raise InputError(faults)
    return [each for each in found if not isinstance(each, Fault)]


def require_no_mended_rows(job: Job, reports: Path) -> None:
    """Before a run is issued: the lab may since have mended a row that its K came from."""
    runs = _evidence(reports)
    for path in job.paths:
        standard, number = path.standard, name_key(path.standard.certificate.number)
        known = _known(standard, number, _by_certificate(standard, runs).get(number, []))
        used = rows_around(standard.certificate, [point.frequency for point in job.points_on(path)])
        if known and known.was_compared and (differing := differences(used, _among(known.rows, used))):
            raise refusal(
                "Không cấp giấy chứng nhận: lần chạy này dùng một bảng của giấy {number} (chuẩn {serial}) mà sau đó "
                "đã được sửa, như trong {run}: {rows}. Hãy chạy lại công việc với bảng đúng.",
                "No certificate: this run used a table of {number} (standard {serial}) that was mended since, "
                "as {run} shows: {rows}. Run the job again with the right table.",
                number=standard.certificate.number,
                serial=standard.serial,
                run=known.run.folder.name,
                rows=listing([*map(Figure, differing)]),
            )


def _among(rows: Rows, others: Rows) -> Rows:
    return {frequency: row for frequency, row in rows.items() if frequency in others}


def _evidence(reports: Path) -> list[PastRun]:
    return [run for run in read_runs(reports)[0] if run.factors and not run.simulated]


def _by_certificate(standard: Standard, runs: list[PastRun]) -> dict[str, list[PastRun]]:
    """The standard's runs under each number. The numbers stand in the order in which they expire."""
    served: dict[Reference, list[PastRun]] = {}
    for run in runs:
        for reference in run.references:
            served.setdefault(reference, []).append(run)
    found: dict[str, dict[Path, PastRun]] = {}
    for each in sorted(served, key=lambda each: each.valid_until):
        is_it = same_name(each.model, standard.model) or same_name(each.certificate, standard.certificate.number)
        if is_it and not each.name and same_name(each.serial, standard.serial):
            found.setdefault(name_key(each.certificate), {}).update({run.folder: run for run in served[each]})
    return {number: list(under.values()) for number, under in found.items()}


def _compared(standard: Standard, runs: list[PastRun], reports: Path) -> Iterator[CertificateCompared | Fault]:
    certificate, rows = standard.certificate, rows_of(standard.certificate)
    numbers, number = _by_certificate(standard, runs), name_key(certificate.number)
    own = _known(standard, number, numbers.get(number, []))
    if own and (differing := differences(own.rows, rows)):
        if reason := _fresh_reason(standard, own):
            wrong = [_described(run, reports) for run in _with_other_figures(standard, numbers[number])]
            yield _event(standard, own, reason, differing=differing, wrong_runs=wrong)
        else:
            yield Fault(certificate.place("table"), _other_figures(standard, own, differing))
            return
    elif own and own.was_compared:
        return
    order = list(numbers)
    before = order[: order.index(number)] if number in numbers else order
    if not before or not (last := _known(standard, before[-1], numbers[before[-1]])):
        return
    if not is_a_copy(last.rows, rows):
        if factors := side_by_side(last.rows, rows):
            yield _event(standard, last, None, factors=factors)
    elif reason := _fresh_reason(standard, last):
        yield _event(standard, last, reason)
    else:
        yield Fault(certificate.place("table"), _old_figures(standard, last))


def _event(
    standard: Standard,
    known: _Known,
    reason: str | None,
    factors: list[list[float]] | None = None,
    differing: list[str] | None = None,
    wrong_runs: list[str] | None = None,
) -> CertificateCompared:
    return CertificateCompared(
        serial=standard.serial,
        number=standard.certificate.number,
        earlier_number=known.standard.certificate.number,
        run=known.run.folder.name,
        factors=factors or [],
        differences=differing or [],
        wrong_runs=wrong_runs or [],
        reason=reason,
        stated_drift=standard.drift,
    )


def _fresh_reason(standard: Standard, known: _Known) -> str | None:
    """One that was left in the bench file must not excuse the next slip."""
    reason = standard.certificate.reason
    return None if reason == known.standard.certificate.reason else reason


def _stamp(run: PastRun) -> str:
    """When its folder was made: a recorded run's own date may be any day."""
    return found[0] if (found := _STAMP.search(run.folder.name)) else f"{run.date:%Y%m%d}"


def _begun(run: PastRun) -> float:
    with suppress(OSError, ValueError, KeyError, TypeError), (run.folder / names.JOURNAL).open("rb") as journal:
        return datetime.fromisoformat(json.loads(journal.readline())["time"]).timestamp()
    return 0.0


def _newest(runs: list[PastRun]) -> list[PastRun]:
    """A few, the last made first. Names tell that to the second, and journals more finely."""
    return sorted(sorted(runs, key=_stamp)[-4 * _MOST_OPENED :], key=_begun)[::-1]


def _is_for_the_same_use(one: Standard, other: Standard) -> bool:
    """A certificate may have a table for each level, and one with the sensor's own attenuator."""
    ours, theirs = one.certificate.certified_levels, other.certificate.certified_levels
    levels_meet = not ours or not theirs or (ours[0] < theirs[1] and theirs[0] < ours[1]) or ours == theirs
    return levels_meet and bool(one.offset) == bool(other.offset)


def _are_two_examples(one: Standard, other: Standard) -> bool:
    """The shipped examples give one made-up certificate several tables, and a newcomer tries them all."""
    tables = {each.certificate.table.file.data for each in (one, other)}
    return len(tables) > 1 and all(map(is_an_examples_table, tables))


def _as_stored(standard: Standard, number: str, run: PastRun) -> tuple[SavedRun, list[Standard]] | None:
    """The run, and each form that the standard had in it under this number. None if it cannot be read."""
    try:
        saved = open_run(run.folder)
    except (Refusal, InputError):
        return None
    return saved, [
        each
        for each in (path.standard for path in saved.inputs.job.bench.paths)
        if same_name(each.serial, standard.serial)
        and name_key(each.certificate.number) == number
        and _is_for_the_same_use(each, standard)
        and not _are_two_examples(each, standard)
    ]


def _known(standard: Standard, number: str, runs: list[PastRun]) -> _Known | None:
    rows, known, opened = rows_of(standard.certificate), None, 0
    for run in _newest(runs):
        if not (stored := _as_stored(standard, number, run)):
            continue
        saved, forms = stored
        if forms:
            nearest = min(forms, key=lambda each: len(differences(rows_of(each.certificate), rows)))
            compares = version_of(saved.journal.events) >= _FIRST_RULES_THAT_COMPARE
            known = known or _Known({}, run, nearest, compares)
            known = known._replace(rows=rows_of(nearest.certificate) | known.rows)
        opened += 1
        if opened == _MOST_OPENED or (known and rows.keys() <= known.rows.keys()):
            break
    return known


def _with_other_figures(standard: Standard, runs: list[PastRun]) -> Iterator[PastRun]:
    """Runs that hold the same bench file and table are judged by one of them."""
    rows, number = rows_of(standard.certificate), name_key(standard.certificate.number)
    judged: dict[tuple[bytes, ...], bool] = {}
    for run in sorted(runs, key=_stamp):
        with suppress(OSError):
            sealed = (run.folder / manifest.NAME).read_bytes()
            is_wrong = next((wrong for files, wrong in judged.items() if all(each in sealed for each in files)), None)
            if is_wrong is None and (stored := _as_stored(standard, number, run)):
                certificates = [each.certificate for each in stored[1]]
                is_wrong = bool(certificates) and all(differences(rows_of(each), rows) for each in certificates)
                files = [Path(each.place().file).read_bytes() for each in certificates]
                files += [each.table.file.data for each in certificates]
                if files:
                    judged[tuple(manifest.digest(data).encode() for data in files)] = is_wrong
            if is_wrong is not False:  # one that cannot be read is not cleared
                yield run


def _described(run: PastRun, reports: Path) -> str:
    folder = run.folder.relative_to(reports) if run.folder.is_relative_to(reports) else run.folder
    return ", ".join([folder.as_posix(), run.customer, *run.certificates])


def _how_to_go_on(standard: Standard) -> Words:
    if standard.certificate.reason:
        return Words(
            "hãy ghi lý do mới vào 'reason' của 'certificate': lý do đang ghi đã dùng cho lần trước.",
            "give a new 'reason' under 'certificate': the one that stands there has already served.",
        )
    return Words("hãy ghi lý do vào 'reason' của 'certificate'.", "say why in 'reason' under 'certificate'.")


def _other_figures(standard: Standard, known: _Known, differing: list[str]) -> Words:
    more = [f"(+{len(differing) - _MOST_SHOWN})"] if len(differing) > _MOST_SHOWN else []
    return words(
        "Giấy chứng nhận {number} của chuẩn {serial} có số liệu khác trong lần chạy {run} (trước -> nay):{rows}\n"
        "    Hãy đối chiếu {file} với bản giấy. Nếu là giấy mới, hãy ghi số của nó. Nếu bảng trước đây sai, {how}",
        "The certificate {number} of the standard {serial} had other figures in the run {run} (then -> now):{rows}\n"
        "    Check {file} against the paper. If the certificate is new, give its number. "
        "If the earlier table was wrong, {how}",
        number=standard.certificate.number,
        serial=standard.serial,
        run=known.run.folder.name,
        rows=Figure("".join(f"\n      {row}" for row in differing[:_MOST_SHOWN] + more)),
        file=standard.certificate.table.file.path,
        how=_how_to_go_on(standard),
    )


def _old_figures(standard: Standard, last: _Known) -> Words:
    return words(
        "Giấy chứng nhận {number} của chuẩn {serial} có mọi hệ số giống hệt giấy {old} trong lần chạy {run}. "
        "Hãy nhập bảng của giấy mới vào {file}. Nếu các hệ số đúng là không đổi, {how}",
        "The certificate {number} of the standard {serial} has the very factors of {old} in the run {run}. "
        "Put the new certificate's table into {file}. If the factors truly are the same, {how}",
        number=standard.certificate.number,
        serial=standard.serial,
        old=last.standard.certificate.number,
        run=last.run.folder.name,
        file=standard.certificate.table.file.path,
        how=_how_to_go_on(standard),
    )
