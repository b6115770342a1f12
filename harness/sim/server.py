"""Serves the twins on loopback sockets."""

import socket
import threading
import time
from collections.abc import Iterator, Mapping
from contextlib import suppress
from typing import Self

from harness.sim.bridges import Compensation, Hp432a, TypeIv
from harness.sim.described import DESCRIBED_TWINS
from harness.sim.generators import Mxg, Smb
from harness.sim.meters import U2000, Dewk, Epm, Nrp
from harness.sim.scpi import Twin
from harness.sim.spec import BenchSpec
from harness.sim.through_line import Bird4421, Bird5012, Nrt, Nrt2
from harness.sim.vnas import Ena, Pna, Znb
from harness.sim.world import World

TWINS: dict[str, type[Twin]] = {
    "keysight_mxg": Mxg,
    "rs_smb": Smb,
    "keysight_epm": Epm,
    "keysight_u2000": U2000,
    "rs_nrp": Nrp,
    "type_iv_bridge": TypeIv,
    "hp_432a": Hp432a,
    "scpi_dmm": Compensation,
    "rs_nrt": Nrt,
    "rs_nrt2": Nrt2,
    "bird_4421": Bird4421,
    "bird_5012": Bird5012,
    "keysight_ena": Ena,
    "keysight_pna": Pna,
    "rs_znb": Znb,
    "fluke_1620a": Dewk,
}
LOOPBACK = "127.0.0.1"


class Simulator:
    """Starts serving at once, on the given ports or on free ones."""

    def __init__(self, spec: BenchSpec, ports: Mapping[str, int] | None = None) -> None:
        self.world = World(spec)
        kinds = TWINS | DESCRIBED_TWINS
        self.twins = {name: kinds[driver](self.world, name) for name, driver in spec.instruments.items()}
        self.unreachable: set[str] = set()
        self.lock = threading.RLock()
        self._stopped = False
        self._listeners: dict[str, socket.socket] = {}
        self._connections: set[socket.socket] = set()
        try:
            for name in self.twins:
                self._listeners[name] = socket.create_server((LOOPBACK, (ports or {}).get(name, 0)))
                threading.Thread(target=self._accept, args=(name,), daemon=True).start()
        except OSError:
            self.stop()
            raise
        self.resources = {
            name: f"TCPIP0::{LOOPBACK}::{listener.getsockname()[1]}::SOCKET"
            for name, listener in self._listeners.items()
        }

    def __enter__(self) -> Self:
        return self

    def __exit__(self, *_: object) -> None:
        self.stop()

    def stop(self) -> None:
        self._stopped = True
        for each in (*self._listeners.values(), *self._connections.copy()):
            with suppress(OSError):
                each.shutdown(socket.SHUT_RDWR)  # wakes the thread that waits on it
            each.close()

    def _accept(self, name: str) -> None:
        with suppress(OSError):
            while not self._stopped:
                connection, _ = self._listeners[name].accept()
                connection.setsockopt(socket.IPPROTO_TCP, socket.TCP_NODELAY, 1)
                self._connections.add(connection)
                threading.Thread(target=self._serve, args=(name, connection), daemon=True).start()

    def _serve(self, name: str, connection: socket.socket) -> None:
        conversation = Conversation(self, name)
        with suppress(OSError), connection:
            while data := connection.recv(65536):
                for reply in conversation.replies(data):
                    connection.sendall(reply)


class Conversation:
    """One connection to a twin, as bytes in and bytes out."""

    def __init__(self, simulator: Simulator, name: str) -> None:
        self._simulator = simulator
        self._name = name
        self._twin = simulator.twins[name]
        self._faults = simulator.world.faults
        self._received = self._late = b""

    def replies(self, data: bytes) -> Iterator[bytes]:
        """Raises ConnectionError where the instrument closes the connection."""
        twin = self._twin
        *messages, self._received = (self._received + data).split(twin.termination)
        for message in messages:
            with self._simulator.lock:
                due = self._due_after(message)
                busy, twin.busy = twin.busy, 0.0
            if busy:
                time.sleep(busy)
            if due:
                yield due

    def _due_after(self, message: bytes) -> bytes:
        faults, unreachable = self._faults, self._simulator.unreachable
        faults.advance()
        if faults.strikes("link_down"):
            unreachable.add(self._name)
        if self._name in unreachable or faults.strikes("closed_connection"):
            raise ConnectionError("connection closed")
        reply = self._twin.respond(message.decode("latin-1"))
        due, self._late = self._late, b""
        if reply is None:
            return due
        line = reply.encode("latin-1", "replace") + self._twin.termination
        if faults.strikes("late_reply"):  # it arrives with the next command: later than any time-out
            self._late = line
            return due
        return due + line
