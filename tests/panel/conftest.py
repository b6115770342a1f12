import subprocess
from types import SimpleNamespace

import pytest

from tests import warm
from tests.panel.client import Client
from tests.panel.driver import CHROMIUM, chromium, make_workspace


@pytest.fixture
def workspace(tmp_path):
    return make_workspace(tmp_path / "phòng đo")


@pytest.fixture(scope="module")
def launched():
    """Not for longer: Playwright's event loop would stand in the way of the signing tests' own."""
    if not CHROMIUM:
        pytest.skip("the panel's browser tests were skipped: chromium is not on PATH")
    with chromium() as opened:
        yield opened


@pytest.fixture
def browser(launched):
    yield launched
    for context in launched.contexts:
        context.close()


@pytest.fixture(autouse=True)
def warm_runs(monkeypatch):
    """For a panel in this process."""
    monkeypatch.setattr("harness.panel.child.subprocess", SimpleNamespace(**vars(subprocess) | {"Popen": warm.Popen}))
    monkeypatch.setenv("PYTEST_ADDOPTS", "-p no:hypothesispytest")


@pytest.fixture
def client(workspace):
    made = Client(workspace)
    yield made
    if made.panel.child:
        made.panel.child.stop()
        made.panel.child.wait(30)
