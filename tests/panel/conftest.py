import pytest

from tests import warm
from tests.panel.client import Client
from tests.panel.driver import CHROMIUM, chromium, make_workspace


@pytest.fixture
def workspace(tmp_path):
    return make_workspace(tmp_path / "phòng đo")


@pytest.fixture
def browser():
    if not CHROMIUM:
        pytest.skip("the panel's browser tests were skipped: chromium is not on PATH")
    with chromium() as opened:
        yield opened


@pytest.fixture
def client(workspace, monkeypatch):
    monkeypatch.setattr("subprocess.Popen", warm.Popen)
    for name, value in warm.USUAL.items():
        monkeypatch.setenv(name, value)
    monkeypatch.setenv("PYTEST_ADDOPTS", "-p no:hypothesispytest")
    made = Client(workspace)
    yield made
    if made.panel.child:
        made.panel.child.stop()
        made.panel.child.wait(30)
