"""The other plugins without which a run would break half-way."""

import pytest

from harness.errors import Refusal
from harness.words import words

# Each module, by the name that -p knows.
_NEEDED = {
    "html": "pytest_html.plugin",
    "metadata": "pytest_metadata.plugin",
    "python": "_pytest.python",
    "setupplan": "_pytest.setupplan",
    "terminal": "_pytest.terminal",
}


def require_plugins(config: pytest.Config) -> None:
    loaded = {getattr(plugin, "__name__", None) for plugin in config.pluginmanager.get_plugins()}
    if missing := [name for name, module in _NEEDED.items() if module not in loaded]:
        message = words(
            "Việc hiệu chuẩn cần plugin {names} của pytest, mà nó đang bị tắt. Hãy bỏ {flags} (cả trong pytest.ini và "
            "PYTEST_ADDOPTS), và không đặt PYTEST_DISABLE_PLUGIN_AUTOLOAD.",
            "A calibration needs pytest's plugin {names}, which is switched off. Leave out {flags} (also in pytest.ini "
            "and PYTEST_ADDOPTS), and do not set PYTEST_DISABLE_PLUGIN_AUTOLOAD.",
            names=", ".join(missing),
            flags=" ".join(f"-p no:{name}" for name in missing),
        )
        raise pytest.UsageError(f"\n{Refusal(message)}")
