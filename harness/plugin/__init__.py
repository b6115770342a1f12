"""The pytest hooks. A workspace's conftest.py loads them, so other projects never meet them."""

import gc
from functools import partial
from pathlib import Path
from typing import Any

import pytest

from harness.plugin.needed import require_plugins
from harness.system.console import tolerate_any_letter

_MARKERS = {
    "standards": "clause 4: the standard system",
    "conditions": "clause 5: temperature and humidity",
    "preparation": "clause 6: cleaning and warm-up",
    "visual": "clause 7.1: visual inspection",
    "technical": "clause 7.2: technical inspection",
    "swr": "clause 7.3.1: standing wave ratio",
    "cal_factor": "clause 7.3.2: calibration factor",
    "uncertainty": "clause 8: uncertainty budget",
    "cross_check": "Monte Carlo cross-check of clause 8, run on request",
    "verdict": "clause 9: the verdict",
}


def pytest_addoption(parser: pytest.Parser) -> None:
    group = parser.getgroup("dlvn355", "calibration by DLVN 355:2021")
    group.addoption(
        "--job",
        action="append",
        metavar="JOB.yaml",
        help="the job to run; repeat for several (default: the demo)",
    )
    group.addoption(
        "--resume",
        metavar="RUN",
        help="finish an interrupted or partial run, in its own folder; with --job, on a mended bench",
    )
    group.addoption("--reports", metavar="DIR", help="where run folders go (default: reports/)")
    group.addoption("--cross-check", action="store_true", help="add the Monte Carlo cross-check to the run")


@pytest.fixture(scope="session")
def calibration(pytestconfig: pytest.Config) -> object:
    """The job in hand."""
    running: Any = pytestconfig.pluginmanager.getplugin("dlvn355-running")
    return running.in_hand


def _workspace(config: pytest.Config) -> Path:
    """The folder of the conftest.py that asked for this plugin. pytest's rootdir can be moved by an argument."""
    asking = (getattr(plugin, "__dict__", {}) for plugin in config.pluginmanager.get_plugins())
    folders = [Path(each["__file__"]).resolve().parent for each in asking if __name__ in each.get("pytest_plugins", ())]
    # pytest also loads the conftest.py above a path that follows --reports or --job.
    return max(folders, key=lambda folder: _runs_cases(config, folder / "cases"), default=config.rootpath)


def _runs_cases(config: pytest.Config, cases: Path) -> bool:
    paths = [(config.invocation_params.dir / argument.partition("::")[0]).resolve() for argument in config.args]
    return any(path.is_relative_to(cases) or cases.is_relative_to(path) for path in paths)


def pytest_configure(config: pytest.Config) -> None:
    for marker, meaning in _MARKERS.items():
        config.addinivalue_line("markers", f"{marker}: {meaning}")
    workspace = _workspace(config)
    if config.option.help or config.option.markers or not _runs_cases(config, workspace / "cases"):
        return
    tolerate_any_letter()
    require_plugins(config)
    # A run keeps nearly all that it makes, so frequent collections find nothing, and cost a tenth of a large job.
    config.add_cleanup(partial(gc.set_threshold, *gc.get_threshold()))
    gc.set_threshold(100_000)
    # Imported here, so that --help and the project's own tests do not wait for them.
    from harness.plugin.collection import Collection
    from harness.plugin.failures import Failures
    from harness.plugin.jobs import Jobs
    from harness.plugin.running import Running
    from harness.plugin.summary import Summary

    jobs = Jobs(config, workspace)
    summary = Summary(config)
    for plugin in (Collection(jobs), Failures(), Running(config, jobs, summary), summary):
        config.pluginmanager.register(plugin, f"dlvn355-{type(plugin).__name__.lower()}")
