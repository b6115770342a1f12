"""A simulated operator, who answers the questions and moves the sensors."""

from collections.abc import Mapping
from typing import Any

from harness.sim.generators import GeneratorTwin
from harness.sim.meters import MeterTwin
from harness.sim.server import Simulator
from harness.sim.through_line import ThroughLineTwin

_ANSWERS = {
    "temperature": "23.1 °C",
    "humidity": "48 %",
    "condensation": "n",
    "cleaned": "y",
    "warm_up": "75 min",
    "intact": "y",
    "markings": "y",
    "operates": "y",
}


_MISTYPED = {"temperature": "32", "intact": "n", "operates": "n", "cleaned": "n", "warm_up": "7 min"}


class SimulatedOperator:
    """Sits at a keyboard. Does what a question asks only when it is the one that waits for a line."""

    is_terminal = True

    def __init__(self, simulator: Simulator) -> None:
        self.remeasures = False
        self._simulator = simulator
        self._typed: list[str] = []
        self._question: tuple[str, Mapping[str, Any]] = ("", {})
        self._has_mistyped = False

    def see(self, question: str, facts: Mapping[str, Any]) -> None:
        """`facts` are the figures that the question's text shows."""
        self._question = question, facts

    def drop_typed_ahead(self) -> None:
        self._typed.clear()

    def read_line(self) -> bytes:
        if not self._typed:
            self._typed.append(self.answer(*self._question))
            if self._simulator.world.faults.strikes("typed_ahead"):
                self._typed.append("")
        return f"{self._typed.pop(0)}\n".encode()

    def answer(self, question: str, facts: Mapping[str, Any]) -> str:
        with self._simulator.lock:
            typed = self._act(question, facts)
            self._meddle()
            return typed

    def _act(self, question: str, facts: Mapping[str, Any]) -> str:
        world = self._simulator.world
        verb, *subject = question.split(".")
        had_mistyped, self._has_mistyped = self._has_mistyped, False
        if verb == "confirm":
            return "n" if had_mistyped else "y"
        if verb == "remeasure":
            return "y" if self.remeasures else "n"
        if verb == "connect":
            world.connect(subject[0], subject[1], facts["path"])
        elif verb == "path":
            world.connect("", "path", facts["path"])
        elif verb == "set":
            world.rf_on, world.frequency, world.dbm = facts["on"], facts["frequency"], facts["dbm"]
            world.note_powers()
        elif verb == "read":
            sensor = world.sensor_for(subject[0], world.path)
            if sensor.spec.through_line and world.is_under_range(sensor):
                return "0 W"
            unit = "mW" if world.faults.strikes("mistyped") else "W"
            return f"{world.response(sensor) / sensor.stored_factor(facts['frequency']):.4e} {unit}"
        elif question in _MISTYPED and world.faults.strikes("mistyped"):
            self._has_mistyped = True
            return _MISTYPED[question]
        return _ANSWERS.get(question, "")

    def _meddle(self) -> None:
        for slip, kind in (("generator_preset", GeneratorTwin), ("meter_preset", (MeterTwin, ThroughLineTwin))):
            if self._simulator.world.faults.strikes(slip):
                for twin in self._simulator.twins.values():
                    if isinstance(twin, kind):
                        twin.meddle()
