"""The fixtures that the cases ask for. Each lasts for one job.

Fixtures measure, and tests judge: a person swaps the sensors, so one sweep serves every point's test.
The plugin adds `calibration` (the job in hand), and `frequency` or `point` from the job's plan.
"""

from collections.abc import Callable

import pytest

from harness import procedure

pytest_plugins = ["harness.plugin"]


@pytest.fixture(scope="session")
def job(calibration: procedure.Calibration) -> procedure.Job:
    return calibration.job


@pytest.fixture(scope="session")
def operator(calibration: procedure.Calibration) -> procedure.Operator:
    return calibration.operator


# The instruments. Each is None (or empty) where no selected test needs it, or its readings are recorded.


@pytest.fixture(scope="session")
def generator(calibration: procedure.Calibration) -> procedure.Source | None:
    return calibration.bench.source


@pytest.fixture(scope="session")
def vna(calibration: procedure.Calibration) -> procedure.Vna | None:
    return calibration.bench.vna


@pytest.fixture(scope="session")
def dut(calibration: procedure.Calibration) -> procedure.LiveSensor | None:
    return calibration.bench.dut


@pytest.fixture(scope="session")
def standard(calibration: procedure.Calibration) -> dict[str, procedure.LiveSensor]:
    """By the name of its path."""
    return calibration.bench.standards


# The measurements.


@pytest.fixture(scope="session")
def standards_in_use(calibration: procedure.Calibration) -> list[procedure.StandardInUse]:
    return calibration.standards()


@pytest.fixture(scope="session")
def room(calibration: procedure.Calibration) -> procedure.Room:
    """Before the measurements. Clause 9 takes the conditions again after them."""
    return calibration.room("start")


@pytest.fixture(scope="session")
def trial_readings(calibration: procedure.Calibration) -> procedure.Trial:
    return calibration.try_dut()


@pytest.fixture(scope="session")
def reflection_sweep(calibration: procedure.Calibration) -> procedure.Figures:
    return calibration.sweep_reflection()


@pytest.fixture(scope="session")
def power_sweep(calibration: procedure.Calibration, reflection_sweep: procedure.Figures) -> procedure.Figures:
    """Equation 1 needs the DUT's reflection, so that is swept first."""
    return calibration.sweep_power()


@pytest.fixture
def measured(request: pytest.FixtureRequest) -> Callable[..., None]:
    """Puts a test's values into the report of --junitxml."""
    return lambda **values: request.node.user_properties.extend(values.items())
