import io
import os
import threading

import pytest

from harness.operator.keyboard import ConsoleKeyboard, open_keyboard
from harness.operator.terminal import Terminal
from harness.system import windows_console
from harness.words import Words

TEXT = Words("Việt", "English")


class Keys:
    def __init__(self, is_terminal=False):
        self.is_terminal = is_terminal
        self.drops = 0

    def read_line(self):
        return b"y\n"

    def drop_typed_ahead(self):
        self.drops += 1


class Display(io.StringIO):
    def isatty(self):
        return True


class Closed(io.StringIO):
    def write(self, text):
        raise BrokenPipeError


def test_on_a_pipe_a_question_is_one_line_and_a_message_two():
    desk = Terminal(keys := Keys(), screen := io.StringIO(), io.StringIO())
    desk.tell(TEXT)
    assert desk.ask("connect.dut.test", Words("một\nhai", "one\ntwo"), {}) == "y"
    assert screen.getvalue() == "\nViệt\nEnglish\n\n[connect.dut.test] một hai / one two\n"
    assert (desk.is_attended, keys.drops) == (False, 0)


def test_a_pipes_answers_are_never_dropped():
    reader, writer = os.pipe()
    os.write(writer, b"1\n2\n")
    os.close(writer)
    with open_keyboard(reader) as keyboard:
        desk = Terminal(keyboard, io.StringIO(), io.StringIO())
        assert [desk.ask("a", TEXT, {}), desk.ask("b", TEXT, {})] == ["1", "2"]
        with pytest.raises(KeyboardInterrupt):
            desk.ask("c", TEXT, {})
    os.close(reader)


def test_the_sensors_banners_share_no_line():
    lines = []
    for role in ("standard", "dut", "monitor"):
        Terminal(Keys(True), screen := Display(), io.StringIO()).ask(f"connect.{role}.test", TEXT, {})
        banner, question = screen.getvalue().split("[")
        assert question == f"connect.{role}.test] Việt\nEnglish\n> "
        assert banner.isascii()
        assert role.upper() in banner
        lines += set(banner.strip().splitlines())
    assert len(lines) == len(set(lines))


def test_a_closed_output_interrupts_and_the_alarm_takes_the_other_stream():
    desk = Terminal(Keys(), Closed(), errors := io.StringIO())
    for call in (lambda: desk.ask("a", TEXT, {}), lambda: desk.tell(TEXT), lambda: desk.progress("x"), desk.flush):
        with pytest.raises(KeyboardInterrupt):
            call()
    desk.alarm(TEXT)
    assert "Việt\nEnglish" in errors.getvalue()


def test_an_alarm_does_not_wait_for_a_stuck_screen(monkeypatch):
    class Stuck(io.StringIO):
        def write(self, text):
            freed.wait(30)

    monkeypatch.setattr("harness.operator.terminal._BLOCKED_AFTER", 0.2)
    freed = threading.Event()
    Terminal(Keys(), Stuck(), errors := io.StringIO()).alarm(TEXT)
    freed.set()
    assert "English" in errors.getvalue()


class Kernel32:
    def __init__(self, mode):
        self.mode, self.states, self.events = mode, [], 0

    def GetConsoleMode(self, handle, mode):
        mode.contents.value = self.mode or 0
        return self.mode is not None

    def SetConsoleMode(self, handle, mode):
        self.mode = mode
        return 1

    def SetThreadExecutionState(self, state):
        self.states.append(state.value)
        return 0x80000000

    def FlushConsoleInputBuffer(self, handle):
        self.events = 0
        return 1


@pytest.mark.parametrize(("before", "during"), [(0x1F7, 0x1B7), (0x47, 0x87), (0x1B7, 0x1B7), (None, None)])
def test_windows_is_held_awake_and_put_back_even_after_ctrl_c(before, during):
    kernel32 = Kernel32(before)
    with pytest.raises(KeyboardInterrupt), windows_console.held_off(kernel32, 7):
        assert (kernel32.mode, kernel32.states) == (during, [0x80000001])
        raise KeyboardInterrupt
    assert kernel32.states == [0x80000001, 0x80000000]
    assert kernel32.mode == (before and before | 0x80)


def test_a_windows_console_drops_its_keys():
    kernel32 = Kernel32(0x1F7)
    kernel32.events = 3
    keyboard = ConsoleKeyboard(
        io.BytesIO(), lambda: kernel32.events > 0, lambda: windows_console.drop_keys(kernel32, 7)
    )
    keyboard.drop_typed_ahead()
    assert kernel32.events == 0
