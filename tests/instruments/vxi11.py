"""A twin behind VXI-11's core channel on loopback. Unlike a socket, it holds a write off while the twin is busy."""

import socket
import struct
import threading
import time
from contextlib import contextmanager, suppress

CREATE_LINK, WRITE, READ, READ_STB, CLEAR = 10, 11, 12, 13, 15
IO_TIMEOUT = 15
END = 4
LAST_FRAGMENT = 1 << 31


def ints(*values):
    return struct.pack(f">{len(values)}I", *values)


class Device:
    def __init__(self, twin, lock, longest_write):
        self.twin = twin
        self.lock = lock
        self.longest_write = longest_write
        self.write_timeouts = {}  # s, by message
        self.replies = []  # as on USB, no clear() empties it
        self.free_at = 0.0

    def is_free_within(self, seconds):
        wait = self.free_at - time.monotonic()
        time.sleep(max(0, min(wait, seconds)))
        return wait <= seconds

    def write(self, arguments):
        _, timeout, _, _, size = struct.unpack_from(">5I", arguments)
        message = arguments[20 : 20 + size].decode().strip()
        self.write_timeouts[message] = timeout / 1000
        if not self.is_free_within(min(timeout / 1000, self.longest_write)):
            return ints(IO_TIMEOUT, 0)
        with self.lock:
            reply = self.twin.respond(message)
            self.free_at, self.twin.busy = time.monotonic() + self.twin.busy, 0.0
        if reply is not None:
            self.replies.append(reply.encode() + self.twin.termination)
        return ints(0, size)

    def read(self, arguments):
        _, most, timeout = struct.unpack_from(">3I", arguments)
        if not self.replies or not self.is_free_within(timeout / 1000):  # silence need not be waited out
            return ints(IO_TIMEOUT, 0, 0)
        reply = self.replies.pop(0)
        data, rest = reply[:most], reply[most:]
        if rest:
            self.replies.insert(0, rest)
        return ints(0, 0 if rest else END, len(data)) + data + bytes(-len(data) % 4)

    def serial_poll(self, _):
        with self.lock:
            return ints(0, self.twin.serial_poll())

    def clear(self, _):
        with self.lock:
            self.twin.device_clear()
        return ints(0)

    def serve(self, connection):
        with suppress(OSError), connection, connection.makefile("rb") as stream:
            while mark := stream.read(4):
                call = stream.read(int.from_bytes(mark, "big") & ~LAST_FRAGMENT)
                procedure, arguments = struct.unpack_from(">I", call, 20)[0], call[40:]  # with no credentials
                handlers = {CREATE_LINK: lambda _: ints(0, 1, 0, 1 << 16), WRITE: self.write, READ: self.read}
                handlers |= {READ_STB: self.serial_poll, CLEAR: self.clear}
                reply = call[:4] + ints(1, 0, 0, 0, 0) + handlers.get(procedure, lambda _: ints(0))(arguments)
                connection.sendall(ints(LAST_FRAGMENT | len(reply)) + reply)


@contextmanager
def listening(serve):
    """Yields a free loopback port, whose every connection goes to `serve`."""

    def accept():
        with suppress(OSError):
            while True:
                threading.Thread(target=serve, args=(listener.accept()[0],), daemon=True).start()

    with socket.create_server(("127.0.0.1", 0)) as listener:
        threading.Thread(target=accept, daemon=True).start()
        try:
            yield listener.getsockname()[1]
        finally:
            with suppress(OSError):
                listener.shutdown(socket.SHUT_RDWR)


@contextmanager
def over_vxi11(twin, lock=None, longest_write=60):
    """`longest_write` stands for the fixed time-out of pyvisa-py's USB writes."""
    device = Device(twin, lock or threading.Lock(), longest_write)
    with listening(device.serve) as port:
        device.resource = f"TCPIP::127.0.0.1,{port}::inst0::INSTR"
        yield device
