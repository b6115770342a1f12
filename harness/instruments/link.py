"""One VISA session, which never lets a late reply answer a later query."""

import select
import socket
import threading
import time
from collections.abc import Callable, Iterator
from contextlib import contextmanager, suppress
from typing import Any

from harness.errors import BenchFault, WrongSetup
from harness.words import words

Log = Callable[[str], None]

_STALE_REPLIES = 3


class LinkLost(BenchFault):
    """No answer, or no connection. The next command opens the link anew."""


class Link:
    """Shared by the drivers of all channels of an instrument."""

    def __init__(self, name: str, resource: str, library: str, timeout: float, log: Log) -> None:
        self.name = name
        self.resource = resource
        self.timeout = timeout
        self.termination = "\n"
        self.last_command = ""
        self.identity = ""  # the reply to *IDN?, once a driver has accepted it
        self.was_reset = False
        self.openings = 0  # after each, the instrument may have been restarted
        self.busy_until = 0.0  # by time.monotonic: the end of the last exchange, or the time-out of this one
        self.knows: dict[str, bool] = {}  # whether it answered each optional query that was tried
        self.lock = threading.RLock()  # Windows handles a closing console in another thread
        self._library = library
        self._log = log
        self._session: Any = None
        self._session_timeout = timeout
        self._socket: socket.socket | None = None
        self._in_step = False

    def write(self, command: str) -> None:
        with self._exchange(command):
            self._write(command)

    def query(self, command: str, timeout: float | None = None) -> str:
        with self._exchange(command):
            self._write(command)
            return self._read(timeout or self.timeout)

    def blurt(self, command: str) -> None:
        """Send on a session that is out of step, without the delay of opening a new one."""
        with self.lock, suppress(Exception):
            if self._session is not None and not self._in_step:
                self._write(command)

    def close(self) -> None:
        with self.lock:
            session, self._session, self._socket, self._in_step = self._session, None, None, False
            if session is not None:
                with suppress(Exception):
                    session.close()

    @contextmanager
    def _exchange(self, command: str) -> Iterator[None]:
        with self.lock:
            if not command.startswith("SYST:ERR"):
                self.last_command = command
            try:
                if not self._in_step:
                    self._open()
                # Whatever cuts the exchange short, Ctrl-C included, leaves the link out of step.
                self._in_step = False
                yield
                self._in_step = True
            except BenchFault:
                raise
            except Exception as error:  # pyvisa-py raises OSError, VisaIOError and plain Exception
                self._log(f"{self.name} ! {error!r}")
                raise LinkLost(
                    words(
                        "{name} ({resource}) không trả lời; lệnh cuối: {command} ({why}). "
                        "Hãy kiểm tra nguồn, cáp và địa chỉ.",
                        "{name} ({resource}) does not answer; last command: {command} ({why}). "
                        "Check its power, cable and address.",
                        name=self.name,
                        resource=self.resource,
                        command=self.last_command[:80],
                        why=str(error).strip().partition("\n")[0] or type(error).__name__,
                    )
                ) from error
            finally:
                self.busy_until = time.monotonic()

    def _open(self) -> None:
        import pyvisa  # slow to import, and recorded jobs need none

        self.close()
        self.openings += 1
        self.busy_until = time.monotonic() + self.timeout
        self._log(f"{self.name} open {self.resource}")
        # The manager is shared by the whole process, so it is never closed.
        manager = pyvisa.ResourceManager(self._library)
        self._session = manager.open_resource(self.resource, open_timeout=round(self.timeout * 1000))
        self._session.read_termination = self._session.write_termination = self.termination
        self._session.encoding = "latin-1"
        self._session.timeout, self._session_timeout = self.timeout * 1000, self.timeout
        if self.resource.upper().endswith("SOCKET"):
            self._take_socket()
        else:
            with suppress(Exception):  # some transports have no clear(); on a closed socket it never returns
                self._session.clear()
        if self.identity:
            self._find_step()

    def _take_socket(self) -> None:
        """pyvisa-py has no working switch for Nagle's delay, which costs 40 ms a command."""
        with suppress(AttributeError, KeyError, TypeError, OSError):
            raw = self._session.visalib.sessions[self._session.session].interface
            raw.setsockopt(socket.IPPROTO_TCP, socket.TCP_NODELAY, 1)
            self._socket = raw

    def _find_step(self) -> None:
        """A bus may still hold an old reply: read on until the instrument says who it is."""
        self._write("*IDN?")
        for _ in range(_STALE_REPLIES):
            if (reply := self._read(self.timeout)) == self.identity:
                return
            if reply.count(",") == 3 and reply[0].isalpha():
                raise WrongSetup(
                    words(
                        "{name}: thiết bị tại {resource} đã bị thay, nay là '{reply}'.",
                        "{name}: another instrument now answers at {resource}: '{reply}'.",
                        name=self.name,
                        resource=self.resource,
                        reply=reply,
                    )
                )
        raise OSError("replies are out of step")

    def _write(self, command: str) -> None:
        self._log(f"{self.name} > {command}")
        self.busy_until = time.monotonic() + self.timeout
        self._session.write(command)

    def _read(self, timeout: float) -> str:
        self.busy_until = time.monotonic() + timeout
        if self._socket is not None:
            _await_data(self._socket, timeout)
        if timeout != self._session_timeout:
            self._session.timeout, self._session_timeout = timeout * 1000, timeout
        reply: str = self._session.read().strip()
        self._log(f"{self.name} < {reply}")
        return reply


def _await_data(raw: socket.socket, timeout: float) -> None:
    """pyvisa-py spins through its whole time-out on a closed socket. Short waits also let Ctrl-C in."""
    deadline = time.monotonic() + timeout
    while not select.select([raw], [], [], min(timeout, 0.2))[0]:
        if time.monotonic() >= deadline:
            raise TimeoutError(f"no reply in {timeout:g} s")
    if not raw.recv(1, socket.MSG_PEEK):
        raise ConnectionError("connection closed")
