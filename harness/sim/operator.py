"""A simulated operator, who answers the questions and moves the sensors."""

from collections.abc import Mapping
from typing import Any

from harness.sim.server import Simulator

_ANSWERS = {
    "temperature": "23.1 °C",
    "humidity": "48 %",
    "condensation": "n",
    "cleaned": "y",
    "warm_up": "75 min",
    "intact": "y",
    "markings": "y",
    "operates": "y",
    "remeasure": "n",
}


def answer(simulator: Simulator, question: str, facts: Mapping[str, Any]) -> str:
    """`facts` are the figures that the question's text shows."""
    world = simulator.world
    verb, *subject = question.split(".")
    with simulator.lock:
        if verb == "connect":
            world.connect(subject[0], subject[1], facts["path"])
        elif verb == "set":
            world.rf_on, world.frequency, world.dbm = facts["on"], facts["frequency"], facts["dbm"]
            world.note_powers()
        elif verb == "read":
            sensor = world.sensor_for(subject[0], world.path)
            return f"{world.response(sensor) / sensor.stored_factor(facts['frequency']):.4e} W"
    return _ANSWERS.get(question, "")
