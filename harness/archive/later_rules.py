"""What today's rules and readers would say of a run that was made under older ones."""

from harness.archive import names, understood
from harness.archive.folder import SavedRun, saved_inputs
from harness.errors import InputError
from harness.result import rules
from harness.result.result import Result
from harness.result.result_json import as_data, difference
from harness.words import Words, joined, words

_MOST_SHOWN = 5


def _objections(run: SavedRun, result: Result) -> list[Words]:
    try:
        job = saved_inputs(run.folder, run.journal, rules.TODAY).job
    except InputError as error:
        return [
            words("bị từ chối, {at}: {why}", "refused, {at}: {why}", at=fault.place, why=fault.message)
            for fault in error.faults[:_MOST_SHOWN]
        ]
    today = Result(job, run.journal.events, rules=rules.TODAY)
    if today.verdict is not result.verdict:
        verdict = words("kết luận sẽ là '{v}'", "the verdict would be '{v}'", v=today.verdict)
        return [verdict, *today.reasons[:_MOST_SHOWN]]
    if place := difference(as_data(result), as_data(today)):
        return [words("các số sẽ khác, trước hết tại {at}", "the numbers would differ, first at {at}", at=place)]
    return []


def _lacking_reason(result: Result) -> list[Words]:
    today = Result(result.job, result.events, rules=rules.TODAY)
    return [
        words(
            "người duyệt sẽ phải nêu lý do (--reason) mới được cấp giấy chứng nhận. {why}",
            "a certificate would demand the approver's reason (--reason). {why}",
            why=why,
        )
        for why in today.doubts
        if why not in result.doubts
    ]


def _of_the_readers(run: SavedRun) -> Words | None:
    if not (objections := list(understood.second_thoughts(run.folder, run.inputs, run.journal.events))):
        return None
    return words(
        "CẢNH BÁO: lần chạy này dựa trên các bảng như đã được hiểu khi đó. Theo cách đọc hiện nay:\n  {what}\n"
        "Hãy đối chiếu {stored}/ với các tệp gốc. Nếu bảng đã bị đọc sai, hãy chạy lại và thu hồi giấy đã cấp.",
        "WARNING: this run rests on its tables as they were understood then. By today's reader:\n  {what}\n"
        "Compare {stored}/ with the files themselves. If one was misread, run again, and recall any certificate.",
        what=joined(objections[:_MOST_SHOWN], "\n  "),
        stored=names.UNDERSTOOD,
    )


def _of_the_rules(run: SavedRun, result: Result) -> Words | None:
    if result.rules.version == rules.TODAY.version:
        return None
    if not (objections := _objections(run, result) + _lacking_reason(result)):
        return None
    return words(
        "CẢNH BÁO: lần chạy này theo quy tắc phiên bản {then}. Theo quy tắc hiện nay (phiên bản {now}):\n  {what}\n"
        "Hãy xem xét việc đo lại, và thu hồi giấy chứng nhận nếu đã cấp.",
        "WARNING: this run was made under version {then} of the rules. By today's rules (version {now}):\n  {what}\n"
        "Consider measuring again, and recalling its certificate if one was issued.",
        then=result.rules.version,
        now=rules.TODAY.version,
        what=joined(objections, "\n  "),
    )


def warning(run: SavedRun, result: Result) -> Words | None:
    """None if today's rules and readers agree. The run keeps its own numbers and verdict either way."""
    warnings = [each for each in (_of_the_rules(run, result), _of_the_readers(run)) if each]
    return joined(warnings, "\n") if warnings else None
