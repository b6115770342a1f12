"""A link that calls a simulator in this same process. The socket, its thread and pyvisa are half of a run's time.

`Link`, the drivers and the twins still exchange every byte. Where the transport could matter, the socket stays.
"""

import weakref
from contextlib import contextmanager
from unittest import mock

from harness.instruments.link import Link
from harness.sim.faults import Faults
from harness.sim.server import Conversation, Simulator

_OF_THE_LINK = {"rejected_query", "late_reply", "closed_connection", "link_down", "sparse_firmware"}
_NO_HOOK = Faults([]).on_step.__code__


class _Session:
    """The part of pyvisa's resource that `Link` uses."""

    def __init__(self, simulator, name):
        self._simulator = simulator
        self._conversation = Conversation(simulator, name)
        self._unread = b""

    def write(self, command):
        if self._simulator._stopped:
            raise ConnectionError("connection closed")
        self._unread += b"".join(self._conversation.replies((command + self.write_termination).encode(self.encoding)))

    def read_bytes(self, count):
        if not 0 < count <= len(self._unread):
            raise TimeoutError("no reply")
        data, self._unread = self._unread[:count], self._unread[count:]
        return data

    def read_raw(self):
        return self.read_bytes(self._unread.find(self.read_termination[-1:].encode()) + 1)

    def close(self):
        pass


def _needs_a_socket(simulator):
    """For a fault of the link, an instrument that takes its time, or a test that acts in the middle of an exchange."""
    faults = simulator.world.faults
    return (
        simulator._stopped
        or simulator.unreachable
        or simulator.world.spec.reading_time
        or any(getattr(twin, "zero_time", 0) for twin in simulator.twins.values())
        or any(fault.kind in _OF_THE_LINK for fault in faults._planned)
        or getattr(faults.on_step, "__code__", None) is not _NO_HOOK
    )


@contextmanager
def direct_links():
    simulators, start, over_a_socket = weakref.WeakValueDictionary(), Simulator.__init__, Link._new_session

    def noted(simulator, *arguments, **options):
        start(simulator, *arguments, **options)
        simulators.update(dict.fromkeys(simulator.resources.values(), simulator))

    def new_session(link):
        simulator = simulators.get(link.resource)
        if not simulator or link._library != "@py" or _needs_a_socket(simulator):
            return over_a_socket(link)
        return _Session(simulator, next(name for name, at in simulator.resources.items() if at == link.resource))

    with mock.patch.object(Simulator, "__init__", noted), mock.patch.object(Link, "_new_session", new_session):
        yield
