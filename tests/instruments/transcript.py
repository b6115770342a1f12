"""A link that plays a script, and fails on any other command and on leftovers."""

from contextlib import contextmanager

from harness.instruments import Link, LinkLost
from harness.words import Words

SILENCE = "(silence)"


class Script(Link):
    """A line is `command` or `query => reply`. An error query that the script leaves out finds the queue empty."""

    def __init__(self, text, no_error):
        super().__init__("instrument", "scripted", "", 1, print)
        self.lines = [line.strip().partition(" => ") for line in text.splitlines() if line.strip()]
        self.no_error = no_error

    def query(self, command, timeout=None):
        if command == "SYST:ERR?" and not (self.lines and self.lines[0][0] == command):
            return self.no_error
        assert self.lines, f"unexpected: {command}"
        expected, _, reply = self.lines.pop(0)
        assert command == expected
        if command != "SYST:ERR?":
            self.last_command, self.last_timeout = command, timeout
        if reply == SILENCE:
            raise LinkLost(Words("silent", "silent"))
        return reply

    def write(self, command):
        assert self.query(command) == ""


@contextmanager
def playing(driver_class, text):
    keysight = driver_class.__name__.startswith("Keysight")
    script = Script(text, '+0,"No error"' if keysight else '0,"No error"')
    yield driver_class(script)
    assert not script.lines
