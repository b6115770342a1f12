"""The questions to the operator. Each answer goes to the journal."""

from collections.abc import Callable, Mapping, Sequence
from typing import Any, TypeVar

from harness.formats import quantities as kinds
from harness.job.model.bench import RfPath
from harness.job.model.job import Job
from harness.journal.events import Answered, AnswerWithdrawn, Doubted, Mated, Moment, Note, PathCabled
from harness.limits import ABOUT_THE_DUT, ROOM, breach_by
from harness.operator.desk import Desk
from harness.system import interrupts
from harness.words import Words, words

T = TypeVar("T")
BACK = "<"  # typed instead of an answer, it takes the last one back
_SCREENS = (ROOM, ("cleaned", "warm_up", "intact", "markings"), ("operates",))


class TakenBack(Exception):
    """The operator takes the last answer back, at a question that allows it."""


class ClauseNotMet(AssertionError):
    """An answer that was taken back and given anew breaches a clause that had been passed."""


def _yes_no(vi: str, en: str) -> tuple[Words, Callable[[str], float | bool]]:
    return Words(vi, f"{en} (y/n)"), kinds.yes_or_no


WORDING: dict[str, tuple[Words, Callable[[str], float | bool]]] = {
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


def _screen_of(question: str) -> tuple[str, ...]:
    return next(screen for screen in _SCREENS if question in screen)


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
        self._revocable: list[AnswerWithdrawn] = []  # what to note if the last screen's answers are taken back

    def answer(self, question: str, moment: Moment = "start") -> Any:
        """From the job's `answers`, or else from the person. Asked once for each moment."""
        if (question, moment) not in self._known:
            if (value := self._job.answer(question)) is None:
                self._take_typed(question, moment)
            else:
                self.accept(question, moment, value, "file")
        return self._known[question, moment]

    def _take_typed(self, question: str, moment: Moment) -> None:
        value = self._typed_answer(question, moment)
        earlier, self._revocable = self._revocable, []
        number = self.accept(question, moment, value, self.desk.source)
        if not breach_by(question, value):  # one that was confirmed stands for good
            self._revocable = [
                *(each for each in earlier if each.question in _screen_of(question) and each.moment == moment),
                AnswerWithdrawn(question=question, moment=moment, value=value, answer=number),
            ]

    def _take_back(self) -> None:
        """The last screen's questions are asked again."""
        withdrawn, self._revocable = self._revocable, []
        for each in withdrawn:
            self._note(each)
            del self._known[each.question, each.moment]
        for each in withdrawn:
            if breach := breach_by(each.question, self.answer(each.question, each.moment)):
                raise ClauseNotMet(breach)

    def _still_to_ask(self, question: str, moment: Moment) -> list[str]:
        """Of this question's screen. A desk may show them together."""
        screen = _screen_of(question)
        later = screen[screen.index(question) :]
        return [each for each in later if (each, moment) not in self._known and self._job.answer(each) is None]

    def _typed_answer(self, question: str, moment: Moment) -> float | bool:
        """A person confirms an answer that would end the run, as it then counts for good."""
        text, parse = WORDING[question]
        while True:
            typed, value = self._ask(
                question,
                text,
                lambda line: (line, parse(line)),
                screen=self._still_to_ask(question, moment),
                moment=moment,
                bench=self._job.bench.name,
            )
            breach = breach_by(question, value) if self.desk.is_attended else None
            if not breach:
                return value
            request = _request_to_confirm(question, typed, breach)
            if ask_at(self.desk, "confirm", request, kinds.yes_or_no, about=question, value=value):
                return value
            self._note(AnswerWithdrawn(question=question, moment=moment, value=value))

    def accept(self, question: str, moment: Moment, value: float | bool, source: str) -> int:
        number = self._note(Answered(question=question, moment=moment, value=value, source=source))
        self._known[question, moment] = value
        return number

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
        answer = self._ask(question, text, parse, **facts)
        self._revocable = []  # the run now acts on it
        return answer

    def _ask(self, question: str, text: Words, parse: Callable[[str], T], **facts: Any) -> T:
        while True:
            self._before_question()
            back = {"back": True} if self._revocable and self.desk.is_attended else {}
            try:
                return ask_at(self.desk, question, text, parse, **facts, **back)
            except TakenBack:
                self._take_back()


def ask_at(desk: Desk, question: str, text: Words, parse: Callable[[str], T], **facts: Any) -> T:
    """Asks until the answer can be read. It leaves RF as it is, which only the `manual` drivers may do."""
    while True:
        interrupts.check()
        try:
            typed = desk.ask(question, text, facts)
            if typed == BACK and facts.get("back"):
                raise TakenBack
            return parse(typed)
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
