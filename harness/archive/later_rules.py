"""What today's rules would say of a run that was made under older ones."""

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


def warning(run: SavedRun, result: Result) -> Words | None:
    """None if today's rules agree. The run keeps its own numbers and verdict either way."""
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
