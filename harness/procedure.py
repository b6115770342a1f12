"""What the cases and a workspace's conftest.py may import. It is public: see `docs/python.md`."""

from harness.bench.station.sensors import LiveSensor
from harness.bench.station.source import RfSource as Source
from harness.bench.sweeps.trial import Trial
from harness.calibration.steps import Calibration, Room
from harness.instruments.roles import Vna
from harness.job.model.job import Job
from harness.limits import (
    EXPANDED_UNCERTAINTY,
    HUMIDITY,
    PLAUSIBLE_CAL_FACTOR,
    STANDARD_UNCERTAINTY,
    TEMPERATURE,
    WARM_UP,
    WRONG_ANSWER,
)
from harness.operator.questions import Operator
from harness.result.clauses import StandardInUse
from harness.result.figures import Figures

__all__ = [
    "EXPANDED_UNCERTAINTY",
    "HUMIDITY",
    "PLAUSIBLE_CAL_FACTOR",
    "STANDARD_UNCERTAINTY",
    "TEMPERATURE",
    "WARM_UP",
    "WRONG_ANSWER",
    "Calibration",
    "Figures",
    "Job",
    "LiveSensor",
    "Operator",
    "Room",
    "Source",
    "StandardInUse",
    "Trial",
    "Vna",
]
