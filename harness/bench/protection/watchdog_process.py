"""The guardian: a process of its own that switches the generator off when the run falls silent.

Its first line of input is its orders. Each later line is `on`, `off`, `beat` or `count`. It answers `ready` once,
and each `count` with the number of times that it has stepped in.
"""

import json
import queue
import sys
import threading
import time
from contextlib import AbstractContextManager, closing, suppress
from datetime import datetime
from pathlib import Path
from typing import Any, TypedDict

from harness.system.locks import on_this_pc

SILENCE = 1.5  # s without a word, while RF may be on
PERSISTENCE = 60.0  # s of trying, after the run has died
_GONE = "gone"


class Orders(TypedDict):
    address: str
    driver: str
    description: Any  # the run's own, already checked, so that no file can change or fail under the guardian
    terminator: str | None
    accept_model: str | None
    resource: str
    library: str
    timeout: float
    log: str


def guardians_lock(address: str, purpose: str) -> AbstractContextManager[None]:
    """Outlives the run's own lock, so that no new run begins before RF is off."""
    return on_this_pc(f"guardian of {address}", address, purpose, wait=5)


def _switch_off(orders: Orders) -> bool:
    # Imported only now, so that the guardian is ready at once.
    from harness.instruments.recipe import Recipe
    from harness.job.descriptions.model import from_json

    def log(line: str) -> None:
        with suppress(OSError), Path(orders["log"]).open("a", encoding="utf-8", errors="replace", newline="") as file:
            file.write(f"{datetime.now().isoformat(timespec='milliseconds')} {line}\n")

    description = from_json(orders["description"]) if orders["description"] else None
    recipe = Recipe(orders["driver"], description, orders["terminator"], orders["accept_model"])
    name = f"guardian {description.name if description else recipe.driver}"
    link = recipe.link_class(name, orders["resource"], orders["library"], orders["timeout"], log)
    with suppress(Exception), closing(link):
        generator = recipe.build(link)
        generator.identify()
        generator.switch_off()
        return True
    time.sleep(0.5)
    return False


def _listen(heard: "queue.Queue[str]") -> None:
    with suppress(OSError):
        for line in sys.stdin:
            heard.put(line.strip())
    heard.put(_GONE)


def _answer(text: object) -> None:
    with suppress(OSError):  # the run may just have died
        print(text, flush=True)


def watch(orders: Orders) -> None:
    heard: queue.Queue[str] = queue.Queue()
    threading.Thread(target=_listen, args=(heard,), daemon=True).start()
    on, stepped_in = False, 0
    while True:
        try:
            word = heard.get(timeout=SILENCE if on else None)
        except queue.Empty:
            stepped_in += 1
            on = not _switch_off(orders)
            continue
        if word == _GONE:
            break
        if word == "count":
            _answer(stepped_in)
        elif word != "beat":
            on = word == "on"
    deadline = time.monotonic() + PERSISTENCE
    while on and time.monotonic() < deadline:
        on = not _switch_off(orders)


if __name__ == "__main__":
    given: Orders = json.loads(sys.stdin.readline())
    with guardians_lock(given["address"], "the guardian, which is switching RF off"):
        _answer("ready")
        watch(given)
