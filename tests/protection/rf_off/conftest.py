import pytest

from harness.bench.protection import rf_marker
from harness.operator import status
from harness.system import file_retry, interrupts, locks


@pytest.fixture(autouse=True)
def own_pc(tmp_path, monkeypatch):
    """Its locks and markers lie in the test's folder, even for a mutant that looks for them in the wrong place."""

    def folder(name, *, lasting=False):
        return tmp_path / (name if lasting else f"{name} until a restart")

    for module in (locks, rf_marker):
        monkeypatch.setattr(module, "folder_of_this_pc", folder)
    monkeypatch.delenv("DLVN355_RF_MARKERS")
    monkeypatch.setattr(file_retry, "_PAUSE", 0.001)
    monkeypatch.setattr(file_retry, "SECONDS", 0.003)


@pytest.fixture
def ctrl_c(monkeypatch):
    """Presses it, with no real signal."""
    monkeypatch.setattr(interrupts, "_state", interrupts._State())
    return interrupts._on_signal


@pytest.fixture
def shown(monkeypatch):
    """Each state of RF that a display was given."""
    states = []
    monkeypatch.setattr(status, "displays", [lambda told: states.append(told["rf"])])
    return states
