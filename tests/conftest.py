import gc
import os
import sys
import uuid
from contextlib import nullcontext

import pytest
from hypothesis import HealthCheck, settings

from harness.cli import main
from tests import warm
from tests.direct import direct_links
from tests.support import Lab

settings.register_profile(
    "seeded", derandomize=True, deadline=None, database=None, suppress_health_check=list(HealthCheck)
)
settings.load_profile("seeded")


def pytest_configure(config):
    warm.is_allowed = sys.platform == "linux"  # Windows has no fork, and macOS's libraries do not survive one
    warm.address = getattr(config, "workerinput", {}).get("warm_server")


@pytest.hookimpl(optionalhook=True)
def pytest_configure_node(node):
    """xdist's workers share one server."""
    if warm.is_allowed:
        node.workerinput["warm_server"] = warm.server()


def pytest_collection_finish():
    """The collector need not search every imported library, again and again."""
    gc.collect()
    gc.freeze()
    gc.set_threshold(20_000)


@pytest.fixture(autouse=True)
def no_wait_for_the_disk(monkeypatch):
    """Only a power cut could tell the difference. A child process still waits."""
    monkeypatch.setattr(os, "fsync", os.fstat)


@pytest.fixture(autouse=True)
def links(request):
    """The instruments' own tests, and those marked `over_sockets`, always go through pyvisa."""
    over_sockets = request.path.parent.name == "instruments" or request.node.get_closest_marker("over_sockets")
    with nullcontext() if over_sockets else direct_links():
        yield


@pytest.fixture
def short_waits(monkeypatch):
    """For a file or a lock that is held for good."""
    monkeypatch.setattr("harness.system.file_retry.SECONDS", 0.2)
    monkeypatch.setattr("harness.archive.folder._WAIT", 0.2)


@pytest.fixture
def lab(tmp_path):
    """A copy of the `recorded` example."""
    return Lab(tmp_path)


@pytest.fixture
def dlvn355(capsys):
    """Runs a command, and returns its exit code and all that it printed."""

    def run(*arguments):
        code = main([str(argument) for argument in arguments])
        return code, "".join(capsys.readouterr())

    return run


@pytest.fixture(autouse=True)
def rf_markers(tmp_path_factory, monkeypatch):
    """A test that leaves RF on must alarm neither the other tests nor this PC."""
    monkeypatch.setenv("DLVN355_RF_MARKERS", str(tmp_path_factory.getbasetemp() / f"rf-{uuid.uuid4().hex}"))


@pytest.fixture(autouse=True, scope="session")
def cache_of_the_tests(tmp_path_factory):
    """No test touches the user's own index of runs."""
    with pytest.MonkeyPatch.context() as patch:
        patch.setenv("DLVN355_CACHE", str(tmp_path_factory.mktemp("cache")))
        yield
