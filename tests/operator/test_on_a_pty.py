"""A child process on a real pseudo-terminal."""

import os
import select
import subprocess
import sys
import time

import pytest

from tests import warm
from tests.support import PYTEST, ROOT, environment, events_of, result_of

pytestmark = pytest.mark.skipif(os.name == "nt", reason="Windows has no pty")

PRELUDE = """
import os, sys, threading, time
from harness.operator.keyboard import open_keyboard
from harness.operator.terminal import Terminal
from harness.words import Words
opened = open_keyboard(0)
desk = Terminal(opened.__enter__(), sys.stdout, sys.stderr)
def ask(name): return desk.ask(name, Words("vi", "en"), {})
"""


class Child:
    def __init__(self, command, **streams):
        self.master, slave = os.openpty()
        streams = {"stdin": slave, "stdout": slave, "stderr": slave} | streams
        popen = warm.Popen if command[1] == "-m" else subprocess.Popen
        self.process = popen([str(part) for part in command], cwd=ROOT, env=environment(), **streams)
        os.close(slave)
        self.unread = b""

    def type(self, keys):
        os.write(self.master, keys.encode())

    def see(self, text):
        """All that was shown, up to this text."""
        while text.encode() not in self.unread:
            assert select.select([self.master], [], [], 30)[0], self.unread
            self.unread += os.read(self.master, 4096)
        seen, _, self.unread = self.unread.partition(text.encode())
        return seen.decode() + text

    def answer(self, question, keys):
        seen = self.see(f"[{question}]") + self.see("\n> ")
        self.type(keys)
        return seen


@pytest.fixture
def start():
    children = []

    def started(command, **streams):
        command = [sys.executable, "-c", PRELUDE + command] if isinstance(command, str) else command
        children.append(Child(command, **streams))
        return children[-1]

    yield started
    for child in children:
        child.process.kill()
        child.process.communicate()
        os.close(child.master)


def test_keys_typed_ahead_a_double_enter_and_a_held_key_answer_nothing(start):
    child = start("print([ask(name) for name in 'abcd'], 'end')")
    child.type("early\nhalf a li")
    child.answer("a", "1\n\n")
    child.answer("b", "2\n")
    time.sleep(0.1)
    child.type("\n")
    child.answer("c", "3\n")
    for _ in range(20):
        time.sleep(0.03)
        child.type("\n")
    child.answer("d", "4\n")
    assert "['1', '2', '3', '4']" in child.see(" end")


def test_ctrl_s_holds_up_no_sweep_and_an_unseen_question_takes_no_answer(start):
    script = """
ask("a")
for n in range(5000):
    desk.progress(f"point {n}")
desk.tell(Words("xong", "done"))
def watch():
    while not desk.is_blocked:
        time.sleep(0.02)
    os.write(2, b"blocked")
threading.Thread(target=watch, daemon=True).start()
print(repr(ask("b")), desk.is_blocked, "end")
"""
    child = start(script, stderr=subprocess.PIPE)
    child.answer("a", "\x13\n")
    assert select.select([child.process.stderr], [], [], 30)[0]
    assert child.process.stderr.read(7) == b"blocked"
    child.type("blind\n\x11")
    shown = child.answer("b", "seen\n")
    assert "xong\r\ndone" in shown
    assert shown.count("point") < 500
    assert "'seen' False" in child.see(" end")


def test_a_slip_is_withdrawn_in_a_real_run(start, lab):
    lab.set(answers__temperature=None)
    child = start([*PYTEST, "cases/", "--job", lab.job, "--reports", lab.reports])
    assert "[temperature] Nhiệt độ phòng?\r\nRoom temperature?" in child.answer("temperature", "23\n\n")
    child.answer("temperature", "32\n\n")
    assert "You typed '32'" in child.answer("confirm", "n\n")
    child.answer("temperature", "23.5\n")
    child.see("Record:")
    assert child.process.wait(30) == 0
    assert result_of(lab.only_run)["verdict"] == "pass"
    assert [(each["moment"], each["value"]) for each in events_of(lab.only_run, "answer_withdrawn")] == [("end", 32)]
