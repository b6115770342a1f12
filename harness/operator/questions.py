"""The questions to the operator. Each answer goes to the journal."""

from collections.abc import Callable, Mapping, Sequence
from typing import Any, TypeVar

from harness.formats import quantities as kinds
from harness.job.model.bench import RfPath
from harness.job.model.job import Job
from harness.journal.events import Answered, AnswerWithdrawn, Doubted, Mated, Moment, Note, PathCabled
from harness.limits import ABOUT_THE_DUT, breach_by
from harness.operator.desk import Desk
from harness.system import interrupts
from harness.words import Words, words

T = TypeVar("T")


def _yes_no(vi: str, en: str) -> tuple[Words, Callable[[str], float | bool]]:
    return Words(vi, f"{en} (y/n)"), kinds.yes_or_no


_QUESTIONS: dict[str, tuple[Words, Callable[[str], float | bool]]] = {
    "temperature": (Words("Nhiệt độ phòng?", "Room temperature? (°C)"), lambda t: kinds.TEMPERATURE(t, "°C")),
    "humidity": (Words("Độ ẩm không khí?", "Relative humidity? (%RH)"), lambda t: kinds.HUMIDITY(t, "%")),
    "condensation": _yes_no("Có ngưng tụ hơi nước không?", "Is there any condensation?"),
    "cleaned": _yes_no("DUT đã được làm sạch theo yêu cầu của nhà sản xuất?", "Is the DUT cleaned as its maker asks?"),
    "warm_up": (
        Words("Hệ thống đã được cấp điện bao lâu?", "How long has the system been on? (min, h)"),
        kinds.duration,
    ),
    "intact": _yes_no(
        "DUT nguyên vẹn, không hỏng cơ khí, không móp méo?", "Is the DUT intact, with no damage or dent?"
    ),
    "markings": _yes_no("Ký, nhãn hiệu đầy đủ, rõ ràng?", "Are its markings complete and legible?"),
    "operates": _yes_no("DUT làm việc ổn định, chỉ thị rõ ràng?", "Does the DUT work steadily and indicate clearly?"),
}


def _request_to_confirm(question: str, typed: str, breach: Words) -> Words:
    if question in ABOUT_THE_DUT:
        outcome = Words("DUT sẽ KHÔNG ĐẠT", "The DUT's verdict would be 'fail'")
    else:
        outcome = Words("Lần chạy sẽ KHÔNG HỢP LỆ", "The run would be 'invalid'")
    return words(
        "Bạn đã gõ '{typed}'. {breach}. {outcome}, và không sửa lại được. Giữ câu trả lời này? (y: giữ, n: gõ lại)",
        "You typed '{typed}'. {breach}. {outcome}, for good. Keep this answer? (y: keep, n: type it again)",
        typed=" ".join(typed.split())[:80],
        breach=breach,
        outcome=outcome,
    )


class Operator:
    """The person at the bench, as the procedure asks questions of them."""

    def __init__(
        self, job: Job, desk: Desk, note: Note, kept: Mapping[str, float | bool], before_question: Callable[[], None]
    ) -> None:
        """`kept` holds the answers of an earlier sitting that still stand. `before_question` switches RF off."""
        self.desk = desk
        self._before_question = before_question
        self._job = job
        self._note = note
        self._known: dict[tuple[str, Moment], float | bool] = {
            (question, "start"): value for question, value in kept.items()
        }

    def answer(self, question: str, moment: Moment = "start") -> Any:
        """From the job's `answers`, or else from the person. Asked once for each moment."""
        if (question, moment) not in self._known:
            value, source = self._job.answer(question), "file"
            if value is None:
                value, source = self._typed_answer(question, moment), self.desk.source
            self.accept(question, moment, value, source)
        return self._known[question, moment]

    def _typed_answer(self, question: str, moment: Moment) -> float | bool:
        """An answer in the journal counts for good, so a person confirms one that would end the run."""
        text, parse = _QUESTIONS[question]
        while True:
            typed, value = self.ask(question, text, lambda line: (line, parse(line)))
            breach = breach_by(question, value) if self.desk.is_attended else None
            if not breach:
                return value
            if self.ask(
                "confirm", _request_to_confirm(question, typed, breach), kinds.yes_or_no, about=question, value=value
            ):
                return value
            self._note(AnswerWithdrawn(question=question, moment=moment, value=value))

    def accept(self, question: str, moment: Moment, value: float | bool, source: str) -> None:
        self._note(Answered(question=question, moment=moment, value=value, source=source))
        self._known[question, moment] = value

    def connect(self, role: str, port: str, path: RfPath, text: Words, through: Sequence[str] = ()) -> None:
        question = f"connect.{role}.{port}"
        self.ask(
            question,
            words("{text}, rồi nhấn Enter.", "{text}, then press Enter.", text=text),
            confirmation,
            path=path.name,
            through=list(through),
            **({"load": True} if role == "dut" and port in ("test", "vna") and self._job.dut.load else {}),
        )
        self._note(Mated(sensor=role, port=port, path=path.name))

    def cable(self, path: RfPath, text: Words) -> None:
        self.ask(
            "path",
            words("{text} Rồi nhấn Enter.", "{text} Then press Enter.", text=text),
            confirmation,
            path=path.name,
            band=path.frequencies,
            instructions=" ".join((path.instructions or "").split()),
        )
        self._note(PathCabled(path=path.name))

    def wants_again(self, doubt: Words) -> bool:
        text = words("{doubt}. Đo lại?", "{doubt}. Measure again? (y/n)", doubt=doubt)
        again = self.ask("remeasure", text, kinds.yes_or_no)
        self._note(Doubted(vi=doubt.vi, en=doubt.en, measured_again=again))
        return again

    def ask(self, question: str, text: Words, parse: Callable[[str], T], **facts: Any) -> T:
        """RF is off, and read back as off, first."""
        self._before_question()
        return ask_at(self.desk, question, text, parse, **facts)


def ask_at(desk: Desk, question: str, text: Words, parse: Callable[[str], T], **facts: Any) -> T:
    """Asks until the answer can be read. It leaves RF as it is, which only the `manual` drivers may do."""
    while True:
        interrupts.check()
        try:
            return parse(desk.ask(question, text, facts))
        except kinds.BadValue as error:
            desk.tell(error.words)


def confirmation(typed: str) -> None:
    """Enter or a yes. Anything else may be a refusal, or an answer meant for another question."""
    try:
        if not typed.strip() or kinds.fold(typed[:9]) == "ok" or kinds.yes_or_no(typed):
            return
    except kinds.BadValue:
        pass
    raise kinds.bad_value("Nhấn Enter khi xong, hoặc Ctrl-C để dừng.", "Press Enter when done, or Ctrl-C to stop.")
