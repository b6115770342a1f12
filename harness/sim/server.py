"""Serves the twins on loopback sockets."""

import socket
import threading
import time
from collections.abc import Mapping
from contextlib import suppress
from typing import Self

from harness.sim.generators import Mxg, Smb
from harness.sim.meters import U2000, Dewk, Epm, Nrp
from harness.sim.scpi import Twin
from harness.sim.spec import BenchSpec
from harness.sim.vnas import Ena, Pna, Znb
from harness.sim.world import World

TWINS: dict[str, type[Twin]] = {
    "keysight_mxg": Mxg,
    "rs_smb": Smb,
    "keysight_epm": Epm,
    "keysight_u2000": U2000,
    "rs_nrp": Nrp,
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
        self.twins = {name: TWINS[driver](self.world, name) for name, driver in spec.instruments.items()}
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
        twin, faults = self.twins[name], self.world.faults
        received = late = b""
        with suppress(OSError), connection:
            while data := connection.recv(65536):
                *messages, received = (received + data).split(twin.termination)
                for message in messages:
                    with self.lock:
                        faults.advance()
                        if faults.strikes("link_down"):
                            self.unreachable.add(name)
                        if name in self.unreachable or faults.strikes("closed_connection"):
                            return
                        reply = twin.respond(message.decode("latin-1"))
                        due, late = late, b""
                        if reply is not None:
                            line = reply.encode("latin-1", "replace") + twin.termination
                            # A late reply arrives with the next command: later than any time-out.
                            due, late = (due, line) if faults.strikes("late_reply") else (due + line, b"")
                        busy, twin.busy = twin.busy, 0.0
                    if busy:
                        time.sleep(busy)
                    if due:
                        connection.sendall(due)
