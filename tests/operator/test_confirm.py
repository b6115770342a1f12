import pytest

from harness.calibration.start import new_run
from harness.formats import quantities as kinds
from harness.operator.questions import Operator
from tests.support import QuietDesk


class Typist(QuietDesk):
    def __init__(self, keys, attended):
        super().__init__()
        self.keys, self.is_attended, self.asked = iter(keys), attended, []

    def ask(self, question, text, facts):
        self.asked.append(question)
        self.said.append(text.en)
        return next(self.keys)


def answered(lab, question, keys, attended=True):
    desk, events = Typist(keys, attended), []
    Operator(new_run(lab.job).inputs.job, desk, events.append, {}, lambda: None).answer(question)
    return desk, [(event.kind, event.value) for event in events]


@pytest.mark.parametrize(
    ("question", "slip", "meant", "verdict"),
    [
        ("temperature", "32", "23", "invalid"),
        ("humidity", "84", "48", "invalid"),
        ("condensation", "y", "n", "invalid"),
        ("cleaned", "n", "y", "invalid"),
        ("warm_up", "7 min", "1h30", "invalid"),
        ("intact", "n", "y", "fail"),
        ("markings", "n", "y", "fail"),
        ("operates", "n", "y", "fail"),
    ],
)
def test_a_slip_is_withdrawn(lab, question, slip, meant, verdict):
    desk, events = answered(lab.set(answers=None), question, [slip, "n", meant])
    assert desk.asked == [question, "confirm", question]
    assert f"'{slip}'" in desk.said[1]
    assert f"'{verdict}'" in desk.said[1]
    assert [kind for kind, _ in events] == ["answer_withdrawn", "answer"]


def test_a_confirmed_answer_stands_and_enter_confirms_nothing(lab):
    desk, events = answered(lab.set(answers=None), "temperature", ["32", "", "y"])
    assert (desk.asked, events) == (["temperature", "confirm", "confirm"], [("answer", 32)])


def test_neither_a_file_nor_a_pipe_is_asked_to_confirm(lab):
    assert answered(lab.set(answers__intact="no"), "intact", [])[1] == [("answer", False)]
    assert answered(lab.set(answers=None), "intact", ["n"], attended=False)[1] == [("answer", False)]


@pytest.mark.parametrize(
    "typed",
    ["1h30", "1 h 30", "1g30", "1:30", "1:30:00", "1 Giờ 30", "1h30m", "1g30p", "1h30'", "90p", "1,5g", "1 tiếng rưỡi"],
)
def test_an_hour_and_a_half(typed):
    assert kinds.duration(typed) == 5400


@pytest.mark.parametrize("typed", ["45:00", "1:5", "1h5", "1h75", "1:75", "1.5h30", "2 min 30", "90"])
def test_an_ambiguous_time_is_refused(typed):
    with pytest.raises(kinds.BadValue):
        kinds.duration(typed)


def test_a_clock_is_no_settling_time(lab):
    new_run(lab.set(answers__warm_up="1:30").job)
    assert "settling" in lab.set("bench.yaml", paths__0__settling="0:05").complaint()
