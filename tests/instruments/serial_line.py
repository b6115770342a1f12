"""A twin behind a pseudo-terminal. It understands nothing unless the port has its baud rate."""

import os
import select
import threading
from contextlib import contextmanager
from types import SimpleNamespace

import pytest


@contextmanager
def on_a_serial_line(replies, baud):
    """`replies` maps received bytes to those that go back, as `Conversation.replies` does."""
    termios, tty = pytest.importorskip("termios"), pytest.importorskip("tty")
    far, near = os.openpty()
    tty.setraw(near)
    line = SimpleNamespace(resource=f"ASRL{os.ttyname(near)}::INSTR", baud=baud, flags=lambda: termios.tcgetattr(near))
    done = threading.Event()

    def serve():
        while not done.is_set():
            if select.select([far], [], [], 0.02)[0]:
                data = os.read(far, 4096)
                if line.flags()[5] == getattr(termios, f"B{line.baud}"):
                    for reply in replies(data):
                        os.write(far, reply)

    thread = threading.Thread(target=serve, daemon=True)
    thread.start()
    try:
        yield line
    finally:
        done.set()
        thread.join()
        os.close(far)
        os.close(near)
