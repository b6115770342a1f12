"""Reads a sensor and its monitor. On separate meters they are read at once, so that the source cannot move between."""

import threading
from collections.abc import Iterator, Mapping
from concurrent.futures import Future, wait

from harness.bench.protection.sample import Indication
from harness.bench.station.sensors import LiveSensor


def _in_background(sensor: LiveSensor, frequency: float, averages: int) -> "Future[Indication]":
    """A daemon, so that a meter that hangs cannot hold up the exit."""
    future: Future[Indication] = Future()

    def read() -> None:
        try:
            future.set_result(sensor.read(frequency, averages))
        except Exception as error:
            future.set_exception(error)

    threading.Thread(target=read, daemon=True).start()
    return future


def read_together(sensors: Mapping[LiveSensor, int], frequency: float) -> Iterator[tuple[LiveSensor, Indication]]:
    """`sensors` gives the averages of each. A reading that succeeds is given before any error is raised."""
    links = {sensor.link for sensor in sensors}
    if len(links) < 2 or None in links:
        yield from ((sensor, sensor.read(frequency, averages)) for sensor, averages in sensors.items())
        return
    first, second = sensors
    later = _in_background(second, frequency, sensors[second])
    try:
        yield first, first.read(frequency, sensors[first])
    except Exception:
        if later.exception() is None:
            yield second, later.result()
        raise
    while not wait([later], timeout=0.2).done:  # short waits let Ctrl-C in on Windows
        pass
    yield second, later.result()
